/* SPDX-License-Identifier: LGPL-2.1-or-later */

#include "gst/format/frames.h"

#include <gst/dlp/dlp.h>

#define refuse(error, ...) \
  (g_set_error (error, GST_STREAM_ERROR, GST_STREAM_ERROR_FORMAT, \
       __VA_ARGS__), \
      FALSE)

/* Finds the bytes of a plane that are read, counted from its first row. */
static void
find_extent (const GstVideoFrame *frame, guint plane, gint64 *begin,
    gint64 *end)
{
  const GstVideoFormatInfo *format = frame->info.finfo;
  gint64 stride = frame->info.stride[plane], row_size = 0, last_row = 0;
  GstVideoInfo tight;

  if (GST_VIDEO_FORMAT_INFO_HAS_PALETTE (format) && plane == 1) {
    row_size = 256 * 4;
  } else if (GST_VIDEO_FORMAT_INFO_IS_TILED (format)) {
    row_size = (gint64) GST_VIDEO_TILE_X_TILES (stride) *
        GST_VIDEO_TILE_Y_TILES (stride) *
        GST_VIDEO_FORMAT_INFO_TILE_SIZE (format, plane);
  } else {
    for (guint i = 0; i < format->n_components; i++) {
      if (format->plane[i] != plane)
        continue;
      last_row = stride * (GST_VIDEO_FRAME_COMP_HEIGHT (frame, i) - 1);
      row_size = MAX (row_size,
          format->pixel_stride[i] * GST_VIDEO_FRAME_COMP_WIDTH (frame, i));
    }
  }
  /* Formats that pack samples across bytes have no pixel stride. */
  if (row_size == 0 &&
      gst_video_info_set_format (&tight, format->format, frame->info.width,
          frame->info.height))
    row_size = tight.stride[plane];

  *begin = MIN (last_row, 0);
  *end = MAX (last_row, 0) + row_size;
}

static gboolean
holds_its_planes (const GstVideoFrame *frame)
{
  for (guint plane = 0; plane < GST_VIDEO_FRAME_N_PLANES (frame); plane++) {
    const GstMapInfo *map = &frame->map[frame->meta ? plane : 0];
    gint64 offset = (guint8 *) frame->data[plane] - map->data, begin, end;

    /* A meta with its own map function need not say what it mapped. */
    if (!map->data)
      continue;
    find_extent (frame, plane, &begin, &end);
    if (offset + begin < 0 || offset + end > (gint64) map->size)
      return FALSE;
  }
  return TRUE;
}

static gboolean
refuse_size (const GstVideoInfo *info, GstBuffer *buffer, GError **error)
{
  return refuse (error,
      "A buffer of %" G_GSIZE_FORMAT " bytes does not hold a frame of %dx%d "
      "%s, which takes %" G_GSIZE_FORMAT " without padding. Check the caps; "
      "for a raw file, use rawvideoparse.",
      gst_buffer_get_size (buffer), info->width, info->height,
      GST_VIDEO_INFO_NAME (info), info->size);
}

gboolean
dlp_frame_check (const GstVideoInfo *info, GstBuffer *buffer, GError **error)
{
  const GstVideoMeta *meta = gst_buffer_get_video_meta (buffer);

  if (meta &&
      (meta->format != GST_VIDEO_INFO_FORMAT (info) ||
          meta->n_planes != GST_VIDEO_INFO_N_PLANES (info) ||
          meta->width < (guint) info->width ||
          meta->height < (guint) info->height ||
          MAX (meta->width, meta->height) > GST_DLP_MAX_SIZE))
    return refuse (error,
        "A buffer holds %ux%u %s, but its caps say %dx%d %s. "
        "The element that made it must send new caps.",
        meta->width, meta->height, gst_video_format_to_string (meta->format),
        info->width, info->height, GST_VIDEO_INFO_NAME (info));
  return meta || gst_buffer_get_size (buffer) >= info->size ||
      refuse_size (info, buffer, error);
}

gboolean
dlp_frame_map (GstVideoFrame *frame, const GstVideoInfo *info,
    GstBuffer *buffer, GstMapFlags flags, GError **error)
{
  *frame = (GstVideoFrame){ 0 };
  if (!dlp_frame_check (info, buffer, error))
    return FALSE;
  if (gst_video_frame_map (frame, info, buffer,
          flags | GST_VIDEO_FRAME_MAP_FLAG_NO_REF)) {
    if (holds_its_planes (frame))
      return TRUE;
    gst_video_frame_unmap (frame);
  }
  return refuse_size (info, buffer, error);
}

gboolean
dlp_frame_get_picture (const GstVideoFrame *frame, const GstVideoInfo *info,
    GstVideoRectangle *picture, GError **error)
{
  const GstVideoCropMeta *crop = gst_buffer_get_video_crop_meta (frame->buffer);

  *picture = (GstVideoRectangle){ 0, 0, info->width, info->height };
  if (!crop)
    return TRUE;

  if (crop->width == 0 || crop->height == 0 ||
      (gint64) crop->x + crop->width > frame->info.width ||
      (gint64) crop->y + crop->height > frame->info.height)
    return refuse (error,
        "A buffer is cropped to %ux%u at %u,%u, which is not inside its %dx%d.",
        crop->width, crop->height, crop->x, crop->y, frame->info.width,
        frame->info.height);
  *picture = (GstVideoRectangle){ crop->x, crop->y, crop->width, crop->height };
  return TRUE;
}
