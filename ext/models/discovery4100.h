/* SPDX-License-Identifier: LGPL-2.1-or-later */

/* Hooks into the model named "discovery4100", for tests. It starts warm: as
 * af33, with the FPGA configured and its test pattern generator on. */

#pragma once

#include "ext/models/dlpc410.h"
#include "ext/models/hooks.h"

G_BEGIN_DECLS

typedef struct
{
  guint64 control_transfers, bulk_transfers, bulk_bytes;
  guint64 frame_pulses, triggers;
  guint most_rows; /* written by one start */
  guint firmware_loads, fpga_loads;
} DlpDiscovery4100ModelCounters;

DlpDiscovery4100ModelCounters
dlp_discovery4100_model_get_counters (DlpModel *model);

/* The DLPC410 behind the FPGA; good until the next cold start. */
const DlpDlpc410CoreState *dlp_discovery4100_model_get_dmd (DlpModel *model);

/* What the host would read. */
guint16 dlp_discovery4100_model_get_register (DlpModel *model, guint8 address);

/* Cycles the power: it comes back as af32, with no host design in the FPGA. */
void dlp_discovery4100_model_start_cold (DlpModel *model);

/* Takes the host design out of the FPGA, and leaves the firmware running. */
void dlp_discovery4100_model_drop_fpga (DlpModel *model);

/* What register 0x10 reads; 15 is no DMD. */
void dlp_discovery4100_model_set_dmd_type (DlpModel *model, guint type);

/* A rising edge on the trigger input. */
void dlp_discovery4100_model_trigger (DlpModel *model);

/* Microseconds from arming the trigger to an edge that comes by itself, or -1
 * for none. At first it is 10 ms in virtual time, and -1 with a real clock. */
void dlp_discovery4100_model_set_trigger_delay (DlpModel *model, gint64 delay);

G_END_DECLS
