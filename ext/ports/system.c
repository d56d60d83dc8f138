/* SPDX-License-Identifier: LGPL-2.1-or-later */

#include "ext/ports/system.h"

#include "ext/ports/backends.h"

static gint64
clock_now (DlpClock *clock)
{
  return g_get_monotonic_time ();
}

static gboolean
clock_sleep (DlpClock *clock, gint64 time, GCancellable *cancellable,
    GError **error)
{
  return dlp_wait (-1, 0, dlp_deadline (time), cancellable, error) >= 0;
}

static DlpVideoPort *
open_video (DlpPorts *ports, const DlpVideoConfig *config, GError **error)
{
  return dlp_left_out ("KMS displays", "kms", error);
}

static DlpI2cPort *
open_i2c (DlpPorts *ports, const DlpI2cConfig *config, GError **error)
{
  return dlp_left_out ("I2C buses", "i2c", error);
}

static DlpLinePort *
open_line (DlpPorts *ports, const DlpLineConfig *config, GError **error)
{
  return dlp_left_out ("GPIO lines", "gpio", error);
}

static DlpUsbPort *
open_usb (DlpPorts *ports, const DlpUsbConfig *config, GError **error)
{
  return dlp_left_out ("USB devices", "usb", error);
}

static DlpHidPort *
open_hid (DlpPorts *ports, const DlpUsbConfig *config, GError **error)
{
  return dlp_left_out ("HID devices", "hid", error);
}

static DlpStreamPort *
open_stream (DlpPorts *ports, const gchar *path, GError **error)
{
  return dlp_left_out ("streams", "stream", error);
}

DlpPorts *
dlp_system_ports (void)
{
  static DlpClock clock = { clock_now, clock_sleep };
  static DlpPorts ports = { &clock, open_video, open_i2c, open_line, open_usb,
    open_hid, open_stream };

  return &ports;
}
