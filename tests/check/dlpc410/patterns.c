/* SPDX-License-Identifier: LGPL-2.1-or-later */

/* Binary patterns through both boards. */

#include "ext/models/discovery4100.h"
#include "ext/models/dlpc410-stream.h"
#include "tests/check/dlpc410/rig.h"

static const struct
{
  const gchar *name;
  const DlpDlpc410CoreState *(*get_dmd) (DlpModel *model);
} boards[] = {
  { "discovery4100", dlp_discovery4100_model_get_dmd },
  { "dlpc410-stream", dlp_dlpc410_stream_model_get_dmd },
};

static const GstVideoOrientationMethod directions[] = {
  GST_VIDEO_ORIENTATION_IDENTITY,
  GST_VIDEO_ORIENTATION_HORIZ,
  GST_VIDEO_ORIENTATION_VERT,
  GST_VIDEO_ORIENTATION_180,
};

GST_START_TEST (random_patterns_arrive_mirror_for_mirror)
{
  static const gchar *const dmds[] = { "dlp7000", "dlp9500", "dlp650lnir" };

  for (guint d = 0; d < G_N_ELEMENTS (dmds); d++) {
    g_autoptr (Rig) rig = rig_new (boards[__i__].name, "dmd", dmds[d], NULL);
    const DlpDlpc410CoreState *state = boards[__i__].get_dmd (rig->model);

    assert_works (rig, rig_start (rig));
    for (guint i = 0; i < G_N_ELEMENTS (directions); i++) {
      g_autoptr (GstBuffer) frame = make_noise (rig->dmd, 1, i);

      rig->controls.direction = directions[i];
      assert_works (rig, rig_apply (rig) && rig_show (rig, frame));
      fail_unless (mirrors_match (state->mirrors, rig->dmd, frame,
                       directions[i]),
          "%s, direction %u", dmds[d], directions[i]);
    }
  }
}
GST_END_TEST;

/* All frames are late, as they are a microsecond apart. */
GST_START_TEST (no_pattern_is_dropped_or_shown_twice)
{
  g_autofree gchar *properties =
      g_strdup_printf ("board=%s sync=true qos=true max-lateness=0",
          boards[__i__].name);
  g_autoptr (Projector) projector = projector_new (
      "appsrc name=source format=time ! dlpformat mode=pattern depth=1",
      properties);
  g_autoptr (GstCaps) caps = gst_caps_from_string (
      "video/x-raw, format=GRAY8, width=1024, height=768, framerate=1000/1");
  const guint n_frames = 6;

  fail_unless (projector_start (projector));
  for (guint i = 0; i < n_frames; i++) {
    guint8 *pixels = g_malloc0 (1024 * 768);
    GstBuffer *frame = gst_buffer_new_wrapped (pixels, 1024 * 768);

    pixels[i] = 255;
    GST_BUFFER_PTS (frame) = i * GST_USECOND;
    GST_BUFFER_DURATION (frame) = GST_USECOND;
    projector_push (projector, caps, frame);
  }
  for (guint i = 0; i < n_frames; i++) {
    g_autoptr (GstSample) picture = projector_pull (projector);
    g_autoptr (GstStructure) notice =
        projector_take_notice (projector, "dlp-pattern-shown");
    guint64 index = G_MAXUINT64;

    gst_structure_get_uint64 (notice, "index", &index);
    assert_equals_int (index, i);
    for (guint x = 0; x < n_frames; x++)
      assert_equals_int (picture_get_pixel (picture, x, 0),
          x == i ? 0xffffff : 0);
  }
  projector_end (projector);
  assert_equals_int (projector_get_count (projector, "frames-shown"), n_frames);
}
GST_END_TEST;

GST_START_TEST (video_is_dithered_for_the_discovery)
{
  g_autoptr (Projector) projector = projector_new (
      "videotestsrc name=source num-buffers=1 pattern=solid-color "
      "foreground-color=0xff808080 ! video/x-raw,format=RGB ! dlpformat",
      "board=discovery4100");
  guint lit = 0;

  fail_unless (projector_start (projector));
  g_autoptr (GstSample) picture = projector_pull (projector);
  for (guint i = 0; i < 64 * 64; i++)
    lit += picture_get_pixel (picture, 256 + i % 64, 256 + i / 64) != 0;
  /* Code 128 of sRGB is 21.6 % of the light. */
  fail_unless (ABS (lit / 4096.0 - 0.216) < 0.005, "%u are lit", lit);
  projector_end (projector);
}
GST_END_TEST;

DLP_CHECK_MAIN (patterns, {
  ADD_TABLE_TEST (random_patterns_arrive_mirror_for_mirror, boards);
  ADD_TABLE_TEST (no_pattern_is_dropped_or_shown_twice, boards);
  ADD_TEST (video_is_dithered_for_the_discovery);
})
