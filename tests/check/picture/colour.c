/* SPDX-License-Identifier: LGPL-2.1-or-later */

/* HDR, primaries and gain, against the standards' own formulas. */

#include "tests/check/format/rig.h"

#define EXACT "depth=12 dither=none"
#define RAW "video/x-raw,format=RGB"

/* BT.2407, and IEC 61966-2-1. */
static const gdouble from_bt2020[3][3] = { { 1.6605, -0.5876, -0.0728 },
  { -0.1246, 1.1329, -0.0083 }, { -0.0182, -0.1006, 1.1187 } };
static const gdouble srgb_to_xyz[3][3] = { { 0.4124, 0.3576, 0.1805 },
  { 0.2126, 0.7152, 0.0722 }, { 0.0193, 0.1192, 0.9505 } };

static void
transform (const gdouble matrix[3][3], gdouble v[3])
{
  gdouble a = v[0], b = v[1], c = v[2];

  for (guint i = 0; i < 3; i++)
    v[i] = matrix[i][0] * a + matrix[i][1] * b + matrix[i][2] * c;
}

static gdouble
to_pq (gdouble luminance)
{
  gdouble y = pow (luminance / 10000, 0.1593017578125);

  return pow ((0.8359375 + 18.8515625 * y) / (1 + 18.6875 * y), 78.84375);
}

static gdouble
from_pq (gdouble value)
{
  gdouble e = pow (value, 1 / 78.84375);

  return 10000 *
      pow (fmax (e - 0.8359375, 0) / (18.8515625 - 18.6875 * e), 6.277394636);
}

static void
from_hlg (gdouble v[3])
{
  gdouble y;

  for (guint c = 0; c < 3; c++)
    v[c] = v[c] > 0.5
        ? (exp ((v[c] - 0.55991073) / 0.17883277) + 0.28466892) / 12
        : v[c] * v[c] / 3;
  y = 0.2627 * v[0] + 0.678 * v[1] + 0.0593 * v[2];
  for (guint c = 0; c < 3; c++)
    v[c] *= 1000 * pow (y, 0.2);
}

/* BT.2390, for a display of 203 cd/m2. */
static gdouble
eetf (gdouble luminance, gdouble peak)
{
  gdouble e = fmin (to_pq (luminance) / to_pq (peak), 1);
  gdouble most = to_pq (203) / to_pq (peak), ks = 1.5 * most - 0.5;
  gdouble t = (e - ks) / (1 - ks), t2 = t * t, t3 = t2 * t;

  if (e > ks)
    e = (2 * t3 - 3 * t2 + 1) * ks + (t3 - 2 * t2 + t) * (1 - ks) +
        (3 * t2 - 2 * t3) * most;
  return from_pq (e * to_pq (peak));
}

/* A gray ramp from black to white, above random colours. */
static guint
paint_colours (const Rig *rig, guint c, guint x, guint y)
{
  return y == 0 && c < 3 ? x * 257 : paint_noise (rig, c, x, y);
}

#define PQ "colorimetry=1:1:14:7"
#define MASTERED(peak) \
  ",mastering-display-info=(string)" \
  "35400:14600:8500:39850:6550:2300:15635:16450:" peak ":1"

static const struct
{
  const gchar *caps;
  /* 0 for SDR. */
  gdouble peak;
} wide[] = {
  { "colorimetry=1:1:11:7", 0 },
  { "colorimetry=1:1:15:7", 1000 },
  { PQ, 1000 },
  { PQ MASTERED ("40000000"), 4000 },
  { PQ MASTERED ("4000"), 1000 },
  { PQ MASTERED ("40000000") ",content-light-level=(string)600:100", 600 },
  { PQ MASTERED ("6000000") ",content-light-level=(string)9000:100", 600 },
  { PQ ",content-light-level=(string)120:50", 203 },
};

static void
model_wide (const Rig *rig, gdouble peak, guint x, guint y, gdouble v[3])
{
  GstVideoTransferFunction transfer = rig->input.colorimetry.transfer;
  gdouble most;

  for (guint c = 0; c < 3; c++) {
    v[c] = paint_colours (rig, c, x, y) / 65535.0;
    if (transfer != GST_VIDEO_TRANSFER_ARIB_STD_B67)
      v[c] = peak ? from_pq (v[c]) : pow (v[c], 2.4);
  }
  if (transfer == GST_VIDEO_TRANSFER_ARIB_STD_B67)
    from_hlg (v);
  transform (from_bt2020, v);
  most = fmax (fmax (v[0], v[1]), fmax (v[2], 1e-9));
  for (guint c = 0; c < 3; c++)
    v[c] = CLAMP (peak ? v[c] * eetf (most, peak) / most / 203 : v[c], 0, 1);
}

GST_START_TEST (hdr_and_wide_colour_follow_the_standards)
{
  g_autoptr (Rig) rig = rig_new (EXACT, PLANES);
  g_autoptr (Rig) raw = rig_new ("dither=none", RAW);
  gdouble peak = wide[__i__].peak;

  rig_set_input (rig, "ARGB64", 256, 8, wide[__i__].caps);
  rig_set_input (raw, "ARGB64", 256, 8, wide[__i__].caps);
  rig_show (rig, paint_colours);
  rig_show (raw, paint_colours);
  for (EACH_PIXEL (rig, x, y)) {
    gdouble v[3];

    model_wide (rig, peak, x, y, v);
    for (guint c = 0; c < 3; c++) {
      gdouble code = rig_level (raw, c, x, y) / 255.0;

      assert_near (rig_duty (rig, c, x, y), v[c], 0.0005);
      assert_near (peak ? srgb_to_light (code) : pow (code, 2.4), v[c],
          0.0003 + 0.005 * sqrt (v[c]));
    }
  }
  for (guint c = 0; c < 3; c++) {
    assert_same (rig_duty (rig, c, 0, 0), 0);
    assert_same (rig_duty (rig, c, 255, 0), 1);
  }
  assert_same (raw->raw.colorimetry.primaries, GST_VIDEO_COLOR_PRIMARIES_BT709);
  assert_same (raw->raw.colorimetry.transfer == GST_VIDEO_TRANSFER_SRGB,
      peak > 0);
}
GST_END_TEST;

GST_START_TEST (degamma_none_leaves_the_values_alone)
{
  for (guint i = 0; i < 2; i++) {
    g_autoptr (Rig) rig = rig_new ("degamma=none", i ? RAW : PLANES);

    rig_set_input (rig, "RGB", 16, 16, PQ);
    rig_show (rig, paint_noise);
    for (EACH_PIXEL (rig, x, y))
      assert_same (rig_level (rig, 0, x, y), paint_noise (rig, 0, x, y) % 256);
  }
}
GST_END_TEST;

/* The XYZ of LEDs at (0.7, 0.3), (0.17, 0.75) and (0.14, 0.035), in columns. */
static const gdouble leds[3][3] = { { 0.56, 0.17, 0.21 },
  { 0.24, 0.75, 0.0525 }, { 0, 0.08, 1.2375 } };
#define LEDS \
  "led-primaries=<0.7,0.3,0.17,0.75,0.14,0.035> led-white=<0.284848,0.315909>"

static void
measure (const Rig *rig, guint x, guint y, gdouble xyz[3])
{
  for (guint c = 0; c < 3; c++)
    xyz[c] = rig_duty (rig, c, x, y);
  transform (leds, xyz);
}

GST_START_TEST (measured_leds_show_the_colours_of_srgb)
{
  g_autoptr (Rig) rig = rig_new (EXACT " " LEDS, PLANES);
  gdouble white[3];

  rig_set_input (rig, "RGB", 256, 4, NULL);
  rig_show (rig, paint_colours);
  measure (rig, 255, 0, white);
  /* These LEDs are short of red. */
  assert_same (rig_duty (rig, 0, 255, 0), 1);
  for (EACH_PIXEL (rig, x, y)) {
    gdouble seen[3], wanted[3];

    for (guint c = 0; c < 3; c++)
      wanted[c] = srgb_to_light (paint_colours (rig, c, x, y) % 256 / 255.0);
    transform (srgb_to_xyz, wanted);
    measure (rig, x, y, seen);
    for (guint c = 0; c < 3; c++)
      assert_near (seen[c] / white[1], wanted[c], 0.0006);
  }
}
GST_END_TEST;

GST_START_TEST (white_goes_to_the_white_point)
{
  g_autoptr (Rig) rig = rig_new (EXACT " white-point=<0.3457,0.3585> " LEDS,
      PLANES ",format=RGB");
  gdouble xyz[3];

  rig_set_input (rig, "GRAY8", 2, 2, NULL);
  rig_show (rig, paint_white);
  measure (rig, 0, 0, xyz);
  assert_near (xyz[0] / (xyz[0] + xyz[1] + xyz[2]), 0.3457, 0.0001);
  assert_near (xyz[1] / (xyz[0] + xyz[1] + xyz[2]), 0.3585, 0.0001);
}
GST_END_TEST;

static const gchar *const senseless[][2] = {
  { "led-primaries=<0.7,0.3>", "six numbers" },
  { "white-point=<0.3,0.3,0.4>", "two numbers" },
  { "white-point=<0.1,0.8>", "inside the triangle" },
  { "white-point=<0.0,0.0>", "inside the triangle" },
  { "led-white=<0.3,0.0>", "inside the triangle" },
  { "led-primaries=<0.1,0.1,0.2,0.2,0.3,0.3>", "inside the triangle" },
  { "degamma=table", "set degamma-table" },
  { "degamma-table=" STORED "absent.csv", "absent.csv" },
};

GST_START_TEST (senseless_settings_stop_the_start)
{
  g_autoptr (Rig) rig = rig_new (senseless[__i__][0], PLANES);

  gst_element_set_state (rig->element, GST_STATE_READY);
  assert_same (gst_element_set_state (rig->element, GST_STATE_PAUSED),
      GST_STATE_CHANGE_FAILURE);
  rig_assert_complaint (rig, GST_MESSAGE_ERROR, senseless[__i__][1]);
}
GST_END_TEST;

static guint scene_peak;

static guint
paint_scene (const Rig *rig, guint c, guint x, guint y)
{
  return c == 2 && x == 130 && y == 33 ? scene_peak : scene_peak / 2;
}

/* Shows a frame, and checks that LEDs dimmed by the published gain would give
 * the light of the source. */
static gdouble
show_scene (Rig *rig, guint peak, gdouble last_gain)
{
  g_autoptr (GstMessage) message = NULL;
  gdouble gain, told = last_gain;
  guint64 time = 0;

  scene_peak = peak;
  rig_show (rig, paint_scene);
  g_object_get (rig->element, "gain", &gain, NULL);
  assert_near (rig_duty (rig, 2, 130, 33), gain * peak / 255, 0.0002);
  assert_near (rig_duty (rig, 0, 0, 0), gain * (peak >> 1) / 255, 0.0002);

  message = gst_bus_pop_filtered (rig->bus, GST_MESSAGE_ELEMENT);
  assert_same (message != NULL, gain != last_gain);
  if (message) {
    fail_unless (gst_message_has_name (message, "dlpformat-gain"));
    gst_structure_get (gst_message_get_structure (message), "gain",
        G_TYPE_DOUBLE, &told, "running-time", G_TYPE_UINT64, &time, NULL);
    assert_same (time, GST_BUFFER_PTS (rig->output));
  }
  assert_same (told, gain);
  return gain;
}

GST_START_TEST (gain_falls_at_once_and_rises_slowly)
{
  g_autoptr (Rig) rig =
      rig_new (EXACT " degamma=none max-gain=3 n-threads=2", PLANES);
  gdouble gain;

  rig_set_input (rig, "RGB", 131, 34, NULL);
  gain = show_scene (rig, 102, 1);
  assert_near (gain, 2.45, 0.05);
  gain = show_scene (rig, 255, gain);
  assert_same (gain, 1);

  /* It holds for half a second, then doubles in one. */
  for (guint frame = 0; frame < 60; frame++) {
    gain = show_scene (rig, 20, gain);
    assert_near (gain, CLAMP (exp2 (frame / 25.0 - 0.5), 1, 3), 0.046 * gain);
  }
  assert_same (gain, 3);

  rig_set (rig, "max-gain=1");
  assert_same (show_scene (rig, 20, gain), 1);
}
GST_END_TEST;

GST_START_TEST (gain_for_a_video_controller_is_in_light)
{
  g_autoptr (Rig) rig = rig_new ("dither=none max-gain=4", RAW);

  scene_peak = 100;
  rig_set_input (rig, "RGB", 4, 4, NULL);
  rig_show (rig, paint_scene);
  assert_near (rig_level (rig, 1, 0, 0),
      255 * light_to_srgb (4 * srgb_to_light (50 / 255.0)), 0.51);
}
GST_END_TEST;

DLP_CHECK_MAIN (colour, IN_ONE_PROCESS;
                ADD_TABLE_TEST (hdr_and_wide_colour_follow_the_standards, wide);
                ADD_TEST (degamma_none_leaves_the_values_alone);
                ADD_TEST (measured_leds_show_the_colours_of_srgb);
                ADD_TEST (white_goes_to_the_white_point);
                ADD_TABLE_TEST (senseless_settings_stop_the_start, senseless);
                ADD_TEST (gain_falls_at_once_and_rises_slowly);
                ADD_TEST (gain_for_a_video_controller_is_in_light))
