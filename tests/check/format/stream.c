/* SPDX-License-Identifier: LGPL-2.1-or-later */

/* dlpformat as an element: states, events, memory and what it refuses. */

#include "tests/check/format/rig.h"

#include <stdlib.h>

static void
run_to_end (GstElement *pipeline)
{
  g_autoptr (GstBus) bus = gst_element_get_bus (pipeline);
  g_autoptr (GstMessage) message = NULL;

  gst_element_set_state (pipeline, GST_STATE_PLAYING);
  message = gst_bus_timed_pop_filtered (bus, GST_CLOCK_TIME_NONE,
      GST_MESSAGE_EOS | GST_MESSAGE_ERROR);
  assert_same (GST_MESSAGE_TYPE (message), GST_MESSAGE_EOS);
}

static void
reach (GstElement *pipeline, GstState state)
{
  gst_element_set_state (pipeline, state);
  assert_same (gst_element_get_state (pipeline, NULL, NULL,
                   GST_CLOCK_TIME_NONE),
      GST_STATE_CHANGE_SUCCESS);
}

GST_START_TEST (states_cycle_and_seeks_land)
{
  g_autoptr (GstElement) pipeline = gst_parse_launch (
      "videotestsrc num-buffers=500 ! video/x-raw,width=48,height=40,"
      "framerate=25/1 ! dlpformat n-threads=2 ! fakesink name=sink",
      NULL);
  g_autoptr (GstElement) sink =
      gst_bin_get_by_name (GST_BIN (pipeline), "sink");

  for (GstState low = GST_STATE_NULL; low <= GST_STATE_PAUSED; low++) {
    g_autoptr (GstSample) sample = NULL;

    reach (pipeline, GST_STATE_PAUSED);
    fail_unless (gst_element_seek (pipeline, 1, GST_FORMAT_TIME,
        GST_SEEK_FLAG_FLUSH, GST_SEEK_TYPE_SET, low * GST_SECOND,
        GST_SEEK_TYPE_SET, (low + 1) * GST_SECOND));
    reach (pipeline, GST_STATE_PAUSED);
    g_object_get (sink, "last-sample", &sample, NULL);
    assert_same (GST_BUFFER_PTS (gst_sample_get_buffer (sample)),
        low * GST_SECOND);
    run_to_end (pipeline);
    reach (pipeline, low);
  }
  reach (pipeline, GST_STATE_NULL);
}
GST_END_TEST;

GST_START_TEST (the_dither_moves_and_a_flush_restarts_it)
{
  g_autoptr (Rig) rig = rig_new ("depth=2", PLANES);
  g_autoptr (GstBuffer) first = NULL;
  GstSegment segment;

  rig_set_input (rig, "I420", 32, 32, NULL);
  rig_show (rig, paint_noise);
  first = gst_buffer_copy_deep (rig->output);
  rig_show (rig, paint_noise);
  fail_if (rig_output_equals (rig, first));
  assert_same (GST_BUFFER_PTS (rig->output), 40 * GST_MSECOND);
  assert_same (GST_BUFFER_DURATION (rig->output), 40 * GST_MSECOND);

  gst_segment_init (&segment, GST_FORMAT_TIME);
  gst_harness_push_event (rig->harness, gst_event_new_flush_start ());
  gst_harness_push_event (rig->harness, gst_event_new_flush_stop (TRUE));
  gst_harness_push_event (rig->harness, gst_event_new_segment (&segment));
  rig_show (rig, paint_noise);
  fail_unless (rig_output_equals (rig, first));

  rig_set (rig, "temporal=false");
  rig_show (rig, paint_noise);
  fail_unless (rig_output_equals (rig, first));
}
GST_END_TEST;

GST_START_TEST (late_video_is_dropped_but_no_pattern)
{
  for (guint pattern = 0; pattern < 2; pattern++) {
    g_autoptr (Rig) rig = rig_new (pattern ? "mode=pattern" : "", PLANES);
    GstBuffer *late;

    rig_set_input (rig, "GRAY8", 8, 8, NULL);
    rig_show (rig, paint_noise);
    gst_harness_push_upstream_event (rig->harness,
        gst_event_new_qos (GST_QOS_TYPE_UNDERFLOW, 2, GST_SECOND, 0));
    late = rig_paint (rig, paint_noise);
    GST_BUFFER_PTS (late) = GST_SECOND / 25;
    gst_harness_push (rig->harness, late);
    assert_same (gst_harness_buffers_in_queue (rig->harness), pattern);
  }
}
GST_END_TEST;

/* The sanitizers have their own malloc(). */
#ifdef __has_feature
#if __has_feature(address_sanitizer) || __has_feature(thread_sanitizer)
#define SANITIZED
#endif
#endif
#if defined __GLIBC__ && !defined SANITIZED && \
    !defined __SANITIZE_ADDRESS__ && !defined __SANITIZE_THREAD__
static gint n_allocations, n_inside;

#define COUNT(name, parameters, arguments) \
  void *__libc_##name parameters; \
  __attribute__ ((visibility ("default"))) void *name parameters \
  { \
    g_atomic_int_inc (&n_allocations); \
    return __libc_##name arguments; \
  }
COUNT (malloc, (size_t size), (size))
COUNT (calloc, (size_t n, size_t size), (n, size))
COUNT (realloc, (void *old, size_t size), (old, size))

static GstPadProbeReturn
count_inside (GstPad *pad, GstPadProbeInfo *info, gpointer data)
{
  n_inside =
      g_atomic_int_get (&n_allocations) - (GST_PAD_IS_SRC (pad) ? n_inside : 0);
  return GST_PAD_PROBE_OK;
}

GST_START_TEST (a_frame_allocates_nothing)
{
  static const gchar *const cases[][3] = {
    { "I420", "n-threads=2", PLANES ",width=100,height=70" },
    { "v210", "video-direction=90r depth=12", PLANES },
    { "RGBA", "", "video/x-raw,format=RGB16" },
    { "GRAY8", "mode=pattern", PLANES },
    { "NV12", "dither=error-diffusion max-gain=2 dmd=vga024", PLANES },
  };

  for (guint i = 0; i < G_N_ELEMENTS (cases); i++) {
    g_autoptr (Rig) rig = rig_new (cases[i][1], cases[i][2]);

    for (GList *pad = rig->element->pads; pad; pad = pad->next)
      gst_pad_add_probe (pad->data, GST_PAD_PROBE_TYPE_BUFFER, count_inside,
          NULL, NULL);
    rig_set_input (rig, cases[i][0], 48, 48, NULL);
    for (guint frame = 0; frame < 5; frame++) {
      rig_show (rig, paint_noise);
      assert_same (n_inside > 0, frame == 0);
    }
  }
}
GST_END_TEST;
#define ADD_ALLOCATION_TEST ADD_TEST (a_frame_allocates_nothing)
#else
#define ADD_ALLOCATION_TEST
#endif

GST_START_TEST (the_largest_sizes_work)
{
  static const gint sizes[][4] = { { 16384, 2, 16384, 2 }, { 16384, 1, 3, 5 },
    { 1, 1, 2, 16384 }, { 2, 16384, 1, 1 } };

  for (guint i = 0; i < G_N_ELEMENTS (sizes); i++) {
    g_autofree gchar *output = g_strdup_printf (PLANES ",width=%d,height=%d",
        sizes[i][2], sizes[i][3]);
    g_autoptr (Rig) rig = rig_new ("fit=stretch", output);

    rig_set_input (rig, "RGB", sizes[i][0], sizes[i][1], NULL);
    rig_show (rig, paint_white);
    assert_same (rig_mean_level (rig, 1, 0, 0, sizes[i][2], sizes[i][3]), 255);
  }
}
GST_END_TEST;

#define SMALL "width=16,height=16"

static const struct
{
  const gchar *properties, *input, *output, *complaint;
} refusals[] = {
  { "", "width=16385,height=2", PLANES, "limit is 16384" },
  { "", "width=2147483647,height=2147483647", PLANES, "limit is 16384" },
  { "", SMALL ",pixel-aspect-ratio=-1/1", PLANES, "pixel-aspect-ratio" },
  { "", SMALL ",interlace-mode=fields", PLANES, "deinterlace" },
  { "", SMALL, PLANES ",framerate=60/1", "videorate" },
  { "", SMALL, "video/x-raw,format=I420", "neither bit planes nor RGB" },
  { "depth=9", SMALL, PLANES ",depth=[1,6]", "is 6" },
  { "depth=7", SMALL, "video/x-raw,dlp-bus-depth=6", "is 6" },
  { "dmd=dlp7000", SMALL, PLANES ",width=640,height=360", "1024x768" },
  { "mode=pattern", SMALL, PLANES ",width=15,height=16", "mode=video" },
  { "", SMALL, PLANES ",dlp-pattern=true", "mode=pattern" },
  { "", "width=16384,height=16384", PLANES ",width=8,height=8", "100 bytes" },
  { "", SMALL, PLANES, "100 bytes" },
};

GST_START_TEST (a_refusal_is_one_error_with_its_cause)
{
  g_autoptr (Rig) rig =
      rig_new (refusals[__i__].properties, refusals[__i__].output);
  g_autofree gchar *caps =
      g_strconcat ("video/x-raw,format=I420,framerate=25/1,",
          refusals[__i__].input, NULL);

  gst_harness_set_src_caps_str (rig->harness, caps);
  for (guint i = 0; i < 2; i++)
    fail_unless (gst_harness_push (rig->harness,
                     gst_buffer_new_allocate (NULL, 100, NULL)) < GST_FLOW_EOS);
  rig_assert_complaint (rig, GST_MESSAGE_ERROR, refusals[__i__].complaint);
}
GST_END_TEST;

GST_START_TEST (a_meta_that_lies_is_refused)
{
  static const gchar *const complaints[] = { "does not hold", "does not hold",
    "does not hold", "new caps", "not inside" };
  g_autoptr (Rig) rig = rig_new ("", PLANES);

  rig_set_input (rig, "I420", 16, 16, NULL);
  for (guint i = 0; i < G_N_ELEMENTS (complaints); i++) {
    GstBuffer *frame = rig_paint (rig, paint_noise);
    GstVideoMeta *meta =
        gst_buffer_add_video_meta (frame, 0, GST_VIDEO_FORMAT_I420, 16, 16);
    GstVideoCropMeta *crop = gst_buffer_add_video_crop_meta (frame);

    meta->stride[2] += i == 0;
    meta->offset[2] += i == 1;
    meta->stride[0] *= i == 2 ? -1 : 1;
    meta->height -= i == 3;
    *crop = (GstVideoCropMeta){ crop->meta, i == 4, 0, 16, 16 };
    assert_same (gst_harness_push (rig->harness, frame), GST_FLOW_ERROR);
    rig_assert_complaint (rig, GST_MESSAGE_ERROR, complaints[i]);
    rig_show (rig, paint_noise);
  }
}
GST_END_TEST;

DLP_CHECK_MAIN (stream, IN_ONE_PROCESS; ADD_TEST (states_cycle_and_seeks_land);
                ADD_TEST (the_dither_moves_and_a_flush_restarts_it);
                ADD_TEST (late_video_is_dropped_but_no_pattern);
                ADD_ALLOCATION_TEST; ADD_TEST (the_largest_sizes_work);
                ADD_TABLE_TEST (a_refusal_is_one_error_with_its_cause,
                    refusals);
                ADD_TEST (a_meta_that_lies_is_refused))
