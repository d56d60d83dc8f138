/* SPDX-License-Identifier: LGPL-2.1-or-later */

/* Gives rows of samples at the output's size and orientation. Chroma goes from
 * its own size to the output's in one step. */

#pragma once

#include "gst/pixel/geometry.h"
#include "gst/pixel/kernels.h"

/* One for each thread. */
typedef struct _DlpSampler DlpSampler;

DlpSampler *dlp_sampler_new (const DlpKernels *kernels,
    const GstVideoInfo *info, const DlpGeometry *geometry);
void dlp_sampler_free (DlpSampler *self);

void dlp_sampler_set_frame (DlpSampler *self, const GstVideoFrame *frame);

/* Describes row @y of all three components for the make_planes kernel: in the
 * frame itself if it needs no resampling, else read into @rows. */
const DlpRow *dlp_sampler_get_rows (DlpSampler *self, gint y,
    gint16 *const rows[3]);

/* @y counts from the top of the geometry's target. @dst is from dlp_row_new():
 * its margins are written to. */
void dlp_sampler_get_row (DlpSampler *self, guint component, gint y,
    gint16 *dst);
