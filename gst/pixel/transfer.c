/* SPDX-License-Identifier: LGPL-2.1-or-later */

#include "gst/pixel/transfer.h"

#include "gst/pixel/hdr.h"

#include <math.h>
#include <string.h>

#define BT1886_POWER 2.4
#define SEGMENT_SIZE (1 << DLP_SEGMENT_BITS)
/* How far the parabolas may stray, in 65536ths of full scale. At depth 8 this
 * is 0.018 of a level. */
#define TOLERANCE 4.6

static DlpTransfer
power_law (gdouble power)
{
  return (DlpTransfer){ .power = power };
}

static DlpTransfer
transfer_of_display (const GstVideoInfo *info)
{
  const DlpTransfer srgb = { DLP_CURVE_SRGB };

  switch (info->colorimetry.transfer) {
    case GST_VIDEO_TRANSFER_UNKNOWN:
      /* Full-range YUV without a tag is JPEG. */
      if (GST_VIDEO_INFO_IS_YUV (info) &&
          info->colorimetry.range != GST_VIDEO_COLOR_RANGE_0_255)
        return power_law (BT1886_POWER);
      return srgb;
    case GST_VIDEO_TRANSFER_SRGB:
      return srgb;
    case GST_VIDEO_TRANSFER_SMPTE2084:
      return (DlpTransfer){ DLP_CURVE_PQ };
    case GST_VIDEO_TRANSFER_ARIB_STD_B67:
      return (DlpTransfer){ DLP_CURVE_HLG };
    case GST_VIDEO_TRANSFER_GAMMA10:
      return power_law (1);
    case GST_VIDEO_TRANSFER_GAMMA18:
      return power_law (1.8);
    case GST_VIDEO_TRANSFER_GAMMA20:
      return power_law (2);
    case GST_VIDEO_TRANSFER_GAMMA22:
    case GST_VIDEO_TRANSFER_ADOBERGB:
      return power_law (2.2);
    case GST_VIDEO_TRANSFER_GAMMA28:
      return power_law (2.8);
    default:
      return power_law (BT1886_POWER);
  }
}

DlpTransfer
dlp_transfer_choose (DlpDegamma degamma, gdouble gamma,
    const GstVideoInfo *info)
{
  switch (degamma) {
    case DLP_DEGAMMA_NONE:
      return power_law (1);
    case DLP_DEGAMMA_SRGB:
      return (DlpTransfer){ DLP_CURVE_SRGB };
    case DLP_DEGAMMA_BT1886:
      return power_law (BT1886_POWER);
    case DLP_DEGAMMA_POWER:
      return power_law (gamma);
    case DLP_DEGAMMA_TABLE:
      return (DlpTransfer){ DLP_CURVE_TABLE };
    default:
      return transfer_of_display (info);
  }
}

gdouble
dlp_transfer_to_light (const DlpTransfer *transfer, guint channel,
    gdouble value)
{
  switch (transfer->kind) {
    case DLP_CURVE_SRGB:
      return value <= 0.04045 ? value / 12.92
                              : pow ((value + 0.055) / 1.055, 2.4);
    case DLP_CURVE_TABLE:
      return dlp_table_evaluate (transfer->table, channel, value);
    case DLP_CURVE_PQ:
      return dlp_pq_to_luminance (value) / transfer->peak;
    case DLP_CURVE_HLG:
      return dlp_hlg_to_scene (value);
    default:
      return pow (value, transfer->power);
  }
}

gdouble
dlp_transfer_to_value (const DlpTransfer *transfer, gdouble light)
{
  if (transfer->kind == DLP_CURVE_POWER)
    return pow (light, 1 / transfer->power);
  return light <= 0.0031308 ? 12.92 * light
                            : 1.055 * pow (light, 1 / 2.4) - 0.055;
}

/* Lays the parabola of a segment through three of its codes. */
static void
interpolate (DlpCurve *curve, const gdouble *ideal, gint segment,
    const gint nodes[3])
{
  gdouble x[3], y[3], slope, terms[3];

  for (gint i = 0; i < 3; i++) {
    x[i] = 2.0 * nodes[i] / SEGMENT_SIZE - 1;
    y[i] = ideal[segment * SEGMENT_SIZE + nodes[i]];
  }
  slope = (y[1] - y[0]) / (x[1] - x[0]);
  terms[2] = ((y[2] - y[1]) / (x[2] - x[1]) - slope) / (x[2] - x[0]);
  terms[1] = slope - terms[2] * (x[0] + x[1]);
  terms[0] = y[0] - x[0] * (terms[1] + x[0] * terms[2]);
  for (gint i = 0; i < 3; i++)
    curve->terms[i][segment] = lrint (CLAMP (terms[i], G_MININT16, G_MAXINT16));
}

/* Takes the rounding error out at @code. */
static void
pin (DlpCurve *curve, const gdouble *ideal, gint code)
{
  curve->terms[0][code >> DLP_SEGMENT_BITS] +=
      lrint (ideal[code]) - dlp_curve_evaluate (curve, code);
}

/* Black must be exact. */
static gdouble
worst_error (const DlpCurve *curve, const gdouble *ideal, gint black,
    gint n_codes)
{
  gdouble worst = 0;

  for (gint code = 0; code < n_codes; code++) {
    gdouble error = fabs (dlp_curve_evaluate (curve, code) - ideal[code]);

    worst = MAX (worst, code <= black && error > 0.5 ? G_MAXUINT16 : error);
  }
  return worst;
}

/* Curves bend most near black, so there the best nodes are searched for. Below
 * @black the parabola must run under the least light, where it is clamped: a
 * straight start does if it is laid through @black, a flat one through 0. */
static void
fit_first_segment (DlpCurve *curve, const gdouble *ideal, gint black)
{
  const gint step = SEGMENT_SIZE / 16;
  gint best[3] = { 0, step, 2 * step };
  gdouble least = INFINITY;

  for (gint first = 0; first <= black; first += MAX (black, 1)) {
    for (gint middle = 4 * step; middle < 12 * step; middle += step) {
      for (gint last = 12 * step; last < SEGMENT_SIZE; last += step) {
        const gint nodes[] = { first, middle, last };
        gdouble error;

        interpolate (curve, ideal, 0, nodes);
        pin (curve, ideal, first);
        error = worst_error (curve, ideal, black, SEGMENT_SIZE);
        if (error < least) {
          least = error;
          memcpy (best, nodes, sizeof best);
        }
      }
    }
  }
  interpolate (curve, ideal, 0, best);
  pin (curve, ideal, best[0]);
}

gboolean
dlp_curve_init (DlpCurve *curve, const DlpTransfer *transfer, guint channel,
    gint black, guint depth)
{
  static const gint chebyshev[] = { 34, 256, 478 };
  static const gint to_white[] = { 34, 256, DLP_CODE_MAX % SEGMENT_SIZE };
  const gint last = DLP_CURVE_SEGMENTS - 1;
  g_autofree gdouble *ideal = g_new (gdouble, DLP_CODE_MAX + 1);
  gint white = dlp_light_full_scale (depth) - DLP_SAMPLE_BIAS;
  gboolean fits;

  for (gint code = 0; code <= DLP_CODE_MAX; code++)
    ideal[code] = dlp_light_full_scale (depth) *
            dlp_transfer_to_light (transfer, channel,
                (gdouble) MAX (code - black, 0) / (DLP_CODE_MAX - black)) -
        DLP_SAMPLE_BIAS;

  fit_first_segment (curve, ideal, black);
  for (gint segment = 1; segment < last; segment++)
    interpolate (curve, ideal, segment, chebyshev);
  interpolate (curve, ideal, last, to_white);
  pin (curve, ideal, DLP_CODE_MAX);
  dlp_curve_tabulate (curve);

  fits = curve->table[DLP_CODE_MAX] == lrint (ideal[DLP_CODE_MAX]) &&
      worst_error (curve, ideal, black, DLP_CODE_MAX + 1) <= TOLERANCE;
  /* Light past white would wrap to black in the dither. */
  for (gint code = 0; code <= DLP_CODE_MAX; code++)
    fits &= curve->table[code] <= white;

  for (gint code = 0; !fits && code <= DLP_CODE_MAX; code++)
    curve->table[code] = lrint (ideal[code]);
  return fits;
}
