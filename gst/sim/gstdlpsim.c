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

#include "gst/sim/allocation.h"
#include "gst/sim/caps.h"
#include "gst/sim/element.h"

GST_DEBUG_CATEGORY (gst_dlp_sim_debug);

static void control_init (GstDlpControlInterface *iface);

#define gst_dlp_sim_parent_class parent_class
G_DEFINE_TYPE_WITH_CODE (GstDlpSim, gst_dlp_sim, GST_TYPE_BASE_TRANSFORM,
    G_IMPLEMENT_INTERFACE (GST_TYPE_VIDEO_DIRECTION, NULL)
        G_IMPLEMENT_INTERFACE (GST_TYPE_DLP_CONTROL, control_init))
GST_ELEMENT_REGISTER_DEFINE (dlpsim, "dlpsim", GST_RANK_NONE, GST_TYPE_DLP_SIM);

#define BASE_CLASS GST_BASE_TRANSFORM_CLASS (parent_class)

/* Stores a property, and shows its effect unless a frame is about to. FALSE if
 * it is too late for one that is not @live. */
static gboolean
store (GstDlpSim *self, guint property_id, const GValue *value, gboolean live)
{
  GST_OBJECT_LOCK (self);
  gboolean stored = live || !self->started;
  if (property_id > DLP_CONTROL_PROPERTY_BASE)
    dlp_control_state_set (&self->controls,
        property_id - DLP_CONTROL_PROPERTY_BASE, value);
  else if (stored)
    dlp_sim_settings_set (&self->settings, property_id, value);
  gboolean redraw = live && self->started && self->syncing != g_thread_self ();
  GST_OBJECT_UNLOCK (self);

  if (redraw)
    dlp_sim_redraw_request (&self->redraw);
  return stored;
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
  return store (GST_DLP_SIM (control), DLP_CONTROL_PROPERTY_BASE + which, value,
      TRUE);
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
  else if (!store (self, property_id, value,
               !(spec->flags & GST_PARAM_MUTABLE_READY)))
    GST_ELEMENT_WARNING (self, LIBRARY, SETTINGS,
        ("%s was not changed: set it in the NULL or READY state", spec->name),
        (NULL));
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
  dlp_sim_stream_reset (self);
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
  DlpSimSettings settings = dlp_sim_get_settings (GST_DLP_SIM (base));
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
  DlpSimSettings settings = dlp_sim_get_settings (GST_DLP_SIM (base));

  return direction == GST_PAD_SINK
      ? dlp_sim_caps_fixate_output (&settings, caps, other)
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
  DlpSimSettings settings = dlp_sim_get_settings (self);
  g_autoptr (GError) error = NULL;
  g_autoptr (DlpSimScene) old = g_steal_pointer (&self->scene);
  GstVideoInfo info;

  self->drawn = FALSE;
  if (!set_input (self, input) || !gst_video_info_from_caps (&info, output))
    return FALSE;

  self->scene = dlp_sim_scene_new (&settings,
      dlp_sim_caps_get_dmd (&settings, gst_caps_get_structure (input, 0)),
      dlp_sim_controller_get_layout (self->controller),
      dlp_sim_controller_takes_video (self->controller), &info, &error);
  if (!self->scene) {
    dlp_sim_post_error (self, error);
    return FALSE;
  }
  if (old)
    dlp_sim_wear_inherit (self->scene, old);
  if (settings.view == DLP_SIM_VIEW_SUBFRAMES)
    dlp_sim_slow_motion_set_rate (&self->slow, self->scene->sequence, &info);
  return TRUE;
}

static gboolean
gst_dlp_sim_propose_allocation (GstBaseTransform *base, GstQuery *decided,
    GstQuery *query)
{
  dlp_sim_allocation_propose (query);
  return BASE_CLASS->propose_allocation (base, decided, query);
}

static gboolean
gst_dlp_sim_decide_allocation (GstBaseTransform *base, GstQuery *query)
{
  return dlp_sim_allocation_decide (query) &&
      BASE_CLASS->decide_allocation (base, query);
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
  dlp_sim_stream_init (self);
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
  dlp_sim_stream_class_init (base_class);
}
