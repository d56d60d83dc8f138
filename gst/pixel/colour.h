/* SPDX-License-Identifier: LGPL-2.1-or-later */

/* Turns rows of samples into rows of light. */

#pragma once

#include "gst/pixel/light.h"

/* Shared by all threads. */
typedef struct _DlpColour DlpColour;

DlpColour *dlp_colour_new (const DlpKernels *kernels, const GstVideoInfo *info,
    const DlpLightFormat *format);
void dlp_colour_free (DlpColour *self);

/* What the make_planes kernel needs to do the work of dlp_colour_convert(), or
 * NULL if that is more than a matrix and one curve for three channels. */
const DlpShading *dlp_colour_get_shading (const DlpColour *self);

/* Only for a format with automatic gain. */
void dlp_colour_set_gain (DlpColour *self, gdouble gain);

/* Works in place on the source's components. Returns how many of the three rows
 * then hold light: 1 if it serves all channels. @peaks is as for
 * dlp_light_convert(). */
guint dlp_colour_convert (const DlpColour *self, gint16 *const rows[3], gint n,
    gfloat peaks[DLP_CHUNK]);
