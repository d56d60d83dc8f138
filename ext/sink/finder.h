/* SPDX-License-Identifier: LGPL-2.1-or-later */

/* Finds the boards that say what they are: by their USB ids, or in an EEPROM
 * that the kernel has a driver for. No controller is opened or addressed. */

#pragma once

#include "ext/sink/board.h"
#include "ext/sink/machine.h"

G_BEGIN_DECLS

typedef struct
{
  DlpBoard *board;
  const gchar *caps; /* as far as they are known without opening it */
  const gchar *property; /* of dlpsink, that tells it from others of its kind */
  gchar *place; /* that property's value */
} DlpFoundBoard;

/* An array of DlpFoundBoard, which frees them. */
GPtrArray *dlp_find_boards (const DlpMachine *machine);

/* The device tree's compatible strings, with spaces between; NULL if there is
 * no device tree. */
gchar *dlp_read_compatible (const DlpMachine *machine);

#define DLP_COMPATIBLE_BEAGLEBONE "ti,am33xx"
#define DLP_COMPATIBLE_PI "raspberrypi,"

G_END_DECLS
