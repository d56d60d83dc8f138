/* SPDX-License-Identifier: LGPL-2.1-or-later */

/* Reads lines of samples from a frame of any raw format, over black. */

#pragma once

#include "gst/pixel/kernels.h"

#include <gst/video/video.h>

/* What the samples mean, before their bias. */
typedef struct
{
  gboolean yuv;
  /* 1 for gray, else 3. */
  guint n_components;
  /* Of the deepest component. */
  guint bits;
  gint black, white;
  /* From the least to the greatest colour difference. */
  gint chroma_span;
} DlpCoding;

DlpCoding dlp_coding_of (const GstVideoInfo *info);

/* One for each thread. */
typedef struct _DlpReader DlpReader;

/* If @transposed, lines are the frame's columns. */
DlpReader *dlp_reader_new (const DlpKernels *kernels, const GstVideoInfo *info,
    gboolean transposed);
void dlp_reader_free (DlpReader *self);

/* Whether the samples are the frame's own bytes, with no alpha to apply. */
gboolean dlp_reader_takes_bytes (const DlpReader *self);

void dlp_reader_set_frame (DlpReader *self, const GstVideoFrame *frame);

/* @line, @start and @n count the component's own samples. */
void dlp_reader_read (DlpReader *self, guint component, gint line, gint start,
    gint n, gint16 *dst);
