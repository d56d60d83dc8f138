/* SPDX-License-Identifier: LGPL-2.1-or-later */

#include "gst/pixel/kernels-avx512.h"

typedef __m512i Vector;
#define LANES 32
#define OP(name) _mm512_##name
#define BITWISE(name) _mm512_##name##_si512

#include "gst/pixel/kernels-x86.h"

/* Packing and unpacking work within each quarter. These make up for it. */
static inline Vector
after_packing (Vector value)
{
  return _mm512_permutexvar_epi64 (_mm512_set_epi64 (7, 5, 3, 1, 6, 4, 2, 0),
      value);
}

static inline Vector
before_unpacking (Vector value)
{
  return _mm512_permutexvar_epi64 (_mm512_set_epi64 (7, 3, 6, 2, 5, 1, 4, 0),
      value);
}

static inline Vector
load_even_words (const uint8_t *src)
{
  Vector mask = _mm512_set1_epi32 (0xffff);

  return after_packing (
      _mm512_packus_epi32 (_mm512_and_si512 (load_source (src), mask),
          _mm512_and_si512 (load_source (src + 64), mask)));
}

static void
widen8 (int16_t *dst, const uint8_t *src, ptrdiff_t step, int n)
{
  int i = 0;

  for (; step == 1 && i + 64 <= n; i += 64) {
    Vector bytes = before_unpacking (_mm512_xor_si512 (load_source (src + i),
        WORDS (0x8080)));

    STORE (dst + i, _mm512_unpacklo_epi8 (WORDS (0), bytes));
    STORE (dst + i + 32, _mm512_unpackhi_epi8 (WORDS (0), bytes));
  }
  for (; step == 2 && i + 32 < n; i += 32)
    STORE (dst + i,
        flip_sign (_mm512_slli_epi16 (load_source (src + 2 * i), 8)));
  for (; step == 4 && i + 32 < n; i += 32)
    STORE (dst + i,
        flip_sign (_mm512_slli_epi16 (load_even_words (src + 4 * i), 8)));
  dlp_widen8_avx2 (dst + i, src + i * step, step, n - i);
}

static void
widen16 (int16_t *dst, const uint8_t *src, ptrdiff_t step, int shift, int n)
{
  Vector factor = WORDS (1 << shift);
  int i = 0;

  for (; step == 2 && i + 32 <= n; i += 32)
    STORE (dst + i,
        flip_sign (_mm512_mullo_epi16 (load_source (src + 2 * i), factor)));
  for (; step == 4 && i + 32 < n; i += 32)
    STORE (dst + i,
        flip_sign (_mm512_mullo_epi16 (load_even_words (src + 4 * i), factor)));
  if (step == 4 && n > 32) {
    /* One more vector, which overlaps, leaves only the last sample. */
    i = n - 1;
    STORE (dst + i - 32,
        flip_sign (_mm512_mullo_epi16 (load_even_words (src + 4 * (i - 32)),
            factor)));
  }
  dlp_kernels_c.widen16 (dst + i, src + i * step, step, shift, n - i);
}

static void
upsample (int16_t *dst, const int16_t *src, int left, int right, int n)
{
  int i = 0;

  for (; i + 32 <= n; i += 32) {
    Vector middle = LOAD (src + i);
    Vector even =
        before_unpacking (mix (middle, LOAD (src + i - 1), WORDS (-left)));
    Vector odd =
        before_unpacking (mix (middle, LOAD (src + i + 1), WORDS (-right)));

    STORE (dst + 2 * i, _mm512_unpacklo_epi16 (even, odd));
    STORE (dst + 2 * i + 32, _mm512_unpackhi_epi16 (even, odd));
  }
  dlp_kernels_c.upsample (dst + 2 * i, src + i, left, right, n - i);
}

#define START_OF_EACH_TAP(i) ((i) / 8 * 4 + (i) % 2)
#define START_OF_EACH_LATER_TAP(i) (START_OF_EACH_TAP (i) + 32)
#define TAP_NUMBERS(i) ((i) % 2 ? 0 : (i) / 2 % DLP_BLOCK_TAPS)
#define EVEN_SUMS(i) ((i) / 4 * 8 + (i) % 4)
#define ODD_SUMS(i) (EVEN_SUMS (i) + 4)

/* Sums two blocks of outputs. Their samples are picked from a window of 64,
 * where @offsets are their starts. @size bytes can be read at @src. */
static inline Vector
filter_window (const int16_t *src, int size, Vector offsets,
    const int16_t *taps, int n_blocks)
{
  Vector first_places = _mm512_add_epi16 (BYTES (TAP_NUMBERS),
      _mm512_permutexvar_epi8 (BYTES (START_OF_EACH_TAP), offsets));
  Vector later_places = _mm512_add_epi16 (BYTES (TAP_NUMBERS),
      _mm512_permutexvar_epi8 (BYTES (START_OF_EACH_LATER_TAP), offsets));
  Vector a = WORDS (0), b = WORDS (0);

  for (int k = 0; k < n_blocks; k++, src += 4, size -= 8) {
    Vector low = load_first (src, size),
           high = load_first (src + 32, size - 64);

    a = _mm512_add_epi32 (a,
        _mm512_madd_epi16 (_mm512_permutex2var_epi16 (low, first_places, high),
            LOAD (taps + 32 * k)));
    b = _mm512_add_epi32 (b,
        _mm512_madd_epi16 (_mm512_permutex2var_epi16 (low, later_places, high),
            LOAD (taps + 32 * (n_blocks + k))));
  }
  return _mm512_add_epi32 (_mm512_permutex2var_epi8 (a, BYTES (EVEN_SUMS), b),
      _mm512_permutex2var_epi8 (a, BYTES (ODD_SUMS), b));
}

static void
filter_columns (int16_t *dst, const int16_t *src, const int32_t *starts,
    const int16_t *taps, int n_blocks, int n)
{
  int n_taps = n_blocks * DLP_BLOCK_TAPS, end = starts[n - 1] + n_taps, i = 0;

  for (; i + 16 <= n; i += 16) {
    Vector offsets =
        _mm512_sub_epi32 (LOAD (starts + i), _mm512_set1_epi32 (starts[i]));
    Vector sums;

    /* The window is too small for shrinking by more than four. */
    if (starts[i + 15] - starts[i] > 64 - DLP_BLOCK_TAPS)
      break;
    sums = filter_window (src + starts[i], 2 * (end - starts[i]), offsets,
        taps + i * n_taps, n_blocks);
    _mm256_storeu_si256 ((void *) (dst + i),
        _mm512_castsi512_si256 (after_packing (round_taps (sums, sums))));
  }
  dlp_filter_columns_avx2 (dst + i, src, starts + i, taps + i * n_taps,
      n_blocks, n - i);
}

static inline Vector
load_terms (const DlpCurve *curve, int power)
{
  return _mm512_broadcast_i64x4 (_mm256_loadu_si256 ((const void *)
                                                         curve->terms[power]));
}

static void
apply_curve (int16_t *row, const DlpCurve *curve, int n)
{
  Vector constant = load_terms (curve, 0), linear = load_terms (curve, 1);
  Vector square = load_terms (curve, 2);
  int i = 0;

  for (; i + 32 <= n; i += 32) {
    Vector codes = LOAD (row + i);
    Vector segments = _mm512_srli_epi16 (codes, DLP_SEGMENT_BITS);

    STORE (row + i,
        parabola (codes, _mm512_permutexvar_epi16 (segments, constant),
            _mm512_permutexvar_epi16 (segments, linear),
            _mm512_permutexvar_epi16 (segments, square)));
  }
  dlp_kernels_c.curve (row + i, curve, n - i);
}

static void
dither (uint8_t *dst, const int16_t *light, const uint16_t *noise, int depth,
    int n)
{
  Vector a = load_noise (noise, depth), b = load_noise (noise + 32, depth);
  int i = 0;

  for (; i + 64 <= n; i += 64)
    STORE (dst + i, after_packing (dither_pair (light + i, a, b)));
  dlp_kernels_c.dither (dst + i, light + i, noise, depth, n - i);
}

static void
split (uint8_t *dst, size_t plane_size, const uint8_t *src, int depth, int n)
{
  for (int i = 0; i < n; i += BLOCK) {
    Vector bits[8];

#pragma GCC unroll 8
    for (int k = 0; k < 8; k++) {
      bits[k] =
          transpose_bits (load_first (src + i + k * STEP, n - i - k * STEP));
      __builtin_prefetch (src + i + k * STEP + DLP_SOURCE_LEAD);
      if (k < depth)
        __builtin_prefetch (dst + k * plane_size + (i + n) / 8, 1);
    }
    store_planes (dst + i / 8, plane_size, bits, depth, (n - i + 7) / 8);
  }
}

void
dlp_kernels_add_avx512 (DlpKernels *kernels)
{
  add_common_kernels (kernels);
  kernels->widen8 = widen8;
  kernels->widen16 = widen16;
  kernels->upsample = upsample;
  kernels->filter_columns = filter_columns;
  kernels->curve = apply_curve;
  kernels->dither = dither;
  kernels->split = split;
  kernels->make_planes = dlp_make_planes_avx512;
}
