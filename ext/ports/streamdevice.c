/* SPDX-License-Identifier: LGPL-2.1-or-later */

/* Streams into a character device. XDMA has no poll() and blocks whatever the
 * flags say, so a thread does the writing, and callers only ever wait for it.
 */

#include "ext/ports/backends.h"

#include <errno.h>
#include <fcntl.h>
#include <linux/major.h>
#include <poll.h>
#include <pthread.h>
#include <string.h>
#include <sys/eventfd.h>
#include <sys/stat.h>
#include <sys/sysmacros.h>
#include <termios.h>
#include <unistd.h>

#define BLOCK_SIZE (1 << 20)
#define PAGE_ALIGNMENT 4096 /* for DMA */
#define FINISH_TIMEOUT (5 * G_TIME_SPAN_SECOND)
#define XDMA_TIMED_OUT 512 /* it leaks the kernel's ERESTARTSYS */

typedef struct
{
  DlpStreamPort stream;
  gchar *path;
  gint fd;
  gint progress; /* an eventfd: there is room, or the thread is idle */
  pthread_t thread;
  gboolean has_thread;
  guint8 *memory; /* two blocks: one is filled while the other is written */

  GMutex lock; /* for the rest */
  GCond work;
  guint8 *filling;
  gsize filled;
  gboolean wants_flush, writing, closing;
  gint failure; /* an errno */
} Device;

static guint8 *
get_block (Device *self, guint index)
{
  return self->memory + (-(guintptr) self->memory % PAGE_ALIGNMENT) +
      index * BLOCK_SIZE;
}

/* The only place where the thread can be cancelled. */
static gssize
write_once (gint fd, const guint8 *data, gsize size)
{
  gssize done;

  pthread_setcancelstate (PTHREAD_CANCEL_ENABLE, NULL);
  done = TEMP_FAILURE_RETRY (write (fd, data, size));
  pthread_setcancelstate (PTHREAD_CANCEL_DISABLE, NULL);
  return done;
}

/* Returns an errno, or 0. */
static gint
write_all (gint fd, const guint8 *data, gsize size)
{
  while (size > 0) {
    gssize done = write_once (fd, data, size);

    if (done <= 0)
      return done == 0 || errno == XDMA_TIMED_OUT ? ETIMEDOUT : errno;
    data += done;
    size -= done;
  }
  return 0;
}

static gpointer
run_writer (gpointer data)
{
  Device *self = data;
  gboolean can_flush = TRUE;

  pthread_setcancelstate (PTHREAD_CANCEL_DISABLE, NULL);
  g_mutex_lock (&self->lock);
  while (!self->closing && !self->failure) {
    guint8 *block = self->filling;
    gsize size = self->filled;
    gboolean flush = self->wants_flush;
    gint failure;

    if (size == 0 && !flush) {
      g_cond_wait (&self->work, &self->lock);
      continue;
    }
    self->filling = get_block (self, block == get_block (self, 0));
    self->filled = 0;
    self->wants_flush = FALSE;
    self->writing = TRUE;
    g_mutex_unlock (&self->lock);
    eventfd_write (self->progress, 1);

    failure = write_all (self->fd, block, size);
    /* Xillybus flushes on an empty write. Other drivers ignore or refuse it. */
    if (flush && can_flush && !failure)
      can_flush = write_once (self->fd, block, 0) == 0;

    g_mutex_lock (&self->lock);
    self->failure = failure;
    self->writing = FALSE;
    eventfd_write (self->progress, 1);
  }
  g_mutex_unlock (&self->lock);
  return NULL;
}

/* These two are called with the lock held. */
static gboolean
check_writer (Device *self, GError **error)
{
  return !self->failure ||
      dlp_fail_io (error, self->failure, "write to", self->path);
}

static gboolean
wait_for_writer (Device *self, gint64 deadline, GCancellable *cancellable,
    GError **error)
{
  eventfd_t count;
  gboolean woken;

  g_mutex_unlock (&self->lock);
  woken = dlp_stream_wait (self->progress, POLLIN, deadline, self->path,
      cancellable, error);
  eventfd_read (self->progress, &count);
  g_mutex_lock (&self->lock);
  return woken;
}

static gssize
device_write (DlpStreamPort *port, const guint8 *data, gsize size,
    gint64 timeout, GCancellable *cancellable, GError **error)
{
  Device *self = (Device *) port;
  G_GNUC_UNUSED g_autoptr (GMutexLocker) locker =
      g_mutex_locker_new (&self->lock);
  gint64 deadline = dlp_deadline (timeout);

  while (!self->failure && self->filled == BLOCK_SIZE)
    if (!wait_for_writer (self, deadline, cancellable, error))
      return -1;
  if (!check_writer (self, error))
    return -1;

  size = MIN (size, BLOCK_SIZE - self->filled);
  memcpy (self->filling + self->filled, data, size);
  self->filled += size;
  g_cond_signal (&self->work);
  return size;
}

static gboolean
device_flush (DlpStreamPort *port, GError **error)
{
  Device *self = (Device *) port;
  G_GNUC_UNUSED g_autoptr (GMutexLocker) locker =
      g_mutex_locker_new (&self->lock);

  self->wants_flush = TRUE;
  g_cond_signal (&self->work);
  return check_writer (self, error);
}

static gboolean
device_finish (DlpStreamPort *port, GError **error)
{
  Device *self = (Device *) port;
  gint64 deadline = dlp_deadline (FINISH_TIMEOUT);
  G_GNUC_UNUSED g_autoptr (GMutexLocker) locker =
      g_mutex_locker_new (&self->lock);

  self->wants_flush = TRUE;
  g_cond_signal (&self->work);
  while (!self->failure && (self->wants_flush || self->writing))
    if (!wait_for_writer (self, deadline, NULL, error))
      return FALSE;
  return check_writer (self, error);
}

static gboolean
stop_writer (Device *self)
{
  struct timespec limit;

  g_mutex_lock (&self->lock);
  self->closing = TRUE;
  g_cond_signal (&self->work);
  if (self->writing)
    pthread_cancel (self->thread);
  g_mutex_unlock (&self->lock);

  clock_gettime (CLOCK_REALTIME, &limit);
  limit.tv_sec += FINISH_TIMEOUT / G_TIME_SPAN_SECOND;
  return pthread_timedjoin_np (self->thread, NULL, &limit) == 0;
}

static void
device_close (DlpPort *port)
{
  Device *self = (Device *) port;

  /* A driver that not even a signal wakes is still reading our memory. */
  if (self->has_thread && !stop_writer (self)) {
    pthread_detach (self->thread);
    return;
  }
  if (self->fd >= 0)
    close (self->fd);
  if (self->progress >= 0)
    close (self->progress);
  g_mutex_clear (&self->lock);
  g_cond_clear (&self->work);
  g_free (self->memory);
  g_free (self->path);
  g_free (self);
}

static gboolean
open_node (Device *self, GError **error)
{
  const gint flags = O_WRONLY | O_CLOEXEC | O_NOCTTY;
  struct termios terminal;
  struct stat node;

  /* A serial port may block in open() without O_NONBLOCK, and Xillybus refuses
   * that flag on its synchronous streams. */
  self->fd = open (self->path, flags | O_NONBLOCK);
  if (self->fd < 0 && errno == ENODEV)
    self->fd = open (self->path, flags);
  if (self->fd < 0 || fcntl (self->fd, F_SETFL, 0) != 0 ||
      fstat (self->fd, &node) != 0)
    return dlp_fail_open (error, errno, self->path, "Load the FPGA's driver.");
  /* Anyone may share /dev/null. */
  if (major (node.st_rdev) != MEM_MAJOR &&
      !dlp_claim (self->fd, self->path, error))
    return FALSE;

  if (tcgetattr (self->fd, &terminal) == 0 && (terminal.c_oflag & OPOST))
    return dlp_fail (error, DLP_PORT_ERROR_UNSUITABLE,
        "%s is a terminal that would alter the bytes. First run: stty -F %s "
        "raw",
        self->path, self->path);
  return TRUE;
}

static gboolean
start_writer (Device *self, GError **error)
{
  gint number;

  self->memory = g_malloc (2 * BLOCK_SIZE + PAGE_ALIGNMENT);
  self->filling = get_block (self, 0);
  self->progress = eventfd (0, EFD_CLOEXEC | EFD_NONBLOCK);
  /* Not a GThread, which cannot be cancelled. */
  number = self->progress < 0
      ? errno
      : pthread_create (&self->thread, NULL, run_writer, self);
  self->has_thread = number == 0;
  return self->has_thread ||
      dlp_fail_io (error, number, "start writing to", self->path);
}

DlpStreamPort *
dlp_stream_device_open (const gchar *path, GError **error)
{
  Device *self = g_new0 (Device, 1);

  self->path = g_strdup (path);
  self->progress = -1;
  g_mutex_init (&self->lock);
  g_cond_init (&self->work);
  self->stream = (DlpStreamPort){ { self->path, device_close }, FALSE,
    device_write, device_flush, device_finish };
  if (!open_node (self, error) || !start_writer (self, error)) {
    dlp_port_close (self);
    return NULL;
  }
  return &self->stream;
}
