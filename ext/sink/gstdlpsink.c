/* SPDX-License-Identifier: LGPL-2.1-or-later */

/**
 * SECTION:element-dlpsink
 * @title: dlpsink
 *
 * Shows video or bit planes on a DLP projector. #GstDlpSink:board says which
 * one, and the caps tell dlpformat what to make for it. The light and the
 * mirrors are set through #GstDlpControl.
 *
 * ## Example launch line
 * |[
 * gst-launch-1.0 videotestsrc ! dlpformat ! dlpsink board=dlpdlcr2000evm
 * emulate=true preview-sink=autovideosink
 * ]|
 *
 * Since: 0.1
 */

#include "ext/sink/overrides.h"
#include "ext/sink/sinkprivate.h"

GST_DEBUG_CATEGORY (dlp_sink_debug);

enum
{
  PROP_BOARD = 1,
  PROP_EMULATE,
  PROP_PREVIEW_SINK,
  PROP_ON_STOP,
  PROP_STILL_WARNING,
  PROP_STATS,
  PROP_OVERRIDE,
};

static GstStaticPadTemplate sink_template =
    GST_STATIC_PAD_TEMPLATE ("sink", GST_PAD_SINK, GST_PAD_ALWAYS,
        GST_STATIC_CAPS (GST_VIDEO_CAPS_MAKE (
            "{ BGRx, RGBx, xRGB, xBGR, BGRA, RGBA, ARGB, ABGR, BGR, RGB, "
            "RGB16, BGR16, RGB15, BGR15 }") "; " GST_DLP_BITPLANES_CAPS));

/* clang-format off */
DLP_DEFINE_ENUM (GstDlpSinkOnStop, on_stop,
    { DLP_ON_STOP_PARK, "Light off and mirrors flat", "park" },
    { DLP_ON_STOP_BLANK, "A black picture", "blank" },
    { DLP_ON_STOP_HOLD, "Keep the last picture", "hold" },
    { DLP_ON_STOP_POWER_OFF, "Park, then switch the board off", "power-off" })
/* clang-format on */

G_DEFINE_TYPE_WITH_CODE (GstDlpSink, gst_dlp_sink, GST_TYPE_VIDEO_SINK,
                         G_IMPLEMENT_INTERFACE (GST_TYPE_VIDEO_DIRECTION, NULL);
                         G_IMPLEMENT_INTERFACE (GST_TYPE_DLP_CONTROL,
                             dlp_sink_control_init);
                         GST_DEBUG_CATEGORY_INIT (dlp_sink_debug, "dlpsink", 0,
                             "DLP sink"));
GST_ELEMENT_REGISTER_DEFINE (dlpsink, "dlpsink", GST_RANK_NONE,
    GST_TYPE_DLP_SINK);

void
dlp_sink_publish_error (GError *error)
{
  static const GstResourceError port_codes[] = {
    [DLP_PORT_ERROR_MISSING] = GST_RESOURCE_ERROR_NOT_FOUND,
    [DLP_PORT_ERROR_BUSY] = GST_RESOURCE_ERROR_BUSY,
    [DLP_PORT_ERROR_FORBIDDEN] = GST_RESOURCE_ERROR_NOT_AUTHORIZED,
    [DLP_PORT_ERROR_UNSUITABLE] = GST_RESOURCE_ERROR_SETTINGS,
    [DLP_PORT_ERROR_REFUSED] = GST_RESOURCE_ERROR_WRITE,
    [DLP_PORT_ERROR_TIMEOUT] = GST_RESOURCE_ERROR_WRITE,
    [DLP_PORT_ERROR_GONE] = GST_RESOURCE_ERROR_WRITE,
    [DLP_PORT_ERROR_FAILED] = GST_RESOURCE_ERROR_WRITE,
  };

  if (error && error->domain == DLP_PORT_ERROR) {
    error->domain = GST_RESOURCE_ERROR;
    error->code = port_codes[error->code];
  }
}

static void
post_error (GstDlpSink *self, const GError *cause)
{
  g_autoptr (GError) error = g_error_copy (cause);

  dlp_sink_publish_error (error);
  gboolean is_ours = error->domain != GST_RESOURCE_ERROR &&
      error->domain != GST_STREAM_ERROR && error->domain != GST_CORE_ERROR;
  gst_element_message_full (GST_ELEMENT (self), GST_MESSAGE_ERROR,
      is_ours ? GST_RESOURCE_ERROR : error->domain,
      is_ours ? GST_RESOURCE_ERROR_SETTINGS : error->code,
      g_utf8_make_valid (error->message, -1), NULL, __FILE__, GST_FUNCTION,
      __LINE__);
}

void
dlp_sink_fail (const GError *error, gpointer sink)
{
  GstDlpSink *self = sink;

  if (!g_atomic_int_compare_and_exchange (&self->failed, FALSE, TRUE))
    return;
  if (error)
    post_error (self, error);
  dlp_sink_set_resting (self, TRUE, NULL);
}

void
dlp_sink_count (const gchar *counter, guint64 more, gpointer sink)
{
  GstDlpSink *self = sink;
  guint64 total = 0;

  GST_OBJECT_LOCK (self);
  gst_structure_get_uint64 (self->counters, counter, &total);
  gst_structure_set (self->counters, counter, G_TYPE_UINT64, total + more,
      NULL);
  GST_OBJECT_UNLOCK (self);
}

static void
post_for_device (GstMessage *message, gpointer sink)
{
  gst_element_post_message (sink, message);
}

DlpBoard *
dlp_sink_load_board (GstDlpSink *self, GError **error)
{
  GST_OBJECT_LOCK (self);
  g_autofree gchar *name = g_strdup (self->board);
  g_autoptr (GHashTable) overrides = dlp_overrides_to_text (self->overrides);
  GST_OBJECT_UNLOCK (self);

  return dlp_board_load (name, overrides, error);
}

static void
free_device (GstDlpSink *self, DlpDevice *device)
{
  DlpSinkHook *hook = g_object_get_data (G_OBJECT (self), DLP_SINK_HOOK);

  if (hook)
    hook->finish (hook, device);
  dlp_device_free (device);
}

static DlpDevice *
open_device (GstDlpSink *self, GError **error)
{
  const DlpDeviceListener listener = { GST_OBJECT (self), self, post_for_device,
    dlp_sink_fail, dlp_sink_count };
  DlpSinkHook *hook = g_object_get_data (G_OBJECT (self), DLP_SINK_HOOK);

  GST_OBJECT_LOCK (self);
  gboolean emulate = self->emulate, previews = self->preview_sink != NULL;
  gdouble still_warning = self->still_warning;
  DlpControlState controls = self->controls;
  gst_structure_remove_all_fields (self->counters);
  GST_OBJECT_UNLOCK (self);

  if (previews && !emulate) {
    g_set_error_literal (error, GST_RESOURCE_ERROR, GST_RESOURCE_ERROR_SETTINGS,
        "preview-sink shows an emulated projector: set emulate=true, or leave "
        "preview-sink unset");
    return NULL;
  }
  DlpBoard *board = dlp_sink_load_board (self, error);
  if (!board)
    return NULL;

  DlpDevice *device = dlp_device_new (board, emulate, &listener);
  dlp_device_set_still_limit (device,
      (gint64) (still_warning * G_USEC_PER_SEC));
  if (hook)
    hook->prepare (hook, device);
  if (dlp_device_open (device, DLP_ACCESS_PLAY, &controls, error))
    return device;
  free_device (self, device);
  if (!emulate &&
      g_error_matches (*error, DLP_PORT_ERROR, DLP_PORT_ERROR_MISSING)) {
    g_autofree gchar *cause = (*error)->message;

    (*error)->message = g_strconcat (cause,
        "\nTo try it without the board, set emulate=true.", NULL);
  }
  return NULL;
}

static gboolean
gst_dlp_sink_stop (GstBaseSink *base)
{
  GstDlpSink *self = GST_DLP_SINK (base);
  g_autoptr (GError) error = NULL;

  g_rec_mutex_lock (&self->control_lock);
  DlpDevice *device = g_steal_pointer (&self->device);
  GST_OBJECT_LOCK (self);
  DlpOnStop how = self->on_stop;
  gst_clear_caps (&self->device_caps);
  self->supported = 0;
  GST_OBJECT_UNLOCK (self);
  g_rec_mutex_unlock (&self->control_lock);

  if (!device)
    return TRUE;
  if (!dlp_device_close (device, how, &error))
    dlp_sink_fail (error, self);
  free_device (self, device);
  return TRUE;
}

static gboolean
gst_dlp_sink_start (GstBaseSink *base)
{
  GstDlpSink *self = GST_DLP_SINK (base);
  g_autoptr (GError) error = NULL;

  g_atomic_int_set (&self->failed, FALSE);
  DlpDevice *device = open_device (self, &error);
  if (device) {
    GstCaps *caps = dlp_device_get_caps (device);

    GST_INFO_OBJECT (self, "the device takes %" GST_PTR_FORMAT, caps);
    g_rec_mutex_lock (&self->control_lock);
    self->device = device;
    GST_OBJECT_LOCK (self);
    self->device_caps = caps;
    self->supported = dlp_board_get_supported (dlp_device_get_board (device));
    GST_OBJECT_UNLOCK (self);
    g_rec_mutex_unlock (&self->control_lock);

    /* For controls that were set while it opened. */
    if (dlp_sink_set_resting (self, FALSE, &error))
      return TRUE;
  }
  dlp_sink_fail (error, self);
  gst_dlp_sink_stop (base);
  return FALSE;
}

/* The base class would add a vaguer error to the one that says why. */
static gboolean
gst_dlp_sink_post_message (GstElement *element, GstMessage *message)
{
  GstDlpSink *self = GST_DLP_SINK (element);

  if (GST_MESSAGE_TYPE (message) == GST_MESSAGE_ERROR &&
      g_atomic_int_get (&self->failed)) {
    g_autoptr (GError) error = NULL;

    gst_message_parse_error (message, &error, NULL);
    if (g_error_matches (error, GST_CORE_ERROR, GST_CORE_ERROR_STATE_CHANGE)) {
      gst_message_unref (message);
      return TRUE;
    }
  }
  return GST_ELEMENT_CLASS (gst_dlp_sink_parent_class)
      ->post_message (element, message);
}

static void
replace_preview (GstDlpSink *self, DlpPreview *preview)
{
  g_rec_mutex_lock (&self->control_lock);
  DlpPreview *old = self->preview;
  self->preview = preview;
  g_rec_mutex_unlock (&self->control_lock);

  if (old)
    dlp_preview_free (old);
}

static gboolean
start_preview (GstDlpSink *self)
{
  GST_OBJECT_LOCK (self);
  g_autoptr (GstElement) sink =
      self->preview_sink ? gst_object_ref (self->preview_sink) : NULL;
  GST_OBJECT_UNLOCK (self);

  if (!sink || !dlp_device_get_model (self->device))
    return TRUE;
  replace_preview (self,
      dlp_preview_new (GST_ELEMENT (self), sink,
          dlp_board_get_dmd (dlp_device_get_board (self->device))));
  return self->preview != NULL;
}

static GstStateChangeReturn
gst_dlp_sink_change_state (GstElement *element, GstStateChange transition)
{
  GstDlpSink *self = GST_DLP_SINK (element);
  g_autoptr (GError) error = NULL;

  if (transition == GST_STATE_CHANGE_READY_TO_PAUSED) {
    g_atomic_int_set (&self->failed, FALSE);
    if (!start_preview (self))
      return GST_STATE_CHANGE_FAILURE;
  }

  GstStateChangeReturn result = GST_ELEMENT_CLASS (gst_dlp_sink_parent_class)
                                    ->change_state (element, transition);

  /* An interrupted or failed start of the stream ends in these too. */
  if (transition == GST_STATE_CHANGE_PAUSED_TO_READY ||
      (transition == GST_STATE_CHANGE_READY_TO_PAUSED &&
          result == GST_STATE_CHANGE_FAILURE)) {
    replace_preview (self, NULL);
    dlp_sink_end_stream (self);
    if (!dlp_sink_set_resting (self, TRUE, &error))
      dlp_sink_fail (error, self);
  }
  return result;
}

static void
gst_dlp_sink_set_property (GObject *object, guint id, const GValue *value,
    GParamSpec *spec)
{
  GstDlpSink *self = GST_DLP_SINK (object);
  GstElement *old_preview_sink = NULL;

  if (id > DLP_CONTROL_PROPERTY_BASE) {
    dlp_control_set_property (GST_DLP_CONTROL (self), id, value);
    return;
  }

  GST_OBJECT_LOCK (self);
  switch (id) {
    case PROP_BOARD:
      g_free (self->board);
      self->board = g_value_dup_string (value);
      break;
    case PROP_EMULATE:
      self->emulate = g_value_get_boolean (value);
      break;
    case PROP_PREVIEW_SINK:
      old_preview_sink = self->preview_sink;
      self->preview_sink = g_value_get_object (value);
      if (self->preview_sink)
        gst_object_ref_sink (self->preview_sink);
      break;
    case PROP_ON_STOP:
      self->on_stop = g_value_get_enum (value);
      break;
    case PROP_STILL_WARNING:
      self->still_warning = g_value_get_double (value);
      break;
    case PROP_OVERRIDE:
      dlp_overrides_set (self->overrides, spec, value);
      break;
    default:
      G_OBJECT_WARN_INVALID_PROPERTY_ID (object, id, spec);
      break;
  }
  GST_OBJECT_UNLOCK (self);
  gst_clear_object (&old_preview_sink);
}

static gboolean
copy_field (GQuark name, const GValue *value, gpointer stats)
{
  gst_structure_id_set_value (stats, name, value);
  return TRUE;
}

static void
gst_dlp_sink_get_property (GObject *object, guint id, GValue *value,
    GParamSpec *spec)
{
  GstDlpSink *self = GST_DLP_SINK (object);
  GstStructure *stats =
      id == PROP_STATS ? gst_base_sink_get_stats (GST_BASE_SINK (self)) : NULL;

  GST_OBJECT_LOCK (self);
  switch (id) {
    case PROP_BOARD:
      g_value_set_string (value, self->board);
      break;
    case PROP_EMULATE:
      g_value_set_boolean (value, self->emulate);
      break;
    case PROP_PREVIEW_SINK:
      g_value_set_object (value, self->preview_sink);
      break;
    case PROP_ON_STOP:
      g_value_set_enum (value, self->on_stop);
      break;
    case PROP_STILL_WARNING:
      g_value_set_double (value, self->still_warning);
      break;
    case PROP_STATS:
      gst_structure_set (stats, "frames-shown", G_TYPE_UINT64, (guint64) 0,
          "faults", G_TYPE_UINT64, (guint64) 0, "violations", G_TYPE_UINT64,
          (guint64) 0, NULL);
      gst_structure_foreach (self->counters, copy_field, stats);
      g_value_take_boxed (value, stats);
      break;
    case PROP_OVERRIDE:
      dlp_overrides_get (self->overrides, spec, value);
      break;
    default:
      dlp_control_state_get (&self->controls, id - DLP_CONTROL_PROPERTY_BASE,
          value);
      break;
  }
  GST_OBJECT_UNLOCK (self);
}

static void
gst_dlp_sink_finalize (GObject *object)
{
  GstDlpSink *self = GST_DLP_SINK (object);

  g_free (self->board);
  gst_clear_object (&self->preview_sink);
  gst_structure_free (self->overrides);
  gst_structure_free (self->counters);
  g_object_unref (self->cancellable);
  g_rec_mutex_clear (&self->control_lock);

  G_OBJECT_CLASS (gst_dlp_sink_parent_class)->finalize (object);
}

static void
gst_dlp_sink_init (GstDlpSink *self)
{
  self->overrides = gst_structure_new_empty ("overrides");
  self->counters = gst_structure_new_empty ("counters");
  self->controls = (DlpControlState) DLP_CONTROL_STATE_INIT;
  self->cancellable = g_cancellable_new ();
  g_rec_mutex_init (&self->control_lock);
}

static void
install_properties (GObjectClass *klass)
{
  const GParamFlags flags = G_PARAM_READWRITE | G_PARAM_STATIC_STRINGS;

  g_object_class_install_property (klass, PROP_BOARD,
      g_param_spec_string ("board", "Board",
          "A built-in board profile, or the path of one", NULL, flags));
  g_object_class_install_property (klass, PROP_EMULATE,
      g_param_spec_boolean ("emulate", "Emulate",
          "Run the driver against a model of the chip", FALSE, flags));
  g_object_class_install_property (klass, PROP_PREVIEW_SINK,
      g_param_spec_object ("preview-sink", "Preview sink",
          "With emulate: receives what the model puts on the screen",
          GST_TYPE_ELEMENT, flags));
  g_object_class_install_property (klass, PROP_ON_STOP,
      g_param_spec_enum ("on-stop", "On stop",
          "How to leave the device when the stream ends", on_stop_get_type (),
          DLP_ON_STOP_PARK, flags | GST_PARAM_MUTABLE_PLAYING));
  g_object_class_install_property (klass, PROP_STILL_WARNING,
      g_param_spec_double ("still-warning", "Still warning",
          "Warn when a still picture has held mirrors on one side for this "
          "many seconds (0 = never)",
          0, 1e9, 0, flags));
  g_object_class_override_property (klass, PROP_STATS, "stats");
  dlp_overrides_install (klass, PROP_OVERRIDE);
  dlp_control_override_properties (klass);
  gst_type_mark_as_plugin_api (on_stop_get_type (), 0);
}

static void
gst_dlp_sink_class_init (GstDlpSinkClass *klass)
{
  GObjectClass *object_class = G_OBJECT_CLASS (klass);
  GstElementClass *element_class = GST_ELEMENT_CLASS (klass);

  object_class->set_property = gst_dlp_sink_set_property;
  object_class->get_property = gst_dlp_sink_get_property;
  object_class->finalize = gst_dlp_sink_finalize;
  install_properties (object_class);

  element_class->change_state = gst_dlp_sink_change_state;
  element_class->post_message = gst_dlp_sink_post_message;
  gst_element_class_add_static_pad_template (element_class, &sink_template);
  gst_element_class_set_static_metadata (element_class, "DLP projector sink",
      "Sink/Video/Hardware",
      "Shows video or bit planes on a DLP micromirror device",
      "The gst-dlp developers");

  GST_BASE_SINK_CLASS (klass)->start = gst_dlp_sink_start;
  GST_BASE_SINK_CLASS (klass)->stop = gst_dlp_sink_stop;
  dlp_sink_stream_class_init (klass);
}
