/* SPDX-License-Identifier: LGPL-2.1-or-later */

/**
 * SECTION:element-dlpformat
 * @title: dlpformat
 *
 * Prepares raw video for a micromirror device. For a binary controller it makes
 * bit planes, dithered in linear light. For a video controller it makes
 * gamma-coded RGB, dithered to the depth of the bus. Negotiation decides.
 *
 * ## Example launch line
 * |[
 * gst-launch-1.0 videotestsrc ! dlpformat depth=4 ! dlpsim ! autovideosink
 * ]|
 */

#include "gst/format/gstdlpformat.h"

#include "gst/format/converter.h"
#include "gst/format/frames.h"
#include "gst/format/pool.h"

GST_DEBUG_CATEGORY_STATIC (dlp_format_debug);
#define GST_CAT_DEFAULT dlp_format_debug

struct _GstDlpFormat
{
  GstBaseTransform parent;

  /* Under the object lock. */
  DlpSettings properties;
  gdouble gain;

  /* The rest belongs to the streaming thread. */
  DlpConverter converter;
  GstVideoOrientationMethod tagged_direction;
  /* An error has been posted, and no caps have been agreed since. */
  gboolean failed;
  gboolean warned_of_faint_pattern, warned_of_unused_property;
};

static GParamSpec *gain_spec;

G_DEFINE_TYPE_WITH_CODE (GstDlpFormat, gst_dlp_format, GST_TYPE_BASE_TRANSFORM,
    G_IMPLEMENT_INTERFACE (GST_TYPE_VIDEO_DIRECTION, NULL))
GST_ELEMENT_REGISTER_DEFINE (dlpformat, "dlpformat", GST_RANK_NONE,
    GST_TYPE_DLP_FORMAT);

#define PARENT GST_BASE_TRANSFORM_CLASS (gst_dlp_format_parent_class)

static GstStaticPadTemplate sink_template = GST_STATIC_PAD_TEMPLATE ("sink",
    GST_PAD_SINK, GST_PAD_ALWAYS, GST_STATIC_CAPS (DLP_FORMAT_SINK_CAPS));
static GstStaticPadTemplate src_template = GST_STATIC_PAD_TEMPLATE ("src",
    GST_PAD_SRC, GST_PAD_ALWAYS, GST_STATIC_CAPS (DLP_FORMAT_SRC_CAPS));

/* Refused caps come again with every event and buffer: one message is enough.
 */
static void
post_error (GstDlpFormat *self, const GError *error)
{
  if (!self->failed)
    gst_element_message_full (GST_ELEMENT (self), GST_MESSAGE_ERROR,
        error->domain, error->code, g_strdup (error->message), NULL, __FILE__,
        GST_FUNCTION, __LINE__);
  self->failed = TRUE;
}

static DlpSettings
get_properties (GstDlpFormat *self)
{
  DlpSettings properties;

  GST_OBJECT_LOCK (self);
  properties = self->properties;
  GST_OBJECT_UNLOCK (self);
  return properties;
}

/* Returns whether anything has changed. */
static gboolean
update_settings (GstDlpFormat *self)
{
  DlpSettings settings = get_properties (self);

  if (settings.direction == GST_VIDEO_ORIENTATION_AUTO)
    settings.direction = self->tagged_direction;
  return dlp_converter_configure (&self->converter, &settings);
}

static GstCaps *
transform_caps (GstBaseTransform *base, GstPadDirection direction,
    GstCaps *caps, GstCaps *filter)
{
  g_autoptr (GstCaps) result = dlp_caps_transform (direction, caps);

  if (filter)
    return gst_caps_intersect_full (filter, result, GST_CAPS_INTERSECT_FIRST);
  return g_steal_pointer (&result);
}

static GstCaps *
fixate_caps (GstBaseTransform *base, GstPadDirection direction, GstCaps *caps,
    GstCaps *other_caps)
{
  GstDlpFormat *self = GST_DLP_FORMAT (base);
  g_autoptr (GstCaps) offers = other_caps;
  g_autoptr (GError) error = NULL;
  GstCaps *choice = NULL;
  GstVideoInfo input;

  if (direction == GST_PAD_SRC)
    return gst_caps_fixate (g_steal_pointer (&offers));

  if (dlp_caps_parse_input (caps, &input, &error))
    choice =
        dlp_caps_choose (&input, offers, &self->converter.settings, &error);
  if (error)
    post_error (self, error);
  return choice ? choice : gst_caps_new_empty ();
}

/* The base class gives up without a word if downstream offers nothing. */
static void
explain_refusal (GstDlpFormat *self, GstCaps *input)
{
  g_autoptr (GstCaps) ours = dlp_caps_transform (GST_PAD_SINK, input);
  g_autoptr (GstCaps) theirs =
      gst_pad_peer_query_caps (GST_BASE_TRANSFORM_SRC_PAD (self), NULL);
  g_autofree gchar *offers = NULL;
  g_autoptr (GError) error = NULL;
  GstVideoInfo info;

  if (gst_caps_is_empty (theirs) || gst_caps_can_intersect (ours, theirs))
    return;
  offers = gst_caps_to_string (theirs);
  if (dlp_caps_parse_input (input, &info, &error))
    g_set_error (&error, GST_CORE_ERROR, GST_CORE_ERROR_NEGOTIATION,
        "Downstream takes neither bit planes nor RGB at %d/%d frames a second. "
        "To change the rate, put videorate first. It takes: %s",
        info.fps_n, info.fps_d, offers);
  post_error (self, error);
}

static gboolean
set_caps (GstBaseTransform *base, GstCaps *input, GstCaps *output)
{
  GstDlpFormat *self = GST_DLP_FORMAT (base);

  GST_DEBUG_OBJECT (self,
      "%" GST_PTR_FORMAT " to %" GST_PTR_FORMAT ", with the %s kernels", input,
      output, self->converter.kernels.name);
  self->failed = FALSE;
  return dlp_converter_set_caps (&self->converter, input, output);
}

static gboolean
transform_size (GstBaseTransform *base, GstPadDirection direction,
    GstCaps *caps, gsize size, GstCaps *other_caps, gsize *other_size)
{
  const DlpConverter *converter = &GST_DLP_FORMAT (base)->converter;

  *other_size = direction == GST_PAD_SINK ? converter->target.size
                                          : converter->input.size;
  return TRUE;
}

static gboolean
propose_allocation (GstBaseTransform *base, GstQuery *decide_query,
    GstQuery *query)
{
  if (!PARENT->propose_allocation (base, decide_query, query))
    return FALSE;
  gst_query_add_allocation_meta (query, GST_VIDEO_META_API_TYPE, NULL);
  gst_query_add_allocation_meta (query, GST_VIDEO_CROP_META_API_TYPE, NULL);
  return TRUE;
}

static gboolean
decide_allocation (GstBaseTransform *base, GstQuery *query)
{
  const DlpConverter *converter = &GST_DLP_FORMAT (base)->converter;
  gboolean planes = converter->target.planes;
  g_autoptr (GstBufferPool) pool = NULL;
  guint size = 0, min = 0, max = 0;

  if (gst_query_get_n_allocation_pools (query) == 0)
    gst_query_add_allocation_pool (query, NULL, 0, 0, 0);
  gst_query_parse_nth_allocation_pool (query, 0, &pool, &size, &min, &max);
  size = MAX (pool ? size : 0, converter->target.size);
  if (!pool)
    pool = planes ? gst_dlp_plane_pool_new () : gst_video_buffer_pool_new ();
  gst_query_set_nth_allocation_pool (query, 0, pool, size, min, max);

  if (gst_query_get_n_allocation_params (query) == 0)
    gst_query_add_allocation_param (query, NULL,
        &(GstAllocationParams){ .align = 63 });

  /* The meta is how a pool of scan-out buffers tells us their stride. */
  if (!planes &&
      gst_query_find_allocation_meta (query, GST_VIDEO_META_API_TYPE, NULL)) {
    GstStructure *config = gst_buffer_pool_get_config (pool);

    gst_buffer_pool_config_set_params (config, converter->output_caps, size,
        min, max);
    gst_buffer_pool_config_add_option (config,
        GST_BUFFER_POOL_OPTION_VIDEO_META);
    gst_buffer_pool_set_config (pool, config);
  }
  return PARENT->decide_allocation (base, query);
}

/* Keeps the metas that depend on neither size, orientation nor colour. */
static gboolean
transform_meta (GstBaseTransform *base, GstBuffer *output, GstMeta *meta,
    GstBuffer *input)
{
  const gchar *const *tags = gst_meta_api_type_get_tags (meta->info->api);

  return !tags || !tags[0] ||
      (!tags[1] && g_str_equal (tags[0], GST_META_TAG_VIDEO_STR));
}

/* Before the frame is pushed, so that the LEDs can change with it. */
static void
publish_gain (GstDlpFormat *self, gdouble gain, GstClockTime timestamp)
{
  const GstSegment *segment = &GST_BASE_TRANSFORM (self)->segment;
  GstClockTime running_time = GST_CLOCK_TIME_NONE;

  /* Only this thread writes it. */
  if (gain == self->gain)
    return;
  GST_OBJECT_LOCK (self);
  self->gain = gain;
  GST_OBJECT_UNLOCK (self);

  if (segment->format == GST_FORMAT_TIME)
    running_time =
        gst_segment_to_running_time (segment, GST_FORMAT_TIME, timestamp);
  g_object_notify_by_pspec (G_OBJECT (self), gain_spec);
  gst_element_post_message (GST_ELEMENT (self),
      gst_message_new_element (GST_OBJECT (self),
          gst_structure_new ("dlpformat-gain", "gain", G_TYPE_DOUBLE, gain,
              "timestamp", G_TYPE_UINT64, timestamp, "running-time",
              G_TYPE_UINT64, running_time, NULL)));
}

/* So that a buffer which is no frame is refused before memory is taken. */
static GstFlowReturn
prepare_output_buffer (GstBaseTransform *base, GstBuffer *input,
    GstBuffer **output)
{
  GstDlpFormat *self = GST_DLP_FORMAT (base);
  g_autoptr (GError) error = NULL;

  if (dlp_frame_check (&self->converter.input, input, &error))
    return PARENT->prepare_output_buffer (base, input, output);
  post_error (self, error);
  return GST_FLOW_ERROR;
}

static void
warn_of_unused_property (GstDlpFormat *self)
{
  const gchar *text = dlp_settings_find_unused (&self->converter.settings,
      self->converter.target.planes);

  if (text && !self->warned_of_unused_property) {
    self->warned_of_unused_property = TRUE;
    GST_ELEMENT_WARNING (self, LIBRARY, SETTINGS, ("%s", text), (NULL));
  }
}

static GstFlowReturn
transform (GstBaseTransform *base, GstBuffer *input, GstBuffer *output)
{
  GstDlpFormat *self = GST_DLP_FORMAT (base);
  g_autoptr (GError) error = NULL;
  DlpOutcome outcome;

  if (!dlp_converter_run (&self->converter, input, output, &outcome, &error)) {
    post_error (self, error);
    return GST_FLOW_ERROR;
  }
  self->failed = FALSE;

  publish_gain (self, outcome.gain, GST_BUFFER_PTS (input));
  warn_of_unused_property (self);
  if (outcome.faint && !self->warned_of_faint_pattern) {
    self->warned_of_faint_pattern = TRUE;
    GST_ELEMENT_WARNING (self, STREAM, FORMAT,
        ("The pattern holds only the values 0 and 1, so it shows as black. "
         "Set threshold=1 to turn a mirror on for each 1."),
        (NULL));
  }
  GST_BUFFER_FLAG_UNSET (output,
      GST_VIDEO_BUFFER_FLAG_INTERLACED | GST_VIDEO_BUFFER_FLAG_TFF |
          GST_VIDEO_BUFFER_FLAG_RFF | GST_VIDEO_BUFFER_FLAG_ONEFIELD);
  return GST_FLOW_OK;
}

/* Comes before the base class renegotiates, so that a frame's caps and its
 * pixels follow the same settings. */
static GstFlowReturn
submit_input_buffer (GstBaseTransform *base, gboolean discont,
    GstBuffer *buffer)
{
  GstDlpFormat *self = GST_DLP_FORMAT (base);

  if (base->segment.format == GST_FORMAT_TIME) {
    GstClockTime time = gst_segment_to_stream_time (&base->segment,
        GST_FORMAT_TIME, GST_BUFFER_PTS (buffer));

    if (GST_CLOCK_TIME_IS_VALID (time))
      gst_object_sync_values (GST_OBJECT (self), time);
  }
  if (update_settings (self))
    gst_base_transform_reconfigure_src (base);
  return PARENT->submit_input_buffer (base, discont, buffer);
}

/* An orientation that we follow must not be followed again downstream. */
static GstEvent *
take_orientation (GstDlpFormat *self, GstEvent *event)
{
  GstTagList *tags;
  GstEvent *upright;

  gst_event_parse_tag (event, &tags);
  if (!gst_video_orientation_from_tag (tags, &self->tagged_direction) ||
      get_properties (self).direction != GST_VIDEO_ORIENTATION_AUTO)
    return event;

  tags = gst_tag_list_copy (tags);
  gst_tag_list_add (tags, GST_TAG_MERGE_REPLACE, GST_TAG_IMAGE_ORIENTATION,
      "rotate-0", NULL);
  upright = gst_event_new_tag (tags);
  gst_event_set_seqnum (upright, gst_event_get_seqnum (event));
  gst_event_unref (event);
  return upright;
}

static gboolean
negotiate (GstDlpFormat *self, GstEvent *event)
{
  g_autoptr (GstEvent) kept = gst_event_ref (event);
  GstCaps *caps;

  update_settings (self);
  if (PARENT->sink_event (GST_BASE_TRANSFORM (self), event))
    return TRUE;
  gst_event_parse_caps (kept, &caps);
  explain_refusal (self, caps);
  return FALSE;
}

static gboolean
sink_event (GstBaseTransform *base, GstEvent *event)
{
  GstDlpFormat *self = GST_DLP_FORMAT (base);

  switch (GST_EVENT_TYPE (event)) {
    case GST_EVENT_CAPS:
      return negotiate (self, event);
    case GST_EVENT_STREAM_START:
      self->tagged_direction = GST_VIDEO_ORIENTATION_IDENTITY;
      break;
    case GST_EVENT_TAG:
      event = take_orientation (self, event);
      break;
    case GST_EVENT_FLUSH_STOP:
      dlp_converter_flush (&self->converter);
      break;
    default:
      break;
  }
  return PARENT->sink_event (base, event);
}

static gboolean
src_event (GstBaseTransform *base, GstEvent *event)
{
  /* A decoder that heard of lateness would drop patterns. */
  if (GST_EVENT_TYPE (event) == GST_EVENT_QOS &&
      get_properties (GST_DLP_FORMAT (base)).mode == DLP_MODE_PATTERN) {
    gst_event_unref (event);
    return TRUE;
  }
  return PARENT->src_event (base, event);
}

static gboolean
start (GstBaseTransform *base)
{
  GstDlpFormat *self = GST_DLP_FORMAT (base);
  g_autoptr (GError) error = NULL;

  self->tagged_direction = GST_VIDEO_ORIENTATION_IDENTITY;
  self->failed = FALSE;
  self->warned_of_faint_pattern = self->warned_of_unused_property = FALSE;
  update_settings (self);
  if (dlp_converter_start (&self->converter, &error))
    return TRUE;
  post_error (self, error);
  return FALSE;
}

static gboolean
stop (GstBaseTransform *base)
{
  dlp_converter_stop (&GST_DLP_FORMAT (base)->converter);
  return TRUE;
}

static void
set_property (GObject *object, guint id, const GValue *value, GParamSpec *spec)
{
  GstDlpFormat *self = GST_DLP_FORMAT (object);
  DlpMode before, after;

  if (G_VALUE_HOLDS (value, GST_TYPE_VIDEO_ORIENTATION_METHOD) &&
      g_value_get_enum (value) == GST_VIDEO_ORIENTATION_CUSTOM) {
    GST_ELEMENT_WARNING (self, LIBRARY, SETTINGS,
        ("video-direction=custom is not supported. Use a rotation or a flip."),
        (NULL));
    return;
  }

  GST_OBJECT_LOCK (self);
  before = self->properties.mode;
  dlp_settings_set (&self->properties, id, value);
  after = self->properties.mode;
  GST_OBJECT_UNLOCK (self);

  if (after != before)
    gst_base_transform_set_qos_enabled (GST_BASE_TRANSFORM (self),
        after == DLP_MODE_VIDEO);
}

static void
get_property (GObject *object, guint id, GValue *value, GParamSpec *spec)
{
  GstDlpFormat *self = GST_DLP_FORMAT (object);

  GST_OBJECT_LOCK (self);
  if (spec == gain_spec)
    g_value_set_double (value, self->gain);
  else
    dlp_settings_get (&self->properties, id, value);
  GST_OBJECT_UNLOCK (self);
}

static void
gst_dlp_format_class_init (GstDlpFormatClass *klass)
{
  GObjectClass *object_class = G_OBJECT_CLASS (klass);
  GstElementClass *element_class = GST_ELEMENT_CLASS (klass);
  GstBaseTransformClass *base_class = GST_BASE_TRANSFORM_CLASS (klass);

  GST_DEBUG_CATEGORY_INIT (dlp_format_debug, "dlpformat", 0, "DLP formatter");

  object_class->set_property = set_property;
  object_class->get_property = get_property;
  gain_spec = g_param_spec_double ("gain", "Gain",
      "The gain of the last frame: divide the LEDs' light by it", 1, 16, 1,
      G_PARAM_READABLE | G_PARAM_STATIC_STRINGS);
  g_object_class_install_property (object_class,
      dlp_settings_install (object_class), gain_spec);

  gst_element_class_set_static_metadata (element_class, "DLP formatter",
      "Filter/Converter/Video/Scaler",
      "Fits, converts and dithers video for a micromirror device",
      "The gst-dlp developers");
  gst_element_class_add_static_pad_template (element_class, &sink_template);
  gst_element_class_add_static_pad_template (element_class, &src_template);

  base_class->start = start;
  base_class->stop = stop;
  base_class->transform_caps = transform_caps;
  base_class->fixate_caps = fixate_caps;
  base_class->set_caps = set_caps;
  base_class->transform_size = transform_size;
  base_class->propose_allocation = propose_allocation;
  base_class->decide_allocation = decide_allocation;
  base_class->transform_meta = transform_meta;
  base_class->submit_input_buffer = submit_input_buffer;
  base_class->prepare_output_buffer = prepare_output_buffer;
  base_class->transform = transform;
  base_class->sink_event = sink_event;
  base_class->src_event = src_event;
}

static void
gst_dlp_format_init (GstDlpFormat *self)
{
  self->gain = 1;
  gst_base_transform_set_qos_enabled (GST_BASE_TRANSFORM (self), TRUE);
  /* Else it hands downstream's caps, with their dlp- fields, upstream. */
  gst_base_transform_set_prefer_passthrough (GST_BASE_TRANSFORM (self), FALSE);
}
