/* SPDX-License-Identifier: LGPL-2.1-or-later */

#include "ext/sink/preview.h"

#define MAX_QUEUED 4
#define FINISH_TIMEOUT (30 * G_TIME_SPAN_SECOND)
#define CANCEL_CHECK_TIME (10 * G_TIME_SPAN_MILLISECOND)

struct _DlpPreview
{
  GstElement *owner;
  GstElement *pipeline, *sink;
  GstPad *pad;
  const GstDlpDmdInfo *dmd;

  GMutex push_lock; /* for this group; taken before the next lock */
  gint fps_n, fps_d;
  guint pictures_a_frame; /* 0 if caps must be sent */
  gboolean needs_segment, eos_sent;
  GstClockTime next_time;

  GMutex lock;
  GCond changed;
  guint queued;
  gboolean ended, failed;
};

static GstBusSyncReply
on_message (GstBus *bus, GstMessage *message, gpointer data)
{
  DlpPreview *self = data;
  GstMessageType type = GST_MESSAGE_TYPE (message);

  g_mutex_lock (&self->lock);
  gboolean repeat = self->failed && type == GST_MESSAGE_ERROR;
  self->failed |= type == GST_MESSAGE_ERROR;
  self->ended |= type == GST_MESSAGE_EOS;
  g_cond_broadcast (&self->changed);
  g_mutex_unlock (&self->lock);

  if (!repeat &&
      (type == GST_MESSAGE_ERROR || type == GST_MESSAGE_WARNING ||
          type == GST_MESSAGE_ELEMENT || type == GST_MESSAGE_NEED_CONTEXT))
    gst_element_post_message (self->owner, message);
  else
    gst_message_unref (message);
  return GST_BUS_DROP;
}

static GstPadProbeReturn
on_dequeued (GstPad *pad, GstPadProbeInfo *info, gpointer data)
{
  DlpPreview *self = data;

  g_mutex_lock (&self->lock);
  self->queued -= self->queued > 0;
  g_cond_broadcast (&self->changed);
  g_mutex_unlock (&self->lock);
  return GST_PAD_PROBE_OK;
}

static gboolean
build_pipeline (DlpPreview *self)
{
  /* Conversion from RGB to RGB is exact; it is for sinks that want another
   * order, or YUV. */
  GstElement *front = gst_parse_bin_from_description_full (
      "queue name=queue silent=true max-size-buffers=0 max-size-bytes=0 "
      "max-size-time=0 ! videoconvert",
      TRUE, NULL, GST_PARSE_FLAG_FATAL_ERRORS, NULL);

  if (!front || !gst_bin_add (GST_BIN (self->pipeline), front) ||
      GST_OBJECT_PARENT (self->sink) ||
      !gst_bin_add (GST_BIN (self->pipeline), self->sink) ||
      !gst_element_link (front, self->sink))
    return FALSE;

  g_autoptr (GstElement) queue = gst_bin_get_by_name (GST_BIN (front), "queue");
  g_autoptr (GstPad) queue_out = gst_element_get_static_pad (queue, "src");
  g_autoptr (GstPad) entrance = gst_element_get_static_pad (front, "sink");
  gst_pad_add_probe (queue_out, GST_PAD_PROBE_TYPE_BUFFER, on_dequeued, self,
      NULL);
  return gst_pad_link (self->pad, entrance) == GST_PAD_LINK_OK;
}

static void
report_failure (DlpPreview *self, const gchar *text)
{
  g_autoptr (GError) error = g_error_new_literal (GST_RESOURCE_ERROR,
      GST_RESOURCE_ERROR_SETTINGS, text);

  on_message (NULL,
      gst_message_new_error (GST_OBJECT (self->owner), error, NULL), self);
}

DlpPreview *
dlp_preview_new (GstElement *owner, GstElement *sink, const GstDlpDmdInfo *dmd)
{
  DlpPreview *self = g_new0 (DlpPreview, 1);

  self->owner = owner;
  self->sink = sink;
  self->dmd = dmd;
  self->fps_d = 1;
  self->needs_segment = TRUE;
  g_mutex_init (&self->push_lock);
  g_mutex_init (&self->lock);
  g_cond_init (&self->changed);
  self->pad = gst_object_ref_sink (gst_pad_new ("preview", GST_PAD_SRC));
  self->pipeline = gst_object_ref_sink (gst_pipeline_new ("preview"));
  gst_pipeline_use_clock (GST_PIPELINE (self->pipeline), NULL);
  gst_bus_set_sync_handler (GST_ELEMENT_BUS (self->pipeline), on_message, self,
      NULL);
  gst_pad_set_active (self->pad, TRUE);

  if (build_pipeline (self) &&
      gst_element_set_state (self->pipeline, GST_STATE_PLAYING) !=
          GST_STATE_CHANGE_FAILURE)
    return self;

  report_failure (self,
      "Cannot start preview-sink: it must take raw video and be in no bin, and "
      "videoconvert must be installed");
  dlp_preview_free (self);
  return NULL;
}

void
dlp_preview_free (DlpPreview *self)
{
  gst_element_set_state (self->pipeline, GST_STATE_NULL);
  gst_bus_set_sync_handler (GST_ELEMENT_BUS (self->pipeline), NULL, NULL, NULL);
  if (gst_object_has_as_parent (GST_OBJECT (self->sink),
          GST_OBJECT (self->pipeline)))
    gst_bin_remove (GST_BIN (self->pipeline), self->sink);
  gst_pad_set_active (self->pad, FALSE);
  gst_object_unref (self->pad);
  gst_object_unref (self->pipeline);
  g_cond_clear (&self->changed);
  g_mutex_clear (&self->lock);
  g_mutex_clear (&self->push_lock);
  g_free (self);
}

void
dlp_preview_set_rate (DlpPreview *self, gint fps_n, gint fps_d)
{
  g_mutex_lock (&self->push_lock);
  self->fps_n = fps_n;
  self->fps_d = fps_d;
  self->pictures_a_frame = 0;
  g_mutex_unlock (&self->push_lock);
}

static void
send_caps (DlpPreview *self)
{
  GstVideoInfo info;

  gst_video_info_set_format (&info, GST_VIDEO_FORMAT_BGRx, self->dmd->width,
      self->dmd->height);
  info.par_n = self->dmd->grid == GST_DLP_DMD_GRID_DIAMOND ? 2 : 1;
  gst_util_fraction_multiply (self->fps_n, self->fps_d, self->pictures_a_frame,
      1, &info.fps_n, &info.fps_d);

  g_autoptr (GstCaps) caps = gst_video_info_to_caps (&info);
  gst_pad_push_event (self->pad, gst_event_new_caps (caps));
}

static void
send_events (DlpPreview *self, guint pictures_a_frame)
{
  if (self->eos_sent) {
    gst_pad_push_event (self->pad, gst_event_new_flush_start ());
    gst_pad_push_event (self->pad, gst_event_new_flush_stop (FALSE));
    self->eos_sent = FALSE;
    self->needs_segment = TRUE;
    g_mutex_lock (&self->lock);
    self->ended = FALSE;
    self->queued = 0;
    g_mutex_unlock (&self->lock);
  }
  if (self->needs_segment)
    gst_pad_push_event (self->pad, gst_event_new_stream_start ("preview"));
  if (pictures_a_frame != self->pictures_a_frame) {
    self->pictures_a_frame = pictures_a_frame;
    send_caps (self);
  }
  if (self->needs_segment) {
    GstSegment segment;

    gst_segment_init (&segment, GST_FORMAT_TIME);
    gst_pad_push_event (self->pad, gst_event_new_segment (&segment));
    self->needs_segment = FALSE;
  }
}

void
dlp_preview_push (DlpPreview *self, GPtrArray *pictures, GstClockTime time,
    GstClockTime duration)
{
  GstFlowReturn flow = GST_FLOW_OK;

  g_mutex_lock (&self->push_lock);
  send_events (self, pictures->len);

  /* Times only rise, whatever seeks there were, so that a muxer takes them. */
  time = GST_CLOCK_TIME_IS_VALID (time) ? MAX (time, self->next_time)
                                        : self->next_time;
  duration =
      (GST_CLOCK_TIME_IS_VALID (duration) ? duration : 0) / pictures->len;
  for (guint i = 0; i < pictures->len && flow == GST_FLOW_OK; i++) {
    GstBuffer *picture = gst_buffer_copy (pictures->pdata[i]);

    GST_BUFFER_PTS (picture) = time + i * duration;
    if (!GST_BUFFER_DURATION_IS_VALID (picture) && duration)
      GST_BUFFER_DURATION (picture) = duration;
    self->next_time = GST_BUFFER_PTS (picture) + GST_USECOND;

    g_mutex_lock (&self->lock);
    self->queued++;
    g_mutex_unlock (&self->lock);
    flow = gst_pad_push (self->pad, picture);
  }
  g_mutex_unlock (&self->push_lock);

  if (flow != GST_FLOW_OK && flow != GST_FLOW_EOS)
    report_failure (self,
        "preview-sink does not take the picture: it must accept raw video of "
        "the DMD's size");
  if (flow == GST_FLOW_EOS) {
    g_mutex_lock (&self->lock);
    self->queued = 0;
    g_mutex_unlock (&self->lock);
  }
}

static gboolean
wait_for (DlpPreview *self, gboolean end, gint64 deadline,
    GCancellable *cancellable, GError **error)
{
  gboolean cancelled = FALSE;

  g_mutex_lock (&self->lock);
  while (!self->failed && !self->ended && (end || self->queued > MAX_QUEUED) &&
      g_get_monotonic_time () < deadline &&
      !(cancelled = g_cancellable_set_error_if_cancelled (cancellable, error)))
    g_cond_wait_until (&self->changed, &self->lock,
        g_get_monotonic_time () + CANCEL_CHECK_TIME);
  gboolean failed = self->failed;
  g_mutex_unlock (&self->lock);
  return !failed && !cancelled;
}

gboolean
dlp_preview_wait (DlpPreview *self, GCancellable *cancellable, GError **error)
{
  return wait_for (self, FALSE, G_MAXINT64, cancellable, error);
}

gboolean
dlp_preview_finish (DlpPreview *self, GCancellable *cancellable, GError **error)
{
  g_mutex_lock (&self->push_lock);
  if (!self->eos_sent) {
    send_events (self, MAX (self->pictures_a_frame, 1));
    gst_pad_push_event (self->pad, gst_event_new_eos ());
  }
  self->eos_sent = TRUE;
  g_mutex_unlock (&self->push_lock);
  return wait_for (self, TRUE, g_get_monotonic_time () + FINISH_TIMEOUT,
      cancellable, error);
}
