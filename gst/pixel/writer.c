/* SPDX-License-Identifier: LGPL-2.1-or-later */

#include "gst/pixel/writer.h"

#include <string.h>

guint
dlp_output_get_depth (const DlpOutput *output, guint channel)
{
  const GstVideoFormatInfo *format = gst_video_format_get_info (output->format);

  if (output->format == GST_VIDEO_FORMAT_UNKNOWN)
    return output->depth;
  return MIN (output->depth, format->depth[channel % output->n_channels]);
}

static void
write_planes (const DlpOutput *output, const DlpKernels *kernels,
    const DlpLevels *levels, guint8 *dst)
{
  gsize plane_size = (gsize) ((output->width + 7) / 8) * output->height;

  for (guint i = 0; i < output->n_channels; i++) {
    kernels->split (dst, plane_size, levels->high[i], MIN (output->depth, 8),
        output->width);
    if (output->depth > 8)
      kernels->split (dst + 8 * plane_size, plane_size, levels->low[i],
          output->depth - 8, output->width);
    dst += output->depth * plane_size;
  }
}

static void
write_raw (const DlpOutput *output, const DlpKernels *kernels,
    const DlpLevels *levels, guint8 *dst)
{
  const GstVideoFormatInfo *format = gst_video_format_get_info (output->format);
  const guint8 *opaque = levels->opaque;
  const guint8 *bytes[] = { opaque, opaque, opaque, opaque };
  guint8 *const *rgb = levels->high;
  guint red = output->format == GST_VIDEO_FORMAT_RGB16 ? 0 : 2;

  for (guint i = 0; i < output->n_channels; i++) {
    if (output->depth < format->depth[i])
      kernels->replicate (rgb[i], output->depth, output->width);
    bytes[format->poffset[i]] = rgb[i];
  }

  switch (format->pixel_stride[0]) {
    case 1:
      memcpy (dst, rgb[0], output->width);
      break;
    case 2:
      kernels->pack16 (dst,
          (const guint8 *[]){ rgb[red], rgb[1], rgb[2 - red] }, output->width);
      break;
    case 3:
      kernels->pack24 (dst, bytes, output->width);
      break;
    default:
      kernels->pack32 (dst, bytes, output->width);
  }
}

void
dlp_output_write_row (const DlpOutput *output, const DlpKernels *kernels,
    const DlpLevels *levels, guint8 *dst)
{
  if (output->format == GST_VIDEO_FORMAT_UNKNOWN)
    write_planes (output, kernels, levels, dst);
  else
    write_raw (output, kernels, levels, dst);
}
