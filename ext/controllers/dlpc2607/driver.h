/* SPDX-License-Identifier: LGPL-2.1-or-later */

/* What the parts of the DLPC2607 driver share. */

#pragma once

#include "ext/controllers/display.h"
#include "ext/controllers/lines.h"
#include "ext/controllers/registers.h"

G_BEGIN_DECLS

enum
{
  REG_FAULTS = 0x00,
  REG_STATUS = 0x03,
  REG_SOURCE = 0x0b,
  REG_INPUT_SIZE = 0x0c,
  REG_BUS_FORMAT = 0x0d,
  REG_ROTATION = 0x0e,
  REG_FLIP_LONG = 0x0f,
  REG_FLIP_SHORT = 0x10,
  REG_TEST_PATTERN = 0x11,
  REG_CURRENT_RED = 0x12, /* then green and blue */
  REG_LED_ENABLE = 0x16,
  REG_SEQUENCE_SYNC = 0x1e,
  REG_PARK = 0x2d,
  REG_COMMAND = 0x38,
  REG_PARAMETER = 0x39,
  REG_BUSY = 0x3a,
  REG_GAIN = 0x50,
  REG_COLOR_ADJUST = 0x5e,
  REG_DITHER = 0x7e,
  REG_SEQUENCER = 0x82,
  REG_FREEZE = 0xa3,
  REG_CURTAIN = 0xa6,
  REG_POLARITY = 0xaf,
};

enum
{
  SOURCE_PARALLEL,
  SOURCE_TEST_PATTERN,
  SOURCE_SPLASH,
};

#define DLPC2607_N_SWITCHES 4
#define DLPC2607_INPUT_SETTLE_TIME (35 * G_TIME_SPAN_MILLISECOND)

typedef struct
{
  DlpController controller;
  DlpLines lines;
  DlpI2cPort *bus;
  gboolean off; /* only when inspecting */
  guint32 status;
  guint32 faults; /* those already reported */

  gboolean currents_read;
  guint32 own_currents[3];

  const DlpVideoMode *mode; /* the one that the chip is set up for */
  gboolean shown; /* a frame, since it was opened */
  gboolean switched[DLPC2607_N_SWITCHES];
  guint32 own_switches[DLPC2607_N_SWITCHES];
} Dlpc2607;

/* power.c */
gboolean dlpc2607_power_up (Dlpc2607 *self, GError **error);
gboolean dlpc2607_power_down (Dlpc2607 *self, GError **error);

/* modes.c */
#define DLPC2607_SIZE_NHD 27

/* The input size's code, or -1. */
gint dlpc2607_size_code (const GstDlpDmdInfo *dmd, guint width, guint height);

gboolean dlpc2607_takes_size (DlpController *controller, guint width,
    guint height);

gboolean dlpc2607_takes_rate (DlpController *controller,
    const DlpVideoMode *mode);

/* Whether it is one of the 100 and 120 Hz modes that the chip takes. */
gboolean dlpc2607_is_fast (DlpController *controller, const DlpVideoMode *mode);

/* Warns of each limit of the data sheet that @mode breaks. */
void dlpc2607_check_mode (DlpController *controller, const DlpVideoMode *mode);

/* input.c */
extern const DlpKey dlpc2607_input_keys[];
guint dlpc2607_bus_depth (Dlpc2607 *self);
gboolean dlpc2607_configure (DlpController *controller, GstCaps *caps,
    GCancellable *cancellable, GError **error);
gboolean dlpc2607_select_video (Dlpc2607 *self, GError **error);
gboolean dlpc2607_restore_switches (Dlpc2607 *self, GError **error);
gboolean dlpc2607_restore_sync (Dlpc2607 *self, GError **error);

/* controls.c */
gboolean dlpc2607_apply (DlpController *controller,
    const DlpControlState *wanted, GstDlpControlFlags changed, GError **error);
gboolean dlpc2607_read_controls (Dlpc2607 *self, GError **error);
gboolean dlpc2607_set_curtain (Dlpc2607 *self, GstDlpCurtain curtain,
    GError **error);

/* Freezes the frame last shown. */
gboolean dlpc2607_hold (Dlpc2607 *self, GError **error);
gboolean dlpc2607_show (DlpController *controller, GstBuffer *frame,
    GCancellable *cancellable, GError **error);

/* Goes on after a failure. */
gboolean dlpc2607_park (Dlpc2607 *self, GError **error);

G_END_DECLS
