/* SPDX-License-Identifier: LGPL-2.1-or-later */

/* Where dlpformat finds the picture in a buffer, and where it puts it. */

#include "tests/check/format/rig.h"

#define PLAIN "degamma=none dither=none"

static const struct
{
  const gchar *format, *site;
  /* Of the first chroma sample, in pixels. */
  gdouble x, y;
} sitings[] = {
  { "I420", "jpeg", 0.5, 0.5 },
  { "YV12", "mpeg2", 0, 0.5 },
  { "NV12", "cosited", 0, 0 },
  { "NV21", "v-cosited", 0.5, 0 },
  { "Y42B", "jpeg", 0.5, 0 },
  { "YUY2", "mpeg2", 0, 0 },
  { "UYVY", "jpeg", 0.5, 0 },
  { "Y41B", "jpeg", 1.5, 0 },
};

/* U rises to the right, and V downwards. */
static guint
paint_slopes (const Rig *rig, guint c, guint x, guint y)
{
  return c == 0 ? 128 : 80 + 4 * (c == 1 ? x : y);
}

GST_START_TEST (chroma_lies_where_the_caps_say)
{
  g_autofree gchar *more =
      g_strdup_printf ("colorimetry=1:4:0:0,chroma-site=%s",
          sitings[__i__].site);

  /* At its own size, enlarged and reduced. */
  for (guint size = 12; size <= 48; size *= 2) {
    g_autofree gchar *output =
        g_strdup_printf (PLANES ",width=%u,height=%u", size, size);
    g_autoptr (Rig) rig = rig_new (PLAIN, output);

    rig_set_input (rig, sitings[__i__].format, 24, 24, more);
    rig_show (rig, paint_slopes);
    for (guint i = size / 3; i < size * 2 / 3; i++) {
      gdouble at = (i + 0.5) * 24 / size - 0.5;

      assert_near (rig_level (rig, 2, i, i),
          128 + 1.772 * (4 * (at - sitings[__i__].x) - 48), 0.7);
      assert_near (rig_level (rig, 0, i, i),
          128 + 1.402 * (4 * (at - sitings[__i__].y) - 48), 0.7);
    }
  }
}
GST_END_TEST;

static const gchar *const formats[] = { "I420", "NV12", "YUY2", "Y444", "RGB",
  "xBGR", "GRAY8", "P010_10LE", "I422_12BE", "YUV9", "v210", "A420" };

/* Noise in gray, on one tint. */
static guint
paint_tinted (const Rig *rig, guint c, guint x, guint y)
{
  guint shift = rig->input.finfo->depth[0] - 8;

  if (c == 3 || !GST_VIDEO_INFO_IS_YUV (&rig->input))
    return paint_noise (rig, c, x, y);
  return (c ? 120 + 8 * c : 40 + paint_noise (rig, 0, x, y) % 160) << shift;
}

GST_START_TEST (an_odd_size_is_a_corner_of_an_even_one)
{
  static const gint sizes[][2] = { { 1, 1 }, { 3, 2 }, { 2, 5 }, { 67, 33 } };
  g_autoptr (Rig) whole = rig_new (PLAIN, PLANES);
  g_autoptr (Rig) rig = rig_new (PLAIN, PLANES);

  rig_set_input (whole, formats[__i__], 72, 36, NULL);
  rig_show (whole, paint_tinted);
  for (guint i = 0; i < G_N_ELEMENTS (sizes); i++) {
    rig_set_input (rig, formats[__i__], sizes[i][0], sizes[i][1], NULL);
    rig_show (rig, paint_tinted);
    assert_same (rig->width, sizes[i][0]);
    assert_same (rig->height, sizes[i][1]);
    for (guint c = 0; c < rig->planes.n_channels; c++)
      for (EACH_PIXEL (rig, x, y))
        assert_same (rig_level (rig, c, x, y), rig_level (whole, c, x, y));
  }
}
GST_END_TEST;

/* A copy with padded rows, and gaps between its planes. */
static GstBuffer *
pad (const GstVideoInfo *tight, GstBuffer *buffer)
{
  GstVideoInfo info = *tight;
  GstBuffer *padded = gst_buffer_new_allocate (NULL, 1 << 16, NULL);
  guint n_planes = GST_VIDEO_INFO_N_PLANES (tight);

  gst_buffer_memset (padded, 0, 0xa5, 1 << 16);
  for (guint i = 0; i < n_planes; i++) {
    gsize end = i + 1 < n_planes ? tight->offset[i + 1] : tight->size;
    guint8 row[512];

    info.stride[i] += 12 + 4 * i;
    info.offset[i] = 4 + 16000 * (n_planes - 1 - i);
    for (gsize y = 0; tight->offset[i] + y * tight->stride[i] < end; y++)
      gst_buffer_fill (padded, info.offset[i] + y * info.stride[i], row,
          gst_buffer_extract (buffer, tight->offset[i] + y * tight->stride[i],
              row, tight->stride[i]));
  }
  gst_buffer_add_video_meta_full (padded, 0, info.finfo->format, info.width,
      info.height, n_planes, info.offset, info.stride);
  return padded;
}

GST_START_TEST (strides_and_offsets_come_from_the_meta)
{
  g_autoptr (Rig) rig = rig_new ("temporal=false", PLANES);
  g_autoptr (GstBuffer) frame = NULL;
  g_autoptr (GstBuffer) wanted = NULL;

  rig_set_input (rig, formats[__i__], 45, 21, NULL);
  frame = rig_paint (rig, paint_noise);
  rig_convert (rig, gst_buffer_ref (frame));
  wanted = gst_buffer_copy_deep (rig->output);
  rig_convert (rig, pad (&rig->input, frame));
  fail_unless (rig_output_equals (rig, wanted));
}
GST_END_TEST;

GST_START_TEST (only_the_crop_is_shown)
{
  g_autoptr (Rig) whole = rig_new (PLAIN, PLANES);
  g_autoptr (Rig) rig = rig_new (PLAIN, PLANES);

  rig_set_input (whole, formats[__i__], 48, 32, NULL);
  rig_show (whole, paint_tinted);
  rig_set_input (rig, formats[__i__], 21, 10, NULL);
  for (guint left = 0; left <= 27; left += 9) {
    GstBuffer *frame = rig_paint (whole, paint_tinted);
    GstVideoCropMeta *crop = gst_buffer_add_video_crop_meta (frame);

    gst_buffer_add_video_meta (frame, 0, rig->input.finfo->format, 48, 32);
    *crop = (GstVideoCropMeta){ crop->meta, left, left / 2, 21, 10 };
    rig_convert (rig, frame);
    fail_if (gst_buffer_get_video_crop_meta (rig->output));
    for (EACH_PIXEL (rig, x, y))
      assert_same (rig_level (rig, 0, x, y),
          rig_level (whole, 0, x + left, y + left / 2));
  }
}
GST_END_TEST;

static const struct
{
  const gchar *properties, *input, *output;
  /* The size of the output, and where an input of 40x20 lands in it. */
  gint width, height;
  GstVideoRectangle picture;
} fits[] = {
  { "", NULL, PLANES, 40, 20, { 0, 0, 40, 20 } },
  { "", NULL, PLANES ",width=80", 80, 40, { 0, 0, 80, 40 } },
  { "", NULL, PLANES ",width=80,height=80", 80, 80, { 0, 20, 80, 40 } },
  { "", NULL, PLANES ",width=99,height=30", 99, 30, { 19, 0, 60, 30 } },
  { "fit=crop", NULL, PLANES ",width=60,height=40", 60, 40,
      { -10, 0, 80, 40 } },
  { "fit=stretch", NULL, PLANES ",width=32,height=64", 32, 64,
      { 0, 0, 32, 64 } },
  { "fit=center", NULL, PLANES ",width=64,height=16", 64, 16,
      { 12, -2, 40, 20 } },
  { "mode=pattern", NULL, PLANES ",width=64,height=32", 64, 32,
      { 12, 6, 40, 20 } },
  { "", "pixel-aspect-ratio=2/1", PLANES, 80, 20, { 0, 0, 80, 20 } },
  { "", "pixel-aspect-ratio=1/2", PLANES ",width=96,height=48", 96, 48,
      { 24, 0, 48, 48 } },
  { "", NULL,
      "video/x-raw,format=RGB,width=40,height=80,pixel-aspect-ratio=2/1", 40,
      80, { 0, 20, 40, 40 } },
  { "dmd=dlp1700", NULL, PLANES, 480, 320, { 0, 40, 480, 240 } },
};

/* Gray, with a white middle of half the width and height. */
static guint
paint_frame (const Rig *rig, guint c, guint x, guint y)
{
  return x >= 10 && x < 30 && y >= 5 && y < 15 ? 255 : 85;
}

GST_START_TEST (the_picture_keeps_its_shape)
{
  g_autoptr (Rig) rig = rig_new (fits[__i__].properties, fits[__i__].output);
  GstVideoRectangle r = fits[__i__].picture;

  rig_set (rig, PLAIN);
  rig_set_input (rig, "GRAY8", 40, 20, fits[__i__].input);
  rig_show (rig, paint_frame);
  assert_same (rig->width, fits[__i__].width);
  assert_same (rig->height, fits[__i__].height);
  for (EACH_PIXEL (rig, x, y)) {
    gdouble u = fabs ((x + 0.5 - r.x) / r.w - 0.5);
    gdouble v = fabs ((y + 0.5 - r.y) / r.h - 0.5);
    guint level = rig_level (rig, 0, x, y);

    assert_same (level > 0, MAX (u, v) < 0.5);
    if (fabs (MAX (u, v) - 0.25) > 0.015)
      assert_same (level > 170, MAX (u, v) < 0.25);
  }
}
GST_END_TEST;

GST_START_TEST (new_caps_act_as_on_a_new_element)
{
  const gchar *output = PLANES ",format=RGB,width=50,height=40";
  g_autoptr (Rig) rig = rig_new ("", output);

  for (guint i = 0; i < G_N_ELEMENTS (formats); i++) {
    g_autoptr (Rig) fresh = rig_new ("", output);
    gint width = 12 + i * 37 % 90, height = 8 + i * 23 % 70;

    rig_set_input (rig, formats[i], width, height, NULL);
    rig_set_input (fresh, formats[i], width, height, NULL);
    rig_show (rig, paint_noise);
    rig_show (fresh, paint_noise);
    fail_unless (rig_output_equals (rig, fresh->output));
  }
}
GST_END_TEST;

static const gchar *const threaded[] = { "", "depth=11 fit=crop",
  "video-direction=90l", "video-direction=180 dither=bayer",
  "dither=error-diffusion depth=2", "max-gain=2 white-point=<0.3,0.3>" };

GST_START_TEST (threads_do_not_change_the_bytes)
{
  const gchar *output = PLANES ",width=101,height=150";
  g_autoptr (Rig) one = rig_new (threaded[__i__], output);
  g_autoptr (Rig) many = rig_new (threaded[__i__], output);

  for (guint i = 0; i < 6; i++) {
    rig_set (many, "n-threads=%u", i * i);
    rig_set_input (one, formats[2 * i], 90, 131 + i, NULL);
    rig_set_input (many, formats[2 * i], 90, 131 + i, NULL);
    for (guint frame = 0; frame < 2; frame++) {
      rig_show (one, paint_noise);
      rig_show (many, paint_noise);
      assert_same (rig_output_equals (many, one->output), TRUE);
    }
  }
}
GST_END_TEST;

DLP_CHECK_MAIN (input, IN_ONE_PROCESS;
                ADD_TABLE_TEST (chroma_lies_where_the_caps_say, sitings);
                ADD_TABLE_TEST (an_odd_size_is_a_corner_of_an_even_one,
                    formats);
                ADD_TABLE_TEST (strides_and_offsets_come_from_the_meta,
                    formats);
                ADD_TABLE_TEST (only_the_crop_is_shown, formats);
                ADD_TABLE_TEST (the_picture_keeps_its_shape, fits);
                ADD_TEST (new_caps_act_as_on_a_new_element);
                ADD_TABLE_TEST (threads_do_not_change_the_bytes, threaded))
