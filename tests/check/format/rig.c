/* SPDX-License-Identifier: LGPL-2.1-or-later */

#include "tests/check/format/rig.h"

/* What is being tried, for the message of a failure. */
static gchar settings_text[256], input_text[512];

void
rig_check_near (const gchar *what, gdouble value, gdouble wanted,
    gdouble margin, const gchar *file, gint line)
{
  if (!(fabs (value - wanted) <= margin))
    ck_abort_msg ("%s:%d: %s is %g, not %g (%s; %s)", file, line, what, value,
        wanted, settings_text, input_text);
}

guint
paint_noise (const Rig *rig, guint c, guint x, guint y)
{
  guint32 hash = (x * 7919 + y * 104729 + c * 1299709 + 1) * 2654435761u;

  return c == 3 ? G_MAXUINT : (hash ^ hash >> 15) * 2246822519u >> 16;
}

guint
paint_white (const Rig *rig, guint c, guint x, guint y)
{
  return G_MAXUINT;
}

void
rig_set (Rig *rig, const gchar *properties, ...)
{
  g_auto (GStrv) words = NULL;
  va_list arguments;

  va_start (arguments, properties);
  g_vsnprintf (settings_text, sizeof settings_text, properties, arguments);
  va_end (arguments);
  words = g_strsplit_set (settings_text, " =", -1);
  for (guint i = 0; words[i]; i += 2) {
    fail_unless (g_object_class_find_property (
                     G_OBJECT_GET_CLASS (rig->element), words[i]) != NULL);
    gst_util_set_object_arg (G_OBJECT (rig->element), words[i], words[i + 1]);
  }
}

Rig *
rig_new (const gchar *properties, const gchar *output)
{
  Rig *rig = g_new0 (Rig, 1);

  rig->harness = gst_harness_new ("dlpformat");
  rig->element = rig->harness->element;
  rig->bus = gst_bus_new ();
  gst_element_set_bus (rig->element, rig->bus);
  rig_set (rig, "%s", properties);
  gst_harness_set_sink_caps_str (rig->harness, output);
  return rig;
}

static void
drop_output (Rig *rig)
{
  if (rig->output)
    gst_buffer_unmap (rig->output, &rig->map);
  gst_clear_buffer (&rig->output);
}

void
rig_free (Rig *rig)
{
  drop_output (rig);
  gst_bus_set_flushing (rig->bus, TRUE);
  gst_harness_teardown (rig->harness);
  gst_object_unref (rig->bus);
  g_free (rig);
}

void
rig_set_input (Rig *rig, const gchar *format, gint width, gint height,
    const gchar *more)
{
  GstCaps *caps;

  g_snprintf (input_text, sizeof input_text,
      "video/x-raw,format=%s,width=%d,height=%d,framerate=25/1%s%s", format,
      width, height, more ? "," : "", more ? more : "");
  caps = gst_caps_from_string (input_text);
  fail_unless (gst_video_info_from_caps (&rig->input, caps));
  gst_harness_set_src_caps (rig->harness, caps);
}

/* A row as the format's pack function takes it: alpha first. */
static void
paint_row (const Rig *rig, Painter painter, gint y, guint16 *row)
{
  const GstVideoFormatInfo *format = rig->input.finfo;
  guint bits = gst_video_format_get_info (format->unpack_format)->bits;

  for (guint c = 0; c < 4; c++) {
    guint depth =
        c < format->n_components && !GST_VIDEO_FORMAT_INFO_HAS_PALETTE (format)
        ? format->depth[c]
        : bits;

    for (gint x = 0; x < rig->input.width; x++) {
      guint value = painter (rig, c, x, y) << (bits - depth);

      if (bits == 8)
        ((guint8 *) row)[4 * x + (c + 1) % 4] = value;
      else
        row[4 * x + (c + 1) % 4] = value;
    }
  }
}

GstBuffer *
rig_paint (const Rig *rig, Painter painter)
{
  const GstVideoInfo *info = &rig->input;
  GstBuffer *buffer = gst_buffer_new_allocate (NULL, info->size, NULL);
  guint16 *row = g_new0 (guint16, 4 * (info->width + 8));
  gsize palette_size;
  gconstpointer palette =
      gst_video_format_get_palette (info->finfo->format, &palette_size);
  GstVideoFrame frame;

  gst_buffer_memset (buffer, 0, 0x5a, info->size);
  fail_unless (gst_video_frame_map (&frame, info, buffer, GST_MAP_WRITE));
  if (palette)
    memcpy (frame.data[1], palette, palette_size);
  for (gint y = 0; y < info->height; y++) {
    paint_row (rig, painter, y, row);
    info->finfo->pack_func (info->finfo, GST_VIDEO_PACK_FLAG_NONE, row, 0,
        frame.data, frame.info.stride, info->chroma_site, y, info->width);
  }
  gst_video_frame_unmap (&frame);
  g_free (row);
  return buffer;
}

void
rig_convert (Rig *rig, GstBuffer *buffer)
{
  g_autoptr (GstCaps) caps = NULL;

  drop_output (rig);
  buffer = gst_buffer_make_writable (buffer);
  GST_BUFFER_DURATION (buffer) = GST_SECOND / 25;
  GST_BUFFER_PTS (buffer) = rig->n_frames++ * GST_SECOND / 25;
  if (gst_harness_push (rig->harness, buffer) != GST_FLOW_OK)
    rig_assert_complaint (rig, GST_MESSAGE_ERROR, NULL);
  rig->output = gst_harness_try_pull (rig->harness);
  assert_same (rig->output != NULL, TRUE);
  gst_buffer_map (rig->output, &rig->map, GST_MAP_READ);

  caps = gst_pad_get_current_caps (rig->harness->sinkpad);
  rig->planes = (GstDlpBitplanesInfo){ 0 };
  if (gst_structure_has_name (gst_caps_get_structure (caps, 0), PLANES))
    fail_unless (gst_dlp_bitplanes_info_from_caps (&rig->planes, caps));
  else
    fail_unless (gst_video_info_from_caps (&rig->raw, caps));
  rig->width = rig->planes.depth ? rig->planes.width : (guint) rig->raw.width;
  rig->height =
      rig->planes.depth ? rig->planes.height : (guint) rig->raw.height;
  assert_same (rig->map.size,
      rig->planes.depth ? rig->planes.size : rig->raw.size);
}

void
rig_show (Rig *rig, Painter painter)
{
  rig_convert (rig, rig_paint (rig, painter));
}

guint
rig_level (const Rig *rig, guint c, guint x, guint y)
{
  const GstVideoInfo *raw = &rig->raw;
  guint depth = rig->planes.depth, level = 0;
  const guint8 *at = rig->map.data;

  if (depth == 0) {
    at += y * raw->stride[0] + x * raw->finfo->pixel_stride[0];
    if (raw->finfo->pixel_stride[0] != 2)
      return at[raw->finfo->poffset[c]];
    c = raw->finfo->format == GST_VIDEO_FORMAT_BGR16 ? 2 - c : c;
    return (*(const guint16 *) at >> (guint[]){ 11, 5, 0 }[c]) %
        (c == 1 ? 64 : 32);
  }
  for (guint plane = c * depth; plane < (c + 1) * depth; plane++) {
    guint8 bits =
        at[(plane * rig->height + y) * ((rig->width + 7) / 8) + x / 8];

    level = level << 1 | (bits >> (7 - x % 8) & 1);
  }
  return level;
}

gdouble
rig_duty (const Rig *rig, guint c, guint x, guint y)
{
  return rig_level (rig, c, x, y) / (exp2 (rig->planes.depth) - 1);
}

gdouble
rig_mean_level (const Rig *rig, guint c, guint left, guint top, guint width,
    guint height)
{
  gdouble sum = 0;

  for (guint y = top; y < top + height; y++)
    for (guint x = left; x < left + width; x++)
      sum += rig_level (rig, c, x, y);
  return sum / (width * height);
}

gboolean
rig_output_equals (const Rig *rig, GstBuffer *other)
{
  return gst_buffer_get_size (other) == rig->map.size &&
      gst_buffer_memcmp (other, 0, rig->map.data, rig->map.size) == 0;
}

void
rig_assert_complaint (Rig *rig, GstMessageType type, const gchar *part)
{
  g_autoptr (GstMessage) message = gst_bus_pop_filtered (rig->bus, type);
  g_autoptr (GError) error = NULL;

  if (message)
    gst_structure_get (gst_message_get_structure (message), "gerror",
        G_TYPE_ERROR, &error, NULL);
  if (error ? !part || !strstr (error->message, part) : part != NULL)
    ck_abort_msg ("Wanted \"%s\", got \"%s\" (%s; %s)", part ? part : "",
        error ? error->message : "", settings_text, input_text);
  fail_if (gst_bus_pop_filtered (rig->bus, type), "A second complaint");
}

gdouble
srgb_to_light (gdouble value)
{
  return value > 0.04045 ? pow ((value + 0.055) / 1.055, 2.4) : value / 12.92;
}

gdouble
light_to_srgb (gdouble light)
{
  return light > 0.0031308 ? 1.055 * pow (light, 1 / 2.4) - 0.055
                           : 12.92 * light;
}

/* Blurs along rows, and transposes. */
static void
blur_rows (gdouble *to, const gdouble *from, gint width, gint height,
    gdouble sigma)
{
  gint reach = ceil (3 * sigma);
  gdouble total = 0;

  memset (to, 0, width * height * sizeof *to);
  for (gint k = -reach; k <= reach; k++)
    total += exp (-k * k / (2 * sigma * sigma));
  for (gint k = -reach; k <= reach; k++) {
    gdouble weight = exp (-k * k / (2 * sigma * sigma)) / total;

    for (gint y = 0; y < height; y++)
      for (gint x = 0; x < width; x++)
        to[x * height + y] +=
            weight * from[y * width + (x + k + width) % width];
  }
}

void
blur (gdouble *values, gint width, gint height, gdouble sigma)
{
  gdouble *turned = g_new (gdouble, width * height);

  blur_rows (turned, values, width, height, sigma);
  blur_rows (values, turned, height, width, sigma);
  g_free (turned);
}
