/* SPDX-License-Identifier: LGPL-2.1-or-later */

/* dlpsim's frames and events. */

#include "gst/sim/element.h"

/* For a frame that has neither a duration nor a rate. */
#define USUAL_DURATION (GST_SECOND / 60)

#define BASE_CLASS \
  GST_BASE_TRANSFORM_CLASS (g_type_class_peek (GST_TYPE_BASE_TRANSFORM))

static DlpControlState
get_controls (GstDlpSim *self)
{
  GST_OBJECT_LOCK (self);
  DlpControlState controls = self->controls;
  GST_OBJECT_UNLOCK (self);
  return controls;
}

void
dlp_sim_post_error (GstDlpSim *self, const GError *error)
{
  gst_element_message_full (GST_ELEMENT (self), GST_MESSAGE_ERROR,
      error->domain, error->code, g_strdup (error->message), NULL, __FILE__,
      GST_FUNCTION, __LINE__);
}

static gboolean
is_slow (GstDlpSim *self)
{
  return dlp_sim_get_settings (self).view == DLP_SIM_VIEW_SUBFRAMES;
}

void
dlp_sim_stream_reset (GstDlpSim *self)
{
  self->drawn = FALSE;
  self->unreported = 0;
  gst_segment_init (&self->segment, GST_FORMAT_UNDEFINED);
  dlp_sim_slow_motion_reset (&self->slow);
  if (self->scene)
    dlp_sim_wear_forget (self->scene);
}

static void
report_wear (GstDlpSim *self)
{
  self->unreported = 0;
  gst_element_post_message (GST_ELEMENT (self),
      gst_message_new_element (GST_OBJECT (self),
          dlp_sim_wear_describe (self->scene)));
}

static gboolean
gst_dlp_sim_sink_event (GstBaseTransform *base, GstEvent *event)
{
  GstDlpSim *self = GST_DLP_SIM (base);
  GstEventType type = GST_EVENT_TYPE (event);

  if (type == GST_EVENT_FLUSH_START) {
    dlp_sim_redraw_set_flushing (&self->redraw, TRUE);
  } else if (type == GST_EVENT_FLUSH_STOP) {
    dlp_sim_redraw_set_flushing (&self->redraw, FALSE);
    dlp_sim_stream_reset (self);
  } else if (type == GST_EVENT_SEGMENT) {
    gst_event_copy_segment (event, &self->segment);
    if (is_slow (self))
      event = dlp_sim_slow_motion_map_segment (&self->slow, event);
  } else if (type == GST_EVENT_GAP && is_slow (self)) {
    gst_event_unref (event);
    return TRUE;
  } else if (type == GST_EVENT_EOS && self->scene && self->unreported > 0) {
    report_wear (self);
  }
  return BASE_CLASS->sink_event (base, event);
}

static gboolean
gst_dlp_sim_src_event (GstBaseTransform *base, GstEvent *event)
{
  /* Lateness in slow motion means nothing upstream. */
  if (GST_EVENT_TYPE (event) == GST_EVENT_QOS && is_slow (GST_DLP_SIM (base))) {
    gst_event_unref (event);
    return TRUE;
  }
  return BASE_CLASS->src_event (base, event);
}

static void
sync_properties (GstDlpSim *self, GstClockTime pts)
{
  const GstSegment *segment = &self->segment;

  if (segment->format != GST_FORMAT_TIME)
    return;
  GstClockTime time =
      gst_segment_to_stream_time (segment, GST_FORMAT_TIME, pts);
  if (!GST_CLOCK_TIME_IS_VALID (time))
    return;

  GST_OBJECT_LOCK (self);
  self->syncing = g_thread_self ();
  GST_OBJECT_UNLOCK (self);
  gst_object_sync_values (GST_OBJECT (self), time);
  GST_OBJECT_LOCK (self);
  self->syncing = NULL;
  GST_OBJECT_UNLOCK (self);
}

static GstFlowReturn
draw (GstDlpSim *self, GstBuffer *output)
{
  dlp_sim_redraw_mark_fresh (&self->redraw);
  DlpControlState controls = get_controls (self);
  self->scene->settings = dlp_sim_get_settings (self);

  self->drawn = dlp_sim_controller_begin (self->controller, &controls,
                    &self->scene->drive) &&
      dlp_sim_scene_draw (self->scene, output);
  dlp_sim_controller_end (self->controller);
  if (!self->drawn) {
    GST_ELEMENT_ERROR (self, STREAM, FORMAT,
        ("A frame could not be mapped into memory"), (NULL));
    return GST_FLOW_ERROR;
  }
  return GST_FLOW_OK;
}

static GstClockTime
get_duration (GstDlpSim *self, GstBuffer *input)
{
  const GstDlpBitplanesInfo *layout = &self->scene->layout;

  if (GST_BUFFER_DURATION_IS_VALID (input))
    return GST_BUFFER_DURATION (input);
  return layout->fps_n > 0 ? GST_SECOND * layout->fps_d / layout->fps_n
                           : USUAL_DURATION;
}

/* So that a buffer which is no frame is refused before memory is taken. */
static GstFlowReturn
gst_dlp_sim_prepare_output_buffer (GstBaseTransform *base, GstBuffer *input,
    GstBuffer **output)
{
  GstDlpSim *self = GST_DLP_SIM (base);
  g_autoptr (GError) error = NULL;

  sync_properties (self, GST_BUFFER_PTS (input));
  if (!dlp_sim_controller_feed (self->controller, input,
          get_controls (self).freeze, &error)) {
    dlp_sim_post_error (self, error);
    return GST_FLOW_ERROR;
  }
  return BASE_CLASS->prepare_output_buffer (base, input, output);
}

static GstFlowReturn
gst_dlp_sim_transform (GstBaseTransform *base, GstBuffer *input,
    GstBuffer *output)
{
  GstDlpSim *self = GST_DLP_SIM (base);

  self->scene->slot = 0;
  if (self->scene->settings.view != DLP_SIM_VIEW_WEAR)
    return draw (self, output);

  self->scene->unworn = get_duration (self, input);
  self->unreported += self->scene->unworn;
  GstFlowReturn flow = draw (self, output);
  if (flow == GST_FLOW_OK &&
      self->unreported >= self->scene->settings.message_interval)
    report_wear (self);
  return flow;
}

/* Draws the frame that we hold into a buffer of its own. */
static GstFlowReturn
draw_again (GstDlpSim *self, GstBuffer **output)
{
  g_autoptr (GstBufferPool) pool =
      gst_base_transform_get_buffer_pool (GST_BASE_TRANSFORM (self));
  GstFlowReturn flow = pool
      ? gst_buffer_pool_acquire_buffer (pool, output, NULL)
      : GST_FLOW_FLUSHING;

  if (flow == GST_FLOW_OK)
    flow = draw (self, *output);
  if (flow != GST_FLOW_OK)
    gst_clear_buffer (output);
  return flow;
}

static GstFlowReturn
gst_dlp_sim_generate_output (GstBaseTransform *base, GstBuffer **output)
{
  GstDlpSim *self = GST_DLP_SIM (base);
  GstFlowReturn flow = GST_FLOW_OK;

  *output = NULL;
  if (base->queued_buf && !self->scene) {
    gst_clear_buffer (&base->queued_buf);
    return GST_FLOW_NOT_NEGOTIATED;
  }
  if (base->queued_buf) {
    flow = BASE_CLASS->generate_output (base, output);
  } else if (self->drawn && is_slow (self) &&
      self->scene->slot + 1 < self->scene->n_slots) {
    self->scene->slot++;
    flow = draw_again (self, output);
  }
  if (flow == GST_FLOW_OK && *output) {
    if (is_slow (self))
      dlp_sim_slow_motion_stamp (&self->slow, *output);
    self->pts = GST_BUFFER_PTS (*output);
    self->duration = GST_BUFFER_DURATION (*output);
  }
  return flow;
}

static GstFlowReturn
push_again (GstBaseTransform *base, gboolean replace)
{
  GstDlpSim *self = GST_DLP_SIM (base);
  GstBuffer *output = NULL;
  GstFlowReturn flow = self->drawn ? draw_again (self, &output) : GST_FLOW_OK;

  /* Without a timestamp, a sink shows it at once and never finds it late. */
  if (output && replace) {
    GST_BUFFER_PTS (output) = self->pts;
    GST_BUFFER_DURATION (output) = self->duration;
  }
  /* The flush may have cut a frame's slots short. */
  while (output && flow == GST_FLOW_OK) {
    flow = gst_pad_push (base->srcpad, g_steal_pointer (&output));
    if (flow == GST_FLOW_OK)
      flow = gst_dlp_sim_generate_output (base, &output);
  }
  return flow;
}

static GstFlowReturn
gst_dlp_sim_chain (GstPad *pad, GstObject *parent, GstBuffer *buffer)
{
  GstDlpSim *self = GST_DLP_SIM (parent);

  dlp_sim_redraw_enter (&self->redraw);
  return dlp_sim_redraw_leave (&self->redraw,
      self->parent_chain (pad, parent, buffer));
}

void
dlp_sim_stream_init (GstDlpSim *self)
{
  GstBaseTransform *base = GST_BASE_TRANSFORM (self);

  dlp_sim_redraw_init (&self->redraw, base, push_again);
  self->parent_chain = GST_PAD_CHAINFUNC (base->sinkpad);
  gst_pad_set_chain_function (base->sinkpad, gst_dlp_sim_chain);
}

void
dlp_sim_stream_class_init (GstBaseTransformClass *base_class)
{
  base_class->sink_event = gst_dlp_sim_sink_event;
  base_class->src_event = gst_dlp_sim_src_event;
  base_class->generate_output = gst_dlp_sim_generate_output;
  base_class->prepare_output_buffer = gst_dlp_sim_prepare_output_buffer;
  base_class->transform = gst_dlp_sim_transform;
}
