/* SPDX-License-Identifier: LGPL-2.1-or-later */

#include "gst/format/negotiation.h"

#include <math.h>
#include <string.h>

#define DEFAULT_DEPTH 8
#define PAR "pixel-aspect-ratio"
#define BUS_DEPTH GST_DLP_CAPS_FIELD_BUS_DEPTH

#define refuse(error, ...) \
  (g_set_error (error, GST_CORE_ERROR, GST_CORE_ERROR_NEGOTIATION, \
       __VA_ARGS__), \
      FALSE)

static gboolean
is_planes (const GstStructure *s)
{
  return gst_structure_has_name (s, GST_DLP_BITPLANES_MEDIA_TYPE);
}

static gboolean
is_gray (const GstStructure *s)
{
  const gchar *format = gst_structure_get_string (s, "format");

  return format && g_str_has_prefix (format, "GRAY");
}

/* The DMD that the output is for, or NULL. */
static const GstDlpDmdInfo *
find_dmd (const GstStructure *s, const DlpSettings *settings)
{
  const gchar *name = gst_structure_get_string (s, GST_DLP_CAPS_FIELD_DMD);

  if (settings->dmd != GST_DLP_DMD_NONE)
    return gst_dlp_dmd_get_info (settings->dmd);
  return name ? gst_dlp_dmd_find_info (name) : NULL;
}

static gint
mirror_aspect (const GstDlpDmdInfo *dmd)
{
  return dmd && dmd->grid == GST_DLP_DMD_GRID_DIAMOND ? 2 : 1;
}

static void
copy_field (GstCaps *to, const GstStructure *from, const gchar *field)
{
  const GValue *value = gst_structure_get_value (from, field);

  if (value)
    gst_caps_set_value (to, field, value);
}

/* What a source that can make anything had best make for @output. */
static GstCaps *
ideal_input (const GstStructure *output)
{
  GstCaps *caps = gst_caps_from_string (is_gray (output)
          ? GST_VIDEO_CAPS_MAKE ("GRAY8")
          : GST_VIDEO_CAPS_MAKE ("{ BGRx, RGBx, xRGB, xBGR, RGB, BGR }"));

  copy_field (caps, output, "width");
  copy_field (caps, output, "height");
  copy_field (caps, output, "framerate");
  if (mirror_aspect (find_dmd (output, &(DlpSettings){ 0 })) == 2)
    gst_caps_set_simple (caps, PAR, GST_TYPE_FRACTION, 2, 1, NULL);
  copy_field (caps, output, PAR);
  return caps;
}

GstCaps *
dlp_caps_transform (GstPadDirection direction, const GstCaps *caps)
{
  static GstStaticCaps inputs = GST_STATIC_CAPS (DLP_FORMAT_SINK_CAPS);
  static GstStaticCaps outputs = GST_STATIC_CAPS (DLP_FORMAT_SRC_CAPS);
  GstStaticCaps *all = direction == GST_PAD_SRC ? &inputs : &outputs;
  GstCaps *result;

  if (gst_caps_is_any (caps))
    return gst_static_caps_get (all);

  result = direction == GST_PAD_SRC && !gst_caps_is_empty (caps)
      ? ideal_input (gst_caps_get_structure (caps, 0))
      : gst_caps_new_empty ();
  /* Nothing but the frame rate passes through. */
  for (guint i = 0; i < gst_caps_get_size (caps); i++) {
    GstCaps *other = gst_caps_make_writable (gst_static_caps_get (all));

    copy_field (other, gst_caps_get_structure (caps, i), "framerate");
    result = gst_caps_merge (result, other);
  }
  return result;
}

/* If YUV has no matrix, GStreamer replaces all of its colorimetry with
 * defaults. Cameras and screen recorders write just that, with full range. */
static void
restore_colorimetry (const GstStructure *s, GstVideoInfo *info)
{
  const gchar *name = gst_structure_get_string (s, "colorimetry");
  GstVideoColorimetry given, *used = &info->colorimetry;

  if (!GST_VIDEO_INFO_IS_YUV (info) || !name ||
      !gst_video_colorimetry_from_string (&given, name) ||
      given.matrix != GST_VIDEO_COLOR_MATRIX_UNKNOWN)
    return;
  used->range = given.range;
  used->transfer = given.transfer;
  used->primaries = given.primaries;
  if (given.primaries == GST_VIDEO_COLOR_PRIMARIES_BT2020)
    used->matrix = GST_VIDEO_COLOR_MATRIX_BT2020;
}

gboolean
dlp_caps_parse_input (const GstCaps *caps, GstVideoInfo *info, GError **error)
{
  const GstStructure *s = gst_caps_get_structure (caps, 0);
  gint width = 0, height = 0;

  gst_structure_get_int (s, "width", &width);
  gst_structure_get_int (s, "height", &height);
  if (width > GST_DLP_MAX_SIZE || height > GST_DLP_MAX_SIZE)
    return refuse (error,
        "The video is %dx%d, but the limit is %d pixels each way. "
        "Scale it down first.",
        width, height, GST_DLP_MAX_SIZE);
  if (width < 1 || height < 1 || !gst_video_info_from_caps (info, caps))
    return refuse (error, "The input's caps do not describe raw video.");
  restore_colorimetry (s, info);
  if (info->par_n <= 0 || info->par_d <= 0)
    return refuse (error,
        "The video's pixel-aspect-ratio is %d/%d. It must be above 0.",
        info->par_n, info->par_d);
  if (info->interlace_mode == GST_VIDEO_INTERLACE_MODE_FIELDS ||
      info->interlace_mode == GST_VIDEO_INTERLACE_MODE_ALTERNATE)
    return refuse (error,
        "The video comes as separate fields. Put deinterlace first.");
  return TRUE;
}

gboolean
dlp_check_pattern_size (const DlpSettings *settings, gint width, gint height,
    gint room_width, gint room_height, GError **error)
{
  gboolean turned = dlp_direction_transposes (settings->direction);
  gint across = turned ? height : width, down = turned ? width : height;

  if (settings->mode != DLP_MODE_PATTERN ||
      (across <= room_width && down <= room_height))
    return TRUE;
  return refuse (error,
      "The pattern is %dx%d, larger than the %dx%d of the output. "
      "Crop it, or use mode=video to scale it.",
      across, down, room_width, room_height);
}

/* Fixes @field at @wanted, a value that this consumes, if @s allows it. */
static gboolean
narrow (GstStructure *s, const gchar *field, GValue *wanted)
{
  const GValue *offer = gst_structure_get_value (s, field);
  gboolean allowed = !offer || gst_value_intersect (NULL, offer, wanted);

  if (allowed)
    gst_structure_set_value (s, field, wanted);
  g_value_unset (wanted);
  return allowed;
}

static gboolean
narrow_int (GstStructure *s, const gchar *field, gint wanted)
{
  GValue value = G_VALUE_INIT;

  g_value_set_int (g_value_init (&value, G_TYPE_INT), wanted);
  return narrow (s, field, &value);
}

static gboolean
narrow_string (GstStructure *s, const gchar *field, const gchar *wanted)
{
  GValue value = G_VALUE_INIT;

  g_value_set_string (g_value_init (&value, G_TYPE_STRING), wanted);
  return narrow (s, field, &value);
}

static gint
fix_nearest (GstStructure *s, const gchar *field, gdouble wanted)
{
  gint value = lrint (CLAMP (wanted, 1, GST_DLP_MAX_SIZE));

  gst_structure_fixate_field_nearest_int (s, field, value);
  gst_structure_get_int (s, field, &value);
  return value;
}

static gint
find_nearest (const GstStructure *s, const gchar *field, gdouble wanted)
{
  g_autoptr (GstStructure) copy = gst_structure_copy (s);

  return fix_nearest (copy, field, wanted);
}

static gdouble
pixel_aspect (const GstStructure *s, const DlpSettings *settings)
{
  gint n, d;

  if (gst_structure_get_fraction (s, PAR, &n, &d) && n > 0)
    return (gdouble) n / d;
  return mirror_aspect (find_dmd (s, settings));
}

static gboolean
fix_mode (GstStructure *s, const DlpSettings *settings, GError **error)
{
  gboolean pattern = settings->mode == DLP_MODE_PATTERN;
  GValue value = G_VALUE_INIT;

  if (!pattern && !gst_structure_has_field (s, GST_DLP_CAPS_FIELD_PATTERN))
    return TRUE;
  g_value_set_boolean (g_value_init (&value, G_TYPE_BOOLEAN), pattern);
  if (narrow (s, GST_DLP_CAPS_FIELD_PATTERN, &value))
    return TRUE;
  return refuse (error, "mode=%s is set, but downstream needs mode=%s.",
      pattern ? "pattern" : "video", pattern ? "video" : "pattern");
}

static gboolean
fix_dmd (GstStructure *s, const DlpSettings *settings, GError **error)
{
  const GstDlpDmdInfo *dmd = find_dmd (s, settings);
  gint width, height;

  if (settings->dmd == GST_DLP_DMD_NONE)
    return TRUE;

  width = fix_nearest (s, "width", dmd->width);
  height = fix_nearest (s, "height", dmd->height);
  if (width != (gint) dmd->width || height != (gint) dmd->height)
    return refuse (error,
        "dmd=%s is %ux%u, but downstream takes %dx%d. Leave dmd unset.",
        dmd->name, dmd->width, dmd->height, width, height);

  if (!gst_structure_has_field (s, GST_DLP_CAPS_FIELD_DMD) ||
      narrow_string (s, GST_DLP_CAPS_FIELD_DMD, dmd->name))
    return TRUE;
  gst_structure_fixate_field (s, GST_DLP_CAPS_FIELD_DMD);
  return refuse (error,
      "dmd=%s is set, but downstream has a %s. Leave dmd unset.", dmd->name,
      gst_structure_get_string (s, GST_DLP_CAPS_FIELD_DMD));
}

static void
fix_aspect (GstStructure *s, const DlpSettings *settings)
{
  gint aspect = mirror_aspect (find_dmd (s, settings));

  if (gst_structure_has_field (s, PAR))
    gst_structure_fixate_field_nearest_fraction (s, PAR, aspect, 1);
  else if (!is_planes (s))
    gst_structure_set (s, PAR, GST_TYPE_FRACTION, aspect, 1, NULL);
}

static gboolean
fix_size (GstStructure *s, const GstVideoInfo *input,
    const DlpSettings *settings, GError **error)
{
  gboolean turned = dlp_direction_transposes (settings->direction);
  gdouble width = turned ? input->height : input->width;
  gdouble height = turned ? input->width : input->height;
  gdouble aspect = (gdouble) input->par_n / input->par_d;
  gint out_width, out_height;

  if (dlp_settings_get_fit (settings) != DLP_FIT_CENTER) {
    /* Pixels of another shape are made up for by more of them, not fewer. */
    gdouble stretch =
        (turned ? 1 / aspect : aspect) / pixel_aspect (s, settings);
    gdouble shape = width * stretch / height;

    /* Where downstream limits one side, the other follows. */
    height = find_nearest (s, "height", height / MIN (stretch, 1));
    width = find_nearest (s, "width", height * shape);
    if (fabs (width - height * shape) > 0.5)
      height = width / shape;
  }
  out_width = fix_nearest (s, "width", width);
  out_height = fix_nearest (s, "height", height);
  return dlp_check_pattern_size (settings, input->width, input->height,
      out_width, out_height, error);
}

/* Gray for gray; else the first format with colour, and if possible no alpha.
 */
static void
fix_format (GstStructure *s, const GstVideoInfo *input)
{
  const GValue *offers = gst_structure_get_value (s, "format");
  const gchar *gray = is_planes (s) ? "GRAY" : "GRAY8", *best = NULL;

  if (GST_VIDEO_INFO_IS_GRAY (input) && narrow_string (s, "format", gray))
    return;
  if (!GST_VALUE_HOLDS_LIST (offers))
    return;
  for (guint i = 0; i < gst_value_list_get_size (offers); i++) {
    const gchar *name =
        g_value_get_string (gst_value_list_get_value (offers, i));

    if (!g_str_equal (name, gray) &&
        (!best || (strchr (best, 'A') && !strchr (name, 'A'))))
      best = name;
  }
  if (best)
    narrow_string (s, "format", best);
}

/* The bits that a channel can have, once @s is fixed. */
static gint
depth_of (const GstStructure *s)
{
  const gchar *format = gst_structure_get_string (s, "format");
  gint depth = 8;

  gst_structure_get_int (s, is_planes (s) ? "depth" : BUS_DEPTH, &depth);
  if (is_planes (s))
    return depth;
  return CLAMP (depth, 1, format && g_str_has_suffix (format, "16") ? 6 : 8);
}

static gboolean
fix_depth (GstStructure *s, const DlpSettings *settings, gint *nearest)
{
  const gchar *field = is_planes (s) ? "depth" : BUS_DEPTH;
  gint wanted = settings->depth ? (gint) settings->depth : DEFAULT_DEPTH;

  /* A bus can carry fewer bits than it has. */
  if (gst_structure_has_field (s, field) && !narrow_int (s, field, wanted))
    fix_nearest (s, field, is_planes (s) ? wanted : DEFAULT_DEPTH);
  *nearest = depth_of (s);
  return settings->depth == 0 || *nearest == wanted ||
      (!is_planes (s) && *nearest > wanted);
}

/* Raw output keeps the input's curve and primaries, unless they are converted.
 */
static void
describe_raw (GstStructure *s, const GstVideoInfo *input,
    const DlpSettings *settings)
{
  DlpLook look = dlp_settings_get_look (settings);
  DlpLightFormat light =
      dlp_light_plan (&look, input, FALSE, is_gray (s) ? 1 : 3);
  GstVideoColorimetry colorimetry = input->colorimetry;
  g_autofree gchar *name = NULL;

  if (settings->mode == DLP_MODE_VIDEO && light.mixed)
    colorimetry.primaries = dlp_projector_is_measured (&look.projector)
        ? GST_VIDEO_COLOR_PRIMARIES_UNKNOWN
        : GST_VIDEO_COLOR_PRIMARIES_BT709;
  if (settings->mode == DLP_MODE_VIDEO && dlp_transfer_is_hdr (&light.transfer))
    colorimetry.transfer = GST_VIDEO_TRANSFER_SRGB;
  colorimetry.range = GST_VIDEO_COLOR_RANGE_0_255;
  colorimetry.matrix =
      is_gray (s) ? GST_VIDEO_COLOR_MATRIX_UNKNOWN : GST_VIDEO_COLOR_MATRIX_RGB;
  name = gst_video_colorimetry_to_string (&colorimetry);
  narrow_string (s, "colorimetry", name);
  narrow_string (s, "interlace-mode", "progressive");
}

/* Fixes @s, and returns what it costs: the lower, the better. An offer that
 * clashes sets @error, and costs less the nearer it came. */
static gint
fix_offer (GstStructure *s, const GstVideoInfo *input,
    const DlpSettings *settings, GError **error)
{
  enum
  {
    DEPTH_STEP = 2,
    OTHER_CHANNELS = 1 << 6,
    NOT_PLANES = 1 << 7,
    DEPTH_CLASH = 1 << 8,
    SIZE_CLASH = 1 << 9,
    MODE_CLASH = 1 << 10,
  };
  gint depth, cost = 0;

  if (!fix_mode (s, settings, error))
    return MODE_CLASH;
  fix_aspect (s, settings);
  if (!fix_dmd (s, settings, error) || !fix_size (s, input, settings, error))
    return SIZE_CLASH;

  fix_format (s, input);
  if (!fix_depth (s, settings, &depth)) {
    g_set_error (error, GST_CORE_ERROR, GST_CORE_ERROR_NEGOTIATION,
        "depth=%u is set, but the nearest that downstream takes at %d/%d "
        "frames a second is %d. Change depth, or leave it unset.",
        settings->depth, input->fps_n, input->fps_d, depth);
    return DEPTH_CLASH + ABS (depth - (gint) settings->depth);
  }

  if (!is_planes (s)) {
    describe_raw (s, input, settings);
    cost += NOT_PLANES;
  } else {
    cost += DEPTH_STEP * ABS (depth - DEFAULT_DEPTH) + (depth < DEFAULT_DEPTH);
  }
  /* Gray loses nothing as raw RGB, so there the sink's order stands. */
  if (GST_VIDEO_INFO_IS_GRAY (input) ? is_planes (s) && !is_gray (s)
                                     : is_gray (s))
    cost += OTHER_CHANNELS;
  return cost;
}

GstCaps *
dlp_caps_choose (const GstVideoInfo *input, const GstCaps *offers,
    const DlpSettings *settings, GError **error)
{
  g_autoptr (GstStructure) best = NULL;
  GError *best_error = NULL;
  gint least = G_MAXINT;

  for (guint i = 0; i < gst_caps_get_size (offers); i++) {
    g_autoptr (GstStructure) s =
        gst_structure_copy (gst_caps_get_structure (offers, i));
    g_autoptr (GError) clash = NULL;
    gint cost = fix_offer (s, input, settings, &clash);

    if (cost < least) {
      least = cost;
      gst_clear_structure (&best);
      g_clear_error (&best_error);
      best = g_steal_pointer (&s);
      best_error = g_steal_pointer (&clash);
    }
  }

  if (best_error)
    g_propagate_error (error, best_error);
  if (best_error || !best)
    return NULL;
  return gst_caps_fixate (gst_caps_new_full (g_steal_pointer (&best), NULL));
}

gboolean
dlp_caps_parse_output (const GstCaps *caps, const DlpSettings *settings,
    DlpTarget *target)
{
  const GstStructure *s = gst_caps_get_structure (caps, 0);
  const GstDlpDmdInfo *dmd = find_dmd (s, settings);
  DlpOutput *output = &target->output;

  *target = (DlpTarget){
    .output = { GST_VIDEO_FORMAT_UNKNOWN, is_gray (s) ? 1 : 3, depth_of (s) },
    .planes = is_planes (s),
    .aspect = pixel_aspect (s, settings),
  };
  if (!gst_structure_get_int (s, "width", &output->width) ||
      !gst_structure_get_int (s, "height", &output->height))
    return FALSE;
  target->diamond = mirror_aspect (dmd) == 2 &&
      output->width == (gint) dmd->width &&
      output->height == (gint) dmd->height;
  if (target->planes) {
    target->size = (gsize) ((output->width + 7) / 8) * output->height *
        output->depth * output->n_channels;
    return TRUE;
  }

  if (!gst_video_info_from_caps (&target->raw, caps))
    return FALSE;
  target->size = target->raw.size;
  output->format = GST_VIDEO_INFO_FORMAT (&target->raw);
  if (settings->depth)
    output->depth = MIN (output->depth, settings->depth);
  return TRUE;
}
