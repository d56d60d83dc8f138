/* SPDX-License-Identifier: LGPL-2.1-or-later */

/* Hooks into the model named "dlpc900", for tests. It starts with firmware
 * 6.2.0, playing patterns from its flash (display mode 1), receiver off.
 *
 * In video pattern mode, dlp_model_look() gives a picture for each pattern of
 * the last frame, in order. Its duration is the exposure. */

#pragma once

#include "ext/models/hooks.h"

G_BEGIN_DECLS

typedef struct
{
  guint exposure, dark_time; /* microseconds */
  guint depth, position;
  guint leds; /* bit 0 red, 1 green, 2 blue */
  gboolean new_frame, trigger_out_2;
} DlpDlpc900ModelEntry;

typedef struct
{
  guint mode;
  gboolean locked, running, parked, standby;
  gboolean stuck_blocks; /* by the erratum */
  guint n_entries;
  const DlpDlpc900ModelEntry *entries; /* in force; they belong to the model */
  guint64 patterns, aborts, trigger_out_pulses[2]; /* counted at each frame */
  guint64 commands, parks;
} DlpDlpc900ModelState;

DlpDlpc900ModelState dlp_dlpc900_model_get_state (DlpModel *model);

/* The data that a command last stored, or NULL if it stores none. */
const guint8 *dlp_dlpc900_model_get_setting (DlpModel *model, guint16 command);

/* 4.0.0 to 5.0.0 leave blocks stuck, and 4.0 cannot park. */
void dlp_dlpc900_model_set_firmware (DlpModel *model, guint major, guint minor,
    guint patch);

/* Boots it again, in display mode 0 or 1. */
void dlp_dlpc900_model_boot (DlpModel *model, guint mode);

void dlp_dlpc900_model_set_dmd_id (DlpModel *model, guint8 id);

/* Microseconds that the source takes to lock, 1.5 s at first; -1 for never. */
void dlp_dlpc900_model_set_lock_time (DlpModel *model, gint64 time);

/* Inverts bits of the hardware status, 0x1A0A, from now on. */
void dlp_dlpc900_model_set_faults (DlpModel *model, guint8 bits);

/* Makes @command fail with @code from now on, without a warning; 0 ends it. */
void dlp_dlpc900_model_fail_command (DlpModel *model, guint16 command,
    guint8 code);

G_END_DECLS
