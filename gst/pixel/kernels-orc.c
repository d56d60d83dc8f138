/* SPDX-License-Identifier: LGPL-2.1-or-later */

/* The portable tier, for little-endian processors. ORC has no table look-up and
 * no gather, so the curve and the horizontal filter stay in C. ORC's arrays
 * must be aligned to their elements: those that are not go to C as well. */

#include "gst/pixel/kernels.h"

#include "programs.h"

#include <string.h>

/* Pixels whose intermediate results are held at once. */
#define CHUNK 2048

static inline int
misalignment (const void *address, ptrdiff_t size)
{
  return (uintptr_t) address % size;
}

static inline int
chunk_size (int n)
{
  return n < CHUNK ? n : CHUNK;
}

/* A sample with gaps is read as part of the aligned element that holds it. The
 * first and last elements may stick out of the row, so they are left to C. */
static void
widen8 (int16_t *dst, const uint8_t *src, ptrdiff_t step, int n)
{
  int byte;

  if (step == 1) {
    dlp_orc_widen_bytes (dst, src, n);
    return;
  }
  if ((step != 2 && step != 4) || n < 3) {
    dlp_kernels_c.widen8 (dst, src, step, n);
    return;
  }

  byte = misalignment (src, step);
  if (step == 2)
    dlp_orc_widen_words (dst + 1, src + 2 - byte, 8 - 8 * byte, 0xff00, n - 2);
  else
    dlp_orc_widen_longs (dst + 1, src + 4 - byte, 8 * byte, 8, n - 2);
  dlp_kernels_c.widen8 (dst, src, step, 1);
  dlp_kernels_c.widen8 (dst + n - 1, src + (n - 1) * step, step, 1);
}

static void
widen16 (int16_t *dst, const uint8_t *src, ptrdiff_t step, int shift, int n)
{
  int byte = misalignment (src, 4);

  if (step == 2 && byte % 2 == 0) {
    dlp_orc_widen_words (dst, src, shift, 0xffff, n);
  } else if (step == 4 && byte % 2 == 0 && n >= 3) {
    dlp_orc_widen_longs (dst + 1, src + 4 - byte, 8 * byte, shift, n - 2);
    dlp_kernels_c.widen16 (dst, src, step, shift, 1);
    dlp_kernels_c.widen16 (dst + n - 1, src + (n - 1) * step, step, shift, 1);
  } else {
    dlp_kernels_c.widen16 (dst, src, step, shift, n);
  }
}

static void
blend (int16_t *dst, const int16_t *a, const int16_t *b, int weight, int n)
{
  dlp_orc_blend (dst, a, b, -weight, n);
}

static void
upsample (int16_t *dst, const int16_t *src, int left, int right, int n)
{
  if (misalignment (dst, 4))
    dlp_kernels_c.upsample (dst, src, left, right, n);
  else
    dlp_orc_upsample (dst, src - 1, src, src + 1, -left, -right, n);
}

static void
filter_rows (int16_t *dst, const int16_t *const *rows, const int16_t *taps,
    int n_taps, int n)
{
  _Alignas(16) int32_t sums[CHUNK];

  for (int i = 0; i < n; i += CHUNK) {
    int count = chunk_size (n - i);

    memset (sums, 0, count * sizeof *sums);
    for (int k = 0; k < n_taps; k += 2) {
      int paired = k + 1 < n_taps;

      dlp_orc_add_two_rows (sums, rows[k] + i, rows[k + paired] + i, taps[k],
          paired ? taps[k + 1] : 0, count);
    }
    dlp_orc_round_taps (dst + i, sums, count);
  }
}

static void
matrix (int16_t *y, int16_t *u, int16_t *v, const DlpMatrix *m, int n)
{
  dlp_orc_matrix (y, u, v, m->gain, m->offset, m->r_from_v, m->g_from_u,
      m->g_from_v, m->b_from_u, DLP_CODE_MAX, n);
}

static void
range (int16_t *row, const DlpMatrix *m, int n)
{
  dlp_orc_range (row, m->gain, m->offset, DLP_CODE_MAX, n);
}

static void
dither (uint8_t *dst, const int16_t *light, const uint16_t *noise, int depth,
    int n)
{
  const int size = DLP_NOISE_SIZE;
  int whole = n - n % size;

  if (whole > 0)
    dlp_orc_dither (dst, size, light, size * sizeof *light, noise, 0, depth,
        size, whole / size);
  dlp_kernels_c.dither (dst + whole, light + whole, noise, depth, n - whole);
}

/* Splits @n pixels, a multiple of 8. Each step halves the rows and doubles
 * their number, and row k leads to the planes whose numbers end in the bits of
 * k. */
static void
split_chunk (uint8_t *dst, size_t plane_size, const uint8_t *src, int depth,
    int n)
{
  _Alignas(16) uint8_t halves[2][CHUNK / 2], quarters[4][CHUNK / 4];
  _Alignas(16) uint8_t unused[CHUNK / 8];

  dlp_orc_swap_bits (halves[0], halves[1], src, 1, 0x55, n / 2);
  for (int k = 0; k < 2 && k < depth; k++)
    dlp_orc_swap_bits (quarters[k], quarters[k + 2], halves[k], 2, 0x33, n / 4);
  for (int k = 0; k < 4 && k < depth; k++)
    dlp_orc_swap_bits (dst + k * plane_size,
        k + 4 < depth ? dst + (k + 4) * plane_size : unused, quarters[k], 4,
        0x0f, n / 8);
}

static void
split (uint8_t *dst, size_t plane_size, const uint8_t *src, int depth, int n)
{
  int whole = misalignment (src, 2) ? 0 : n & ~7;

  for (int i = 0; i < whole; i += CHUNK)
    split_chunk (dst + i / 8, plane_size, src + i, depth,
        chunk_size (whole - i));
  dlp_kernels_c.split (dst + whole / 8, plane_size, src + whole, depth,
      n - whole);
}

static void
pack32 (uint8_t *dst, const uint8_t *const *rows, int n)
{
  if (misalignment (dst, 4))
    dlp_kernels_c.pack32 (dst, rows, n);
  else
    dlp_orc_pack32 (dst, rows[0], rows[1], rows[2], rows[3], n);
}

void
dlp_kernels_add_orc (DlpKernels *kernels)
{
  kernels->widen8 = widen8;
  kernels->widen16 = widen16;
  kernels->blend = blend;
  kernels->upsample = upsample;
  kernels->filter_rows = filter_rows;
  kernels->matrix = matrix;
  kernels->range = range;
  kernels->dither = dither;
  kernels->split = split;
  kernels->pack32 = pack32;
}
