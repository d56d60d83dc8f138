/* SPDX-License-Identifier: LGPL-2.1-or-later */

/* Writes rows of levels as bit planes or as raw video. It never reads the
 * output, which may be uncached scan-out memory. */

#pragma once

#include "gst/pixel/kernels.h"

#include <gst/video/video.h>

#define DLP_RAW_OUTPUT_FORMATS \
  "{ BGRx, RGBx, xRGB, xBGR, RGB, BGR, BGRA, RGBA, ARGB, ABGR, RGB16, BGR16, " \
  "GRAY8 }"

typedef struct
{
  /* One of DLP_RAW_OUTPUT_FORMATS, or UNKNOWN for bit planes. */
  GstVideoFormat format;
  /* 1 for gray, else 3. */
  guint n_channels;
  /* Planes in a channel, or the most bits that a raw channel carries. */
  guint depth;
  gint width, height;
} DlpOutput;

/* A row of the output. Levels lie at the top of 16 bits, of which the low byte
 * is needed only for depths above 8. Channels may share their rows. */
typedef struct
{
  guint8 *high[3], *low[3];
  /* All 255. */
  const guint8 *opaque;
} DlpLevels;

guint dlp_output_get_depth (const DlpOutput *output, guint channel);

/* @dst is the row in the frame, or in its first plane. For raw video, the bits
 * below the levels are overwritten in @levels. */
void dlp_output_write_row (const DlpOutput *output, const DlpKernels *kernels,
    const DlpLevels *levels, guint8 *dst);
