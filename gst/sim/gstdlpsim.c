/* SPDX-License-Identifier: LGPL-2.1-or-later */

/**
 * SECTION:element-dlpsim
 * @title: dlpsim
 *
 * Shows what a micromirror device would make of bit planes, or of raw video in
 * place of a video controller. It has the controls of #GstDlpControl.
 *
 * ## Example launch line
 * |[
 * gst-launch-1.0 videotestsrc ! dlpformat depth=4 ! dlpsim dmd=dlp7000 !
 * autovideosink
 * ]|
 *
 * Since: 0.1
 */

#include "gst/sim/gstdlpsim.h"

#include "gst/sim/caps.h"
#include "gst/sim/redraw.h"
#include "gst/sim/scene.h"

GST_DEBUG_CATEGORY_STATIC (gst_dlp_sim_debug);
#define GST_CAT_DEFAULT gst_dlp_sim_debug

/* The newest frame, a frozen one, and one for upstream to fill. */
#define MIN_INPUT_BUFFERS 3

struct _GstDlpSim
{
  GstBaseTransform parent;

  /* Under the object lock. */
  DlpSimSettings settings;
  DlpControlState controls;
  gboolean started;
  GThread *syncing; /* the thread that is setting controlled properties */

  /* Under the stream lock. */
  DlpSimController *controller;
  DlpSimScene *scene;
  GstClockTime pts, duration; /* of the last output */
  gboolean drawn; /* since the last flush */

  DlpSimRedraw redraw;
  GstPadChainFunction parent_chain;
};

static void control_init (GstDlpControlInterface *iface);

#define gst_dlp_sim_parent_class parent_class
G_DEFINE_TYPE_WITH_CODE (GstDlpSim, gst_dlp_sim, GST_TYPE_BASE_TRANSFORM,
    G_IMPLEMENT_INTERFACE (GST_TYPE_VIDEO_DIRECTION, NULL)
        G_IMPLEMENT_INTERFACE (GST_TYPE_DLP_CONTROL, control_init))
GST_ELEMENT_REGISTER_DEFINE (dlpsim, "dlpsim", GST_RANK_NONE, GST_TYPE_DLP_SIM);

#define BASE_CLASS GST_BASE_TRANSFORM_CLASS (parent_class)

static DlpSimSettings
get_settings (GstDlpSim *self)
{
  GST_OBJECT_LOCK (self);
  DlpSimSettings settings = self->settings;
  GST_OBJECT_UNLOCK (self);
  return settings;
}

static DlpControlState
get_controls (GstDlpSim *self)
{
  GST_OBJECT_LOCK (self);
  DlpControlState controls = self->controls;
  GST_OBJECT_UNLOCK (self);
  return controls;
}

static void
post_error (GstDlpSim *self, const GError *error)
{
  gst_element_message_full (GST_ELEMENT (self), GST_MESSAGE_ERROR,
      error->domain, error->code, g_strdup (error->message), NULL, __FILE__,
      GST_FUNCTION, __LINE__);
}

/* Stores a property, and shows its effect unless a frame is about to. */
static void
store (GstDlpSim *self, guint property_id, const GValue *value)
{
  GST_OBJECT_LOCK (self);
  if (property_id > DLP_CONTROL_PROPERTY_BASE)
    dlp_control_state_set (&self->controls,
        property_id - DLP_CONTROL_PROPERTY_BASE, value);
  else
    dlp_sim_settings_set (&self->settings, property_id, value);
  gboolean redraw = self->started && self->syncing != g_thread_self ();
  GST_OBJECT_UNLOCK (self);

  if (redraw)
    dlp_sim_redraw_request (&self->redraw);
}

static GstDlpControlFlags
control_get_supported (GstDlpControl *control)
{
  return DLP_CONTROLS_ALL;
}

static gboolean
control_set (GstDlpControl *control, GstDlpControlFlags which,
    const GValue *value, GError **error)
{
  DlpControlState alone = DLP_CONTROL_STATE_INIT;

  dlp_control_state_set (&alone, which, value);
  if (!dlp_control_state_check (&alone, DLP_CONTROLS_ALL, error))
    return FALSE;
  store (GST_DLP_SIM (control), DLP_CONTROL_PROPERTY_BASE + which, value);
  return TRUE;
}

static void
control_init (GstDlpControlInterface *iface)
{
  iface->get_supported = control_get_supported;
  iface->set = control_set;
}

static void
gst_dlp_sim_set_property (GObject *object, guint property_id,
    const GValue *value, GParamSpec *spec)
{
  GstDlpSim *self = GST_DLP_SIM (object);

  GST_OBJECT_LOCK (self);
  gboolean started = self->started;
  GST_OBJECT_UNLOCK (self);

  /* Before the start there may be no bus, so it is the start that complains. */
  if (started && property_id > DLP_CONTROL_PROPERTY_BASE)
    dlp_control_set_property (GST_DLP_CONTROL (self), property_id, value);
  else if (started && !(spec->flags & GST_PARAM_MUTABLE_PLAYING))
    GST_ELEMENT_WARNING (self, LIBRARY, SETTINGS,
        ("%s was not changed: set it in the NULL or READY state", spec->name),
        (NULL));
  else
    store (self, property_id, value);
}

static void
gst_dlp_sim_get_property (GObject *object, guint property_id, GValue *value,
    GParamSpec *spec)
{
  GstDlpSim *self = GST_DLP_SIM (object);

  GST_OBJECT_LOCK (self);
  if (property_id > DLP_CONTROL_PROPERTY_BASE)
    dlp_control_state_get (&self->controls,
        property_id - DLP_CONTROL_PROPERTY_BASE, value);
  else
    dlp_sim_settings_get (&self->settings, property_id, value);
  GST_OBJECT_UNLOCK (self);
}

static gboolean
gst_dlp_sim_start (GstBaseTransform *base)
{
  GstDlpSim *self = GST_DLP_SIM (base);
  g_autoptr (GError) error = NULL;

  dlp_sim_redraw_set_flushing (&self->redraw, FALSE);
  GST_OBJECT_LOCK (self);
  self->started =
      dlp_control_state_check (&self->controls, DLP_CONTROLS_ALL, &error);
  GST_OBJECT_UNLOCK (self);

  if (error)
    GST_ELEMENT_ERROR (self, RESOURCE, SETTINGS, ("%s", error->message),
        (NULL));
  return error == NULL;
}

static gboolean
gst_dlp_sim_stop (GstBaseTransform *base)
{
  GstDlpSim *self = GST_DLP_SIM (base);

  GST_OBJECT_LOCK (self);
  self->started = FALSE;
  GST_OBJECT_UNLOCK (self);

  self->drawn = FALSE;
  g_clear_pointer (&self->controller, dlp_sim_controller_free);
  g_clear_pointer (&self->scene, dlp_sim_scene_free);
  return TRUE;
}

static GstCaps *
gst_dlp_sim_transform_caps (GstBaseTransform *base, GstPadDirection direction,
    GstCaps *caps, GstCaps *filter)
{
  DlpSimSettings settings = get_settings (GST_DLP_SIM (base));
  g_autoptr (GstCaps) other = direction == GST_PAD_SINK
      ? dlp_sim_caps_to_output (&settings, caps)
      : dlp_sim_caps_to_input (&settings, caps);

  return filter
      ? gst_caps_intersect_full (filter, other, GST_CAPS_INTERSECT_FIRST)
      : g_steal_pointer (&other);
}

static GstCaps *
gst_dlp_sim_fixate_caps (GstBaseTransform *base, GstPadDirection direction,
    GstCaps *caps, GstCaps *other)
{
  DlpSimSettings settings = get_settings (GST_DLP_SIM (base));

  return direction == GST_PAD_SINK
      ? dlp_sim_caps_fixate_output (&settings, other)
      : gst_caps_fixate (other);
}

static gboolean
set_input (GstDlpSim *self, GstCaps *caps)
{
  g_autoptr (GstCaps) old =
      gst_pad_get_current_caps (GST_BASE_TRANSFORM_SINK_PAD (self));

  /* A frozen picture outlasts a change on the output side alone. */
  if (self->controller && old && gst_caps_is_equal (old, caps))
    return TRUE;
  g_clear_pointer (&self->controller, dlp_sim_controller_free);
  self->controller = dlp_sim_controller_new (caps);
  return self->controller != NULL;
}

static gboolean
gst_dlp_sim_set_caps (GstBaseTransform *base, GstCaps *input, GstCaps *output)
{
  GstDlpSim *self = GST_DLP_SIM (base);
  DlpSimSettings settings = get_settings (self);
  GstVideoInfo info;

  self->drawn = FALSE;
  g_clear_pointer (&self->scene, dlp_sim_scene_free);
  if (!set_input (self, input) || !gst_video_info_from_caps (&info, output))
    return FALSE;

  const GstDlpBitplanesInfo *layout =
      dlp_sim_controller_get_layout (self->controller);
  const GstDlpDmdInfo *dmd =
      dlp_sim_caps_get_dmd (&settings, gst_caps_get_structure (input, 0));
  if (dmd && (layout->width != dmd->width || layout->height != dmd->height)) {
    GST_ELEMENT_ERROR (self, CORE, NEGOTIATION,
        ("The %s has %ux%u mirrors but the stream is %ux%u: put dlpformat "
         "before dlpsim",
            dmd->name, dmd->width, dmd->height, layout->width, layout->height),
        (NULL));
    return FALSE;
  }
  self->scene = dlp_sim_scene_new (&settings, dmd, layout, &info);
  return TRUE;
}

static gboolean
gst_dlp_sim_propose_allocation (GstBaseTransform *base, GstQuery *decided,
    GstQuery *query)
{
  GstCaps *caps;
  GstDlpBitplanesInfo layout;
  GstVideoInfo video;

  gst_query_parse_allocation (query, &caps, NULL);
  if (!caps || !BASE_CLASS->propose_allocation (base, decided, query))
    return FALSE;

  if (gst_dlp_bitplanes_info_from_caps (&layout, caps)) {
    gst_query_add_allocation_pool (query, NULL, layout.size, MIN_INPUT_BUFFERS,
        0);
  } else if (gst_video_info_from_caps (&video, caps)) {
    gst_query_add_allocation_pool (query, NULL, video.size, MIN_INPUT_BUFFERS,
        0);
    gst_query_add_allocation_meta (query, GST_VIDEO_META_API_TYPE, NULL);
  }
  return TRUE;
}

static gboolean
gst_dlp_sim_decide_allocation (GstBaseTransform *base, GstQuery *query)
{
  g_autoptr (GstBufferPool) pool = NULL;
  guint size = 0, min = 0, max = 0;
  GstCaps *caps;
  GstVideoInfo info;

  gst_query_parse_allocation (query, &caps, NULL);
  if (!caps || !gst_video_info_from_caps (&info, caps))
    return FALSE;
  if (gst_query_get_n_allocation_pools (query) > 0)
    gst_query_parse_nth_allocation_pool (query, 0, &pool, &size, &min, &max);
  else
    gst_query_add_allocation_pool (query, NULL, 0, 0, 0);
  if (!pool)
    pool = gst_video_buffer_pool_new ();
  size = MAX (size, info.size);

  GstStructure *config = gst_buffer_pool_get_config (pool);
  gst_buffer_pool_config_set_params (config, caps, size, min, max);
  if (gst_query_find_allocation_meta (query, GST_VIDEO_META_API_TYPE, NULL))
    gst_buffer_pool_config_add_option (config,
        GST_BUFFER_POOL_OPTION_VIDEO_META);
  gst_buffer_pool_set_config (pool, config);

  gst_query_set_nth_allocation_pool (query, 0, pool, size, min, max);
  return BASE_CLASS->decide_allocation (base, query);
}

static gboolean
gst_dlp_sim_query (GstBaseTransform *base, GstPadDirection direction,
    GstQuery *query)
{
  GstDlpSim *self = GST_DLP_SIM (base);

  if (direction == GST_PAD_SINK &&
      (GST_QUERY_TYPE (query) == GST_QUERY_DRAIN ||
          GST_QUERY_TYPE (query) == GST_QUERY_ALLOCATION) &&
      self->controller)
    dlp_sim_controller_detach (self->controller);
  return BASE_CLASS->query (base, direction, query);
}

static gboolean
gst_dlp_sim_sink_event (GstBaseTransform *base, GstEvent *event)
{
  GstDlpSim *self = GST_DLP_SIM (base);

  if (GST_EVENT_TYPE (event) == GST_EVENT_FLUSH_START) {
    dlp_sim_redraw_set_flushing (&self->redraw, TRUE);
  } else if (GST_EVENT_TYPE (event) == GST_EVENT_FLUSH_STOP) {
    dlp_sim_redraw_set_flushing (&self->redraw, FALSE);
    self->drawn = FALSE;
  }
  return BASE_CLASS->sink_event (base, event);
}

static void
sync_properties (GstDlpSim *self, GstClockTime pts)
{
  const GstSegment *segment = &GST_BASE_TRANSFORM (self)->segment;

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
  self->scene->settings = get_settings (self);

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

static GstFlowReturn
gst_dlp_sim_transform (GstBaseTransform *base, GstBuffer *input,
    GstBuffer *output)
{
  GstDlpSim *self = GST_DLP_SIM (base);
  g_autoptr (GError) error = NULL;

  sync_properties (self, GST_BUFFER_PTS (input));
  if (!dlp_sim_controller_feed (self->controller, input,
          get_controls (self).freeze, &error)) {
    post_error (self, error);
    return GST_FLOW_ERROR;
  }
  self->pts = GST_BUFFER_PTS (input);
  self->duration = GST_BUFFER_DURATION (input);
  return draw (self, output);
}

static GstFlowReturn
push_again (GstBaseTransform *base, gboolean replace)
{
  GstDlpSim *self = GST_DLP_SIM (base);
  g_autoptr (GstBufferPool) pool = gst_base_transform_get_buffer_pool (base);
  g_autoptr (GstBuffer) output = NULL;

  if (!self->drawn || !pool)
    return GST_FLOW_OK;

  GstFlowReturn flow = gst_buffer_pool_acquire_buffer (pool, &output, NULL);
  if (flow == GST_FLOW_OK)
    flow = draw (self, output);
  if (flow != GST_FLOW_OK)
    return flow;

  /* Without a timestamp, a sink shows it at once and never finds it late. */
  if (replace) {
    GST_BUFFER_PTS (output) = self->pts;
    GST_BUFFER_DURATION (output) = self->duration;
  }
  return gst_pad_push (base->srcpad, g_steal_pointer (&output));
}

static GstFlowReturn
gst_dlp_sim_chain (GstPad *pad, GstObject *parent, GstBuffer *buffer)
{
  GstDlpSim *self = GST_DLP_SIM (parent);

  dlp_sim_redraw_enter (&self->redraw);
  return dlp_sim_redraw_leave (&self->redraw,
      self->parent_chain (pad, parent, buffer));
}

static void
gst_dlp_sim_finalize (GObject *object)
{
  dlp_sim_redraw_clear (&GST_DLP_SIM (object)->redraw);
  G_OBJECT_CLASS (parent_class)->finalize (object);
}

static void
gst_dlp_sim_init (GstDlpSim *self)
{
  GstBaseTransform *base = GST_BASE_TRANSFORM (self);

  self->controls = (DlpControlState) DLP_CONTROL_STATE_INIT;
  gst_base_transform_set_prefer_passthrough (base, FALSE);
  dlp_sim_redraw_init (&self->redraw, base, push_again);
  self->parent_chain = GST_PAD_CHAINFUNC (base->sinkpad);
  gst_pad_set_chain_function (base->sinkpad, gst_dlp_sim_chain);
}

static void
gst_dlp_sim_class_init (GstDlpSimClass *klass)
{
  GObjectClass *object_class = G_OBJECT_CLASS (klass);
  GstElementClass *element_class = GST_ELEMENT_CLASS (klass);
  GstBaseTransformClass *base_class = GST_BASE_TRANSFORM_CLASS (klass);

  GST_DEBUG_CATEGORY_INIT (gst_dlp_sim_debug, "dlpsim", 0, "DMD simulator");

  object_class->set_property = gst_dlp_sim_set_property;
  object_class->get_property = gst_dlp_sim_get_property;
  object_class->finalize = gst_dlp_sim_finalize;
  dlp_sim_settings_install (object_class);
  dlp_control_override_properties (object_class);

  gst_element_class_set_static_metadata (element_class, "DMD simulator",
      "Filter/Effect/Video",
      "Shows what a micromirror device makes of bit planes or video",
      "The gst-dlp project");
  dlp_sim_caps_add_templates (element_class);

  base_class->start = gst_dlp_sim_start;
  base_class->stop = gst_dlp_sim_stop;
  base_class->transform_caps = gst_dlp_sim_transform_caps;
  base_class->fixate_caps = gst_dlp_sim_fixate_caps;
  base_class->set_caps = gst_dlp_sim_set_caps;
  base_class->propose_allocation = gst_dlp_sim_propose_allocation;
  base_class->decide_allocation = gst_dlp_sim_decide_allocation;
  base_class->query = gst_dlp_sim_query;
  base_class->sink_event = gst_dlp_sim_sink_event;
  base_class->transform = gst_dlp_sim_transform;
}
