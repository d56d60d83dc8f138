/* SPDX-License-Identifier: LGPL-2.1-or-later */

/* From the source's primaries to the projector's, in linear light. */

#pragma once

#include <gst/video/video.h>

/* CIE x and y. What is all 0 is as in sRGB. */
typedef struct
{
  gdouble led_primaries[6];
  /* What the three LEDs make together, and what white should be. */
  gdouble led_white[2], white_point[2];
} DlpProjector;

typedef struct
{
  gdouble m[3][3];
} DlpMix;

/* Whether these primaries are far enough from sRGB's to need converting. */
gboolean dlp_primaries_are_wide (GstVideoColorPrimaries primaries);

gboolean dlp_projector_is_measured (const DlpProjector *projector);

/* The brightest white has a duty of 1 in one channel. Returns FALSE if the LEDs
 * cannot make either white. */
gboolean dlp_gamut_get_mix (GstVideoColorPrimaries source,
    const DlpProjector *projector, DlpMix *mix);
