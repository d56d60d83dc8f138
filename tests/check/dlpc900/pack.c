/* SPDX-License-Identifier: LGPL-2.1-or-later */

/* dlppack alone. */

#include "gst/pixel/kernels.h"
#include "tests/check/common/check.h"

#include <gst/check/gstharness.h>

#include <gst/video/video.h>

#define PLANES "video/x-dlp-bitplanes, format=GRAY, "
#define SMALL PLANES "depth=1, width=8, height=1, framerate="

/* From TI's tables for the DLPC350: pattern p starts at step p + skip. */
static const struct
{
  gint count, step, skip;
  const gchar *format;
  gint width;
} layouts[] = {
  { 24, 1, 0, "BGRx", 1920 },
  { 12, 2, 0, "RGB", 912 },
  { 8, 3, 0, "xRGB", 1 },
  { 6, 4, 0, "BGR", 263 },
  { 4, 6, 1, "RGBx", 517 },
  { 4, 6, 0, "xBGR", 65 },
  { 3, 8, 1, "BGRA", 127 },
  { 3, 8, 0, "RGBA", 300 },
};

static GstHarness *
start (const gchar *launch, const gchar *input, const gchar *output)
{
  GstHarness *h = gst_harness_new_parse (launch);

  if (output)
    gst_harness_set_sink_caps_str (h, output);
  gst_harness_set_src_caps_str (h, input);
  return h;
}

static guint
level_at (gint pattern, gint x, gint y, gint depth)
{
  return (pattern * 7919 + x * 31 + y * 104729 + 1) * 2654435761u >>
      (32 - depth);
}

static GstBuffer *
make_pattern (gint pattern, gint width, gint height, gint depth)
{
  gsize row = (width + 7) / 8, size = row * height * depth;
  guint8 *bits = g_malloc0 (size);

  for (gint plane = 0; plane < depth; plane++) {
    for (gint i = 0; i < width * height; i++) {
      gint x = i % width, y = i / width;

      if (level_at (pattern, x, y, depth) >> (depth - 1 - plane) & 1)
        bits[(plane * height + y) * row + x / 8] |= 0x80 >> x % 8;
    }
  }
  return gst_buffer_new_wrapped (bits, size);
}

static void
check_layout (gint depth)
{
  const gint width = layouts[depth - 1].width, height = 3;
  const gint count = layouts[depth - 1].count;
  g_autofree gchar *input =
      g_strdup_printf (PLANES "depth=%d, width=%d, height=%d, framerate=%d/1",
          depth, width, height, 60 * count);
  g_autofree gchar *output = g_strdup_printf (
      "video/x-raw, format=%s, framerate=60/1, dlp-pattern=true, "
      "dlp-pattern-depth=%d, dlp-patterns-per-frame=%d",
      layouts[depth - 1].format, depth, count);
  GstHarness *h = start ("dlppack", input, output);
  GstVideoFrame frame;
  GstVideoInfo info;

  for (gint p = 0; p < count; p++) {
    assert_equals_int (gst_harness_buffers_received (h), 0);
    assert_equals_int (gst_harness_push (h,
                           make_pattern (p, width, height, depth)),
        GST_FLOW_OK);
  }

  g_autoptr (GstBuffer) packed = gst_harness_pull (h);
  g_autoptr (GstCaps) caps = gst_pad_get_current_caps (h->sinkpad);
  fail_unless (gst_video_info_from_caps (&info, caps));
  fail_unless (gst_video_frame_map (&frame, &info, packed, GST_MAP_READ));
  for (gint i = 0; i < width * height; i++) {
    gint x = i % width, y = i / width;
    guint32 wanted = 0, c[4] = { 0, 0, 0, 255 };

    for (gint p = 0; p < count; p++)
      wanted |= level_at (p, x, y, depth)
          << (p * layouts[depth - 1].step + layouts[depth - 1].skip);
    for (guint k = 0; k < GST_VIDEO_INFO_N_COMPONENTS (&info); k++)
      c[k] = GST_VIDEO_FRAME_COMP_DATA (&frame,
          k)[y * info.stride[0] + x * GST_VIDEO_INFO_COMP_PSTRIDE (&info, k)];
    if ((c[1] | c[0] << 8 | c[2] << 16) != wanted || c[3] != 255)
      fail ("depth %d differs at %d, %d", depth, x, y);
  }
  gst_video_frame_unmap (&frame);
  gst_harness_teardown (h);
}

GST_START_TEST (packs_in_ti_order_on_every_tier)
{
  for (gint i = 0; dlp_kernels_get_tier (i); i++) {
    g_setenv ("GST_DLP_KERNELS", dlp_kernels_get_tier (i), TRUE);
    for (gint depth = 1; depth <= 8; depth++)
      check_layout (depth);
  }
  g_unsetenv ("GST_DLP_KERNELS");
}
GST_END_TEST;

static GstBuffer *
make_white (gint millisecond)
{
  GstBuffer *pattern = gst_buffer_new_memdup ("\xff", 1);

  GST_BUFFER_PTS (pattern) = millisecond * GST_MSECOND;
  GST_BUFFER_DURATION (pattern) = GST_MSECOND;
  return pattern;
}

static void
push_white (GstHarness *h, gint from, gint count)
{
  for (gint i = from; i < from + count; i++)
    assert_equals_int (gst_harness_push (h, make_white (i)), GST_FLOW_OK);
}

/* The next frame is BGRx, with so many white patterns and then black ones. */
static void
expect_frame (GstHarness *h, gint millisecond, gint duration, gint n_white)
{
  g_autoptr (GstBuffer) frame = gst_harness_try_pull (h);
  guint8 bgr[3];

  fail_unless (frame != NULL);
  assert_equals_uint64 (GST_BUFFER_PTS (frame), millisecond * GST_MSECOND);
  assert_equals_uint64 (GST_BUFFER_DURATION (frame), duration * GST_MSECOND);
  gst_buffer_extract (frame, 0, bgr, 3);
  assert_equals_int (bgr[1] | bgr[2] << 8 | bgr[0] << 16, (1 << n_white) - 1);
}

static void
expect_rate (GstHarness *h, gint n, gint d)
{
  g_autoptr (GstCaps) caps = gst_pad_get_current_caps (h->sinkpad);
  gint got_n, got_d;

  fail_unless (gst_structure_get_fraction (gst_caps_get_structure (caps, 0),
      "framerate", &got_n, &got_d));
  fail_unless (got_n == n && got_d == d, "the rate is %d/%d", got_n, got_d);
}

GST_START_TEST (keeps_time_and_fills_the_last_frame)
{
  GstHarness *h = start ("dlppack patterns-per-frame=10", SMALL "1000/1", NULL);

  gst_harness_set_upstream_latency (h, 5 * GST_MSECOND);
  push_white (h, 100, 23);
  expect_rate (h, 100, 1);
  assert_equals_uint64 (gst_harness_query_latency (h), 14 * GST_MSECOND);
  gst_harness_push_event (h, gst_event_new_eos ());
  expect_frame (h, 100, 10, 10);
  expect_frame (h, 110, 10, 10);
  expect_frame (h, 120, 10, 3);
  assert_equals_int (gst_harness_buffers_received (h), 3);
  gst_harness_teardown (h);
}
GST_END_TEST;

GST_START_TEST (times_a_variable_rate_by_its_buffers)
{
  GstHarness *h = start ("dlppack", SMALL "0/1", NULL);

  push_white (h, 0, 24);
  expect_rate (h, 0, 1);
  expect_frame (h, 0, 24, 24);
  gst_harness_teardown (h);
}
GST_END_TEST;

GST_START_TEST (starts_afresh_after_a_flush)
{
  GstHarness *h = start ("dlppack", SMALL "1000/1", NULL);
  GstSegment segment;

  push_white (h, 0, 20);
  gst_segment_init (&segment, GST_FORMAT_TIME);
  gst_harness_push_event (h, gst_event_new_flush_start ());
  gst_harness_push_event (h, gst_event_new_flush_stop (TRUE));
  gst_harness_push_event (h, gst_event_new_segment (&segment));
  push_white (h, 500, 23);
  assert_equals_int (gst_harness_buffers_received (h), 0);
  push_white (h, 523, 1);
  expect_frame (h, 500, 24, 24);
  gst_harness_teardown (h);
}
GST_END_TEST;

GST_START_TEST (ends_a_frame_at_each_break)
{
  GstHarness *h = start ("dlppack", SMALL "1000/1", NULL);
  GstBuffer *jump = make_white (50);
  GstSegment segment;

  push_white (h, 0, 2);
  GST_BUFFER_FLAG_SET (jump, GST_BUFFER_FLAG_DISCONT);
  gst_harness_push (h, jump);
  expect_frame (h, 0, 24, 2);
  gst_harness_push_event (h, gst_event_new_gap (51 * GST_MSECOND, GST_MSECOND));
  expect_frame (h, 50, 24, 1);

  push_white (h, 100, 3);
  gst_segment_init (&segment, GST_FORMAT_TIME);
  segment.base = GST_SECOND;
  gst_harness_push_event (h, gst_event_new_segment (&segment));
  expect_frame (h, 100, 24, 3);

  push_white (h, 0, 4);
  gst_harness_set_src_caps_str (h, SMALL "500/1");
  expect_frame (h, 0, 24, 4);
  push_white (h, 30, 24);
  expect_frame (h, 30, 48, 24);
  expect_rate (h, 125, 6);
  gst_harness_teardown (h);
}
GST_END_TEST;

GST_START_TEST (tells_upstream_what_downstream_needs)
{
  GstHarness *h = gst_harness_new_parse ("dlppack patterns-per-frame=12");
  g_autoptr (GstCaps) wanted = gst_caps_from_string (PLANES
      "depth={1, 2}, width=912, height=1140, framerate={720/1, 1440/1}");

  gst_harness_set_sink_caps_str (h,
      "video/x-raw, width=912, height=1140, framerate={60/1, 120/1}");
  g_autoptr (GstCaps) offered = gst_pad_peer_query_caps (h->srcpad, NULL);
  offered = gst_caps_simplify (offered);
  fail_unless (gst_caps_is_equal (offered, wanted), "%s",
      gst_caps_to_string (offered));
  gst_harness_teardown (h);
}
GST_END_TEST;

static const gchar *const refusals[][2] = {
  { "depth=4,format=GRAY ! dlppack patterns-per-frame=7",
      "is 7, but a frame holds 6 patterns of depth 4" },
  { "depth=9,format=GRAY ! dlppack", "depth 1 to 8" },
  { "depth=1,format=RGB ! dlppack", "Only GRAY" },
  { "depth=1,format=GRAY ! dlppack ! capsfilter "
    "caps=video/x-raw,framerate=50/1",
      "24 of these 1440/1 patterns" },
  { "depth=2,format=GRAY ! dlppack", "has 1 bytes, but a pattern has 2" },
};

GST_START_TEST (explains_a_refusal_once)
{
  g_auto (GStrv) parts = g_strsplit (refusals[__i__][0], " ! ", 2);
  g_autofree gchar *caps =
      g_strconcat ("video/x-dlp-bitplanes,width=8,height=1,framerate=1440/1,",
          parts[0], NULL);
  GstHarness *h = gst_harness_new_parse (parts[1]);
  g_autoptr (GstBus) bus = gst_bus_new ();
  g_autoptr (GstCaps) input = gst_caps_from_string (caps);
  g_autoptr (GError) error = NULL;
  GstSegment segment;

  gst_element_set_bus (h->element, bus);
  gst_segment_init (&segment, GST_FORMAT_TIME);
  gst_harness_push_event (h, gst_event_new_caps (input));
  gst_harness_push_event (h, gst_event_new_segment (&segment));
  fail_unless (gst_harness_push (h, make_white (0)) < GST_FLOW_EOS);

  g_autoptr (GstMessage) message =
      gst_bus_pop_filtered (bus, GST_MESSAGE_ERROR);
  fail_unless (message != NULL);
  gst_message_parse_error (message, &error, NULL);
  assert_contains (error->message, refusals[__i__][1]);
  fail_if (gst_bus_pop_filtered (bus, GST_MESSAGE_ERROR));
  gst_bus_set_flushing (bus, TRUE);
  gst_harness_teardown (h);
}
GST_END_TEST;

DLP_CHECK_MAIN (pack, ADD_TEST (packs_in_ti_order_on_every_tier),
    ADD_TEST (keeps_time_and_fills_the_last_frame),
    ADD_TEST (times_a_variable_rate_by_its_buffers),
    ADD_TEST (starts_afresh_after_a_flush),
    ADD_TEST (ends_a_frame_at_each_break),
    ADD_TEST (tells_upstream_what_downstream_needs),
    ADD_TABLE_TEST (explains_a_refusal_once, refusals))
