/* SPDX-License-Identifier: LGPL-2.1-or-later */

/* The row kernels. Every tier gives the bytes of the C reference.
 *
 * Rows of int16_t hold one of three things:
 *   samples  the source's value at the top of 16 bits, less 32768
 *   codes    gamma-coded R, G or B, from 0 to DLP_CODE_MAX
 *   light    the level at the top of 16 bits, with its fraction, less 32768
 *
 * Kernels take any length and alignment, and touch nothing outside their rows.
 * They use no GLib, so that their test needs only a cross compiler. */

#pragma once

#include <stddef.h>
#include <stdint.h>

#define DLP_SAMPLE_BIAS 32768
#define DLP_CODE_MAX (255 * 32)
#define DLP_CURVE_SEGMENTS 16
#define DLP_SEGMENT_BITS 9
/* The taps of a filter add up to 1 << DLP_TAP_BITS. */
#define DLP_TAP_BITS 14
#define DLP_MAX_TAPS 128
/* filter_columns takes its taps in blocks of so many outputs by so many taps.
 */
#define DLP_BLOCK_OUTPUTS 8
#define DLP_BLOCK_TAPS 4
#define DLP_NOISE_SIZE 64
/* How far ahead of their loads from a frame kernels fill the cache, in bytes.
 */
#define DLP_SOURCE_LEAD 2048

/* From samples to codes. All but the offset are in 65536ths. */
typedef struct
{
  int16_t gain, offset;
  int16_t r_from_v, g_from_u, g_from_v, b_from_u;
} DlpMatrix;

/* From codes to light. A tier may evaluate the parabolas or read the table. */
typedef struct
{
  /* By power of the place in the segment, then by segment. */
  int16_t terms[3][DLP_CURVE_SEGMENTS];
  /* The same for byte shuffles: low bytes, then high bytes. */
  uint8_t term_bytes[3][2][DLP_CURVE_SEGMENTS];
  int16_t table[DLP_CODE_MAX + 1];
} DlpCurve;

/* All that takes samples to levels, if that is the same for three channels. */
typedef struct
{
  DlpMatrix matrix;
  /* With valid parabolas. */
  const DlpCurve *curve;
  /* 8 at most. */
  int depth;
} DlpShading;

typedef enum
{
  /* Three rows of samples. */
  DLP_ROW_YUV_SAMPLES,
  DLP_ROW_RGB_SAMPLES,
  /* A line of luma, and of each chroma two lines of half the width. */
  DLP_ROW_YUV_BYTES,
  /* One line of pixels. */
  DLP_ROW_RGB_BYTES,
} DlpRowKind;

/* What make_planes starts from. */
typedef struct
{
  DlpRowKind kind;
  /* For DLP_ROW_YUV_BYTES the last two are scratch, from index -1 to
   * n / 2 + 32. */
  int16_t *samples[3];
  const uint8_t *bytes[3];
  /* Bytes from one chroma sample to the next (1 or 2), or one pixel (3 or 4).
   */
  int step;
  /* Of R, G and B in a pixel. */
  int places[3];
  /* Chroma lies so many quarters of the way from @bytes to @lower. */
  const uint8_t *lower[3];
  int quarters_down;
  /* Chroma lies on the even pixels, and not between each two. */
  int cosited;
} DlpRow;

typedef struct
{
  const char *name;

  /* Samples from bytes that lie @step bytes apart. */
  void (*widen8) (int16_t *dst, const uint8_t *src, ptrdiff_t step, int n);
  /* Samples from native words, moved up by @shift bits. */
  void (*widen16) (int16_t *dst, const uint8_t *src, ptrdiff_t step, int shift,
      int n);
  /* Goes @weight 65536ths of the way from @a to @b: an even number, and
   * half at most. */
  void (*blend) (int16_t *dst, const int16_t *a, const int16_t *b, int weight,
      int n);
  /* Makes 2 @n samples: each is blended with its left and then its right
   * neighbour. Reads src[-1] and src[n]. */
  void (*upsample) (int16_t *dst, const int16_t *src, int left, int right,
      int n);
  /* A weighted sum of rows, of which @dst may be one. */
  void (*filter_rows) (int16_t *dst, const int16_t *const *rows,
      const int16_t *taps, int n_taps, int n);
  /* Weighted sums of @n_blocks * DLP_BLOCK_TAPS samples from @starts on,
   * which never decrease. */
  void (*filter_columns) (int16_t *dst, const int16_t *src,
      const int32_t *starts, const int16_t *taps, int n_blocks, int n);
  /* Samples of Y, U and V to codes of R, G and B, in place. */
  void (*matrix) (int16_t *y, int16_t *u, int16_t *v, const DlpMatrix *matrix,
      int n);
  /* Samples of one channel to codes, in place. */
  void (*range) (int16_t *row, const DlpMatrix *matrix, int n);
  /* Codes to light, in place. */
  void (*curve) (int16_t *row, const DlpCurve *curve, int n);
  /* Adds @noise, DLP_NOISE_SIZE fractions of a level that repeat, and keeps the
   * top byte. The level is its top @depth bits. */
  void (*dither) (uint8_t *dst, const int16_t *light, const uint16_t *noise,
      int depth, int n);
  /* Writes the top @depth bits to a row of each of @depth planes. */
  void (*split) (uint8_t *dst, size_t plane_size, const uint8_t *src, int depth,
      int n);
  /* Fills each byte with copies of its top @depth bits, in place. */
  void (*replicate) (uint8_t *row, int depth, int n);
  /* Makes native words of 5, 6 and 5 bits from three rows, the first on top. */
  void (*pack16) (uint8_t *dst, const uint8_t *const *rows, int n);
  /* These interleave three rows, and four. */
  void (*pack24) (uint8_t *dst, const uint8_t *const *rows, int n);
  void (*pack32) (uint8_t *dst, const uint8_t *const *rows, int n);
  /* Does in one pass what widen8, blend, upsample, matrix or range, curve,
   * dither and split do for three channels. NULL in the tiers that have too few
   * registers to gain by it. */
  void (*make_planes) (uint8_t *dst, size_t plane_size, const DlpRow *row,
      const DlpShading *shading, const uint16_t *noise, int n);
} DlpKernels;

extern const DlpKernels dlp_kernels_c;

/* Each overrides the kernels that its tier has. */
void dlp_kernels_add_orc (DlpKernels *kernels);
void dlp_kernels_add_avx2 (DlpKernels *kernels);
void dlp_kernels_add_avx512 (DlpKernels *kernels);
void dlp_kernels_add_neon (DlpKernels *kernels);

/* Fills @kernels with the tier named, or for NULL the best. Returns 0 if this
 * build or this processor lacks it. */
int dlp_kernels_init (DlpKernels *kernels, const char *name);

/* The names of the tiers that run here, slowest first; NULL past the last. */
const char *dlp_kernels_get_tier (int index);

int16_t dlp_curve_evaluate (const DlpCurve *curve, int code);

/* Derives the rest of @curve from its terms. */
void dlp_curve_tabulate (DlpCurve *curve);

/* Runs the reference filter_rows from @start to @n. */
void dlp_filter_rows_from (int16_t *dst, const int16_t *const *rows,
    const int16_t *taps, int n_taps, int start, int n);

/* What a level's top bits are multiplied by to fill the top of 16 bits. */
static inline uint16_t
dlp_replication_factor (int depth)
{
  unsigned factor = 0;

  for (int shift = 8; shift >= 0; shift -= depth)
    factor |= 1u << shift;
  return factor;
}
