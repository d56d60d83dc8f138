/* SPDX-License-Identifier: LGPL-2.1-or-later */

/* What dlpsim takes and gives. */

#pragma once

#include "gst/sim/settings.h"

void dlp_sim_caps_add_templates (GstElementClass *klass);

/* The `dmd` property's device, else the one that the input names, else NULL. */
const GstDlpDmdInfo *dlp_sim_caps_get_dmd (const DlpSimSettings *settings,
    const GstStructure *input);

GstCaps *dlp_sim_caps_to_output (const DlpSimSettings *settings,
    const GstCaps *input);
GstCaps *dlp_sim_caps_to_input (const DlpSimSettings *settings,
    const GstCaps *output);

/* Takes @output. */
GstCaps *dlp_sim_caps_fixate_output (const DlpSimSettings *settings,
    const GstCaps *input, GstCaps *output);
