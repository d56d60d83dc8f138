/* SPDX-License-Identifier: LGPL-2.1-or-later */

#include "tests/check/sim/rig.h"

#include <math.h>

static const gchar *const formats[] = { "BGRx", "RGBA", "xRGB", "ABGR", "RGB",
  "ARGB64", "GRAY8", "GRAY16_LE" };

/* IEC 61966-2-1 */
static gdouble
srgb (gdouble light)
{
  return light <= 0.0031308 ? 12.92 * light
                            : 1.055 * pow (light, 1 / 2.4) - 0.055;
}

static void
assert_ideal (const Rig *rig, gboolean linear)
{
  const GstVideoInfo *info = &rig->picture.info;
  gboolean gray = GST_VIDEO_INFO_IS_GRAY (info);
  gdouble margin =
      GST_VIDEO_INFO_COMP_DEPTH (info, 0) == 8 ? 0.501 / 255 : 0.7 / 65535;

  assert_equals_int (info->width, rig->layout.width);
  assert_equals_int (info->height, rig->layout.height);
  for (gint y = 0; y < info->height; y++) {
    for (gint x = 0; x < info->width; x++) {
      gdouble light[3];

      for (guint c = 0; c < 3; c++)
        light[c] = rig_duty (rig, level_noise, c, x, y);
      if (gray)
        light[0] = 0.2126 * light[0] + 0.7152 * light[1] + 0.0722 * light[2];
      for (guint c = 0; c < (gray ? 1 : 3); c++)
        assert_near (rig_sample (rig, c, x, y),
            linear ? light[c] : srgb (light[c]), margin);
      if (GST_VIDEO_INFO_HAS_ALPHA (info))
        assert_near (rig_sample (rig, 3, x, y), 1, 0);
    }
  }
}

/* Every depth arrives as new caps in mid-stream. */
GST_START_TEST (test_light_is_the_duty)
{
  g_autofree gchar *output = g_strconcat ("format=", formats[__i__], NULL);

  for (guint linear = 0; linear < 2; linear++) {
    g_autoptr (Rig) rig =
        rig_new (linear ? "transfer=linear" : "transfer=srgb", output);

    for (guint depth = 1; depth <= 12; depth++) {
      for (guint n_channels = 1; n_channels <= 3; n_channels += 2) {
        rig_set_input (rig, n_channels, depth, depth * 37 - 36, 5, 30);
        rig_show (rig, level_noise);
        assert_ideal (rig, linear);
        assert_equals_int (rig->picture.info.colorimetry.transfer,
            linear ? GST_VIDEO_TRANSFER_GAMMA10 : GST_VIDEO_TRANSFER_SRGB);
      }
    }
  }
}
GST_END_TEST;

GST_START_TEST (test_yuv_for_sinks_that_insist)
{
  g_autoptr (Rig) rig = rig_new ("", "format={GRAY8,I420}");

  rig_set_input (rig, 1, 1, 33, 17, 30);
  rig_show (rig, level_white);
  assert_equals_int (GST_VIDEO_FRAME_FORMAT (&rig->picture),
      GST_VIDEO_FORMAT_I420);
  assert_near (rig_sample (rig, 0, 32, 16), 235 / 255., 1.01 / 255);
  rig_show (rig, level_black);
  assert_near (rig_sample (rig, 0, 32, 16), 16 / 255., 1.01 / 255);
}
GST_END_TEST;

GST_START_TEST (test_raw_video_comes_back)
{
  static const gchar *const inputs[] = { "GRAY8", "RGB", "xBGR", "ARGB64" };

  for (guint i = 0; i < G_N_ELEMENTS (inputs); i++) {
    g_autoptr (Rig) rig = rig_new ("", "format=RGBx");
    GstVideoInfo info;

    gst_video_info_set_format (&info, gst_video_format_from_string (inputs[i]),
        259, 1);
    guint8 *data = g_malloc0 (info.size);
    guint n_channels = GST_VIDEO_INFO_IS_GRAY (&info) ? 1 : 3;
    for (guint c = 0; c < n_channels; c++) {
      for (guint x = 0; x < 259; x++)
        memset (data + x * info.finfo->pixel_stride[0] + info.finfo->poffset[c],
            (x + 50 * c) % 256, info.finfo->depth[0] / 8);
    }
    gst_harness_set_src_caps (rig->harness, gst_video_info_to_caps (&info));
    gst_harness_push (rig->harness, gst_buffer_new_wrapped (data, info.size));
    rig_pull (rig);
    for (guint c = 0; c < 3; c++) {
      for (guint x = 0; x < 259; x++)
        assert_near (rig_sample (rig, c, x, 0) * 255,
            (x + 50 * (c % n_channels)) % 256, 1e-9);
    }
  }
}
GST_END_TEST;

GST_START_TEST (test_dmd_in_the_caps)
{
  g_autoptr (Rig) rig = rig_new ("dmd=dlp2000", "");
  g_autoptr (GstCaps) wanted =
      gst_pad_peer_query_caps (rig->harness->srcpad, NULL);
  g_autoptr (GstCaps) best = gst_caps_fixate (gst_caps_copy (wanted));
  g_autoptr (GstCaps) sized = gst_caps_from_string (
      "video/x-dlp-bitplanes,width=640,height=360,dlp-dmd=dlp2000;"
      "video/x-raw,width=640,height=360,dlp-dmd=dlp2000");

  fail_unless (gst_caps_is_subset (wanted, sized));
  fail_unless (gst_dlp_bitplanes_info_from_caps (&rig->layout, best));
  gst_caps_set_simple (best, "dlp-pattern", G_TYPE_BOOLEAN, TRUE, NULL);
  gst_harness_set_src_caps (rig->harness, gst_caps_ref (best));
  rig_show (rig, level_white);

  g_autoptr (GstCaps) output = gst_pad_get_current_caps (rig->harness->sinkpad);
  g_autofree gchar *text = gst_caps_to_string (output);
  fail_if (strstr (text, "dlp-"), "%s", text);
  assert_contains (text, "BGRx");

  rig_set_input (rig, 1, 1, 64, 36, 30);
  assert_equals_int (rig_push (rig, level_white), GST_FLOW_NOT_NEGOTIATED);
  rig_assert_complaint (rig, GST_MESSAGE_ERROR, "640x360 mirrors");
}
GST_END_TEST;

static guint
level_two_dots (guint channel, guint x, guint y)
{
  return x == 10 && (y == 10 || y == 21);
}

GST_START_TEST (test_diamonds_lie_where_they_are)
{
  g_autoptr (Rig) rig =
      rig_new ("dmd=dlp3000 transfer=linear", "format=GRAY16_LE");

  rig_set_input (rig, 1, 1, 608, 684, 30);
  rig_show (rig, level_two_dots);
  assert_equals_int (rig->picture.info.width, 1216);
  for (guint y = 0; y < 30; y++) {
    for (guint x = 0; x < 30; x++) {
      gint left = y < 15 ? 20 : 21, away = (gint) y - (y < 15 ? 10 : 21);
      gdouble area = away == 0 ? 0.75 : ABS (away) == 1 ? 0.125 : 0;

      assert_near (rig_sample (rig, 0, x, y), x - left < 2 ? area : 0, 1e-4);
    }
  }
}
GST_END_TEST;

DLP_CHECK_MAIN (sim_eye, ADD_TABLE_TEST (test_light_is_the_duty, formats);
                ADD_TEST (test_yuv_for_sinks_that_insist);
                ADD_TEST (test_raw_video_comes_back);
                ADD_TEST (test_dmd_in_the_caps);
                ADD_TEST (test_diamonds_lie_where_they_are))
