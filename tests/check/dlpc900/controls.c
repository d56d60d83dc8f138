/* SPDX-License-Identifier: LGPL-2.1-or-later */

/* The DLPC900's controls, and the states in which it is left. */

#include "tests/check/dlpc900/wire.h"

#define assert_sends(w, change, parts) \
  do { \
    g_string_truncate (w->writes, 0); \
    w->controls.change; \
    assert_done (w, wire_apply (w)); \
    wire_take (w->writes, parts); \
  } while (0)

GST_START_TEST (controls_video)
{
  g_autoptr (Wire) w = wire_new ("[leds]\nmax-current = 200");

  assert_done (w, wire_play (w, VIDEO));
  assert_sends (w, direction = GST_VIDEO_ORIENTATION_HORIZ,
      "[1008 01][1009 00]");
  assert_sends (w, direction = GST_VIDEO_ORIENTATION_VERT,
      "[1008 00][1009 01]");
  assert_sends (w, led_enable = GST_DLP_LEDS_BLUE, "[1A07 04]");
  assert_sends (w, led_enable = GST_DLP_LEDS_ALL, "[1A07 08]");
  assert_sends (w, led_level[1] = 1, "[0B01 97 C8 7D]");
  assert_sends (w, led_level[0] = 0.25, "[0B01 32 C8 7D]");
  assert_sends (w, led_level[1] = -1, "[0B01 32 78 7D]");
  assert_sends (w, test_pattern = GST_DLP_TEST_PATTERN_GRID,
      "[1A00 09]*[1203 06]");
  assert_sends (w, curtain = GST_DLP_CURTAIN_YELLOW,
      "[1100 FF 03 FF 03 00 00][1A00 0B]");
  assert_sends (w, curtain = GST_DLP_CURTAIN_NONE, "[1A00 09]");
  assert_sends (w, test_pattern = GST_DLP_TEST_PATTERN_NONE, "[1A00 08]");
  assert_sends (w, parked = TRUE, "[1A07 00][0609 01]");
  assert_sends (w, parked = FALSE, "[0609 00][1A07 08]");

  w->controls.test_pattern = GST_DLP_TEST_PATTERN_ANSI_CHECKERBOARD;
  assert_refused (w, wire_apply (w), "no ansi-checkerboard");
  assert_done (w, wire_close (w, DLP_ON_STOP_PARK));
}
GST_END_TEST;

GST_START_TEST (controls_patterns)
{
  g_autoptr (Wire) w = wire_new ("");

  assert_done (w, wire_play (w, PACKED (8, 3)));
  assert_sends (w, led_enable = GST_DLP_LEDS_RED,
      "[1A24 00]*[1A34*[1A24 02][1A07 08]");
  assert_equals_int (STATE (w).entries[2].leds, 1);
  assert_sends (w, led_enable = GST_DLP_LEDS_NONE, "[1A07 00]");
  fail_unless (STATE (w).running);
  assert_sends (w, led_enable = GST_DLP_LEDS_RED, "[1A07 08]");

  assert_sends (w, parked = TRUE, "[1A24 00][0609 01]");
  assert_done (w, wire_show (w));
  fail_if (STATE (w).running);
  assert_sends (w, parked = FALSE, "[0609 00][1A31 03*[1A24 02]");

  assert_sends (w, curtain = GST_DLP_CURTAIN_WHITE,
      "[1A24 00][1A1B 00]*[1A00 0B]");
  assert_done (w, wire_show (w));
  assert_sends (w, curtain = GST_DLP_CURTAIN_NONE, "[1100 00 00 00 00 00 00]");
  assert_done (w, wire_show (w));
  wire_take (w->writes, "[black][1A00 08][1A1B 02]*[1A24 02][frame]");

  w->controls.led_level[0] = 0.5;
  assert_refused (w, wire_apply (w), "led-red");
  assert_done (w, wire_close (w, DLP_ON_STOP_PARK));
}
GST_END_TEST;

GST_START_TEST (keeps_controls_between_programs)
{
  g_autoptr (Wire) w = wire_new ("");

  assert_done (w, wire_open (w, DLP_ACCESS_CONTROL));
  w->controls.test_pattern = GST_DLP_TEST_PATTERN_GREEN;
  w->controls.direction = GST_VIDEO_ORIENTATION_180;
  w->controls.led_enable = GST_DLP_LEDS_GREEN;
  DlpControlState set = w->controls;
  assert_done (w, wire_apply (w) && wire_close (w, DLP_ON_STOP_HOLD));
  g_string_truncate (w->writes, 0);

  assert_done (w, wire_open (w, DLP_ACCESS_INSPECT));
  assert_equals_int (dlp_control_state_diff (&set, &w->controls), 0);
  g_autoptr (GstStructure) status = dlp_device_describe (w->device, NULL);
  assert_equals_string (gst_structure_get_string (status, "firmware"), "6.2.0");
  assert_equals_string (gst_structure_get_string (status, "faults"), "none");
  assert_done (w, wire_close (w, DLP_ON_STOP_HOLD));
  assert_equals_string (w->writes->str, "");
}
GST_END_TEST;

static const gchar *const endings[] = {
  [DLP_ON_STOP_PARK] = "[1A07 00][1A24 00][0609 01]",
  [DLP_ON_STOP_BLANK] = "[1A24 00][1A1B 00][1100 00 00 00 00 00 00][1A00 0B]",
  [DLP_ON_STOP_HOLD] = "[1A24 00]",
  [DLP_ON_STOP_POWER_OFF] = "[1A07 00][1A24 00][0609 01][0200 01]",
};

GST_START_TEST (stops_as_asked_and_starts_again)
{
  g_autoptr (Wire) w = wire_new ("");

  assert_done (w, wire_play (w, PACKED (8, 3)));
  g_string_truncate (w->writes, 0);
  assert_done (w, wire_close (w, __i__));
  assert_equals_string (w->writes->str, endings[__i__]);
  if (__i__ == DLP_ON_STOP_POWER_OFF)
    wire_take (w->warnings, "standby");

  assert_done (w, wire_play (w, PACKED (8, 3)));
  fail_unless (STATE (w).running);
  assert_done (w, wire_close (w, DLP_ON_STOP_PARK));
}
GST_END_TEST;

GST_START_TEST (blanks_on_firmware_that_cannot_park)
{
  g_autoptr (Wire) w = wire_new ("");

  dlp_dlpc900_model_set_firmware (w->model, 4, 0, 0);
  assert_done (w, wire_play (w, PACKED (8, 3)));
  wire_take (w->warnings, "Firmware 4.0");
  assert_sends (w, parked = TRUE, "[1A07 00]*[1A00 0B]");
  wire_take (w->warnings, "cannot park");
  assert_sends (w, parked = FALSE, "[1A07 08]");
  assert_done (w, wire_show (w));
  fail_unless (STATE (w).running);
  assert_done (w, wire_close (w, DLP_ON_STOP_PARK));
}
GST_END_TEST;

DLP_CHECK_MAIN (controls, ADD_TEST (controls_video),
    ADD_TEST (controls_patterns), ADD_TEST (keeps_controls_between_programs),
    ADD_TABLE_TEST (stops_as_asked_and_starts_again, endings),
    ADD_TEST (blanks_on_firmware_that_cannot_park))
