/* SPDX-License-Identifier: LGPL-2.1-or-later */

#include "gst/pixel/noise.h"

#include <math.h>

#define SIZE DLP_NOISE_SIZE
#define CELLS (SIZE * SIZE)
#define RADIUS 8
#define SPAN (2 * RADIUS + 1)
/* Added to the energy of a dot: more than its neighbours can give a gap. */
#define DOT (1 << 28)

/* The state of Ulichney's void-and-cluster method, on a torus. */
typedef struct
{
  gint32 bell[SPAN][SPAN];
  gint32 energy[SIZE][SIZE];
  /* By row, the least energy times sign; valid unless the row is stale. */
  gint32 least[SIZE];
  gboolean stale[SIZE];
  gint sign;
} Field;

static void
set_rank (DlpNoise *noise, guint cell, guint rank)
{
  guint16 *at = &noise->rows[cell / SIZE][cell % SIZE];

  at[0] = at[SIZE] = (2 * rank + 1) * (32768 / CELLS);
}

/* Adds a dot for a @sign of 1, and removes one for -1. */
static void
stamp (Field *field, guint cell, gint sign)
{
  guint left = (cell - RADIUS) % SIZE;
  guint unwrapped = MIN (SPAN, SIZE - left);

  for (guint i = 0; i < SPAN; i++) {
    guint y = (cell / SIZE + i - RADIUS) % SIZE;

    for (guint k = 0; k < unwrapped; k++)
      field->energy[y][left + k] += sign * field->bell[i][k];
    for (guint k = unwrapped; k < SPAN; k++)
      field->energy[y][k - unwrapped] += sign * field->bell[i][k];
    field->stale[y] = TRUE;
  }
}

static gint32
least_in_row (const gint32 *row, gint sign)
{
  gint32 low = G_MAXINT32, high = 0;

  if (sign > 0) {
    for (guint x = 0; x < SIZE; x++)
      low = MIN (low, row[x]);
    return low;
  }
  for (guint x = 0; x < SIZE; x++)
    high = MAX (high, row[x]);
  return -high;
}

/* Fills the largest void for a @sign of 1, and empties the tightest cluster for
 * -1. Returns the cell. */
static guint
move (Field *field, gint sign)
{
  guint x = 0, y = 0;

  for (guint row = 0; row < SIZE; row++) {
    if (field->stale[row] || field->sign != sign)
      field->least[row] = least_in_row (field->energy[row], sign);
    field->stale[row] = FALSE;
    if (field->least[row] < field->least[y])
      y = row;
  }
  field->sign = sign;
  while (field->energy[y][x] * sign != field->least[y])
    x++;
  stamp (field, y * SIZE + x, sign);
  return y * SIZE + x;
}

/* Scatters @n_dots dots and lets them settle. */
static void
seed_field (Field *field, guint n_dots)
{
  g_autoptr (GRand) random = g_rand_new_with_seed (1);

  /* The wide, weak bell still tells voids apart when the dots are sparse. */
  for (gint y = -RADIUS; y <= RADIUS; y++)
    for (gint x = -RADIUS; x <= RADIUS; x++)
      field->bell[y + RADIUS][x + RADIUS] =
          lrint (1e6 * exp ((x * x + y * y) / -4.5) +
              1e4 * exp ((x * x + y * y) / -20.0));
  field->bell[RADIUS][RADIUS] = DOT;

  /* Ties would otherwise all go to the top left. */
  for (guint cell = 0; cell < CELLS; cell++)
    field->energy[cell / SIZE][cell % SIZE] = g_rand_int (random) % 64;

  for (guint placed = 0; placed < n_dots;) {
    guint cell = g_rand_int (random) % CELLS;

    if (field->energy[cell / SIZE][cell % SIZE] < DOT) {
      stamp (field, cell, 1);
      placed++;
    }
  }
  for (guint i = 0; i < n_dots; i++) {
    guint cluster = move (field, -1);

    if (move (field, 1) == cluster)
      break;
  }
}

static void
make_blue_noise (DlpNoise *noise)
{
  const guint n_seeds = CELLS / 16;
  g_autofree Field *filling = g_new0 (Field, 1);
  g_autofree Field *emptying = NULL;

  seed_field (filling, n_seeds);
  emptying = g_memdup2 (filling, sizeof *filling);
  for (guint rank = n_seeds; rank-- > 0;)
    set_rank (noise, move (emptying, -1), rank);
  for (guint rank = n_seeds; rank < CELLS; rank++)
    set_rank (noise, move (filling, 1), rank);
}

static guint
bayer_rank (guint x, guint y)
{
  guint rank = 0;

  for (guint bit = 1; bit < SIZE; bit <<= 1)
    rank = rank << 2 | ((x ^ y) & bit ? 2 : 0) | (y & bit ? 1 : 0);
  return rank;
}

static void
make_noise (DlpNoise *noise, DlpDither dither)
{
  if (dither == DLP_DITHER_BLUE_NOISE) {
    make_blue_noise (noise);
    return;
  }
  for (guint y = 0; y < SIZE; y++)
    for (guint x = 0; x < 2 * SIZE; x++)
      if (dither == DLP_DITHER_NONE)
        noise->rows[y][x] = 32768;
      else if (x < SIZE)
        set_rank (noise, y * SIZE + x, bayer_rank (x, y));
}

const DlpNoise *
dlp_noise_get (DlpDither dither)
{
  static DlpNoise tiles[DLP_DITHER_BAYER + 1];
  static gsize made[G_N_ELEMENTS (tiles)];

  if (g_once_init_enter (&made[dither])) {
    make_noise (&tiles[dither], dither);
    g_once_init_leave (&made[dither], 1);
  }
  return &tiles[dither];
}

const guint16 *
dlp_noise_get_row (const DlpNoise *noise, guint y, guint frame)
{
  /* The tile jumps far each frame, and visits every position in turn: a pixel
   * meets each threshold once in CELLS frames. */
  guint across = frame * 49, down = frame * 37 + frame / SIZE;

  return &noise->rows[(y + down) % SIZE][across % SIZE];
}
