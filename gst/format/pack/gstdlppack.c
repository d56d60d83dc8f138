/* SPDX-License-Identifier: LGPL-2.1-or-later */

/**
 * SECTION:element-dlppack
 * @title: dlppack
 *
 * Packs consecutive patterns into the 24 bits of one video frame, as the
 * DLPC900 and DLPC350 take them in video pattern mode.
 *
 * ## Example launch line
 * |[
 * gst-launch-1.0 videotestsrc ! video/x-raw,format=GRAY8,framerate=1440/1 ! \
 *   dlpformat mode=pattern depth=1 ! dlppack ! dlpsink board=lightcrafter6500
 * ]|
 */

#include "gst/format/pack/gstdlppack.h"

#include "gst/format/frames.h"
#include "gst/format/pack/packcaps.h"
#include "gst/format/pack/packer.h"

GST_DEBUG_CATEGORY_STATIC (dlp_pack_debug);
#define GST_CAT_DEFAULT dlp_pack_debug

enum
{
  PROP_PATTERNS_PER_FRAME = 1,
};

struct _GstDlpPack
{
  GstBaseTransform parent;

  /* Under the object lock. */
  guint patterns_per_frame;
  GstClockTime latency;

  /* The rest belongs to the streaming thread. */
  DlpKernels kernels;
  DlpPacker *packer;
  GstDlpBitplanesInfo input;
  GstVideoInfo output;
  gint count;
  GQueue waiting;
  guint64 frame_number;
  gboolean refused_caps;
};

G_DEFINE_TYPE (GstDlpPack, gst_dlp_pack, GST_TYPE_BASE_TRANSFORM)
GST_ELEMENT_REGISTER_DEFINE (dlppack, "dlppack", GST_RANK_NONE,
    GST_TYPE_DLP_PACK);

#define PARENT GST_BASE_TRANSFORM_CLASS (gst_dlp_pack_parent_class)

static GstStaticPadTemplate sink_template = GST_STATIC_PAD_TEMPLATE ("sink",
    GST_PAD_SINK, GST_PAD_ALWAYS, GST_STATIC_CAPS (DLP_PACK_SINK_CAPS));
static GstStaticPadTemplate src_template = GST_STATIC_PAD_TEMPLATE ("src",
    GST_PAD_SRC, GST_PAD_ALWAYS, GST_STATIC_CAPS (DLP_PACK_SRC_CAPS));

static gint
get_wanted_count (GstDlpPack *self)
{
  GST_OBJECT_LOCK (self);
  gint count = self->patterns_per_frame;
  GST_OBJECT_UNLOCK (self);
  return count;
}

static GstCaps *
transform_caps (GstBaseTransform *base, GstPadDirection direction,
    GstCaps *caps, GstCaps *filter)
{
  g_autoptr (GstCaps) result = dlp_pack_caps_transform (direction, caps,
      get_wanted_count (GST_DLP_PACK (base)));

  if (filter)
    return gst_caps_intersect_full (filter, result, GST_CAPS_INTERSECT_FIRST);
  return g_steal_pointer (&result);
}

static GstCaps *
fixate_caps (GstBaseTransform *base, GstPadDirection direction, GstCaps *caps,
    GstCaps *other_caps)
{
  other_caps = gst_caps_make_writable (gst_caps_truncate (other_caps));

  GstStructure *fields = gst_caps_get_structure (other_caps, 0);
  if (gst_structure_has_field (fields, "pixel-aspect-ratio"))
    gst_structure_fixate_field_nearest_fraction (fields, "pixel-aspect-ratio",
        1, 1);
  return gst_caps_fixate (other_caps);
}

/* Any patterns are let in, so that a refusal can be explained. */
static gboolean
accept_caps (GstBaseTransform *base, GstPadDirection direction, GstCaps *caps)
{
  GstDlpBitplanesInfo info;

  return direction == GST_PAD_SINK
      ? gst_dlp_bitplanes_info_from_caps (&info, caps)
      : PARENT->accept_caps (base, direction, caps);
}

static gchar *
find_objection (GstDlpPack *self, GstCaps *caps)
{
  gint count = get_wanted_count (self);
  GstDlpBitplanesInfo info;

  if (!gst_dlp_bitplanes_info_from_caps (&info, caps) ||
      info.format != GST_DLP_BITPLANES_FORMAT_GRAY ||
      info.depth > DLP_PACK_MAX_DEPTH)
    return g_strdup ("Only GRAY bit planes of depth 1 to 8 can be packed. Put "
                     "dlpformat first.");
  if (count > dlp_pack_capacity (info.depth))
    return g_strdup_printf ("patterns-per-frame is %d, but a frame holds %d "
                            "patterns of depth %u. Lower one of the two.",
        count, dlp_pack_capacity (info.depth), info.depth);

  g_autoptr (GstCaps) ours =
      dlp_pack_caps_transform (GST_PAD_SINK, caps, count);
  g_autoptr (GstCaps) theirs =
      gst_pad_peer_query_caps (GST_BASE_TRANSFORM_SRC_PAD (self), NULL);
  if (gst_caps_is_empty (theirs) || gst_caps_can_intersect (ours, theirs))
    return NULL;

  g_autofree gchar *offers = gst_caps_to_string (theirs);
  return g_strdup_printf ("Downstream does not take RGB of %ux%u with %d of "
                          "these %d/%d patterns a second in each frame. Change "
                          "the patterns' size or rate. It takes: %s",
      info.width, info.height, count ? count : dlp_pack_capacity (info.depth),
      info.fps_n, info.fps_d, offers);
}

/* Refused caps come again with every buffer: one message is enough. */
static gboolean
check_caps (GstDlpPack *self, GstCaps *caps)
{
  g_autofree gchar *objection = find_objection (self, caps);

  if (objection && !self->refused_caps)
    GST_ELEMENT_ERROR (self, CORE, NEGOTIATION, ("%s", objection), (NULL));
  self->refused_caps = objection != NULL;
  return !objection;
}

/* 0 at a variable rate. */
static GstClockTime
time_of_patterns (GstDlpPack *self, gint count)
{
  if (self->input.fps_n == 0)
    return 0;
  return gst_util_uint64_scale_int (count * GST_SECOND, self->input.fps_d,
      self->input.fps_n);
}

static gboolean
set_caps (GstBaseTransform *base, GstCaps *input, GstCaps *output)
{
  GstDlpPack *self = GST_DLP_PACK (base);

  g_clear_pointer (&self->packer, dlp_packer_free);
  if (!gst_dlp_bitplanes_info_from_caps (&self->input, input) ||
      !gst_video_info_from_caps (&self->output, output) ||
      !gst_structure_get_int (gst_caps_get_structure (output, 0),
          DLP_CAPS_FIELD_PATTERNS_PER_FRAME, &self->count))
    return FALSE;
  self->packer = dlp_packer_new (&self->input, &self->kernels);
  GST_DEBUG_OBJECT (self, "%d patterns of depth %u, with the %s kernels",
      self->count, self->input.depth, self->kernels.name);

  /* A frame's first pattern waits for its last. */
  GstClockTime latency = time_of_patterns (self, self->count - 1);
  GST_OBJECT_LOCK (self);
  gboolean changed = latency != self->latency;
  self->latency = latency;
  GST_OBJECT_UNLOCK (self);
  if (changed)
    gst_element_post_message (GST_ELEMENT (self),
        gst_message_new_latency (GST_OBJECT (self)));
  return TRUE;
}

static gboolean
query (GstBaseTransform *base, GstPadDirection direction, GstQuery *question)
{
  GstClockTime min, max;
  gboolean live;

  if (!PARENT->query (base, direction, question))
    return FALSE;
  if (direction != GST_PAD_SRC ||
      GST_QUERY_TYPE (question) != GST_QUERY_LATENCY)
    return TRUE;

  GST_OBJECT_LOCK (base);
  GstClockTime latency = GST_DLP_PACK (base)->latency;
  GST_OBJECT_UNLOCK (base);
  gst_query_parse_latency (question, &live, &min, &max);
  gst_query_set_latency (question, live, min + latency,
      GST_CLOCK_TIME_IS_VALID (max) ? max + latency : max);
  return TRUE;
}

static gboolean
transform_size (GstBaseTransform *base, GstPadDirection direction,
    GstCaps *caps, gsize size, GstCaps *other_caps, gsize *other_size)
{
  GstDlpPack *self = GST_DLP_PACK (base);

  *other_size =
      direction == GST_PAD_SINK ? self->output.size : self->input.size;
  return TRUE;
}

/* We hold on to a frame's worth of upstream's buffers. */
static gboolean
propose_allocation (GstBaseTransform *base, GstQuery *decided,
    GstQuery *question)
{
  GstDlpPack *self = GST_DLP_PACK (base);

  gst_query_add_allocation_pool (question, NULL, self->input.size, self->count,
      0);
  return TRUE;
}

static gboolean
decide_allocation (GstBaseTransform *base, GstQuery *question)
{
  GstDlpPack *self = GST_DLP_PACK (base);
  g_autoptr (GstBufferPool) pool = NULL;
  guint size, min, max;
  GstCaps *caps;

  gst_query_parse_allocation (question, &caps, NULL);
  if (gst_query_get_n_allocation_pools (question) == 0)
    gst_query_add_allocation_pool (question, NULL, 0, 0, 0);
  if (gst_query_get_n_allocation_params (question) == 0)
    gst_query_add_allocation_param (question, NULL,
        &(GstAllocationParams){ .align = 63 });
  gst_query_parse_nth_allocation_pool (question, 0, &pool, &size, &min, &max);
  size = MAX (pool ? size : 0, self->output.size);
  if (!pool)
    pool = gst_video_buffer_pool_new ();
  gst_query_set_nth_allocation_pool (question, 0, pool, size, min, max);

  if (gst_query_find_allocation_meta (question, GST_VIDEO_META_API_TYPE,
          NULL)) {
    GstStructure *config = gst_buffer_pool_get_config (pool);

    gst_buffer_pool_config_set_params (config, caps, size, min, max);
    gst_buffer_pool_config_add_option (config,
        GST_BUFFER_POOL_OPTION_VIDEO_META);
    gst_buffer_pool_set_config (pool, config);
  }
  return PARENT->decide_allocation (base, question);
}

static gboolean
draw (GstDlpPack *self, GstBuffer **patterns, gint n, GstBuffer *output,
    GError **error)
{
  const guint8 *planes[DLP_PACK_POSITIONS];
  GstMapInfo maps[DLP_PACK_POSITIONS];
  GstVideoFrame frame;
  gint mapped = 0;

  if (!dlp_frame_map (&frame, &self->output, output, GST_MAP_WRITE, error))
    return FALSE;
  for (; mapped < n &&
       gst_buffer_map (patterns[mapped], &maps[mapped], GST_MAP_READ);
       mapped++)
    planes[mapped] = maps[mapped].data;

  if (mapped == n)
    dlp_packer_pack (self->packer, planes, n, &frame);
  else
    g_set_error (error, GST_RESOURCE_ERROR, GST_RESOURCE_ERROR_READ,
        "A pattern's memory cannot be read.");
  for (gint i = 0; i < mapped; i++)
    gst_buffer_unmap (patterns[i], &maps[i]);
  gst_video_frame_unmap (&frame);
  return mapped == n;
}

/* The base class has copied the first pattern's timestamp. */
static void
stamp (GstDlpPack *self, GstBuffer *frame, const GstBuffer *last, gint n)
{
  GstClockTime start = GST_BUFFER_PTS (frame), duration = GST_CLOCK_TIME_NONE;

  if (self->input.fps_n)
    duration = time_of_patterns (self, self->count);
  else if (GST_CLOCK_TIME_IS_VALID (start) && GST_BUFFER_PTS_IS_VALID (last) &&
      GST_BUFFER_DURATION_IS_VALID (last) && GST_BUFFER_PTS (last) >= start)
    duration = gst_util_uint64_scale_int (GST_BUFFER_PTS (last) - start +
            GST_BUFFER_DURATION (last),
        self->count, n);
  GST_BUFFER_DURATION (frame) = duration;
  GST_BUFFER_OFFSET (frame) = self->frame_number++;
  GST_BUFFER_OFFSET_END (frame) = self->frame_number;
  GST_BUFFER_FLAG_UNSET (frame, GST_BUFFER_FLAG_GAP);
}

/* Packs the oldest patterns, of which there is at least one. */
static GstFlowReturn
make_frame (GstDlpPack *self, GstBuffer **frame)
{
  GstBuffer *patterns[DLP_PACK_POSITIONS];
  g_autoptr (GError) error = NULL;
  gint n = 0;

  do
    patterns[n++] = g_queue_pop_head (&self->waiting);
  while (n < self->count && self->waiting.length);

  GstFlowReturn flow = self->packer
      ? PARENT->prepare_output_buffer (&self->parent, patterns[0], frame)
      : GST_FLOW_NOT_NEGOTIATED;
  if (flow == GST_FLOW_OK && draw (self, patterns, n, *frame, &error))
    stamp (self, *frame, patterns[n - 1], n);
  while (n > 0)
    gst_buffer_unref (patterns[--n]);
  if (!error)
    return flow;

  gst_clear_buffer (frame);
  gst_element_message_full (GST_ELEMENT (self), GST_MESSAGE_ERROR,
      error->domain, error->code, g_strdup (error->message), NULL, __FILE__,
      GST_FUNCTION, __LINE__);
  return GST_FLOW_ERROR;
}

static void
forget_patterns (GstDlpPack *self)
{
  g_queue_clear_full (&self->waiting, (GDestroyNotify) gst_buffer_unref);
}

/* Sends the patterns that wait, filled up with black ones. */
static GstFlowReturn
drain (GstDlpPack *self)
{
  GstFlowReturn flow = GST_FLOW_OK;

  while (flow == GST_FLOW_OK && self->waiting.length) {
    GstBuffer *frame = NULL;

    flow = make_frame (self, &frame);
    if (flow == GST_FLOW_OK)
      flow = gst_pad_push (GST_BASE_TRANSFORM_SRC_PAD (self), frame);
  }
  forget_patterns (self);
  return flow;
}

static GstFlowReturn
submit_input_buffer (GstBaseTransform *base, gboolean discont,
    GstBuffer *buffer)
{
  GstDlpPack *self = GST_DLP_PACK (base);
  g_autoptr (GstBuffer) pattern = buffer;
  gsize size = gst_buffer_get_size (pattern);
  GstFlowReturn flow =
      GST_BUFFER_IS_DISCONT (pattern) ? drain (self) : GST_FLOW_OK;

  if (flow != GST_FLOW_OK)
    return flow;
  if (self->packer && size != self->input.size) {
    GST_ELEMENT_ERROR (self, STREAM, FORMAT,
        ("A buffer has %" G_GSIZE_FORMAT " bytes, but a pattern has "
         "%" G_GSIZE_FORMAT ". Make the source send whole patterns "
         "(blocksize on filesrc).",
            size, self->input.size),
        (NULL));
    return GST_FLOW_ERROR;
  }
  return PARENT->submit_input_buffer (base, discont,
      g_steal_pointer (&pattern));
}

static GstFlowReturn
generate_output (GstBaseTransform *base, GstBuffer **frame)
{
  GstDlpPack *self = GST_DLP_PACK (base);

  if (base->queued_buf)
    g_queue_push_tail (&self->waiting, g_steal_pointer (&base->queued_buf));
  if ((gint) self->waiting.length < self->count)
    return GST_FLOW_OK;
  return make_frame (self, frame);
}

/* Whether the patterns before and after @event cannot share a frame. */
static gboolean
ends_frame (GstBaseTransform *base, GstEvent *event)
{
  g_autoptr (GstCaps) current = NULL;
  const GstSegment *segment;
  GstCaps *caps;

  switch (GST_EVENT_TYPE (event)) {
    case GST_EVENT_CAPS:
      gst_event_parse_caps (event, &caps);
      current = gst_pad_get_current_caps (base->sinkpad);
      return !current || !gst_caps_is_equal (caps, current);
    case GST_EVENT_SEGMENT:
      gst_event_parse_segment (event, &segment);
      return !gst_segment_is_equal (segment, &base->segment);
    case GST_EVENT_EOS:
    case GST_EVENT_GAP:
    case GST_EVENT_SEGMENT_DONE:
    case GST_EVENT_STREAM_START:
      return TRUE;
    default:
      return FALSE;
  }
}

static gboolean
sink_event (GstBaseTransform *base, GstEvent *event)
{
  GstDlpPack *self = GST_DLP_PACK (base);
  GstCaps *caps;

  /* No source will hear of this flow, and so report it. */
  if (ends_frame (base, event) && drain (self) == GST_FLOW_NOT_NEGOTIATED)
    GST_ELEMENT_FLOW_ERROR (self, GST_FLOW_NOT_NEGOTIATED);

  if (GST_EVENT_TYPE (event) == GST_EVENT_FLUSH_STOP) {
    forget_patterns (self);
    self->frame_number = 0;
  } else if (GST_EVENT_TYPE (event) == GST_EVENT_CAPS) {
    gst_event_parse_caps (event, &caps);
    if (!check_caps (self, caps)) {
      gst_event_unref (event);
      return FALSE;
    }
  }
  return PARENT->sink_event (base, event);
}

static gboolean
start (GstBaseTransform *base)
{
  GstDlpPack *self = GST_DLP_PACK (base);
  const gchar *tier = g_getenv ("GST_DLP_KERNELS");

  self->frame_number = 0;
  self->refused_caps = FALSE;
  if (dlp_kernels_init (&self->kernels, tier && *tier ? tier : NULL))
    return TRUE;
  GST_ELEMENT_ERROR (self, LIBRARY, SETTINGS,
      ("GST_DLP_KERNELS is \"%s\", which does not run here. Unset it to get "
       "%s.",
          tier, self->kernels.name),
      (NULL));
  return FALSE;
}

static gboolean
stop (GstBaseTransform *base)
{
  forget_patterns (GST_DLP_PACK (base));
  g_clear_pointer (&GST_DLP_PACK (base)->packer, dlp_packer_free);
  return TRUE;
}

/* Never called; without one, the base class would pass buffers through. */
static GstFlowReturn
transform (GstBaseTransform *base, GstBuffer *input, GstBuffer *output)
{
  g_return_val_if_reached (GST_FLOW_ERROR);
}

static void
set_property (GObject *object, guint id, const GValue *value, GParamSpec *spec)
{
  GST_OBJECT_LOCK (object);
  GST_DLP_PACK (object)->patterns_per_frame = g_value_get_uint (value);
  GST_OBJECT_UNLOCK (object);
}

static void
get_property (GObject *object, guint id, GValue *value, GParamSpec *spec)
{
  g_value_set_uint (value, get_wanted_count (GST_DLP_PACK (object)));
}

static void
gst_dlp_pack_init (GstDlpPack *self)
{
}

static void
gst_dlp_pack_class_init (GstDlpPackClass *klass)
{
  GObjectClass *object_class = G_OBJECT_CLASS (klass);
  GstElementClass *element_class = GST_ELEMENT_CLASS (klass);
  GstBaseTransformClass *base_class = GST_BASE_TRANSFORM_CLASS (klass);

  GST_DEBUG_CATEGORY_INIT (dlp_pack_debug, "dlppack", 0, "DLP pattern packer");

  object_class->set_property = set_property;
  object_class->get_property = get_property;
  g_object_class_install_property (object_class, PROP_PATTERNS_PER_FRAME,
      g_param_spec_uint ("patterns-per-frame", "Patterns per frame",
          "Patterns in each video frame (0 = as many as fit)", 0,
          DLP_PACK_POSITIONS, 0,
          G_PARAM_READWRITE | G_PARAM_STATIC_STRINGS |
              GST_PARAM_MUTABLE_READY));

  gst_element_class_set_static_metadata (element_class, "DLP pattern packer",
      "Filter/Converter/Video",
      "Packs consecutive patterns into the bits of 24-bit video frames",
      "The gst-dlp developers");
  gst_element_class_add_static_pad_template (element_class, &sink_template);
  gst_element_class_add_static_pad_template (element_class, &src_template);

  base_class->transform_caps = transform_caps;
  base_class->fixate_caps = fixate_caps;
  base_class->accept_caps = accept_caps;
  base_class->set_caps = set_caps;
  base_class->query = query;
  base_class->transform_size = transform_size;
  base_class->propose_allocation = propose_allocation;
  base_class->decide_allocation = decide_allocation;
  base_class->submit_input_buffer = submit_input_buffer;
  base_class->generate_output = generate_output;
  base_class->transform = transform;
  base_class->sink_event = sink_event;
  base_class->start = start;
  base_class->stop = stop;
}
