/* SPDX-License-Identifier: LGPL-2.1-or-later */

/* Prints the C source of dlp_blue_noise. It runs when the project is built,
 * so that no stream has to wait for them.
 *
 * As in Ulichney's void-and-cluster method, each dot goes where the earlier
 * ones repel it least. The frames take turns, and a dot also repels those of
 * the other frames: so their sum is even too, and each pixel's on and off
 * alternate quickly. Space and time both wrap round. */

#include "gst/pixel/noise.h"

#include <math.h>
#include <stdio.h>
#include <stdlib.h>

#define SIZE DLP_NOISE_SIZE
#define FRAMES DLP_NOISE_FRAMES
#define CELLS (SIZE * SIZE)
/* The repulsion of a dot at its own place, in its own frame. */
#define UNIT (1 << 22)
#define TAKEN (1 << 30)

/* Each row is there twice, so that it can be read from any column on. */
static int32_t bell[SIZE][2 * SIZE];
static int32_t own[FRAMES][CELLS], shared[CELLS];
static int ranks[FRAMES][CELLS];

static int
squared_distance (int offset, int period)
{
  int distance = period / 2 - abs (offset % period - period / 2);

  return distance * distance;
}

static int
find_void (const int32_t *energy)
{
  int32_t least = INT32_MAX;
  int cell = 0;

  for (int i = 0; i < CELLS; i++)
    least = energy[i] + shared[i] < least ? energy[i] + shared[i] : least;
  while (energy[cell] + shared[cell] != least)
    cell++;
  return cell;
}

static void
add_dot (int frame, int cell)
{
  for (int y = 0; y < SIZE; y++) {
    const int32_t *row =
        &bell[(y + SIZE - cell / SIZE) % SIZE][SIZE - cell % SIZE];

    for (int x = 0; x < SIZE; x++) {
      own[frame][y * SIZE + x] += row[x];
      shared[y * SIZE + x] += row[x] >> 1;
    }
  }
  for (int later = 1; later < FRAMES; later++)
    own[(frame + later) % FRAMES][cell] += lrint (UNIT *
        (0.05 + 0.15 * exp (squared_distance (later, FRAMES) / -4.5)));
  own[frame][cell] += TAKEN;
}

int
main (void)
{
  uint32_t random = 1;

  /* The wide, weak bell still tells voids apart when the dots are sparse. */
  for (int y = 0; y < SIZE; y++) {
    for (int x = 0; x < 2 * SIZE; x++) {
      int r2 = squared_distance (x, SIZE) + squared_distance (y, SIZE);

      bell[y][x] = lrint (UNIT * (exp (r2 / -4.5) + 0.01 * exp (r2 / -20.0)));
    }
  }
  /* Without this the first dots would fall into a lattice. */
  for (int i = 0; i < FRAMES * CELLS; i++) {
    random = random * 1664525 + 1013904223;
    own[i / CELLS][i % CELLS] = random >> 20;
  }

  for (int i = 0; i < FRAMES * CELLS; i++) {
    int frame = i % FRAMES, cell = find_void (own[frame]);

    ranks[frame][cell] = i / FRAMES;
    add_dot (frame, cell);
  }

  printf ("#include \"gst/pixel/noise.h\"\n"
          "const DlpNoise dlp_blue_noise = { {");
  for (int frame = 0; frame < FRAMES; frame++) {
    printf ("{\n");
    for (int cell = 0; cell < CELLS; cell++)
      printf ("%s%d%s", cell % SIZE ? "," : "{",
          (2 * ranks[frame][cell] + 1) * (32768 / CELLS),
          (cell + 1) % SIZE ? "" : "},\n");
    printf ("},");
  }
  printf ("} };\n");
  return fflush (stdout) != 0;
}
