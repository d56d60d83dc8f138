/* SPDX-License-Identifier: LGPL-2.1-or-later */

/* Takes dlpformat's buffers through the pixel engine, and keeps the engine in
 * step with the caps, the settings and the crop. For the streaming thread. */

#pragma once

#include "gst/format/gain.h"
#include "gst/format/negotiation.h"

typedef struct
{
  /* With an automatic direction resolved. */
  DlpSettings settings;
  DlpKernels kernels;
  GstVideoInfo input;
  gdouble input_peak;
  GstCaps *output_caps;
  DlpTarget target;
  DlpTable *table;

  DlpEngine *engine;
  /* What the engine was planned for. */
  GstVideoRectangle picture;
  gint frame_width, frame_height;

  guint frame_number;
  DlpGain gain;
  /* It is known whether these patterns use more values than 0 and 1. */
  gboolean surveyed;
} DlpConverter;

typedef struct
{
  gdouble gain;
  /* The frame is the first pattern that is not black, and it is all 0 and 1. */
  gboolean faint;
} DlpOutcome;

/* Chooses the kernels, and checks what can be checked without caps. */
gboolean dlp_converter_start (DlpConverter *self, GError **error);
void dlp_converter_stop (DlpConverter *self);
void dlp_converter_flush (DlpConverter *self);

/* Returns whether anything has changed. */
gboolean dlp_converter_configure (DlpConverter *self,
    const DlpSettings *settings);
gboolean dlp_converter_set_caps (DlpConverter *self, GstCaps *input,
    GstCaps *output);

gboolean dlp_converter_run (DlpConverter *self, GstBuffer *input,
    GstBuffer *output, DlpOutcome *outcome, GError **error);
