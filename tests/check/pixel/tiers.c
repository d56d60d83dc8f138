/* SPDX-License-Identifier: LGPL-2.1-or-later */

/* The tiers take different roads through the engine, and threads share out the
 * rows. Neither may change a byte of what dlpformat gives. */

#include "gst/pixel/kernels.h"

#include <gst/check/gstcheck.h>
#include <gst/check/gstharness.h>
#include <gst/video/video.h>

#define N_TRIALS 12
#define N_FRAMES 2

#define PICK(random, list) \
  list[g_rand_int_range (random, 0, G_N_ELEMENTS (list))]

static const gchar *const formats[] = { "I420", "YV12", "NV12", "NV21", "Y42B",
  "NV16", "Y41B", "Y444", "YUY2", "A420", "BGRx", "xRGB", "RGB", "BGR", "RGBA",
  "GBR", "GRAY8", "I420_10LE", "P010_10LE", "GRAY16_LE" };
static const gchar *const sitings[] = { "jpeg", "mpeg2", "cosited" };
static const gchar *const colorimetries[] = { "bt601", "bt709", "1:4:0:0" };

/* The first trials of each format keep to the plain case. */
static const gchar *const settings[] = { "", "depth=5 video-direction=vert",
  "depth=1 dither=bayer", "video-direction=horiz", "video-direction=90r",
  "depth=10", "degamma=power gamma=0.6", "mode=pattern",
  "dither=error-diffusion", "max-gain=4 white-point=<0.34,0.35>",
  "mode=pattern threshold=99" };
static const gchar *const outputs[] = { "video/x-dlp-bitplanes",
  "video/x-dlp-bitplanes,width=136,height=150",
  "video/x-dlp-bitplanes,format=GRAY", "video/x-raw,format=RGB16",
  "video/x-raw,format=BGRx,width=100,height=60,dlp-bus-depth=6" };

static GstBuffer *
new_frame (GRand *random, const GstVideoInfo *info, gboolean cropped)
{
  guint8 *data = g_malloc (info->size);
  GstBuffer *frame = gst_buffer_new_wrapped (data, info->size);

  for (gsize i = 0; i < info->size; i++)
    data[i] = g_rand_int (random);
  if (cropped) {
    GstVideoCropMeta *crop = gst_buffer_add_video_crop_meta (frame);

    crop->x = g_rand_int_range (random, 0, 5);
    crop->y = g_rand_int_range (random, 0, 5);
    crop->width = info->width - crop->x - g_rand_int_range (random, 0, 3);
    crop->height = info->height - crop->y - g_rand_int_range (random, 0, 3);
  }
  return frame;
}

/* Returns the bytes of a few frames, without the padding of their rows. */
static GBytes *
convert (const gchar *tier, guint n_threads, const gchar *properties,
    const gchar *input, const gchar *output, GstBuffer *frame)
{
  g_autofree gchar *launch =
      g_strdup_printf ("dlpformat n-threads=%u %s", n_threads, properties);
  GByteArray *bytes = g_byte_array_new ();
  GstHarness *harness;

  g_setenv ("GST_DLP_KERNELS", tier, TRUE);
  harness = gst_harness_new_parse (launch);
  gst_harness_set_caps_str (harness, input, output);
  for (guint i = 0; i < N_FRAMES; i++) {
    g_autoptr (GstBuffer) result = NULL;
    g_autoptr (GstCaps) caps = NULL;
    GstVideoInfo info;
    GstMapInfo map;

    fail_unless (gst_harness_push (harness, gst_buffer_ref (frame)) ==
            GST_FLOW_OK,
        "%s ! %s ! %s does not run", input, launch, output);
    /* No frame is held back. */
    result = gst_harness_try_pull (harness);
    fail_unless (result != NULL);
    caps = gst_pad_get_current_caps (harness->sinkpad);
    gst_buffer_map (result, &map, GST_MAP_READ);
    if (g_str_has_prefix (output, "video/x-raw") &&
        gst_video_info_from_caps (&info, caps)) {
      for (gint y = 0; y < info.height; y++)
        g_byte_array_append (bytes, map.data + y * info.stride[0],
            info.width * GST_VIDEO_INFO_COMP_PSTRIDE (&info, 0));
    } else {
      g_byte_array_append (bytes, map.data, map.size);
    }
    gst_buffer_unmap (result, &map);
  }
  gst_harness_teardown (harness);
  return g_byte_array_free_to_bytes (bytes);
}

static void
run_trial (GRand *random, const gchar *format, guint trial)
{
  gboolean plain = trial < N_TRIALS / 2;
  const gchar *properties =
      plain ? settings[trial % 3] : PICK (random, settings);
  gboolean any_output = !plain &&
      !g_str_has_prefix (properties, "mode=pattern") &&
      !g_str_equal (properties, "depth=10");
  const gchar *output = any_output ? PICK (random, outputs) : outputs[0];
  gint width = g_rand_int_range (random, 8, trial == 0 ? 700 : 150);
  gint height = g_rand_int_range (random, 33, 50);
  gboolean yuv = GST_VIDEO_FORMAT_INFO_IS_YUV (
      gst_video_format_get_info (gst_video_format_from_string (format)));
  const gchar *siting = PICK (random, sitings);
  g_autofree gchar *input = g_strdup_printf (
      "video/x-raw,format=%s,width=%d,height=%d,framerate=60/1,"
      "chroma-site=%s,colorimetry=(string)%s",
      format, width, height, siting,
      yuv ? PICK (random, colorimetries) : "sRGB");
  g_autoptr (GstCaps) caps = gst_caps_from_string (input);
  g_autofree gchar *unscaled = NULL;
  g_autoptr (GstBuffer) frame = NULL;
  g_autoptr (GBytes) expected = NULL;
  GstVideoInfo info;

  fail_unless (gst_video_info_from_caps (&info, caps));
  frame = new_frame (random, &info, trial % 2);
  if (plain && trial % 2) {
    const GstVideoCropMeta *crop = gst_buffer_get_video_crop_meta (frame);

    /* As wide as the crop, with bars above and below. */
    unscaled = g_strdup_printf ("%s,width=%u,height=%u,pixel-aspect-ratio=1/1",
        output, crop->width, crop->height + 4);
    output = unscaled;
  }
  expected = convert ("c", 1, properties, input, output, frame);

  for (gint i = 0; dlp_kernels_get_tier (i); i++) {
    const gchar *tier = dlp_kernels_get_tier (i);
    guint n_threads = i == 0 ? 2 : 1 + (trial + i) % 3;
    g_autoptr (GBytes) got =
        convert (tier, n_threads, properties, input, output, frame);

    fail_unless (g_bytes_equal (got, expected),
        "Tier %s on %u threads differs: %s ! dlpformat %s ! %s", tier,
        n_threads, input, properties, output);
  }
}

GST_START_TEST (test_same_bytes)
{
  g_autoptr (GRand) random = g_rand_new_with_seed (5);

  for (guint i = 0; i < G_N_ELEMENTS (formats); i++)
    for (guint trial = 0; trial < N_TRIALS; trial++)
      run_trial (random, formats[i], trial);
}
GST_END_TEST;

static Suite *
tiers_suite (void)
{
  Suite *suite = suite_create ("tiers");
  TCase *tests = tcase_create ("general");

  suite_add_tcase (suite, tests);
  tcase_add_test (tests, test_same_bytes);
  return suite;
}

GST_CHECK_MAIN (tiers);
