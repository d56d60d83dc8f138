/* SPDX-License-Identifier: LGPL-2.1-or-later */

/* What the DLPC2607 puts on the screen. */

#include "tests/check/models/board.h"

static Board *
new_playing_board (DlpModelConfig config, guint size_code)
{
  Board *board = board_new ("dlpc2607", config);

  board_write (board, 0x0c, size_code);
  board_write (board, 0x0b, 0);
  return board;
}

static Board *
new_evm (void)
{
  return new_playing_board (board_config ("dlp2000", 640, 360), 27);
}

GST_START_TEST (it_shows_its_splash_until_the_source_is_selected)
{
  g_autoptr (Board) board =
      board_new ("dlpc2607", board_config ("dlp2000", 640, 360));

  board_write (board, 0x0c, 27);
  board_show (board, paint_noise);
  fail_if (board_shows (board, paint_noise));
  assert_equals_int (board_pixel (board, 0, 0), 0x102060);
  assert_equals_int (board_pixel (board, 100, 350), 0xff0000);
  board_write (board, 0x0b, 0);
  fail_unless (board_shows (board, paint_noise));
}
GST_END_TEST;

GST_START_TEST (the_array_sizes_are_exact_on_diamond_dmds)
{
  g_autoptr (Board) wvga =
      new_playing_board (board_config ("dlp3000", 608, 684), 35);
  g_autoptr (Board) vga =
      new_playing_board (board_config ("vga024", 456, 684), 33);

  board_show (wvga, paint_noise);
  board_show (vga, paint_noise);
  fail_unless (board_shows (wvga, paint_noise));
  fail_unless (board_shows (vga, paint_noise));
}
GST_END_TEST;

static guint32
paint_corner (guint x, guint y)
{
  return x < 100 && y < 100 ? 0xff0000 : 0x0000ff;
}

GST_START_TEST (every_size_is_stretched_over_the_mirrors)
{
  static const guint sizes[][3] = { { 1, 320, 240 }, { 3, 427, 240 },
    { 5, 640, 430 }, { 7, 640, 480 }, { 9, 720, 480 }, { 11, 752, 480 },
    { 13, 800, 480 }, { 15, 852, 480 }, { 17, 853, 480 }, { 19, 854, 480 },
    { 21, 864, 480 }, { 23, 720, 240 }, { 25, 720, 288 }, { 0, 240, 320 },
    { 18, 480, 854 }, { 26, 360, 640 } };
  static const gchar *const dmds[] = { "dlp2000", "dlp3000", "vga024" };

  for (guint i = 0; i < G_N_ELEMENTS (sizes); i++) {
    DlpModelConfig config =
        board_config (dmds[i % 3], sizes[i][1], sizes[i][2]);
    g_autoptr (Board) board = new_playing_board (config, sizes[i][0]);
    guint x = 100 * config.dmd->width / sizes[i][1];
    guint y = 100 * config.dmd->height / sizes[i][2];

    board_show (board, paint_corner);
    assert_equals_int (board_pixel (board, x - 3, y - 3), 0xff0000);
    assert_equals_int (board_pixel_of (board, 0, x + 3, y - 3), 0x0000ff);
    assert_equals_int (board_pixel_of (board, 0, x - 3, y + 3), 0x0000ff);
  }
}
GST_END_TEST;

static guint32
paint_turned_noise (guint x, guint y)
{
  return paint_noise (359 - y, x);
}

GST_START_TEST (it_rotates_and_crops)
{
  g_autoptr (Board) board =
      new_playing_board (board_config ("dlp2000", 360, 640), 26);

  board_write (board, 0x0e, 1);
  board_show (board, paint_noise);
  fail_unless (board_shows (board, paint_turned_noise));
  board_show (board, paint_corner);
  board_write (board, 0x2a, 99);
  board_write (board, 0x2c, 99);
  assert_equals_int (board_pixel (board, 639, 0), 0xff0000);
  board_write (board, 0x29, 100);
  fail_unless (board_is_dark (board));
}
GST_END_TEST;

GST_START_TEST (a_wrong_size_is_garbage_and_warns_once)
{
  g_autoptr (Board) board = new_evm ();

  board_write (board, 0x0c, 7);
  board_write (board, 0xa6, 1);
  board_show (board, paint_white);
  assert_quiet (board);
  board_write (board, 0xa6, 0);
  board_show (board, paint_white);
  board_show (board, paint_white);
  assert_warned (board, "means 640x480, but the video is 640x360");
  fail_if (board_shows (board, paint_white));
  assert_equals_int (board_read (board, 0x00), 1 << 14);
}
GST_END_TEST;

static guint32
paint_codes (guint x, guint y)
{
  return x % 256 * 0x010101;
}

GST_START_TEST (narrow_buses_lose_bits_but_keep_white)
{
  DlpModelConfig config = board_config ("dlp2000", 640, 360);

  config.bus_depth = 6;
  g_autoptr (Board) board = new_playing_board (config, 27);
  board_show (board, paint_codes);
  assert_equals_int (board_pixel (board, 3, 0), 0);
  assert_equals_int (board_pixel (board, 0x87, 0), 0x868686);
  assert_equals_int (board_pixel (board, 0xfc, 0), 0xffffff);
  board_write (board, 0x0d, 0);
  assert_equals_int (board_pixel (board, 0x87, 0), 0x848684);
}
GST_END_TEST;

GST_START_TEST (the_format_must_be_that_of_the_bus)
{
  DlpModelConfig config = board_config ("dlp2000", 640, 360);

  config.bus_width = 24;
  g_autoptr (Board) board = new_playing_board (config, 27);
  for (guint format = 0; format <= 9; format++) {
    board_write (board, 0x0d, 2);
    board_show (board, paint_white);
    board_write (board, 0x0d, format);
    board_show (board, paint_white);
    assert_equals_int (board_shows (board, paint_white), format == 2);
    if (format != 2)
      assert_warned (board, "pixel format");
  }
}
GST_END_TEST;

GST_START_TEST (flips_work_against_the_optics)
{
  DlpModelConfig config = board_config ("dlp2000", 640, 360);

  config.optics_flip_x = TRUE;
  g_autoptr (Board) board = new_playing_board (config, 27);
  board_show (board, paint_noise);
  assert_equals_int (board_read (board, 0x0f), 1);
  for (guint flips = 0; flips < 4; flips++) {
    board_write (board, 0x0f, flips & 1);
    board_write (board, 0x10, flips >> 1);
    fail_unless (board_shows_flipped (board, paint_noise, !(flips & 1),
        flips >> 1));
  }
}
GST_END_TEST;

GST_START_TEST (test_patterns_have_their_numbers)
{
  /* At (0, 0), (1, 0), (0, 1) and (40, 0). */
  static const guint32 W = 0xffffff,
                       pixels[][4] = { { W, W, W, 0 }, { 0, 0, 0, 0 },
                         { W, W, W, W }, { 0xff00, 0xff00, 0xff00, 0xff00 },
                         { 0xff, 0xff, 0xff, 0xff },
                         { 0xff0000, 0xff0000, 0xff0000, 0xff0000 },
                         { W, 0, W, W }, { W, W, 0, W }, { W, 0, W, W },
                         { W, W, 0, W }, { W, 0, 0, W }, { 0, 0, 0, 0 },
                         { 0, 0, 0, 0x101010 }, { W, W, W, W } };
  g_autoptr (Board) board = new_evm ();

  board_write (board, 0x0b, 1);
  for (guint code = 0; code < G_N_ELEMENTS (pixels); code++) {
    board_write (board, 0x11, code);
    assert_equals_int (board_pixel (board, 0, 0), pixels[code][0]);
    assert_equals_int (board_pixel_of (board, 0, 1, 0), pixels[code][1]);
    assert_equals_int (board_pixel_of (board, 0, 0, 1), pixels[code][2]);
    assert_equals_int (board_pixel_of (board, 0, 40, 0), pixels[code][3]);
  }
  assert_equals_int (board_pixel_of (board, 0, 160, 0), 0);
}
GST_END_TEST;

GST_START_TEST (freeze_curtain_and_park_hide_the_video)
{
  g_autoptr (Board) board = new_evm ();

  board_show (board, paint_noise);
  board_write (board, 0xa3, 1);
  board_show (board, paint_white);
  fail_unless (board_shows (board, paint_noise));
  board_write (board, 0xa6, 0x31);
  assert_equals_int (board_pixel (board, 9, 9), 0xffff00);
  board_write (board, 0x82, 0);
  fail_unless (board_is_dark (board));
  board_write (board, 0x82, 1);
  board_write (board, 0xa6, 0);
  board_write (board, 0x2d, 1);
  fail_unless (board_is_dark (board));
  board_write (board, 0x2d, 0);
  board_write (board, 0xa3, 0);
  fail_unless (board_shows (board, paint_white));
}
GST_END_TEST;

GST_START_TEST (syncs_must_match_and_keep_coming)
{
  DlpModelConfig config = board_config ("dlp2000", 640, 360);

  config.mode.h_sync_high = config.mode.v_sync_high = TRUE;
  g_autoptr (Board) board = new_playing_board (config, 27);
  board_show (board, paint_white);
  assert_warned (board, "need 0x16");
  board_write (board, 0xaf, 0x06);
  fail_unless (board_is_dark (board));
  board_write (board, 0xaf, 0x16);
  board_write (board, 0x1e, 1);
  board_show (board, paint_white);
  fail_unless (board_shows (board, paint_white));

  dlp_port_close (g_steal_pointer (&board->video));
  fail_unless (board_is_dark (board));
  board_write (board, 0x1e, 0);
  fail_unless (board_shows (board, paint_white));
}
GST_END_TEST;

DLP_CHECK_MAIN (dlpc2607_picture,
    ADD_TEST (it_shows_its_splash_until_the_source_is_selected),
    ADD_TEST (the_array_sizes_are_exact_on_diamond_dmds),
    ADD_TEST (every_size_is_stretched_over_the_mirrors),
    ADD_TEST (it_rotates_and_crops),
    ADD_TEST (a_wrong_size_is_garbage_and_warns_once),
    ADD_TEST (narrow_buses_lose_bits_but_keep_white),
    ADD_TEST (the_format_must_be_that_of_the_bus),
    ADD_TEST (flips_work_against_the_optics),
    ADD_TEST (test_patterns_have_their_numbers),
    ADD_TEST (freeze_curtain_and_park_hide_the_video),
    ADD_TEST (syncs_must_match_and_keep_coming))
