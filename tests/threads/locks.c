/* SPDX-License-Identifier: LGPL-2.1-or-later */

/* GLib's locks are futexes, and neither it nor GStreamer is built with
 * ThreadSanitizer, which therefore cannot see what they order. These stand in
 * for their functions, and tell it. */

#include <gst/gst.h>

#include <dlfcn.h>
#include <sanitizer/tsan_interface.h>

#define REAL(name) ((__typeof__ (name) *) find_real (&real, #name))

static gpointer
find_real (gpointer *cache, const gchar *name)
{
  gpointer real = __atomic_load_n (cache, __ATOMIC_RELAXED);

  if (!real) {
    real = dlsym (RTLD_NEXT, name);
    __atomic_store_n (cache, real, __ATOMIC_RELAXED);
  }
  return real;
}

#define ACQUIRES(name, Type) \
  void name (Type *object) \
  { \
    static gpointer real; \
    REAL (name) (object); \
    __tsan_acquire (object); \
  }

#define RELEASES(name, Type) \
  void name (Type *object) \
  { \
    static gpointer real; \
    __tsan_release (object); \
    REAL (name) (object); \
  }

/* The last one to let go of an object frees it, after all the others. */
#define UNREFS(name, Type) \
  void name (Type *object) \
  { \
    static gpointer real; \
    __tsan_release (object); \
    __tsan_acquire (object); \
    REAL (name) (object); \
  }

ACQUIRES (g_mutex_lock, GMutex)
RELEASES (g_mutex_unlock, GMutex)
ACQUIRES (g_rec_mutex_lock, GRecMutex)
RELEASES (g_rec_mutex_unlock, GRecMutex)
UNREFS (gst_mini_object_unref, GstMiniObject)

gboolean
g_mutex_trylock (GMutex *mutex)
{
  static gpointer real;
  gboolean locked = REAL (g_mutex_trylock) (mutex);

  if (locked)
    __tsan_acquire (mutex);
  return locked;
}

void
g_cond_wait (GCond *cond, GMutex *mutex)
{
  static gpointer real;

  __tsan_release (mutex);
  REAL (g_cond_wait) (cond, mutex);
  __tsan_acquire (mutex);
}

gboolean
g_cond_wait_until (GCond *cond, GMutex *mutex, gint64 end_time)
{
  static gpointer real;

  __tsan_release (mutex);
  gboolean signalled = REAL (g_cond_wait_until) (cond, mutex, end_time);
  __tsan_acquire (mutex);
  return signalled;
}

void (g_once_init_leave) (volatile void *location, gsize result)
{
  static gpointer real;

  __tsan_release ((gpointer) location);
  REAL (g_once_init_leave) (location, result);
}

gboolean (g_once_init_enter) (volatile void *location)
{
  static gpointer real;
  gboolean first = REAL (g_once_init_enter) (location);

  __tsan_acquire ((gpointer) location);
  return first;
}
