/* SPDX-License-Identifier: LGPL-2.1-or-later */

/* Maps video buffers without trusting them. */

#pragma once

#include <gst/video/video.h>

/* What can be told without mapping it. */
gboolean dlp_frame_check (const GstVideoInfo *info, GstBuffer *buffer,
    GError **error);

/* As gst_video_frame_map(), but it refuses a buffer that is too short for its
 * strides, or whose video meta contradicts @info. */
gboolean dlp_frame_map (GstVideoFrame *frame, const GstVideoInfo *info,
    GstBuffer *buffer, GstMapFlags flags, GError **error);

/* The part of @frame that is to be shown: its crop meta, or the size in @info.
 */
gboolean dlp_frame_get_picture (const GstVideoFrame *frame,
    const GstVideoInfo *info, GstVideoRectangle *picture, GError **error);
