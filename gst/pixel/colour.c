/* SPDX-License-Identifier: LGPL-2.1-or-later */

/* There are two paths. The fast one runs the kernels, on codes of 13 bits. The
 * precise one, for deep sources and outputs and for any work in linear light,
 * is in floating point. */

#include "gst/pixel/colour.h"

#include "gst/pixel/reader.h"

#include <math.h>
#include <string.h>

#define FAST_SOURCE_BITS 10
#define FAST_DEPTH 8
/* Each 8-bit code of limited range is a whole number of our codes, or white
 * would be uneven by up to 0.07 of a level. What is left over lies below black.
 */
#define LIMITED_STEP (DLP_CODE_MAX / 219)

struct _DlpColour
{
  const DlpKernels *kernels;
  DlpCoding coding;
  DlpLightFormat format;
  /* The channels that go through the curve. */
  guint n_channels;
  /* NULL on the fast path. */
  DlpLight *precise;

  /* From colour differences, in samples, to values from 0 to 1. */
  gdouble r_from_v, g_from_u, g_from_v, b_from_u;
  gdouble luminance[3];

  DlpMatrix matrix;
  DlpShading shading;
  gint16 luminance_taps[3];
  DlpCurve curves[3];
  /* Channels of one depth share a curve, to spare the cache. */
  const DlpCurve *curve_of[3];
  void (*apply_curve) (int16_t *row, const DlpCurve *curve, int n);
};

static void
init_coefficients (DlpColour *self, const GstVideoInfo *info)
{
  gdouble span = self->coding.chroma_span, kr, kb;

  if (!gst_video_color_matrix_get_Kr_Kb (info->colorimetry.matrix, &kr, &kb))
    gst_video_color_matrix_get_Kr_Kb (GST_VIDEO_COLOR_MATRIX_BT601, &kr, &kb);
  self->r_from_v = 2 * (1 - kr) / span;
  self->b_from_u = 2 * (1 - kb) / span;
  self->g_from_u = -self->b_from_u * kb / (1 - kr - kb);
  self->g_from_v = -self->r_from_v * kr / (1 - kr - kb);

  /* BT.601's matrix is not the luminance of any primaries still in use. */
  gst_video_color_matrix_get_Kr_Kb (info->colorimetry.primaries ==
              GST_VIDEO_COLOR_PRIMARIES_BT2020
          ? GST_VIDEO_COLOR_MATRIX_BT2020
          : GST_VIDEO_COLOR_MATRIX_BT709,
      &kr, &kb);
  self->luminance[0] = kr;
  self->luminance[1] = 1 - kr - kb;
  self->luminance[2] = kb;
}

static void
init_fast (DlpColour *self)
{
  const DlpTransfer *transfer = &self->format.transfer;
  gint black = self->coding.black > 0 ? DLP_CODE_MAX - 219 * LIMITED_STEP : 0;
  gdouble scale = 65536.0 * (DLP_CODE_MAX - black);
  const guint *depths = self->format.depths;
  gint16 *taps = self->luminance_taps;
  /* Rounded up, so that white reaches the top code. */
  gint gain = ceil (scale / (self->coding.white - self->coding.black));

  self->matrix = (DlpMatrix){ gain,
    black - (((self->coding.black - DLP_SAMPLE_BIAS) * gain) >> 16),
    lrint (scale * self->r_from_v), lrint (scale * self->g_from_u),
    lrint (scale * self->g_from_v), lrint (scale * self->b_from_u) };

  taps[0] = lrint (self->luminance[0] * (1 << DLP_TAP_BITS));
  taps[2] = lrint (self->luminance[2] * (1 << DLP_TAP_BITS));
  taps[1] = (1 << DLP_TAP_BITS) - taps[0] - taps[2];

  self->apply_curve = self->kernels->curve;
  for (guint i = 0; i < self->n_channels; i++) {
    gboolean own = i == 0 || depths[i] != depths[0] ||
        dlp_transfer_has_channels (transfer);

    self->curve_of[i] = &self->curves[own ? i : 0];
    if (own &&
        !dlp_curve_init (&self->curves[i], transfer, i, black, depths[i]))
      self->apply_curve = dlp_kernels_c.curve;
  }
  self->shading = (DlpShading){ self->matrix, self->curves, depths[0] };
}

DlpColour *
dlp_colour_new (const DlpKernels *kernels, const GstVideoInfo *info,
    const DlpLightFormat *format)
{
  DlpColour *self = g_new0 (DlpColour, 1);
  const guint *depths = format->depths;
  gboolean channels_alike = depths[0] == depths[1] && !format->mixed &&
      !dlp_transfer_is_hdr (&format->transfer) &&
      !dlp_transfer_has_channels (&format->transfer);

  self->kernels = kernels;
  self->coding = dlp_coding_of (info);
  self->format = *format;
  self->n_channels = channels_alike ? self->coding.n_components : 3;

  init_coefficients (self, info);
  if (self->coding.bits > FAST_SOURCE_BITS || depths[0] > FAST_DEPTH ||
      dlp_light_is_graded (format))
    self->precise = dlp_light_new (format, self->n_channels, self->luminance);
  else
    init_fast (self);
  return self;
}

void
dlp_colour_free (DlpColour *self)
{
  g_free (self->precise);
  g_free (self);
}

void
dlp_colour_set_gain (DlpColour *self, gdouble gain)
{
  dlp_light_set_gain (self->precise, gain);
}

static guint
count_outputs (const DlpColour *self)
{
  return MIN (self->n_channels, self->format.n_channels);
}

const DlpShading *
dlp_colour_get_shading (const DlpColour *self)
{
  gboolean plain = !self->precise && self->coding.n_components == 3 &&
      count_outputs (self) == 3 && self->apply_curve != dlp_kernels_c.curve &&
      self->curve_of[1] == self->curves && self->curve_of[2] == self->curves;

  return plain ? &self->shading : NULL;
}

static void
convert_fast (const DlpColour *self, gint16 *const rows[3], gint n)
{
  const DlpKernels *kernels = self->kernels;

  if (self->coding.yuv)
    kernels->matrix (rows[0], rows[1], rows[2], &self->matrix, n);
  for (guint i = 0; i < self->n_channels; i++) {
    if (!self->coding.yuv)
      kernels->range (rows[i], &self->matrix, n);
    self->apply_curve (rows[i], self->curve_of[i], n);
  }
  if (count_outputs (self) < self->n_channels)
    kernels->filter_rows (rows[0], (const gint16 *const *) rows,
        self->luminance_taps, 3, n);
}

/* To gamma-coded R, G and B, which may lie outside 0 to 1. */
static void
decode (const DlpColour *self, DlpChunk values, gint16 *const rows[3],
    gint start, gint n)
{
  gint black = self->coding.black - DLP_SAMPLE_BIAS;
  gfloat span = self->coding.white - self->coding.black;
  gfloat r_from_v = self->r_from_v, g_from_u = self->g_from_u;
  gfloat g_from_v = self->g_from_v, b_from_u = self->b_from_u;

  for (guint c = 0; c < (self->coding.yuv ? 1 : self->n_channels); c++)
    for (gint i = 0; i < n; i++)
      values[c][i] = (rows[c][start + i] - black) / span;

  for (gint i = 0; self->coding.yuv && i < n; i++) {
    gfloat y = values[0][i], u = rows[1][start + i], v = rows[2][start + i];

    values[0][i] = y + r_from_v * v;
    values[1][i] = y + g_from_u * u + g_from_v * v;
    values[2][i] = y + b_from_u * u;
  }
}

static void
encode (gint16 *dst, const gfloat *light, guint depth, gint n)
{
  gint full = dlp_light_full_scale (depth);

  for (gint i = 0; i < n; i++) {
    /* Rounds, in a way that can be vectorized. */
    gint level = ((gint) (light[i] * 2 * full) + 1) >> 1;

    dst[i] = CLAMP (level, 0, full) - DLP_SAMPLE_BIAS;
  }
}

static void
convert_precise (const DlpColour *self, gint16 *const rows[3], gint width,
    gfloat *peaks)
{
  DlpChunk values = { 0 };

  for (gint start = 0; start < width; start += DLP_CHUNK) {
    gint n = MIN (DLP_CHUNK, width - start);

    decode (self, values, rows, start, n);
    dlp_light_convert (self->precise, values, n, peaks);
    for (guint c = 0; c < count_outputs (self); c++)
      encode (rows[c] + start, values[c], self->format.depths[c], n);
  }
}

guint
dlp_colour_convert (const DlpColour *self, gint16 *const rows[3], gint n,
    gfloat peaks[DLP_CHUNK])
{
  for (guint i = self->coding.n_components; i < self->n_channels; i++)
    memcpy (rows[i], rows[0], n * sizeof (gint16));

  if (self->precise)
    convert_precise (self, rows, n, peaks);
  else
    convert_fast (self, rows, n);
  return count_outputs (self);
}
