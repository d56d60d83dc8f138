/* SPDX-License-Identifier: LGPL-2.1-or-later */

#include "gst/format/pack/gather.h"

#include <arm_neon.h>

#define BLOCK 16

/* One step of a transposition of bits between eight vectors. */
static inline void
swap_bits (uint8x16_t *v, int distance, uint8_t mask)
{
#pragma GCC unroll 8
  for (int k = 0; k < 8; k++) {
    if (k & distance)
      continue;

    uint8x16_t up = vshlq_u8 (v[k + distance], vdupq_n_s8 (distance));
    uint8x16_t down = vshlq_u8 (v[k], vdupq_n_s8 (-distance));
    v[k] = vbslq_u8 (vdupq_n_u8 (mask), v[k], up);
    v[k + distance] = vbslq_u8 (vdupq_n_u8 (mask), down, v[k + distance]);
  }
}

void
dlp_gather_neon (uint8_t *dst, const uint8_t *const *rows, int n)
{
  if (n < BLOCK) {
    dlp_gather_c (dst, rows, n);
    return;
  }
  for (int start = 0; start < n; start += BLOCK) {
    int i = dlp_gather_block (start, BLOCK, n);
    uint8x16x4_t halves[2];
    uint8x16_t v[8];

#pragma GCC unroll 8
    for (int k = 0; k < 8; k++)
      v[k] = vld1q_u8 (rows[k] + i);
    swap_bits (v, 1, 0x55);
    swap_bits (v, 2, 0x33);
    swap_bits (v, 4, 0x0f);

    /* Bit 7 is the leftmost pixel. */
#pragma GCC unroll 4
    for (int k = 0; k < 4; k++) {
      uint8x16x2_t zipped = vzipq_u8 (v[7 - k], v[3 - k]);

      halves[0].val[k] = zipped.val[0];
      halves[1].val[k] = zipped.val[1];
    }
    vst4q_u8 (dst + 8 * i, halves[0]);
    vst4q_u8 (dst + 8 * i + 64, halves[1]);
  }
}
