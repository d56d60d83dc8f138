/* SPDX-License-Identifier: LGPL-2.1-or-later */

#include "gst/sim/kernels.h"

#ifdef __x86_64__

#include <immintrin.h>
#include <string.h>

#define AVX512 __attribute__ ((target ("avx512f,avx512bw,avx512vbmi")))
#define LOAD(p) _mm512_loadu_si512 (p)
#define STORE(p, v) _mm512_storeu_si512 (p, v)

/* Eight bytes of a plane are a mask that picks the levels with its weight. */
static inline AVX512 void
merge_planes (guint8 *levels, const guint8 *row, gsize plane_size,
    guint n_planes, guint n_bytes)
{
  /* A mask starts at a byte's lowest bit, and a row at its highest. */
  const __m512i reverse =
      _mm512_set4_epi32 (0x08090a0b, 0x0c0d0e0f, 0x00010203, 0x04050607);

  /* The last step overlaps the one before, so as to end with the row. */
  for (guint step = 0; step < n_bytes; step += 8) {
    guint byte = MIN (step, n_bytes - 8);
    __m512i sum = _mm512_setzero_si512 ();

#pragma GCC unroll 8
    for (guint plane = 0; plane < n_planes; plane++) {
      __mmask64 on;

      memcpy (&on, row + plane * plane_size + byte, sizeof on);
      sum = _mm512_mask_add_epi8 (sum, on, sum,
          _mm512_set1_epi8 ((gchar) (1 << (n_planes - 1 - plane))));
    }
    STORE (levels + 8 * byte, _mm512_shuffle_epi8 (sum, reverse));
  }
}

static AVX512 void
merge (guint8 *levels, const guint8 *row, gsize plane_size, guint n_planes,
    guint width)
{
  guint n_bytes = (width + 7) / 8;

  if (n_bytes < 8)
    dlp_sim_kernels_c.merge (levels, row, plane_size, n_planes, width);
  else if (n_planes == 8) /* a constant, so that the weights are too */
    merge_planes (levels, row, plane_size, 8, n_bytes);
  else
    merge_planes (levels, row, plane_size, n_planes, n_bytes);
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
          __builtin_cpu_supports ("avx512vbmi")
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
