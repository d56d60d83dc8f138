/* SPDX-License-Identifier: LGPL-2.1-or-later */

/* The reference kernels. The other tiers finish their rows with these. */

#include "gst/pixel/kernels.h"

#include <string.h>

static inline int
clamp (int value, int low, int high)
{
  return value < low ? low : value > high ? high : value;
}

static inline int16_t
multiply_high (int16_t a, int16_t b)
{
  return (a * b) >> 16;
}

static inline int16_t
multiply_round (int16_t a, int16_t b)
{
  return (a * b + (1 << 14)) >> 15;
}

static inline int16_t
round_taps (int32_t sum)
{
  return clamp ((sum + (1 << (DLP_TAP_BITS - 1))) >> DLP_TAP_BITS, INT16_MIN,
      INT16_MAX);
}

/* The weight is negated because a half fits in 16 bits only so. */
static inline int16_t
mix (int16_t a, int16_t b, int weight)
{
  return a + multiply_high (a, -weight) - multiply_high (b, -weight);
}

static inline int16_t
to_code (int16_t value)
{
  return clamp (value, 0, DLP_CODE_MAX);
}

static void
widen8 (int16_t *dst, const uint8_t *src, ptrdiff_t step, int n)
{
  for (int i = 0; i < n; i++)
    dst[i] = (src[i * step] << 8) - DLP_SAMPLE_BIAS;
}

static void
widen16 (int16_t *dst, const uint8_t *src, ptrdiff_t step, int shift, int n)
{
  for (int i = 0; i < n; i++) {
    uint16_t word;

    memcpy (&word, src + i * step, sizeof word);
    dst[i] = (uint16_t) (word << shift) - DLP_SAMPLE_BIAS;
  }
}

static void
blend (int16_t *dst, const int16_t *a, const int16_t *b, int weight, int n)
{
  for (int i = 0; i < n; i++)
    dst[i] = mix (a[i], b[i], weight);
}

static void
upsample (int16_t *dst, const int16_t *src, int left, int right, int n)
{
  for (int i = 0; i < n; i++) {
    dst[2 * i] = mix (src[i], src[i - 1], left);
    dst[2 * i + 1] = mix (src[i], src[i + 1], right);
  }
}

void
dlp_filter_rows_from (int16_t *dst, const int16_t *const *rows,
    const int16_t *taps, int n_taps, int start, int n)
{
  for (int i = start; i < n; i++) {
    int32_t sum = 0;

    for (int tap = 0; tap < n_taps; tap++)
      sum += rows[tap][i] * taps[tap];
    dst[i] = round_taps (sum);
  }
}

static void
filter_rows (int16_t *dst, const int16_t *const *rows, const int16_t *taps,
    int n_taps, int n)
{
  dlp_filter_rows_from (dst, rows, taps, n_taps, 0, n);
}

static void
filter_columns (int16_t *dst, const int16_t *src, const int32_t *starts,
    const int16_t *taps, int n_blocks, int n)
{
  for (int i = 0; i < n; i++) {
    int place = i % DLP_BLOCK_OUTPUTS;
    const int16_t *in = src + starts[i];
    const int16_t *tap =
        taps + ((i - place) * n_blocks + place) * DLP_BLOCK_TAPS;
    int32_t sum = 0;

    for (int block = 0; block < n_blocks; block++) {
      for (int k = 0; k < DLP_BLOCK_TAPS; k++)
        sum += in[k] * tap[k];
      in += DLP_BLOCK_TAPS;
      tap += DLP_BLOCK_OUTPUTS * DLP_BLOCK_TAPS;
    }
    dst[i] = round_taps (sum);
  }
}

static void
matrix (int16_t *y, int16_t *u, int16_t *v, const DlpMatrix *coefficients,
    int n)
{
  const DlpMatrix m = *coefficients;

  for (int i = 0; i < n; i++) {
    int16_t luma = multiply_high (y[i], m.gain) + m.offset;
    int16_t cb = u[i], cr = v[i];

    y[i] = to_code (luma + multiply_high (cr, m.r_from_v));
    u[i] = to_code (luma + multiply_high (cb, m.g_from_u) +
        multiply_high (cr, m.g_from_v));
    v[i] = to_code (luma + multiply_high (cb, m.b_from_u));
  }
}

static void
range (int16_t *row, const DlpMatrix *coefficients, int n)
{
  const DlpMatrix m = *coefficients;

  for (int i = 0; i < n; i++)
    row[i] = to_code (multiply_high (row[i], m.gain) + m.offset);
}

static void
look_up (int16_t *row, const DlpCurve *curve, int n)
{
#pragma GCC unroll 8
  for (int i = 0; i < n; i++)
    row[i] = curve->table[row[i]];
}

static void
dither (uint8_t *dst, const int16_t *light, const uint16_t *noise, int depth,
    int n)
{
  for (; n > 0; n -= DLP_NOISE_SIZE) {
    int count = n < DLP_NOISE_SIZE ? n : DLP_NOISE_SIZE;

    for (int i = 0; i < count; i++)
      dst[i] = (light[i] + DLP_SAMPLE_BIAS + (noise[i] >> depth)) >> 8;
    dst += count;
    light += count;
  }
}

static inline void
split_group (uint8_t *dst, size_t plane_size, const uint8_t *src, int depth)
{
  uint64_t bytes = 0;

#pragma GCC unroll 8
  for (int k = 0; k < 8; k++)
    bytes |= (uint64_t) src[k] << (8 * k);
  /* The product gathers one bit of each byte, the first byte's on top. */
  for (int plane = 0; plane < depth; plane++, bytes <<= 1)
    dst[plane * plane_size] =
        (bytes >> 7 & 0x0101010101010101u) * 0x8040201008040201u >> 56;
}

static void
split (uint8_t *dst, size_t plane_size, const uint8_t *src, int depth, int n)
{
  uint8_t rest[8] = { 0 };

  for (; n >= 8; n -= 8, src += 8)
    split_group (dst++, plane_size, src, depth);
  if (n > 0)
    split_group (dst, plane_size, memcpy (rest, src, n), depth);
}

static void
replicate (uint8_t *row, int depth, int n)
{
  uint8_t mask = 0xff00 >> depth;
  uint16_t factor = dlp_replication_factor (depth);

  for (int i = 0; i < n; i++)
    row[i] = (uint16_t) ((row[i] & mask) * factor) >> 8;
}

static void
pack16 (uint8_t *restrict dst, const uint8_t *const *rows, int n)
{
  const uint8_t *top = rows[0], *middle = rows[1], *bottom = rows[2];

  for (int i = 0; i < n; i++) {
    uint16_t word =
        (top[i] & 0xf8) << 8 | (middle[i] & 0xfc) << 3 | bottom[i] >> 3;

    memcpy (dst + 2 * i, &word, sizeof word);
  }
}

static void
pack24 (uint8_t *restrict dst, const uint8_t *const *rows, int n)
{
  for (int i = 0; i < n; i++)
    for (int k = 0; k < 3; k++)
      dst[3 * i + k] = rows[k][i];
}

static void
pack32 (uint8_t *restrict dst, const uint8_t *const *rows, int n)
{
  const uint8_t *a = rows[0], *b = rows[1], *c = rows[2], *d = rows[3];

  for (int i = 0; i < n; i++, dst += 4) {
    dst[0] = a[i];
    dst[1] = b[i];
    dst[2] = c[i];
    dst[3] = d[i];
  }
}

const DlpKernels dlp_kernels_c = {
  .name = "c",
  .widen8 = widen8,
  .widen16 = widen16,
  .blend = blend,
  .upsample = upsample,
  .filter_rows = filter_rows,
  .filter_columns = filter_columns,
  .matrix = matrix,
  .range = range,
  .curve = look_up,
  .dither = dither,
  .split = split,
  .replicate = replicate,
  .pack16 = pack16,
  .pack24 = pack24,
  .pack32 = pack32,
};

int16_t
dlp_curve_evaluate (const DlpCurve *curve, int code)
{
  int segment = code >> DLP_SEGMENT_BITS;
  /* From -1 to 1 across the segment, in 32768ths. */
  int16_t place = (uint16_t) (code << (16 - DLP_SEGMENT_BITS)) - 32768;
  int16_t slope = curve->terms[1][segment] +
      multiply_round (place, curve->terms[2][segment]);

  return clamp (curve->terms[0][segment] + multiply_round (place, slope),
      INT16_MIN, INT16_MAX);
}

void
dlp_curve_tabulate (DlpCurve *curve)
{
  for (int power = 0; power < 3; power++) {
    for (int segment = 0; segment < DLP_CURVE_SEGMENTS; segment++) {
      uint16_t term = curve->terms[power][segment];

      curve->term_bytes[power][0][segment] = term & 0xff;
      curve->term_bytes[power][1][segment] = term >> 8;
    }
  }
  for (int code = 0; code <= DLP_CODE_MAX; code++)
    curve->table[code] = dlp_curve_evaluate (curve, code);
}
