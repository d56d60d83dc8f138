/* SPDX-License-Identifier: LGPL-2.1-or-later */

/* Controls done in the picture, for video controllers that we cannot command.
 */

#pragma once

#include <gst/dlp/dlp.h>

G_BEGIN_DECLS

typedef struct
{
  gboolean flip_x, flip_y;
  GstDlpLeds dark; /* channels that are made black */
  GstDlpCurtain curtain;
} DlpRetouch;

gboolean dlp_retouch_is_needed (const DlpRetouch *retouch);

/* Both frames are of one size and one packed RGB format. A NULL @source is
 * black. */
void dlp_retouch_draw (const DlpRetouch *retouch, const GstVideoFrame *source,
    GstVideoFrame *target);

G_END_DECLS
