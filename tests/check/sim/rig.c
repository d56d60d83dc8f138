/* SPDX-License-Identifier: LGPL-2.1-or-later */

#include "tests/check/sim/rig.h"

guint
level_noise (guint channel, guint x, guint y)
{
  guint32 hash = (x + 1) * 2654435761u ^ (y * 3 + channel + 1) * 2246822519u;

  return (hash ^ hash >> 15) * 3266489917u >> 16;
}

guint
level_white (guint channel, guint x, guint y)
{
  return G_MAXUINT;
}

guint
level_black (guint channel, guint x, guint y)
{
  return 0;
}

Rig *
rig_new (const gchar *properties, const gchar *output)
{
  g_autofree gchar *launch = g_strconcat ("dlpsim ", properties, NULL);
  g_autofree gchar *caps = g_strconcat ("video/x-raw,", output, NULL);
  g_autoptr (GError) error = NULL;
  Rig *rig = g_new0 (Rig, 1);

  rig->sim = gst_object_ref_sink (gst_parse_launch (launch, &error));
  fail_if (error, "%s: %s", launch, error ? error->message : "");
  rig->bus = gst_bus_new ();
  gst_element_set_bus (rig->sim, rig->bus);
  rig->harness = gst_harness_new_with_element (rig->sim, "sink", "src");
  gst_harness_set_sink_caps_str (rig->harness, caps);
  return rig;
}

Rig *
rig_new_linear (const gchar *properties, const gchar *output)
{
  g_autofree gchar *linear = g_strconcat ("transfer=linear ", properties, NULL);
  g_autofree gchar *wide =
      g_strconcat ("format=ARGB64", *output ? "," : "", output, NULL);

  return rig_new (linear, wide);
}

void
rig_free (Rig *rig)
{
  if (rig->picture.buffer)
    gst_video_frame_unmap (&rig->picture);
  gst_bus_set_flushing (rig->bus, TRUE);
  gst_harness_teardown (rig->harness);
  gst_object_unref (rig->sim);
  gst_object_unref (rig->bus);
  g_free (rig);
}

void
rig_set_input (Rig *rig, guint n_channels, guint depth, guint width,
    guint height, gint fps)
{
  fail_unless (gst_dlp_bitplanes_info_init (&rig->layout,
      n_channels == 3 ? GST_DLP_BITPLANES_FORMAT_RGB
                      : GST_DLP_BITPLANES_FORMAT_GRAY,
      depth, width, height));
  rig->layout.fps_n = fps;
  gst_harness_set_src_caps (rig->harness,
      gst_dlp_bitplanes_info_to_caps (&rig->layout));
}

GstBuffer *
make_planes (const GstDlpBitplanesInfo *layout, LevelFunc level)
{
  guint8 *data = g_malloc0 (layout->size);

  for (guint c = 0; c < layout->n_channels; c++) {
    for (guint y = 0; y < layout->height; y++) {
      for (guint x = 0; x < layout->width; x++) {
        guint bits = level (c, x, y);

        for (guint plane = 0; plane < layout->depth; plane++) {
          gsize row = (c * layout->depth + plane) * layout->height + y;

          if (bits >> (layout->depth - 1 - plane) & 1)
            data[row * layout->row_size + x / 8] |= 0x80 >> x % 8;
        }
      }
    }
  }
  return gst_buffer_new_wrapped (data, layout->size);
}

GstFlowReturn
rig_push (Rig *rig, LevelFunc level)
{
  GstBuffer *buffer = make_planes (&rig->layout, level);

  if (rig->layout.fps_n > 0) {
    GST_BUFFER_DURATION (buffer) = GST_SECOND / rig->layout.fps_n;
    GST_BUFFER_PTS (buffer) = rig->n_frames++ * GST_BUFFER_DURATION (buffer);
  }
  return gst_harness_push (rig->harness, buffer);
}

void
rig_pull (Rig *rig)
{
  g_autoptr (GstBuffer) buffer = gst_harness_try_pull (rig->harness);
  g_autoptr (GstCaps) caps = gst_pad_get_current_caps (rig->harness->sinkpad);
  GstVideoInfo info;

  fail_unless (buffer && gst_video_info_from_caps (&info, caps));
  if (rig->picture.buffer)
    gst_video_frame_unmap (&rig->picture);
  fail_unless (gst_video_frame_map (&rig->picture, &info, buffer,
      GST_MAP_READ));
}

void
rig_show (Rig *rig, LevelFunc level)
{
  assert_equals_int (rig_push (rig, level), GST_FLOW_OK);
  rig_pull (rig);
}

gdouble
rig_sample (const Rig *rig, guint channel, guint x, guint y)
{
  const GstVideoFrame *frame = &rig->picture;
  const guint8 *sample = GST_VIDEO_FRAME_COMP_DATA (frame, channel) +
      y * GST_VIDEO_FRAME_COMP_STRIDE (frame, channel) +
      x * GST_VIDEO_FRAME_COMP_PSTRIDE (frame, channel);

  if (GST_VIDEO_FRAME_COMP_DEPTH (frame, 0) == 8)
    return *sample / 255.;
  if (GST_VIDEO_INFO_IS_GRAY (&frame->info))
    return GST_READ_UINT16_LE (sample) / 65535.;
  return *(const guint16 *) sample / 65535.;
}

gdouble
rig_duty (const Rig *rig, LevelFunc level, guint channel, guint x, guint y)
{
  guint white = (1 << rig->layout.depth) - 1;

  return (gdouble) (level (channel % rig->layout.n_channels, x, y) & white) /
      white;
}

void
rig_assert_complaint (Rig *rig, GstMessageType type, const gchar *part)
{
  g_autoptr (GstMessage) message = gst_bus_pop_filtered (rig->bus, type);
  g_autoptr (GError) error = NULL;

  fail_unless (message != NULL, "no complaint about \"%s\"", part);
  if (type == GST_MESSAGE_ERROR)
    gst_message_parse_error (message, &error, NULL);
  else
    gst_message_parse_warning (message, &error, NULL);
  assert_contains (error->message, part);
}
