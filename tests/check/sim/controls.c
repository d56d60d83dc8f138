/* SPDX-License-Identifier: LGPL-2.1-or-later */

#include "tests/check/sim/rig.h"

#include <gst/controller/controller.h>

#define WIDTH 67
#define HEIGHT 36
#define MARGIN (0.501 / 255)

static Rig *
start (guint n_channels)
{
  Rig *rig = rig_new ("transfer=linear", "");

  rig_set_input (rig, n_channels, 8, WIDTH, HEIGHT, 10);
  return rig;
}

static void
assert_picture (const Rig *rig, LevelFunc level, gdouble red, gdouble green,
    gdouble blue)
{
  const gdouble gain[] = { red, green, blue };

  for (guint i = 0; i < 3 * WIDTH * HEIGHT; i++) {
    guint c = i % 3, x = i / 3 % WIDTH, y = i / 3 / WIDTH;

    assert_near (rig_sample (rig, c, x, y),
        gain[c] * rig_duty (rig, level, c, x, y), MARGIN);
  }
}

GST_START_TEST (test_leds_tint_and_park_is_dark)
{
  for (guint n_channels = 1; n_channels <= 3; n_channels += 2) {
    g_autoptr (Rig) rig = start (n_channels);
    GstDlpControl *control = GST_DLP_CONTROL (rig->sim);

    assert_equals_int (gst_dlp_control_get_supported (control), 0x1ff);
    fail_unless (gst_dlp_control_set_led_red (control, 0.5, NULL));
    g_object_set (control, "led-blue", 0.25, NULL);
    rig_show (rig, level_noise);
    assert_picture (rig, level_noise, 0.5, 1, 0.25);

    gst_util_set_object_arg (G_OBJECT (control), "led-enable", "red+blue");
    fail_unless (gst_dlp_control_set_parked (control, TRUE, NULL));
    rig_show (rig, level_noise);
    assert_picture (rig, level_noise, 0, 0, 0);

    fail_unless (gst_dlp_control_set_parked (control, FALSE, NULL));
    rig_show (rig, level_noise);
    assert_picture (rig, level_noise, 0.5, 0, 0.25);
    assert_equals_int (gst_harness_buffers_received (rig->harness), 3);
  }
}
GST_END_TEST;

static guint
level_horiz (guint channel, guint x, guint y)
{
  return level_noise (channel, WIDTH - 1 - x, y);
}

static guint
level_vert (guint channel, guint x, guint y)
{
  return level_noise (channel, x, HEIGHT - 1 - y);
}

static guint
level_180 (guint channel, guint x, guint y)
{
  return level_horiz (channel, x, HEIGHT - 1 - y);
}

GST_START_TEST (test_flips)
{
  static const struct
  {
    const gchar *nick;
    LevelFunc level;
  } flips[] = { { "horiz", level_horiz }, { "vert", level_vert },
    { "180", level_180 }, { "identity", level_noise } };
  g_autoptr (Rig) rig = start (3);

  fail_unless (GST_IS_VIDEO_DIRECTION (rig->sim));
  for (guint i = 0; i < G_N_ELEMENTS (flips); i++) {
    gst_util_set_object_arg (G_OBJECT (rig->sim), "video-direction",
        flips[i].nick);
    rig_show (rig, level_noise);
    assert_picture (rig, flips[i].level, 1, 1, 1);
  }
}
GST_END_TEST;

GST_START_TEST (test_freeze_outlasts_flush_and_drain)
{
  g_autoptr (Rig) rig = start (3);
  g_autoptr (GstQuery) drain = gst_query_new_drain ();
  g_autoptr (GstBuffer) frame = make_planes (&rig->layout, level_noise);
  GstSegment segment;

  gst_harness_push (rig->harness, gst_buffer_ref (frame));
  rig_pull (rig);
  g_object_set (rig->sim, "freeze", TRUE, "led-green", 0.5, NULL);
  gst_pad_peer_query (rig->harness->srcpad, drain);
  ASSERT_BUFFER_REFCOUNT (frame, "the frame after a drain", 1);

  gst_segment_init (&segment, GST_FORMAT_TIME);
  gst_harness_push_event (rig->harness, gst_event_new_flush_start ());
  gst_harness_push_event (rig->harness, gst_event_new_flush_stop (TRUE));
  gst_harness_push_event (rig->harness, gst_event_new_segment (&segment));
  rig_show (rig, level_white);
  rig_show (rig, level_white);
  assert_picture (rig, level_noise, 1, 0.5, 1);
  assert_equals_uint64 (GST_BUFFER_PTS (rig->picture.buffer), GST_SECOND / 10);

  g_object_set (rig->sim, "freeze", FALSE, NULL);
  rig_show (rig, level_white);
  assert_picture (rig, level_white, 1, 0.5, 1);
}
GST_END_TEST;

GST_START_TEST (test_curtain_hides_all)
{
  for (guint n_channels = 1; n_channels <= 3; n_channels += 2) {
    g_autoptr (Rig) rig = start (n_channels);

    g_object_set (rig->sim, "test-pattern", GST_DLP_TEST_PATTERN_GRID, NULL);
    for (guint leds = 0; leds < 8; leds++) {
      g_object_set (rig->sim, "curtain", GST_DLP_CURTAIN_BLACK + leds, NULL);
      rig_show (rig, level_noise);
      assert_picture (rig, level_white, leds & 1, leds >> 1 & 1, leds >> 2);
    }
  }
}
GST_END_TEST;

static guint
level_ramp (guint channel, guint x, guint y)
{
  return (255 * x + WIDTH / 2) / (WIDTH - 1);
}

static guint
level_columns (guint channel, guint x, guint y)
{
  return x % 2 ? 0 : 255;
}

static void
show_pattern (Rig *rig, GstDlpTestPattern pattern)
{
  fail_unless (gst_dlp_control_set_test_pattern (GST_DLP_CONTROL (rig->sim),
      pattern, NULL));
  rig_show (rig, level_noise);
}

GST_START_TEST (test_patterns)
{
  for (guint n_channels = 1; n_channels <= 3; n_channels += 2) {
    g_autoptr (Rig) rig = start (n_channels);
    g_autoptr (GHashTable) seen =
        g_hash_table_new_full (g_str_hash, g_str_equal, g_free, NULL);

    for (guint i = 0; i <= GST_DLP_TEST_PATTERN_COLOR_BARS; i++) {
      show_pattern (rig, i);
      fail_unless (g_hash_table_add (seen,
                       g_compute_checksum_for_data (G_CHECKSUM_MD5,
                           rig->picture.data[0], rig->picture.info.size)),
          "pattern %u looks like another", i);
    }
    show_pattern (rig, GST_DLP_TEST_PATTERN_HORIZONTAL_RAMP);
    assert_picture (rig, level_ramp, 1, 1, 1);
    show_pattern (rig, GST_DLP_TEST_PATTERN_FINE_VERTICAL_LINES);
    assert_picture (rig, level_columns, 1, 1, 1);
    show_pattern (rig, GST_DLP_TEST_PATTERN_GREEN);
    assert_picture (rig, level_white, 0, 1, 0);
  }
}
GST_END_TEST;

GST_START_TEST (test_controls_follow_stream_time)
{
  g_autoptr (Rig) rig = start (3);
  g_autoptr (GstControlSource) fade = gst_interpolation_control_source_new ();

  g_object_set (fade, "mode", GST_INTERPOLATION_MODE_LINEAR, NULL);
  for (guint i = 0; i < 2; i++)
    gst_timed_value_control_source_set (GST_TIMED_VALUE_CONTROL_SOURCE (fade),
        i * GST_SECOND, i);
  gst_object_add_control_binding (GST_OBJECT (rig->sim),
      gst_direct_control_binding_new_absolute (GST_OBJECT (rig->sim), "led-red",
          fade));
  for (guint i = 0; i <= 10; i++) {
    rig_show (rig, level_white);
    assert_picture (rig, level_white, i / 10., 1, 1);
  }
}
GST_END_TEST;

GST_START_TEST (test_bad_values_are_refused)
{
  g_autoptr (Rig) rig = start (3);
  g_autoptr (GError) error = NULL;

  fail_if (gst_dlp_control_set_led_red (GST_DLP_CONTROL (rig->sim), -0.5,
      &error));
  fail_unless (g_error_matches (error, GST_DLP_CONTROL_ERROR,
      GST_DLP_CONTROL_ERROR_RANGE));
  g_object_set (rig->sim, "video-direction", GST_VIDEO_ORIENTATION_90R, NULL);
  rig_assert_complaint (rig, GST_MESSAGE_ERROR, "video-direction must be");
  g_object_set (rig->sim, "dmd", GST_DLP_DMD_DLP7000, NULL);
  rig_assert_complaint (rig, GST_MESSAGE_WARNING, "dmd was not changed");
  rig_show (rig, level_noise);
  assert_picture (rig, level_noise, 1, 1, 1);

  gst_element_set_state (rig->sim, GST_STATE_NULL);
  g_object_set (rig->sim, "led-green", -0.5, NULL);
  assert_equals_int (gst_element_set_state (rig->sim, GST_STATE_PLAYING),
      GST_STATE_CHANGE_FAILURE);
  rig_assert_complaint (rig, GST_MESSAGE_ERROR, "led-green must be");
  g_object_set (rig->sim, "led-green", 0.5, NULL);
  assert_equals_int (gst_element_set_state (rig->sim, GST_STATE_PLAYING),
      GST_STATE_CHANGE_SUCCESS);
}
GST_END_TEST;

DLP_CHECK_MAIN (sim_controls, ADD_TEST (test_leds_tint_and_park_is_dark);
                ADD_TEST (test_flips);
                ADD_TEST (test_freeze_outlasts_flush_and_drain);
                ADD_TEST (test_curtain_hides_all); ADD_TEST (test_patterns);
                ADD_TEST (test_controls_follow_stream_time);
                ADD_TEST (test_bad_values_are_refused))
