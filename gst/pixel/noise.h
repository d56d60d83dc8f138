/* SPDX-License-Identifier: LGPL-2.1-or-later */

/* The thresholds of the ordered dithers. */

#pragma once

#include "gst/pixel/kernels.h"

#include <glib.h>

typedef enum
{
  DLP_DITHER_BLUE_NOISE,
  DLP_DITHER_NONE,
  DLP_DITHER_BAYER,
} DlpDither;

/* A tile of thresholds, in 65536ths of a level. Each row is there twice, so
 * that it can be read from any column on. */
typedef struct
{
  guint16 rows[DLP_NOISE_SIZE][2 * DLP_NOISE_SIZE];
} DlpNoise;

/* Made on first use, the same on every machine. */
const DlpNoise *dlp_noise_get (DlpDither dither);

/* DLP_NOISE_SIZE thresholds for row @y of the frame numbered @frame. */
const guint16 *dlp_noise_get_row (const DlpNoise *noise, guint y, guint frame);
