/* SPDX-License-Identifier: LGPL-2.1-or-later */

#include "tests/check/common/check.h"

#include <gst/dlp/dlp.h>

#include <math.h>

#define RGB GST_DLP_BITPLANES_FORMAT_RGB
#define GRAY GST_DLP_BITPLANES_FORMAT_GRAY
#define GLOBAL GST_DLP_RESET_MODE_GLOBAL
#define QUAD GST_DLP_RESET_MODE_QUAD
#define DLP7000 GST_DLP_DMD_DLP7000

static gdouble
gray_rate (GstDlpDmd dmd, GstDlpResetMode mode, guint depth)
{
  return gst_dlp_sequence_find_max_rate (dmd, mode, GRAY, depth, NULL);
}

GST_START_TEST (test_rates_are_the_data_sheets)
{
  assert_equals_int (gray_rate (DLP7000, QUAD, 1), 32552);
  assert_equals_int (gray_rate (GST_DLP_DMD_DLP9500, QUAD, 1), 23148);
  assert_equals_int (gray_rate (GST_DLP_DMD_DLP650LNIR, QUAD, 1), 12500);
  assert_equals_int (1e6 / gray_rate (DLP7000, GLOBAL, 1), 43);
  fail_unless (fabs (gray_rate (GST_DLP_DMD_DLP650LNIR, GLOBAL, 1) - 10800) <
      50);
  fail_unless (gray_rate (DLP7000, GLOBAL, 8) > 1900);
  fail_unless (gray_rate (DLP7000, QUAD, 8) > 1900);
}
GST_END_TEST;

GST_START_TEST (test_video_rates_cut_planes_and_clear_short_ones)
{
  for (guint mode = 0; mode <= GST_DLP_RESET_MODE_SINGLE; mode++) {
    g_autoptr (GstDlpSequence) sequence =
        gst_dlp_sequence_new (DLP7000, mode, RGB, 8, NULL, 60, 1, NULL);
    GstClockTime red_end = 0;
    GstDlpSlot slot;

    for (guint i = 0; gst_dlp_sequence_get_slot (sequence, i, &slot); i++) {
      if (slot.duration < 30720)
        assert_equals_int (slot.timing, GST_DLP_SLOT_TIMING_CLEAR);
      fail_unless (slot.duration < 750 * GST_USECOND);
      if (slot.leds == GST_DLP_LEDS_RED) {
        fail_unless (slot.start - red_end < GST_SECOND / 240);
        red_end = slot.start + slot.duration;
      }
      assert_equals_int (gst_dlp_sequence_get_slot_start (sequence, i, 767) >
              slot.start,
          mode != GLOBAL);
    }
    fail_unless (red_end > GST_SECOND / 80);
    fail_unless (gst_dlp_sequence_get_efficiency (sequence) > 0.85);
    assert_equals_uint64 (gst_dlp_sequence_get_shortest_pulse (sequence),
        GST_CLOCK_TIME_NONE);
  }
}
GST_END_TEST;

GST_START_TEST (test_refusal_names_what_fits)
{
  g_autoptr (GError) error = NULL;
  gint rate, depth;

  fail_if (gst_dlp_sequence_new (DLP7000, GLOBAL, RGB, 8, NULL, 2000, 1,
      &error));
  fail_unless (g_error_matches (error, GST_DLP_SEQUENCE_ERROR,
      GST_DLP_SEQUENCE_ERROR_TOO_FAST));
  assert_contains (error->message, "dlp7000 with global reset: use at most ");
  assert_contains (error->message, "or depth ");
  rate = g_ascii_strtoll (strstr (error->message, "most ") + 5, NULL, 10);
  depth = g_ascii_strtoll (strstr (error->message, "or depth ") + 9, NULL, 10);

  for (gint more = 0; more < 2; more++) {
    g_autoptr (GstDlpSequence) slower = gst_dlp_sequence_new (DLP7000, GLOBAL,
        RGB, 8, NULL, rate + more, 1, NULL);
    g_autoptr (GstDlpSequence) coarser = gst_dlp_sequence_new (DLP7000, GLOBAL,
        RGB, depth + more, NULL, 2000, 1, NULL);

    fail_unless (more ? !slower && !coarser : slower && coarser);
  }
}
GST_END_TEST;

GST_START_TEST (test_extremes)
{
  static const gdouble bad[][3] = { { 0, 1, 1 }, { -1, -1, -1 }, { 0, 0, 0 },
    { NAN, 1, 1 }, { INFINITY, 1, 1 } };
  g_autoptr (GstDlpSequence) slow =
      gst_dlp_sequence_new (DLP7000, QUAD, RGB, 12, NULL, 1, G_MAXINT, NULL);
  g_autoptr (GstDlpSequence) still =
      gst_dlp_sequence_new (DLP7000, QUAD, GRAY, 1, NULL, 0, 1, NULL);

  fail_unless (gst_dlp_sequence_get_efficiency (slow) > 0.999);
  assert_equals_int (gst_dlp_sequence_get_duration (still), 16666640);
  assert_equals_int (gst_dlp_sequence_get_n_slots (still), 1);
  fail_if (gst_dlp_sequence_new (DLP7000, QUAD, GRAY, 1, NULL, G_MAXINT, 1,
      NULL));
  for (guint i = 0; i < G_N_ELEMENTS (bad); i++) {
    g_autoptr (GError) error = NULL;

    fail_if (gst_dlp_sequence_new (DLP7000, QUAD, RGB, 8, bad[i], 60, 1,
        &error));
    assert_equals_int (error->code, GST_DLP_SEQUENCE_ERROR_SHARES);
  }
}
GST_END_TEST;

GST_START_TEST (test_ideal_slots_fill_the_frame_in_the_same_order)
{
  g_autoptr (GstDlpSequence) real =
      gst_dlp_sequence_new (DLP7000, GLOBAL, RGB, 8, NULL, 50, 1, NULL);
  g_autoptr (GstDlpSequence) ideal = gst_dlp_sequence_new (GST_DLP_DMD_DLP2000,
      GLOBAL, RGB, 8, NULL, 50, 1, NULL);
  GstClockTime end = 0;
  GstDlpSlot slot, other;

  fail_unless (gst_dlp_sequence_is_ideal (ideal));
  fail_if (gst_dlp_sequence_is_ideal (real));
  assert_equals_int (gst_dlp_sequence_get_n_operations (ideal), 0);
  for (guint i = 0; gst_dlp_sequence_get_slot (ideal, i, &slot); i++) {
    fail_unless (gst_dlp_sequence_get_slot (real, i, &other));
    fail_unless (slot.channel == other.channel && slot.plane == other.plane);
    assert_equals_uint64 (slot.start, end);
    end += slot.duration;
  }
  assert_equals_uint64 (end, 20 * GST_MSECOND);
}
GST_END_TEST;

GST_START_TEST (test_text_and_drawing)
{
  static const GMarkupParser parser = { 0 };
  g_autoptr (GstDlpSequence) sequence =
      gst_dlp_sequence_new (DLP7000, QUAD, GRAY, 1, NULL, 1000, 1, NULL);
  g_autofree gchar *text = gst_dlp_sequence_to_string (sequence);
  g_autofree gchar *svg = gst_dlp_sequence_to_svg (sequence);
  g_autoptr (GMarkupParseContext) xml =
      g_markup_parse_context_new (&parser, 0, NULL, NULL);

  assert_contains (text, "dlp7000, quad reset, GRAY at depth 1, 1000 frames/s");
  assert_contains (text, "Highest rate: 32552 frames/s");
  assert_contains (text, "4 loads, 0 clears, 4 resets");
  assert_contains (text, "7.68      1000.00  mirrors");
  assert_contains (svg, "100.0 % lit");
  fail_unless (g_markup_parse_context_parse (xml, svg, -1, NULL) &&
      g_markup_parse_context_end_parse (xml, NULL));
}
GST_END_TEST;

DLP_CHECK_MAIN (sequence_plan, ADD_TEST (test_rates_are_the_data_sheets);
                ADD_TEST (test_video_rates_cut_planes_and_clear_short_ones);
                ADD_TEST (test_refusal_names_what_fits);
                ADD_TEST (test_extremes);
                ADD_TEST (test_ideal_slots_fill_the_frame_in_the_same_order);
                ADD_TEST (test_text_and_drawing))
