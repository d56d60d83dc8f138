/* SPDX-License-Identifier: LGPL-2.1-or-later */

/* The 32-bit I2C registers of the DLPC100 and DLPC2607. The framing is shared;
 * what the registers mean is not. */

#pragma once

#include "ext/controllers/controller.h"

G_BEGIN_DECLS

extern const DlpKey dlp_i2c_keys[];

/* @fallback_device serves if the profile names no bus; it may be NULL. */
DlpI2cPort *dlp_registers_open (DlpController *controller,
    const gchar *fallback_device, GError **error);

gboolean dlp_register_write (DlpI2cPort *bus, guint8 address, guint32 value,
    GError **error);
gboolean dlp_register_read (DlpI2cPort *bus, guint8 address, guint32 *value,
    GError **error);

G_END_DECLS
