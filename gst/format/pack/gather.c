/* SPDX-License-Identifier: LGPL-2.1-or-later */

#include "gst/format/pack/gather.h"

#include <string.h>

#ifdef HAVE_ORC_TIER
#include "gst/format/pack/transpose.h"
#endif

static inline uint64_t
swap_bits (uint64_t word, int distance, uint64_t mask)
{
  uint64_t differ = (word ^ (word >> distance)) & mask;

  return word ^ differ ^ (differ << distance);
}

/* A byte of each row makes a square of 8 by 8 bits, to be transposed. */
void
dlp_gather_c (uint8_t *dst, const uint8_t *const *rows, int n)
{
  for (int i = 0; i < n; i++) {
    uint64_t square = 0;

#pragma GCC unroll 8
    for (int k = 0; k < 8; k++)
      square |= (uint64_t) rows[k][i] << (8 * k);
    square = swap_bits (square, 7, 0x00aa00aa00aa00aa);
    square = swap_bits (square, 14, 0x0000cccc0000cccc);
    square = swap_bits (square, 28, 0x00000000f0f0f0f0);
#pragma GCC unroll 8
    for (int k = 0; k < 8; k++)
      *dst++ = square >> (56 - 8 * k);
  }
}

#ifdef HAVE_ORC_TIER
static void
gather_orc (uint8_t *dst, const uint8_t *const *rows, int n)
{
  /* ORC wants an array aligned to its elements. */
  if ((uintptr_t) dst % 8 != 0)
    dlp_gather_c (dst, rows, n);
  else
    dlp_orc_transpose (dst, rows[0], rows[1], rows[2], rows[3], rows[4],
        rows[5], rows[6], rows[7], n);
}
#endif

DlpGather
dlp_gather_for_tier (const char *tier)
{
#ifdef HAVE_ORC_TIER
  if (strcmp (tier, "orc") == 0)
    return gather_orc;
#endif
#ifdef HAVE_AVX2
  if (strcmp (tier, "avx2") == 0)
    return dlp_gather_avx2;
#endif
#ifdef HAVE_AVX512
  if (strcmp (tier, "avx512") == 0)
    return dlp_gather_avx512;
#endif
#ifdef HAVE_NEON
  if (strcmp (tier, "neon") == 0)
    return dlp_gather_neon;
#endif
  return dlp_gather_c;
}
