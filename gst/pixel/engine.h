/* SPDX-License-Identifier: LGPL-2.1-or-later */

/* The pixel engine. It plans once, then takes each output row through
 *
 *   sampler  read, put over black, turn, resample    -> samples
 *   colour   matrix, curve, grading                  -> light
 *   dither                                           -> levels
 *   writer   split into planes, or pack
 *
 * with a few scratch rows for each thread, and allocates nothing for a frame.
 */

#pragma once

#include "gst/pixel/geometry.h"
#include "gst/pixel/light.h"
#include "gst/pixel/noise.h"
#include "gst/pixel/writer.h"

#define DLP_MAX_THREADS 64

typedef struct
{
  /* Of the whole frame, before any crop. */
  GstVideoInfo source;
  DlpGeometry geometry;
  DlpOutput output;
  /* Keep the top bits of each value, whatever the look and the dither say. */
  gboolean pattern;
  /* If not 0, a pattern is fully on from this value up, and else off. */
  guint threshold;
  DlpLook look;
  DlpDither dither;
  /* 0 is one for each core. */
  guint n_threads;
} DlpEngineConfig;

typedef struct _DlpEngine DlpEngine;

DlpEngine *dlp_engine_new (const DlpEngineConfig *config,
    const DlpKernels *kernels);
void dlp_engine_free (DlpEngine *self);

/* @stride is from row to row of @dst. The dither moves with @frame_number. */
void dlp_engine_convert (DlpEngine *self, const GstVideoFrame *frame,
    guint8 *dst, gssize stride, guint frame_number);

/* These two are only for a look with automatic gain. The peak is the greatest
 * duty, before gain, since it was last asked for. */
void dlp_engine_set_gain (DlpEngine *self, gdouble gain);
gdouble dlp_engine_get_peak (DlpEngine *self);

/* Returns the greatest value in a pattern, counted from black; or 2 for any
 * that is greater. */
guint dlp_engine_survey (DlpEngine *self, const GstVideoFrame *frame);
