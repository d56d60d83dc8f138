/* SPDX-License-Identifier: LGPL-2.1-or-later */

#include "ext/models/littime.h"

#include <string.h>

void
dlp_lit_time_add (DlpLitTime *lit, const guint8 *plane, const guint64 times[3],
    guint64 *const sums[3])
{
  guint i = 0;

  while (i < lit->n_planes &&
      memcmp (lit->planes + i * lit->size, plane, lit->size) != 0)
    i++;
  if (i == DLP_LIT_TIME_PLANES) {
    dlp_lit_time_spread (lit, sums);
    i = 0;
  }
  if (i == lit->n_planes) {
    memcpy (lit->planes + i * lit->size, plane, lit->size);
    memset (lit->times[i], 0, sizeof lit->times[i]);
    lit->n_planes++;
  }
  for (guint led = 0; led < 3; led++)
    lit->times[i][led] += times[led];
}

static void
spread_plane (guint64 *restrict sums, const guint8 *restrict plane, gsize size,
    guint64 time)
{
  guint64 nibbles[16][4];

  for (guint bits = 0; bits < 16; bits++) {
    for (guint x = 0; x < 4; x++)
      nibbles[bits][x] = bits & 8 >> x ? time : 0;
  }
  for (gsize i = 0; i < size; i++, sums += 8) {
    if (plane[i] == 0)
      continue;
    for (guint x = 0; x < 4; x++) {
      sums[x] += nibbles[plane[i] >> 4][x];
      sums[4 + x] += nibbles[plane[i] & 15][x];
    }
  }
}

void
dlp_lit_time_spread (DlpLitTime *lit, guint64 *const sums[3])
{
  for (guint led = 0; led < 3; led++) {
    for (guint i = 0; i < lit->n_planes; i++) {
      if (lit->times[i][led])
        spread_plane (sums[led], lit->planes + i * lit->size, lit->size,
            lit->times[i][led]);
    }
  }
  lit->n_planes = 0;
}
