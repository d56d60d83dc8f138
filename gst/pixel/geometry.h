/* SPDX-License-Identifier: LGPL-2.1-or-later */

/* Which part of the source goes where in the output. */

#pragma once

#include <gst/video/video.h>

typedef enum
{
  DLP_FIT_LETTERBOX,
  DLP_FIT_CROP,
  DLP_FIT_STRETCH,
  DLP_FIT_CENTER,
} DlpFit;

typedef struct
{
  GstVideoRectangle from, to;
  /* Output rows are the source's columns. */
  gboolean transposed;
  /* After that, along the output's own axes. */
  gboolean flip_x, flip_y;
  /* The output's odd rows lie half a pixel to the right. */
  gboolean staggered;
} DlpGeometry;

gboolean dlp_direction_transposes (GstVideoOrientationMethod direction);

/* Places @picture, a part of the source, in an output of @width by @height. The
 * aspects are those of a pixel, width over height. */
DlpGeometry dlp_geometry_fit (DlpFit fit, GstVideoOrientationMethod direction,
    const GstVideoRectangle *picture, gdouble source_aspect, gint width,
    gint height, gdouble output_aspect);
