/* SPDX-License-Identifier: LGPL-2.1-or-later */

/* dlpsim in running pipelines: pauses, stalls, seeks and state cycles. */

#include "tests/check/sim/rig.h"

#include <gst/app/app.h>

#define PATIENCE (30 * G_TIME_SPAN_SECOND)
#define WHITE_VIDEO \
  "videotestsrc pattern=white num-buffers=5 ! " \
  "video/x-raw,format=RGBx,width=16,height=8,framerate=100/1 ! "

/* A video sink that tells what it shows: the first byte, and when. */
typedef GstVideoSink Screen;
typedef GstVideoSinkClass ScreenClass;
GType screen_get_type (void);
G_DEFINE_TYPE (Screen, screen, GST_TYPE_VIDEO_SINK)

static gint on_screen = -1; /* atomic */
static gint n_rendered; /* atomic; of frames with a timestamp */

static GstFlowReturn
screen_preroll (GstBaseSink *sink, GstBuffer *buffer)
{
  guint8 first;

  gst_buffer_extract (buffer, 0, &first, 1);
  g_atomic_int_set (&on_screen, first);
  return GST_FLOW_OK;
}

static GstFlowReturn
screen_render (GstBaseSink *sink, GstBuffer *buffer)
{
  g_atomic_int_add (&n_rendered, GST_BUFFER_PTS_IS_VALID (buffer));
  return screen_preroll (sink, buffer);
}

static void
screen_init (Screen *screen)
{
  gst_base_sink_set_sync (GST_BASE_SINK (screen), FALSE);
}

static void
screen_class_init (ScreenClass *klass)
{
  static GstStaticPadTemplate sink = GST_STATIC_PAD_TEMPLATE ("sink",
      GST_PAD_SINK, GST_PAD_ALWAYS, GST_STATIC_CAPS ("video/x-raw"));

  gst_element_class_add_static_pad_template (GST_ELEMENT_CLASS (klass), &sink);
  gst_element_class_set_static_metadata (GST_ELEMENT_CLASS (klass), "Screen",
      "Sink/Video", "Screen", "Tests");
  GST_BASE_SINK_CLASS (klass)->preroll = screen_preroll;
  GST_BASE_SINK_CLASS (klass)->render = screen_render;
}

static void
settle (GstElement *pipeline, GstState state)
{
  gst_element_set_state (pipeline, state);
  assert_equals_int (gst_element_get_state (pipeline, NULL, NULL,
                         PATIENCE * GST_USECOND),
      GST_STATE_CHANGE_SUCCESS);
}

static GstElement *
launch (const gchar *description, GstElement **sim)
{
  g_atomic_int_set (&on_screen, -1);
  g_atomic_int_set (&n_rendered, 0);
  gst_element_register (NULL, "screen", GST_RANK_NONE, screen_get_type ());

  GstElement *pipeline = gst_parse_launch (description, NULL);
  *sim = gst_bin_get_by_name (GST_BIN (pipeline), "sim");
  return pipeline;
}

/* Also waits until the threads that redraw have let go of @sim. */
static void
finish (GstElement *pipeline, GstElement *sim)
{
  settle (pipeline, GST_STATE_NULL);
  gst_object_unref (pipeline);
  while (GST_OBJECT_REFCOUNT_VALUE (sim) > 1)
    g_usleep (1000);
  gst_object_unref (sim);
}

static void
await_screen (gint value)
{
  gint64 end = g_get_monotonic_time () + PATIENCE;

  while (g_atomic_int_get (&on_screen) != value &&
      g_get_monotonic_time () < end)
    g_usleep (1000);
  assert_equals_int (g_atomic_int_get (&on_screen), value);
}

static void
play_to_end (GstElement *pipeline)
{
  g_autoptr (GstBus) bus = gst_element_get_bus (pipeline);

  gst_element_set_state (pipeline, GST_STATE_PLAYING);
  g_autoptr (GstMessage) message = gst_bus_timed_pop_filtered (bus,
      PATIENCE * GST_USECOND, GST_MESSAGE_EOS | GST_MESSAGE_ERROR);
  fail_unless (message && GST_MESSAGE_TYPE (message) == GST_MESSAGE_EOS);
}

GST_START_TEST (test_paused_screen_follows_and_loses_no_frame)
{
  GstElement *sim;
  GstElement *pipeline =
      launch (WHITE_VIDEO "dlpsim name=sim transfer=linear ! identity ! screen",
          &sim);

  settle (pipeline, GST_STATE_PAUSED);
  await_screen (255);
  for (guint code = 0; code < 250; code++) {
    g_object_set (sim, "led-blue", code / 255., NULL);
    if (code % 10 == 9)
      await_screen (code);
  }
  play_to_end (pipeline);
  assert_equals_int (n_rendered, 5);
  finish (pipeline, sim);
}
GST_END_TEST;

GST_START_TEST (test_stalled_screen_follows)
{
  GstElement *sim;
  GstElement *pipeline = launch ("appsrc name=source format=time "
                                 "caps=video/x-dlp-bitplanes,format=GRAY,"
                                 "depth=1,width=8,height=1,framerate=0/1 ! "
                                 "dlpsim name=sim ! queue ! screen",
      &sim);
  GstElement *source = gst_bin_get_by_name (GST_BIN (pipeline), "source");

  gst_element_set_state (pipeline, GST_STATE_PLAYING);
  gst_app_src_push_buffer (GST_APP_SRC (source),
      gst_buffer_new_memdup ("\xf0", 1));
  gst_object_unref (source);
  await_screen (255);
  g_object_set (sim, "video-direction", GST_VIDEO_ORIENTATION_HORIZ, NULL);
  await_screen (0);
  g_object_set (sim, "curtain", GST_DLP_CURTAIN_WHITE, NULL);
  await_screen (255);
  finish (pipeline, sim);
}
GST_END_TEST;

GST_START_TEST (test_other_sinks_get_only_the_stream)
{
  GstElement *sim;
  GstElement *pipeline =
      launch (WHITE_VIDEO "dlpsim name=sim ! appsink name=sink sync=false "
                          "wait-on-eos=false",
          &sim);
  GstElement *sink = gst_bin_get_by_name (GST_BIN (pipeline), "sink");

  settle (pipeline, GST_STATE_PAUSED);
  g_object_set (sim, "parked", TRUE, NULL);
  play_to_end (pipeline);
  for (guint i = 0; i < 6; i++) {
    g_autoptr (GstSample) sample =
        gst_app_sink_pull_sample (GST_APP_SINK (sink));

    assert_equals_int (sample != NULL, i < 5);
    fail_if (sample &&
        gst_buffer_memcmp (gst_sample_get_buffer (sample), 0,
            i == 0 ? "\xff" : "\0", 1));
  }
  gst_object_unref (sink);
  finish (pipeline, sim);
}
GST_END_TEST;

GST_START_TEST (test_redraws_race_with_seeks_and_states)
{
  g_autoptr (GRand) rand = g_rand_new_with_seed (2);
  GstElement *sim;
  GstElement *pipeline = launch ("videotestsrc pattern=white ! video/x-raw,"
                                 "width=16,height=8 ! "
                                 "dlpsim name=sim transfer=linear ! screen",
      &sim);

  for (guint code = 0; code < 200; code++) {
    GstState state =
        g_rand_int_range (rand, GST_STATE_NULL, GST_STATE_PLAYING + 1);

    settle (pipeline, GST_STATE_PAUSED);
    g_object_set (sim, "led-blue", code / 255., NULL);
    g_usleep (g_rand_int_range (rand, 0, 200));
    if (state == GST_STATE_PAUSED)
      fail_unless (gst_element_seek_simple (pipeline, GST_FORMAT_TIME,
          GST_SEEK_FLAG_FLUSH, code * GST_SECOND));
    settle (pipeline, state);
    if (state >= GST_STATE_PAUSED)
      await_screen (code);
  }
  finish (pipeline, sim);
}
GST_END_TEST;

DLP_CHECK_MAIN (sim_redraw,
                ADD_TEST (test_paused_screen_follows_and_loses_no_frame);
                ADD_TEST (test_stalled_screen_follows);
                ADD_TEST (test_other_sinks_get_only_the_stream);
                ADD_TEST (test_redraws_race_with_seeks_and_states))
