/* SPDX-License-Identifier: LGPL-2.1-or-later */

#include "gst/sim/optics.h"

#include <gst/video/video.h>

/* Twice the signed area of a triangle of (x, y) points. */
static gdouble
get_area (const gdouble *a, const gdouble *b, const gdouble *c)
{
  return (b[0] - a[0]) * (c[1] - a[1]) - (c[0] - a[0]) * (b[1] - a[1]);
}

/* How much of each of three corners mixes to @point, in units of X + Y + Z. */
static gdouble
get_part (const gdouble corners[6], guint corner, const gdouble *point)
{
  return get_area (point, corners + (corner + 1) % 3 * 2,
             corners + (corner + 2) % 3 * 2) /
      get_area (corners, corners + 2, corners + 4);
}

gboolean
dlp_sim_optics_get_matrix (const gdouble xy[6], gfloat matrix[3][3])
{
  const GstVideoColorPrimariesInfo *srgb =
      gst_video_color_primaries_get_info (GST_VIDEO_COLOR_PRIMARIES_BT709);
  const gdouble screen[] = { srgb->Rx, srgb->Ry, srgb->Gx, srgb->Gy, srgb->Bx,
    srgb->By };
  const gdouble white[] = { srgb->Wx, srgb->Wy };

  if (get_area (xy, xy + 2, xy + 4) == 0)
    return FALSE;
  for (guint led = 0; led < 3; led++) {
    gdouble strength = get_part (xy, led, white);

    if (!(strength > 0))
      return FALSE;
    for (guint c = 0; c < 3; c++) {
      matrix[c][led] = strength * get_part (screen, c, xy + 2 * led) /
          get_part (screen, c, white);
    }
  }
  return TRUE;
}
