/* SPDX-License-Identifier: LGPL-2.1-or-later */

/* What the two files of the AVX-512 tier share. The tier needs F, BW, VBMI and
 * GFNI: Ice Lake, Zen 4 or later. The kernel test also builds it on SIMDe. */

#pragma once

#ifndef SIMDE_ENABLE_NATIVE_ALIASES
#include <immintrin.h>
#endif

#include "gst/pixel/kernels.h"

/* SIMDe's code takes a minute to compile if it is all inlined. */
#ifdef SIMDE_ENABLE_NATIVE_ALIASES
#define ALWAYS_INLINE static __attribute__ ((noinline))
#else
#define ALWAYS_INLINE static inline __attribute__ ((always_inline))
#endif

/* Pixels that fill a vector with their levels, and with one plane's bits. */
#define STEP 64
#define BLOCK (8 * STEP)

/* A vector whose byte i is @f (i). */
#define BYTES(f) \
  _mm512_loadu_si512 (({ \
    static const uint8_t bytes[] = { SIXTEEN (f, 0), SIXTEEN (f, 16), \
      SIXTEEN (f, 32), SIXTEEN (f, 48) }; \
    bytes; \
  }))
#define SIXTEEN(f, i) \
  FOUR (f, i), FOUR (f, (i) + 4), FOUR (f, (i) + 8), FOUR (f, (i) + 12)
#define FOUR(f, i) f (i), f ((i) + 1), f ((i) + 2), f ((i) + 3)

#define TOP_BYTES(i) (2 * (i) + 1)

void dlp_make_planes_avx512 (uint8_t *dst, size_t plane_size, const DlpRow *row,
    const DlpShading *shading, const uint16_t *noise, int n);

/* A mask of the first @n of 64, for any @n. */
ALWAYS_INLINE uint64_t
first (int n)
{
  return n >= 64 ? UINT64_MAX : n <= 0 ? 0 : (UINT64_C (1) << n) - 1;
}

/* Reads no more than @n bytes, and gives zeros for the rest. */
ALWAYS_INLINE __m512i
load_first (const void *src, int n)
{
  return n >= 64 ? _mm512_loadu_si512 (src)
                 : _mm512_maskz_loadu_epi8 (first (n), src);
}

/* Turns each eight levels into a byte for each plane, the top plane first. */
ALWAYS_INLINE __m512i
transpose_bits (__m512i levels)
{
  return _mm512_gf2p8affine_epi64_epi8 (_mm512_set1_epi64 (0x0102040810204080),
      levels, 0);
}

#define UPPER_PLANES(i) ((i) % 16 * 8 + (i) / 16)
#define LOWER_PLANES(i) (UPPER_PLANES (i) + 4)

/* Writes @n_bytes to each of @depth planes, from a block of transposed bits. */
ALWAYS_INLINE void
store_planes (uint8_t *dst, size_t plane_size, const __m512i bits[8], int depth,
    int n_bytes)
{
  uint64_t mask = first (n_bytes);

#pragma GCC unroll 2
  for (int top = 0; top < 8; top += 4) {
    __m512i order = top ? BYTES (LOWER_PLANES) : BYTES (UPPER_PLANES);
    __m512i v[4], w[4];

    if (top >= depth)
      break;
      /* Each quarter of these is 128 pixels of one plane. */
#pragma GCC unroll 4
    for (int k = 0; k < 4; k++)
      v[k] = _mm512_permutex2var_epi8 (bits[2 * k], order, bits[2 * k + 1]);
#pragma GCC unroll 2
    for (int k = 0; k < 2; k++) {
      w[k] = _mm512_shuffle_i32x4 (v[2 * k], v[2 * k + 1], 0x88);
      w[k + 2] = _mm512_shuffle_i32x4 (v[2 * k], v[2 * k + 1], 0xdd);
    }
#pragma GCC unroll 2
    for (int k = 0; k < 2; k++) {
      v[k] = _mm512_shuffle_i32x4 (w[2 * k], w[2 * k + 1], 0x88);
      v[k + 2] = _mm512_shuffle_i32x4 (w[2 * k], w[2 * k + 1], 0xdd);
    }
#pragma GCC unroll 4
    for (int k = 0; k < 4; k++)
      if (top + k < depth)
        _mm512_mask_storeu_epi8 (dst + (top + k) * plane_size, mask, v[k]);
  }
}
