/* SPDX-License-Identifier: LGPL-2.1-or-later */

/* The DLPC2607's pins, registers and commands. */

#include "ext/models/dlpc2607.h"
#include "tests/check/models/board.h"

#define ALL_LINES ((1 << DLP_N_LINES) - 1)

static Board *
new_board (guint lines)
{
  DlpModelConfig config = board_config ("dlp2000", 640, 360);

  config.wired_lines = lines;
  return board_new ("dlpc2607", config);
}

static void
set_if_wired (Board *board, DlpLineRole role, gboolean high)
{
  if (board->lines[role])
    board_set_line (board, role, high);
}

static void
power_up (Board *board)
{
  set_if_wired (board, DLP_LINE_PROJ_ON, TRUE);
  set_if_wired (board, DLP_LINE_PARK, TRUE);
  set_if_wired (board, DLP_LINE_RESETZ, TRUE);
  set_if_wired (board, DLP_LINE_LED_ENABLE, TRUE);
}

static void
start_command (Board *board, guint command, guint32 parameter)
{
  board_write (board, 0x39, parameter);
  board_write (board, 0x3a, 1);
  board_write (board, 0x38, command);
}

static guint32
run_command (Board *board, guint command, guint32 parameter)
{
  start_command (board, command, parameter);
  assert_equals_int (board_read (board, 0x3a), 1);
  board_wait (board, 200000);
  assert_equals_int (board_read (board, 0x3a), 0);
  return board_read (board, 0x39);
}

GST_START_TEST (the_right_order_is_quiet_with_any_lines)
{
  for (guint lines = 0; lines <= ALL_LINES; lines++) {
    g_autoptr (Board) board = new_board (lines);
    gboolean switched =
        board->lines[DLP_LINE_PROJ_ON] || board->lines[DLP_LINE_RESETZ];

    assert_equals_int (board_try_write (board, 0x11, 0), !switched);
    power_up (board);
    board_wait (board, 100000);
    assert_equals_int (board_read (board, 0x03), switched ? 0x48a : 0x88a);
    if (board->lines[DLP_LINE_INIT_DONE])
      assert_equals_int (board_get_line (board, DLP_LINE_INIT_DONE), switched);
    board_wait (board, 200000);
    assert_equals_int (board_read (board, 0x03), 0x88a);
    if (board->lines[DLP_LINE_INIT_DONE])
      fail_if (board_get_line (board, DLP_LINE_INIT_DONE));
    fail_unless (board_pixel (board, 0, 0) != 0);

    set_if_wired (board, DLP_LINE_PARK, FALSE);
    board_wait (board, 500);
    set_if_wired (board, DLP_LINE_RESETZ, FALSE);
    set_if_wired (board, DLP_LINE_PROJ_ON, FALSE);
    assert_equals_int (board_try_write (board, 0x11, 0), !switched);
    assert_equals_int (dlp_dlpc2607_model_get_state (board->model).parked,
        switched || board->lines[DLP_LINE_PARK]);
  }
}
GST_END_TEST;

GST_START_TEST (it_warns_when_addressed_too_early)
{
  g_autoptr (Board) board = new_board (1 << DLP_LINE_PROJ_ON);

  dlp_dlpc2607_model_set_start_time (board->model, 1100000);
  power_up (board);
  fail_if (board_try_write (board, 0x0b, 0));
  board_wait (board, 99999);
  fail_if (board_try_write (board, 0x0b, 0));
  assert_warned (board, "100 ms");
  board_wait (board, 1);
  assert_equals_int (board_read (board, 0x0b), 2);
  fail_unless (board_is_dark (board));

  start_command (board, 0x02, 0);
  assert_warned (board, "before INIT_DONE");
  board_wait (board, 999999);
  assert_equals_int (board_read (board, 0x03), 0x48a);
  board_wait (board, 1);
  assert_equals_int (board_read (board, 0x03), 0x88a);
  assert_equals_int (board_read (board, 0x39), 0);
}
GST_END_TEST;

GST_START_TEST (park_has_500_us_at_either_end)
{
  for (gint64 late = 0; late <= 1; late++) {
    g_autoptr (Board) board = new_board (ALL_LINES);

    board_set_line (board, DLP_LINE_PROJ_ON, TRUE);
    board_set_line (board, DLP_LINE_RESETZ, TRUE);
    board_wait (board, 500 + late);
    board_set_line (board, DLP_LINE_PARK, TRUE);
    if (late)
      assert_warned (board, "PARK must be high");
    board_wait (board, 1000000);
    board_set_line (board, DLP_LINE_PARK, FALSE);
    board_wait (board, 500 - late);
    board_set_line (board, DLP_LINE_RESETZ, FALSE);
    if (late)
      assert_warned (board, "500 us before a reset");
  }
}
GST_END_TEST;

GST_START_TEST (power_comes_first_and_goes_last)
{
  g_autoptr (Board) board = new_board (ALL_LINES);

  board_set_line (board, DLP_LINE_PARK, TRUE);
  board_set_line (board, DLP_LINE_RESETZ, TRUE);
  board_set_line (board, DLP_LINE_PROJ_ON, TRUE);
  assert_warned (board, "RESETZ must stay low");
  board_wait (board, 1000000);
  board_write (board, 0x0b, 1);
  board_set_line (board, DLP_LINE_PROJ_ON, FALSE);
  assert_warned (board, "before the power goes");
  board_set_line (board, DLP_LINE_INIT_DONE, TRUE);
  assert_warned (board, "an output");

  board_set_line (board, DLP_LINE_RESETZ, FALSE);
  power_up (board);
  board_wait (board, 1000000);
  assert_equals_int (board_read (board, 0x0b), 2);
}
GST_END_TEST;

GST_START_TEST (leds_light_100_ms_after_their_line)
{
  g_autoptr (Board) board = new_board (1 << DLP_LINE_LED_ENABLE);

  fail_if (board_is_dark (board));
  board_set_line (board, DLP_LINE_LED_ENABLE, FALSE);
  fail_unless (board_is_dark (board));
  board_set_line (board, DLP_LINE_LED_ENABLE, TRUE);
  board_wait (board, 99999);
  fail_unless (board_is_dark (board));
  board_wait (board, 1);
  fail_if (board_is_dark (board));
}
GST_END_TEST;

GST_START_TEST (a_soft_reset_needs_a_park)
{
  g_autoptr (Board) board = new_board (0);

  board_write (board, 0x0b, 1);
  board_write (board, 0x2d, 1);
  board_wait (board, 500);
  board_write (board, 0x1f, 1);
  board_wait (board, 1000000);
  assert_equals_int (board_read (board, 0x0b), 2);
  assert_equals_int (board_read (board, 0x5f), 256);
  assert_equals_int (board_read (board, 0x68), 0);
  assert_quiet (board);
  board_write (board, 0x1f, 1);
  assert_warned (board, "parked 500 us before");
}
GST_END_TEST;

GST_START_TEST (bad_writes_are_named_and_do_nothing)
{
  static const struct
  {
    guint8 address;
    guint32 value;
    const gchar *warning;
  } writes[] = { { 0x01, 1, "no register 0x01" }, { 0x03, 1, "only be read" },
    { 0x08, 1, "flash" }, { 0x7b, 1, "flash" }, { 0x85, 1, "drive" },
    { 0xff, 1, "tables" }, { 0x19, 1, "not documented" }, { 0x0b, 3, "source" },
    { 0x0b, 5, "source" }, { 0x0c, 22, "size" }, { 0x0c, 31, "size" },
    { 0x0c, 0x27, "size" }, { 0x0d, 10, "format" }, { 0x11, 14, "pattern" },
    { 0x13, 1025, "current" }, { 0x50, 0, "gain" }, { 0x7e, 1, "dither" },
    { 0xa6, 2, "curtain" }, { 0x16, 8, "LED" } };
  g_autoptr (Board) board = new_board (0);

  for (guint i = 0; i < G_N_ELEMENTS (writes); i++) {
    guint8 address = writes[i].address;
    guint32 before = dlp_dlpc2607_model_get_register (board->model, address);

    board_write (board, address, writes[i].value);
    assert_warned (board, writes[i].warning);
    assert_equals_int (dlp_dlpc2607_model_get_register (board->model, address),
        before);
  }
}
GST_END_TEST;

GST_START_TEST (malformed_messages_are_named)
{
  g_autoptr (Board) board = new_board (0);
  DlpI2cPort *i2c = board->i2c;
  guint8 data[4] = { 0x0b };

  fail_unless (i2c->write (i2c, data, 2, NULL));
  assert_warned (board, "write of 2 bytes");
  fail_unless (i2c->read (i2c, data, 1, NULL));
  assert_equals_int (data[0], 0);
  fail_unless (i2c->read (i2c, data, 4, NULL));
  assert_warned (board, "before 0x15");
  assert_equals_int (board_read (board, 0x0b), 2);
  fail_unless (i2c->read (i2c, data, 2, NULL));
  assert_warned (board, "2 bytes");
  board_read (board, 0x02);
  assert_warned (board, "no register");
}
GST_END_TEST;

GST_START_TEST (compound_commands_shake_hands)
{
  g_autoptr (Board) board = new_board (0);

  assert_equals_int (run_command (board, 0x02, 0), 0x01060003);
  run_command (board, 0x77, 0);
  assert_warned (board, "no compound command 0x77");
  run_command (board, 0x26, 7);
  assert_warned (board, "no parameter");
  board_write (board, 0x0b, 0);
  run_command (board, 0xbd, 0);
  assert_warned (board, "splash");

  board_write (board, 0x38, 0xd3);
  board_write (board, 0x38, 0xd3);
  assert_quiet (board);
  start_command (board, 0xc4, 0);
  start_command (board, 0xc5, 0);
  assert_warned (board, "busy");

  dlp_dlpc2607_model_set_stuck (board->model, TRUE);
  board_wait (board, 5000000);
  assert_equals_int (board_read (board, 0x3a), 1);
  dlp_dlpc2607_model_set_stuck (board->model, FALSE);
  assert_equals_int (board_read (board, 0x3a), 0);
}
GST_END_TEST;

GST_START_TEST (currents_wait_for_their_commit)
{
  g_autoptr (Board) board = new_board (0);

  board_write (board, 0xa6, 0x71);
  board_write (board, 0x12, 100);
  board_write (board, 0x14, 0);
  assert_equals_int (board_pixel (board, 0, 0), 0xffffff);
  run_command (board, 0xd3, 1);
  /* 77 mA of 277 is 0.278 of the light, which is 144 in sRGB. */
  assert_equals_int (board_pixel (board, 0, 0), 0x90ff00);
  assert_equals_int (dlp_dlpc2607_model_get_state (board->model).currents[0],
      100);
  board_write (board, 0x16, 5);
  assert_equals_int (board_pixel (board, 0, 0), 0x900000);
}
GST_END_TEST;

GST_START_TEST (faults_pulse_the_pin)
{
  g_autoptr (Board) board = new_board (1 << DLP_LINE_INIT_DONE);
  DlpLinePort *pin = board->lines[DLP_LINE_INIT_DONE];

  dlp_dlpc2607_model_set_id (board->model, 0x82);
  dlp_dlpc2607_model_raise_faults (board->model, 1 << 18);
  assert_equals_int (pin->take_pulses (pin), 1);
  assert_equals_int (pin->take_pulses (pin), 0);
  assert_equals_int (board_read (board, 0x00), 1 << 18);
  assert_equals_int (board_read (board, 0x03), 0x1882);
  board_write (board, 0x00, 1 << 18);
  assert_equals_int (board_read (board, 0x00), 0);
  assert_equals_int (dlp_dlpc2607_model_get_state (board->model).writes, 1);
}
GST_END_TEST;

DLP_CHECK_MAIN (dlpc2607, ADD_TEST (the_right_order_is_quiet_with_any_lines),
    ADD_TEST (it_warns_when_addressed_too_early),
    ADD_TEST (park_has_500_us_at_either_end),
    ADD_TEST (power_comes_first_and_goes_last),
    ADD_TEST (leds_light_100_ms_after_their_line),
    ADD_TEST (a_soft_reset_needs_a_park),
    ADD_TEST (bad_writes_are_named_and_do_nothing),
    ADD_TEST (malformed_messages_are_named),
    ADD_TEST (compound_commands_shake_hands),
    ADD_TEST (currents_wait_for_their_commit), ADD_TEST (faults_pulse_the_pin))
