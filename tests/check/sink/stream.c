/* SPDX-License-Identifier: LGPL-2.1-or-later */

#include "ext/sink/stillness.h"
#include "tests/check/sink/card.h"

#define EVM "board=dlpdlcr2000evm"

static void
change_state (Projector *projector, GstState state)
{
  gst_element_set_state (projector->pipeline, state);
  assert_equals_int (gst_element_get_state (projector->pipeline, NULL, NULL,
                         GST_CLOCK_TIME_NONE),
      GST_STATE_CHANGE_SUCCESS);
}

GST_START_TEST (every_state_change_and_seek_is_clean)
{
  static const GstState states[] = { GST_STATE_READY, GST_STATE_NULL,
    GST_STATE_PAUSED, GST_STATE_READY, GST_STATE_PLAYING, GST_STATE_PAUSED,
    GST_STATE_PLAYING, GST_STATE_READY, GST_STATE_PAUSED, GST_STATE_NULL,
    GST_STATE_PLAYING };
  g_autoptr (Projector) projector =
      projector_new ("videotestsrc name=source pattern=blue ! "
                     "video/x-raw,format=I420 ! dlpformat",
          EVM " sync=true");

  for (guint i = 0; i < G_N_ELEMENTS (states); i++) {
    change_state (projector, states[i]);
    if (states[i] < GST_STATE_PAUSED)
      continue;
    fail_unless (gst_element_seek_simple (projector->pipeline, GST_FORMAT_TIME,
        GST_SEEK_FLAG_FLUSH, i * GST_SECOND));
    change_state (projector, states[i]);
    g_autoptr (GstSample) picture = projector_pull (projector);
    fail_unless ((picture_get_pixel (picture, 320, 180) & 0xf0f0f0) == 0xf0);
  }
}
GST_END_TEST;

GST_START_TEST (a_seek_after_the_end_brings_the_light_back)
{
  g_autoptr (Projector) projector =
      projector_new ("videotestsrc name=source pattern=white", EVM);

  change_state (projector, GST_STATE_PAUSED);
  card_expect (projector, "WWWW");
  for (guint round = 0; round < 2; round++) {
    fail_unless (gst_element_seek (projector->pipeline, 1, GST_FORMAT_TIME,
        GST_SEEK_FLAG_FLUSH, GST_SEEK_TYPE_SET, 0, GST_SEEK_TYPE_SET,
        10 * GST_MSECOND));
    change_state (projector, GST_STATE_PLAYING);
    projector_end (projector);
    card_expect (projector, "WWWW");
    card_expect_on_model (projector, DARK);
  }

  gboolean parked;
  g_object_get (projector->sink, "parked", &parked, NULL);
  fail_if (parked);
  fail_unless (gst_dlp_control_set_parked (projector->control, FALSE, NULL));
  card_expect_on_model (projector, "WWWW");
}
GST_END_TEST;

static GstPadProbeReturn
be_late (GstPad *pad, GstPadProbeInfo *info, gpointer unused)
{
  g_usleep (40 * G_TIME_SPAN_MILLISECOND);
  return GST_PAD_PROBE_OK;
}

GST_START_TEST (late_patterns_are_shown_once_each_through_pauses)
{
  g_autoptr (Projector) projector = projector_new (
      "videotestsrc name=source num-buffers=8 ! "
      "video/x-raw,format=GRAY8,width=64,height=36,framerate=1000/1 ! "
      "dlpformat mode=pattern",
      EVM " sync=true");

  gst_pad_add_probe (GST_BASE_SINK_PAD (projector->sink),
      GST_PAD_PROBE_TYPE_BUFFER, be_late, NULL, NULL);
  for (guint i = 0; i < 3; i++) {
    change_state (projector, GST_STATE_PAUSED);
    change_state (projector, GST_STATE_PLAYING);
  }
  projector_end (projector);
  projector_expect_warning (projector, "not at 1000");

  for (guint i = 0; i < 8; i++) {
    g_autoptr (GstStructure) shown =
        projector_take_notice (projector, "dlp-pattern-shown");
    guint64 index, timestamp;

    fail_unless (gst_structure_get (shown, "index", G_TYPE_UINT64, &index,
        "timestamp", G_TYPE_UINT64, &timestamp, NULL));
    assert_equals_uint64 (index, i);
    assert_equals_uint64 (timestamp, i * GST_MSECOND);
    fail_unless (projector_has_picture (projector));
  }
  fail_if (projector_has_picture (projector));
  assert_equals_int (projector_get_count (projector, "frames-shown"), 8);

  projector_stop (projector);
  fail_unless (gst_base_sink_is_qos_enabled (GST_BASE_SINK (projector->sink)));
}
GST_END_TEST;

GST_START_TEST (the_picture_arrives_pixel_for_pixel_with_any_stride)
{
  g_autoptr (Projector) projector = projector_new (NULL, EVM);
  g_autoptr (GRand) random = g_rand_new_with_seed (7);
  const gint stride[GST_VIDEO_MAX_PLANES] = { 700 * 4 };
  const gsize offset[GST_VIDEO_MAX_PLANES] = { 0 };
  g_autofree guint32 *pixels = g_new (guint32, 700 * 360);

  for (guint i = 0; i < 700 * 360; i++)
    pixels[i] = g_rand_int (random);
  GstBuffer *frame = gst_buffer_new_memdup (pixels, 700 * 360 * 4);
  gst_buffer_add_video_meta_full (frame, 0, GST_VIDEO_FORMAT_BGRx, 640, 360, 1,
      (gsize *) offset, (gint *) stride);

  /* Without the sink's optional fields. */
  g_autoptr (GstCaps) caps = gst_caps_from_string (
      "video/x-raw,format=BGRx,width=640,height=360,framerate=0/1");
  fail_unless (projector_start (projector));
  projector_push (projector, caps, frame);

  g_autoptr (GstSample) picture = projector_pull (projector);
  for (guint i = 0; i < 640 * 360; i += 211)
    assert_equals_int_hex (picture_get_pixel (picture, i % 640, i / 640),
        GUINT32_FROM_LE (pixels[i / 640 * 700 + i % 640]) & 0xffffff);
  assert_equals_int (GST_TIME_AS_USECONDS (gst_base_sink_get_render_delay (
                         GST_BASE_SINK (projector->sink))),
      16666);
}
GST_END_TEST;

GST_START_TEST (a_short_buffer_is_one_error_and_the_light_goes_off)
{
  g_autoptr (Projector) projector = projector_new (NULL, EVM);

  card_start (projector, CARD);
  projector_push (projector, NULL, gst_buffer_new_allocate (NULL, 4096, NULL));
  g_autoptr (GError) ours =
      projector_take_error (projector, "4096 bytes is not one frame");
  fail_unless (g_error_matches (ours, GST_STREAM_ERROR,
      GST_STREAM_ERROR_FORMAT));
  g_error_free (projector_take_error (projector, "Internal data stream error"));
  card_expect_on_model (projector, DARK);
}
GST_END_TEST;

/* After an error in preroll, a bin stops its sink while the source runs on. */
GST_START_TEST (a_stopped_sink_refuses_the_streams_queries)
{
  g_autoptr (Projector) projector = projector_new (NULL, EVM);
  g_autoptr (GstCaps) caps =
      gst_caps_from_string ("video/x-raw,format=BGRx,width=640,height=360");
  g_autoptr (GstQuery) allocation = gst_query_new_allocation (caps, TRUE);
  g_autoptr (GstQuery) drain = gst_query_new_drain ();

  fail_if (gst_pad_query (GST_BASE_SINK_PAD (projector->sink), allocation));
  fail_if (gst_pad_query (GST_BASE_SINK_PAD (projector->sink), drain));
}
GST_END_TEST;

GST_START_TEST (a_dump_plays_from_a_source_of_bytes)
{
  g_autoptr (Projector) projector = projector_new (
      "fakesrc name=source num-buffers=2 sizetype=fixed sizemax=98304 "
      "filltype=zero ! video/x-dlp-bitplanes,format=GRAY,depth=1,width=1024,"
      "height=768,framerate=0/1,dlp-pattern=true",
      "board=discovery4100");

  fail_unless (projector_start (projector));
  projector_end (projector);
  assert_equals_int (projector_get_count (projector, "frames-shown"), 2);
}
GST_END_TEST;

GST_START_TEST (a_failing_preview_sink_is_an_error)
{
  static const gchar *const sinks[][2] = {
    { "filesink location=/nonexistent/picture", "Could not open file" },
    { "identity error-after=2 ! fakesink", "Failed after iterations" },
    { "capsfilter caps=video/x-raw,width=5 ! fakesink", "preview-sink" },
  };

  for (guint i = 0; i < G_N_ELEMENTS (sinks); i++) {
    g_autoptr (Projector) projector =
        projector_new ("videotestsrc name=source", EVM);

    g_object_set (projector->sink, "preview-sink",
        gst_parse_bin_from_description (sinks[i][0], TRUE, NULL), NULL);
    projector_start (projector);
    projector_expect_error (projector, sinks[i][1]);
  }
}
GST_END_TEST;

GST_START_TEST (a_still_picture_gets_one_warning_with_no_more_frames)
{
  g_autoptr (Projector) projector =
      projector_new (NULL, EVM " still-warning=0.01");

  card_start (projector, CARD);
  projector_expect_warning (projector,
      "has held 25 % of the mirrors on one side");
}
GST_END_TEST;

GST_START_TEST (only_still_and_one_sided_planes_are_due)
{
  g_autoptr (GstCaps) caps = gst_caps_from_string (
      "video/x-dlp-bitplanes,format=GRAY,depth=2,width=64,height=64");
  g_autoptr (GstBuffer) frame = gst_buffer_new_allocate (NULL, 1024, NULL);
  DlpStillness stillness = { 0 };

  gst_buffer_memset (frame, 0, 0xff, 1024);
  dlp_stillness_sample (&stillness, frame, caps, 0);
  gst_buffer_memset (frame, 0, 0, 1024);
  dlp_stillness_sample (&stillness, frame, caps, 50);
  dlp_stillness_sample (&stillness, frame, caps, 90);
  fail_if (dlp_stillness_is_due (&stillness, 100, 149));
  fail_unless (dlp_stillness_is_due (&stillness, 100, 150));
  fail_if (dlp_stillness_is_due (&stillness, 100, 900));

  /* Level 2 of 3. */
  gst_buffer_memset (frame, 0, 0xff, 512);
  dlp_stillness_sample (&stillness, frame, caps, 1000);
  fail_if (dlp_stillness_is_due (&stillness, 100, 5000));
}
GST_END_TEST;

DLP_CHECK_MAIN (stream, {
  ADD_TEST (every_state_change_and_seek_is_clean);
  ADD_TEST (a_seek_after_the_end_brings_the_light_back);
  ADD_TEST (late_patterns_are_shown_once_each_through_pauses);
  ADD_TEST (the_picture_arrives_pixel_for_pixel_with_any_stride);
  ADD_TEST (a_short_buffer_is_one_error_and_the_light_goes_off);
  ADD_TEST (a_stopped_sink_refuses_the_streams_queries);
  ADD_TEST (a_dump_plays_from_a_source_of_bytes);
  ADD_TEST (a_failing_preview_sink_is_an_error);
  ADD_TEST (a_still_picture_gets_one_warning_with_no_more_frames);
  ADD_TEST (only_still_and_one_sided_planes_are_due);
})
