/* SPDX-License-Identifier: LGPL-2.1-or-later */

#include "ext/sink/sinkprivate.h"

/* Whoever sets one of these after the stream's end wants to see the result. */
#define WAKING_CONTROLS \
  (GST_DLP_CONTROL_PARKED | GST_DLP_CONTROL_CURTAIN | \
      GST_DLP_CONTROL_TEST_PATTERN)

static GstDlpControlFlags
get_supported (GstDlpControl *control)
{
  GstDlpSink *self = GST_DLP_SINK (control);

  GST_OBJECT_LOCK (self);
  GstDlpControlFlags supported = self->supported;
  GST_OBJECT_UNLOCK (self);
  if (supported)
    return supported;

  g_autoptr (DlpBoard) board = dlp_sink_load_board (self, NULL);
  return board ? dlp_board_get_supported (board) : 0;
}

/* The part of on-stop that a seek can undo. The rest waits for stop(). */
static void
dim (DlpControlState *controls, DlpOnStop how, GstDlpControlFlags supported)
{
  if (how == DLP_ON_STOP_HOLD)
    return;
  if (how != DLP_ON_STOP_BLANK && (supported & GST_DLP_CONTROL_PARKED)) {
    controls->parked = TRUE;
    return;
  }
  if (supported & GST_DLP_CONTROL_CURTAIN)
    controls->curtain = GST_DLP_CURTAIN_BLACK;
  if (how != DLP_ON_STOP_BLANK && (supported & GST_DLP_CONTROL_LED_ENABLE))
    controls->led_enable = GST_DLP_LEDS_NONE;
}

/* With control_lock. Changes the control @which, if it is not 0. */
static gboolean
update_device (GstDlpSink *self, gboolean resting, GstDlpControlFlags which,
    const GValue *value, GError **error)
{
  GST_OBJECT_LOCK (self);
  DlpControlState wanted = self->controls;
  if (which)
    dlp_control_state_set (&wanted, which, value);
  gboolean valid = dlp_control_state_check (&wanted, self->supported, error);
  if (resting)
    dim (&wanted, self->on_stop, self->supported);
  GST_OBJECT_UNLOCK (self);

  if (!valid || !dlp_device_apply (self->device, &wanted, 0, error))
    return FALSE;
  self->resting = resting;
  return TRUE;
}

static gboolean
set_control (GstDlpControl *control, GstDlpControlFlags which,
    const GValue *value, GError **error)
{
  GstDlpSink *self = GST_DLP_SINK (control);
  G_GNUC_UNUSED g_autoptr (GRecMutexLocker) locker =
      g_rec_mutex_locker_new (&self->control_lock);

  if (self->device &&
      !update_device (self, self->resting && !(which & WAKING_CONTROLS), which,
          value, error)) {
    dlp_sink_publish_error (error ? *error : NULL);
    return FALSE;
  }

  GST_OBJECT_LOCK (self);
  dlp_control_state_set (&self->controls, which, value);
  GST_OBJECT_UNLOCK (self);

  if (self->preview && self->previews_controls) {
    g_autoptr (GPtrArray) pictures = dlp_device_look (self->device);
    dlp_preview_push (self->preview, pictures, GST_CLOCK_TIME_NONE,
        GST_CLOCK_TIME_NONE);
  }
  return TRUE;
}

void
dlp_sink_control_init (GstDlpControlInterface *iface)
{
  iface->get_supported = get_supported;
  iface->set = set_control;
}

gboolean
dlp_sink_set_resting (GstDlpSink *self, gboolean resting, GError **error)
{
  G_GNUC_UNUSED g_autoptr (GRecMutexLocker) locker =
      g_rec_mutex_locker_new (&self->control_lock);

  self->previews_controls = !resting;
  return !self->device || update_device (self, resting, 0, NULL, error);
}

void
dlp_sink_sync_controls (GstDlpSink *self, GstClockTime stream_time)
{
  if (!GST_CLOCK_TIME_IS_VALID (stream_time) ||
      !gst_object_has_active_control_bindings (GST_OBJECT (self)))
    return;

  /* The frame that follows will show the result. */
  G_GNUC_UNUSED g_autoptr (GRecMutexLocker) locker =
      g_rec_mutex_locker_new (&self->control_lock);
  self->previews_controls = FALSE;
  gst_object_sync_values (GST_OBJECT (self), stream_time);
}
