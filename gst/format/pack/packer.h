/* SPDX-License-Identifier: LGPL-2.1-or-later */

/* Packs patterns into a video frame, a row at a time. */

#pragma once

#include "gst/lib/packing.h"
#include "gst/pixel/kernels.h"

#include <gst/dlp/dlp.h>

G_BEGIN_DECLS

typedef struct _DlpPacker DlpPacker;

DlpPacker *dlp_packer_new (const GstDlpBitplanesInfo *input,
    const DlpKernels *kernels);
void dlp_packer_free (DlpPacker *self);

/* @frame is RGB of 3 or 4 bytes a pixel, at the patterns' size. Positions that
 * no pattern fills are 0. */
void dlp_packer_pack (DlpPacker *self, const guint8 *const *patterns,
    gint n_patterns, GstVideoFrame *frame);

G_END_DECLS
