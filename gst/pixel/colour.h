/* SPDX-License-Identifier: LGPL-2.1-or-later */

/* Turns rows of samples into rows of light. */

#pragma once

#include "gst/pixel/transfer.h"

typedef struct
{
  DlpTransfer transfer;
  /* 1 for gray, else 3. */
  guint n_channels;
  /* The bits of each channel's levels, up to 16. */
  guint depths[3];
} DlpLightFormat;

/* Shared by all threads. */
typedef struct _DlpColour DlpColour;

DlpColour *dlp_colour_new (const DlpKernels *kernels, const GstVideoInfo *info,
    const DlpLightFormat *format);
void dlp_colour_free (DlpColour *self);

/* What the make_planes kernel needs to do the work of dlp_colour_convert(), or
 * NULL if that is more than a matrix and one curve for three channels. */
const DlpShading *dlp_colour_get_shading (const DlpColour *self);

/* Works in place on the source's components. Returns how many of the three rows
 * then hold light: 1 if it serves all channels. */
guint dlp_colour_convert (const DlpColour *self, gint16 *const rows[3], gint n);
