/* SPDX-License-Identifier: LGPL-2.1-or-later */

/* The thresholds of the ordered dithers. */

#pragma once

#include "gst/pixel/kernels.h"

#define DLP_NOISE_FRAMES 8

typedef enum
{
  DLP_DITHER_BLUE_NOISE,
  DLP_DITHER_NONE,
  DLP_DITHER_BAYER,
  DLP_DITHER_ERROR_DIFFUSION,
} DlpDither;

/* A tile of thresholds for each frame of a cycle, in 65536ths of a level. */
typedef struct
{
  _Alignas(64) uint16_t rows[DLP_NOISE_FRAMES][DLP_NOISE_SIZE][DLP_NOISE_SIZE];
} DlpNoise;

/* The source of this is written by make-noise.c. */
extern const DlpNoise dlp_blue_noise;

/* Error diffusion gets the thresholds that round. */
const DlpNoise *dlp_noise_get (DlpDither dither);

/* DLP_NOISE_SIZE thresholds for row @y of the frame numbered @frame. */
static inline const uint16_t *
dlp_noise_get_row (const DlpNoise *noise, unsigned y, unsigned frame)
{
  /* The tiles move after a few cycles, so that no grain stays in place. */
  unsigned down = frame / (4 * DLP_NOISE_FRAMES) * 37;

  return noise->rows[frame % DLP_NOISE_FRAMES][(y + down) % DLP_NOISE_SIZE];
}
