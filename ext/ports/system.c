/* SPDX-License-Identifier: LGPL-2.1-or-later */

#include "ext/ports/system.h"

#include "ext/ports/backends.h"
#include "ext/ports/discover.h"

#include <linux/major.h>
#include <sys/stat.h>
#include <sys/sysmacros.h>

G_GNUC_UNUSED static gpointer
left_out (const gchar *what, const gchar *option, GError **error)
{
  dlp_fail (error, DLP_PORT_ERROR_UNSUITABLE,
      "This build of gst-dlp cannot use %s. Build it with -D%s=enabled.", what,
      option);
  return NULL;
}

#ifndef HAVE_KMS
DlpVideoPort *
dlp_kms_open (const DlpVideoConfig *config, GError **error)
{
  return left_out ("KMS displays", "kms", error);
}

GPtrArray *
dlp_list_outputs (void)
{
  return g_ptr_array_new ();
}
#endif

#ifndef HAVE_GPIO
DlpLinePort *
dlp_gpio_open (const gchar *line, DlpLineStart start, gboolean inverted,
    GError **error)
{
  return left_out ("GPIO lines", "gpio", error);
}
#endif

#ifndef HAVE_USB
DlpUsbPort *
dlp_usb_open (const DlpUsbConfig *config, GError **error)
{
  return left_out ("USB devices", "usb", error);
}
#endif

#ifndef HAVE_HID
DlpHidPort *
dlp_hid_open (const DlpUsbConfig *config, GError **error)
{
  return left_out ("HID devices", "hid", error);
}
#endif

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

static gboolean
wants_fbdev (const DlpVideoConfig *config)
{
  g_autoptr (GPtrArray) outputs = NULL;
  struct stat node;

  if (config->device)
    return stat (config->device, &node) == 0
        ? S_ISCHR (node.st_mode) && major (node.st_rdev) == FB_MAJOR
        : g_str_has_prefix (config->device, "/dev/fb");

  /* Under KMS, /dev/fb0 is only the console, on whichever output that is. */
  outputs = dlp_list_outputs ();
  return outputs->len == 0 && g_file_test ("/dev/fb0", G_FILE_TEST_EXISTS);
}

static DlpVideoPort *
open_video (DlpPorts *ports, const DlpVideoConfig *config, GError **error)
{
  return wants_fbdev (config) ? dlp_fbdev_open (config, error)
                              : dlp_kms_open (config, error);
}

static DlpI2cPort *
open_i2c (DlpPorts *ports, const DlpI2cConfig *config, GError **error)
{
  return dlp_i2c_open (config, error);
}

static DlpLinePort *
open_line (DlpPorts *ports, const DlpLineConfig *config, GError **error)
{
  return dlp_line_open (config, error);
}

static DlpUsbPort *
open_usb (DlpPorts *ports, const DlpUsbConfig *config, GError **error)
{
  return dlp_usb_open (config, error);
}

static DlpHidPort *
open_hid (DlpPorts *ports, const DlpUsbConfig *config, GError **error)
{
  return dlp_hid_open (config, error);
}

static DlpStreamPort *
open_stream (DlpPorts *ports, const gchar *path, GError **error)
{
  return dlp_stream_open (path, error);
}

DlpPorts *
dlp_system_ports (void)
{
  static DlpClock clock = { clock_now, clock_sleep };
  static DlpPorts ports = { &clock, open_video, open_i2c, open_line, open_usb,
    open_hid, open_stream };

  return &ports;
}
