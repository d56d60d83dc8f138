/* SPDX-License-Identifier: LGPL-2.1-or-later */

/* HID through hidapi's hidraw back end. */

#include "ext/ports/backends.h"
#include "ext/ports/usbdevices.h"

#include <errno.h>
#include <fcntl.h>
#include <hidapi.h>
#include <string.h>
#include <unistd.h>

/* hidapi's wait cannot be woken, so it is cut into slices. */
#define SLICE_MS 20

typedef struct
{
  DlpHidPort hid;
  DlpUsbInfo *info;
  gint fd; /* holds our claim: hidraw lets any number of programs in */
  hid_device *device;
} Hid;

/* The kernel gives up on a write after 5 seconds. */
static gboolean
hid_port_write (DlpHidPort *port, const guint8 *report, GError **error)
{
  Hid *self = (Hid *) port;
  guint8 numbered[1 + DLP_HID_REPORT_SIZE] = { 0 };

  memcpy (numbered + 1, report, DLP_HID_REPORT_SIZE);
  return hid_write (self->device, numbered, sizeof numbered) >= 0 ||
      dlp_fail_io (error, errno, "write to", port->port.name);
}

static gboolean
hid_port_read (DlpHidPort *port, guint8 *report, gint64 timeout,
    GCancellable *cancellable, GError **error)
{
  Hid *self = (Hid *) port;
  gint64 deadline = dlp_deadline (timeout), left;

  do {
    gint size;

    if (g_cancellable_set_error_if_cancelled (cancellable, error))
      return FALSE;
    left = deadline - g_get_monotonic_time ();
    errno = 0;
    size = hid_read_timeout (self->device, report, DLP_HID_REPORT_SIZE,
        CLAMP (left / 1000 + 1, 0, SLICE_MS));
    if (size < 0 && errno != EINTR)
      return dlp_fail_io (error, ENODEV, "read", port->port.name);
    if (size > 0)
      return size == DLP_HID_REPORT_SIZE ||
          dlp_fail (error, DLP_PORT_ERROR_FAILED,
              "The board at %s sent a report of %d bytes, not %d. Check its "
              "firmware.",
              port->port.name, size, DLP_HID_REPORT_SIZE);
  } while (left > 0);

  return dlp_fail (error, DLP_PORT_ERROR_TIMEOUT,
      "The board at %s does not respond. Switch it off and on.",
      port->port.name);
}

static void
hid_port_close (DlpPort *port)
{
  Hid *self = (Hid *) port;

  g_clear_pointer (&self->device, hid_close);
  if (self->fd >= 0)
    close (self->fd);
  dlp_usb_info_free (self->info);
  g_free (self);
}

static gboolean
claim (Hid *self, GError **error)
{
  const gchar *path = self->info->device;

  self->fd = open (path, O_RDWR | O_CLOEXEC);
  if (self->fd < 0)
    return dlp_fail_open (error, errno, path, DLP_REPLUG);
  if (!dlp_claim (self->fd, path, error))
    return FALSE;
  self->device = hid_open_path (path);
  return self->device || dlp_fail_open (error, errno, path, DLP_REPLUG);
}

DlpHidPort *
dlp_hid_open (const DlpUsbConfig *config, GError **error)
{
  DlpUsbInfo *info =
      dlp_choose_usb_device (dlp_list_hid_devices, config, error);
  Hid *self;

  if (!info)
    return NULL;
  self = g_new0 (Hid, 1);
  self->info = info;
  self->hid = (DlpHidPort){ { info->device, hid_port_close }, hid_port_write,
    hid_port_read };
  if (!claim (self, error)) {
    dlp_port_close (self);
    return NULL;
  }
  return &self->hid;
}
