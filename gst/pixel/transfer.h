/* SPDX-License-Identifier: LGPL-2.1-or-later */

/* Display curves: from gamma-coded values to light. */

#pragma once

#include "gst/pixel/kernels.h"
#include "gst/pixel/table.h"

#include <gst/video/video.h>

typedef enum
{
  DLP_DEGAMMA_AUTO,
  DLP_DEGAMMA_NONE,
  DLP_DEGAMMA_SRGB,
  DLP_DEGAMMA_BT1886,
  DLP_DEGAMMA_POWER,
  DLP_DEGAMMA_TABLE,
} DlpDegamma;

typedef enum
{
  DLP_CURVE_POWER,
  DLP_CURVE_SRGB,
  DLP_CURVE_TABLE,
  DLP_CURVE_PQ,
  DLP_CURVE_HLG,
} DlpCurveKind;

typedef struct
{
  DlpCurveKind kind;
  gdouble power;
  const DlpTable *table;
  /* For HDR, the cd/m2 of a light of 1. */
  gdouble peak;
} DlpTransfer;

/* Leaves the table and the peak for the caller. */
DlpTransfer dlp_transfer_choose (DlpDegamma degamma, gdouble gamma,
    const GstVideoInfo *info);

static inline gboolean
dlp_transfer_is_hdr (const DlpTransfer *transfer)
{
  return transfer->kind == DLP_CURVE_PQ || transfer->kind == DLP_CURVE_HLG;
}

/* Whether each channel has a curve of its own. */
static inline gboolean
dlp_transfer_has_channels (const DlpTransfer *transfer)
{
  return transfer->kind == DLP_CURVE_TABLE && transfer->table->n_curves > 1;
}

/* Both run from 0 to 1, except that PQ goes past its peak. The light of HLG is
 * the scene's. */
gdouble dlp_transfer_to_light (const DlpTransfer *transfer, guint channel,
    gdouble value);

/* The inverse of a power law; for any other curve, that of sRGB. */
gdouble dlp_transfer_to_value (const DlpTransfer *transfer, gdouble light);

/* The light, before its bias, of the top level of @depth bits. */
static inline gint
dlp_light_full_scale (guint depth)
{
  return 65536 - (65536 >> depth);
}

/* Codes up to @black are black. Returns FALSE if parabolas cannot follow the
 * curve. Then only the table is valid, and only the C kernel may be used. */
gboolean dlp_curve_init (DlpCurve *curve, const DlpTransfer *transfer,
    guint channel, gint black, guint depth);
