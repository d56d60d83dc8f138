/* SPDX-License-Identifier: LGPL-2.1-or-later */

/* GThreadPool and GstTaskPool allocate for every task; this does not. */

#include "gst/pixel/team.h"

/* Waking a thread can take a tenth of a frame's time. So before it sleeps, a
 * member watches this long for the others to finish, or for the next round. */
#define WATCH_MICROSECONDS 50

struct _DlpTeam
{
  DlpTeamFunc func;
  gpointer data;
  GPtrArray *threads;

  GMutex lock;
  GCond started, finished;
  guint n_members;
  gboolean open, quit;
  /* These change under the lock, and atomically, as watch() reads them. */
  guint round, n_busy;
};

static void
watch (const guint *value, guint awaited)
{
  gint64 end = g_get_monotonic_time () + WATCH_MICROSECONDS;

  while ((guint) g_atomic_int_get (value) != awaited &&
      g_get_monotonic_time () < end)
    continue;
}

static gpointer
serve (gpointer data)
{
  DlpTeam *self = data;
  guint served = 0, member;

  g_mutex_lock (&self->lock);
  member = ++self->n_members;
  while (!self->quit) {
    if (!self->open || served == self->round) {
      g_cond_wait (&self->started, &self->lock);
      continue;
    }
    served = self->round;
    g_atomic_int_inc (&self->n_busy);
    g_mutex_unlock (&self->lock);
    self->func (self->data, member);
    g_mutex_lock (&self->lock);
    if (g_atomic_int_dec_and_test (&self->n_busy))
      g_cond_signal (&self->finished);
    g_mutex_unlock (&self->lock);
    watch (&self->round, served + 1);
    g_mutex_lock (&self->lock);
  }
  g_mutex_unlock (&self->lock);
  return NULL;
}

DlpTeam *
dlp_team_new (guint size, DlpTeamFunc func, gpointer data)
{
  DlpTeam *self = g_new0 (DlpTeam, 1);

  self->func = func;
  self->data = data;
  self->threads = g_ptr_array_new ();
  g_mutex_init (&self->lock);
  g_cond_init (&self->started);
  g_cond_init (&self->finished);
  for (guint i = 1; i < size; i++) {
    GThread *thread = g_thread_try_new ("dlp-pixel", serve, self, NULL);

    if (thread)
      g_ptr_array_add (self->threads, thread);
  }
  return self;
}

void
dlp_team_free (DlpTeam *self)
{
  g_mutex_lock (&self->lock);
  self->quit = TRUE;
  g_cond_broadcast (&self->started);
  g_mutex_unlock (&self->lock);

  for (guint i = 0; i < self->threads->len; i++)
    g_thread_join (self->threads->pdata[i]);
  g_ptr_array_unref (self->threads);
  g_cond_clear (&self->started);
  g_cond_clear (&self->finished);
  g_mutex_clear (&self->lock);
  g_free (self);
}

void
dlp_team_run (DlpTeam *self)
{
  if (self->threads->len == 0) {
    self->func (self->data, 0);
    return;
  }

  g_mutex_lock (&self->lock);
  self->open = TRUE;
  g_atomic_int_inc (&self->round);
  g_mutex_unlock (&self->lock);
  g_cond_broadcast (&self->started);

  self->func (self->data, 0);

  watch (&self->n_busy, 0);
  g_mutex_lock (&self->lock);
  self->open = FALSE;
  while (self->n_busy > 0)
    g_cond_wait (&self->finished, &self->lock);
  g_mutex_unlock (&self->lock);
}
