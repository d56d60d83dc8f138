/* SPDX-License-Identifier: LGPL-2.1-or-later */

/* dlpsim's own properties; the controls are in DlpControlState. */

#pragma once

#include <gst/dlp/dlp.h>

typedef enum
{
  DLP_SIM_VIEW_EYE,
  DLP_SIM_VIEW_MIRRORS,
  DLP_SIM_VIEW_PLANES,
  DLP_SIM_VIEW_SUBFRAMES,
  DLP_SIM_VIEW_CAMERA,
  DLP_SIM_VIEW_WEAR,
} DlpSimView;

typedef enum
{
  DLP_SIM_TRANSFER_SRGB,
  DLP_SIM_TRANSFER_LINEAR,
} DlpSimTransfer;

typedef struct
{
  guint length; /* as given, so it may be more than there is room for */
  gdouble values[6];
} DlpSimNumbers;

/* Each field is the property of that name. */
typedef struct
{
  GstDlpDmd dmd;
  DlpSimView view;
  DlpSimTransfer transfer;
  GstDlpResetMode reset_mode;
  gdouble shares[3];

  gdouble contrast;
  guint64 crossover_time;
  DlpSimNumbers led_primaries;
  gint stuck_mirrors;

  gint center_x, center_y, zoom;

  gdouble exposure, phase, rolling_shutter, pan_speed, gain;

  gdouble ceramic_temperature, screen_lumens, incident_power;
  guint64 message_interval;
} DlpSimSettings;

void dlp_sim_settings_install (GObjectClass *klass);

void dlp_sim_settings_set (DlpSimSettings *settings, guint property_id,
    const GValue *value);
void dlp_sim_settings_get (const DlpSimSettings *settings, guint property_id,
    GValue *value);

static inline gboolean
dlp_sim_is_diamond (const GstDlpDmdInfo *dmd)
{
  return dmd && dmd->grid == GST_DLP_DMD_GRID_DIAMOND;
}
