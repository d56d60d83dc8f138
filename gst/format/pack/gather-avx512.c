/* SPDX-License-Identifier: LGPL-2.1-or-later */

/* Needs AVX-512 F and BW. The kernel test also builds it on SIMDe. */

#include "gst/format/pack/gather.h"

#ifndef SIMDE_ENABLE_NATIVE_ALIASES
#include <immintrin.h>
#endif
#include <string.h>

#define BLOCK 8

/* Eight bytes of a row serve as the mask of 64 pixels. */
void
dlp_gather_avx512 (uint8_t *dst, const uint8_t *const *rows, int n)
{
  const __m512i leftmost_first =
      _mm512_set4_epi32 (0x08090a0b, 0x0c0d0e0f, 0x00010203, 0x04050607);
  const uint8_t *from[8];

  if (n < BLOCK) {
    dlp_gather_c (dst, rows, n);
    return;
  }
  /* A copy, which the stores cannot alias. */
  memcpy (from, rows, sizeof from);
  for (int start = 0; start < n; start += BLOCK) {
    int i = dlp_gather_block (start, BLOCK, n);
    __m512i pixels = _mm512_setzero_si512 ();

#pragma GCC unroll 8
    for (int k = 0; k < 8; k++) {
      uint64_t mask;

      memcpy (&mask, from[k] + i, sizeof mask);
      pixels = _mm512_mask_add_epi8 (pixels, mask, pixels,
          _mm512_set1_epi8 ((char) (1 << k)));
    }
    _mm512_storeu_si512 (dst + 8 * i,
        _mm512_shuffle_epi8 (pixels, leftmost_first));
  }
}
