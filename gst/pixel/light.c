/* SPDX-License-Identifier: LGPL-2.1-or-later */

#include "gst/pixel/light.h"

#include "gst/pixel/hdr.h"

#include <math.h>
#include <string.h>

/* Steps in the tables, between which they are interpolated. The curves have one
 * at each 8-bit code. The others run over the square root of light, which gives
 * the dark end its share. */
#define CURVE_STEPS (255 * 32)
#define ROOT_STEPS 2048

struct _DlpLight
{
  DlpLightFormat format;
  guint n_inputs, n_outputs;
  gfloat luminance[3], mix[3][3], gain;

  const gfloat *curve_of[3];
  gfloat curves[3][CURVE_STEPS + 2];
  gfloat contrast[ROOT_STEPS + 2], tone[ROOT_STEPS + 2], codes[ROOT_STEPS + 2];
};

DlpLightFormat
dlp_light_plan (const DlpLook *look, const GstVideoInfo *source,
    gboolean planes, guint n_channels)
{
  gboolean as_tagged = look->degamma != DLP_DEGAMMA_NONE;
  GstVideoColorPrimaries primaries =
      as_tagged && !GST_VIDEO_INFO_IS_GRAY (source)
      ? source->colorimetry.primaries
      : GST_VIDEO_COLOR_PRIMARIES_UNKNOWN;
  DlpLightFormat format = {
    .transfer = dlp_transfer_choose (planes ? look->degamma : DLP_DEGAMMA_AUTO,
        look->gamma, source),
    .auto_gain = look->auto_gain,
    .n_channels = n_channels,
  };

  if (!as_tagged && dlp_transfer_is_hdr (&format.transfer))
    format.transfer = (DlpTransfer){ DLP_CURVE_SRGB };
  format.transfer.table = look->table;
  format.transfer.peak = format.transfer.kind == DLP_CURVE_PQ && look->peak > 0
      ? look->peak
      : DLP_HDR_USUAL_PEAK;
  format.mixed = n_channels == 3 &&
      (dlp_primaries_are_wide (primaries) ||
          dlp_projector_is_measured (&look->projector)) &&
      dlp_gamut_get_mix (primaries, &look->projector, &format.mix);

  format.recoded = !planes && dlp_light_is_graded (&format);
  if (!planes && !format.recoded)
    format.transfer = (DlpTransfer){ .power = 1 };
  return format;
}

gboolean
dlp_light_is_graded (const DlpLightFormat *format)
{
  return format->mixed || format->auto_gain ||
      dlp_transfer_is_hdr (&format->transfer);
}

static void
init_root_tables (DlpLight *self)
{
  const DlpTransfer *transfer = &self->format.transfer;

  for (guint i = 0; i < ROOT_STEPS + 2; i++) {
    gdouble root = MIN ((gdouble) i / ROOT_STEPS, 1), light = root * root;
    /* The tone table holds a ratio, which at black is its limit. */
    gdouble lit = MAX (light, 1e-9);

    if (transfer->kind == DLP_CURVE_HLG)
      self->contrast[i] = dlp_hlg_get_contrast (light);
    if (dlp_transfer_is_hdr (transfer))
      self->tone[i] = dlp_hdr_map_tone (lit * transfer->peak, transfer->peak) /
          DLP_HDR_WHITE / lit;
    if (self->format.recoded)
      self->codes[i] = dlp_transfer_to_value (transfer, light);
  }
}

DlpLight *
dlp_light_new (const DlpLightFormat *format, guint n_inputs,
    const gdouble luminance[3])
{
  DlpLight *self = g_new0 (DlpLight, 1);

  self->format = *format;
  self->n_inputs = n_inputs;
  self->n_outputs = MIN (n_inputs, format->n_channels);
  self->gain = 1;
  for (guint c = 0; c < 3; c++) {
    gboolean own = c == 0 || dlp_transfer_has_channels (&format->transfer);

    self->luminance[c] = luminance[c];
    for (guint k = 0; k < 3; k++)
      self->mix[c][k] = format->mix.m[c][k];
    self->curve_of[c] = self->curves[own ? c : 0];
    for (guint i = 0; own && i < CURVE_STEPS + 2; i++)
      self->curves[c][i] = dlp_transfer_to_light (&format->transfer, c,
          MIN ((gdouble) i / CURVE_STEPS, 1));
  }
  init_root_tables (self);
  return self;
}

void
dlp_light_set_gain (DlpLight *self, gdouble gain)
{
  self->gain = gain;
}

static inline gfloat
clip (gfloat value)
{
  gfloat lit = value > 0 ? value : 0;

  return lit < 1 ? lit : 1;
}

/* Three loops, since two of them can be vectorized. */
static void
look_up (const gfloat *table, gint n_steps, gfloat *values, gint n)
{
  gint steps[DLP_CHUNK];
  gfloat ends[DLP_CHUNK][2];

  for (gint i = 0; i < n; i++) {
    gfloat place = clip (values[i]) * n_steps;

    steps[i] = place;
    values[i] = place - steps[i];
  }
#pragma GCC unroll 4
  for (gint i = 0; i < n; i++)
    memcpy (ends[i], table + steps[i], sizeof ends[i]);
  for (gint i = 0; i < n; i++)
    values[i] = ends[i][0] + (ends[i][1] - ends[i][0]) * values[i];
}

static void
look_up_root (const gfloat *table, gfloat *light, gint n)
{
  for (gint i = 0; i < n; i++)
    light[i] = sqrtf (light[i] > 0 ? light[i] : 0);
  look_up (table, ROOT_STEPS, light, n);
}

/* @sum may be one of the channels. */
static void
weigh (gfloat *sum, const gfloat weights[3], DlpChunk light, gint n)
{
  gfloat red = weights[0], green = weights[1], blue = weights[2];

  for (gint i = 0; i < n; i++)
    sum[i] = red * light[0][i] + green * light[1][i] + blue * light[2][i];
}

static void
scale (DlpChunk light, const gfloat *restrict factors, gint n)
{
  for (guint c = 0; c < 3; c++)
    for (gint i = 0; i < n; i++)
      light[c][i] *= factors[i];
}

/* HLG's OOTF, from the scene's light to the display's. */
static void
render_scene (const DlpLight *self, DlpChunk light, gint n)
{
  gfloat factors[DLP_CHUNK];

  weigh (factors, self->luminance, light, n);
  look_up_root (self->contrast, factors, n);
  scale (light, factors, n);
}

static void
mix (const DlpLight *self, DlpChunk light, gint n)
{
  gfloat m[3][3];

  memcpy (m, self->mix, sizeof m);
  for (gint i = 0; i < n; i++) {
    gfloat r = light[0][i], g = light[1][i], b = light[2][i];

    light[0][i] = m[0][0] * r + m[0][1] * g + m[0][2] * b;
    light[1][i] = m[1][0] * r + m[1][1] * g + m[1][2] * b;
    light[2][i] = m[2][0] * r + m[2][1] * g + m[2][2] * b;
  }
}

/* The brightest channel goes through the curve and the others follow it, so
 * that no hue shifts. */
static void
map_tone (const DlpLight *self, DlpChunk light, gint n)
{
  gfloat most[DLP_CHUNK], factors[DLP_CHUNK];

  for (gint i = 0; i < n; i++) {
    gfloat yellow = MAX (light[0][i], light[1][i]);

    factors[i] = most[i] = MAX (yellow, light[2][i]);
  }
  look_up_root (self->tone, factors, n);
  for (gint i = 0; i < n; i++)
    factors[i] /= most[i] > 1 ? most[i] : 1;
  scale (light, factors, n);
}

static void
amplify (gfloat *restrict light, gfloat gain, gint n, gfloat *restrict peaks)
{
  for (gint i = 0; i < n; i++) {
    peaks[i] = MAX (peaks[i], light[i]);
    light[i] *= gain;
  }
}

void
dlp_light_convert (const DlpLight *self, DlpChunk values, gint n,
    gfloat peaks[DLP_CHUNK])
{
  const DlpLightFormat *format = &self->format;

  for (guint c = 0; c < self->n_inputs; c++)
    look_up (self->curve_of[c], CURVE_STEPS, values[c], n);
  if (format->transfer.kind == DLP_CURVE_HLG)
    render_scene (self, values, n);
  if (format->mixed)
    mix (self, values, n);
  if (dlp_transfer_is_hdr (&format->transfer))
    map_tone (self, values, n);
  if (self->n_outputs < self->n_inputs)
    weigh (values[0], self->luminance, values, n);

  for (guint c = 0; c < self->n_outputs; c++) {
    if (format->auto_gain)
      amplify (values[c], self->gain, n, peaks);
    if (format->recoded)
      look_up_root (self->codes, values[c], n);
  }
}
