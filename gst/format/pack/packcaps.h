/* SPDX-License-Identifier: LGPL-2.1-or-later */

/* What dlppack takes, and what it makes of it. */

#pragma once

#include <gst/dlp/dlp.h>

G_BEGIN_DECLS

#define DLP_PACK_SINK_CAPS \
  "video/x-dlp-bitplanes, format = (string) GRAY, depth = (int) [ 1, 8 ], " \
  "width = (int) [ 1, 16384 ], height = (int) [ 1, 16384 ], " \
  "framerate = (fraction) [ 0, max ]"

#define DLP_PACK_SRC_CAPS \
  "video/x-raw, " \
  "format = (string) { BGRx, RGBx, xRGB, xBGR, RGB, BGR, BGRA, RGBA }, " \
  "width = (int) [ 1, 16384 ], height = (int) [ 1, 16384 ], " \
  "framerate = (fraction) [ 0, max ]"

/* The caps of the other pad. A @count of 0 is as many patterns as fit. */
GstCaps *dlp_pack_caps_transform (GstPadDirection direction,
    const GstCaps *caps, gint count);

G_END_DECLS
