/* SPDX-License-Identifier: LGPL-2.1-or-later */

/* The properties of dlpformat. */

#pragma once

#include "gst/pixel/engine.h"

#include <gst/dlp/dlp.h>

typedef enum
{
  DLP_MODE_VIDEO,
  DLP_MODE_PATTERN,
} DlpMode;

typedef struct
{
  DlpMode mode;
  GstDlpDmd dmd;
  guint depth;
  DlpDegamma degamma;
  gdouble gamma;
  DlpDither dither;
  gboolean temporal;
  DlpFit fit;
  GstVideoOrientationMethod direction;
  guint n_threads;
} DlpSettings;

/* All are construct properties, so they set their own defaults. */
void dlp_settings_install (GObjectClass *klass);

void dlp_settings_set (DlpSettings *self, guint id, const GValue *value);
void dlp_settings_get (const DlpSettings *self, guint id, GValue *value);

gboolean dlp_settings_equal (const DlpSettings *a, const DlpSettings *b);

/* The fit in force: a pattern is never resampled. */
DlpFit dlp_settings_get_fit (const DlpSettings *self);
