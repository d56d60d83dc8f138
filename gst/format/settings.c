/* SPDX-License-Identifier: LGPL-2.1-or-later */

#include "gst/format/settings.h"

#include <string.h>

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
  { 0 },
};

static const GEnumValue dithers[] = {
  { DLP_DITHER_BLUE_NOISE, "Fine grain without a pattern", "blue-noise" },
  { DLP_DITHER_NONE, "Round to the nearest level", "none" },
  { DLP_DITHER_BAYER, "A regular pattern", "bayer" },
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

void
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
        "The exponent for degamma=power", 0.1, 10, 2.2, flags),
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
  };

  for (guint id = 1; id < N_PROPS; id++)
    g_object_class_install_property (klass, id, specs[id]);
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

DlpFit
dlp_settings_get_fit (const DlpSettings *self)
{
  return self->mode == DLP_MODE_PATTERN ? DLP_FIT_CENTER : self->fit;
}
