/* SPDX-License-Identifier: LGPL-2.1-or-later */

/* What the driver sends for a stream. Expected bytes follow TI's programmer's
 * guide, and the model objects to every broken rule. */

#include "tests/check/dlpc900/wire.h"

GST_START_TEST (starts_and_ends_video_pattern_mode)
{
  g_autoptr (Wire) w = wire_new ("[pattern]\nexposure = 615");

  w->absent_for = 3;
  assert_done (w, wire_play (w, PACKED (1, 24) ", framerate=60/1"));
  wire_take (w->writes,
      "[1A24 00][1A1B 00]*[1A01 01]*"
      "[1000 00 00 00 00 80 07 38 04 00 00 00 00 80 07 38 04]*"
      "[black][1A00 08][1A1B 02][1A24 00][1A30 00]*"
      "[1A34 00 00 67 02 00 F0 00 00 00 00 00 00]"
      "[1A34 01 00 67 02 00 70 00 00 00 00 00 08]*"
      "[1A34 17 00 67 02 00 70 00 00 00 00 00 B8]*"
      "[1A31 18 00 00 00 00 00][1A24 02][frame]");
  wire_take (w->notices,
      "dlp-pattern-timing*=(int)24*exposure=(guint64)615000*16666667");
  fail_unless (STATE (w).running && STATE (w).parks == 0);

  assert_done (w, wire_show (w) && wire_drain (w));
  assert_equals_string (w->writes->str, "[frame][black][1A24 00]");
  assert_done (w, wire_close (w, DLP_ON_STOP_PARK));
}
GST_END_TEST;

GST_START_TEST (follows_the_stream_from_mode_to_mode)
{
  g_autoptr (Wire) w = wire_new ("");

  assert_done (w, wire_play (w, VIDEO));
  fail_unless (STATE (w).mode == 0 && STATE (w).locked);
  fail_if (strstr (w->writes->str, "[1A34") ||
      strstr (w->writes->str, "[0B01"));

  assert_done (w, wire_configure (w, PACKED (1, 24)) && wire_show (w));
  fail_unless (STATE (w).running && STATE (w).n_entries == 24);
  assert_done (w, wire_configure (w, PACKED (8, 3)) && wire_show (w));
  fail_unless (STATE (w).running && STATE (w).n_entries == 3);
  assert_done (w, wire_configure (w, VIDEO) && wire_show (w));
  assert_equals_int (STATE (w).mode, 0);
  assert_equals_int (*dlp_dlpc900_model_get_setting (w->model, 0x1a00), 0x08);
  assert_done (w, wire_close (w, DLP_ON_STOP_PARK));
}
GST_END_TEST;

/* Frames are of 2200 by 1125 clocks: 16666.7 us at 148.5 MHz. */
static const struct
{
  const gchar *profile, *caps;
  guint exposure, dark_time, last_position;
} plans[] = {
  { "", PACKED (1, 24), 625, 0, 23 },
  { "", PACKED (5, 4), 3750, 0, 19 },
  { "[pattern]\nmargin = 0\ndark-time = 105", PACKED (7, 3), 5450, 105, 17 },
  { "[pattern]\nmargin = 0\n[emulation]\nclock = 148352",
      PACKED (1, 24) ", framerate=60/1", 695, 0, 23 },
  { "[pattern]\nexposure = 1000\ndark-time = 388", PACKED (2, 12), 1000, 388,
      22 },
};

GST_START_TEST (plans_from_the_true_period)
{
  g_autoptr (Wire) w = wire_new (plans[__i__].profile);

  assert_done (w, wire_play (w, plans[__i__].caps));
  const DlpDlpc900ModelEntry *last =
      &STATE (w).entries[STATE (w).n_entries - 1];
  assert_equals_int (last->exposure, plans[__i__].exposure);
  assert_equals_int (last->dark_time, plans[__i__].dark_time);
  assert_equals_int (last->position, plans[__i__].last_position);
  assert_equals_int (last->position + last->depth, 24);
  assert_done (w, wire_close (w, DLP_ON_STOP_PARK));
}
GST_END_TEST;

static const gchar *const misfits[][3] = {
  { "[video]\nrate = 120", PACKED (8, 2),
      "2 patterns of depth 8 need 8092 us" },
  { "[pattern]\nexposure = 695", PACKED (1, 24),
      "take 16680 us, but a frame lasts 16666.7 us" },
  { "[pattern]\nexposure = 822", PACKED (4, 6), "needs at least 823 us" },
  { "[pattern]\ndark-time = 16777215", PACKED (1, 24), "has 15000 us" },
  { "", PACKED (8, 3) ", framerate=480/1",
      "1440 patterns a second, but 3 of depth 8 in each frame at 60 Hz make "
      "180" },
  { "", PACKED (2, 13), "not 2 and 13" },
  { "", PACKED (0, 1), "not 0 and 1" },
  { "", VIDEO ", dlp-pattern-depth=1", "not 1 and 0" },
  { "[video]\nbus-depth = 6", PACKED (1, 24), "bus-depth is 6" },
};

GST_START_TEST (refuses_a_plan_with_its_numbers)
{
  g_autoptr (Wire) w = wire_new (misfits[__i__][0]);

  assert_refused (w, wire_play (w, misfits[__i__][1]), misfits[__i__][2]);
  fail_if (strstr (w->writes->str, "[1A1B 02]"));
  assert_done (w, wire_close (w, DLP_ON_STOP_PARK));
}
GST_END_TEST;

GST_START_TEST (takes_two_pixels_a_clock_at_120_hz)
{
  g_autoptr (Wire) w = wire_new (AT_120_HZ "[input]\nsocket = displayport");

  assert_done (w, wire_play (w, PACKED (1, 24) ", framerate=120/1"));
  wire_take (w->writes, "[1A03 02][1A01 00][1A01 02]*[1A1B 02]");
  assert_equals_int (STATE (w).entries[0].exposure, 312);
  assert_done (w, wire_close (w, DLP_ON_STOP_PARK));
}
GST_END_TEST;

GST_START_TEST (warns_of_a_clock_too_fast_for_single_pixels)
{
  g_autoptr (Wire) w = wire_new (AT_120_HZ "[input]\npixels = single");

  assert_done (w, wire_play (w, VIDEO));
  wire_take (w->warnings, "276.9 MHz*175 MHz*pixels = dual");
  assert_done (w, wire_close (w, DLP_ON_STOP_PARK));
}
GST_END_TEST;

GST_START_TEST (sets_the_trigger_outputs)
{
  g_autoptr (Wire) w = wire_new (
      "[trigger-out-1]\ninvert = true\nrise-delay = -20\nfall-delay = 20000\n"
      "[trigger-out-2]\nfall-delay = 80\npulse = frame");

  assert_done (w, wire_play (w, PACKED (8, 3)));
  wire_take (w->writes, "[1A1D 01 EC FF 20 4E][1A1E 00 00 00 50 00]");
  for (guint i = 0; i < 3; i++)
    assert_equals_int (STATE (w).entries[i].trigger_out_2, i == 0);
  assert_done (w, wire_close (w, DLP_ON_STOP_PARK));
}
GST_END_TEST;

static const guint firmwares[][4] = {
  { 4, 1, 0, TRUE },
  { 5, 0, 0, TRUE },
  { 5, 0, 1, FALSE },
};

GST_START_TEST (frees_stuck_mirrors_only_where_needed)
{
  g_autoptr (Wire) w = wire_new ("");
  const guint *version = firmwares[__i__];

  dlp_dlpc900_model_set_firmware (w->model, version[0], version[1], version[2]);
  assert_done (w, wire_play (w, PACKED (8, 3)));
  assert_equals_int (STATE (w).parks, version[3] ? 2 : 0);
  fail_if (STATE (w).stuck_blocks || STATE (w).parked);

  /* From standby, in video mode already: only the wake calls for the cure. */
  assert_done (w,
      wire_configure (w, VIDEO) && wire_close (w, DLP_ON_STOP_POWER_OFF));
  wire_take (w->warnings, "123 s");
  assert_done (w, wire_play (w, VIDEO));
  fail_if (STATE (w).stuck_blocks || STATE (w).parked || STATE (w).standby);
  assert_done (w, wire_close (w, DLP_ON_STOP_PARK));
}
GST_END_TEST;

/* As another program may: with no park first. */
static void
send_to_standby (Wire *w)
{
  const DlpUsbConfig config = { 0x0451, { 0xc900 } };
  const guint8 request[DLP_HID_REPORT_SIZE] = { 0, 0, 3, 0, 0x00, 0x02, 1 };
  DlpHidPort *port = w->ports.open_hid (&w->ports, &config, NULL);

  fail_unless (port->write (port, request, NULL) && STATE (w).standby);
  dlp_port_close (port);
  g_string_truncate (w->writes, 0);
}

GST_START_TEST (frees_stuck_mirrors_when_a_control_wakes_it)
{
  g_autoptr (Wire) w = wire_new ("");
  const guint *version = firmwares[__i__];
  const gchar *const cures[] = { "[0200 00][0609 01][0609 00]",
    "[0200 00][1A24 00][0609 01][0609 00]" };

  dlp_dlpc900_model_set_firmware (w->model, version[0], version[1], version[2]);
  /* Patterns from the flash go on. */
  assert_done (w,
      wire_open (w, DLP_ACCESS_CONTROL) && wire_close (w, DLP_ON_STOP_HOLD));
  fail_unless (STATE (w).running && STATE (w).parks == 0);

  for (guint mode = 0; mode < G_N_ELEMENTS (cures); mode++) {
    dlp_dlpc900_model_boot (w->model, mode);
    send_to_standby (w);
    assert_done (w,
        wire_open (w, DLP_ACCESS_CONTROL) && wire_close (w, DLP_ON_STOP_HOLD));
    assert_equals_string (w->writes->str,
        version[3] ? cures[mode] : "[0200 00]");
    fail_if (STATE (w).stuck_blocks || STATE (w).parked || STATE (w).standby);
  }
}
GST_END_TEST;

GST_START_TEST (counts_repeated_frames)
{
  g_autoptr (Wire) w = wire_new ("");

  assert_done (w, wire_play (w, PACKED (1, 24)) && wire_show (w));
  fail_if (strstr (w->notices->str, "repeated"));
  w->vblank += 2;
  assert_done (w, wire_show (w));
  wire_take (w->notices,
      "repeated, first=(guint64)24, last=(guint64)47, repeats=(guint64)2");
  wire_take (w->warnings, "Patterns 24 to 47 were shown 3 times");

  /* The wait after a seek is no fault; a late end of the stream is. */
  dlp_device_flush (w->device);
  w->vblank += 9;
  assert_done (w, wire_show (w));
  assert_equals_string (w->notices->str, "");
  w->vblank++;
  assert_done (w, wire_drain (w));
  wire_take (w->notices, "first=(guint64)0, last=(guint64)23");
  wire_take (w->warnings, "Patterns 0 to 23 were shown 2 times");
  assert_done (w, wire_close (w, DLP_ON_STOP_PARK));
}
GST_END_TEST;

GST_START_TEST (waits_for_lock_within_limits)
{
  g_autoptr (Wire) w = wire_new ("");
  DlpClock *clock = w->ports.clock;

  dlp_dlpc900_model_set_lock_time (w->model, -1);
  assert_refused (w, wire_play (w, PACKED (8, 3)), "on its hdmi input in 10 s");
  fail_unless (clock->now (clock) < 12 * G_TIME_SPAN_SECOND);

  g_cancellable_cancel (w->cancellable);
  fail_if (wire_configure (w, PACKED (8, 3)));
  fail_unless (g_error_matches (w->error, G_IO_ERROR, G_IO_ERROR_CANCELLED));
  fail_if (strstr (w->writes->str, "[1A1B 02]"));

  g_cancellable_reset (w->cancellable);
  dlp_dlpc900_model_set_lock_time (w->model, 15 * G_TIME_SPAN_SECOND);
  assert_done (w, wire_configure (w, PACKED (8, 3)) && wire_show (w));

  dlp_dlpc900_model_set_lock_time (w->model, -1);
  assert_refused (w, wire_drain (w), "lost the video signal");
  assert_done (w, wire_close (w, DLP_ON_STOP_PARK));
}
GST_END_TEST;

DLP_CHECK_MAIN (modes, ADD_TEST (starts_and_ends_video_pattern_mode),
    ADD_TEST (follows_the_stream_from_mode_to_mode),
    ADD_TABLE_TEST (plans_from_the_true_period, plans),
    ADD_TABLE_TEST (refuses_a_plan_with_its_numbers, misfits),
    ADD_TEST (takes_two_pixels_a_clock_at_120_hz),
    ADD_TEST (warns_of_a_clock_too_fast_for_single_pixels),
    ADD_TEST (sets_the_trigger_outputs),
    ADD_TABLE_TEST (frees_stuck_mirrors_when_a_control_wakes_it, firmwares),
    ADD_TABLE_TEST (frees_stuck_mirrors_only_where_needed, firmwares),
    ADD_TEST (counts_repeated_frames), ADD_TEST (waits_for_lock_within_limits))
