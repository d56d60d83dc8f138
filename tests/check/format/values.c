/* SPDX-License-Identifier: LGPL-2.1-or-later */

/* The levels that dlpformat makes, against models in double precision. */

#include "tests/check/format/rig.h"

static const gchar *const dithers[] = { "blue-noise", "none", "bayer",
  "error-diffusion" };

static const gchar *const pattern_formats[] = { "GRAY8", "GRAY16_LE",
  "GRAY16_BE", "RGB", "BGRx", "GBR_12LE" };

GST_START_TEST (a_pattern_is_the_top_bits)
{
  g_autoptr (Rig) rig = rig_new ("mode=pattern", PLANES);

  rig_set_input (rig, pattern_formats[__i__], 75, 5, NULL);
  for (guint depth = 1; depth <= GST_DLP_MAX_DEPTH; depth++) {
    guint bits = rig->input.finfo->depth[0];

    rig_set (rig, "depth=%u", depth);
    rig_show (rig, paint_noise);
    assert_same (rig->planes.depth, depth);
    assert_same (rig->planes.n_channels,
        MIN (3, rig->input.finfo->n_components));
    for (guint c = 0; c < rig->planes.n_channels; c++) {
      for (EACH_PIXEL (rig, x, y)) {
        guint value = paint_noise (rig, c, x, y) % (1 << bits);

        /* Planes that the source lacks repeat its top bits. */
        assert_same (rig_level (rig, c, x, y),
            (value << bits | value) >> (2 * bits - depth));
      }
    }
    for (gsize last = 9; last < rig->map.size; last += 10)
      assert_same (rig->map.data[last] & 0x1f, 0);
  }
}
GST_END_TEST;

/* Black on the left and white on the right, each under every threshold. */
static guint
paint_extremes (const Rig *rig, guint c, guint x, guint y)
{
  guint bits = rig->input.finfo->depth[c];

  if (c == 3)
    return G_MAXUINT;
  if (c > 0 && !GST_VIDEO_INFO_IS_RGB (&rig->input))
    return 1 << MAX (bits, 1) >> 1;
  if (rig->input.colorimetry.range == GST_VIDEO_COLOR_RANGE_16_235)
    return (x < 64 ? 16 : 235) << (bits - 8);
  return x < 64 ? 0 : G_MAXUINT;
}

static void
check_extremes (Rig *rig, guint first_depth)
{
  static const guint depths[] = { 8, 1, 12, 4, 7 };
  g_autoptr (GstBuffer) frame = rig_paint (rig, paint_extremes);

  for (guint i = 0; i < G_N_ELEMENTS (dithers); i++) {
    rig_set (rig, "dither=%s depth=%u", dithers[i],
        depths[(first_depth + i) % G_N_ELEMENTS (depths)]);
    rig_convert (rig, gst_buffer_ref (frame));
    for (gsize row = 0; row < rig->map.size; row += 16) {
      assert_same (GST_READ_UINT64_LE (rig->map.data + row) == 0, TRUE);
      assert_same (~GST_READ_UINT64_LE (rig->map.data + row + 8) == 0, TRUE);
    }
  }
}

GST_START_TEST (black_is_all_off_and_white_all_on)
{
  g_autoptr (Rig) rig = rig_new ("", PLANES);
  guint n_formats;
  const GstVideoFormat *formats = gst_video_formats_raw (&n_formats);

  for (guint i = 0; i < n_formats; i++) {
    const GstVideoFormatInfo *format = gst_video_format_get_info (formats[i]);
    gint matrix = GST_VIDEO_FORMAT_INFO_IS_YUV (format) ? 3 : 1;
    /* Limited range is defined for 8 bits and more. */
    gint n_ranges =
        format->depth[0] < 8 || GST_VIDEO_FORMAT_INFO_HAS_PALETTE (format) ? 1
                                                                           : 2;

    for (gint range = 1; range <= n_ranges; range++) {
      g_autofree gchar *more =
          g_strdup_printf ("colorimetry=%d:%d:0:0", range, matrix);

      rig_set_input (rig, format->name, 128, 64, more);
      check_extremes (rig, i + range);
    }
  }
}
GST_END_TEST;

static const struct
{
  GstVideoColorMatrix matrix;
  gdouble kr, kb;
} matrices[] = {
  { GST_VIDEO_COLOR_MATRIX_BT601, 0.299, 0.114 },
  { GST_VIDEO_COLOR_MATRIX_BT709, 0.2126, 0.0722 },
  { GST_VIDEO_COLOR_MATRIX_BT2020, 0.2627, 0.0593 },
};

static void
check_colours (Rig *rig, gdouble kr, gdouble kb, gboolean full)
{
  gdouble top = exp2 (rig->input.finfo->depth[0]), unit = top / 256;

  rig_show (rig, paint_noise);
  for (EACH_PIXEL (rig, x, y)) {
    gdouble yuv[3], rgb[3];

    for (guint c = 0; c < 3; c++) {
      yuv[c] = fmod (paint_noise (rig, c, x, y), top);
      yuv[c] -= unit * (c ? 128 : full ? 0 : 16);
      yuv[c] /= full ? top - 1 : unit * (c ? 224 : 219);
    }
    rgb[0] = yuv[0] + 2 * (1 - kr) * yuv[2];
    rgb[2] = yuv[0] + 2 * (1 - kb) * yuv[1];
    rgb[1] = (yuv[0] - kr * rgb[0] - kb * rgb[2]) / (1 - kr - kb);
    /* Half a code of this is the rounding. */
    for (guint c = 0; c < 3; c++)
      assert_near (rig_level (rig, c, x, y), 255 * CLAMP (rgb[c], 0, 1), 0.65);
  }
}

GST_START_TEST (colour_follows_the_standards)
{
  static const gchar *const formats[] = { "Y444", "Y444_10LE", "Y444_16BE" };
  static const gchar *const outputs[] = { PLANES, "video/x-raw,format=BGRx" };

  for (guint i = 0; i < 12; i++) {
    g_autoptr (Rig) rig = rig_new ("degamma=none dither=none", outputs[i % 2]);
    g_autofree gchar *more = g_strdup_printf ("colorimetry=%d:%d:0:0",
        i < 6 ? 1 : 2, matrices[__i__].matrix);

    rig_set_input (rig, formats[i % 3], 64, 64, more);
    check_colours (rig, matrices[__i__].kr, matrices[__i__].kb, i < 6);
  }
}
GST_END_TEST;

static guint
paint_orange (const Rig *rig, guint c, guint x, guint y)
{
  static const guint yuv[] = { 144, 80, 176 }, rgb[] = { 255, 153, 51 };
  guint bits = rig->input.finfo->depth[c];

  if (c == 3)
    return G_MAXUINT;
  if (GST_VIDEO_INFO_IS_YUV (&rig->input))
    return yuv[c] << (bits - 8);
  return lrint (rgb[c] * (exp2 (bits) - 1) / 255);
}

GST_START_TEST (every_format_has_its_channels_in_place)
{
  /* By BT.709 from the YUV above; and the RGB above. */
  static const gdouble wanted[][3] = { { 235.1, 133.7, 47.6 },
    { 255, 153, 51 } };
  g_autoptr (Rig) rig = rig_new ("degamma=none dither=none", PLANES);
  guint n_formats;
  const GstVideoFormat *formats = gst_video_formats_raw (&n_formats);

  for (guint i = 0; i < n_formats; i++) {
    const GstVideoFormatInfo *format = gst_video_format_get_info (formats[i]);
    gboolean yuv = GST_VIDEO_FORMAT_INFO_IS_YUV (format);

    if (GST_VIDEO_FORMAT_INFO_IS_GRAY (format) ||
        GST_VIDEO_FORMAT_INFO_HAS_PALETTE (format))
      continue;
    rig_set_input (rig, format->name, 24, 4, yuv ? "colorimetry=bt709" : NULL);
    rig_show (rig, paint_orange);
    for (guint c = 0; c < 3; c++)
      for (EACH_PIXEL (rig, x, y))
        assert_near (rig_level (rig, c, x, y), wanted[!yuv][c],
            format->depth[0] < 8 ? 5 : 0.6);
  }
}
GST_END_TEST;

/* A field of 64x64 for each code. */
static guint
paint_fields (const Rig *rig, guint c, guint x, guint y)
{
  return c == 0 ? y / 64 : 128;
}

static const struct
{
  const gchar *format, *colorimetry, *properties;
  gint black, white;
  /* 0 is sRGB. */
  gdouble power;
} curves[] = {
  { "GRAY8", NULL, "", 0, 255, 0 },
  { "GRAY8", NULL, "dither=bayer degamma=power gamma=0.5", 0, 255, 0.5 },
  { "GRAY8", NULL, "degamma=bt1886", 0, 255, 2.4 },
  { "I420", "colorimetry=bt709", "", 16, 235, 2.4 },
  { "I420", "colorimetry=1:4:0:0", "", 0, 255, 0 },
};

GST_START_TEST (a_flat_field_has_the_ideal_duty)
{
  g_autoptr (Rig) rig = rig_new (curves[__i__].properties, PLANES);
  gint black = curves[__i__].black, white = curves[__i__].white;
  gdouble power = curves[__i__].power;
  g_autoptr (GstBuffer) frame = NULL;

  rig_set_input (rig, curves[__i__].format, 64, 256 * 64,
      curves[__i__].colorimetry);
  frame = rig_paint (rig, paint_fields);
  for (guint depth = 1; depth <= 8; depth = depth / 4 * 4 + 4) {
    rig_set (rig, "depth=%u", depth);
    rig_convert (rig, gst_buffer_ref (frame));
    for (gint code = 0; code < 256; code++) {
      gdouble value =
          (CLAMP (code, black, white) - black) * 1.0 / (white - black);
      gdouble light = power ? pow (value, power) : srgb_to_light (value);

      assert_near (rig_mean_level (rig, code % rig->planes.n_channels, 0,
                       64 * code, 64, 64),
          light * ((1 << depth) - 1), 0.02);
    }
  }
}
GST_END_TEST;

static guint
paint_ramp16 (const Rig *rig, guint c, guint x, guint y)
{
  return y * 256 + x;
}

GST_START_TEST (deep_input_keeps_its_precision)
{
  g_autoptr (Rig) rig = rig_new ("depth=12 dither=none", PLANES);

  rig_set_input (rig, "GRAY16_BE", 256, 256, NULL);
  rig_show (rig, paint_ramp16);
  for (EACH_PIXEL (rig, x, y))
    assert_near (rig_level (rig, 0, x, y),
        4095 * srgb_to_light ((y * 256 + x) / 65535.0), 0.54);
}
GST_END_TEST;

/* Sky, shadow, soft shapes, hard edges and grain. */
static guint
paint_photo (const Rig *rig, guint c, guint x, guint y)
{
  gdouble value = 0.45 + 0.4 * sin (x / (19.0 + 7 * c)) * cos (y / 23.0 + c);

  if (hypot (x - 60.0, y - 50.0) < 30)
    value = 1 - value / 4;
  if (y > 90 + 10 * sin (x / 9.0))
    value *= x / 800.0;
  return lrint (240 * value) + paint_noise (rig, c, x, y) % 12;
}

GST_START_TEST (a_photo_comes_back_from_the_simulator)
{
  enum
  {
    WIDTH = 192,
    HEIGHT = 128
  };
  g_autoptr (Rig) rig = rig_new ("", PLANES);
  GstHarness *chain = gst_harness_new_parse ("dlpformat ! dlpsim");
  g_autofree gdouble *seen = g_new (gdouble, WIDTH * HEIGHT);
  g_autofree gdouble *ideal = g_new (gdouble, WIDTH * HEIGHT);
  g_autoptr (GstBuffer) result = NULL;
  gdouble in_light = 0, in_codes = 0;
  GstMapInfo map;

  rig_set_input (rig, "RGB", WIDTH, HEIGHT, NULL);
  gst_harness_set_caps (chain, gst_video_info_to_caps (&rig->input),
      gst_caps_from_string ("video/x-raw,format=RGB"));
  result = gst_harness_push_and_pull (chain, rig_paint (rig, paint_photo));
  fail_unless (gst_buffer_map (result, &map, GST_MAP_READ));
  for (guint c = 0; c < 3; c++) {
    for (guint i = 0; i < WIDTH * HEIGHT; i++) {
      seen[i] = srgb_to_light (map.data[3 * i + c] / 255.0);
      ideal[i] =
          srgb_to_light (paint_photo (rig, c, i % WIDTH, i / WIDTH) / 255.0);
    }
    blur (seen, WIDTH, HEIGHT, 1);
    blur (ideal, WIDTH, HEIGHT, 1);
    for (guint i = 0; i < WIDTH * HEIGHT; i++) {
      in_light += pow (seen[i] - ideal[i], 2);
      in_codes += pow (light_to_srgb (seen[i]) - light_to_srgb (ideal[i]), 2);
    }
  }
  gst_buffer_unmap (result, &map);
  gst_harness_teardown (chain);

  in_light = 10 * log10 (3 * WIDTH * HEIGHT / in_light);
  in_codes = 10 * log10 (3 * WIDTH * HEIGHT / in_codes);
  GST_INFO ("PSNR: %.1f dB in light, %.1f dB in codes", in_light, in_codes);
  fail_unless (MIN (in_light, in_codes) >= 40, "%g, %g", in_light, in_codes);
}
GST_END_TEST;

static guint
paint_steps (const Rig *rig, guint c, guint x, guint y)
{
  return y / 64 * 51 - (y / 64 % 5 ? 7 * c : 0);
}

static const struct
{
  const gchar *properties, *output;
  guint depths[3];
} buses[] = {
  { "", "video/x-raw,format=BGRx", { 8, 8, 8 } },
  { "", "video/x-raw,format=xRGB,dlp-bus-depth=6", { 6, 6, 6 } },
  { "depth=3", "video/x-raw,format=BGR,dlp-bus-depth=6", { 3, 3, 3 } },
  { "degamma=srgb", "video/x-raw,format=RGB16", { 5, 6, 5 } },
  { "", "video/x-raw,format=BGR16", { 5, 6, 5 } },
};

GST_START_TEST (raw_video_is_dithered_to_the_bus_with_no_degamma)
{
  g_autoptr (Rig) rig = rig_new (buses[__i__].properties, buses[__i__].output);

  rig_set_input (rig, "RGB", 64, 6 * 64, NULL);
  rig_show (rig, paint_steps);
  for (guint c = 0; c < 3; c++) {
    guint depth = buses[__i__].depths[c];
    guint unwired = rig->raw.finfo->depth[c] - depth;
    gdouble sums[6] = { 0 };

    for (EACH_PIXEL (rig, x, y))
      sums[y / 64] += rig_level (rig, c, x, y) >> unwired;
    for (guint i = 0; i < 6; i++)
      assert_near (sums[i] / 4096,
          paint_steps (rig, c, 0, 64 * i) * (exp2 (depth) - 1) / 255, 0.02);
    assert_same (rig_level (rig, c, 9, 5 * 64),
        exp2 (rig->raw.finfo->depth[c]) - 1);
  }
}
GST_END_TEST;

GST_START_TEST (gray_planes_hold_the_luminance)
{
  static const gdouble weights[] = { 0.2126, 0.7152, 0.0722 };
  g_autoptr (Rig) rig = rig_new ("dither=none", PLANES ",format=GRAY");

  rig_set_input (rig, "RGB", 32, 32, NULL);
  rig_show (rig, paint_noise);
  for (EACH_PIXEL (rig, x, y)) {
    gdouble light = 0;

    for (guint c = 0; c < 3; c++)
      light +=
          weights[c] * srgb_to_light (paint_noise (rig, c, x, y) % 256 / 255.0);
    assert_near (rig_level (rig, 0, x, y), 255 * light, 0.53);
  }
}
GST_END_TEST;

DLP_CHECK_MAIN (
    values, IN_ONE_PROCESS;
    ADD_TABLE_TEST (a_pattern_is_the_top_bits, pattern_formats);
    ADD_TEST (black_is_all_off_and_white_all_on);
    ADD_TABLE_TEST (colour_follows_the_standards, matrices);
    ADD_TEST (every_format_has_its_channels_in_place);
    ADD_TABLE_TEST (a_flat_field_has_the_ideal_duty, curves);
    ADD_TEST (deep_input_keeps_its_precision);
    ADD_TEST (a_photo_comes_back_from_the_simulator);
    ADD_TABLE_TEST (raw_video_is_dithered_to_the_bus_with_no_degamma, buses);
    ADD_TEST (gray_planes_hold_the_luminance))
