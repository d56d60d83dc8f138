/* SPDX-License-Identifier: LGPL-2.1-or-later */

/* Hooks into the model named "dlpc410-stream", for tests. It plays each record
 * as it arrives, in a time of its own that stands still in between. So it runs
 * dry only when told to or closed, and CUT finds nothing left to cut. */

#pragma once

#include "ext/models/dlpc410.h"
#include "ext/models/hooks.h"

G_BEGIN_DECLS

typedef struct
{
  guint64 time; /* nanoseconds */
  guint64 records, starts, underruns;
  guint64 skipped; /* words, while it looked for a START */
  guint leds;
} DlpDlpc410StreamModelState;

DlpDlpc410StreamModelState dlp_dlpc410_stream_model_get_state (DlpModel *model);

const DlpDlpc410CoreState *dlp_dlpc410_stream_model_get_dmd (DlpModel *model);

/* Each mirror's lit time under @led, since the last record marked START. */
const guint64 *dlp_dlpc410_stream_model_get_lit (DlpModel *model, guint led);

/* The FPGA needs its next word, and there is none. */
void dlp_dlpc410_stream_model_run_dry (DlpModel *model);

G_END_DECLS
