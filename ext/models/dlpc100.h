/* SPDX-License-Identifier: LGPL-2.1-or-later */

/* Hooks into the model named "dlpc100", for tests. */

#pragma once

#include "ext/models/hooks.h"

G_BEGIN_DECLS

/* No document gives the sense of the one-bit registers, so a driver must read
 * them. Each flag makes 1, not 0, the value for an upright or lit picture. */
typedef enum
{
  DLP_DLPC100_MODEL_UPRIGHT_X = 1 << 0,
  DLP_DLPC100_MODEL_UPRIGHT_Y = 1 << 1,
  DLP_DLPC100_MODEL_LEDS_ON = 1 << 2,
} DlpDlpc100ModelSense;

/* Boots it again, upright and lit. At first both flips are 1, and 0 is on. */
void dlp_dlpc100_model_set_sense (DlpModel *model, DlpDlpc100ModelSense sense);

guint32 dlp_dlpc100_model_get_register (DlpModel *model, guint8 address);

G_END_DECLS
