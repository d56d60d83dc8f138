/* SPDX-License-Identifier: LGPL-2.1-or-later */

/* The caps of dlpformat.
 *
 * Queries are answered without regard to the properties and to the limit of
 * size. A clash then comes to light in dlp_caps_choose(), which can name it,
 * instead of as a failed link or a bare "not negotiated". */

#pragma once

#include "gst/format/settings.h"

#define DLP_FORMAT_SINK_CAPS GST_VIDEO_CAPS_MAKE (GST_VIDEO_FORMATS_ALL)

#define DLP_FORMAT_RAW_CAPS \
  "video/x-raw, width = (int) [ 1, 16384 ], height = (int) [ 1, 16384 ], " \
  "framerate = (fraction) [ 0, max ], format = " \
  "(string) " DLP_RAW_OUTPUT_FORMATS

#define DLP_FORMAT_SRC_CAPS GST_DLP_BITPLANES_CAPS "; " DLP_FORMAT_RAW_CAPS

/* The caps that the other pad can have, if the @direction pad has @caps. */
GstCaps *dlp_caps_transform (GstPadDirection direction, const GstCaps *caps);

/* Reads input caps, and refuses those past the limits. */
gboolean dlp_caps_parse_input (const GstCaps *caps, GstVideoInfo *info,
    GError **error);

/* Returns the fixed caps, among @offers, that lose least of the input. */
GstCaps *dlp_caps_choose (const GstVideoInfo *input, const GstCaps *offers,
    const DlpSettings *settings, GError **error);

/* What chosen caps come to. */
typedef struct
{
  DlpOutput output;
  /* If not, @raw is filled in. */
  gboolean planes;
  GstVideoInfo raw;
  /* Of a frame, in bytes. */
  gsize size;
  /* The width of a pixel over its height. */
  gdouble aspect;
  /* The pixels are the mirrors of a diamond grid. */
  gboolean diamond;
} DlpTarget;

gboolean dlp_caps_parse_output (const GstCaps *caps,
    const DlpSettings *settings, DlpTarget *target);

/* Refuses a pattern of @width by @height, before it is turned, that an output
 * of @room_width by @room_height cannot hold. */
gboolean dlp_check_pattern_size (const DlpSettings *settings, gint width,
    gint height, gint room_width, gint room_height, GError **error);
