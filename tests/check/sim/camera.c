/* SPDX-License-Identifier: LGPL-2.1-or-later */

/* The views that follow the plan: camera and subframes. */

#include "tests/check/sim/rig.h"

#include <gst/app/app.h>

#include <math.h>

static const struct
{
  const gchar *properties;
  guint n_channels, depth, width, height, fps;
} whole_frames[] = {
  { "", 3, 8, 70, 9, 60 },
  { "phase=0.37 rolling-shutter=2.3", 3, 12, 70, 9, 25 },
  { "exposure=3 phase=1", 1, 1, 70, 9, 0 },
  { "led-red=0.5 stuck-mirrors=40 video-direction=180", 1, 5, 70, 9, 500 },
  { "dmd=dlp7000 share-red=3 rolling-shutter=1", 3, 4, 1024, 768, 60 },
  { "dmd=dlp7000 reset-mode=global phase=0.2", 1, 8, 1024, 768, 1900 },
};

GST_START_TEST (test_whole_frame_equals_eye)
{
  g_autofree gchar *properties =
      g_strconcat ("view=camera ", whole_frames[__i__].properties, NULL);
  g_autoptr (Rig) camera = rig_new_linear (properties, "");
  g_autoptr (Rig) eye = rig_new_linear (whole_frames[__i__].properties, "");
  Rig *both[] = { camera, eye };

  for (guint i = 0; i < 2; i++) {
    rig_set_input (both[i], whole_frames[__i__].n_channels,
        whole_frames[__i__].depth, whole_frames[__i__].width,
        whole_frames[__i__].height, whole_frames[__i__].fps);
    rig_show (both[i], level_noise);
  }
  for (guint y = 0; y < eye->layout.height; y++) {
    for (guint i = 0; i < 3 * 70; i++)
      assert_near (rig_sample (camera, i % 3, i / 3, y),
          rig_sample (eye, i % 3, i / 3, y), 1.01 / 65535);
  }
}
GST_END_TEST;

/* At 300 frames/s one plane a colour is red, green and blue for a third each.
 * Gives what a mirror that is always on shows from @from to @to. */
static gdouble
time_in_third (guint channel, gdouble from, gdouble to)
{
  gdouble sum = 0;

  for (gint turn = 0; turn < to; turn++) {
    sum += MAX (0,
        MIN (to, turn + (channel + 1) / 3.) - MAX (from, turn + channel / 3.));
  }
  return sum;
}

GST_START_TEST (test_rolling_shutter_makes_bands)
{
  g_autoptr (Rig) rig = rig_new_linear ("view=camera exposure=0.2 phase=0.1 "
                                        "rolling-shutter=1.5 gain=0.25",
      "");

  rig_set_input (rig, 3, 1, 8, 90, 300);
  rig_show (rig, level_white);
  for (guint y = 0; y < 90; y++) {
    gdouble opens = 0.1 + y / 60.;

    for (guint c = 0; c < 3; c++)
      assert_near (rig_sample (rig, c, 7, y),
          0.25 * 3 * time_in_third (c, opens, opens + 0.2) / 0.2, 1e-4);
  }
}
GST_END_TEST;

static guint
level_line (guint channel, guint x, guint y)
{
  return x == 50;
}

/* Turning right moves the picture left, so red, which is first, lies right. */
GST_START_TEST (test_panning_breaks_white_up)
{
  g_autoptr (Rig) rig = rig_new_linear ("view=camera", "");

  rig_set_input (rig, 3, 1, 100, 1, 300);
  for (gint way = -1; way <= 1; way += 2) {
    g_object_set (rig->sim, "pan-speed", 15. * way, NULL);
    rig_show (rig, level_line);
    for (gint x = 0; x < 100; x++) {
      for (gint c = 0; c < 3; c++)
        assert_near (rig_sample (rig, c, x, 0),
            ABS (x - 50 - 5 * way * (1 - c)) <= 2 ? 0.2 : 0, 1e-4);
    }
  }
}
GST_END_TEST;

/* Against sampling the plan at many instants, also past the array's edges. */
GST_START_TEST (test_panning_equals_sampling)
{
  static const gdouble speeds[] = { 1e-6, -0.7, 23.4, -300 };
  const guint n_instants = 50000, width = 21;
  g_autoptr (Rig) rig =
      rig_new_linear ("view=camera exposure=1.3 phase=0.9 gain=0.5", "");
  g_autoptr (GstDlpSequence) plan = gst_dlp_sequence_new (GST_DLP_DMD_NONE, 0,
      GST_DLP_BITPLANES_FORMAT_RGB, 3, NULL, 100, 1, NULL);

  rig_set_input (rig, 3, 3, width, 1, 100);
  for (guint i = 0; i < G_N_ELEMENTS (speeds); i++) {
    gdouble light[21][3] = { 0 };

    for (guint n = 0; n < n_instants; n++) {
      gdouble time = 1.3 * (n + 0.5) / n_instants;
      GstClockTime instant = fmod (0.9 + time, 1) * 10 * GST_MSECOND;
      gint shift = lrint ((time - 0.65) * speeds[i]);
      GstDlpSlot slot;

      for (guint s = 0; gst_dlp_sequence_get_slot (plan, s, &slot) &&
           slot.start + slot.duration <= instant;)
        s++;
      for (guint x = 0; x < width; x++) {
        if (x + shift < width &&
            level_noise (slot.channel, x + shift, 0) & 4 >> slot.plane)
          light[x][slot.channel] += 0.5 * 3 / n_instants;
      }
    }
    g_object_set (rig->sim, "pan-speed", speeds[i], NULL);
    rig_show (rig, level_noise);
    for (guint n = 0; n < 3 * width; n++)
      assert_near (rig_sample (rig, n % 3, n / 3, 0), light[n / 3][n % 3],
          3e-4);
  }
}
GST_END_TEST;

/* A quad reset reaches each quarter of the array one load of 192 rows later. */
GST_START_TEST (test_short_exposure_catches_a_phased_reset)
{
  g_autoptr (Rig) rig = rig_new_linear ("view=camera dmd=dlp7000 "
                                        "reset-mode=quad exposure=0.001 "
                                        "phase=0.019 gain=0.3",
      "");

  /* Red comes at 7.68, 15.36, 23.04 and 30.72 us; the shutter opens at 19. */
  rig_set_input (rig, 3, 1, 1024, 768, 1000);
  rig_show (rig, level_white);
  for (guint y = 0; y < 768; y++)
    assert_near (rig_sample (rig, 0, 0, y) > 0.5, y < 384, 0);
}
GST_END_TEST;

GST_START_TEST (test_subframes_are_the_slots)
{
  g_autoptr (Rig) rig = rig_new ("view=subframes transfer=linear led-green=0.2",
      "format=RGBx,framerate=5/1");
  guint n_channels = __i__ ? 3 : 1, n = 0;

  rig_set_input (rig, n_channels, 4, 19, 3, 60);
  g_autoptr (GstDlpSequence) plan = gst_dlp_sequence_new (GST_DLP_DMD_NONE, 0,
      rig->layout.format, 4, NULL, 60, 1, NULL);

  for (guint frame = 0; frame < 2; frame++) {
    GstDlpSlot slot;

    assert_equals_int (rig_push (rig, level_noise), GST_FLOW_OK);
    /* Four rounds: the planes are cut into 4, 2, 1 and 1 pieces. */
    assert_equals_int (gst_harness_buffers_in_queue (rig->harness),
        8 * n_channels);
    for (guint i = 0; gst_dlp_sequence_get_slot (plan, i, &slot); i++, n++) {
      rig_pull (rig);
      assert_equals_uint64 (GST_BUFFER_PTS (rig->picture.buffer),
          n * GST_SECOND / 5);
      for (guint j = 0; j < 3 * 19; j++) {
        guint c = j % 3, x = j / 3;
        gboolean lit = (n_channels == 1 || c == slot.channel) &&
            level_noise (slot.channel, x, 2) & 8 >> slot.plane;

        assert_near (rig_sample (rig, c, x, 2), lit * (c == 1 ? 0.2 : 1), 1e-9);
      }
    }
  }
}
GST_END_TEST;

GST_START_TEST (test_slow_motion_seeks_in_the_streams_time)
{
  GstElement *pipeline = gst_parse_launch (
      "videotestsrc ! video/x-raw,width=8,height=8,"
      "framerate=50/1 ! dlpsim view=subframes ! video/x-raw,framerate=10/1 ! "
      "appsink name=sink sync=false "
      "max-buffers=1",
      NULL);
  GstElement *sink = gst_bin_get_by_name (GST_BIN (pipeline), "sink");
  guint n_frames = 0;

  gst_element_set_state (pipeline, GST_STATE_PAUSED);
  gst_element_get_state (pipeline, NULL, NULL, GST_CLOCK_TIME_NONE);
  fail_unless (gst_element_seek (pipeline, 1, GST_FORMAT_TIME,
      GST_SEEK_FLAG_FLUSH, GST_SEEK_TYPE_SET, 7 * GST_SECOND, GST_SEEK_TYPE_SET,
      7030 * GST_MSECOND));
  gst_element_set_state (pipeline, GST_STATE_PLAYING);
  for (;; n_frames++) {
    g_autoptr (GstSample) sample =
        gst_app_sink_pull_sample (GST_APP_SINK (sink));

    if (!sample)
      break;
    /* Eight rounds cut 12 planes into 23 pieces a colour. */
    assert_near (gst_segment_to_stream_time (gst_sample_get_segment (sample),
                     GST_FORMAT_TIME,
                     GST_BUFFER_PTS (gst_sample_get_buffer (sample))) /
            1e9,
        7 + 0.02 * n_frames / 69, 1e-6);
  }
  assert_equals_int (n_frames, 2 * 69);
  gst_element_set_state (pipeline, GST_STATE_NULL);
  gst_object_unref (sink);
  gst_object_unref (pipeline);
}
GST_END_TEST;

GST_START_TEST (test_impossible_rate_is_refused_with_what_fits)
{
  g_autoptr (Rig) rig =
      rig_new (__i__ ? "dmd=dlp7000 view=camera" : "dmd=dlp7000 view=subframes",
          "");

  rig_set_input (rig, 1, 1, 1024, 768, 32553);
  assert_equals_int (rig_push (rig, level_black), GST_FLOW_NOT_NEGOTIATED);
  /* The data sheet's figure. */
  rig_assert_complaint (rig, GST_MESSAGE_ERROR, "use at most 32552 frames/s");
}
GST_END_TEST;

DLP_CHECK_MAIN (sim_camera, {
  ADD_TABLE_TEST (test_whole_frame_equals_eye, whole_frames);
  ADD_TEST (test_rolling_shutter_makes_bands);
  ADD_TEST (test_panning_breaks_white_up);
  ADD_TEST (test_panning_equals_sampling);
  ADD_TEST (test_short_exposure_catches_a_phased_reset);
  tcase_add_loop_test (tests, test_subframes_are_the_slots, 0, 2);
  ADD_TEST (test_slow_motion_seeks_in_the_streams_time);
  tcase_add_loop_test (tests, test_impossible_rate_is_refused_with_what_fits, 0,
      2);
})
