/* SPDX-License-Identifier: LGPL-2.1-or-later */

#include "ext/sink/device.h"

#include "ext/ports/system.h"
#include "ext/sink/emulation.h"
#include "ext/sink/stillness.h"

struct _DlpDevice
{
  DlpHost host;
  DlpDeviceListener listener;
  DlpBoard *board;
  DlpModel *model;
  DlpPorts *ports;
  gint64 still_limit;

  /* Guards this group, and is never held across a call. Turns are by ticket
   * because a plain mutex would let a busy stream starve the controls. */
  GMutex lock;
  GCond turn_changed;
  guint next_ticket, turn;
  GQueue outbox;
  GThread *watcher;
  GCond closing_changed;
  gboolean closing;

  /* These belong to whoever has the turn. */
  DlpController *controller;
  gboolean opening;
  gboolean poll_failed;
  GstCaps *caps;
  DlpStillness stillness;
};

static void
deliver_messages (DlpDevice *self)
{
  for (;;) {
    g_mutex_lock (&self->lock);
    GstMessage *message = g_queue_pop_head (&self->outbox);
    g_mutex_unlock (&self->lock);

    if (!message)
      return;
    if (self->listener.post)
      self->listener.post (message, self->listener.user_data);
    else
      gst_message_unref (message);
  }
}

static DlpController *
begin_turn (DlpDevice *self)
{
  g_mutex_lock (&self->lock);
  guint ticket = self->next_ticket++;
  while (self->turn != ticket)
    g_cond_wait (&self->turn_changed, &self->lock);
  g_mutex_unlock (&self->lock);
  return self->controller;
}

static void
end_turn (DlpDevice *self)
{
  g_mutex_lock (&self->lock);
  self->turn++;
  g_cond_broadcast (&self->turn_changed);
  g_mutex_unlock (&self->lock);
  deliver_messages (self);
}

static void
host_count (DlpHost *host, const gchar *counter, guint64 more)
{
  const DlpDeviceListener *listener = &((DlpDevice *) host)->listener;

  if (listener->count)
    listener->count (counter, more, listener->user_data);
}

static void
host_post (DlpHost *host, GstMessage *message)
{
  DlpDevice *self = (DlpDevice *) host;

  g_mutex_lock (&self->lock);
  g_queue_push_tail (&self->outbox, message);
  g_mutex_unlock (&self->lock);
  /* Opening is one long turn, whose progress should be seen. */
  if (self->opening)
    deliver_messages (self);
}

static void
host_yield (DlpHost *host)
{
  end_turn ((DlpDevice *) host);
  begin_turn ((DlpDevice *) host);
}

static void
on_broken_rule (const gchar *text, gpointer user_data)
{
  DlpHost *host = user_data;
  g_autoptr (GError) warning =
      g_error_new_literal (GST_RESOURCE_ERROR, GST_RESOURCE_ERROR_FAILED, text);

  host_count (host, "violations", 1);
  host_post (host,
      gst_message_new_warning (host->owner, warning,
          "Reported by the emulated chip"));
}

DlpDevice *
dlp_device_new (DlpBoard *board, gboolean emulate,
    const DlpDeviceListener *listener)
{
  DlpDevice *self = g_new0 (DlpDevice, 1);

  self->host = (DlpHost){ listener->owner, host_post, host_count, host_yield };
  self->listener = *listener;
  self->board = board;
  g_mutex_init (&self->lock);
  g_cond_init (&self->turn_changed);
  g_cond_init (&self->closing_changed);

  if (emulate) {
    DlpModelConfig config = dlp_emulation_config (board);

    config.warn = on_broken_rule;
    config.user_data = self;
    self->model = dlp_model_new (board->controller->name, &config);
  }
  self->ports =
      emulate ? dlp_model_get_ports (self->model) : dlp_system_ports ();
  return self;
}

void
dlp_device_free (DlpDevice *self)
{
  g_warn_if_fail (self->controller == NULL);

  g_clear_pointer (&self->model, dlp_model_free);
  deliver_messages (self);
  dlp_board_free (self->board);
  g_cond_clear (&self->closing_changed);
  g_cond_clear (&self->turn_changed);
  g_mutex_clear (&self->lock);
  g_free (self);
}

const DlpBoard *
dlp_device_get_board (DlpDevice *self)
{
  return self->board;
}

DlpModel *
dlp_device_get_model (DlpDevice *self)
{
  return self->model;
}

void
dlp_device_lock_model (DlpDevice *self)
{
  begin_turn (self);
}

void
dlp_device_unlock_model (DlpDevice *self)
{
  end_turn (self);
}

void
dlp_device_set_ports (DlpDevice *self, DlpPorts *ports)
{
  self->ports = ports;
}

void
dlp_device_set_still_limit (DlpDevice *self, gint64 limit)
{
  self->still_limit = limit;
}

static void
check_stillness (DlpDevice *self)
{
  gint64 now = g_get_monotonic_time ();

  if (self->controller->controls.parked)
    self->stillness.since = now;
  if (self->still_limit &&
      dlp_stillness_is_due (&self->stillness, self->still_limit, now))
    dlp_controller_warn (self->controller,
        "A still picture has held %.0f %% of the mirrors on one side for %g s, "
        "which wears them: park, or show its inverse for as long",
        self->stillness.one_sided * 100,
        (gdouble) self->still_limit / G_USEC_PER_SEC);
}

/* FALSE if the device is closing. */
static gboolean
wait_for_next_check (DlpDevice *self, gint64 interval)
{
  gint64 deadline = g_get_monotonic_time () + interval;

  g_mutex_lock (&self->lock);
  while (!self->closing &&
      g_cond_wait_until (&self->closing_changed, &self->lock, deadline))
    continue;
  gboolean closing = self->closing;
  g_mutex_unlock (&self->lock);
  return !closing;
}

/* Looks after the device whether or not frames come. */
static gpointer
watch (gpointer data)
{
  DlpDevice *self = data;
  gint64 interval = 0;

  while (wait_for_next_check (self, interval)) {
    g_autoptr (GError) error = NULL;
    DlpController *controller = begin_turn (self);

    if (interval && controller->poll_interval && !self->poll_failed)
      self->poll_failed = !controller->klass->poll (controller, &error);
    check_stillness (self);
    interval = controller->poll_interval ? controller->poll_interval
                                         : G_USEC_PER_SEC / 4;
    end_turn (self);

    if (error && self->listener.fail)
      self->listener.fail (error, self->listener.user_data);
  }
  return NULL;
}

static gboolean
start_controller (DlpController *controller, DlpControlState *controls,
    GError **error)
{
  const DlpControllerClass *klass = controller->klass;

  if (controller->access != DLP_ACCESS_PLAY) {
    gboolean opened = klass->open (controller, error);

    *controls = controller->controls;
    return opened;
  }

  if (!dlp_control_state_check (controls,
          klass->get_supported (controller->settings), error) ||
      !klass->open (controller, error))
    return FALSE;
  /* An earlier user may have left anything; but currents stay unless asked. */
  if (dlp_controller_apply (controller, controls,
          DLP_CONTROLS_ALL & ~DLP_CONTROLS_LED_LEVELS, error))
    return TRUE;
  if (klass->stop)
    klass->stop (controller,
        controller->switched_on ? DLP_ON_STOP_POWER_OFF : DLP_ON_STOP_PARK,
        NULL);
  return FALSE;
}

gboolean
dlp_device_open (DlpDevice *self, DlpAccess access, DlpControlState *controls,
    GError **error)
{
  begin_turn (self);
  self->opening = TRUE;
  self->poll_failed = FALSE;
  self->stillness = (DlpStillness){ 0 };
  self->controller = dlp_controller_new (self->board->controller,
      self->board->settings, self->ports, &self->host, access);

  gboolean opened = start_controller (self->controller, controls, error);
  if (!opened)
    g_clear_pointer (&self->controller, dlp_controller_free);
  self->opening = FALSE;
  end_turn (self);

  if (opened && access == DLP_ACCESS_PLAY) {
    self->closing = FALSE;
    self->watcher = g_thread_new ("dlp-watch", watch, self);
  }
  return opened;
}

gboolean
dlp_device_close (DlpDevice *self, DlpOnStop how, GError **error)
{
  g_mutex_lock (&self->lock);
  self->closing = TRUE;
  g_cond_signal (&self->closing_changed);
  g_mutex_unlock (&self->lock);
  g_clear_pointer (&self->watcher, g_thread_join);

  DlpController *controller = begin_turn (self);
  gboolean done = !controller->klass->stop ||
      controller->klass->stop (controller, how, error);
  g_clear_pointer (&self->controller, dlp_controller_free);
  gst_clear_caps (&self->caps);
  end_turn (self);
  return done;
}

gboolean
dlp_device_apply (DlpDevice *self, const DlpControlState *wanted,
    GstDlpControlFlags force, GError **error)
{
  gboolean done =
      dlp_controller_apply (begin_turn (self), wanted, force, error);

  end_turn (self);
  return done;
}

GstStructure *
dlp_device_describe (DlpDevice *self, GError **error)
{
  DlpController *controller = begin_turn (self);
  GstStructure *status = gst_structure_new ("status", "controller",
      G_TYPE_STRING, controller->klass->name, "dmd", G_TYPE_STRING,
      controller->dmd->name, NULL);

  if (controller->klass->describe &&
      !controller->klass->describe (controller, status, error))
    gst_clear_structure (&status);
  end_turn (self);
  return status;
}

GstCaps *
dlp_device_get_caps (DlpDevice *self)
{
  DlpController *controller = begin_turn (self);
  GstCaps *caps = controller->klass->get_caps (controller);

  end_turn (self);
  return caps;
}

gboolean
dlp_device_configure (DlpDevice *self, GstCaps *caps, DlpDeviceTiming *timing,
    GCancellable *cancellable, GError **error)
{
  DlpController *controller = begin_turn (self);
  gboolean done =
      controller->klass->configure (controller, caps, cancellable, error);

  gst_caps_replace (&self->caps, done ? caps : NULL);
  self->poll_failed &= !done;
  *timing = (DlpDeviceTiming){ controller->delay, controller->paced };
  end_turn (self);
  return done;
}

GstBufferPool *
dlp_device_create_pool (DlpDevice *self)
{
  DlpController *controller = begin_turn (self);
  GstBufferPool *pool = controller->klass->create_pool
      ? controller->klass->create_pool (controller)
      : NULL;

  end_turn (self);
  return pool;
}

static gboolean
frame_is_whole (GstBuffer *frame, const GstCaps *caps)
{
  const GstVideoMeta *meta = gst_buffer_get_video_meta (frame);
  gsize size = gst_buffer_get_size (frame);
  GstDlpBitplanesInfo planes;
  GstVideoInfo video;

  if (gst_dlp_bitplanes_info_from_caps (&planes, caps))
    return size == planes.size;
  if (!gst_video_info_from_caps (&video, caps))
    return FALSE;
  if (!meta)
    return size >= video.size;

  gint row_size = video.width * GST_VIDEO_INFO_COMP_PSTRIDE (&video, 0);
  return meta->format == GST_VIDEO_INFO_FORMAT (&video) &&
      (gint) meta->width >= video.width &&
      (gint) meta->height >= video.height && meta->stride[0] >= row_size &&
      meta->offset[0] + (guint64) meta->stride[0] * (video.height - 1) +
          row_size <=
      size;
}

gboolean
dlp_device_show (DlpDevice *self, GstBuffer *frame, GCancellable *cancellable,
    GError **error)
{
  DlpController *controller = begin_turn (self);
  gboolean done = FALSE;

  if (self->caps && frame_is_whole (frame, self->caps))
    done = controller->klass->show (controller, frame, cancellable, error);
  else
    g_set_error (error, GST_STREAM_ERROR, GST_STREAM_ERROR_FORMAT,
        "A buffer of %" G_GSIZE_FORMAT
        " bytes is not one frame of its caps: make the source send whole "
        "frames (blocksize on filesrc)",
        gst_buffer_get_size (frame));

  if (done && self->still_limit && !controller->controls.freeze)
    dlp_stillness_sample (&self->stillness, frame, self->caps,
        g_get_monotonic_time ());
  end_turn (self);
  return done;
}

gboolean
dlp_device_drain (DlpDevice *self, GCancellable *cancellable, GError **error)
{
  DlpController *controller = begin_turn (self);
  gboolean done = !controller->klass->drain ||
      controller->klass->drain (controller, cancellable, error);

  end_turn (self);
  return done;
}

void
dlp_device_flush (DlpDevice *self)
{
  DlpController *controller = begin_turn (self);

  if (controller->klass->flush)
    controller->klass->flush (controller);
  end_turn (self);
}

void
dlp_device_release (DlpDevice *self)
{
  DlpController *controller = begin_turn (self);

  if (controller->klass->release)
    controller->klass->release (controller);
  end_turn (self);
}

static void
add_picture (GstBuffer *picture, gpointer pictures)
{
  g_ptr_array_add (pictures, picture);
}

GPtrArray *
dlp_device_look (DlpDevice *self)
{
  GPtrArray *pictures =
      g_ptr_array_new_with_free_func ((GDestroyNotify) gst_buffer_unref);

  begin_turn (self);
  dlp_model_look (self->model, add_picture, pictures);
  end_turn (self);
  return pictures;
}
