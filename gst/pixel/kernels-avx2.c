/* SPDX-License-Identifier: LGPL-2.1-or-later */

#include <immintrin.h>

typedef __m256i Vector;
#define LANES 16
#define OP(name) _mm256_##name
#define BITWISE(name) _mm256_##name##_si256

#include "gst/pixel/kernels-x86.h"

#include <string.h>

static inline Vector
load_halves (const void *low, const void *high)
{
  return _mm256_loadu2_m128i (high, low);
}

static inline Vector
load_twice (const void *half)
{
  return _mm256_broadcastsi128_si256 (_mm_loadu_si128 (half));
}

/* Packing and unpacking work within each half. This makes up for it. */
static inline Vector
swap_middle_quarters (Vector value)
{
  return _mm256_permute4x64_epi64 (value, 0xd8);
}

/* The low word of each of 16 double words. */
static inline Vector
load_even_words (const uint8_t *src)
{
  Vector mask = _mm256_set1_epi32 (0xffff);

  return swap_middle_quarters (
      _mm256_packus_epi32 (_mm256_and_si256 (load_source (src), mask),
          _mm256_and_si256 (LOAD (src + 32), mask)));
}

/* Every third of 48 bytes, as the top bytes of words. */
static inline Vector
load_thirds (const uint8_t *src)
{
  static const int8_t first[] = { -1, 0, -1, 3, -1, 6, -1, 9, -1, 12, -1, 15,
    -1, -1, -1, -1 };
  static const int8_t rest[] = { -1, -1, -1, -1, -1, -1, -1, -1, -1, -1, -1, -1,
    -1, 10, -1, 13 };

  return _mm256_or_si256 (_mm256_shuffle_epi8 (load_halves (src, src + 24),
                              load_twice (first)),
      _mm256_shuffle_epi8 (load_halves (src + 8, src + 32), load_twice (rest)));
}

/* Loads with gaps run past their last sample, so one is left for the end. */
void
dlp_widen8_avx2 (int16_t *dst, const uint8_t *src, ptrdiff_t step, int n)
{
  int i = 0;

  for (; step == 1 && i + 32 <= n; i += 32) {
    Vector bytes =
        swap_middle_quarters (_mm256_xor_si256 (load_source (src + i),
            WORDS (0x8080)));

    STORE (dst + i, _mm256_unpacklo_epi8 (WORDS (0), bytes));
    STORE (dst + i + 16, _mm256_unpackhi_epi8 (WORDS (0), bytes));
  }
  for (; step == 2 && i + 16 < n; i += 16)
    STORE (dst + i,
        flip_sign (_mm256_slli_epi16 (load_source (src + 2 * i), 8)));
  for (; step == 3 && i + 16 < n; i += 16)
    STORE (dst + i, flip_sign (load_thirds (src + 3 * i)));
  for (; step == 4 && i + 16 < n; i += 16)
    STORE (dst + i,
        flip_sign (_mm256_slli_epi16 (load_even_words (src + 4 * i), 8)));
  dlp_kernels_c.widen8 (dst + i, src + i * step, step, n - i);
}

static void
widen16 (int16_t *dst, const uint8_t *src, ptrdiff_t step, int shift, int n)
{
  Vector factor = WORDS (1 << shift);
  int i = 0;

  for (; step == 2 && i + 16 <= n; i += 16)
    STORE (dst + i,
        flip_sign (_mm256_mullo_epi16 (load_source (src + 2 * i), factor)));
  for (; step == 4 && i + 16 < n; i += 16)
    STORE (dst + i,
        flip_sign (_mm256_mullo_epi16 (load_even_words (src + 4 * i), factor)));
  dlp_kernels_c.widen16 (dst + i, src + i * step, step, shift, n - i);
}

static void
upsample (int16_t *dst, const int16_t *src, int left, int right, int n)
{
  int i = 0;

  for (; i + 16 <= n; i += 16) {
    Vector middle = LOAD (src + i);
    Vector even = mix (middle, LOAD (src + i - 1), WORDS (-left));
    Vector odd = mix (middle, LOAD (src + i + 1), WORDS (-right));
    Vector low = _mm256_unpacklo_epi16 (even, odd);
    Vector high = _mm256_unpackhi_epi16 (even, odd);

    STORE (dst + 2 * i, _mm256_permute2x128_si256 (low, high, 0x20));
    STORE (dst + 2 * i + 16, _mm256_permute2x128_si256 (low, high, 0x31));
  }
  dlp_kernels_c.upsample (dst + 2 * i, src + i, left, right, n - i);
}

static inline Vector
spread_block (const int16_t *src)
{
  int64_t block;

  memcpy (&block, src, sizeof block);
  return _mm256_set1_epi64x (block);
}

/* Four samples from each of four starts. */
static inline Vector
gather_blocks (const int16_t *src, const int32_t *starts)
{
  return _mm256_blend_epi32 (_mm256_blend_epi32 (spread_block (src + starts[0]),
                                 spread_block (src + starts[1]), 0x0c),
      _mm256_blend_epi32 (spread_block (src + starts[2]),
          spread_block (src + starts[3]), 0xc0),
      0xf0);
}

void
dlp_filter_columns_avx2 (int16_t *dst, const int16_t *src,
    const int32_t *starts, const int16_t *taps, int n_blocks, int n)
{
  int i = 0;

  for (; i + 8 <= n; i += 8) {
    Vector low = WORDS (0), high = WORDS (0), sums;

    for (int k = 0; k < 4 * n_blocks; k += 4, taps += 32) {
      low = _mm256_add_epi32 (low,
          _mm256_madd_epi16 (gather_blocks (src + k, starts + i), LOAD (taps)));
      high = _mm256_add_epi32 (high,
          _mm256_madd_epi16 (gather_blocks (src + k, starts + i + 4),
              LOAD (taps + 16)));
    }
    /* Outputs 0, 1, 4 and 5 are in the low half. */
    sums = _mm256_hadd_epi32 (low, high);
    sums = round_taps (sums, sums);
    _mm_storeu_si128 ((void *) (dst + i),
        _mm_unpacklo_epi32 (_mm256_castsi256_si128 (sums),
            _mm256_extracti128_si256 (sums, 1)));
  }
  dlp_kernels_c.filter_columns (dst + i, src, starts + i, taps, n_blocks,
      n - i);
}

static void
apply_curve (int16_t *row, const DlpCurve *curve, int n)
{
  Vector tables[3][2];
  int i = 0;

  for (int k = 0; k < 6; k++)
    tables[k / 2][k % 2] = load_twice (curve->term_bytes[k / 2][k % 2]);

  for (; i + 32 <= n; i += 32) {
    Vector a = LOAD (row + i), b = LOAD (row + i + 16), of_a[3], of_b[3];
    Vector segments =
        _mm256_packus_epi16 (_mm256_srli_epi16 (a, DLP_SEGMENT_BITS),
            _mm256_srli_epi16 (b, DLP_SEGMENT_BITS));

#pragma GCC unroll 3
    for (int k = 0; k < 3; k++) {
      Vector low = _mm256_shuffle_epi8 (tables[k][0], segments);
      Vector high = _mm256_shuffle_epi8 (tables[k][1], segments);

      of_a[k] = _mm256_unpacklo_epi8 (low, high);
      of_b[k] = _mm256_unpackhi_epi8 (low, high);
    }
    STORE (row + i, parabola (a, of_a[0], of_a[1], of_a[2]));
    STORE (row + i + 16, parabola (b, of_b[0], of_b[1], of_b[2]));
  }
  dlp_kernels_c.curve (row + i, curve, n - i);
}

static void
dither (uint8_t *dst, const int16_t *light, const uint16_t *noise, int depth,
    int n)
{
  Vector a = load_noise (noise, depth), b = load_noise (noise + 16, depth);
  Vector c = load_noise (noise + 32, depth), d = load_noise (noise + 48, depth);
  int i = 0;

  for (; i + 64 <= n; i += 64) {
    STORE (dst + i, swap_middle_quarters (dither_pair (light + i, a, b)));
    STORE (dst + i + 32,
        swap_middle_quarters (dither_pair (light + i + 32, c, d)));
  }
  dlp_kernels_c.dither (dst + i, light + i, noise, depth, n - i);
}

/* Swaps the bits of @a outside @mask with those of @b inside it. */
static inline void
swap_bits (Vector *a, Vector *b, int distance, int mask)
{
  Vector changes =
      _mm256_and_si256 (_mm256_xor_si256 (*a, _mm256_srli_epi16 (*b, distance)),
          _mm256_set1_epi8 ((char) ~mask));

  *a = _mm256_xor_si256 (*a, changes);
  *b = _mm256_xor_si256 (*b, _mm256_slli_epi16 (changes, distance));
}

/* Splits 256 pixels, by transposing first bytes and then bits. */
static inline void
split_block (uint8_t *dst, size_t plane_size, const uint8_t *src, int depth,
    int row_size)
{
  static const uint8_t pairs[] = { 0, 8, 1, 9, 2, 10, 3, 11, 4, 12, 5, 13, 6,
    14, 7, 15 };
  Vector v[8], shuffled[8];

#pragma GCC unroll 8
  for (int k = 0; k < 8; k++)
    v[k] = _mm256_shuffle_epi8 (load_halves (src + 16 * k, src + 16 * k + 128),
        load_twice (pairs));
#pragma GCC unroll 3
  for (int round = 0; round < 3; round++) {
#pragma GCC unroll 4
    for (int k = 0; k < 4; k++) {
      shuffled[2 * k] = _mm256_unpacklo_epi16 (v[k], v[k + 4]);
      shuffled[2 * k + 1] = _mm256_unpackhi_epi16 (v[k], v[k + 4]);
    }
#pragma GCC unroll 8
    for (int k = 0; k < 8; k++)
      v[k] = shuffled[k];
  }

  /* Now v[k] holds pixel k of each group of eight. */
#pragma GCC unroll 4
  for (int k = 0; k < 4; k++)
    swap_bits (&v[k], &v[k + 4], 4, 0xf0);
#pragma GCC unroll 4
  for (int k = 0; k < 4; k++)
    swap_bits (&v[k + (k & 2)], &v[k + (k & 2) + 2], 2, 0xcc);
#pragma GCC unroll 4
  for (int k = 0; k < 4; k++)
    swap_bits (&v[2 * k], &v[2 * k + 1], 1, 0xaa);

#pragma GCC unroll 8
  for (int plane = 0; plane < 8; plane++) {
    if (plane < depth) {
      STORE (dst + plane * plane_size, v[plane]);
      /* The processor does not foresee so many streams. */
      __builtin_prefetch (dst + plane * plane_size + row_size, 1);
    }
  }
}

static void
split (uint8_t *dst, size_t plane_size, const uint8_t *src, int depth, int n)
{
  static const uint8_t reversed[] = { 7, 6, 5, 4, 3, 2, 1, 0, 15, 14, 13, 12,
    11, 10, 9, 8 };
  int i = 0;

  /* For few planes it is quicker to pick the bits out. */
  for (; depth > 3 && n >= 256 && i + 32 <= n; i += 256) {
    /* The last block may overlap the one before. */
    if (i + 256 > n)
      i = (n - 256) & ~7;
    split_block (dst + i / 8, plane_size, src + i, depth, n / 8);
  }
  for (; i + 32 <= n; i += 32) {
    Vector bytes =
        _mm256_shuffle_epi8 (load_source (src + i), load_twice (reversed));

    for (int plane = 0; plane < depth; plane++) {
      int32_t bits = _mm256_movemask_epi8 (bytes);

      memcpy (dst + plane * plane_size + i / 8, &bits, sizeof bits);
      bytes = _mm256_add_epi8 (bytes, bytes);
    }
  }
  dlp_kernels_c.split (dst + i / 8, plane_size, src + i, depth, n - i);
}

static void
pack32 (uint8_t *dst, const uint8_t *const *rows, int n)
{
  const uint8_t *a = rows[0], *b = rows[1], *c = rows[2], *d = rows[3];
  Vector order = _mm256_setr_epi32 (0, 2, 4, 6, 1, 3, 5, 7);
  int i = 0;

  for (; i + 32 <= n; i += 32) {
    Vector va = _mm256_permutevar8x32_epi32 (LOAD (a + i), order);
    Vector vb = _mm256_permutevar8x32_epi32 (LOAD (b + i), order);
    Vector vc = _mm256_permutevar8x32_epi32 (LOAD (c + i), order);
    Vector vd = _mm256_permutevar8x32_epi32 (LOAD (d + i), order);
    Vector ab = _mm256_unpacklo_epi8 (va, vb);
    Vector cd = _mm256_unpacklo_epi8 (vc, vd);

    STORE (dst + 4 * i, _mm256_unpacklo_epi16 (ab, cd));
    STORE (dst + 4 * i + 32, _mm256_unpackhi_epi16 (ab, cd));
    ab = _mm256_unpackhi_epi8 (va, vb);
    cd = _mm256_unpackhi_epi8 (vc, vd);
    STORE (dst + 4 * i + 64, _mm256_unpacklo_epi16 (ab, cd));
    STORE (dst + 4 * i + 96, _mm256_unpackhi_epi16 (ab, cd));
  }
  dlp_kernels_c.pack32 (dst + 4 * i,
      (const uint8_t *[]){ a + i, b + i, c + i, d + i }, n - i);
}

void
dlp_kernels_add_avx2 (DlpKernels *kernels)
{
  add_common_kernels (kernels);
  kernels->widen8 = dlp_widen8_avx2;
  kernels->widen16 = widen16;
  kernels->upsample = upsample;
  kernels->filter_columns = dlp_filter_columns_avx2;
  kernels->curve = apply_curve;
  kernels->dither = dither;
  kernels->split = split;
  kernels->pack32 = pack32;
}
