/* SPDX-License-Identifier: LGPL-2.1-or-later */

/* The whole way from a source to the emulated board's screen. */

#include "ext/models/dlpc900.h"
#include "tests/check/common/projector.h"

#define BOARD "board=lightcrafter6500"
#define PATTERNS "appsrc name=source format=time ! dlpformat mode=pattern"

static void
push_gray (Projector *p, gint rate, guint8 top_left)
{
  g_autoptr (GstCaps) caps = gst_caps_new_simple ("video/x-raw", "format",
      G_TYPE_STRING, "GRAY8", "width", G_TYPE_INT, 4, "height", G_TYPE_INT, 2,
      "framerate", GST_TYPE_FRACTION, rate, 1, NULL);

  projector_push (p, caps, gst_buffer_new_memdup ((guint8[8]){ top_left }, 8));
}

GST_START_TEST (shows_deep_patterns_in_order)
{
  /* Levels 127, 1 and 64 of 127, in sRGB, then the black that fills up. */
  static const guint32 seen[] = { 0xffffff, 0x161616, 0xbcbcbc, 0xffffff, 0,
    0 };
  static const guint8 sent[] = { 254, 2, 128, 255 };
  g_autoptr (Projector) p =
      projector_new (PATTERNS " depth=7 ! dlppack", BOARD);

  fail_unless (projector_start (p));
  for (guint i = 0; i < G_N_ELEMENTS (sent); i++)
    push_gray (p, 180, sent[i]);
  projector_end (p);
  for (guint i = 0; i < G_N_ELEMENTS (seen); i++) {
    g_autoptr (GstSample) picture = projector_pull (p);

    assert_equals_int_hex (picture_get_pixel (picture, 958, 539), seen[i]);
    assert_equals_int_hex (picture_get_pixel (picture, 959, 539), 0);
    assert_equals_uint64 (GST_BUFFER_DURATION (gst_sample_get_buffer (picture)),
        5 * GST_MSECOND);
  }
  assert_equals_uint64 (projector_get_count (p, "frames-late"), 0);
  fail_unless (dlp_dlpc900_model_get_state (p->model).parked);
}
GST_END_TEST;

GST_START_TEST (shows_ordinary_video)
{
  g_autoptr (Projector) p = projector_new (
      "videotestsrc name=source pattern=red num-buffers=1 ! dlpformat", BOARD);

  fail_unless (projector_start (p));
  g_autoptr (GstSample) picture = projector_pull (p);
  assert_equals_int_hex (picture_get_pixel (picture, 1919, 1079), 0xff0000);
  projector_end (p);
}
GST_END_TEST;

static void
delay_second_frame (Projector *p)
{
  /* Black comes first. */
  dlp_model_inject (p->model, DLP_MODEL_FAULT_SKIP_VBLANK, 2, 1);
}

GST_START_TEST (reports_repeats_and_faults_on_the_bus)
{
  g_autoptr (Projector) p = projector_new (PATTERNS " ! dlppack", "");
  guint64 last;

  projector_set_profile (p,
      "[board]\nbase = lightcrafter6500\n[chip]\npoll-interval = 5");
  g_object_set (p->sink, "preview-sink", NULL, NULL);
  p->before_open = delay_second_frame;
  fail_unless (projector_start (p));
  for (guint i = 0; i < 6; i++)
    push_gray (p, 180, 255);

  g_autoptr (GstStructure) notice =
      projector_take_notice (p, "dlp-patterns-repeated");
  fail_unless (gst_structure_get_uint64 (notice, "last", &last) && last == 2);
  projector_expect_warning (p, "Patterns 0 to 2 were shown 2 times");
  assert_equals_uint64 (projector_get_count (p, "frames-late"), 1);
  assert_equals_uint64 (projector_get_count (p, "frames-repeated"), 1);

  dlp_device_lock_model (p->device);
  dlp_dlpc900_model_set_faults (p->model, 0x80);
  dlp_device_unlock_model (p->device);
  projector_expect_warning (p, "sequencer error");

  dlp_device_lock_model (p->device);
  dlp_dlpc900_model_set_lock_time (p->model, -1);
  dlp_device_unlock_model (p->device);
  projector_expect_error (p, "lost the video signal");
}
GST_END_TEST;

#define TWO_PATTERNS(rate) \
  "videotestsrc name=source num-buffers=2 ! " \
  "video/x-raw,format=GRAY8,framerate=" rate " ! dlpformat mode=pattern"

GST_START_TEST (a_slow_stream_repeats_as_on_a_real_display)
{
  g_autoptr (Projector) p =
      projector_new (TWO_PATTERNS ("20/1") " ! dlppack patterns-per-frame=1",
          BOARD " sync=true");

  fail_unless (projector_start (p));
  projector_end (p);
  projector_expect_warning (p, "Patterns 0 to 0 were shown 3 times");
}
GST_END_TEST;

GST_START_TEST (fast_patterns_without_dlppack_get_a_warning)
{
  g_autoptr (Projector) p = projector_new (TWO_PATTERNS ("1440/1"), BOARD);

  fail_unless (projector_start (p));
  projector_end (p);
  projector_expect_warning (p, "60 a second, not at 1440");
}
GST_END_TEST;

DLP_CHECK_MAIN (pipeline, ADD_TEST (shows_deep_patterns_in_order),
    ADD_TEST (shows_ordinary_video),
    ADD_TEST (a_slow_stream_repeats_as_on_a_real_display),
    ADD_TEST (fast_patterns_without_dlppack_get_a_warning),
    ADD_TEST (reports_repeats_and_faults_on_the_bus))
