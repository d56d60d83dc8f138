/* SPDX-License-Identifier: LGPL-2.1-or-later */

/* What real files bring, and where it lands on the mirrors. */

#include "tests/check/format/rig.h"

#include <glib/gstdio.h>

#define PLAIN "degamma=none dither=none"

static const gchar *const turned_formats[] = { "RGB", "RGB16", "GRAY16_BE" };

GST_START_TEST (all_eight_orientations_are_followed)
{
  g_autoptr (Rig) stored = rig_new (PLAIN, PLANES);
  g_autoptr (Rig) rig = rig_new (PLAIN, PLANES);

  rig_set_input (stored, turned_formats[__i__], 261, 7, NULL);
  rig_set_input (rig, turned_formats[__i__], 261, 7, NULL);
  rig_show (stored, paint_noise);
  /* The tag means: mirror left and right if asked, then turn clockwise. */
  for (guint i = 0; i < 8; i++) {
    g_autofree gchar *name =
        g_strdup_printf ("%srotate-%u", i < 4 ? "flip-" : "", i % 4 * 90);
    g_autoptr (GstEvent) passed = NULL;
    g_autofree gchar *left = NULL;
    GstTagList *tags = gst_tag_list_new (GST_TAG_IMAGE_ORIENTATION, name, NULL);

    gst_harness_push_event (rig->harness, gst_event_new_tag (tags));
    rig_show (rig, paint_noise);
    assert_same (rig->width, i % 2 ? 7 : 261);
    for (EACH_PIXEL (stored, x, y)) {
      guint u = i < 4 ? 260 - x : x, v = y;

      for (guint turn = 0; turn < i % 4; turn++) {
        guint from_bottom = (turn % 2 ? 260 : 6) - v;

        v = u;
        u = from_bottom;
      }
      assert_same (rig_level (rig, 0, u, v), rig_level (stored, 0, x, y));
    }

    passed = gst_pad_get_sticky_event (rig->harness->sinkpad, GST_EVENT_TAG, 0);
    gst_event_parse_tag (passed, &tags);
    gst_tag_list_get_string (tags, GST_TAG_IMAGE_ORIENTATION, &left);
    assert_equals_string (left, "rotate-0");
  }
}
GST_END_TEST;

static guint
paint_fading (const Rig *rig, guint c, guint x, guint y)
{
  gboolean yuv = GST_VIDEO_INFO_IS_YUV (&rig->input);

  return c == 3 ? x * 257 : yuv ? (c ? 128 : 235) : G_MAXUINT;
}

GST_START_TEST (alpha_is_put_over_black)
{
  static const gchar *const formats[] = { "RGBA", "ABGR", "ARGB64", "AYUV",
    "A420" };
  g_autoptr (Rig) rig = rig_new (PLAIN, PLANES);

  for (guint i = 0; i < G_N_ELEMENTS (formats); i++) {
    rig_set_input (rig, formats[i], 256, 2, NULL);
    rig_show (rig, paint_fading);
    for (EACH_PIXEL (rig, x, y))
      assert_same (rig_level (rig, x % 3, x, y), x);
  }
}
GST_END_TEST;

GST_START_TEST (a_palette_gives_colour_and_alpha)
{
  static const guint32 palette[] = { 0xff102030, 0x00ffffff, 0x80ff0000 };
  static const guint8 wanted[][3] = { { 16, 32, 48 }, { 0 }, { 128 } };
  g_autoptr (Rig) rig = rig_new (PLAIN, PLANES);
  GstBuffer *frame;

  rig_set_input (rig, "RGB8P", 3, 1, NULL);
  frame = rig_paint (rig, paint_white);
  gst_buffer_fill (frame, 0, "\0\1\2", 3);
  gst_buffer_fill (frame, rig->input.offset[1], palette, sizeof palette);
  rig_convert (rig, frame);
  for (guint c = 0; c < 3; c++)
    for (guint x = 0; x < 3; x++)
      assert_same (rig_level (rig, c, x, 0), wanted[x][c]);
}
GST_END_TEST;

static guint
paint_gray (const Rig *rig, guint c, guint x, guint y)
{
  return c > 0 && GST_VIDEO_INFO_IS_YUV (&rig->input) ? 128 : 100;
}

GST_START_TEST (what_the_caps_leave_out_is_guessed)
{
  gdouble video = pow (84 / 219.0, 2.4), photo = srgb_to_light (100 / 255.0);
  const struct
  {
    const gchar *format, *more;
    gdouble light;
  } cases[] = {
    { "I420", NULL, video },
    { "I420", "colorimetry=2:0:0:0", video },
    { "I420", "colorimetry=0:3:0:0", video },
    { "I420", "colorimetry=2:4:5:4", video },
    { "I420", "colorimetry=1:0:0:0", photo },
    { "I420", "colorimetry=1:0:5:0", pow (100 / 255.0, 2.4) },
    { "RGB", "colorimetry=0:1:0:0", photo },
    { "GRAY8", NULL, photo },
    { "I420", "framerate=0/1", video },
    { "I420", "interlace-mode=interleaved", video },
    { "I420", "interlace-mode=mixed", video },
  };
  g_autoptr (Rig) rig = rig_new ("depth=12 dither=none", PLANES);

  for (guint i = 0; i < G_N_ELEMENTS (cases); i++) {
    rig_set_input (rig, cases[i].format, 8, 8, cases[i].more);
    rig_show (rig, paint_gray);
    assert_near (rig_duty (rig, 0, 4, 4), cases[i].light, 0.0002);
    assert_same (rig->planes.fps_n, rig->input.fps_n);
  }
}
GST_END_TEST;

static guint greatest;

static guint
paint_mask (const Rig *rig, guint c, guint x, guint y)
{
  return c > 0 && GST_VIDEO_INFO_IS_YUV (&rig->input) ? 128
      : y == 7 && x % 2                               ? greatest
                                                      : MIN (greatest, x % 2);
}

static const gchar *const mask_formats[][2] = { { "GRAY8" }, { "GRAY16_LE" },
  { "RGB" }, { "I420", "colorimetry=1:4:0:0" } };

GST_START_TEST (a_mask_of_ones_gets_one_warning_and_a_cure)
{
  const gchar *const *input = mask_formats[__i__];
  g_autoptr (Rig) rig = rig_new ("mode=pattern depth=1", PLANES);
  g_autoptr (Rig) sound = rig_new ("mode=pattern", PLANES);

  rig_set_input (sound, input[0], 16, 8, input[1]);
  greatest = 2;
  rig_show (sound, paint_mask);
  rig_assert_complaint (sound, GST_MESSAGE_WARNING, NULL);

  for (guint frame = 0; frame < 4; frame++) {
    greatest = MIN (frame, 1);
    rig_set_input (rig, input[0], 16 + frame / 3, 8, input[1]);
    rig_show (rig, paint_mask);
    rig_assert_complaint (rig, GST_MESSAGE_WARNING,
        frame == 1 ? "threshold=1" : NULL);
  }

  greatest = 200;
  for (guint i = 0; i < 6; i++) {
    guint threshold = (guint[]){ 1, 200, 201 }[i % 3];

    rig_set (rig, "threshold=%u depth=%d", threshold, i < 3 ? 1 : 10);
    rig_show (rig, paint_mask);
    for (EACH_PIXEL (rig, x, y))
      assert_same (rig_duty (rig, 0, x, y),
          paint_mask (rig, 0, x, y) >= threshold);
  }
}
GST_END_TEST;

GST_START_TEST (a_threshold_that_nothing_reaches_is_refused)
{
  g_autoptr (Rig) rig = rig_new ("mode=pattern threshold=256", PLANES);

  rig_set_input (rig, "GRAY8", 8, 8, NULL);
  assert_same (gst_harness_push (rig->harness, rig_paint (rig, paint_white)),
      GST_FLOW_ERROR);
  rig_assert_complaint (rig, GST_MESSAGE_ERROR, "no value above 255");
}
GST_END_TEST;

/* A disc of radius 50 in 160x120, with a soft edge. */
static guint
paint_disc (const Rig *rig, guint c, guint x, guint y)
{
  return lrint (255 *
      CLAMP ((50 - hypot (x - 79.5, y - 59.5)) / 3 + 0.5, 0, 1));
}

static const gchar *const diamond_chains[] = {
  "dlpformat " PLAIN " ! dlpsim dmd=vga024 transfer=linear",
  "dlpformat " PLAIN " dmd=dlp3000 video-direction=horiz ! "
  "dlpsim dmd=dlp3000 transfer=linear",
};

/* dlpsim draws the mirrors where the catalogue puts them. */
GST_START_TEST (a_circle_is_round_on_a_diamond_grid)
{
  g_autoptr (Rig) rig = rig_new ("", PLANES);
  GstHarness *chain = gst_harness_new_parse (diamond_chains[__i__]);
  guint width = __i__ ? 1216 : 912;
  gdouble radius = 50 * 684 / 120.0;
  g_autoptr (GstBuffer) result = NULL;
  guint8 row[1216];

  rig_set_input (rig, "GRAY8", 160, 120, NULL);
  gst_harness_set_caps (chain, gst_video_info_to_caps (&rig->input),
      gst_caps_from_string ("video/x-raw,format=GRAY8"));
  result = gst_harness_push_and_pull (chain, rig_paint (rig, paint_disc));
  assert_same (gst_buffer_get_size (result), width * 684);
  for (guint y = 140; y < 544; y++) {
    gdouble chord = 0, moment = 0;

    gst_buffer_extract (result, y * width, row, width);
    for (guint x = 0; x < width; x++) {
      chord += row[x] / 255.0;
      moment += row[x] / 255.0 * (x + 0.5);
    }
    /* Rows sampled in the same places would be 0.75 of a pixel apart. */
    assert_near (moment / chord, width / 2.0, 0.1);
    assert_near (hypot (chord / 2, y + 0.5 - 342), radius, 0.3);
  }
  gst_harness_teardown (chain);
}
GST_END_TEST;

GST_START_TEST (a_pattern_on_a_diamond_grid_is_not_resampled)
{
  g_autoptr (Rig) rig = rig_new ("mode=pattern dmd=vga024", PLANES);

  rig_set_input (rig, "GRAY8", 16, 4, NULL);
  rig_show (rig, paint_noise);
  for (guint i = 0; i < 64; i++)
    assert_same (rig_level (rig, 0, 220 + i % 16, 340 + i / 16),
        paint_noise (rig, 0, i % 16, i / 16) % 256);
}
GST_END_TEST;

static void
play_to_end (GstElement *pipeline)
{
  g_autoptr (GstBus) bus = gst_element_get_bus (pipeline);
  g_autoptr (GstMessage) message = NULL;

  gst_element_set_state (pipeline, GST_STATE_PLAYING);
  message = gst_bus_timed_pop_filtered (bus, GST_CLOCK_TIME_NONE,
      GST_MESSAGE_EOS | GST_MESSAGE_ERROR);
  gst_element_set_state (pipeline, GST_STATE_NULL);
  assert_same (GST_MESSAGE_TYPE (message), GST_MESSAGE_EOS);
}

GST_START_TEST (playbin_seeks_in_a_clip_made_from_a_still)
{
  g_autoptr (GstElement) recorder = gst_parse_launch (
      "videotestsrc num-buffers=1 ! video/x-raw,width=64,height=48 ! "
      "imagefreeze num-buffers=20 ! dlpformat ! video/x-raw,format=RGB,"
      "framerate=10/1 ! jpegenc ! avimux ! filesink name=file",
      NULL);
  g_autoptr (GstElement) file =
      gst_bin_get_by_name (GST_BIN (recorder), "file");
  g_autoptr (GstElement) player =
      gst_parse_launch ("playbin video-sink=\"dlpformat ! dlpsink name=sink "
                        "board=dlpdlcr2000evm emulate=true\"",
          NULL);
  g_autofree gchar *path = NULL, *uri = NULL;

  g_close (g_file_open_tmp (NULL, &path, NULL), NULL);
  g_object_set (file, "location", path, NULL);
  play_to_end (recorder);

  uri = gst_filename_to_uri (path, NULL);
  g_object_set (player, "uri", uri, NULL);
  gst_element_set_state (player, GST_STATE_PAUSED);
  gst_element_get_state (player, NULL, NULL, GST_CLOCK_TIME_NONE);
  for (guint i = 0; i < 3; i++) {
    GstClockTime time = (guint[]){ 12, 3, 19 }[i] * GST_SECOND / 10;
    g_autoptr (GstElement) sink =
        gst_bin_get_by_name (GST_BIN (player), "sink");
    g_autoptr (GstSample) sample = NULL;

    fail_unless (gst_element_seek_simple (player, GST_FORMAT_TIME,
        GST_SEEK_FLAG_FLUSH | GST_SEEK_FLAG_ACCURATE, time));
    gst_element_get_state (player, NULL, NULL, GST_CLOCK_TIME_NONE);
    g_object_get (sink, "last-sample", &sample, NULL);
    assert_same (GST_BUFFER_PTS (gst_sample_get_buffer (sample)), time);
  }
  play_to_end (player);
  g_unlink (path);
}
GST_END_TEST;

DLP_CHECK_MAIN (
    sources, IN_ONE_PROCESS;
    ADD_TABLE_TEST (all_eight_orientations_are_followed, turned_formats);
    ADD_TEST (alpha_is_put_over_black);
    ADD_TEST (a_palette_gives_colour_and_alpha);
    ADD_TEST (what_the_caps_leave_out_is_guessed);
    ADD_TABLE_TEST (a_mask_of_ones_gets_one_warning_and_a_cure, mask_formats);
    ADD_TEST (a_threshold_that_nothing_reaches_is_refused);
    ADD_TABLE_TEST (a_circle_is_round_on_a_diamond_grid, diamond_chains);
    ADD_TEST (a_pattern_on_a_diamond_grid_is_not_resampled);
    /* playbin outgrows GLib's table of quarks, which GLib then leaks. */
    if (!g_getenv ("DLP_TEST_SANITIZED"))
        ADD_TEST (playbin_seeks_in_a_clip_made_from_a_still))
