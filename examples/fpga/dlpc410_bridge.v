// SPDX-License-Identifier: LGPL-2.1-or-later

// Plays a DLPC410 stream (docs/dlpc410-stream.md, version 1) into a DLP7000.
//
// A row cycle is 8 clocks of 200 MHz. While one goes out, 128 bits a clock, the
// next is fetched: at most a header and four words of row. Cycles never stop;
// those with nothing to do are no-ops.

`default_nettype none

module dlpc410_bridge #(
    // Row cycles from the first record after a rest until it is played, in
    // which the FIFO in front fills. 50,000 are 2 ms.
    parameter START_DELAY = 50000
) (
    input wire clk,
    input wire reset,

    // The stream's first byte is in bits 7:0.
    input  wire [255:0] s_axis_tdata,
    input  wire         s_axis_tvalid,
    output wire         s_axis_tready,

    // High until the DLPC410 has ended its initialisation.
    input wire train,

    // To 4:1 serialisers. Bit 16 * edge + lane; edge 0 goes out first.
    output wire [63:0] din_a,
    output wire [63:0] din_b,
    output wire [ 3:0] dvalid,

    // These change together with a row cycle's first data.
    output reg [ 1:0] row_md,
    output reg [10:0] row_ad,
    output reg [ 1:0] blk_md,
    output reg [ 3:0] blk_ad,
    output reg        rst2blkz,
    output reg        pwr_float,
    output reg [ 2:0] leds,       // blue, green, red

    // High from an underrun or a bad header until the next START.
    output reg fault
);
  localparam [79:0] SIGNATURE = {8'd1, 8'd1, 64'h0a303134504c4489};  // DMD, version
  localparam START = 0, LOAD = 1, HOLD = 2, CUT = 3, QUAD = 4, POWER_FLOAT = 5;
  // Going dark counts down: settle, 16 clears, a global reset, settle.
  localparam [9:0] DARK_BEGIN = 10'd656, DARK_RESET = 10'd319;

  reg [2:0] phase;
  wire cycle_ends = phase == 3'd7;

  // The record in hand.
  reg [31:0] cycles_left;
  reg [5:0] flags;
  reg [2:0] next_leds;
  reg [10:0] first_row;
  reg [1:0] first_blk_md;
  reg [3:0] first_blk_ad;
  reg fresh;  // none of its cycles has gone out

  reg [1023:0] row_in, row_out;
  reg [2:0] row_words;

  reg resting;  // an empty stream is no underrun
  reg hunting;  // words are dropped until a START
  reg [23:0] delay;
  reg [9:0] dark;

  wire [7:0] in_flags = s_axis_tdata[87:80];
  wire [31:0] in_cycles = s_axis_tdata[127:96];
  wire [15:0] in_row = s_axis_tdata[143:128];
  wire in_fits = in_cycles <= 32'd768 && {1'b0, in_row} + {7'd0, in_cycles[9:0]} <= 17'd768;
  wire in_reserved = |{in_flags[7:6], s_axis_tdata[95:91], s_axis_tdata[151:146], s_axis_tdata[255:156]};
  wire in_is_header = s_axis_tdata[79:0] == SIGNATURE && !in_reserved && in_cycles != 0
      && (!in_flags[LOAD] || in_fits);

  wire busy = cycles_left != 0;
  wire cuts = in_is_header && in_flags[CUT] && !flags[LOAD] && !fresh;
  wire wants_header = !busy || cuts;
  wire wants_row = busy && flags[LOAD] && !row_words[2];
  assign s_axis_tready = !reset && !train && !cycle_ends && dark == 0 && (wants_header || wants_row);
  wire takes = s_axis_tvalid && s_axis_tready;

  task go_dark;
    begin
      dark <= DARK_BEGIN;
      cycles_left <= 0;
      {resting, hunting, fault} <= 3'b111;
      delay <= START_DELAY[23:0];
      leds <= 0;
    end
  endtask

  always @(posedge clk) begin
    phase   <= phase + 3'd1;
    row_out <= row_out >> 128;

    if (takes && wants_row) begin
      row_in <= {s_axis_tdata, row_in[1023:256]};
      row_words <= row_words + 3'd1;
    end else if (takes && in_is_header && (!hunting || in_flags[START])) begin
      cycles_left <= in_cycles;
      flags <= in_flags[5:0];
      next_leds <= s_axis_tdata[90:88];
      first_row <= in_row[10:0];
      first_blk_md <= s_axis_tdata[145:144];
      first_blk_ad <= s_axis_tdata[155:152];
      row_words <= 0;
      {fresh, hunting, fault} <= 3'b100;
    end else if (takes && !hunting) begin
      go_dark;
    end

    if (cycle_ends) begin
      {row_md, row_ad, blk_md, blk_ad} <= 0;
      if (dark != 0) begin
        dark <= dark - 10'd1;
        if (dark[9:4] == DARK_RESET[9:4] + 6'd1) {blk_md, blk_ad} <= {2'd1, dark[3:0]};
        if (dark == DARK_RESET) {blk_md, blk_ad} <= {2'd3, 4'd8};
      end else if (busy && delay != 0) begin
        delay <= delay - 24'd1;
      end else if (busy && !wants_row) begin
        if (flags[LOAD]) begin
          row_out <= row_in;
          {row_md, row_ad} <= fresh ? {2'd2, first_row} : {2'd1, 11'd0};
        end
        if (fresh) {blk_md, blk_ad} <= {first_blk_md, first_blk_ad};
        rst2blkz <= flags[QUAD];
        pwr_float <= pwr_float | flags[POWER_FLOAT];
        leds <= pwr_float ? 3'd0 : next_leds;
        cycles_left <= cycles_left - 32'd1;
        row_words <= 0;
        fresh <= 0;
        resting <= flags[HOLD] && cycles_left == 1;
        if (flags[HOLD] && cycles_left == 1) delay <= START_DELAY[23:0];
      end else if (!resting) begin
        go_dark;
      end
    end

    if (reset || train) begin
      {phase, cycles_left, dark, fault, leds} <= 0;
      {row_md, row_ad, blk_md, blk_ad, rst2blkz} <= 0;
      {resting, hunting} <= 2'b11;
      delay <= START_DELAY[23:0];
    end
    if (reset) pwr_float <= 0;
  end

  // Bus A carries columns 0 to 15 of each 32, and B the rest. In the stream the
  // leftmost of 8 columns is bit 7.
  genvar i;
  generate
    for (i = 0; i < 64; i = i + 1) begin : lanes
      assign din_a[i] = train ? i / 16 == 2 : row_out[(32*(i/16)+i%16)^7];
      assign din_b[i] = train ? i / 16 == 2 : row_out[(32*(i/16)+i%16+16)^7];
    end
  endgenerate
  assign dvalid = train ? 4'b0100 : {4{!pwr_float && !reset}};
endmodule

`default_nettype wire
