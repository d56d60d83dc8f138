/* SPDX-License-Identifier: LGPL-2.1-or-later */

/* Every view under bad input, extreme settings and other threads. */

#include "tests/check/sim/rig.h"

static const gchar *const views[] = { "view=eye", "view=mirrors", "view=planes",
  "view=subframes", "view=camera", "view=wear" };

static const gchar *
small_output (guint view)
{
  return view == 1 || view == 2 ? "width=37,height=23" : "";
}

static GstFlowReturn
push_bytes (Rig *rig, gsize size)
{
  return gst_harness_push (rig->harness,
      gst_buffer_new_wrapped (g_malloc0 (size + 1), size));
}

GST_START_TEST (test_wrong_size_of_buffer_is_an_error)
{
  g_autoptr (Rig) rig = rig_new (views[__i__], small_output (__i__));

  rig_set_input (rig, 1, 2, 16, 4, 30);
  for (gsize size = 15; size <= 17; size += 2) {
    assert_equals_int (push_bytes (rig, size), GST_FLOW_ERROR);
    rig_assert_complaint (rig, GST_MESSAGE_ERROR, "where its caps need 16");
  }
  gst_harness_set_src_caps_str (rig->harness,
      "video/x-raw,format=RGBx,width=16,height=4,framerate=30/1");
  assert_equals_int (push_bytes (rig, 255), GST_FLOW_ERROR);
  rig_assert_complaint (rig, GST_MESSAGE_ERROR, "where its caps need 256");
  assert_equals_int (gst_harness_buffers_received (rig->harness), 0);
  assert_equals_int (push_bytes (rig, 256), GST_FLOW_OK);
}
GST_END_TEST;

static const struct
{
  const gchar *properties, *output;
  guint size, fps;
  const gchar *complaint;
} refusals[] = {
  { "view=wear stuck-mirrors=9", "", 16384, 30, "16384x16384 is too large" },
  { "view=mirrors", "width=16384,height=9000", 8, 30,
      "16384x9000 is too large" },
  { "view=camera", "", 8, G_MAXINT, "too fast" },
  { "view=wear share-red=0", "", 8, 30, "at least 1 %" },
  { "led-primaries=\"<0.6,0.3>\"", "", 8, 30, "led-primaries must be" },
  { "led-primaries=\"<0.1,0.1,0.2,0.2,0.4,0.4>\"", "", 8, 30, "mix to white" },
  { "led-primaries=\"<0.7,0.3,0.4,0.5,0.4,0.2>\"", "", 8, 30, "mix to white" },
};

GST_START_TEST (test_absurd_requests_are_refused_at_negotiation)
{
  g_autoptr (Rig) rig =
      rig_new (refusals[__i__].properties, refusals[__i__].output);

  rig_set_input (rig, 3, 12, refusals[__i__].size, refusals[__i__].size,
      refusals[__i__].fps);
  rig_assert_complaint (rig, GST_MESSAGE_ERROR, refusals[__i__].complaint);
  assert_equals_int (push_bytes (rig, 1), GST_FLOW_NOT_NEGOTIATED);
}
GST_END_TEST;

/* The least, the most, or a value between. */
static gdouble
pick (GRand *rand, gdouble least, gdouble most)
{
  gint choice = g_rand_int_range (rand, 0, 4);

  return choice == 0 ? least
      : choice == 1  ? most
                     : g_rand_double_range (rand, least, MIN (most, least + 9));
}

/* Sets one of the properties that can change while playing. */
static void
set_at_random (GstElement *sim, GRand *rand)
{
  static const gchar *const choices[][2] = { { "video-direction", "180" },
    { "video-direction", "horiz" }, { "freeze", "true" }, { "freeze", "false" },
    { "parked", "true" }, { "parked", "false" }, { "curtain", "cyan" },
    { "curtain", "none" }, { "test-pattern", "grid" },
    { "test-pattern", "none" }, { "led-red", "0.3" },
    { "message-interval", "0" } };
  static const gchar *const numbers[] = { "contrast", "exposure", "phase",
    "rolling-shutter", "pan-speed", "gain", "ceramic-temperature",
    "screen-lumens", "incident-power", "center-x", "center-y", "zoom" };
  guint i = g_rand_int_range (rand, 0, 12);
  GParamSpec *spec =
      g_object_class_find_property (G_OBJECT_GET_CLASS (sim), numbers[i]);

  if (g_rand_boolean (rand))
    gst_util_set_object_arg (G_OBJECT (sim), choices[i][0], choices[i][1]);
  else if (G_IS_PARAM_SPEC_INT (spec))
    g_object_set (sim, spec->name,
        (gint) pick (rand, G_PARAM_SPEC_INT (spec)->minimum,
            G_PARAM_SPEC_INT (spec)->maximum),
        NULL);
  else
    g_object_set (sim, spec->name,
        pick (rand, G_PARAM_SPEC_DOUBLE (spec)->minimum,
            G_PARAM_SPEC_DOUBLE (spec)->maximum),
        NULL);
}

/* The threads that redraw hold the element for a moment. */
static void
await_release (GstElement *sim, gint n_references)
{
  while (GST_OBJECT_REFCOUNT_VALUE (sim) > n_references)
    g_usleep (1000);
}

GST_START_TEST (test_any_shape_and_setting_gives_a_picture)
{
  static const gchar *const formats[] = { "BGRx", "RGB", "ARGB64", "I420",
    "GRAY8", "GRAY16_LE" };
  g_autoptr (GRand) rand = g_rand_new_with_seed (__i__);

  for (guint round = 0; round < 12; round++) {
    g_autofree gchar *properties = g_strdup_printf ("%s stuck-mirrors=%d "
                                                    "crossover-time=%d",
        views[__i__], (gint) pick (rand, 0, G_MAXINT),
        (gint) pick (rand, 0, 1e6));
    g_autofree gchar *output =
        g_strdup_printf ("format=%s%s", formats[round % 6],
            *small_output (__i__)
                ? round % 2 ? ",width=1,height=1" : ",width=90,height=40"
                : "");
    g_autoptr (Rig) rig = rig_new (properties, output);
    gint n_references = GST_OBJECT_REFCOUNT_VALUE (rig->sim);

    for (guint i = 0; i < 4; i++) {
      rig_set_input (rig, i % 2 ? 3 : 1, pick (rand, 1, 12),
          pick (rand, 1, 131), pick (rand, 1, 5), pick (rand, 0, 9000));
      for (guint n = 0; n < 6; n++)
        set_at_random (rig->sim, rand);
      rig_show (rig, level_noise);
      while (gst_harness_buffers_in_queue (rig->harness) > 0)
        rig_pull (rig);
    }
    gst_bus_set_flushing (rig->bus, TRUE);
    await_release (rig->sim, n_references);
  }
}
GST_END_TEST;

static gint meddling; /* atomic */

static gpointer
meddle (gpointer sim)
{
  g_autoptr (GRand) rand = g_rand_new_with_seed (3);

  while (g_atomic_int_get (&meddling)) {
    set_at_random (sim, rand);
    /* This one takes effect only while stopped. */
    g_object_set (sim, "view", g_rand_int_range (rand, 0, 6), NULL);
    g_usleep (50);
  }
  return NULL;
}

GST_START_TEST (test_state_cycles_while_another_thread_sets_properties)
{
  GstElement *pipeline = gst_parse_launch (
      "videotestsrc num-buffers=3 ! "
      "video/x-raw,width=24,height=8,framerate=300/1 ! "
      "dlpsim name=sim ! video/x-raw,width=24,height=8 ! fakesink",
      NULL);
  GstElement *sim = gst_bin_get_by_name (GST_BIN (pipeline), "sim");
  g_autoptr (GstBus) bus = gst_element_get_bus (pipeline);

  g_atomic_int_set (&meddling, TRUE);
  GThread *thread = g_thread_new ("meddle", meddle, sim);
  for (guint i = 0; i < 40; i++) {
    gst_element_set_state (pipeline, GST_STATE_PLAYING);
    g_autoptr (GstMessage) end = gst_bus_timed_pop_filtered (bus,
        60 * GST_SECOND, GST_MESSAGE_EOS | GST_MESSAGE_ERROR);
    fail_unless (end && GST_MESSAGE_TYPE (end) == GST_MESSAGE_EOS);
    gst_element_set_state (pipeline, i % 2 ? GST_STATE_NULL : GST_STATE_READY);
    g_usleep (300);
  }
  g_atomic_int_set (&meddling, FALSE);
  g_thread_join (thread);
  gst_bus_set_flushing (bus, TRUE);
  gst_object_unref (pipeline);
  await_release (sim, 1);
  gst_object_unref (sim);
}
GST_END_TEST;

DLP_CHECK_MAIN (sim_limits, {
  ADD_TABLE_TEST (test_wrong_size_of_buffer_is_an_error, views);
  ADD_TABLE_TEST (test_absurd_requests_are_refused_at_negotiation, refusals);
  ADD_TABLE_TEST (test_any_shape_and_setting_gives_a_picture, views);
  ADD_TEST (test_state_cycles_while_another_thread_sets_properties);
})
