/* SPDX-License-Identifier: LGPL-2.1-or-later */

#include <gst/dlp/dlp-bitplanes.h>

static const gchar *const format_names[] = { "RGB", "GRAY" };

/**
 * gst_dlp_bitplanes_info_init:
 * @info: (out caller-allocates): the layout
 * @format: the channels
 * @depth: planes in each channel, 1 to %GST_DLP_MAX_DEPTH
 * @width: mirrors in a row, 1 to %GST_DLP_MAX_SIZE
 * @height: rows, 1 to %GST_DLP_MAX_SIZE
 *
 * Works out a layout, with a variable frame rate.
 *
 * Returns: %FALSE if an argument is out of range
 *
 * Since: 0.1
 */
gboolean
gst_dlp_bitplanes_info_init (GstDlpBitplanesInfo *info,
    GstDlpBitplanesFormat format, guint depth, guint width, guint height)
{
  g_return_val_if_fail (info != NULL, FALSE);

  *info = (GstDlpBitplanesInfo){ .fps_d = 1 };
  if ((guint) format >= G_N_ELEMENTS (format_names) || depth < 1 ||
      depth > GST_DLP_MAX_DEPTH || width < 1 || width > GST_DLP_MAX_SIZE ||
      height < 1 || height > GST_DLP_MAX_SIZE)
    return FALSE;

  info->format = format;
  info->depth = depth;
  info->width = width;
  info->height = height;
  info->n_channels = format == GST_DLP_BITPLANES_FORMAT_RGB ? 3 : 1;
  info->row_size = (width + 7) / 8;
  info->plane_size = info->row_size * height;
  info->size = info->plane_size * depth * info->n_channels;
  return TRUE;
}

/**
 * gst_dlp_bitplanes_info_from_caps:
 * @info: (out caller-allocates): the layout
 * @caps: fixed caps
 *
 * Reads a layout from caps.
 *
 * Returns: %FALSE if @caps do not describe bit planes
 *
 * Since: 0.1
 */
gboolean
gst_dlp_bitplanes_info_from_caps (GstDlpBitplanesInfo *info,
    const GstCaps *caps)
{
  g_return_val_if_fail (info != NULL, FALSE);
  g_return_val_if_fail (GST_IS_CAPS (caps), FALSE);

  if (!gst_caps_is_fixed (caps))
    return FALSE;

  const GstStructure *fields = gst_caps_get_structure (caps, 0);
  gint depth, width, height;
  if (!gst_structure_has_name (fields, GST_DLP_BITPLANES_MEDIA_TYPE) ||
      !gst_structure_get_int (fields, "depth", &depth) ||
      !gst_structure_get_int (fields, "width", &width) ||
      !gst_structure_get_int (fields, "height", &height))
    return FALSE;

  const gchar *name = gst_structure_get_string (fields, "format");
  guint format = 0;
  while (format < G_N_ELEMENTS (format_names) &&
      g_strcmp0 (name, format_names[format]) != 0)
    format++;
  if (!gst_dlp_bitplanes_info_init (info, format, depth, width, height))
    return FALSE;

  gst_structure_get_fraction (fields, "framerate", &info->fps_n, &info->fps_d);
  return info->fps_n >= 0;
}

/**
 * gst_dlp_bitplanes_info_to_caps:
 * @info: a layout
 *
 * Describes a layout as caps.
 *
 * Returns: (transfer full): fixed caps
 *
 * Since: 0.1
 */
GstCaps *
gst_dlp_bitplanes_info_to_caps (const GstDlpBitplanesInfo *info)
{
  g_return_val_if_fail (info != NULL && info->size > 0, NULL);

  return gst_caps_new_simple (GST_DLP_BITPLANES_MEDIA_TYPE, "format",
      G_TYPE_STRING, format_names[info->format], "depth", G_TYPE_INT,
      info->depth, "width", G_TYPE_INT, info->width, "height", G_TYPE_INT,
      info->height, "framerate", GST_TYPE_FRACTION, info->fps_n, info->fps_d,
      NULL);
}

/**
 * gst_dlp_bitplanes_info_get_offset:
 * @info: a layout
 * @channel: 0 for red or gray, 1 for green, 2 for blue
 * @plane: 0 for the most significant plane
 * @row: 0 for the top row
 *
 * Finds a row in a frame.
 *
 * Returns: its offset in bytes
 *
 * Since: 0.1
 */
gsize
gst_dlp_bitplanes_info_get_offset (const GstDlpBitplanesInfo *info,
    guint channel, guint plane, guint row)
{
  g_return_val_if_fail (info != NULL, 0);
  g_return_val_if_fail (channel < info->n_channels && plane < info->depth &&
          row < info->height,
      0);

  return (channel * info->depth + plane) * info->plane_size +
      row * info->row_size;
}
