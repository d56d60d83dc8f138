/* SPDX-License-Identifier: LGPL-2.1-or-later */

#include "gst/pixel/gamut.h"

#include <math.h>

static const DlpMix bradford = { { { 0.8951, 0.2664, -0.1614 },
    { -0.7502, 1.7135, 0.0367 }, { 0.0389, -0.0685, 1.0296 } } };

static DlpMix
multiply (DlpMix a, DlpMix b)
{
  DlpMix product = { 0 };

  for (gint i = 0; i < 9; i++)
    for (gint k = 0; k < 3; k++)
      product.m[i / 3][i % 3] += a.m[i / 3][k] * b.m[k][i % 3];
  return product;
}

/* A singular matrix gives NaN or infinity. */
static DlpMix
invert (DlpMix a)
{
  DlpMix inverse;
  gdouble determinant = 0;

  for (gint i = 0; i < 9; i++) {
    const gdouble *p = a.m[(i / 3 + 1) % 3], *q = a.m[(i / 3 + 2) % 3];

    inverse.m[i % 3][i / 3] =
        p[(i + 1) % 3] * q[(i + 2) % 3] - p[(i + 2) % 3] * q[(i + 1) % 3];
  }
  for (gint k = 0; k < 3; k++)
    determinant += a.m[0][k] * inverse.m[k][0];
  for (gint i = 0; i < 9; i++)
    inverse.m[i / 3][i % 3] /= determinant;
  return inverse;
}

/* Takes the XYZ of a white through @a, and puts the result on a diagonal. */
static DlpMix
weigh (DlpMix a, const gdouble xy[2])
{
  DlpMix weights = { 0 };

  for (gint i = 0; i < 3; i++)
    weights.m[i][i] = (a.m[i][0] * xy[0] + a.m[i][1] * xy[1] +
                          a.m[i][2] * (1 - xy[0] - xy[1])) /
        xy[1];
  return weights;
}

static gboolean
is_positive (DlpMix diagonal)
{
  for (gint i = 0; i < 3; i++)
    if (!isfinite (diagonal.m[i][i]) || diagonal.m[i][i] < 1e-6)
      return FALSE;
  return TRUE;
}

static gboolean
get_rgb_to_xyz (const gdouble xy[6], const gdouble white[2], DlpMix *to_xyz)
{
  DlpMix corners = { { { xy[0], xy[2], xy[4] }, { xy[1], xy[3], xy[5] },
      { 1 - xy[0] - xy[1], 1 - xy[2] - xy[3], 1 - xy[4] - xy[5] } } };
  DlpMix strengths = weigh (invert (corners), white);

  *to_xyz = multiply (corners, strengths);
  return is_positive (strengths);
}

static DlpProjector
describe (GstVideoColorPrimaries primaries)
{
  const GstVideoColorPrimariesInfo *p =
      gst_video_color_primaries_get_info (primaries);

  return (DlpProjector){ { p->Rx, p->Ry, p->Gx, p->Gy, p->Bx, p->By },
    { p->Wx, p->Wy }, { p->Wx, p->Wy } };
}

static const gdouble *
given_or (const gdouble *given, const gdouble *usual)
{
  return given[0] != 0 || given[1] != 0 ? given : usual;
}

gboolean
dlp_primaries_are_wide (GstVideoColorPrimaries primaries)
{
  return primaries == GST_VIDEO_COLOR_PRIMARIES_BT2020 ||
      primaries == GST_VIDEO_COLOR_PRIMARIES_SMPTERP431 ||
      primaries == GST_VIDEO_COLOR_PRIMARIES_SMPTEEG432 ||
      primaries == GST_VIDEO_COLOR_PRIMARIES_ADOBERGB;
}

gboolean
dlp_projector_is_measured (const DlpProjector *projector)
{
  return given_or (projector->led_primaries, NULL) ||
      given_or (projector->led_white, NULL) ||
      given_or (projector->white_point, NULL);
}

gboolean
dlp_gamut_get_mix (GstVideoColorPrimaries source, const DlpProjector *projector,
    DlpMix *mix)
{
  DlpProjector srgb = describe (GST_VIDEO_COLOR_PRIMARIES_BT709);
  DlpProjector video =
      dlp_primaries_are_wide (source) ? describe (source) : srgb;
  const gdouble *white = given_or (projector->white_point, srgb.white_point);
  DlpMix from_video, from_leds, adaptation, duties;
  gdouble most;

  if (!get_rgb_to_xyz (video.led_primaries, video.led_white, &from_video) ||
      !get_rgb_to_xyz (given_or (projector->led_primaries, srgb.led_primaries),
          given_or (projector->led_white, srgb.led_white), &from_leds))
    return FALSE;
  duties = weigh (invert (from_leds), white);
  if (!is_positive (duties))
    return FALSE;

  adaptation = multiply (weigh (bradford, white),
      invert (weigh (bradford, video.led_white)));
  adaptation = multiply (invert (bradford), multiply (adaptation, bradford));
  *mix = multiply (invert (from_leds), multiply (adaptation, from_video));
  most = MAX (MAX (duties.m[0][0], duties.m[1][1]), duties.m[2][2]);
  for (gint i = 0; i < 9; i++)
    mix->m[i / 3][i % 3] /= most;
  return TRUE;
}
