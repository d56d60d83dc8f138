/* SPDX-License-Identifier: LGPL-2.1-or-later */

/* USB through libusb. */

#include "ext/ports/backends.h"
#include "ext/ports/usbdevices.h"

#include <errno.h>
#include <fcntl.h>
#include <libusb.h>
#include <unistd.h>

typedef struct
{
  DlpUsbPort usb;
  DlpUsbInfo *info;
  gint fd;
  libusb_context *context;
  libusb_device_handle *handle;
} Usb;

/* A device that is being pulled out garbles a transfer before it is missed. */
static gboolean
is_leaving (Usb *self)
{
  return dlp_wait (self->fd, 0, dlp_deadline (500 * G_TIME_SPAN_MILLISECOND),
             NULL, NULL) > 0;
}

static gboolean
fail (Usb *self, gint code, GError **error)
{
  const gchar *path = self->info->device;

  if (code == LIBUSB_ERROR_TIMEOUT)
    return dlp_fail (error, DLP_PORT_ERROR_TIMEOUT,
        "The board at %s does not respond. Switch it off and on.", path);
  if (code == LIBUSB_ERROR_PIPE)
    return dlp_fail (error, DLP_PORT_ERROR_REFUSED,
        "The board at %s refused a request (USB stall). Check its firmware.",
        path);
  if (code == LIBUSB_ERROR_BUSY)
    return dlp_fail_open (error, EBUSY, path, "");
  if (code == LIBUSB_ERROR_NO_DEVICE || is_leaving (self))
    return dlp_fail_io (error, ENODEV, "use", path);
  return dlp_fail (error, DLP_PORT_ERROR_FAILED,
      "Cannot use %s: %s. " DLP_REPLUG, path, libusb_strerror (code));
}

static gboolean
check_length (Usb *self, gsize done, gsize size, GError **error)
{
  return done == size ||
      dlp_fail (error, DLP_PORT_ERROR_FAILED,
          "A transfer with the board at %s ended after %zu of %zu bytes. Check "
          "its "
          "firmware.",
          self->info->device, done, size);
}

/* Never 0, which to libusb is for ever. */
static guint
to_milliseconds (gint64 time)
{
  return CLAMP (time / 1000, 0, G_MAXINT) + 1;
}

static gboolean
usb_control (DlpUsbPort *port, DlpUsbRequest request, guint8 *data, gsize size,
    gint64 timeout, GError **error)
{
  Usb *self = (Usb *) port;
  gint done;

  g_return_val_if_fail (size <= G_MAXUINT16, FALSE);
  done = libusb_control_transfer (self->handle, request.type, request.request,
      request.value, request.index, data, size, to_milliseconds (timeout));
  return done < 0 ? fail (self, done, error)
                  : check_length (self, done, size, error);
}

static void
on_completed (struct libusb_transfer *transfer)
{
  *(gint *) transfer->user_data = TRUE;
}

static void
on_cancelled (GCancellable *cancellable, gpointer transfer)
{
  libusb_cancel_transfer (transfer);
}

static gboolean
run_transfer (Usb *self, struct libusb_transfer *transfer,
    GCancellable *cancellable, GError **error)
{
  gint completed = FALSE, code;
  gulong handler = 0;

  transfer->user_data = &completed;
  if ((code = libusb_submit_transfer (transfer)) != 0)
    return fail (self, code, error);
  if (cancellable)
    handler = g_cancellable_connect (cancellable, G_CALLBACK (on_cancelled),
        transfer, NULL);
  while (!completed)
    libusb_handle_events_completed (self->context, &completed);
  g_cancellable_disconnect (cancellable, handler);

  switch (transfer->status) {
    case LIBUSB_TRANSFER_COMPLETED:
      return check_length (self, transfer->actual_length, transfer->length,
          error);
    case LIBUSB_TRANSFER_TIMED_OUT:
      return fail (self, LIBUSB_ERROR_TIMEOUT, error);
    case LIBUSB_TRANSFER_STALL:
      /* Or the endpoint would refuse everything until a replug. */
      libusb_clear_halt (self->handle, transfer->endpoint);
      return fail (self, LIBUSB_ERROR_PIPE, error);
    default:
      return !g_cancellable_set_error_if_cancelled (cancellable, error) &&
          fail (self, LIBUSB_ERROR_IO, error);
  }
}

static gboolean
usb_bulk_out (DlpUsbPort *port, guint8 endpoint, const guint8 *data, gsize size,
    gint64 timeout, GCancellable *cancellable, GError **error)
{
  Usb *self = (Usb *) port;
  struct libusb_transfer *transfer;
  gboolean sent;

  g_return_val_if_fail (size <= G_MAXINT, FALSE);
  if (g_cancellable_set_error_if_cancelled (cancellable, error))
    return FALSE;
  if (!(transfer = libusb_alloc_transfer (0)))
    return fail (self, LIBUSB_ERROR_NO_MEM, error);
  libusb_fill_bulk_transfer (transfer, self->handle, endpoint, (guint8 *) data,
      size, on_completed, NULL, to_milliseconds (timeout));
  sent = run_transfer (self, transfer, cancellable, error);
  libusb_free_transfer (transfer);
  return sent;
}

static void
usb_close (DlpPort *port)
{
  Usb *self = (Usb *) port;

  g_clear_pointer (&self->handle, libusb_close);
  g_clear_pointer (&self->context, libusb_exit);
  /* This releases the interface too. */
  if (self->fd >= 0)
    close (self->fd);
  dlp_usb_info_free (self->info);
  g_free (self);
}

static gboolean
claim (Usb *self, GError **error)
{
  gint code;

  /* Opened here, so that errors can name the node and its group. */
  self->fd = open (self->info->device, O_RDWR | O_CLOEXEC);
  if (self->fd < 0)
    return dlp_fail_open (error, errno, self->info->device, DLP_REPLUG);
  code = libusb_init (&self->context);
  if (code == 0)
    code = libusb_wrap_sys_device (self->context, self->fd, &self->handle);
  if (code == 0)
    code = libusb_claim_interface (self->handle, 0);
  /* The kernel lists a new device a moment before its interfaces. */
  if (code == LIBUSB_ERROR_NOT_FOUND || code == LIBUSB_ERROR_NO_DEVICE)
    return dlp_fail_open (error, ENODEV, self->info->device, DLP_REPLUG);
  return code == 0 || fail (self, code, error);
}

DlpUsbPort *
dlp_usb_open (const DlpUsbConfig *config, GError **error)
{
  DlpUsbInfo *info =
      dlp_choose_usb_device (dlp_list_usb_devices, config, error);
  Usb *self;

  if (!info)
    return NULL;
  self = g_new0 (Usb, 1);
  self->info = info;
  self->usb = (DlpUsbPort){ { info->device, usb_close }, info->product,
    info->location, usb_control, usb_bulk_out };
  if (!claim (self, error)) {
    dlp_port_close (self);
    return NULL;
  }
  return &self->usb;
}
