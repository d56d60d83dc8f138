/* SPDX-License-Identifier: LGPL-2.1-or-later */

/* The computer that boards are looked for on, as a table that tests replace. */

#pragma once

#include "ext/ports/discover.h"

G_BEGIN_DECLS

/* Where the DLPDLCR2000EVM has its EEPROM, on the controller's bus. */
#define DLP_CAPE_EEPROM_ADDRESS 0x57

typedef struct
{
  const gchar *root; /* the folder that holds boot/ and proc/ */
  GPtrArray *(*list_outputs) (void);
  GPtrArray *(*list_i2c_adapters) (const gchar *glob);
  DlpI2cProbe (*probe_i2c) (const gchar *device, guint address, GError **error);
  GBytes *(*read_eeprom) (const gchar *device, guint address, gsize size,
      GError **error);
  GPtrArray *(*list_usb_devices) (const DlpUsbConfig *config);
  GPtrArray *(*list_hid_devices) (const DlpUsbConfig *config);
} DlpMachine;

#define DLP_THIS_MACHINE \
  { \
    "/", dlp_list_outputs, dlp_list_i2c_adapters, dlp_probe_i2c, \
        dlp_read_eeprom, dlp_list_usb_devices, dlp_list_hid_devices \
  }

G_END_DECLS
