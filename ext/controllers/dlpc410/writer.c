/* SPDX-License-Identifier: LGPL-2.1-or-later */

#include "ext/controllers/dlpc410/writer.h"

#define BATCH_SIZE (256 << 10) /* it should stay in the cache */
#define WAIT_STEP (5 * G_TIME_SPAN_MILLISECOND)
#define STALLED_TIMEOUT (100 * G_TIME_SPAN_MILLISECOND)
/* The FPGA's clock may be faster than ours by one part in this many. */
#define CLOCK_TOLERANCE 4096

gboolean
dlpc410_writer_open (Dlpc410Writer *self, DlpController *controller,
    GError **error)
{
  const DlpSettings *settings = controller->settings;
  const gchar *path = dlp_settings_get_text (settings, "stream.device");

  self->controller = controller;
  self->lead =
      dlp_settings_get_int (settings, "stream.lead") * G_TIME_SPAN_MILLISECOND;
  self->timeout = dlp_settings_get_int (settings, "stream.timeout") *
      G_TIME_SPAN_MILLISECOND;
  self->batch = g_byte_array_new ();
  self->ends = g_array_new (FALSE, FALSE, sizeof (guint));
  self->port = controller->ports->open_stream (controller->ports, path, error);
  return self->port != NULL;
}

void
dlpc410_writer_close (Dlpc410Writer *self)
{
  g_clear_pointer (&self->port, dlp_port_close);
  g_clear_pointer (&self->batch, g_byte_array_unref);
  g_clear_pointer (&self->ends, g_array_unref);
}

static gint64
now (Dlpc410Writer *self)
{
  return dlp_controller_now (self->controller) * 1000;
}

void
dlpc410_writer_add (Dlpc410Writer *self, Dlpc410Record record,
    const Dlpc410Picture *picture)
{
  const GstDlpDmdInfo *dmd = self->controller->dmd;
  guint stride = GST_ROUND_UP_N (dmd->width / 8, DLPC410_WORD);
  guint n_rows = record.flags & DLPC410_LOAD ? record.cycles : 0;
  guint start = self->batch->len;
  gint64 time = (gint64) record.cycles * dmd->row_time;

  record.flags |= self->flags;
  g_byte_array_set_size (self->batch, start + DLPC410_WORD + n_rows * stride);
  g_array_append_val (self->ends, self->batch->len);
  dlpc410_record_write_header (&record, dmd, self->batch->data + start);
  if (n_rows)
    dlpc410_picture_read (picture, record.plane, record.row, n_rows,
        self->batch->data + start + DLPC410_WORD, stride);

  /* Nothing comes back, so this is a guess. It must err on the early side. */
  if (record.flags & DLPC410_START) {
    self->runs_out =
        MAX (record.flags & DLPC410_CUT ? 0 : self->runs_out, now (self));
    self->late = FALSE;
  }
  self->runs_out += self->late ? 0 : time - time / CLOCK_TOLERANCE;
  self->span += time;
}

gboolean
dlpc410_writer_is_full (const Dlpc410Writer *self)
{
  return self->batch->len >= BATCH_SIZE || self->span / 1000 >= self->lead / 4;
}

void
dlpc410_writer_drop (Dlpc410Writer *self)
{
  guint n_begun = 0, end = 0;

  while (end < self->sent)
    end = g_array_index (self->ends, guint, n_begun++);
  g_array_set_size (self->ends, n_begun);
  g_byte_array_set_size (self->batch, end);
}

gboolean
dlpc410_writer_send (Dlpc410Writer *self, GCancellable *cancellable,
    GError **error)
{
  while (self->sent < self->batch->len) {
    g_autoptr (GError) failure = NULL;
    /* Parking and stopping need not each sit out the same stall. */
    gssize taken = self->port->write (self->port,
        self->batch->data + self->sent, self->batch->len - self->sent,
        self->stalled ? MIN (STALLED_TIMEOUT, self->timeout) : self->timeout,
        cancellable, &failure);

    self->stalled =
        g_error_matches (failure, DLP_PORT_ERROR, DLP_PORT_ERROR_TIMEOUT);
    if (taken < 0) {
      g_propagate_error (error, g_steal_pointer (&failure));
      return FALSE;
    }
    self->sent += taken;
    dlp_controller_count (self->controller, "bytes-sent", taken);
  }

  gboolean has_sent = self->sent > 0;
  self->span = self->sent = 0;
  dlpc410_writer_drop (self);
  return !has_sent || self->port->flush (self->port, error);
}

gboolean
dlpc410_writer_wait (Dlpc410Writer *self, gint64 lead,
    GCancellable *cancellable, GError **error)
{
  DlpClock *clock = self->controller->ports->clock;

  while (!self->port->is_file) {
    gint64 left = (self->runs_out - now (self)) / 1000;

    self->late |= left < 0;
    if (left <= lead)
      break;
    if (!clock->sleep (clock, MIN (left - lead, WAIT_STEP), cancellable, error))
      return FALSE;
    dlp_controller_yield (self->controller);
  }
  return TRUE;
}
