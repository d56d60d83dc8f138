/* SPDX-License-Identifier: LGPL-2.1-or-later */

#include "gst/format/settings.h"

#include <string.h>

#define DEFAULT_GAMMA 2.2

enum
{
  PROP_MODE = 1,
  PROP_DMD,
  PROP_DEPTH,
  PROP_DEGAMMA,
  PROP_GAMMA,
  PROP_DITHER,
  PROP_TEMPORAL,
  PROP_FIT,
  PROP_VIDEO_DIRECTION,
  PROP_N_THREADS,
  PROP_THRESHOLD,
  PROP_DEGAMMA_TABLE,
  PROP_LED_PRIMARIES,
  PROP_LED_WHITE,
  PROP_WHITE_POINT,
  PROP_MAX_GAIN,
  N_PROPS,
};

#define FIELD(name) \
  { \
    G_STRUCT_OFFSET (DlpSettings, name), sizeof ((DlpSettings){ 0 }.name) \
  }

static const struct
{
  gsize offset, size;
} fields[N_PROPS] = {
  [PROP_MODE] = FIELD (mode),
  [PROP_DMD] = FIELD (dmd),
  [PROP_DEPTH] = FIELD (depth),
  [PROP_DEGAMMA] = FIELD (degamma),
  [PROP_GAMMA] = FIELD (gamma),
  [PROP_DITHER] = FIELD (dither),
  [PROP_TEMPORAL] = FIELD (temporal),
  [PROP_FIT] = FIELD (fit),
  [PROP_VIDEO_DIRECTION] = FIELD (direction),
  [PROP_N_THREADS] = FIELD (n_threads),
  [PROP_THRESHOLD] = FIELD (threshold),
  [PROP_DEGAMMA_TABLE] = FIELD (table),
  [PROP_LED_PRIMARIES] = FIELD (led_primaries),
  [PROP_LED_WHITE] = FIELD (led_white),
  [PROP_WHITE_POINT] = FIELD (white_point),
  [PROP_MAX_GAIN] = FIELD (max_gain),
};

static const GEnumValue modes[] = {
  { DLP_MODE_VIDEO, "Make the picture look right", "video" },
  { DLP_MODE_PATTERN, "Pass the top bits of each value exactly", "pattern" },
  { 0 },
};

static const GEnumValue degammas[] = {
  { DLP_DEGAMMA_AUTO, "The display curve that the caps imply", "auto" },
  { DLP_DEGAMMA_NONE, "The values are linear light already", "none" },
  { DLP_DEGAMMA_SRGB, "sRGB", "srgb" },
  { DLP_DEGAMMA_BT1886, "BT.1886, a power of 2.4", "bt1886" },
  { DLP_DEGAMMA_POWER, "The power in the gamma property", "power" },
  { DLP_DEGAMMA_TABLE, "The curve in the degamma-table file", "table" },
  { 0 },
};

static const GEnumValue dithers[] = {
  { DLP_DITHER_BLUE_NOISE, "Fine grain without a pattern", "blue-noise" },
  { DLP_DITHER_NONE, "Round to the nearest level", "none" },
  { DLP_DITHER_BAYER, "A regular pattern", "bayer" },
  { DLP_DITHER_ERROR_DIFFUSION, "The least error in one frame, on one thread",
      "error-diffusion" },
  { 0 },
};

static const GEnumValue fits[] = {
  { DLP_FIT_LETTERBOX, "Show all of the picture, with black bars",
      "letterbox" },
  { DLP_FIT_CROP, "Fill the output, and cut off the rest", "crop" },
  { DLP_FIT_STRETCH, "Fill the output, and distort the picture", "stretch" },
  { DLP_FIT_CENTER, "One pixel for each mirror, in the middle", "center" },
  { 0 },
};

static GType
register_enum (const gchar *name, const GEnumValue *values)
{
  GType type = g_enum_register_static (name, values);

  gst_type_mark_as_plugin_api (type, 0);
  return type;
}

static GParamSpec *
new_coordinates (const gchar *name, const gchar *nick, const gchar *blurb,
    GParamFlags flags)
{
  return gst_param_spec_array (name, nick, blurb,
      g_param_spec_double ("xy", "x or y", "A coordinate", 0, 1, 0,
          G_PARAM_READWRITE | G_PARAM_STATIC_STRINGS),
      flags);
}

guint
dlp_settings_install (GObjectClass *klass)
{
  const GParamFlags flags = G_PARAM_READWRITE | G_PARAM_CONSTRUCT |
      G_PARAM_STATIC_STRINGS | GST_PARAM_MUTABLE_PLAYING;
  GParamSpec *specs[N_PROPS] = {
    [PROP_MODE] = g_param_spec_enum ("mode", "Mode",
        "Whether the frames are pictures or exact patterns",
        register_enum ("GstDlpFormatMode", modes), DLP_MODE_VIDEO, flags),
    [PROP_DMD] = g_param_spec_enum ("dmd", "DMD",
        "The device whose size the output has (none = negotiated)",
        GST_TYPE_DLP_DMD, GST_DLP_DMD_NONE, flags),
    [PROP_DEPTH] = g_param_spec_uint ("depth", "Depth",
        "Bit planes in a channel, or bits of a channel of raw video "
        "(0 = negotiated)",
        0, GST_DLP_MAX_DEPTH, 0, flags),
    [PROP_DEGAMMA] = g_param_spec_enum ("degamma", "Degamma",
        "The curve from values to light, for bit planes",
        register_enum ("GstDlpFormatDegamma", degammas), DLP_DEGAMMA_AUTO,
        flags),
    [PROP_GAMMA] = g_param_spec_double ("gamma", "Gamma",
        "The exponent for degamma=power", 0.1, 10, DEFAULT_GAMMA, flags),
    [PROP_DITHER] = g_param_spec_enum ("dither", "Dither",
        "How light between two levels is shown",
        register_enum ("GstDlpFormatDither", dithers), DLP_DITHER_BLUE_NOISE,
        flags),
    [PROP_TEMPORAL] = g_param_spec_boolean ("temporal", "Temporal",
        "Move the dither from frame to frame", TRUE, flags),
    [PROP_FIT] = g_param_spec_enum ("fit", "Fit",
        "How a picture of another size or shape is placed",
        register_enum ("GstDlpFormatFit", fits), DLP_FIT_LETTERBOX, flags),
    /* Not an override of the interface's, which defaults to identity. */
    [PROP_VIDEO_DIRECTION] = g_param_spec_enum ("video-direction",
        "Video direction", "Rotation or flip (auto = as the stream's tags say)",
        GST_TYPE_VIDEO_ORIENTATION_METHOD, GST_VIDEO_ORIENTATION_AUTO,
        flags | GST_PARAM_CONTROLLABLE),
    [PROP_N_THREADS] = g_param_spec_uint ("n-threads", "Threads",
        "Threads that share each frame (0 = one for each core)", 0,
        DLP_MAX_THREADS, 1, flags),
    [PROP_THRESHOLD] = g_param_spec_uint ("threshold", "Threshold",
        "In mode=pattern, the least value that turns a mirror fully on; others "
        "are off (0 = pass the top bits)",
        0, G_MAXUINT16, 0, flags),
    [PROP_DEGAMMA_TABLE] =
        g_param_spec_string ("degamma-table", "Degamma table",
            "A CSV or 1D .cube file with the curve from values to light", NULL,
            flags),
    [PROP_LED_PRIMARIES] = new_coordinates ("led-primaries", "LED primaries",
        "CIE x and y of the red, green and blue LEDs (empty = those of sRGB)",
        flags),
    [PROP_LED_WHITE] = new_coordinates ("led-white", "LED white",
        "CIE x and y of the projector's uncorrected white (empty = D65)",
        flags),
    [PROP_WHITE_POINT] = new_coordinates ("white-point", "White point",
        "CIE x and y that white is to have (empty = D65)", flags),
    [PROP_MAX_GAIN] = g_param_spec_double ("max-gain", "Maximum gain",
        "The most by which the light of a dark scene is multiplied (1 = off)",
        1, 16, 1, flags),
  };

  for (guint id = 1; id < N_PROPS; id++)
    g_object_class_install_property (klass, id, specs[id]);
  return N_PROPS;
}

static void
set_file_name (DlpFileName *name, const gchar *path)
{
  name->path = path && *path ? g_intern_string (path) : NULL;
  name->times_set++;
}

static void
set_coordinates (DlpCoordinates *list, const GValue *array)
{
  *list = (DlpCoordinates){ gst_value_array_get_size (array) };
  for (guint i = 0; i < MIN (list->n, G_N_ELEMENTS (list->xy)); i++)
    list->xy[i] = g_value_get_double (gst_value_array_get_value (array, i));
}

static void
get_coordinates (const DlpCoordinates *list, GValue *array)
{
  for (guint i = 0; i < MIN (list->n, G_N_ELEMENTS (list->xy)); i++) {
    GValue number = G_VALUE_INIT;

    g_value_set_double (g_value_init (&number, G_TYPE_DOUBLE), list->xy[i]);
    gst_value_array_append_and_take_value (array, &number);
  }
}

void
dlp_settings_set (DlpSettings *self, guint id, const GValue *value)
{
  gpointer field = G_STRUCT_MEMBER_P (self, fields[id].offset);

  if (G_VALUE_HOLDS_ENUM (value))
    *(gint *) field = g_value_get_enum (value);
  else if (G_VALUE_HOLDS_BOOLEAN (value))
    *(gboolean *) field = g_value_get_boolean (value);
  else if (G_VALUE_HOLDS_UINT (value))
    *(guint *) field = g_value_get_uint (value);
  else if (G_VALUE_HOLDS_STRING (value))
    set_file_name (field, g_value_get_string (value));
  else if (GST_VALUE_HOLDS_ARRAY (value))
    set_coordinates (field, value);
  else
    *(gdouble *) field = g_value_get_double (value);
}

void
dlp_settings_get (const DlpSettings *self, guint id, GValue *value)
{
  gconstpointer field = (const guint8 *) self + fields[id].offset;

  if (G_VALUE_HOLDS_ENUM (value))
    g_value_set_enum (value, *(const gint *) field);
  else if (G_VALUE_HOLDS_BOOLEAN (value))
    g_value_set_boolean (value, *(const gboolean *) field);
  else if (G_VALUE_HOLDS_UINT (value))
    g_value_set_uint (value, *(const guint *) field);
  else if (G_VALUE_HOLDS_STRING (value))
    g_value_set_string (value, ((const DlpFileName *) field)->path);
  else if (GST_VALUE_HOLDS_ARRAY (value))
    get_coordinates (field, value);
  else
    g_value_set_double (value, *(const gdouble *) field);
}

gboolean
dlp_settings_equal (const DlpSettings *a, const DlpSettings *b)
{
  for (guint id = 1; id < N_PROPS; id++)
    if (memcmp ((const guint8 *) a + fields[id].offset,
            (const guint8 *) b + fields[id].offset, fields[id].size) != 0)
      return FALSE;
  return TRUE;
}

/* The engine would take this for "not given". */
static gboolean
is_origin (const DlpCoordinates *list)
{
  return list->n > 0 && list->xy[0] == 0 && list->xy[1] == 0;
}

static const gchar *
find_fault (const DlpSettings *self)
{
  DlpLook look = dlp_settings_get_look (self);
  DlpMix mix;

  if (look.degamma == DLP_DEGAMMA_TABLE && !self->table.path)
    return "degamma=table needs a file: set degamma-table.";
  if (self->led_primaries.n != 0 && self->led_primaries.n != 6)
    return "led-primaries needs six numbers: x and y of red, green and blue, "
           "as in \"<0.69, 0.31, 0.17, 0.72, 0.15, 0.03>\".";
  if ((self->led_white.n != 0 && self->led_white.n != 2) ||
      (self->white_point.n != 0 && self->white_point.n != 2))
    return "led-white and white-point each need two numbers, x and y, as in "
           "\"<0.3127, 0.329>\".";
  if (is_origin (&self->led_primaries) || is_origin (&self->led_white) ||
      is_origin (&self->white_point) ||
      !dlp_gamut_get_mix (GST_VIDEO_COLOR_PRIMARIES_BT709, &look.projector,
          &mix))
    return "The LEDs cannot make that white: led-white and white-point must "
           "lie "
           "inside the triangle of led-primaries.";
  return NULL;
}

gboolean
dlp_settings_check (const DlpSettings *self, GError **error)
{
  const gchar *fault = find_fault (self);

  if (fault)
    g_set_error_literal (error, GST_LIBRARY_ERROR, GST_LIBRARY_ERROR_SETTINGS,
        fault);
  return !fault;
}

const gchar *
dlp_settings_find_unused (const DlpSettings *self, gboolean planes)
{
  DlpDegamma degamma = dlp_settings_get_look (self).degamma;

  if (self->gamma != DEFAULT_GAMMA && self->degamma == DLP_DEGAMMA_AUTO)
    return "gamma has no effect by itself: set degamma=power too.";
  if (degamma == DLP_DEGAMMA_AUTO || degamma == DLP_DEGAMMA_NONE)
    return NULL;
  if (self->mode == DLP_MODE_PATTERN)
    return "degamma and degamma-table have no effect on patterns, whose values "
           "pass exactly: unset them, or use mode=video.";
  if (!planes)
    return "degamma and degamma-table have no effect on raw video, because a "
           "video controller applies its own curve: unset them.";
  return NULL;
}

DlpLook
dlp_settings_get_look (const DlpSettings *self)
{
  DlpLook look = { self->degamma, self->gamma,
    .auto_gain = self->max_gain > 1 };
  DlpProjector *p = &look.projector;

  if (look.degamma == DLP_DEGAMMA_AUTO && self->table.path)
    look.degamma = DLP_DEGAMMA_TABLE;
  memcpy (p->led_primaries, self->led_primaries.xy, sizeof p->led_primaries);
  memcpy (p->led_white, self->led_white.xy, sizeof p->led_white);
  memcpy (p->white_point, self->white_point.xy, sizeof p->white_point);
  return look;
}

DlpFit
dlp_settings_get_fit (const DlpSettings *self)
{
  return self->mode == DLP_MODE_PATTERN ? DLP_FIT_CENTER : self->fit;
}
