/* SPDX-License-Identifier: LGPL-2.1-or-later */

/* The DLPC100, DLPC4422 and DLPC4430. */

#include "ext/models/dlpc100.h"
#include "tests/check/models/board.h"

GST_START_TEST (dlpc100_switches_have_the_sense_that_it_boots_with)
{
  DlpModelConfig config = board_config ("dlp1700", 480, 320);

  config.optics_flip_y = TRUE;
  g_autoptr (Board) board = board_new ("dlpc100", config);
  board_show (board, paint_noise);
  for (guint sense = 0; sense < 8; sense++) {
    dlp_dlpc100_model_set_sense (board->model, sense);
    fail_unless (board_shows (board, paint_noise));
    assert_equals_int (board_read (board, 0x08), sense & 1);
    board_write (board, 0x08, 0);
    board_write (board, 0x09, 0);
    fail_unless (board_shows_flipped (board, paint_noise, sense & 1,
        sense & 2));

    guint32 lit = board_pixel (board, 5, 5);
    board_write (board, 0x12, 1);
    assert_equals_int (board_pixel (board, 5, 5),
        sense & 4 ? lit : lit & 0xff00ff);
  }
}
GST_END_TEST;

static guint32
paint_middle_noise (guint x, guint y)
{
  return paint_noise (x + 80, y + 80);
}

GST_START_TEST (dlpc100_has_three_sources_and_a_crop)
{
  g_autoptr (Board) board =
      board_new ("dlpc100", board_config ("dlp1700", 640, 480));

  board_show (board, paint_white);
  fail_unless (board_shows (board, paint_white));
  board_write (board, 0x04, 1);
  assert_equals_int (board_pixel (board, 120, 0), 0);
  board_write (board, 0x04, 2);
  assert_equals_int (board_pixel (board, 0, 0), 0x102060);
  board_write (board, 0x04, 0xf0000000);
  board_write (board, 0x05, 7);
  board_show (board, paint_noise);
  fail_unless (board_shows (board, paint_middle_noise));
}
GST_END_TEST;

GST_START_TEST (dlpc100_warns_of_what_was_meant_for_another_chip)
{
  g_autoptr (Board) board =
      board_new ("dlpc100", board_config ("dlp1700", 640, 360));

  board_write (board, 0x0f, 1);
  assert_warned (board, "LED current");
  assert_equals_int (dlp_dlpc100_model_get_register (board->model, 0x0f), 0);
  board_write (board, 0x12, 300);
  assert_warned (board, "out of range");
  board_write (board, 0x0b, 2);
  assert_warned (board, "is not known");
  board_read (board, 0x03);
  assert_warned (board, "no register 0x03");
  board_show (board, paint_white);
  board_show (board, paint_white);
  assert_warned (board, "the video is 640x360");
  fail_if (board_shows (board, paint_white));
}
GST_END_TEST;

GST_START_TEST (dlpc4422_needs_its_lines_and_no_commands)
{
  DlpModelConfig config = board_config ("dlp650ne", 1920, 1080);

  config.wired_lines = 1 << DLP_LINE_PROJ_ON | 1 << DLP_LINE_LED_ENABLE;
  g_autoptr (Board) board = board_new ("dlpc4422", config);
  board_show (board, paint_white);
  for (guint high = 0; high < 4; high++) {
    board_set_line (board, DLP_LINE_PROJ_ON, high & 1);
    board_set_line (board, DLP_LINE_LED_ENABLE, high & 2);
    assert_equals_int (board_pixel (board, 0, 0), high == 3 ? 0xffffff : 0);
  }
  board_write (board, 0x11, 0);
  assert_warned (board, "DLPC4422: it must get no I2C writes");
}
GST_END_TEST;

GST_START_TEST (dlpc4430_shows_native_video_exactly)
{
  g_autoptr (Board) board =
      board_new ("dlpc4430", board_config ("dlp670re", 1920, 1200));

  board_show (board, paint_noise);
  fail_unless (board_shows (board, paint_noise));
}
GST_END_TEST;

DLP_CHECK_MAIN (displays,
    ADD_TEST (dlpc100_switches_have_the_sense_that_it_boots_with),
    ADD_TEST (dlpc100_has_three_sources_and_a_crop),
    ADD_TEST (dlpc100_warns_of_what_was_meant_for_another_chip),
    ADD_TEST (dlpc4422_needs_its_lines_and_no_commands),
    ADD_TEST (dlpc4430_shows_native_video_exactly))
