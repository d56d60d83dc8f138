/* SPDX-License-Identifier: LGPL-2.1-or-later */

#include "ext/models/picobus.h"

#define SELECT 0x15

gboolean
dlp_pico_bus_write (DlpPicoBus *bus, DlpModel *model, const guint8 *data,
    gsize size, guint32 *value)
{
  if (size == 5 && data[0] != SELECT) {
    *value = dlp_bytes_get_be (data + 1, 4);
    return TRUE;
  }
  /* An empty write only asks whether the chip is there. */
  if (size == 2 && data[0] == SELECT)
    *bus = (DlpPicoBus){ TRUE, data[1] };
  else if (size > 0)
    dlp_model_warn (model,
        "an I2C write of %zu bytes starts with 0x%02X; it must be a register "
        "and four bytes, or 0x15 and a register",
        size, data[0]);
  return FALSE;
}

void
dlp_pico_bus_read (DlpPicoBus *bus, DlpModel *model, guint8 *data, gsize size,
    guint32 (*read_register) (DlpModel *model, guint8 address))
{
  /* A read of one byte is how buses are scanned, and gives 0. */
  if (size <= 1)
    return;
  if (size != 4)
    dlp_model_warn (model, "an I2C read has %zu bytes; registers have four",
        size);
  else if (!bus->selected)
    dlp_model_warn (model, "an I2C read came before 0x15 had named a register");
  else
    dlp_bytes_put_be (data, 4, read_register (model, bus->address));
}
