/* SPDX-License-Identifier: LGPL-2.1-or-later */

/* The I2C framing that the DLPC100 and the DLPC2607 share: a write is a
 * register and 32 bits, and a read is 15 REGISTER and then four bytes. */

#pragma once

#include "ext/models/modelclass.h"

G_BEGIN_DECLS

typedef struct
{
  gboolean selected;
  guint8 address;
} DlpPicoBus;

/* TRUE if the message sets register data[0] to @value. */
gboolean dlp_pico_bus_write (DlpPicoBus *bus, DlpModel *model,
    const guint8 *data, gsize size, guint32 *value);

void dlp_pico_bus_read (DlpPicoBus *bus, DlpModel *model, guint8 *data,
    gsize size, guint32 (*read_register) (DlpModel *model, guint8 address));

G_END_DECLS
