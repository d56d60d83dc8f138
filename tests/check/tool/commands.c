/* SPDX-License-Identifier: LGPL-2.1-or-later */

/* What the commands do to a board, which keeps its state between them. */

#include "ext/models/discovery4100.h"
#include "ext/models/dlpc2607.h"
#include "ext/models/dlpc900.h"
#include "tests/check/tool/computer.h"

#define EVM "dlpdlcr2000evm"

static DlpDlpc2607ModelState
chip (const Computer *computer)
{
  return dlp_dlpc2607_model_get_state (computer->model);
}

static guint32
chip_register (const Computer *computer, guint8 address)
{
  return dlp_dlpc2607_model_get_register (computer->model, address);
}

static const gchar *
status (Computer *computer)
{
  return computer_run (computer, "--json status", DLP_EXIT_OK);
}

GST_START_TEST (set_changes_only_what_is_named)
{
  g_autoptr (Computer) computer = computer_new (BEAGLEBONE, EVM);

  computer_run (computer, "unpark", DLP_EXIT_OK);
  DlpDlpc2607ModelState before = chip (computer);

  assert_equals_string (computer_run (computer,
                            "set led-red=0.5 LED_Enable=Red+blue freeze=true",
                            DLP_EXIT_OK),
      "");
  assert_equals_int (chip (computer).currents[0], 150);
  assert_equals_int (chip (computer).currents[1], before.currents[1]);
  assert_equals_int (chip_register (computer, 0x16), 5);

  /* Upright on the EVM is 0x0f set and 0x10 clear. */
  computer_run (computer, "set video-direction=180 curtain=white", DLP_EXIT_OK);
  assert_equals_int (chip_register (computer, 0x0f), 0);
  assert_equals_int (chip_register (computer, 0x10), 1);
  assert_equals_int (chip_register (computer, 0xa6), 0x71);
  assert_equals_int (chip_register (computer, 0xa3), 1);
  assert_equals_int (chip (computer).currents[0], 150);

  guint writes = chip (computer).writes;
  assert_contains (status (computer), "\"led-enable\": \"red+blue\"");
  assert_contains (status (computer), "\"video-direction\": \"180\"");
  assert_contains (status (computer), "\"current-red\": 150");
  assert_contains (computer_run (computer, "status", DLP_EXIT_OK),
      "\ncurtain           white\n");
  assert_equals_int (chip (computer).writes, writes);
}
GST_END_TEST;

GST_START_TEST (park_unpark_and_off)
{
  g_autoptr (Computer) computer = computer_new (BEAGLEBONE, EVM);

  assert_contains (status (computer), "\"powered\": false");
  computer_run (computer, "park", DLP_EXIT_OK);
  computer_run (computer, "off", DLP_EXIT_OK);
  fail_if (chip (computer).powered);
  assert_equals_uint64 (dlp_model_count_transfers (computer->model), 0);

  computer_run (computer, "unpark", DLP_EXIT_OK);
  fail_unless (chip (computer).started && !chip (computer).parked);
  computer_run (computer, "park", DLP_EXIT_OK);
  fail_unless (chip (computer).powered && chip (computer).parked);
  assert_contains (status (computer), "\"parked\": true");

  computer_run (computer, "unpark", DLP_EXIT_OK);
  fail_if (chip (computer).parked);
  assert_equals_int (chip_register (computer, 0x16), 7);
  computer_run (computer, "off", DLP_EXIT_OK);
  fail_if (chip (computer).powered);
}
GST_END_TEST;

static const struct
{
  const gchar *arguments;
  DlpExit exit;
  const gchar *told;
} mistakes[] = {
  { "set", DLP_EXIT_USAGE, "led-red=0.5" },
  { "set freeze=true led-red=1.5", DLP_EXIT_USAGE, "1.5" },
  { "set led-red=-0.5", DLP_EXIT_USAGE, "-0.5" },
  { "set led-red=nan", DLP_EXIT_USAGE, "nan" },
  { "set led-red=", DLP_EXIT_USAGE, "needs a value" },
  { "set led-red 0.5", DLP_EXIT_USAGE, "needs a value" },
  { "set led-%s=1", DLP_EXIT_USAGE, "\"led-%s\"; there are led-enable" },
  { "set led-enable=red+white", DLP_EXIT_USAGE, "red+green+blue" },
  { "set curtain=pink", DLP_EXIT_USAGE, "magenta" },
  { "set video-direction=90r", DLP_EXIT_UNSUPPORTED, "dlpformat" },
  { "park now", DLP_EXIT_USAGE, "\"now\"" },
  { "unpark --depth=3", DLP_EXIT_USAGE, "depth" },
  { "unpark --i2c-address=300", DLP_EXIT_USAGE, "300" },
  { "unpark --lamp", DLP_EXIT_USAGE, "--lamp" },
  { "start", DLP_EXIT_USAGE, "no command \"start\"" },
  { "--json", DLP_EXIT_USAGE, "Name a command" },
};

GST_START_TEST (a_mistake_leaves_the_board_off)
{
  g_autoptr (Computer) computer = computer_new (BEAGLEBONE, EVM);

  computer_run (computer, mistakes[__i__].arguments, mistakes[__i__].exit);
  assert_contains (computer->told->str, mistakes[__i__].told);
  fail_if (chip (computer).powered);
  assert_equals_uint64 (dlp_model_count_transfers (computer->model), 0);
}
GST_END_TEST;

static const gchar *const commanded_boards[] = { EVM, "pico-kit",
  "discovery4100", "dlpc410-stream", "lightcrafter6500" };

GST_START_TEST (each_cause_has_its_exit_code)
{
  static const struct
  {
    DlpPortError cause;
    gint exit;
    const gchar *json;
  } causes[] = {
    { DLP_PORT_ERROR_GONE, 1, "{\"error\": \"failed\"" },
    { DLP_PORT_ERROR_MISSING, 3, "{\"error\": \"missing\"" },
    { DLP_PORT_ERROR_BUSY, 4, "{\"error\": \"busy\"" },
    { DLP_PORT_ERROR_FORBIDDEN, 5, "{\"error\": \"forbidden\"" },
    { DLP_PORT_ERROR_UNSUITABLE, 6, "{\"error\": \"unsupported\"" },
  };
  g_autoptr (Computer) computer = computer_new (NULL, commanded_boards[__i__]);

  for (guint i = 0; i < G_N_ELEMENTS (causes); i++) {
    computer_refuse (computer, PART_BUS, causes[i].cause);
    assert_contains (computer_run (computer, "--json off", causes[i].exit),
        causes[i].json);
    assert_equals_string (computer_run (computer, "status", causes[i].exit),
        "");
    assert_contains (computer->told->str, "The port's own advice");
  }
  computer_run (computer, "--emulate status", DLP_EXIT_OK);
  assert_equals_uint64 (dlp_model_count_transfers (computer->model), 0);
}
GST_END_TEST;

GST_START_TEST (a_stranger_is_not_written_to)
{
  g_autoptr (Computer) computer = computer_new (BEAGLEBONE, EVM);

  dlp_dlpc2607_model_set_id (computer->model, 0x82);
  computer_run (computer, "set led-red=1", DLP_EXIT_UNSUPPORTED);
  assert_contains (computer->told->str, "0x82");
  assert_equals_int (chip (computer).writes, 0);
  fail_if (chip (computer).powered);

  computer_run (computer, "--ignore-chip-id set led-red=1", DLP_EXIT_OK);
  assert_equals_int (chip (computer).currents[0], 300);
}
GST_END_TEST;

GST_START_TEST (lightcrafter6500)
{
  g_autoptr (Computer) computer = computer_new (NULL, "lightcrafter6500");
  DlpModel *model = computer->model;

  assert_contains (status (computer), "\"firmware\": \"6.2.0\"");
  fail_unless (dlp_dlpc900_model_get_state (model).running);

  computer_run (computer, "set led-red=0.5", DLP_EXIT_UNSUPPORTED);
  computer_run (computer, "set video-direction=horiz", DLP_EXIT_OK);
  assert_contains (status (computer), "\"video-direction\": \"horiz\"");

  computer_run (computer, "park", DLP_EXIT_OK);
  fail_unless (dlp_dlpc900_model_get_state (model).parked);
  assert_contains (status (computer), "\"parked\": true");
  computer_run (computer, "unpark", DLP_EXIT_OK);
  fail_if (dlp_dlpc900_model_get_state (model).parked);

  assert_contains (computer_run (computer, "--json off", DLP_EXIT_OK),
      "\"warnings\": [\"The DLPC900 is going to standby");
  fail_unless (dlp_dlpc900_model_get_state (model).standby);
}
GST_END_TEST;

GST_START_TEST (discovery4100)
{
  g_autoptr (Computer) computer = computer_new (NULL, "discovery4100");

  assert_contains (status (computer), "\"pattern-generator\": true");
  assert_equals_uint64 (
      dlp_discovery4100_model_get_counters (computer->model).bulk_transfers, 0);

  computer_run (computer, "park", DLP_EXIT_OK);
  assert_contains (status (computer), "\"parked\": true");
  computer_run (computer, "unpark", DLP_EXIT_OK);
  assert_contains (status (computer), "\"parked\": false");
  computer_run (computer, "set video-direction=vert", DLP_EXIT_UNSUPPORTED);
  assert_contains (computer->told->str, "set it on dlpsink");
  assert_contains (status (computer), "\"power-floated\": false");

  computer_run (computer, "off", DLP_EXIT_OK);
  assert_contains (status (computer), "\"power-floated\": true");
  computer_run (computer, "unpark", DLP_EXIT_UNSUPPORTED);
}
GST_END_TEST;

DLP_CHECK_MAIN (commands, {
  ADD_TEST (set_changes_only_what_is_named);
  ADD_TEST (park_unpark_and_off);
  ADD_TABLE_TEST (a_mistake_leaves_the_board_off, mistakes);
  ADD_TABLE_TEST (each_cause_has_its_exit_code, commanded_boards);
  ADD_TEST (a_stranger_is_not_written_to);
  ADD_TEST (lightcrafter6500);
  ADD_TEST (discovery4100);
})
