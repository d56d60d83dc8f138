/* SPDX-License-Identifier: LGPL-2.1-or-later */

/* The DLPC2607's driver against its model. Any broken rule that the model sees
 * is a warning, which fails the test. */

#include "ext/models/dlpc2607.h"
#include "tests/check/sink/card.h"

#define EVM "[board]\nbase=dlpdlcr2000evm\n[chip]\npoll-interval=0\n"
#define ALL_LINES "[lines]\nresetz=a\npark=b\nled-enable=c\ninit-done=d\n"

#define assert_register(projector, address, value) \
  assert_equals_int_hex (dlp_dlpc2607_model_get_register ((projector)->model, \
                             address), \
      value)

static Projector *
new_evm (const gchar *properties, const gchar *more_profile)
{
  Projector *projector = projector_new (NULL, properties);

  projector_set_profile (projector, EVM "%s", more_profile);
  return projector;
}

static DlpDlpc2607ModelState
state_of (Projector *projector)
{
  return dlp_dlpc2607_model_get_state (projector->model);
}

static void
keep_state (Projector *projector)
{
  *(DlpDlpc2607ModelState *) projector->user_data = state_of (projector);
}

GST_START_TEST (any_wiring_starts_and_stops_within_the_rules)
{
  static const gchar *const lines[] = { "proj-on", "resetz", "park",
    "led-enable", "init-done" };

  for (guint wired = 0; wired < 1 << G_N_ELEMENTS (lines); wired++) {
    g_autoptr (GString) profile = g_string_new ("[lines]\n");
    DlpDlpc2607ModelState last;

    for (guint i = 0; i < G_N_ELEMENTS (lines); i++)
      g_string_append_printf (profile, "%s=%s\n", lines[i],
          wired >> i & 1 ? "pin" : "");
    g_autoptr (Projector) projector =
        new_evm (wired & 1 ? "on-stop=power-off" : "", profile->str);
    projector->after_close = keep_state;
    projector->user_data = &last;
    card_start (projector, CARD);
    projector_stop (projector);
    fail_unless (wired & 1 ? !last.powered : last.parked, "%s", profile->str);
  }
}
GST_END_TEST;

GST_START_TEST (every_input_size_gets_its_code)
{
  static const struct
  {
    guint width, height, code;
    const gchar *dmd;
  } sizes[] = { { 320, 240, 1 }, { 427, 240, 3 }, { 640, 430, 5 },
    { 640, 480, 7 }, { 720, 480, 9 }, { 752, 480, 11 }, { 800, 480, 13 },
    { 852, 480, 15 }, { 853, 480, 17 }, { 854, 480, 19, "dlp3000" },
    { 864, 480, 21 }, { 720, 240, 23 }, { 720, 288, 25 }, { 640, 360, 27 },
    { 456, 684, 33, "vga024" }, { 608, 684, 35, "dlp3000" }, { 240, 320, 0 },
    { 480, 854, 18 }, { 360, 640, 26 } };

  for (guint i = 0; i < G_N_ELEMENTS (sizes); i++) {
    g_autofree gchar *properties =
        g_strdup_printf ("video-size=%ux%u dmd=%s", sizes[i].width,
            sizes[i].height, sizes[i].dmd ? sizes[i].dmd : "dlp2000");
    g_autoptr (Projector) projector = new_evm (properties, "");
    gboolean portrait = sizes[i].code % 2 == 0;

    fail_unless (projector_start (projector));
    card_push (projector, portrait ? "CCCC" : CARD, NULL);
    card_expect (projector, portrait ? "CCCC" : CARD);
    assert_register (projector, 0x0c, sizes[i].code);
    assert_register (projector, 0x0e, portrait);
  }
}
GST_END_TEST;

GST_START_TEST (caps_tell_of_the_bus_and_the_array)
{
  static const gchar *const cases[][3] = {
    { "board=dlpdlcr2000evm-rpi", "",
        "width=640, height=360, dlp-bus-depth=6, dlp-dmd=dlp2000" },
    { "", "bus-format=rgb565-16", "dlp-bus-depth=5" },
    { "", "bus-format=rgb666-18", "dlp-bus-depth=6" },
    { "dmd=dlp3000", "", "width=608, height=684, pixel-aspect-ratio=2/1" },
    { "video-size=640x480", "", "pixel-aspect-ratio=4/3" },
    { "video-size=864x480", "", "pixel-aspect-ratio=1/1" },
    { "video-size=360x640", "", "pixel-aspect-ratio=1/1" },
  };

  for (guint i = 0; i < G_N_ELEMENTS (cases); i++) {
    g_autoptr (Projector) projector = *cases[i][0] == 'b'
        ? projector_new (NULL, cases[i][0])
        : new_evm (cases[i][0], cases[i][1]);
    g_autofree gchar *text = g_strconcat ("video/x-raw, ", cases[i][2], NULL);
    g_autoptr (GstCaps) expected = gst_caps_from_string (text);

    fail_unless (projector_start (projector));
    g_autoptr (GstCaps) caps = projector_get_caps (projector, "framerate=60/1");
    fail_unless (gst_caps_is_subset (caps, expected), "%s", text);
    card_push (projector, "YYYY", NULL);
    card_expect (projector, "YYYY");
  }
}
GST_END_TEST;

GST_START_TEST (modes_outside_the_data_sheet_get_a_warning_and_play)
{
  static const gchar *const cases[][3] = {
    { "refresh-rate=100", "" },
    { "refresh-rate=121", "" },
    { "refresh-rate=23.5", "" },
    { "refresh-rate=95.8", "",
        "frame rate is 95.8 Hz, outside the DLPC2607's limit of 1 to 60" },
    { "refresh-rate=100 video-size=720x240", "", "frame rate is 100 Hz" },
    { "video-size=320x240", "[emulation]\nv-back=320",
        "line rate is 33.9 kHz, above the DLPC2607's limit of 32" },
    { "dmd=dlp3000 video-size=640x360", "[emulation]\nv-back=60",
        "line rate is 25.5 kHz, above the DLPC2607's limit of 25" },
    { "", "[emulation]\nh-back=900",
        "pixel clock is 34.96 MHz, above the DLPC2607's limit of 33.5" },
    { "refresh-rate=2", "", "pixel clock is 0.502 MHz, below" },
    { "", "[emulation]\nv-back=6",
        "vertical blanking is 11 lines, below the DLPC2607's limit of 12" },
    { "", "[emulation]\nv-front=0\nv-back=20", "vertical front porch is 0" },
    { "", "[emulation]\nv-front=20\nv-back=3", "default sync delay" },
    { "", "[emulation]\nh-front=7", "horizontal front porch is 7" },
    { "", "[emulation]\nh-sync=129", "horizontal sync is 129 clocks, above" },
  };

  for (guint i = 0; i < G_N_ELEMENTS (cases); i++) {
    g_autoptr (Projector) projector = new_evm (cases[i][0], cases[i][1]);

    card_start (projector, CARD);
    if (cases[i][2])
      projector_expect_warning (projector, cases[i][2]);
  }
}
GST_END_TEST;

GST_START_TEST (currents_change_only_when_asked_and_within_the_limit)
{
  g_autoptr (Projector) projector = new_evm ("", "[leds]\nmax-current=250");

  card_start (projector, CARD);
  DlpDlpc2607ModelState own = state_of (projector);
  assert_equals_int (own.commands, 0);

  fail_unless (gst_dlp_control_set_led_green (projector->control, 0.5, NULL));
  fail_unless (gst_dlp_control_set_led_blue (projector->control, 1, NULL));
  assert_equals_int (state_of (projector).currents[0], own.currents[0]);
  assert_equals_int (state_of (projector).currents[1], 125);
  assert_equals_int (state_of (projector).currents[2], 250);

  fail_unless (gst_dlp_control_set_led_green (projector->control, -1, NULL));
  assert_equals_int (state_of (projector).currents[1], own.currents[1]);
}
GST_END_TEST;

GST_START_TEST (a_board_with_no_stated_limit_has_no_current_control)
{
  g_autoptr (Projector) projector =
      new_evm ("led-red=0.1", "[leds]\nmax-current=");

  fail_if (projector_start (projector));
  projector_expect_error (projector,
      "no led-red control: leave it at its default. If its chip sets currents, "
      "the profile needs [leds] max-current");
}
GST_END_TEST;

GST_START_TEST (a_stuck_busy_flag_times_out_and_the_change_is_tried_again)
{
  g_autoptr (Projector) projector = new_evm ("", "");
  g_autoptr (GError) error = NULL;

  card_start (projector, CARD);
  guint own = state_of (projector).currents[0];
  dlp_dlpc2607_model_set_stuck (projector->model, TRUE);
  fail_if (gst_dlp_control_set_led_red (projector->control, 0.5, &error));
  assert_contains (error->message, "stayed busy");
  fail_unless (error->domain == GST_RESOURCE_ERROR);

  /* The value that failed must not ride along with the next commit. */
  dlp_dlpc2607_model_set_stuck (projector->model, FALSE);
  fail_unless (gst_dlp_control_set_led_blue (projector->control, 0.5, NULL));
  assert_equals_int (state_of (projector).currents[0], own);
}
GST_END_TEST;

GST_START_TEST (test_patterns_show_and_give_way_to_the_video)
{
  static const gchar *const patterns[][2] = { { "red", "RRRR" },
    { "green", "GGGG" }, { "blue", "BBBB" }, { "black", DARK },
    { "none", CARD } };
  g_autoptr (Projector) projector =
      new_evm ("video-size=640x480 test-pattern=white", "");

  card_start (projector, "WWWW");
  for (guint i = 0; i < G_N_ELEMENTS (patterns); i++) {
    gst_util_set_object_arg (G_OBJECT (projector->sink), "test-pattern",
        patterns[i][0]);
    card_expect (projector, patterns[i][1]);
  }
  fail_if (gst_dlp_control_set_test_pattern (projector->control,
      GST_DLP_TEST_PATTERN_COLOR_BARS, NULL));
  fail_unless (gst_dlp_control_set_test_pattern (projector->control,
      GST_DLP_TEST_PATTERN_ANSI_CHECKERBOARD, NULL));
  assert_register (projector, 0x11, 13);
}
GST_END_TEST;

GST_START_TEST (the_chips_own_processing_is_off_for_patterns)
{
  g_autoptr (Projector) projector = new_evm ("chip-color-adjust=on", "");

  card_start (projector, CARD);
  guint32 gain = dlp_dlpc2607_model_get_register (projector->model, 0x50);
  card_push (projector, CARD, "framerate=60/1, dlp-pattern=true");
  card_expect (projector, CARD);
  assert_register (projector, 0x50, 6);
  assert_register (projector, 0x7e, 2);
  assert_register (projector, 0x5e, 1);

  card_push (projector, CARD, NULL);
  card_expect (projector, CARD);
  assert_register (projector, 0x50, gain);
  assert_register (projector, 0x7e, 0);
}
GST_END_TEST;

static void
check_hold_outlasts_vsync (Projector *projector)
{
  assert_register (projector, 0x1e, 0);
  card_expect_on_model (projector, CARD);
}

/* Data sheet, 7.3.2. */
GST_START_TEST (at_100_and_120_hz_the_chip_is_locked_to_vsync)
{
  static const guint rates[] = { 60, 100, 120 };

  for (guint i = 0; i < G_N_ELEMENTS (rates); i++) {
    g_autofree gchar *properties =
        g_strdup_printf ("on-stop=hold refresh-rate=%u", rates[i]);
    g_autoptr (Projector) projector = new_evm (properties, "");

    projector->after_close = check_hold_outlasts_vsync;
    card_start (projector, CARD);
    assert_register (projector, 0x1e, rates[i] > 60);
  }

  g_autoptr (Projector) projector =
      new_evm ("refresh-rate=120", "sequence-sync=free");
  card_start (projector, CARD);
  assert_register (projector, 0x1e, 0);
  projector_expect_warning (projector, "locked to VSYNC");
}
GST_END_TEST;

GST_START_TEST (it_is_dark_until_there_is_something_to_show)
{
  g_autoptr (Projector) projector = new_evm ("", "");

  fail_unless (projector_start (projector));
  card_expect_on_model (projector, DARK);
  gst_util_set_object_arg (G_OBJECT (projector->sink), "test-pattern", "red");
  card_expect_on_model (projector, "RRRR");
  gst_util_set_object_arg (G_OBJECT (projector->sink), "test-pattern", "none");
  card_expect_on_model (projector, DARK);
}
GST_END_TEST;

GST_START_TEST (leds_go_off_before_anything_else_changes)
{
  g_autoptr (Projector) projector = new_evm ("", "");
  DlpControlState controls = DLP_CONTROL_STATE_INIT;

  card_start (projector, CARD);
  controls.led_enable = GST_DLP_LEDS_RED;
  controls.led_level[1] = 1;
  dlp_dlpc2607_model_set_stuck (projector->model, TRUE);
  fail_if (dlp_device_apply (projector->device, &controls, 0, NULL));
  assert_register (projector, 0x16, 1);
  dlp_dlpc2607_model_set_stuck (projector->model, FALSE);
}
GST_END_TEST;

static void
give_wrong_id (Projector *projector)
{
  dlp_dlpc2607_model_set_id (projector->model, 0x82);
}

GST_START_TEST (a_wrong_id_stops_before_any_write)
{
  g_autoptr (Projector) projector = new_evm ("", ALL_LINES);
  DlpDlpc2607ModelState last;

  projector->before_open = give_wrong_id;
  projector->after_close = keep_state;
  projector->user_data = &last;
  fail_if (projector_start (projector));
  projector_expect_error (projector, "has the id 0x82");
  assert_equals_int (last.writes, 0);
  fail_if (last.powered);

  g_object_set (projector->sink, "ignore-chip-id", TRUE, NULL);
  card_start (projector, CARD);
  projector_stop (projector);
}
GST_END_TEST;

static void
start_slowly (Projector *projector)
{
  dlp_dlpc2607_model_set_start_time (projector->model, 3 * G_TIME_SPAN_SECOND);
}

GST_START_TEST (a_slow_start_is_awaited_up_to_the_limit)
{
  g_autoptr (Projector) projector = new_evm ("led-red=1", ALL_LINES);

  projector->before_open = start_slowly;
  fail_unless (projector_start (projector));
  assert_equals_int (state_of (projector).currents[0], 300);
  projector_stop (projector);

  projector_set_profile (projector,
      EVM ALL_LINES "[power]\nstart-timeout=2000");
  fail_if (projector_start (projector));
  projector_expect_error (projector, "INIT_DONE");
}
GST_END_TEST;

GST_START_TEST (faults_reach_the_bus_once)
{
  g_autoptr (Projector) projector =
      projector_new (NULL, "board=dlpdlcr2000evm");
  guint flags;

  card_start (projector, CARD);
  dlp_device_lock_model (projector->device);
  dlp_dlpc2607_model_raise_faults (projector->model, 1 << 5 | 1 << 18);
  dlp_device_unlock_model (projector->device);

  g_autoptr (GstStructure) fault =
      projector_take_notice (projector, "dlp-fault");
  fail_unless (gst_structure_get_uint (fault, "flags", &flags));
  assert_equals_int_hex (flags, 0x40020);
  projector_expect_warning (projector, "formatter starved, LED time-out");

  dlp_device_lock_model (projector->device);
  dlp_model_inject (projector->model, DLP_MODEL_FAULT_UNPLUG, 2, 1);
  dlp_device_unlock_model (projector->device);
  projector_expect_error (projector, "");
  assert_equals_int (projector_get_count (projector, "faults"), 1);
}
GST_END_TEST;

static const struct
{
  const gchar *property, *picture;
  gboolean parked, powered;
} stops[] = {
  { "on-stop=park", DARK, TRUE, TRUE },
  { "on-stop=blank", DARK, FALSE, TRUE },
  { "on-stop=hold", CARD, FALSE, TRUE },
  { "on-stop=power-off", DARK, TRUE, FALSE },
};

static void
check_stop_and_restart (Projector *projector)
{
  guint stop = GPOINTER_TO_UINT (projector->user_data);
  DlpControlState controls = DLP_CONTROL_STATE_INIT;

  card_expect_on_model (projector, stops[stop].picture);
  assert_equals_int (state_of (projector).powered, stops[stop].powered);
  if (stops[stop].powered)
    assert_equals_int (state_of (projector).parked, stops[stop].parked);

  controls.test_pattern = GST_DLP_TEST_PATTERN_BLUE;
  fail_unless (dlp_device_open (projector->device, DLP_ACCESS_PLAY, &controls,
      NULL));
  card_expect_on_model (projector, "BBBB");
  fail_unless (dlp_device_close (projector->device, DLP_ON_STOP_PARK, NULL));
}

GST_START_TEST (on_stop_is_carried_out_and_the_next_start_undoes_it)
{
  g_autoptr (Projector) projector = new_evm (stops[__i__].property, ALL_LINES);

  projector->after_close = check_stop_and_restart;
  projector->user_data = GUINT_TO_POINTER (__i__);
  card_start (projector, CARD);
  projector_end (projector);
  card_expect_on_model (projector, stops[__i__].picture);
}
GST_END_TEST;

DLP_CHECK_MAIN (dlpc2607, {
  ADD_TEST (any_wiring_starts_and_stops_within_the_rules);
  ADD_TEST (every_input_size_gets_its_code);
  ADD_TEST (caps_tell_of_the_bus_and_the_array);
  ADD_TEST (modes_outside_the_data_sheet_get_a_warning_and_play);
  ADD_TEST (currents_change_only_when_asked_and_within_the_limit);
  ADD_TEST (a_board_with_no_stated_limit_has_no_current_control);
  ADD_TEST (a_stuck_busy_flag_times_out_and_the_change_is_tried_again);
  ADD_TEST (test_patterns_show_and_give_way_to_the_video);
  ADD_TEST (the_chips_own_processing_is_off_for_patterns);
  ADD_TEST (at_100_and_120_hz_the_chip_is_locked_to_vsync);
  ADD_TEST (it_is_dark_until_there_is_something_to_show);
  ADD_TEST (leds_go_off_before_anything_else_changes);
  ADD_TEST (a_wrong_id_stops_before_any_write);
  ADD_TEST (a_slow_start_is_awaited_up_to_the_limit);
  ADD_TEST (faults_reach_the_bus_once);
  ADD_TABLE_TEST (on_stop_is_carried_out_and_the_next_start_undoes_it, stops);
})
