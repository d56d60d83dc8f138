/* SPDX-License-Identifier: LGPL-2.1-or-later */

/* The DLPC900's commands, as messages over HID. */

#pragma once

#include "ext/ports/ports.h"

G_BEGIN_DECLS

/* All that we ever send: none of them reaches the flash or the boot loader. */
typedef enum
{
  DLPC900_ERROR_CODE,
  DLPC900_POWER,
  DLPC900_VERSIONS,
  DLPC900_DMD_ID,
  DLPC900_PARK,
  DLPC900_LED_CURRENTS,
  DLPC900_CROP,
  DLPC900_FLIP_X,
  DLPC900_FLIP_Y,
  DLPC900_CURTAIN,
  DLPC900_TEST_PATTERN,
  DLPC900_TEST_COLOURS,
  DLPC900_SOURCE,
  DLPC900_RECEIVER,
  DLPC900_PIXEL_FORMAT,
  DLPC900_PORT,
  DLPC900_LED_ENABLE,
  DLPC900_HARDWARE_STATUS,
  DLPC900_MAIN_STATUS,
  DLPC900_MODE,
  DLPC900_TRIGGER_OUT_1,
  DLPC900_TRIGGER_OUT_2,
  DLPC900_SEQUENCE,
  DLPC900_INVERT,
  DLPC900_LUT_SIZE,
  DLPC900_LUT_ENTRY,
} Dlpc900Command;

/* The most data that any of them has. */
#define DLPC900_MAX_DATA 16

typedef struct
{
  DlpHidPort *port;
  guint8 sequence;
  GCancellable *cancellable; /* ends waits for replies; may be NULL */

  /* What the chip has yet to send. */
  guint8 owed_flags; /* of a reply, or 0 */
  guint owed_reports; /* after a reply's first */
} Dlpc900Link;

/* @data has the command's own size. Each call waits for the reply, for a
 * limited time, and turns a refusal into DLP_PORT_ERROR_REFUSED with the chip's
 * reason. A command that was cancelled may still have been carried out. */
gboolean dlpc900_read (Dlpc900Link *link, Dlpc900Command command, guint8 *data,
    GError **error);
gboolean dlpc900_write (Dlpc900Link *link, Dlpc900Command command,
    const guint8 *data, GError **error);
gboolean dlpc900_write_byte (Dlpc900Link *link, Dlpc900Command command,
    guint8 value, GError **error);
gboolean dlpc900_write_words (Dlpc900Link *link, Dlpc900Command command,
    const guint16 *words, GError **error);

G_END_DECLS
