/* SPDX-License-Identifier: LGPL-2.1-or-later */

#include "gst/sim/kernels.h"

#include <string.h>

/* A byte's eight bits, each in a byte of its own, the leftmost mirror lowest.
 * The product holds copies of the byte that are 9 bits apart. */
static inline guint64
spread (guint8 bits)
{
  return (bits * G_GUINT64_CONSTANT (0x8040201008040201) >> 7) &
      G_GUINT64_CONSTANT (0x0101010101010101);
}

static void
merge (guint8 *levels, const guint8 *row, gsize plane_size, guint n_planes,
    guint width)
{
  for (guint x = 0; x < width; x += 8, row++) {
    guint64 eight = 0;

    for (guint plane = 0; plane < n_planes; plane++)
      eight = 2 * eight + spread (row[plane * plane_size]);
    eight = GUINT64_TO_LE (eight);
    memcpy (levels + x, &eight, sizeof eight);
  }
}

static void
look_up (guint8 *codes, const guint8 *levels, const guint8 table[256],
    guint width)
{
  for (guint x = 0; x < width; x++)
    codes[x] = table[levels[x]];
}

static void
interleave (guint8 *pixels, const guint8 *const rows[4], guint width)
{
  const guint8 *a = rows[0], *b = rows[1], *c = rows[2], *d = rows[3];

  for (guint x = 0; x < width; x++) {
    guint32 pixel =
        GUINT32_TO_LE (a[x] | b[x] << 8 | c[x] << 16 | (guint32) d[x] << 24);

    memcpy (pixels + 4 * x, &pixel, sizeof pixel);
  }
}

const DlpSimKernels dlp_sim_kernels_c = { merge, look_up, interleave };

const DlpSimKernels *
dlp_sim_kernels_pick (void)
{
  const gchar *tier = g_getenv ("GST_DLP_KERNELS");
  const DlpSimKernels *avx2 = dlp_sim_kernels_avx2 ();
  const DlpSimKernels *avx512 = dlp_sim_kernels_avx512 ();

  if (!avx2 || g_strcmp0 (tier, "c") == 0 || g_strcmp0 (tier, "orc") == 0)
    return &dlp_sim_kernels_c;
  return !avx512 || g_strcmp0 (tier, "avx2") == 0 ? avx2 : avx512;
}
