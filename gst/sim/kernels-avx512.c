/* SPDX-License-Identifier: LGPL-2.1-or-later */

#include "gst/sim/kernels.h"

#ifdef __x86_64__

#include <immintrin.h>

#define AVX512 __attribute__ ((target ("avx512f,avx512bw,avx512vbmi,gfni")))
#define LOAD(p) _mm512_loadu_si512 (p)
#define STORE(p, v) _mm512_storeu_si512 (p, v)

/* Gathers the eight planes' bytes for each eight mirrors, and transposes each
 * such square of bits. A step makes 512 levels. */
static AVX512 void
merge (guint8 *levels, const guint8 *row, gsize plane_size, guint n_planes,
    guint width)
{
  /* Unpacking works within 128-bit quarters; this order undoes that. */
  static const guint16 order[32] = { 0, 4, 8, 12, 16, 20, 24, 28, 1, 5, 9, 13,
    17, 21, 25, 29, 2, 6, 10, 14, 18, 22, 26, 30, 3, 7, 11, 15, 19, 23, 27,
    31 };
  const __m512i columns = _mm512_set1_epi64 (0x0102040810204080);

  for (guint x = 0; x < width; x += 512) {
    guint n_bytes = MIN ((width - x + 7) / 8, 64);
    __mmask64 inside = G_MAXUINT64 >> (64 - n_bytes);
    __m512i v[8], next[8];

#pragma GCC unroll 8
    for (guint i = 0; i < 8; i++) {
      v[i] = i + n_planes < 8
          ? _mm512_setzero_si512 ()
          : _mm512_permutexvar_epi16 (LOAD (order),
                _mm512_maskz_loadu_epi8 (inside,
                    row + (i + n_planes - 8) * plane_size + x / 8));
    }
    /* The processor does not follow 24 streams by itself. */
    for (guint plane = 0; plane < n_planes; plane++)
      __builtin_prefetch (row + plane * plane_size + x / 8 + 256);
#pragma GCC unroll 3
    for (guint stage = 0; stage < 3; stage++) {
#pragma GCC unroll 4
      for (guint i = 0; i < 4; i++) {
        next[2 * i] = _mm512_unpacklo_epi8 (v[i], v[i + 4]);
        next[2 * i + 1] = _mm512_unpackhi_epi8 (v[i], v[i + 4]);
      }
#pragma GCC unroll 8
      for (guint i = 0; i < 8; i++)
        v[i] = next[i];
    }
#pragma GCC unroll 8
    for (guint i = 0; i < 8; i++) {
      if (8 * i < n_bytes)
        STORE (levels + x + 64 * i,
            _mm512_gf2p8affine_epi64_epi8 (columns, v[i], 0));
    }
  }
}

static AVX512 void
look_up (guint8 *codes, const guint8 *levels, const guint8 table[256],
    guint width)
{
  const __m512i a = LOAD (table), b = LOAD (table + 64);
  const __m512i c = LOAD (table + 128), d = LOAD (table + 192);

  for (guint x = 0; x < width; x += 64) {
    __m512i level = LOAD (levels + x);

    STORE (codes + x,
        _mm512_mask_blend_epi8 (_mm512_movepi8_mask (level),
            _mm512_permutex2var_epi8 (a, level, b),
            _mm512_permutex2var_epi8 (c, level, d)));
  }
}

static AVX512 void
interleave (guint8 *pixels, const guint8 *const rows[4], guint width)
{
  /* Unpacking works within 128-bit quarters; this order undoes that. */
  const __m512i order =
      _mm512_setr_epi32 (0, 4, 8, 12, 1, 5, 9, 13, 2, 6, 10, 14, 3, 7, 11, 15);
  const guint8 *rest[4] = { rows[0], rows[1], rows[2], rows[3] };

  for (; width >= 64; width -= 64, pixels += 256) {
    __m512i v[4];

#pragma GCC unroll 4
    for (guint i = 0; i < 4; i++) {
      v[i] = _mm512_permutexvar_epi32 (order, LOAD (rest[i]));
      rest[i] += 64;
    }
    __m512i ab_low = _mm512_unpacklo_epi8 (v[0], v[1]);
    __m512i ab_high = _mm512_unpackhi_epi8 (v[0], v[1]);
    __m512i cd_low = _mm512_unpacklo_epi8 (v[2], v[3]);
    __m512i cd_high = _mm512_unpackhi_epi8 (v[2], v[3]);

    STORE (pixels, _mm512_unpacklo_epi16 (ab_low, cd_low));
    STORE (pixels + 64, _mm512_unpackhi_epi16 (ab_low, cd_low));
    STORE (pixels + 128, _mm512_unpacklo_epi16 (ab_high, cd_high));
    STORE (pixels + 192, _mm512_unpackhi_epi16 (ab_high, cd_high));
  }
  dlp_sim_kernels_c.interleave (pixels, rest, width);
}

const DlpSimKernels *
dlp_sim_kernels_avx512 (void)
{
  static const DlpSimKernels kernels = { merge, look_up, interleave };

  return __builtin_cpu_supports ("avx512bw") &&
          __builtin_cpu_supports ("avx512vbmi") &&
          __builtin_cpu_supports ("gfni")
      ? &kernels
      : NULL;
}

#else

const DlpSimKernels *
dlp_sim_kernels_avx512 (void)
{
  return NULL;
}

#endif
