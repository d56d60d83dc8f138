/* SPDX-License-Identifier: LGPL-2.1-or-later */

#pragma once

#include "ext/models/dlpc2607.h"
#include "ext/models/picobus.h"

G_BEGIN_DECLS

enum
{
  REG_FAULTS = 0x00,
  REG_STATUS = 0x03,
  REG_SOURCE = 0x0b,
  REG_SIZE = 0x0c,
  REG_FORMAT = 0x0d,
  REG_ROTATE = 0x0e,
  REG_FLIP_LONG = 0x0f,
  REG_FLIP_SHORT = 0x10,
  REG_PATTERN = 0x11,
  REG_CURRENTS = 0x12,
  REG_LEDS = 0x16,
  REG_LOCK = 0x1e,
  REG_RESET = 0x1f,
  REG_CROP = 0x29,
  REG_PARK = 0x2d,
  REG_COMMAND = 0x38,
  REG_PARAMETER = 0x39,
  REG_BUSY = 0x3a,
  REG_GAIN = 0x50,
  REG_COLOR = 0x5e,
  REG_DITHER = 0x7e,
  REG_SEQUENCER = 0x82,
  REG_FREEZE = 0xa3,
  REG_CURTAIN = 0xa6,
  REG_POLARITY = 0xaf,
};

enum
{
  SOURCE_PARALLEL,
  SOURCE_PATTERN,
  SOURCE_SPLASH,
  SOURCE_BT656 = 4,
};

/* No document gives the current at boot; this is the one that TI's tests leave.
 */
#define BOOT_CURRENT 300

typedef struct
{
  DlpModel model;
  DlpPicoBus bus;
  DlpDlpc2607ModelState state;
  guint32 registers[256];
  guint8 id;

  gint64 released_at; /* from reset */
  gboolean awaits_park; /* PARK has not been high since then */
  gint64 quiet_until, start_time, started_at;
  gint64 pin_parked_at, register_parked_at;

  gboolean stuck, command_runs, command_flagged;
  gint64 command_ends;

  DlpPicture *frozen;
  gboolean too_early, park_late, wrong_size, wrong_format, wrong_polarity;
} Dlpc2607;

gboolean dlp_dlpc2607_is_size_code (guint32 code);

/* Warns if the video does not suit the registers; returns the fault flags. */
guint32 dlp_dlpc2607_check_video (Dlpc2607 *self);

/* What the chosen source puts in the frame memory, at the DMD's size. */
DlpPicture *dlp_dlpc2607_draw_source (Dlpc2607 *self);

/* The screen, given that the chip is running. */
GstBuffer *dlp_dlpc2607_project (Dlpc2607 *self);

G_END_DECLS
