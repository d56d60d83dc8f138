/* SPDX-License-Identifier: LGPL-2.1-or-later */

#include "gst/pixel/noise.h"

#include <glib.h>

#define SIZE DLP_NOISE_SIZE

static guint16
bayer_threshold (guint x, guint y)
{
  guint rank = 0;

  for (guint bit = 1; bit < SIZE; bit <<= 1)
    rank = rank << 2 | ((x ^ y) & bit ? 2 : 0) | (y & bit ? 1 : 0);
  return (2 * rank + 1) * (32768 / (SIZE * SIZE));
}

static void
make_noise (DlpNoise *noise, gboolean bayer)
{
  /* Each frame's thresholds fall midway between those of the frames before. */
  static const guint eighths[DLP_NOISE_FRAMES] = { 0, 4, 2, 6, 1, 5, 3, 7 };

  for (guint y = 0; y < SIZE; y++) {
    for (guint x = 0; x < SIZE; x++) {
      guint16 first = bayer_threshold (x, y);

      for (guint frame = 0; frame < DLP_NOISE_FRAMES; frame++)
        noise->rows[frame][y][x] =
            bayer ? first + 8192 * eighths[frame] : 32768;
    }
  }
}

const DlpNoise *
dlp_noise_get (DlpDither dither)
{
  static DlpNoise tiles[2];
  static gsize made[2];
  gboolean bayer = dither == DLP_DITHER_BAYER;

  if (dither == DLP_DITHER_BLUE_NOISE)
    return &dlp_blue_noise;
  if (g_once_init_enter (&made[bayer])) {
    make_noise (&tiles[bayer], bayer);
    g_once_init_leave (&made[bayer], 1);
  }
  return &tiles[bayer];
}
