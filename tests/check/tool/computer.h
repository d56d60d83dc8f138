/* SPDX-License-Identifier: LGPL-2.1-or-later */

/* A mock computer with one emulated board on it, for gst-dlp-ctl to run on.
 * There is one at a time. Tests set its members to break it. */

#pragma once

#include "ext/models/hooks.h"
#include "ext/tool/ctl.h"
#include "tests/check/common/check.h"

G_BEGIN_DECLS

/* As a device tree has them, but with spaces. */
#define BEAGLEBONE "ti,am335x-bone-black ti,am335x-bone ti,am33xx"
#define PI_3 "raspberrypi,3-model-b brcm,bcm2837"
#define PI_4 "raspberrypi,4-model-b brcm,bcm2711"

typedef enum
{
  PART_VIDEO,
  PART_BUS, /* I2C, USB or a stream */
  PART_LINE,
  N_PARTS,
} Part;

typedef struct
{
  DlpPorts ports;
  DlpMachine machine;
  const gchar *board;
  DlpModel *model;

  GError *refusals[N_PARTS];
  const gchar *output; /* its name */
  DlpVideoMode mode; /* that it offers */
  gboolean has_desktop;
  gboolean bus_is_cut; /* even the EEPROM is silent */
  DlpModel *loose_lines; /* if set, the lines lead here and not to the board */
  GBytes *eeprom; /* at 0x57 on /dev/i2c-2, with the kernel's driver */
  const gchar *usb_ports[3]; /* a board of the model's kind is on each */
  guint probes, eeprom_reads;

  GString *out, *told; /* by the last run */
} Computer;

/* @compatible is NULL for a PC. @board is a built-in profile. */
Computer *computer_new (const gchar *compatible, const gchar *board);

/* Fails the test if the model saw a rule broken. */
void computer_free (Computer *self);

void computer_write (Computer *self, const gchar *path, const gchar *text);
void computer_refuse (Computer *self, Part part, DlpPortError code);
void computer_unwire_lines (Computer *self);

/* Runs gst-dlp-ctl with --board and @arguments, and checks its exit code.
 * Returns what it printed. */
const gchar *computer_run (Computer *self, const gchar *arguments,
    DlpExit expected);

G_DEFINE_AUTOPTR_CLEANUP_FUNC (Computer, computer_free)

G_END_DECLS
