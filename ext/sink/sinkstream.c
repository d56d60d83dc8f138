/* SPDX-License-Identifier: LGPL-2.1-or-later */

#include "ext/sink/sinkprivate.h"

/* One frame on screen, one on its way there and one being drawn. */
#define MIN_BUFFERS 3

static GstBaseSinkClass *parent_class;

/* A step that fails with no error has posted one. */
typedef gboolean (*Step) (GstDlpSink *self, GstBuffer *frame, GError **error);

/* A pause cancels waits just as a flush does, but then the step goes on. */
static GstFlowReturn
run_step (GstDlpSink *self, Step step, GstBuffer *frame)
{
  GstFlowReturn flow = GST_FLOW_OK;

  while (flow == GST_FLOW_OK) {
    g_autoptr (GError) error = NULL;

    if (g_atomic_int_get (&self->failed))
      return GST_FLOW_ERROR;
    if (step (self, frame, &error))
      return GST_FLOW_OK;
    if (!g_error_matches (error, G_IO_ERROR, G_IO_ERROR_CANCELLED)) {
      dlp_sink_fail (error, self);
      return GST_FLOW_ERROR;
    }
    /* The frame comes again, to be rendered. */
    if (self->prerolling)
      return GST_FLOW_OK;
    flow = gst_base_sink_wait_preroll (GST_BASE_SINK (self));
  }
  return flow;
}

/* No pattern may be dropped for lateness, here or upstream. */
static void
set_patterns (GstDlpSink *self, gboolean patterns)
{
  GstBaseSink *base = GST_BASE_SINK (self);

  if (patterns == self->patterns)
    return;
  if (patterns) {
    self->video_qos = gst_base_sink_is_qos_enabled (base);
    self->video_max_lateness = gst_base_sink_get_max_lateness (base);
  }
  gst_base_sink_set_qos_enabled (base, !patterns && self->video_qos);
  gst_base_sink_set_max_lateness (base,
      patterns ? -1 : self->video_max_lateness);
  self->patterns = patterns;
}

static gboolean
configure (GstDlpSink *self, GError **error)
{
  if (self->configured)
    return TRUE;
  if (!dlp_device_configure (self->device, self->caps, &self->timing,
          self->cancellable, error))
    return FALSE;

  self->configured = TRUE;
  if (self->timing.delay)
    gst_base_sink_set_render_delay (GST_BASE_SINK (self), self->timing.delay);
  return TRUE;
}

static GstCaps *
get_caps (GstBaseSink *base, GstCaps *filter)
{
  GstDlpSink *self = GST_DLP_SINK (base);

  GST_OBJECT_LOCK (self);
  g_autoptr (GstCaps) caps = self->device_caps
      ? gst_caps_ref (self->device_caps)
      : gst_pad_get_pad_template_caps (base->sinkpad);
  GST_OBJECT_UNLOCK (self);

  return filter
      ? gst_caps_intersect_full (filter, caps, GST_CAPS_INTERSECT_FIRST)
      : g_steal_pointer (&caps);
}

static gboolean
set_caps (GstBaseSink *base, GstCaps *caps)
{
  GstDlpSink *self = GST_DLP_SINK (base);
  const GstStructure *fields = gst_caps_get_structure (caps, 0);
  g_autoptr (GError) error = NULL;
  gint fps_n = 0, fps_d = 1;

  GST_DEBUG_OBJECT (self, "%" GST_PTR_FORMAT, caps);
  gst_structure_get_int (fields, "width", &GST_VIDEO_SINK_WIDTH (self));
  gst_structure_get_int (fields, "height", &GST_VIDEO_SINK_HEIGHT (self));
  gst_structure_get_fraction (fields, "framerate", &fps_n, &fps_d);
  if (self->preview)
    dlp_preview_set_rate (self->preview, fps_n, fps_d);
  set_patterns (self, dlp_caps_are_patterns (caps));
  gst_caps_replace (&self->caps, caps);
  self->configured = FALSE;

  /* If this is cancelled, the next frame tries again. */
  if (configure (self, &error) ||
      g_error_matches (error, G_IO_ERROR, G_IO_ERROR_CANCELLED))
    return TRUE;

  /* Refusing the caps would add upstream's vaguer error to ours. The next frame
   * stops the stream instead. */
  dlp_sink_fail (error, self);
  return TRUE;
}

static gboolean
propose_allocation (GstBaseSink *base, GstQuery *query)
{
  GstDlpSink *self = GST_DLP_SINK (base);
  g_autoptr (GstBufferPool) pool = NULL;
  gboolean needs_pool;
  GstVideoInfo info;
  GstCaps *caps;

  gst_query_parse_allocation (query, &caps, &needs_pool);
  if (!caps ||
      !gst_structure_has_name (gst_caps_get_structure (caps, 0),
          "video/x-raw") ||
      !gst_video_info_from_caps (&info, caps))
    return caps != NULL;

  if (needs_pool && self->configured &&
      gst_caps_can_intersect (caps, self->caps))
    pool = dlp_device_create_pool (self->device);
  if (pool) {
    GstStructure *config = gst_buffer_pool_get_config (pool);

    gst_buffer_pool_config_set_params (config, caps, info.size, MIN_BUFFERS, 0);
    if (!gst_buffer_pool_set_config (pool, config))
      gst_clear_object (&pool);
  }
  gst_query_add_allocation_pool (query, pool, info.size, MIN_BUFFERS, 0);
  gst_query_add_allocation_meta (query, GST_VIDEO_META_API_TYPE, NULL);
  return TRUE;
}

static gboolean
query (GstBaseSink *base, GstQuery *question)
{
  GstDlpSink *self = GST_DLP_SINK (base);

  /* Unlike buffers and events, these reach a sink that has stopped. */
  if (GST_QUERY_IS_SERIALIZED (question) && !gst_pad_is_active (base->sinkpad))
    return FALSE;

  switch (GST_QUERY_TYPE (question)) {
    case GST_QUERY_ACCEPT_CAPS: {
      /* Our dlp- fields are hints, which a stream need not repeat. */
      GstCaps *offered;

      gst_query_parse_accept_caps (question, &offered);
      g_autoptr (GstCaps) common = get_caps (base, offered);
      gst_query_set_accept_caps_result (question, !gst_caps_is_empty (common));
      return TRUE;
    }
    case GST_QUERY_ALLOCATION:
    case GST_QUERY_DRAIN:
      gst_clear_buffer (&self->prerolled);
      dlp_device_release (self->device);
      break;
    default:
      break;
  }
  return parent_class->query (base, question);
}

static GstFlowReturn
preroll (GstBaseSink *base, GstBuffer *frame)
{
  GstDlpSink *self = GST_DLP_SINK (base);

  self->prerolling = TRUE;
  GstFlowReturn flow = parent_class->preroll (base, frame);
  self->prerolling = FALSE;
  return flow;
}

typedef guint64 (*TimeMap) (const GstSegment *segment, GstFormat format,
    guint64 position);

/* A dump read by filesrc has a segment of bytes, and no times. */
static GstClockTime
map_time (GstDlpSink *self, TimeMap map, GstBuffer *frame)
{
  const GstSegment *segment = &GST_BASE_SINK (self)->segment;

  return segment->format == GST_FORMAT_TIME
      ? map (segment, GST_FORMAT_TIME, GST_BUFFER_PTS (frame))
      : GST_CLOCK_TIME_NONE;
}

/* So that an emulated display repeats patterns where a real one would. */
static void
tell_model_of_gap (GstDlpSink *self, GstBuffer *frame)
{
  GstClockTime time = map_time (self, gst_segment_to_running_time, frame);
  DlpModel *model = dlp_device_get_model (self->device);

  if (!model || !self->timing.paced || self->pattern_index == 0 ||
      !GST_CLOCK_TIME_IS_VALID (time) || time <= self->pattern_time ||
      !gst_base_sink_get_sync (GST_BASE_SINK (self)))
    return;
  dlp_device_lock_model (self->device);
  dlp_model_set_frame_gap (model,
      GST_TIME_AS_USECONDS (time - self->pattern_time));
  dlp_device_unlock_model (self->device);
}

static void
announce_frame (GstDlpSink *self, GstBuffer *frame)
{
  GstClockTime running_time =
      map_time (self, gst_segment_to_running_time, frame);

  dlp_sink_count ("frames-shown", 1, self);
  if (self->preview) {
    G_GNUC_UNUSED g_autoptr (GRecMutexLocker) locker =
        g_rec_mutex_locker_new (&self->control_lock);
    g_autoptr (GPtrArray) pictures = dlp_device_look (self->device);

    dlp_preview_push (self->preview, pictures, running_time,
        GST_BUFFER_DURATION (frame));
  }
  if (self->patterns) {
    GstStructure *fields = gst_structure_new ("dlp-pattern-shown", "index",
        G_TYPE_UINT64, self->pattern_index++, "timestamp", G_TYPE_UINT64,
        GST_BUFFER_PTS (frame), "running-time", G_TYPE_UINT64, running_time,
        NULL);

    self->pattern_time = running_time;
    gst_element_post_message (GST_ELEMENT (self),
        gst_message_new_element (GST_OBJECT (self), fields));
  }
}

static gboolean
show (GstDlpSink *self, GstBuffer *frame, GError **error)
{
  if (!configure (self, error))
    return FALSE;
  if (frame == self->prerolled || (self->prerolling && self->timing.paced)) {
    if (!self->prerolling)
      gst_clear_buffer (&self->prerolled);
    return TRUE;
  }
  if (self->preview &&
      !dlp_preview_wait (self->preview, self->cancellable, error))
    return FALSE;

  dlp_sink_sync_controls (self,
      map_time (self, gst_segment_to_stream_time, frame));
  tell_model_of_gap (self, frame);
  /* Light comes back after the new frame is up, so that the old one is not seen
   * again; but before it, if the frame is up only for its own time. */
  if ((self->timing.paced && !dlp_sink_set_resting (self, FALSE, error)) ||
      !dlp_device_show (self->device, frame, self->cancellable, error) ||
      !dlp_sink_set_resting (self, FALSE, error))
    return FALSE;

  GST_LOG_OBJECT (self, "showed %" GST_PTR_FORMAT, frame);
  gst_buffer_replace (&self->prerolled, self->prerolling ? frame : NULL);
  announce_frame (self, frame);
  return TRUE;
}

static GstFlowReturn
show_frame (GstVideoSink *video_sink, GstBuffer *frame)
{
  GstDlpSink *self = GST_DLP_SINK (video_sink);

  return self->caps ? run_step (self, show, frame) : GST_FLOW_NOT_NEGOTIATED;
}

static gboolean
finish (GstDlpSink *self, GstBuffer *unused, GError **error)
{
  return dlp_device_drain (self->device, self->cancellable, error) &&
      dlp_sink_set_resting (self, TRUE, error) &&
      (!self->preview ||
          dlp_preview_finish (self->preview, self->cancellable, error));
}

static GstFlowReturn
wait_event (GstBaseSink *base, GstEvent *event)
{
  GstFlowReturn flow = parent_class->wait_event (base, event);

  if (flow == GST_FLOW_OK && GST_EVENT_TYPE (event) == GST_EVENT_EOS)
    flow = run_step (GST_DLP_SINK (base), finish, NULL);
  return flow;
}

static void
flush (GstDlpSink *self)
{
  dlp_device_flush (self->device);
  gst_clear_buffer (&self->prerolled);
  self->pattern_index = 0;
}

static gboolean
event (GstBaseSink *base, GstEvent *news)
{
  if (GST_EVENT_TYPE (news) == GST_EVENT_FLUSH_STOP)
    flush (GST_DLP_SINK (base));
  return parent_class->event (base, news);
}

static gboolean
unlock (GstBaseSink *base)
{
  g_cancellable_cancel (GST_DLP_SINK (base)->cancellable);
  return TRUE;
}

static gboolean
unlock_stop (GstBaseSink *base)
{
  g_cancellable_reset (GST_DLP_SINK (base)->cancellable);
  return TRUE;
}

void
dlp_sink_end_stream (GstDlpSink *self)
{
  flush (self);
  dlp_device_release (self->device);
  set_patterns (self, FALSE);
  gst_clear_caps (&self->caps);
  self->configured = FALSE;
}

void
dlp_sink_stream_class_init (GstDlpSinkClass *klass)
{
  GstBaseSinkClass *base_class = GST_BASE_SINK_CLASS (klass);

  parent_class = g_type_class_peek_parent (klass);
  base_class->get_caps = get_caps;
  base_class->set_caps = set_caps;
  base_class->propose_allocation = propose_allocation;
  base_class->query = query;
  base_class->preroll = preroll;
  base_class->wait_event = wait_event;
  base_class->event = event;
  base_class->unlock = unlock;
  base_class->unlock_stop = unlock_stop;
  GST_VIDEO_SINK_CLASS (klass)->show_frame = show_frame;
}
