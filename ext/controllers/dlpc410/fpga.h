/* SPDX-License-Identifier: LGPL-2.1-or-later */

/* The Discovery 4100's FX2 and stock FPGA, as the host sees them over USB. */

#pragma once

#include "ext/controllers/dlpc410/common.h"

G_BEGIN_DECLS

enum
{
  D4100_REG_DESIGN = 0x00,
  D4100_REG_BUILD = 0x01,
  D4100_REG_STROBES = 0x03,
  D4100_REG_DMD_TYPE = 0x10,
  D4100_REG_DLPC410_VERSION = 0x11,
  D4100_REG_ROW_MD = 0x14,
  D4100_REG_ROW_AD = 0x15,
  D4100_REG_PINS = 0x16,
  D4100_REG_BLK_MD = 0x17,
  D4100_REG_BLK_AD = 0x18,
  D4100_REG_CYCLES = 0x20,
  D4100_REG_TRIGGERED = 0x21,
  D4100_REG_PULSE = 0x22,
  D4100_REG_GENERATOR = 0x24,
  D4100_N_REGS,
};

#define D4100_DESIGN 0xac02
#define D4100_GENERATOR_ON 0x0001
#define D4100_GENERATOR_OFF 0x0002

/* In D4100_REG_PINS. Power float is active low, and nothing undoes it. */
#define D4100_PIN_NO_WATCHDOG 0x0008
#define D4100_PIN_NO_POWER_FLOAT 0x0010
#define D4100_PIN_TRIGGER 0x0020
#define D4100_PINS_USUAL (D4100_PIN_NO_WATCHDOG | D4100_PIN_NO_POWER_FLOAT)

#define D4100_USB_OUT 0x40
#define D4100_USB_IN 0xc0
#define D4100_REQUEST_VERSION 0xbd

typedef struct
{
  DlpController *controller;
  DlpUsbPort *usb;
  gboolean silent; /* the last transfer timed out */

  /* What was last written, so that it is not sent again. */
  guint64 known_registers;
  guint16 registers[D4100_N_REGS];
  guint8 *memory; /* the DMD's; NULL while not known */
} D4100Fpga;

/* coldstart.c. Finds the board and, unless only inspecting, gives it what it
 * lacks. @ready tells whether the FPGA runs the design that we talk to. */
gboolean d4100_open (D4100Fpga *fpga, gboolean *ready, GError **error);
gboolean d4100_has_firmware (D4100Fpga *fpga);

void d4100_close (D4100Fpga *fpga);

gboolean d4100_control (D4100Fpga *fpga, DlpUsbRequest request, guint8 *data,
    gsize size, GError **error);
gboolean d4100_bulk (D4100Fpga *fpga, guint8 endpoint, const guint8 *data,
    gsize size, GCancellable *cancellable, GError **error);

gboolean d4100_read (D4100Fpga *fpga, guint address, guint16 *value,
    GError **error);
gboolean d4100_write (D4100Fpga *fpga, guint address, guint16 value,
    GError **error);

/* Brings the DMD's memory to @picture. The mirrors stay as they are. */
gboolean d4100_load (D4100Fpga *fpga, const Dlpc410Picture *picture,
    GCancellable *cancellable, GError **error);

/* Makes the next row cycle a global reset or a float, as @blk_ad says. */
gboolean d4100_prepare_move (D4100Fpga *fpga, guint blk_ad, GError **error);
/* Runs empty cycles until the mirrors are at rest. */
gboolean d4100_settle (D4100Fpga *fpga, GError **error);
/* Both, and that cycle between them. */
gboolean d4100_move (D4100Fpga *fpga, guint blk_ad, GError **error);

G_END_DECLS
