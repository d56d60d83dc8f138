/* SPDX-License-Identifier: LGPL-2.1-or-later */

#include "gst/sim/kernels.h"

#if defined(__x86_64__) || defined(__i386__)

#include <immintrin.h>

#define AVX2 __attribute__ ((target ("avx2")))
#define LOAD(p) _mm256_loadu_si256 ((const __m256i *) (p))
#define STORE(p, v) _mm256_storeu_si256 ((__m256i *) (p), v)

/* Swaps the bits of @low that @mask picks with those @shift above in @high. */
static inline AVX2 void
swap_bits (__m256i *low, __m256i *high, gint shift, guint8 mask)
{
  __m256i differ = (_mm256_srli_epi16 (*high, shift) ^ *low) &
      _mm256_set1_epi8 ((gchar) mask);

  *low ^= differ;
  *high ^= _mm256_slli_epi16 (differ, shift);
}

/* Makes 256 levels by transposing 32 squares of eight bits by eight. */
static inline AVX2 void
merge_256 (guint8 *levels, const guint8 *row, gsize plane_size, guint n_planes)
{
  static const guint8 masks[] = { 0x55, 0x33, 0x0f };
  __m256i v[8], next[8];

#pragma GCC unroll 8
  for (guint i = 0; i < 8; i++) {
    v[i] = i + n_planes < 8 ? _mm256_setzero_si256 ()
                            : LOAD (row + (i + n_planes - 8) * plane_size);
  }
#pragma GCC unroll 8
  for (guint stage = 0; stage < 3; stage++) {
#pragma GCC unroll 8
    for (guint i = 0; i < 8; i++) {
      if (!(i & 1 << stage))
        swap_bits (&v[i], &v[i + (1 << stage)], 1 << stage, masks[stage]);
    }
  }
  /* Byte j of v[i] is now mirror 8j + i; three perfect shuffles sort them. */
#pragma GCC unroll 8
  for (guint stage = 0; stage < 3; stage++) {
#pragma GCC unroll 8
    for (guint i = 0; i < 4; i++) {
      next[2 * i] = _mm256_unpacklo_epi8 (v[i], v[i + 4]);
      next[2 * i + 1] = _mm256_unpackhi_epi8 (v[i], v[i + 4]);
    }
#pragma GCC unroll 8
    for (guint i = 0; i < 8; i++)
      v[i] = next[i];
  }
#pragma GCC unroll 8
  for (guint i = 0; i < 8; i++) {
    _mm256_storeu2_m128i ((__m128i *) (levels + 128) + i,
        (__m128i *) levels + i, v[i]);
  }
}

static AVX2 void
merge (guint8 *levels, const guint8 *row, gsize plane_size, guint n_planes,
    guint width)
{
  guint n_bytes = (width + 7) / 8;

  if (n_bytes < 32) {
    dlp_sim_kernels_c.merge (levels, row, plane_size, n_planes, width);
    return;
  }
  /* The last step overlaps the one before, so as to end with the row. */
  for (guint step = 0; step < n_bytes; step += 32) {
    guint byte = MIN (step, n_bytes - 32);

    merge_256 (levels + 8 * byte, row + byte, plane_size, n_planes);
  }
}

/* A shuffle looks up 16 entries, and gives 0 for a negative index. So each
 * half of the table is stored as the differences between its sixteenths, and
 * an index that falls by 16 at each step collects those up to its own. */
static AVX2 void
look_up (guint8 *codes, const guint8 *levels, const guint8 table[256],
    guint width)
{
  const __m128i *parts = (const __m128i *) table;
  __m256i steps[16];

  for (guint i = 0; i < 16; i++) {
    __m128i part = _mm_loadu_si128 (parts + i);

    if (i % 8 > 0)
      part ^= _mm_loadu_si128 (parts + i - 1);
    steps[i] = _mm256_broadcastsi128_si256 (part);
  }
  for (guint x = 0; x < width; x += 32) {
    __m256i level = LOAD (levels + x);
    __m256i index = level & _mm256_set1_epi8 (0x7f);
    __m256i low = _mm256_setzero_si256 (), high = low;

#pragma GCC unroll 8
    for (guint i = 0; i < 8; i++) {
      low ^= _mm256_shuffle_epi8 (steps[i], index);
      high ^= _mm256_shuffle_epi8 (steps[8 + i], index);
      index = _mm256_sub_epi8 (index, _mm256_set1_epi8 (16));
    }
    STORE (codes + x, _mm256_blendv_epi8 (low, high, level));
  }
}

static AVX2 void
interleave (guint8 *pixels, const guint8 *const rows[4], guint width)
{
  /* Unpacking works within 128-bit halves; this order undoes that. */
  const __m256i order = _mm256_setr_epi32 (0, 2, 4, 6, 1, 3, 5, 7);
  const guint8 *rest[4] = { rows[0], rows[1], rows[2], rows[3] };

  for (; width >= 32; width -= 32) {
    __m256i v[4];

#pragma GCC unroll 8
    for (guint i = 0; i < 4; i++) {
      v[i] = _mm256_permutevar8x32_epi32 (LOAD (rest[i]), order);
      rest[i] += 32;
    }
    __m256i ab_low = _mm256_unpacklo_epi8 (v[0], v[1]);
    __m256i ab_high = _mm256_unpackhi_epi8 (v[0], v[1]);
    __m256i cd_low = _mm256_unpacklo_epi8 (v[2], v[3]);
    __m256i cd_high = _mm256_unpackhi_epi8 (v[2], v[3]);

    STORE (pixels, _mm256_unpacklo_epi16 (ab_low, cd_low));
    STORE (pixels + 32, _mm256_unpackhi_epi16 (ab_low, cd_low));
    STORE (pixels + 64, _mm256_unpacklo_epi16 (ab_high, cd_high));
    STORE (pixels + 96, _mm256_unpackhi_epi16 (ab_high, cd_high));
    pixels += 4 * 32;
  }
  dlp_sim_kernels_c.interleave (pixels, rest, width);
}

const DlpSimKernels *
dlp_sim_kernels_avx2 (void)
{
  static const DlpSimKernels kernels = { merge, look_up, interleave };

  return __builtin_cpu_supports ("avx2") ? &kernels : NULL;
}

#else

const DlpSimKernels *
dlp_sim_kernels_avx2 (void)
{
  return NULL;
}

#endif
