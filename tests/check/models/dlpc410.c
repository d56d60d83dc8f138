/* SPDX-License-Identifier: LGPL-2.1-or-later */

/* The DLPC410 and its DMD, driven by row cycles. */

#include "ext/models/dlpc410.h"
#include "tests/check/models/board.h"

static const struct
{
  const gchar *name;
  guint type, row_time, n_blocks;
} dmds[] = { { "dlp7000", 1, 40, 16 }, { "dlp9500", 0, 40, 15 },
  { "dlp650lnir", 7, 100, 16 } };

typedef struct
{
  const GstDlpDmdInfo *dmd;
  DlpDlpc410Core *core;
  const DlpDlpc410CoreState *state;
  GPtrArray *warnings;
  guint64 time;
  guint flags;
  guint8 row[240];
} Bench;

static void
note_warning (const gchar *text, gpointer warnings)
{
  g_ptr_array_add (warnings, g_strdup (text));
}

static Bench *
bench_new (const gchar *dmd)
{
  Bench *bench = g_slice_new0 (Bench);

  bench->dmd = gst_dlp_dmd_find_info (dmd);
  bench->warnings = g_ptr_array_new_with_free_func (g_free);
  bench->core =
      dlp_dlpc410_core_new (bench->dmd, note_warning, bench->warnings);
  bench->state = dlp_dlpc410_core_get_state (bench->core);
  return bench;
}

static void
bench_free (Bench *bench)
{
  assert_quiet (bench);
  dlp_dlpc410_core_free (bench->core);
  g_ptr_array_unref (bench->warnings);
  g_slice_free (Bench, bench);
}

G_DEFINE_AUTOPTR_CLEANUP_FUNC (Bench, bench_free)

static void
cycle (Bench *bench, guint row_md, guint row_ad, guint blk_md, guint blk_ad)
{
  dlp_dlpc410_core_cycle (bench->core, bench->time,
      &(DlpDlpc410CoreCycle){ row_md, row_ad, blk_md, blk_ad, bench->flags },
      bench->row);
  bench->time += bench->state->row_time;
}

static void
load_all (Bench *bench, guint8 byte)
{
  memset (bench->row, byte, sizeof bench->row);
  for (guint y = 0; y < bench->dmd->height; y++)
    cycle (bench, y ? 1 : 3, 0, 0, 0);
}

/* Runs no-op cycles, so that the next cycle is @time after the last. */
static void
idle (Bench *bench, guint64 time)
{
  dlp_dlpc410_core_idle (bench->core, bench->time,
      time / bench->state->row_time - 1);
  bench->time += time - bench->state->row_time;
}

static guint8
first_byte (Bench *bench, const guint8 *plane, guint y)
{
  return plane[y * bench->dmd->width / 8];
}

/* 1 << block, for those that have a mirror on in their first and last rows. */
static guint
lit_blocks (Bench *bench, guint n_blocks)
{
  guint rows = bench->dmd->height / n_blocks, blocks = 0;

  for (guint b = 0; b < n_blocks; b++) {
    guint8 top = first_byte (bench, bench->state->mirrors, b * rows);

    assert_equals_int (first_byte (bench, bench->state->mirrors,
                           b * rows + rows - 1),
        top);
    blocks |= (top != 0) << b;
  }
  return blocks;
}

GST_START_TEST (resets_take_memory_to_the_right_mirrors)
{
  static const guint resets[][4] = { { 2, 5, 0, 0x0020 }, { 3, 1, 0, 0x000c },
    { 3, 7, 0, 0xc000 }, { 3, 2, 1, 0x00f0 }, { 3, 5, 1, 0x0f00 },
    { 3, 6, 1, 0xf000 }, { 3, 8, 0, 0xffff }, { 3, 11, 1, 0xffff } };
  g_autoptr (Bench) bench = bench_new (dmds[__i__].name);
  guint n_blocks = dmds[__i__].n_blocks, all = (1 << n_blocks) - 1;

  assert_equals_int (bench->state->dmd_type, dmds[__i__].type);
  assert_equals_int (bench->state->row_time, dmds[__i__].row_time);
  load_all (bench, 0xff);
  for (guint i = 0; i < G_N_ELEMENTS (resets); i++) {
    assert_equals_int (lit_blocks (bench, n_blocks), 0);
    bench->flags = resets[i][2] ? DLP_DLPC410_CORE_RST2BLKZ : 0;
    cycle (bench, 0, 0, resets[i][0], resets[i][1]);
    assert_equals_int (lit_blocks (bench, n_blocks), resets[i][3] & all);
    assert_equals_int (bench->state->floating, ~resets[i][3] & all);
    idle (bench, 12500);
    cycle (bench, 0, 0, 3, 12);
  }
  cycle (bench, 0, 0, 1, 3);
  idle (bench, 300);
  cycle (bench, 0, 0, 3, 8);
  assert_equals_int (lit_blocks (bench, n_blocks), all & ~0x8);
}
GST_END_TEST;

GST_START_TEST (the_row_pointer_follows_the_pins)
{
  g_autoptr (Bench) bench = bench_new ("dlp7000");
  const guint8 *memory = bench->state->memory;

  bench->row[0] = 0x0f;
  cycle (bench, 1, 0, 0, 0);
  assert_warned (bench, "before it was set");
  cycle (bench, 2, 100, 0, 0);
  cycle (bench, 0, 0, 0, 0);
  bench->flags = DLP_DLPC410_CORE_COMP_DATA;
  cycle (bench, 1, 0, 0, 0);
  bench->flags = DLP_DLPC410_CORE_NS_FLIP;
  cycle (bench, 3, 0, 0, 0);
  cycle (bench, 1, 0, 0, 0);
  bench->flags = DLP_DLPC410_CORE_LOAD4;
  cycle (bench, 2, 2, 0, 0);
  for (guint y = 0; y < 768; y++)
    assert_equals_int (first_byte (bench, memory, y),
        y == 101                                 ? 0xf0
            : y == 100 || y >= 766 || y / 4 == 2 ? 0x0f
                                                 : 0);

  bench->flags = 0;
  cycle (bench, 2, 767, 0, 0);
  cycle (bench, 1, 0, 0, 0);
  assert_warned (bench, "does not wrap");
  assert_equals_int (first_byte (bench, memory, 0), 0);
}
GST_END_TEST;

GST_START_TEST (lanes_reach_their_columns)
{
  /* DMD, edge, bus, lane and column; -1 is hidden. */
  static const gint cases[][5] = { { 0, 0, 0, 0, 0 }, { 0, 3, 1, 2, 114 },
    { 0, 31, 1, 15, 1023 }, { 0, 0, 2, 0, -1 }, { 1, 1, 1, 15, -1 },
    { 1, 2, 0, 0, 0 }, { 1, 31, 1, 15, 959 }, { 1, 0, 2, 0, 960 },
    { 1, 29, 3, 15, 1919 }, { 1, 30, 2, 0, -1 }, { 2, 0, 0, 1, 0 },
    { 2, 0, 0, 2, -1 }, { 2, 4, 0, 1, 1 }, { 2, 9, 1, 3, 178 },
    { 2, 79, 1, 15, 1279 } };
  g_autoptr (Bench) bench = bench_new (dmds[__i__].name);

  for (guint i = 0; i < G_N_ELEMENTS (cases); i++) {
    guint16 words[80 * 4] = { 0 };
    guint8 row[240] = { 0 };

    if (cases[i][0] != __i__)
      continue;
    words[4 * cases[i][1] + cases[i][2]] = 1 << cases[i][3];
    if (cases[i][4] >= 0)
      row[cases[i][4] / 8] = 0x80 >> cases[i][4] % 8;
    dlp_dlpc410_core_cycle_lanes (bench->core, 100 * i,
        &(DlpDlpc410CoreCycle){ 3 }, words);
    fail_unless (memcmp (bench->state->memory, row, bench->dmd->width / 8) == 0,
        "case %u", i);
  }
}
GST_END_TEST;

GST_START_TEST (it_allows_the_data_sheets_32552_patterns_a_second)
{
  g_autoptr (Bench) bench = bench_new ("dlp7000");

  bench->flags = DLP_DLPC410_CORE_RST2BLKZ;
  /* Each quarter is reset as the next begins to load. */
  for (guint i = 0; i < 10 * 768; i++)
    cycle (bench, i % 768 ? 1 : 3, 0, i && i % 192 == 0 ? 3 : 0,
        (i / 192 + 3) % 4 * 2);
  assert_equals_int (10 * G_GUINT64_CONSTANT (1000000000) /
          bench->state->free_at,
      32552);
  assert_equals_int (bench->state->resets, 39);
  assert_equals_int (bench->state->violations, 0);
}
GST_END_TEST;

GST_START_TEST (each_delay_holds_to_the_clock)
{
  /* What may follow a reset of block 0, and when. */
  static const struct
  {
    guint row_md, blk_md, blk_ad, time;
    const gchar *warning;
  } cases[] = { { 3, 0, 0, 12500, "row was loaded within 12.5 us" },
    { 0, 1, 0, 12500, "cleared within 12.5 us" },
    { 0, 2, 1, 4500, "within 4.5 us" }, { 0, 3, 12, 4500, "within 4.5 us" } };

  for (guint i = 0; i < 2 * G_N_ELEMENTS (cases); i++) {
    g_autoptr (Bench) bench = bench_new ("dlp7000");

    cycle (bench, 0, 0, 2, 0);
    cycle (bench, 2, 48, 2, 0);
    idle (bench, cases[i / 2].time - 40 - i % 2 * 5);
    cycle (bench, cases[i / 2].row_md, 0, cases[i / 2].blk_md,
        cases[i / 2].blk_ad);
    assert_equals_int (bench->state->violations, i % 2);
    if (i % 2)
      assert_warned (bench, cases[i / 2].warning);
  }
}
GST_END_TEST;

GST_START_TEST (the_other_rules_are_reported_once)
{
  g_autoptr (Bench) bench = bench_new ("dlp9500");

  for (guint i = 0; i < 2; i++) {
    cycle (bench, 0, 0, 1, 0);
    cycle (bench, 0, 0, 0, 0);
    cycle (bench, 3, 0, 0, 0);
  }
  assert_warned (bench, "two no-op cycles");
  assert_equals_int (bench->state->violations, 2);
  cycle (bench, 0, 0, 2, 15);
  assert_warned (bench, "lacks");
  cycle (bench, 3, 0, 1, 5);
  assert_warned (bench, "cycle of a clear");
  idle (bench, 120);

  cycle (bench, 0, 0, 2, 1);
  bench->time += 1000000;
  cycle (bench, 0, 0, 2, 2);
  assert_warned (bench, "RST_ACTIVE falls only");
  bench->time += 2;
  cycle (bench, 0, 0, 0, 0);
  assert_warned (bench, "even number");
  bench->time -= 5;
  cycle (bench, 0, 0, 0, 0);
  assert_warned (bench, "before the last had ended");
  dlp_dlpc410_core_set_leds (bench->core, 0, 0);
  assert_warned (bench, "earlier");

  dlp_dlpc410_core_restart (bench->core, bench->time);
  bench->time += 220000000 - 40;
  cycle (bench, 0, 0, 3, 8);
  assert_warned (bench, "220 ms");
  cycle (bench, 0, 0, 3, 8);
  assert_equals_int (bench->state->floating, 0);
  dlp_dlpc410_core_power_float (bench->core, bench->time);
  cycle (bench, 0, 0, 3, 8);
  assert_warned (bench, "final");
  assert_equals_int (bench->state->floating, 0x7fff);
}
GST_END_TEST;

GST_START_TEST (lit_time_is_summed_for_each_mirror_and_led)
{
  g_autoptr (Bench) bench = bench_new ("dlp7000");
  g_autoptr (GRand) random = g_rand_new_with_seed (410);
  guint64 expected[3][8] = { { 0 } };

  dlp_dlpc410_core_set_leds (bench->core, 0, 0);
  /* More planes than it collects at once, and some of them twice. */
  for (guint i = 0; i < 60; i++) {
    guint8 byte = g_rand_int_range (random, 0, 64) * 5;
    guint leds = 1 + i % 7, time = 40 * g_rand_int_range (random, 400, 9000);

    load_all (bench, byte);
    cycle (bench, 0, 0, 3, 8);
    dlp_dlpc410_core_set_leds (bench->core, bench->time, leds);
    bench->time += time;
    dlp_dlpc410_core_set_leds (bench->core, bench->time, 0);
    for (guint k = 0; k < 3 * 8; k++)
      expected[k / 8][k % 8] +=
          leds >> k / 8 & 1 && byte & 0x80 >> k % 8 ? time : 0;
  }
  for (guint led = 0; led < 3; led++) {
    const guint64 *lit =
        dlp_dlpc410_core_get_lit (bench->core, bench->time, led);

    for (guint i = 0; i < 1024 * 768; i += 4099)
      assert_equals_uint64 (lit[i], expected[led][i % 8]);
  }
}
GST_END_TEST;

GST_START_TEST (an_exposure_is_drawn_in_srgb)
{
  g_autoptr (Bench) bench = bench_new ("dlp7000");

  load_all (bench, 0xc0);
  cycle (bench, 0, 0, 3, 8);
  idle (bench, 12500);
  load_all (bench, 0x80);
  dlp_dlpc410_core_get_lit (bench->core, bench->time, 0);
  dlp_dlpc410_core_clear_lit (bench->core, bench->time);
  dlp_dlpc410_core_set_leds (bench->core, bench->time, 3);
  guint64 end = bench->time + 100000;
  bench->time += 50000;
  cycle (bench, 0, 0, 3, 8);

  /* Half of the light is 188. */
  g_autoptr (DlpPicture) own =
      dlp_dlpc410_core_draw_lit (bench->core, end, NULL);
  assert_equals_int (GST_READ_UINT24_LE ((guint8 *) &own->pixels[0]), 0xffff00);
  assert_equals_int (GST_READ_UINT24_LE ((guint8 *) &own->pixels[1]), 0xbcbc00);
  assert_equals_int (GST_READ_UINT24_LE ((guint8 *) &own->pixels[2]), 0);
  g_autoptr (DlpPicture) scaled = dlp_dlpc410_core_draw_lit (bench->core, end,
      (guint64[]){ 200000, 50000, 0 });
  assert_equals_int (GST_READ_UINT24_LE ((guint8 *) &scaled->pixels[0]),
      0xbcff00);
}
GST_END_TEST;

DLP_CHECK_MAIN (dlpc410,
    ADD_TABLE_TEST (resets_take_memory_to_the_right_mirrors, dmds),
    ADD_TEST (the_row_pointer_follows_the_pins),
    ADD_TABLE_TEST (lanes_reach_their_columns, dmds),
    ADD_TEST (it_allows_the_data_sheets_32552_patterns_a_second),
    ADD_TEST (each_delay_holds_to_the_clock),
    ADD_TEST (the_other_rules_are_reported_once),
    ADD_TEST (lit_time_is_summed_for_each_mirror_and_led),
    ADD_TEST (an_exposure_is_drawn_in_srgb))
