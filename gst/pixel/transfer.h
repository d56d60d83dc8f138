/* SPDX-License-Identifier: LGPL-2.1-or-later */

/* Display curves: from gamma-coded values to light. */

#pragma once

#include "gst/pixel/kernels.h"

#include <gst/video/video.h>

typedef enum
{
  DLP_DEGAMMA_AUTO,
  DLP_DEGAMMA_NONE,
  DLP_DEGAMMA_SRGB,
  DLP_DEGAMMA_BT1886,
  DLP_DEGAMMA_POWER,
} DlpDegamma;

typedef struct
{
  gboolean srgb;
  /* Unless sRGB. */
  gdouble power;
} DlpTransfer;

DlpTransfer dlp_transfer_choose (DlpDegamma degamma, gdouble gamma,
    const GstVideoInfo *info);

/* Both run from 0 to 1. */
gdouble dlp_transfer_to_light (const DlpTransfer *transfer, gdouble value);

/* The light, before its bias, of the top level of @depth bits. */
static inline gint
dlp_light_full_scale (guint depth)
{
  return 65536 - (65536 >> depth);
}

/* Returns FALSE if parabolas cannot follow the curve. Then only the table is
 * valid, and only the C kernel may be used. */
gboolean dlp_curve_init (DlpCurve *curve, const DlpTransfer *transfer,
    guint depth);
