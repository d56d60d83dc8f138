/* SPDX-License-Identifier: LGPL-2.1-or-later */

#include "simulator.h"

#include "Vdlpc410_bridge.h"

static Vdlpc410_bridge *
make_bridge ()
{
  Verilated::randReset (2);
  Verilated::randSeed (410);
  return new Vdlpc410_bridge;
}

void
bridge_tick (BridgePins *pins)
{
  static Vdlpc410_bridge *bridge = make_bridge ();
  const uint8_t *from = pins->word;

  for (int i = 0; from && i < 8; i++, from += 4)
    bridge->s_axis_tdata[i] =
        from[0] | from[1] << 8 | from[2] << 16 | uint32_t (from[3]) << 24;
  bridge->s_axis_tvalid = pins->word != nullptr;
  bridge->reset = pins->reset;
  bridge->train = pins->train;
  bridge->clk = 0;
  bridge->eval ();

  *pins = { pins->word, pins->reset, pins->train, bridge->din_a, bridge->din_b,
    bridge->s_axis_tready, bridge->dvalid, bridge->row_md, bridge->row_ad,
    bridge->blk_md, bridge->blk_ad, bridge->rst2blkz, bridge->pwr_float,
    bridge->leds, bridge->fault };
  bridge->clk = 1;
  bridge->eval ();
}
