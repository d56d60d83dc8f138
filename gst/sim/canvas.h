/* SPDX-License-Identifier: LGPL-2.1-or-later */

/* Turns rows of linear light into a video frame. */

#pragma once

#include "gst/sim/settings.h"

/* Best first. YUV and RGB16, on which some sinks insist, are converted. */
#define DLP_SIM_CANVAS_FORMATS \
  "{ BGRx, RGBx, xRGB, xBGR, BGRA, RGBA, ARGB, ABGR, RGB, BGR, ARGB64, " \
  "Y444, YUY2, UYVY, I420, YV12, NV12, RGB16, GRAY8, GRAY16_LE }"

/* Red, green and blue in linear light, with sRGB's primaries; 1 is white. */
typedef gfloat DlpSimLight[3];

typedef struct _DlpSimCanvas DlpSimCanvas;

DlpSimCanvas *dlp_sim_canvas_new (const GstVideoInfo *info,
    DlpSimTransfer transfer);
void dlp_sim_canvas_free (DlpSimCanvas *canvas);

/* Rows may be put between these two calls. */
gboolean dlp_sim_canvas_begin (DlpSimCanvas *canvas, GstBuffer *buffer);
void dlp_sim_canvas_end (DlpSimCanvas *canvas);

/* The frame that rows go to, for those who write pixels themselves. */
GstVideoFrame *dlp_sim_canvas_get_frame (DlpSimCanvas *canvas);

/* The frame's code for an amount of light. */
guint dlp_sim_canvas_encode (const DlpSimCanvas *canvas, gfloat light);

void dlp_sim_canvas_put_row (DlpSimCanvas *canvas, guint y, DlpSimLight *row);

static inline gfloat
dlp_sim_luminance (const DlpSimLight light)
{
  /* Written so that gray keeps its value exactly. */
  return light[1] + 0.2126f * (light[0] - light[1]) +
      0.0722f * (light[2] - light[1]);
}
