/* SPDX-License-Identifier: LGPL-2.1-or-later */

/* What is fitted to this machine. Nothing here writes to a device, changes a
 * setting or keeps anything open. Lists are never NULL, and free their
 * elements. */

#pragma once

#include "ext/ports/ports.h"

G_BEGIN_DECLS

typedef struct
{
  gchar *device; /* "/dev/dri/card1" */
  GError *error; /* why the device cannot be read; if so, the rest is unset */
  gchar *driver; /* "vc4" */
  gboolean busy; /* another program, such as a desktop, is DRM master */
  gchar *connector; /* "DPI-1" */
  gboolean connected;
  gchar *monitor; /* the name in its EDID, or NULL */
  gchar *ddc_device; /* or NULL */
  DlpVideoMode *modes; /* the preferred one first */
  guint n_modes;
  DlpVideoMode current; /* a width of 0 if it is off */
} DlpOutputInfo;

/* A DlpOutputInfo for each KMS connector, and for each device that cannot be
 * opened. Empty where there is no KMS, or in a build without it. */
GPtrArray *dlp_list_outputs (void);

typedef struct
{
  gchar *device; /* "/dev/i2c-2", which exists only once i2c-dev is loaded */
  gchar *name; /* "OMAP I2C adapter" */
  gchar *parent; /* "4819c000.i2c" */
  gchar *driver; /* the parent's: "omap_i2c"; may be empty */
} DlpI2cAdapterInfo;

/* A DlpI2cAdapterInfo for each adapter whose name, parent or driver matches
 * @glob, as DlpI2cConfig.adapter does. NULL matches all. */
GPtrArray *dlp_list_i2c_adapters (const gchar *glob);

typedef enum
{
  DLP_I2C_PROBE_FAILED, /* the error says why; BUSY if gst-dlp has the chip */
  DLP_I2C_PROBE_SILENT,
  DLP_I2C_PROBE_ANSWERS,
  DLP_I2C_PROBE_CLAIMED, /* by a kernel driver, so it was not asked */
} DlpI2cProbe;

/* Tries to read one byte from @address. */
DlpI2cProbe dlp_probe_i2c (const gchar *device, guint address, GError **error);

/* Up to @size bytes from the start of an EEPROM, through the kernel's driver.
 * Without one it fails as MISSING: choosing the offset would take a write to a
 * chip that nothing vouches for. */
GBytes *dlp_read_eeprom (const gchar *device, guint address, gsize size,
    GError **error);

typedef struct
{
  gchar *device; /* "/dev/bus/usb/001/004" or "/dev/hidraw0" */
  gchar *location; /* for DlpUsbConfig */
  gchar *name; /* what it calls itself; may be empty */
  guint16 vendor, product;
} DlpUsbInfo;

/* A DlpUsbInfo for each device that @config matches; for HID, its interface 0.
 */
GPtrArray *dlp_list_usb_devices (const DlpUsbConfig *config);
GPtrArray *dlp_list_hid_devices (const DlpUsbConfig *config);

G_END_DECLS
