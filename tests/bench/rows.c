/* SPDX-License-Identifier: LGPL-2.1-or-later */

/* Runs the kernels that rows of I420 go through, for counting instructions.
 *
 *   rows TIER planes|pico N-ROWS */

#include "gst/pixel/kernels.h"

#include <stdlib.h>
#include <string.h>

/* Of the output. */
#define WIDTH 640

static DlpKernels k;
static DlpMatrix matrix;
static DlpCurve curve;
static uint16_t noise[DLP_NOISE_SIZE];
static uint8_t source[2 * WIDTH], levels[3][WIDTH], output[4 * WIDTH];
static int16_t rows[3][WIDTH], line[2 * WIDTH + 8], taps[8 * WIDTH];
static int32_t starts[WIDTH];

static void
make_levels (int depth)
{
  k.matrix (rows[0], rows[1], rows[2], &matrix, WIDTH);
  for (int i = 0; i < 3; i++) {
    k.curve (rows[i], &curve, WIDTH);
    k.dither (levels[i], rows[i], noise, depth, WIDTH);
  }
}

/* Unscaled, to 24 planes. A new line of U or V is needed for every row. */
static void
make_planes (void)
{
  k.widen8 (rows[0], source, 1, WIDTH);
  k.widen8 (line, source, 1, WIDTH / 2);
  for (int i = 1; i < 3; i++) {
    k.blend (line + 1, rows[1], rows[2], 16384, WIDTH / 2);
    k.upsample (rows[i], line + 1, 0, 32768, WIDTH / 2);
  }
  make_levels (8);
  for (int i = 0; i < 3; i++)
    k.split (output, WIDTH / 8, levels[i], 8, WIDTH);
}

/* At half the size, to RGB16. */
static void
make_pico (void)
{
  const int16_t *lines[] = { line, line, line, line, line, line, line, line };

  for (int i = 0; i < 2; i++)
    k.widen8 (line, source, 1, 2 * WIDTH);
  k.filter_rows (line, lines, taps, 8, 2 * WIDTH);
  k.filter_columns (rows[0], line, starts, taps, 2, WIDTH);
  for (int i = 1; i < 3; i++) {
    k.widen8 (line, source, 1, WIDTH);
    k.filter_columns (rows[i], line, starts, taps, 1, WIDTH);
  }
  make_levels (6);
  k.pack16 (output, (const uint8_t *[]){ levels[0], levels[1], levels[2] },
      WIDTH);
}

int
main (int argc, char **argv)
{
  if (argc != 4 || !dlp_kernels_init (&k, argv[1]))
    return 2;
  for (long n = strtol (argv[3], NULL, 10); n > 0; n--)
    (strcmp (argv[2], "pico") == 0 ? make_pico : make_planes) ();
  return 0;
}
