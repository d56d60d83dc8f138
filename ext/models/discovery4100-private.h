/* SPDX-License-Identifier: LGPL-2.1-or-later */

#pragma once

#include "ext/models/discovery4100.h"
#include "ext/models/modelclass.h"

G_BEGIN_DECLS

#define PACKET_SIZE 512

/* TI's design in the board's FPGA. */
typedef struct
{
  gboolean configured;
  guint16 registers[0x27];
  GByteArray *fifo;
  gsize fifo_taken; /* bytes at its start that cycles have used */
  guint64 rows_taken; /* since it was emptied */
  guint8 row[240]; /* the last one out */
  guint64 run_ends, host_run_ends; /* the latter leaves out triggers */
  gint64 edge_at;
  gboolean generator_hides;
} DlpAppsFpga;

/* How far the FPGA has got with an image. */
typedef struct
{
  gboolean open, synced, unreversed;
  guint32 word;
} DlpFpgaImage;

typedef struct
{
  DlpModel model;
  DlpDlpc410Core *core;
  DlpDiscovery4100ModelCounters counters;
  guint dmd_type;
  gint64 trigger_delay;

  gboolean has_firmware, halted, has_reset_vector;
  gint64 on_bus_at;
  gboolean has_prom_design;
  DlpFpgaImage image;
  DlpAppsFpga fpga;
} Discovery4100;

/* Starts the design afresh, or takes it out. */
void dlp_apps_fpga_configure (Discovery4100 *self, gboolean configured);
/* Puts the generator's pattern on the DMD. */
void dlp_apps_fpga_run_generator (Discovery4100 *self);
void dlp_apps_fpga_restart_dlpc410 (Discovery4100 *self);
/* Fires the trigger if its edge is due. */
void dlp_apps_fpga_catch_up (Discovery4100 *self);
guint16 dlp_apps_fpga_read (Discovery4100 *self, guint address);
void dlp_apps_fpga_write (Discovery4100 *self, guint address, guint16 value);
void dlp_apps_fpga_take_rows (Discovery4100 *self, const guint8 *data,
    gsize size);

G_END_DECLS
