/* SPDX-License-Identifier: LGPL-2.1-or-later */

/* The kernels that are the same at every vector width. The file that includes
 * this defines Vector, LANES (of 16 bits), OP() and BITWISE(). */

#pragma once

#include "gst/pixel/kernels.h"

#define LOAD(address) BITWISE (loadu) ((const void *) (address))
#define STORE(address, value) BITWISE (storeu) ((void *) (address), value)
#define WORDS(value) OP (set1_epi16) ((int16_t) (value))

/* The AVX-512 tier leaves rare cases to these. */
void dlp_widen8_avx2 (int16_t *dst, const uint8_t *src, ptrdiff_t step, int n);
void dlp_filter_columns_avx2 (int16_t *dst, const int16_t *src,
    const int32_t *starts, const int16_t *taps, int n_blocks, int n);

static inline Vector
load_source (const uint8_t *src)
{
  __builtin_prefetch (src + DLP_SOURCE_LEAD);
  return LOAD (src);
}

/* Adds or removes DLP_SAMPLE_BIAS. */
static inline Vector
flip_sign (Vector words)
{
  return BITWISE (xor) (words, WORDS (0x8000));
}

static inline Vector
to_code (Vector value)
{
  return OP (min_epi16) (OP (max_epi16) (value, WORDS (0)),
      WORDS (DLP_CODE_MAX));
}

static inline Vector
mix (Vector a, Vector b, Vector negated_weight)
{
  return OP (sub_epi16) (OP (add_epi16) (a,
                             OP (mulhi_epi16) (a, negated_weight)),
      OP (mulhi_epi16) (b, negated_weight));
}

static inline Vector
round_taps (Vector low, Vector high)
{
  Vector half = OP (set1_epi32) (1 << (DLP_TAP_BITS - 1));

  return OP (packs_epi32) (OP (srai_epi32) (OP (add_epi32) (low, half),
                               DLP_TAP_BITS),
      OP (srai_epi32) (OP (add_epi32) (high, half), DLP_TAP_BITS));
}

/* As dlp_curve_evaluate(), given the terms of each code's segment. */
static inline Vector
parabola (Vector codes, Vector constant, Vector linear, Vector square)
{
  Vector place = flip_sign (OP (slli_epi16) (codes, 16 - DLP_SEGMENT_BITS));
  Vector slope = OP (add_epi16) (linear, OP (mulhrs_epi16) (place, square));

  return OP (adds_epi16) (constant, OP (mulhrs_epi16) (place, slope));
}

/* Thresholds that also take the bias off the light that they are added to. */
static inline Vector
load_noise (const uint16_t *noise, int depth)
{
  return flip_sign (OP (srl_epi16) (LOAD (noise), _mm_cvtsi32_si128 (depth)));
}

/* The top bytes of two vectors, interleaved 8 bytes at a time. */
static inline Vector
dither_pair (const int16_t *light, Vector first_noise, Vector second_noise)
{
  return OP (packus_epi16) (OP (srli_epi16) (OP (add_epi16) (LOAD (light),
                                                 first_noise),
                                8),
      OP (srli_epi16) (OP (add_epi16) (LOAD (light + LANES), second_noise), 8));
}

static void
blend (int16_t *dst, const int16_t *a, const int16_t *b, int weight, int n)
{
  int i = 0;

  for (; i + LANES <= n; i += LANES)
    STORE (dst + i, mix (LOAD (a + i), LOAD (b + i), WORDS (-weight)));
  dlp_kernels_c.blend (dst + i, a + i, b + i, weight, n - i);
}

static void
filter_rows (int16_t *dst, const int16_t *const *rows, const int16_t *taps,
    int n_taps, int n)
{
  /* Rows are taken in pairs; an odd one is paired with itself and 0. */
  int32_t pairs[DLP_MAX_TAPS / 2];
  const int16_t *partners[DLP_MAX_TAPS / 2];
  int n_pairs = (n_taps + 1) / 2, i = 0;

  for (int k = 0; k < n_pairs; k++) {
    int paired = 2 * k + 1 < n_taps;

    pairs[k] = (uint16_t) taps[2 * k] + (paired ? taps[2 * k + 1] * 65536 : 0);
    partners[k] = rows[2 * k + paired];
  }
  for (; i + 2 * LANES <= n; i += 2 * LANES) {
    Vector sums[4] = { WORDS (0), WORDS (0), WORDS (0), WORDS (0) };

    for (int k = 0; k < n_pairs; k++) {
      Vector pair = OP (set1_epi32) (pairs[k]);

#pragma GCC unroll 2
      for (int half = 0; half < 2; half++) {
        Vector a = LOAD (rows[2 * k] + i + half * LANES);
        Vector b = LOAD (partners[k] + i + half * LANES);

        sums[2 * half] = OP (add_epi32) (sums[2 * half],
            OP (madd_epi16) (OP (unpacklo_epi16) (a, b), pair));
        sums[2 * half + 1] = OP (add_epi32) (sums[2 * half + 1],
            OP (madd_epi16) (OP (unpackhi_epi16) (a, b), pair));
      }
    }
    STORE (dst + i, round_taps (sums[0], sums[1]));
    STORE (dst + i + LANES, round_taps (sums[2], sums[3]));
  }
  dlp_filter_rows_from (dst, rows, taps, n_taps, i, n);
}

static void
matrix (int16_t *y, int16_t *u, int16_t *v, const DlpMatrix *m, int n)
{
  Vector gain = WORDS (m->gain), offset = WORDS (m->offset);
  Vector r_from_v = WORDS (m->r_from_v), g_from_u = WORDS (m->g_from_u);
  Vector g_from_v = WORDS (m->g_from_v), b_from_u = WORDS (m->b_from_u);
  int i = 0;

  for (; i + LANES <= n; i += LANES) {
    Vector luma =
        OP (add_epi16) (OP (mulhi_epi16) (LOAD (y + i), gain), offset);
    Vector cb = LOAD (u + i), cr = LOAD (v + i);
    Vector green = OP (add_epi16) (OP (mulhi_epi16) (cb, g_from_u),
        OP (mulhi_epi16) (cr, g_from_v));

    STORE (y + i,
        to_code (OP (add_epi16) (luma, OP (mulhi_epi16) (cr, r_from_v))));
    STORE (u + i, to_code (OP (add_epi16) (luma, green)));
    STORE (v + i,
        to_code (OP (add_epi16) (luma, OP (mulhi_epi16) (cb, b_from_u))));
  }
  dlp_kernels_c.matrix (y + i, u + i, v + i, m, n - i);
}

static void
range (int16_t *row, const DlpMatrix *m, int n)
{
  Vector gain = WORDS (m->gain), offset = WORDS (m->offset);
  int i = 0;

  for (; i + LANES <= n; i += LANES)
    STORE (row + i,
        to_code (OP (add_epi16) (OP (mulhi_epi16) (LOAD (row + i), gain),
            offset)));
  dlp_kernels_c.range (row + i, m, n - i);
}

static void
replicate (uint8_t *row, int depth, int n)
{
  Vector mask = WORDS (0xff00 >> depth & 0xff);
  Vector factor = WORDS (dlp_replication_factor (depth));
  int i = 0;

  for (; i + 2 * LANES <= n; i += 2 * LANES) {
    Vector bytes = LOAD (row + i);
    Vector even = OP (mullo_epi16) (BITWISE (and) (bytes, mask), factor);
    Vector odd =
        OP (mullo_epi16) (BITWISE (and) (OP (srli_epi16) (bytes, 8), mask),
            factor);

    STORE (row + i,
        BITWISE (or) (OP (srli_epi16) (even, 8),
            BITWISE (and) (odd, WORDS (0xff00))));
  }
  dlp_kernels_c.replicate (row + i, depth, n - i);
}

static void
add_common_kernels (DlpKernels *kernels)
{
  kernels->blend = blend;
  kernels->filter_rows = filter_rows;
  kernels->matrix = matrix;
  kernels->range = range;
  kernels->replicate = replicate;
}
