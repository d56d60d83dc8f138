/* SPDX-License-Identifier: LGPL-2.1-or-later */

/* The kernel of dlppack. Every tier gives the bytes of the C reference, and
 * keeps the rules of gst/pixel/kernels.h. */

#pragma once

#include <stdint.h>

/* Makes 8 @n pixels from @n bytes of each of eight rows of planes. Row k gives
 * bit k. */
typedef void (*DlpGather) (uint8_t *dst, const uint8_t *const *rows, int n);

void dlp_gather_c (uint8_t *dst, const uint8_t *const *rows, int n);
void dlp_gather_avx2 (uint8_t *dst, const uint8_t *const *rows, int n);
void dlp_gather_avx512 (uint8_t *dst, const uint8_t *const *rows, int n);
void dlp_gather_neon (uint8_t *dst, const uint8_t *const *rows, int n);

/* @tier is the name of a DlpKernels. */
DlpGather dlp_gather_for_tier (const char *tier);

/* Where to start a block of @size that is due at @start, so that the last one
 * overlaps its neighbour instead of running past @n. */
static inline int
dlp_gather_block (int start, int size, int n)
{
  return start + size <= n ? start : n - size;
}
