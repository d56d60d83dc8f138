/* SPDX-License-Identifier: LGPL-2.1-or-later */

/* For AArch64 and for ARMv7, both little-endian. */

#include "gst/pixel/kernels.h"

#include <arm_neon.h>

/* Sixteen bytes, in the form that the look-up instruction takes. */
#ifdef __aarch64__
typedef uint8x16_t Table;
#define LOAD_TABLE(bytes) vld1q_u8 (bytes)
#else
typedef uint8x8x2_t Table;
#define LOAD_TABLE(bytes) \
  ((Table){ { vld1_u8 (bytes), vld1_u8 ((bytes) + 8) } })
#endif

static inline uint8x16_t
look_up (Table table, uint8x16_t indices)
{
#ifdef __aarch64__
  return vqtbl1q_u8 (table, indices);
#else
  return vcombine_u8 (vtbl2_u8 (table, vget_low_u8 (indices)),
      vtbl2_u8 (table, vget_high_u8 (indices)));
#endif
}

/* The sums of neighbours in @a, then in @b. */
static inline int32x4_t
add_pairs (int32x4_t a, int32x4_t b)
{
#ifdef __aarch64__
  return vpaddq_s32 (a, b);
#else
  return vcombine_s32 (vpadd_s32 (vget_low_s32 (a), vget_high_s32 (a)),
      vpadd_s32 (vget_low_s32 (b), vget_high_s32 (b)));
#endif
}

static inline int16x8_t
flip_sign (int16x8_t words)
{
  return veorq_s16 (words, vdupq_n_s16 (INT16_MIN));
}

/* NEON's high half of a product is doubled, so this takes half the weight. */
static inline int16x8_t
mix (int16x8_t a, int16x8_t b, int weight)
{
  int16x8_t half = vdupq_n_s16 (-weight / 2);

  return vsubq_s16 (vaddq_s16 (a, vqdmulhq_s16 (a, half)),
      vqdmulhq_s16 (b, half));
}

static inline int16x8_t
add_product (int16x8_t sum, int16x8_t samples, int16_t factor)
{
  return vsraq_n_s16 (sum, vqdmulhq_n_s16 (samples, factor), 1);
}

static inline int16x8_t
to_code (int16x8_t value)
{
  return vminq_s16 (vmaxq_s16 (value, vdupq_n_s16 (0)),
      vdupq_n_s16 (DLP_CODE_MAX));
}

static inline int16x8_t
round_taps (int32x4_t low, int32x4_t high)
{
  return vcombine_s16 (vqrshrn_n_s32 (low, DLP_TAP_BITS),
      vqrshrn_n_s32 (high, DLP_TAP_BITS));
}

static inline void
store_widened (int16_t *dst, uint8x16_t bytes)
{
  uint8x16_t tops = veorq_u8 (bytes, vdupq_n_u8 (0x80));

  vst1q_u16 ((uint16_t *) dst, vshll_n_u8 (vget_low_u8 (tops), 8));
  vst1q_u16 ((uint16_t *) dst + 8, vshll_n_u8 (vget_high_u8 (tops), 8));
}

/* Loads with gaps run past their last sample, so one is left for the end. */
static void
widen8 (int16_t *dst, const uint8_t *src, ptrdiff_t step, int n)
{
  int i = 0;

  /* Small cores, such as the Cortex-A8, do not fetch ahead by themselves. */
  for (; step == 1 && i + 64 <= n; i += 64) {
    __builtin_prefetch (src + i + DLP_SOURCE_LEAD);
#pragma GCC unroll 4
    for (int k = 0; k < 64; k += 16)
      store_widened (dst + i + k, vld1q_u8 (src + i + k));
  }
  for (; step == 1 && i + 16 <= n; i += 16)
    store_widened (dst + i, vld1q_u8 (src + i));
  for (; step == 2 && i + 16 < n; i += 16)
    store_widened (dst + i, vld2q_u8 (src + 2 * i).val[0]);
  for (; step == 3 && i + 16 < n; i += 16)
    store_widened (dst + i, vld3q_u8 (src + 3 * i).val[0]);
  for (; step == 4 && i + 16 < n; i += 16)
    store_widened (dst + i, vld4q_u8 (src + 4 * i).val[0]);
  dlp_kernels_c.widen8 (dst + i, src + i * step, step, n - i);
}

static inline int16x8_t
load_words (const uint8_t *src)
{
  return vreinterpretq_s16_u8 (vld1q_u8 (src));
}

static void
widen16 (int16_t *dst, const uint8_t *src, ptrdiff_t step, int shift, int n)
{
  int16x8_t up = vdupq_n_s16 (shift);
  int i = 0;

  for (; step == 2 && i + 8 <= n; i += 8)
    vst1q_s16 (dst + i, flip_sign (vshlq_s16 (load_words (src + 2 * i), up)));
  for (; step == 4 && i + 8 < n; i += 8) {
    int16x8x2_t words =
        vuzpq_s16 (load_words (src + 4 * i), load_words (src + 4 * i + 16));

    vst1q_s16 (dst + i, flip_sign (vshlq_s16 (words.val[0], up)));
  }
  dlp_kernels_c.widen16 (dst + i, src + i * step, step, shift, n - i);
}

static void
blend (int16_t *dst, const int16_t *a, const int16_t *b, int weight, int n)
{
  int i = 0;

  for (; i + 8 <= n; i += 8)
    vst1q_s16 (dst + i, mix (vld1q_s16 (a + i), vld1q_s16 (b + i), weight));
  dlp_kernels_c.blend (dst + i, a + i, b + i, weight, n - i);
}

static void
upsample (int16_t *dst, const int16_t *src, int left, int right, int n)
{
  int i = 0;

  for (; i + 8 <= n; i += 8) {
    int16x8_t middle = vld1q_s16 (src + i);
    int16x8x2_t pairs = { { mix (middle, vld1q_s16 (src + i - 1), left),
        mix (middle, vld1q_s16 (src + i + 1), right) } };

    vst2q_s16 (dst + 2 * i, pairs);
  }
  dlp_kernels_c.upsample (dst + 2 * i, src + i, left, right, n - i);
}

static void
filter_rows (int16_t *dst, const int16_t *const *rows, const int16_t *taps,
    int n_taps, int n)
{
  int i = 0;

  for (; i + 32 <= n; i += 32) {
    int32x4_t sums[8] = { 0 };

    for (int k = 0; k < n_taps; k++) {
      int16x8_t tap = vld1q_dup_s16 (taps + k);

#pragma GCC unroll 4
      for (int part = 0; part < 8; part += 2) {
        int16x8_t samples = vld1q_s16 (rows[k] + i + 4 * part);

        sums[part] =
            vmlal_s16 (sums[part], vget_low_s16 (samples), vget_low_s16 (tap));
        sums[part + 1] = vmlal_s16 (sums[part + 1], vget_high_s16 (samples),
            vget_high_s16 (tap));
      }
    }
#pragma GCC unroll 4
    for (int part = 0; part < 8; part += 2)
      vst1q_s16 (dst + i + 4 * part, round_taps (sums[part], sums[part + 1]));
  }
  dlp_filter_rows_from (dst, rows, taps, n_taps, i, n);
}

/* The products of two outputs, summed to two for each. */
static inline __attribute__ ((always_inline)) int32x4_t
filter_two (const int16_t *a, const int16_t *b, const int16_t *taps,
    int n_blocks)
{
  int16x8_t weights = vld1q_s16 (taps);
  int32x4_t of_a = vmull_s16 (vld1_s16 (a), vget_low_s16 (weights));
  int32x4_t of_b = vmull_s16 (vld1_s16 (b), vget_high_s16 (weights));

#pragma GCC unroll 2
  for (int k = 1; k < n_blocks; k++) {
    weights = vld1q_s16 (taps + 32 * k);
    of_a = vmlal_s16 (of_a, vld1_s16 (a + 4 * k), vget_low_s16 (weights));
    of_b = vmlal_s16 (of_b, vld1_s16 (b + 4 * k), vget_high_s16 (weights));
  }
  return add_pairs (of_a, of_b);
}

static inline __attribute__ ((always_inline)) void
filter_blocks (int16_t *dst, const int16_t *src, const int32_t *starts,
    const int16_t *taps, int n_blocks, int n)
{
  for (; n >= 8; n -= 8, dst += 8, starts += 8, taps += 32 * n_blocks) {
    int32x4_t sums[4];

#pragma GCC unroll 4
    for (int k = 0; k < 4; k++)
      sums[k] = filter_two (src + starts[2 * k], src + starts[2 * k + 1],
          taps + 8 * k, n_blocks);
    vst1q_s16 (dst,
        round_taps (add_pairs (sums[0], sums[1]),
            add_pairs (sums[2], sums[3])));
  }
  dlp_kernels_c.filter_columns (dst, src, starts, taps, n_blocks, n);
}

static void
filter_columns (int16_t *dst, const int16_t *src, const int32_t *starts,
    const int16_t *taps, int n_blocks, int n)
{
  /* The compiler makes a copy without the inner loop for enlarging, and for
   * shrinking by up to two and three. */
  if (n_blocks == 1)
    filter_blocks (dst, src, starts, taps, 1, n);
  else if (n_blocks == 2)
    filter_blocks (dst, src, starts, taps, 2, n);
  else if (n_blocks == 3)
    filter_blocks (dst, src, starts, taps, 3, n);
  else
    filter_blocks (dst, src, starts, taps, n_blocks, n);
}

static void
matrix (int16_t *y, int16_t *u, int16_t *v, const DlpMatrix *coefficients,
    int n)
{
  const DlpMatrix m = *coefficients;
  int i = 0;

  for (; i + 8 <= n; i += 8) {
    int16x8_t luma =
        add_product (vdupq_n_s16 (m.offset), vld1q_s16 (y + i), m.gain);
    int16x8_t cb = vld1q_s16 (u + i), cr = vld1q_s16 (v + i);

    vst1q_s16 (y + i, to_code (add_product (luma, cr, m.r_from_v)));
    vst1q_s16 (u + i,
        to_code (add_product (add_product (luma, cb, m.g_from_u), cr,
            m.g_from_v)));
    vst1q_s16 (v + i, to_code (add_product (luma, cb, m.b_from_u)));
  }
  dlp_kernels_c.matrix (y + i, u + i, v + i, coefficients, n - i);
}

static void
range (int16_t *row, const DlpMatrix *m, int n)
{
  int16x8_t offset = vdupq_n_s16 (m->offset);
  int16_t gain = m->gain;
  int i = 0;

  for (; i + 8 <= n; i += 8)
    vst1q_s16 (row + i,
        to_code (add_product (offset, vld1q_s16 (row + i), gain)));
  dlp_kernels_c.range (row + i, m, n - i);
}

static void
apply_curve (int16_t *row, const DlpCurve *curve, int n)
{
  Table tables[3][2];
  int i = 0;

#pragma GCC unroll 6
  for (int k = 0; k < 6; k++)
    tables[k / 2][k % 2] = LOAD_TABLE (curve->term_bytes[k / 2][k % 2]);

  for (; i + 16 <= n; i += 16) {
    int16x8_t codes[2] = { vld1q_s16 (row + i), vld1q_s16 (row + i + 8) };
    uint8x16x2_t bytes = vuzpq_u8 (vreinterpretq_u8_s16 (codes[0]),
        vreinterpretq_u8_s16 (codes[1]));
    uint8x16_t segments = vshrq_n_u8 (bytes.val[1], DLP_SEGMENT_BITS - 8);
    uint8x16x2_t terms[3];

#pragma GCC unroll 3
    for (int k = 0; k < 3; k++)
      terms[k] = vzipq_u8 (look_up (tables[k][0], segments),
          look_up (tables[k][1], segments));
#pragma GCC unroll 2
    for (int k = 0; k < 2; k++) {
      int16x8_t place =
          flip_sign (vshlq_n_s16 (codes[k], 16 - DLP_SEGMENT_BITS));
      int16x8_t slope = vaddq_s16 (vreinterpretq_s16_u8 (terms[1].val[k]),
          vqrdmulhq_s16 (place, vreinterpretq_s16_u8 (terms[2].val[k])));

      vst1q_s16 (row + i + 8 * k,
          vqaddq_s16 (vreinterpretq_s16_u8 (terms[0].val[k]),
              vqrdmulhq_s16 (place, slope)));
    }
  }
  dlp_kernels_c.curve (row + i, curve, n - i);
}

static void
dither (uint8_t *dst, const int16_t *light, const uint16_t *noise, int depth,
    int n)
{
  int16x8_t thresholds[8];
  int i = 0;

#pragma GCC unroll 8
  for (int k = 0; k < 8; k++)
    thresholds[k] =
        flip_sign (vreinterpretq_s16_u16 (vshlq_u16 (vld1q_u16 (noise + 8 * k),
            vdupq_n_s16 (-depth))));

  for (; i + 64 <= n; i += 64)
#pragma GCC unroll 8
    for (int k = 0; k < 8; k++)
      vst1_s8 ((int8_t *) dst + i + 8 * k,
          vaddhn_s16 (vld1q_s16 (light + i + 8 * k), thresholds[k]));
  dlp_kernels_c.dither (dst + i, light + i, noise, depth, n - i);
}

/* Swaps the bits of @a outside @mask with those of @b inside it. */
static inline void
swap_bits (uint8x16_t *a, uint8x16_t *b, int distance, uint8_t mask)
{
  uint8x16_t down = vshlq_u8 (*b, vdupq_n_s8 (-distance));
  uint8x16_t up = vshlq_u8 (*a, vdupq_n_s8 (distance));

  *a = vbslq_u8 (vdupq_n_u8 (mask), *a, down);
  *b = vbslq_u8 (vdupq_n_u8 (mask), up, *b);
}

/* Splits 128 pixels, by transposing first bytes and then bits. */
static inline void
split_block (uint8_t *dst, size_t plane_size, const uint8_t *src, int depth)
{
  uint8x16x4_t first = vld4q_u8 (src), second = vld4q_u8 (src + 64);
  uint8x16_t v[8];

#pragma GCC unroll 4
  for (int k = 0; k < 4; k++) {
    /* Pixels k and k + 4 of each group of eight. */
    uint8x16x2_t pixels = vuzpq_u8 (first.val[k], second.val[k]);

    v[k] = vsriq_n_u8 (pixels.val[0], pixels.val[1], 4);
    v[k + 4] = vsliq_n_u8 (pixels.val[1], pixels.val[0], 4);
  }
#pragma GCC unroll 4
  for (int k = 0; k < 4; k++)
    swap_bits (&v[k + (k & 2)], &v[k + (k & 2) + 2], 2, 0xcc);
#pragma GCC unroll 4
  for (int k = 0; k < 4; k++)
    swap_bits (&v[2 * k], &v[2 * k + 1], 1, 0xaa);

#pragma GCC unroll 8
  for (int plane = 0; plane < 8; plane++)
    if (plane < depth)
      vst1q_u8 (dst + plane * plane_size, v[plane]);
}

static void
split (uint8_t *dst, size_t plane_size, const uint8_t *src, int depth, int n)
{
  int whole = n < 128 ? 0 : n & ~7;

  /* The last block may overlap the one before. */
  for (int i = 0; i < whole; i += 128) {
    int start = i + 128 <= whole ? i : whole - 128;

    split_block (dst + start / 8, plane_size, src + start, depth);
  }
  dlp_kernels_c.split (dst + whole / 8, plane_size, src + whole, depth,
      n - whole);
}

static void
replicate (uint8_t *row, int depth, int n)
{
  uint8x16_t mask = vdupq_n_u8 (0xff00 >> depth);
  int i = 0;

  for (; i + 16 <= n; i += 16) {
    uint8x16_t bytes = vandq_u8 (vld1q_u8 (row + i), mask);

    for (int filled = depth; filled < 8; filled *= 2)
      bytes = vorrq_u8 (bytes, vshlq_u8 (bytes, vdupq_n_s8 (-filled)));
    vst1q_u8 (row + i, bytes);
  }
  dlp_kernels_c.replicate (row + i, depth, n - i);
}

static void
pack16 (uint8_t *dst, const uint8_t *const *rows, int n)
{
  const uint8_t *a = rows[0], *b = rows[1], *c = rows[2];
  int i = 0;

  for (; i + 16 <= n; i += 16) {
    uint8x16_t middle = vld1q_u8 (b + i);
    uint8x16x2_t bytes = {
      { vsriq_n_u8 (vshlq_n_u8 (middle, 3), vld1q_u8 (c + i), 3),
          vsriq_n_u8 (vld1q_u8 (a + i), middle, 5) }
    };

    vst2q_u8 (dst + 2 * i, bytes);
  }
  dlp_kernels_c.pack16 (dst + 2 * i, (const uint8_t *[]){ a + i, b + i, c + i },
      n - i);
}

static void
pack24 (uint8_t *dst, const uint8_t *const *rows, int n)
{
  const uint8_t *a = rows[0], *b = rows[1], *c = rows[2];
  int i = 0;

  for (; i + 16 <= n; i += 16) {
    uint8x16x3_t bytes = { { vld1q_u8 (a + i), vld1q_u8 (b + i),
        vld1q_u8 (c + i) } };

    vst3q_u8 (dst + 3 * i, bytes);
  }
  dlp_kernels_c.pack24 (dst + 3 * i, (const uint8_t *[]){ a + i, b + i, c + i },
      n - i);
}

static void
pack32 (uint8_t *dst, const uint8_t *const *rows, int n)
{
  const uint8_t *a = rows[0], *b = rows[1], *c = rows[2], *d = rows[3];
  int i = 0;

  for (; i + 16 <= n; i += 16) {
    uint8x16x4_t bytes = { { vld1q_u8 (a + i), vld1q_u8 (b + i),
        vld1q_u8 (c + i), vld1q_u8 (d + i) } };

    vst4q_u8 (dst + 4 * i, bytes);
  }
  dlp_kernels_c.pack32 (dst + 4 * i,
      (const uint8_t *[]){ a + i, b + i, c + i, d + i }, n - i);
}

void
dlp_kernels_add_neon (DlpKernels *kernels)
{
  kernels->widen8 = widen8;
  kernels->widen16 = widen16;
  kernels->blend = blend;
  kernels->upsample = upsample;
  kernels->filter_rows = filter_rows;
  kernels->filter_columns = filter_columns;
  kernels->matrix = matrix;
  kernels->range = range;
  kernels->curve = apply_curve;
  kernels->dither = dither;
  kernels->split = split;
  kernels->replicate = replicate;
  kernels->pack16 = pack16;
  kernels->pack24 = pack24;
  kernels->pack32 = pack32;
}
