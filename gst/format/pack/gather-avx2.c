/* SPDX-License-Identifier: LGPL-2.1-or-later */

#include "gst/format/pack/gather.h"

#include <immintrin.h>

#define BLOCK 32

/* One step of a transposition of bits between eight vectors. */
static inline void
swap_bits (__m256i *v, int distance, char mask)
{
#pragma GCC unroll 8
  for (int k = 0; k < 8; k++) {
    if (k & distance)
      continue;

    __m256i differ = (_mm256_srli_epi16 (v[k], distance) ^ v[k + distance]) &
        _mm256_set1_epi8 (mask);
    v[k] ^= _mm256_slli_epi16 (differ, distance);
    v[k + distance] ^= differ;
  }
}

/* Three of these interleave the bytes of eight vectors, in each half. */
static inline void
zip (__m256i *to, const __m256i *from)
{
#pragma GCC unroll 4
  for (int k = 0; k < 4; k++) {
    to[2 * k] = _mm256_unpacklo_epi8 (from[k], from[k + 4]);
    to[2 * k + 1] = _mm256_unpackhi_epi8 (from[k], from[k + 4]);
  }
}

void
dlp_gather_avx2 (uint8_t *dst, const uint8_t *const *rows, int n)
{
  if (n < BLOCK) {
    dlp_gather_c (dst, rows, n);
    return;
  }
  for (int start = 0; start < n; start += BLOCK) {
    int i = dlp_gather_block (start, BLOCK, n);
    __m256i *out = (__m256i *) (dst + 8 * i), a[8], b[8];

#pragma GCC unroll 8
    for (int k = 0; k < 8; k++)
      a[k] = _mm256_loadu_si256 ((const __m256i *) (rows[k] + i));
    swap_bits (a, 1, 0x55);
    swap_bits (a, 2, 0x33);
    swap_bits (a, 4, 0x0f);

    /* Bit 7 is the leftmost pixel. */
    zip (b, (__m256i[]){ a[7], a[6], a[5], a[4], a[3], a[2], a[1], a[0] });
    zip (a, b);
    zip (b, a);
#pragma GCC unroll 4
    for (int k = 0; k < 4; k++) {
      _mm256_storeu_si256 (out + k,
          _mm256_permute2x128_si256 (b[2 * k], b[2 * k + 1], 0x20));
      _mm256_storeu_si256 (out + k + 4,
          _mm256_permute2x128_si256 (b[2 * k], b[2 * k + 1], 0x31));
    }
  }
}
