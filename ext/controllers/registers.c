/* SPDX-License-Identifier: LGPL-2.1-or-later */

#include "ext/controllers/registers.h"

#define SELECT_FOR_READ 0x15

/* clang-format off */
const DlpKey dlp_i2c_keys[] = {
  { "i2c.device", DLP_KEY_PATH, .property = "i2c-device",
    .blurb = "The I2C bus, such as /dev/i2c-2" },
  { "i2c.adapter", DLP_KEY_TEXT },
  { "i2c.address", DLP_KEY_INT, "0x1b", 0x08, 0x77, .property = "i2c-address",
    .blurb = "The controller's 7-bit I2C address" },
  { NULL },
};
/* clang-format on */

DlpI2cPort *
dlp_registers_open (DlpController *controller, const gchar *fallback_device,
    GError **error)
{
  DlpI2cConfig config = {
    .device = dlp_settings_get_text (controller->settings, "i2c.device"),
    .adapter = dlp_settings_get_text (controller->settings, "i2c.adapter"),
    .address = dlp_settings_get_int (controller->settings, "i2c.address"),
  };

  if (!config.device && !config.adapter)
    config.device = fallback_device;
  return controller->ports->open_i2c (controller->ports, &config, error);
}

gboolean
dlp_register_write (DlpI2cPort *bus, guint8 address, guint32 value,
    GError **error)
{
  guint8 message[5] = { address };

  GST_WRITE_UINT32_BE (message + 1, value);
  return bus->write (bus, message, sizeof message, error);
}

gboolean
dlp_register_read (DlpI2cPort *bus, guint8 address, guint32 *value,
    GError **error)
{
  const guint8 select[] = { SELECT_FOR_READ, address };
  guint8 reply[4];

  if (!bus->write (bus, select, sizeof select, error) ||
      !bus->read (bus, reply, sizeof reply, error))
    return FALSE;
  *value = GST_READ_UINT32_BE (reply);
  return TRUE;
}
