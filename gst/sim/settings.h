/* SPDX-License-Identifier: LGPL-2.1-or-later */

/* dlpsim's own properties; the controls are in DlpControlState. */

#pragma once

#include <gst/dlp/dlp.h>

typedef enum
{
  DLP_SIM_VIEW_EYE,
} DlpSimView;

typedef enum
{
  DLP_SIM_TRANSFER_SRGB,
  DLP_SIM_TRANSFER_LINEAR,
} DlpSimTransfer;

/* Each field is the property of that name. */
typedef struct
{
  GstDlpDmd dmd;
  DlpSimView view;
  DlpSimTransfer transfer;
} DlpSimSettings;

void dlp_sim_settings_install (GObjectClass *klass);

void dlp_sim_settings_set (DlpSimSettings *settings, guint property_id,
    const GValue *value);
void dlp_sim_settings_get (const DlpSimSettings *settings, guint property_id,
    GValue *value);
