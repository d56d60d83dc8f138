/* SPDX-License-Identifier: LGPL-2.1-or-later */

/* The bridge of examples/fpga as Verilator compiles it, for C to drive. */

#pragma once

#include <stdint.h>

#ifdef __cplusplus
extern "C" {
#endif

typedef struct
{
  /* In. */
  const uint8_t *word; /* 32 bytes, or NULL if the stream has none to offer */
  unsigned reset, train;

  /* Out, as they stand before the clock's edge. */
  uint64_t din_a, din_b;
  unsigned ready, dvalid, row_md, row_ad, blk_md, blk_ad;
  unsigned rst2blkz, pwr_float, leds, fault;
} BridgePins;

/* There is one bridge, whose registers start with random values. */
void bridge_tick (BridgePins *pins);

#ifdef __cplusplus
}
#endif
