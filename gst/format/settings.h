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
  /* Interned, or NULL. */
  const gchar *path;
  /* Setting the same path again reads the file again. */
  gsize times_set;
} DlpFileName;

typedef struct
{
  /* As many as were given, though only the first six are kept. */
  guint64 n;
  gdouble xy[6];
} DlpCoordinates;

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
  guint n_threads, threshold;
  DlpFileName table;
  DlpCoordinates led_primaries, led_white, white_point;
  gdouble max_gain;
} DlpSettings;

/* They set their own defaults. Returns the first id that is still free. */
guint dlp_settings_install (GObjectClass *klass);

void dlp_settings_set (DlpSettings *self, guint id, const GValue *value);
void dlp_settings_get (const DlpSettings *self, guint id, GValue *value);

gboolean dlp_settings_equal (const DlpSettings *a, const DlpSettings *b);

/* Refuses properties that make no sense together. */
gboolean dlp_settings_check (const DlpSettings *self, GError **error);

/* Says which property has been set in vain, or returns NULL. */
const gchar *dlp_settings_find_unused (const DlpSettings *self,
    gboolean planes);

/* Without the table and the peak. */
DlpLook dlp_settings_get_look (const DlpSettings *self);

/* The fit in force: a pattern is never resampled. */
DlpFit dlp_settings_get_fit (const DlpSettings *self);
