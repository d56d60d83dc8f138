/* SPDX-License-Identifier: LGPL-2.1-or-later */

/* The make_planes kernel. With 32 registers, a step of 64 pixels goes from the
 * source to its bits without touching memory, and the waits for the source and
 * for the planes hide behind the arithmetic. */

#include "gst/pixel/kernels-avx512.h"

#define SPLAT(value) _mm512_set1_epi16 ((int16_t) (value))

/* Codes are held less half a segment. Then one rounding multiplication finds
 * the segment, and one shift the place in it. */
#define HALF_SEGMENT (1 << (DLP_SEGMENT_BITS - 1))

/* How far ahead of the stores to each plane the cache is filled, in bytes. */
#define PLANE_LEAD 256

/* A step's pixels are held in two vectors of words: the even and the odd ones
 * for DLP_ROW_YUV_BYTES, else the first 32 and the rest. */
typedef struct
{
  __m512i gain, offset, r_from_v, g_from_u, g_from_v, b_from_u;
  __m512i terms[3], noise[2], pixel_order;
  /* For DLP_ROW_RGB_BYTES: where each channel's bytes lie. */
  __m512i places[3];
  /* For DLP_ROW_YUV_BYTES: how much more a sample weighs than its neighbour,
   * and which sample is the neighbour of an even pixel. */
  __m512i own_weight;
  int left;
} Constants;

#define EVEN_WORDS(i) ((i) / 2 * 4 + (i) % 2)
#define ODD_WORDS(i) (EVEN_WORDS (i) + 2)
#define TOP_BYTES_IN_TURN(i) ((i) % 2 ? 64 + (i) : (i) + 1)
#define WORD_NUMBERS(i) ((i) % 2 ? 0 : (i) / 2)

ALWAYS_INLINE __m512i
flip_bytes (__m512i bytes)
{
  return _mm512_xor_si512 (bytes, SPLAT (0x8080));
}

/* The places of 32 samples that lie @step bytes apart, times @factor. */
ALWAYS_INLINE __m512i
list_places (int start, int step, int factor)
{
  return _mm512_add_epi16 (SPLAT (start * factor),
      _mm512_mullo_epi16 (BYTES (WORD_NUMBERS), SPLAT (step * factor)));
}

ALWAYS_INLINE void
init_constants (Constants *c, DlpRowKind kind, const DlpRow *row,
    const DlpShading *shading, const uint16_t *noise)
{
  const DlpMatrix *m = &shading->matrix;
  __m512i thresholds[2];

  c->gain = SPLAT (m->gain);
  c->offset = SPLAT (m->offset - HALF_SEGMENT);
  c->r_from_v = SPLAT (m->r_from_v);
  c->g_from_u = SPLAT (m->g_from_u);
  c->g_from_v = SPLAT (m->g_from_v);
  c->b_from_u = SPLAT (m->b_from_u);
  c->own_weight = SPLAT (row->cosited ? 1 : 3);
  c->left = row->cosited ? 0 : -1;
#pragma GCC unroll 3
  for (int k = 0; k < 3; k++) {
    c->terms[k] = _mm512_broadcast_i64x4 (
        _mm256_loadu_si256 ((const void *) shading->curve->terms[k]));
    c->places[k] = list_places (row->places[k], row->step, 256);
  }

#pragma GCC unroll 2
  for (int k = 0; k < 2; k++)
    c->noise[k] = thresholds[k] = _mm512_xor_si512 (SPLAT (DLP_SAMPLE_BIAS),
        _mm512_srl_epi16 (_mm512_loadu_si512 (noise + 32 * k),
            _mm_cvtsi32_si128 (shading->depth)));
  c->pixel_order = BYTES (TOP_BYTES);
  if (kind == DLP_ROW_YUV_BYTES) {
    c->noise[0] = _mm512_permutex2var_epi8 (thresholds[0], BYTES (EVEN_WORDS),
        thresholds[1]);
    c->noise[1] = _mm512_permutex2var_epi8 (thresholds[0], BYTES (ODD_WORDS),
        thresholds[1]);
    c->pixel_order = BYTES (TOP_BYTES_IN_TURN);
  }
}

/* Blends two lines of @n chroma bytes into the scratch row, scaled by the
 * weight that a sample has as a neighbour. Bytes leave room for that to be
 * exact. */
ALWAYS_INLINE void
prepare_chroma (const DlpRow *row, int component, int n)
{
  const uint8_t *upper = row->bytes[component], *lower = row->lower[component];
  int16_t *dst = row->samples[component];
  int step = row->step, size = (n - 1) * step + 1;
  int quarter = row->cosited ? 32 : 16;
  __m512i weights = SPLAT (quarter * (4 + 255 * row->quarters_down));
  __m512i pairs =
      _mm512_add_epi16 (list_places (0, step, 257), SPLAT (64 << 8));

  for (int i = 0; i < n; i += 32) {
    int at = i * step;
    __m512i bytes =
        _mm512_permutex2var_epi8 (load_first (upper + at, size - at), pairs,
            load_first (lower + at, size - at));

    __builtin_prefetch (lower + at + DLP_SOURCE_LEAD);
    _mm512_storeu_si512 (dst + i,
        _mm512_maddubs_epi16 (weights, flip_bytes (bytes)));
  }
  dst[-1] = dst[0];
  dst[n] = dst[n - 1];
}

/* Gives the samples of the @n pixels from @x on. */
ALWAYS_INLINE void
load_samples (__m512i samples[2][3], const Constants *c, DlpRowKind kind,
    const DlpRow *row, int x, int n)
{
  if (kind == DLP_ROW_YUV_BYTES) {
    __m512i luma = flip_bytes (load_first (row->bytes[0] + x, n));

    __builtin_prefetch (row->bytes[0] + x + DLP_SOURCE_LEAD);
    samples[0][0] = _mm512_slli_epi16 (luma, 8);
    samples[1][0] = _mm512_and_si512 (luma, SPLAT (0xff00));
#pragma GCC unroll 2
    for (int k = 1; k < 3; k++) {
      const int16_t *chroma = row->samples[k] + x / 2;
      __m512i own =
          _mm512_mullo_epi16 (_mm512_loadu_si512 (chroma), c->own_weight);

      samples[0][k] =
          _mm512_add_epi16 (own, _mm512_loadu_si512 (chroma + c->left));
      samples[1][k] = _mm512_add_epi16 (own, _mm512_loadu_si512 (chroma + 1));
    }
    return;
  }

#pragma GCC unroll 2
  for (int half = 0; half < 2; half++, x += 32, n -= 32) {
    if (kind == DLP_ROW_RGB_BYTES) {
      const uint8_t *src = row->bytes[0] + x * row->step;
      int size = (n < 32 ? n : 32) * row->step;
      __m512i a = flip_bytes (load_first (src, n < 32 ? size : 64));
      __m512i b = flip_bytes (load_first (src + 64, size - 64));

      __builtin_prefetch (src + DLP_SOURCE_LEAD);
      __builtin_prefetch (src + DLP_SOURCE_LEAD + 64);
#pragma GCC unroll 3
      for (int k = 0; k < 3; k++)
        samples[half][k] = _mm512_maskz_permutex2var_epi8 (0xaaaaaaaaaaaaaaaa,
            a, c->places[k], b);
    } else {
#pragma GCC unroll 3
      for (int k = 0; k < 3; k++)
        samples[half][k] = load_first (row->samples[k] + x, 2 * n);
    }
  }
}

ALWAYS_INLINE __m512i
add_product (__m512i sum, __m512i samples, __m512i factor)
{
  return _mm512_add_epi16 (sum, _mm512_mulhi_epi16 (samples, factor));
}

/* From samples to codes that are not clamped yet, in place. */
ALWAYS_INLINE void
decode (__m512i v[3], const Constants *c, DlpRowKind kind)
{
  __m512i luma = add_product (c->offset, v[0], c->gain), cb = v[1], cr = v[2];

  if (kind == DLP_ROW_RGB_BYTES || kind == DLP_ROW_RGB_SAMPLES) {
    v[0] = luma;
    v[1] = add_product (c->offset, v[1], c->gain);
    v[2] = add_product (c->offset, v[2], c->gain);
  } else {
    v[0] = add_product (luma, cr, c->r_from_v);
    v[1] = add_product (add_product (luma, cb, c->g_from_u), cr, c->g_from_v);
    v[2] = add_product (luma, cb, c->b_from_u);
  }
}

ALWAYS_INLINE __m512i
to_light (__m512i unclamped, const Constants *c)
{
  __m512i codes =
      _mm512_min_epi16 (_mm512_max_epi16 (unclamped, SPLAT (-HALF_SEGMENT)),
          SPLAT (DLP_CODE_MAX - HALF_SEGMENT));
  __m512i segments =
      _mm512_mulhrs_epi16 (codes, SPLAT (1 << (15 - DLP_SEGMENT_BITS)));
  __m512i place = _mm512_slli_epi16 (codes, 16 - DLP_SEGMENT_BITS);
  __m512i square = _mm512_permutexvar_epi16 (segments, c->terms[2]);
  __m512i slope =
      _mm512_add_epi16 (_mm512_permutexvar_epi16 (segments, c->terms[1]),
          _mm512_mulhrs_epi16 (place, square));

  return _mm512_adds_epi16 (_mm512_permutexvar_epi16 (segments, c->terms[0]),
      _mm512_mulhrs_epi16 (place, slope));
}

/* Fills column @k of @bits from the @n pixels from @x on. */
ALWAYS_INLINE void
take_step (__m512i bits[3][8], int k, const Constants *c, DlpRowKind kind,
    const DlpRow *row, int x, int n)
{
  __m512i v[2][3];

  load_samples (v, c, kind, row, x, n);
  decode (v[0], c, kind);
  decode (v[1], c, kind);
#pragma GCC unroll 3
  for (int i = 0; i < 3; i++) {
    __m512i a = _mm512_add_epi16 (to_light (v[0][i], c), c->noise[0]);
    __m512i b = _mm512_add_epi16 (to_light (v[1][i], c), c->noise[1]);

    bits[i][k] = transpose_bits (_mm512_maskz_permutex2var_epi8 (first (n), a,
        c->pixel_order, b));
  }
}

ALWAYS_INLINE void
make_planes (uint8_t *dst, size_t plane_size, DlpRowKind kind,
    const DlpRow *source, const DlpShading *shading, const uint16_t *noise,
    int n)
{
  const DlpRow row = *source;
  const int depth = shading->depth;
  __m512i bits[3][8];
  Constants c;

  init_constants (&c, kind, &row, shading, noise);
  if (kind == DLP_ROW_YUV_BYTES) {
    prepare_chroma (&row, 1, (n + 1) / 2);
    prepare_chroma (&row, 2, (n + 1) / 2);
  }

  for (int start = 0; start < n; start += BLOCK, dst += BLOCK / 8) {
    int k = 0, x = start;

    for (; k < 8 && x + STEP <= n; k++, x += STEP) {
      take_step (bits, k, &c, kind, &row, x, STEP);
#pragma GCC unroll 3
      for (int i = 0; i < 3; i++)
        if (k < depth)
          __builtin_prefetch (dst + (i * depth + k) * plane_size + PLANE_LEAD,
              1);
    }
    if (k < 8 && x < n)
      take_step (bits, k, &c, kind, &row, x, n - x);
    for (int i = 0; i < 3; i++)
      store_planes (dst + i * depth * plane_size, plane_size, bits[i], depth,
          (n - start + 7) / 8);
  }
}

void
dlp_make_planes_avx512 (uint8_t *dst, size_t plane_size, const DlpRow *row,
    const DlpShading *shading, const uint16_t *noise, int n)
{
  /* The compiler makes a copy for each kind. */
  if (row->kind == DLP_ROW_YUV_BYTES)
    make_planes (dst, plane_size, DLP_ROW_YUV_BYTES, row, shading, noise, n);
  else if (row->kind == DLP_ROW_RGB_BYTES)
    make_planes (dst, plane_size, DLP_ROW_RGB_BYTES, row, shading, noise, n);
  else if (row->kind == DLP_ROW_YUV_SAMPLES)
    make_planes (dst, plane_size, DLP_ROW_YUV_SAMPLES, row, shading, noise, n);
  else
    make_planes (dst, plane_size, DLP_ROW_RGB_SAMPLES, row, shading, noise, n);
}
