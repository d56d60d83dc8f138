/* SPDX-License-Identifier: LGPL-2.1-or-later */

#include "gst/pixel/geometry.h"

#include <math.h>

static const struct
{
  gboolean transposed, flip_x, flip_y;
} turns[GST_VIDEO_ORIENTATION_CUSTOM + 1] = {
  [GST_VIDEO_ORIENTATION_90R] = { TRUE, TRUE, FALSE },
  [GST_VIDEO_ORIENTATION_180] = { FALSE, TRUE, TRUE },
  [GST_VIDEO_ORIENTATION_90L] = { TRUE, FALSE, TRUE },
  [GST_VIDEO_ORIENTATION_HORIZ] = { FALSE, TRUE, FALSE },
  [GST_VIDEO_ORIENTATION_VERT] = { FALSE, FALSE, TRUE },
  [GST_VIDEO_ORIENTATION_UL_LR] = { TRUE, FALSE, FALSE },
  [GST_VIDEO_ORIENTATION_UR_LL] = { TRUE, TRUE, TRUE },
};

gboolean
dlp_direction_transposes (GstVideoOrientationMethod direction)
{
  return turns[direction].transposed;
}

static void
transpose (GstVideoRectangle *r)
{
  *r = (GstVideoRectangle){ r->y, r->x, r->h, r->w };
}

/* Cuts a span down to @wanted about its middle. An odd pixel is left over at
 * the end, or at the start if the span will be @reversed. */
static void
shrink (gint *start, gint *size, gdouble wanted, gboolean reversed)
{
  gint kept = lrint (CLAMP (wanted, 1, *size));

  *start += (*size - kept + reversed) / 2;
  *size = kept;
}

DlpGeometry
dlp_geometry_fit (DlpFit fit, GstVideoOrientationMethod direction,
    const GstVideoRectangle *picture, gdouble source_aspect, gint width,
    gint height, gdouble output_aspect)
{
  DlpGeometry g = { *picture, { 0, 0, width, height },
    turns[direction].transposed, turns[direction].flip_x,
    turns[direction].flip_y };
  GstVideoRectangle *from = &g.from, *to = &g.to;
  gdouble wider;

  if (g.transposed) {
    transpose (from);
    source_aspect = 1 / source_aspect;
  }
  wider =
      (source_aspect * from->w / from->h) / (output_aspect * width / height);

  if (fit == DLP_FIT_LETTERBOX) {
    shrink (&to->x, &to->w, width * wider, FALSE);
    shrink (&to->y, &to->h, height / wider, FALSE);
  } else if (fit == DLP_FIT_CROP) {
    shrink (&from->x, &from->w, from->w / wider, g.flip_x);
    shrink (&from->y, &from->h, from->h * wider, g.flip_y);
  } else if (fit == DLP_FIT_CENTER) {
    shrink (&from->x, &from->w, width, g.flip_x);
    shrink (&from->y, &from->h, height, g.flip_y);
    shrink (&to->x, &to->w, from->w, FALSE);
    shrink (&to->y, &to->h, from->h, FALSE);
  }

  if (g.transposed)
    transpose (from);
  return g;
}
