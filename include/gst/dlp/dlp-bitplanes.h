/* SPDX-License-Identifier: LGPL-2.1-or-later */

#pragma once

#include <gst/dlp/dlp-prelude.h>

G_BEGIN_DECLS

/**
 * GST_DLP_BITPLANES_MEDIA_TYPE:
 *
 * The media type of bit planes.
 *
 * Since: 0.1
 */
#define GST_DLP_BITPLANES_MEDIA_TYPE "video/x-dlp-bitplanes"

/**
 * GST_DLP_MAX_DEPTH:
 *
 * The most planes that a channel can have.
 *
 * Since: 0.1
 */
#define GST_DLP_MAX_DEPTH 12

/**
 * GST_DLP_MAX_SIZE:
 *
 * The greatest width or height of a frame, in pixels.
 *
 * Since: 0.1
 */
#define GST_DLP_MAX_SIZE 16384

/**
 * GST_DLP_BITPLANES_CAPS:
 *
 * Caps of all bit planes, for pad templates.
 *
 * Since: 0.1
 */
#define GST_DLP_BITPLANES_CAPS \
  "video/x-dlp-bitplanes, format = (string) { RGB, GRAY }, " \
  "depth = (int) [ 1, 12 ], width = (int) [ 1, 16384 ], " \
  "height = (int) [ 1, 16384 ], framerate = (fraction) [ 0, max ]"

/**
 * GST_DLP_CAPS_FIELD_BUS_DEPTH:
 *
 * Optional int in a sink's raw video caps: the bits of each channel that reach
 * the controller. Absent means all that the pixel format has.
 *
 * Since: 0.1
 */
#define GST_DLP_CAPS_FIELD_BUS_DEPTH "dlp-bus-depth"

/**
 * GST_DLP_CAPS_FIELD_DMD:
 *
 * Optional string in a sink's caps: the name of the DMD on which this size is
 * one pixel for each mirror.
 *
 * Since: 0.1
 */
#define GST_DLP_CAPS_FIELD_DMD "dlp-dmd"

/**
 * GST_DLP_CAPS_FIELD_PATTERN:
 *
 * Optional boolean in a stream's caps: %TRUE if the frames are exact patterns,
 * of which none may be altered, dropped or shown twice.
 *
 * Since: 0.1
 */
#define GST_DLP_CAPS_FIELD_PATTERN "dlp-pattern"

/**
 * GstDlpBitplanesFormat:
 * @GST_DLP_BITPLANES_FORMAT_RGB: three channels: red, green, blue
 * @GST_DLP_BITPLANES_FORMAT_GRAY: one channel
 *
 * The channels of a frame of bit planes.
 *
 * Since: 0.1
 */
typedef enum
{
  GST_DLP_BITPLANES_FORMAT_RGB,
  GST_DLP_BITPLANES_FORMAT_GRAY,
} GstDlpBitplanesFormat;

/**
 * GstDlpBitplanesInfo:
 * @format: the channels
 * @depth: planes in each channel
 * @width: mirrors in a row
 * @height: rows
 * @fps_n: frame rate numerator; 0 if variable
 * @fps_d: frame rate denominator
 * @n_channels: 3 or 1
 * @row_size: bytes in a row
 * @plane_size: bytes in a plane
 * @size: bytes in a frame
 *
 * The layout of a frame of bit planes. Channels follow one another; within a
 * channel the most significant plane is first; rows run from the top; bit 7 is
 * the leftmost mirror; 1 is on; spare bits are 0; there are no gaps.
 *
 * Since: 0.1
 */
typedef struct _GstDlpBitplanesInfo GstDlpBitplanesInfo;

struct _GstDlpBitplanesInfo
{
  GstDlpBitplanesFormat format;
  guint depth;
  guint width;
  guint height;
  gint fps_n;
  gint fps_d;

  guint n_channels;
  gsize row_size;
  gsize plane_size;
  gsize size;

  /*< private >*/
  gpointer _gst_reserved[GST_PADDING];
};

GST_DLP_API
gboolean gst_dlp_bitplanes_info_init (GstDlpBitplanesInfo *info,
    GstDlpBitplanesFormat format, guint depth, guint width, guint height);

GST_DLP_API
gboolean gst_dlp_bitplanes_info_from_caps (GstDlpBitplanesInfo *info,
    const GstCaps *caps);

GST_DLP_API
GstCaps *gst_dlp_bitplanes_info_to_caps (const GstDlpBitplanesInfo *info);

GST_DLP_API
gsize gst_dlp_bitplanes_info_get_offset (const GstDlpBitplanesInfo *info,
    guint channel, guint plane, guint row);

G_END_DECLS
