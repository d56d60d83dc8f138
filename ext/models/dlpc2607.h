/* SPDX-License-Identifier: LGPL-2.1-or-later */

/* Hooks into the model named "dlpc2607", for tests. */

#pragma once

#include "ext/models/hooks.h"

G_BEGIN_DECLS

typedef struct
{
  gboolean powered; /* and out of reset */
  gboolean started; /* auto-initialisation has finished */
  gboolean parked; /* by the pin or the register */
  guint currents[3]; /* red, green, blue, as last committed */
  guint writes; /* to registers, ever */
  guint commands; /* compound ones, ever */
} DlpDlpc2607ModelState;

DlpDlpc2607ModelState dlp_dlpc2607_model_get_state (DlpModel *model);

guint32 dlp_dlpc2607_model_get_register (DlpModel *model, guint8 address);

/* The low byte of the status register. */
void dlp_dlpc2607_model_set_id (DlpModel *model, guint8 id);

/* While stuck, no compound command finishes. */
void dlp_dlpc2607_model_set_stuck (DlpModel *model, gboolean stuck);

/* Microseconds that auto-initialisation takes. */
void dlp_dlpc2607_model_set_start_time (DlpModel *model, gint64 time);

/* Sets bits of register 0x00, and pulses INIT_DONE if any is new. */
void dlp_dlpc2607_model_raise_faults (DlpModel *model, guint32 flags);

G_END_DECLS
