/* SPDX-License-Identifier: LGPL-2.1-or-later */

/* What every model's ports have in common. */

#include "tests/check/models/board.h"

static Board *
new_board (void)
{
  DlpModelConfig config = board_config ("dlp2000", 640, 360);

  /* 670 x 374 clocks at 12.529 MHz are 20 ms. */
  config.mode.clock = 12529;
  config.wired_lines = 1 << DLP_LINE_LED_ENABLE;
  return board_new ("dlpc2607", config);
}

GST_START_TEST (frames_take_their_time_and_are_counted)
{
  g_autoptr (Board) board = new_board ();
  gint64 start = board_now (board);

  assert_equals_int (board->video->format, GST_VIDEO_FORMAT_BGRx);
  assert_equals_int (board_show (board, paint_black), 1);
  assert_equals_int (board_show (board, paint_black), 2);
  assert_equals_int64 (board_now (board) - start, 40000);
  dlp_model_inject (board->model, DLP_MODEL_FAULT_SKIP_VBLANK, 1, 1);
  assert_equals_int (board_show (board, paint_black), 3);
  assert_equals_int (board_show (board, paint_black), 5);
  assert_equals_int (board_show (board, paint_black), 6);
}
GST_END_TEST;

GST_START_TEST (a_cancelled_sleep_takes_no_time)
{
  g_autoptr (Board) board = new_board ();
  g_autoptr (GCancellable) cancellable = g_cancellable_new ();
  g_autoptr (GError) error = NULL;
  DlpClock *clock = board->ports->clock;
  gint64 start = board_now (board);

  g_cancellable_cancel (cancellable);
  fail_if (clock->sleep (clock, 1000, cancellable, &error));
  fail_unless (g_error_matches (error, G_IO_ERROR, G_IO_ERROR_CANCELLED));
  assert_equals_int64 (board_now (board), start);
}
GST_END_TEST;

GST_START_TEST (ports_are_missing_or_busy)
{
  g_autoptr (Board) board = new_board ();
  DlpPorts *ports = board->ports;
  const DlpUsbConfig usb = { 0x0451, { 0xaf33 } };
  DlpVideoMode other = board->config.mode;

  fail_if (dlp_model_new ("dlpc1", &board->config));
  assert_port_error (ports->open_usb (ports, &usb, &error), MISSING);
  assert_port_error (ports->open_hid (ports, &usb, &error), MISSING);
  assert_port_error (ports->open_stream (ports, "x", &error), MISSING);
  assert_port_error (ports->open_line (ports, &(DlpLineConfig){ DLP_LINE_PARK },
                         &error),
      MISSING);
  assert_port_error (ports->open_line (ports,
                         &(DlpLineConfig){ DLP_LINE_LED_ENABLE }, &error),
      BUSY);
  assert_port_error (ports->open_video (ports, &(DlpVideoConfig){ 0 }, &error),
      BUSY);
  other.width++;
  assert_port_error (board->video->set_mode (board->video, &other, &error),
      UNSUITABLE);

  DlpVideoPort *looker =
      ports->open_video (ports, &(DlpVideoConfig){ .look_only = TRUE }, NULL);
  assert_equals_int (looker->modes[0].clock, 12529);
  dlp_port_close (looker);
  board_show (board, paint_black);

  DlpI2cPort *stranger =
      ports->open_i2c (ports, &(DlpI2cConfig){ .address = 0x1d }, NULL);
  assert_port_error (stranger->write (stranger, NULL, 0, &error), REFUSED);
  dlp_port_close (stranger);
}
GST_END_TEST;

GST_START_TEST (lines_keep_their_level_when_closed)
{
  g_autoptr (Board) board = new_board ();
  DlpLinePort **line = &board->lines[DLP_LINE_LED_ENABLE];
  const DlpLineStart starts[] = { DLP_LINE_LOW, DLP_LINE_AS_IS, DLP_LINE_HIGH,
    DLP_LINE_AS_IS };

  for (guint i = 0; i < G_N_ELEMENTS (starts); i++) {
    dlp_port_close (*line);
    *line = board->ports->open_line (board->ports,
        &(DlpLineConfig){ DLP_LINE_LED_ENABLE, "any", starts[i] }, NULL);
    assert_equals_int (board_get_line (board, DLP_LINE_LED_ENABLE), i >= 2);
    assert_equals_int (dlp_model_get_line (board->model, DLP_LINE_LED_ENABLE),
        i >= 2);
  }
}
GST_END_TEST;

GST_START_TEST (faults_strike_when_told)
{
  g_autoptr (Board) board = new_board ();
  const DlpI2cConfig config = { .address = 0x1b };
  DlpPorts *ports = board->ports;
  DlpI2cPort *i2c = board->i2c;

  dlp_model_inject (board->model, DLP_MODEL_FAULT_REFUSE, 1, 2);
  for (guint i = 0; i < 4; i++)
    assert_equals_int (board_try_write (board, 0x11, i), i == 0 || i == 3);
  assert_equals_int (dlp_model_count_transfers (board->model), 4);
  dlp_model_inject (board->model, DLP_MODEL_FAULT_TIMEOUT, 0, 1);
  assert_port_error (i2c->write (i2c, NULL, 0, &error), TIMEOUT);

  dlp_model_inject (board->model, DLP_MODEL_FAULT_UNPLUG, 1, 1);
  board_show (board, paint_black);
  assert_port_error (board_try_show (board, paint_black, NULL, &error), GONE);
  assert_port_error (ports->open_i2c (ports, &config, &error), MISSING);
  dlp_model_inject (board->model, DLP_MODEL_FAULT_UNPLUG, 0, 0);
  assert_port_error (i2c->write (i2c, NULL, 0, &error), GONE);
  dlp_port_close (i2c);
  board->i2c = ports->open_i2c (ports, &config, NULL);
  assert_equals_int (board_read (board, 0x11), 3);
}
GST_END_TEST;

DLP_CHECK_MAIN (ports, ADD_TEST (frames_take_their_time_and_are_counted),
    ADD_TEST (a_cancelled_sleep_takes_no_time),
    ADD_TEST (ports_are_missing_or_busy),
    ADD_TEST (lines_keep_their_level_when_closed),
    ADD_TEST (faults_strike_when_told))
