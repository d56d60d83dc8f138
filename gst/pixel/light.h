/* SPDX-License-Identifier: LGPL-2.1-or-later */

/* The work in linear light, in floating point:
 *
 *   curve, primaries, tone mapping, luminance, gain, and the curve back
 *
 * of which each stage but the first runs only if it is needed. */

#pragma once

#include "gst/pixel/gamut.h"
#include "gst/pixel/transfer.h"

/* Pixels that go through all the stages at once. */
#define DLP_CHUNK 128

typedef gfloat DlpChunk[3][DLP_CHUNK];

/* What the user and the stream ask for. All 0 is the default. */
typedef struct
{
  DlpDegamma degamma;
  gdouble gamma;
  /* Not NULL for DLP_DEGAMMA_TABLE. It need only last while planning. */
  const DlpTable *table;
  /* Of a PQ source, in cd/m2. */
  gdouble peak;
  /* One for which dlp_gamut_get_mix() succeeds. */
  DlpProjector projector;
  gboolean auto_gain;
} DlpLook;

typedef struct
{
  DlpTransfer transfer;
  gboolean mixed, auto_gain;
  DlpMix mix;
  /* For a video controller, light is gamma-coded again. */
  gboolean recoded;
  /* 1 for gray, else 3. */
  guint n_channels;
  /* The bits of each channel's levels, up to 16. */
  guint depths[3];
} DlpLightFormat;

/* Leaves the depths 0. */
DlpLightFormat dlp_light_plan (const DlpLook *look, const GstVideoInfo *source,
    gboolean planes, guint n_channels);

/* Whether @format needs more than a curve and the luminance. */
gboolean dlp_light_is_graded (const DlpLightFormat *format);

/* Shared by all threads. */
typedef struct _DlpLight DlpLight;

/* @n_inputs is 3, or 1 for gray. Free it with g_free(). */
DlpLight *dlp_light_new (const DlpLightFormat *format, guint n_inputs,
    const gdouble luminance[3]);

void dlp_light_set_gain (DlpLight *self, gdouble gain);

/* From gamma-coded values to those of the output, where 1 is full scale. Both
 * may lie outside 0 to 1. With automatic gain, it raises each of @peaks to the
 * duty that the pixel there has without gain. */
void dlp_light_convert (const DlpLight *self, DlpChunk values, gint n,
    gfloat peaks[DLP_CHUNK]);
