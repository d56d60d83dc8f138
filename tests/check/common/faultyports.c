/* SPDX-License-Identifier: LGPL-2.1-or-later */

#include "tests/check/common/faultyports.h"

#include <string.h>

typedef union
{
  DlpPort port;
  DlpVideoPort video;
  DlpI2cPort i2c;
  DlpLinePort line;
  DlpUsbPort usb;
  DlpHidPort hid;
  DlpStreamPort stream;
} AnyPort;

typedef struct
{
  AnyPort outer;
  AnyPort *inner;
  FaultyPorts *owner;
} Wrapper;

static gboolean
lets_pass (FaultyPorts *self, const gchar *operation, GError **error)
{
  self->operations++;
  if (self->operations != self->fail_at && !(self->failed && self->lasting))
    return TRUE;
  if (!self->failed)
    self->failed = operation;
  g_set_error_literal (error, DLP_PORT_ERROR, DLP_PORT_ERROR_FAILED,
      FAULT_TEXT);
  return FALSE;
}

#define INNER(kind) (&((Wrapper *) port)->inner->kind)
#define PASSES (lets_pass (((Wrapper *) port)->owner, G_STRFUNC, error))
#define FORWARD(kind, call, ...) \
  (PASSES && INNER (kind)->call (INNER (kind), __VA_ARGS__))

static gboolean
garble (gpointer port, guint8 *reply, gsize size)
{
  FaultyPorts *self = ((Wrapper *) port)->owner;

  for (gsize i = 0; i < size && self->noise_size; i++, self->noise_size--)
    reply[i] ^= *self->noise++;
  return TRUE;
}

static gboolean
video_set_mode (DlpVideoPort *port, const DlpVideoMode *mode, GError **error)
{
  return FORWARD (video, set_mode, mode, error);
}

static gboolean
video_show (DlpVideoPort *port, GstBuffer *frame, const GstVideoInfo *info,
    guint64 *vblank, GCancellable *cancellable, GError **error)
{
  return FORWARD (video, show, frame, info, vblank, cancellable, error);
}

static gboolean
i2c_write (DlpI2cPort *port, const guint8 *data, gsize size, GError **error)
{
  return FORWARD (i2c, write, data, size, error);
}

static gboolean
i2c_read (DlpI2cPort *port, guint8 *data, gsize size, GError **error)
{
  return FORWARD (i2c, read, data, size, error) && garble (port, data, size);
}

static gboolean
line_set (DlpLinePort *port, gboolean high, GError **error)
{
  return FORWARD (line, set, high, error);
}

static gboolean
line_get (DlpLinePort *port, gboolean *high, GError **error)
{
  return FORWARD (line, get, high, error);
}

static guint
line_take_pulses (DlpLinePort *port)
{
  return INNER (line)->take_pulses (INNER (line));
}

static gboolean
usb_control (DlpUsbPort *port, DlpUsbRequest request, guint8 *data, gsize size,
    gint64 timeout, GError **error)
{
  return FORWARD (usb, control, request, data, size, timeout, error) &&
      garble (port, data, request.type & 0x80 ? size : 0);
}

static gboolean
usb_bulk_out (DlpUsbPort *port, guint8 endpoint, const guint8 *data, gsize size,
    gint64 timeout, GCancellable *cancellable, GError **error)
{
  return FORWARD (usb, bulk_out, endpoint, data, size, timeout, cancellable,
      error);
}

static gboolean
hid_write (DlpHidPort *port, const guint8 *report, GError **error)
{
  return FORWARD (hid, write, report, error);
}

static gboolean
hid_read (DlpHidPort *port, guint8 *report, gint64 timeout,
    GCancellable *cancellable, GError **error)
{
  return FORWARD (hid, read, report, timeout, cancellable, error) &&
      garble (port, report, DLP_HID_REPORT_SIZE);
}

static gssize
stream_write (DlpStreamPort *port, const guint8 *data, gsize size,
    gint64 timeout, GCancellable *cancellable, GError **error)
{
  return PASSES ? INNER (stream)->write (INNER (stream), data, size, timeout,
                      cancellable, error)
                : -1;
}

static gboolean
stream_flush (DlpStreamPort *port, GError **error)
{
  return FORWARD (stream, flush, error);
}

static gboolean
stream_finish (DlpStreamPort *port, GError **error)
{
  return FORWARD (stream, finish, error);
}

static void
close_wrapper (DlpPort *port)
{
  Wrapper *wrapper = (Wrapper *) port;

  wrapper->owner->open_ports--;
  dlp_port_close (wrapper->inner);
  g_free (wrapper);
}

/* The caller replaces the functions in this copy of @inner. */
static gpointer
wrap (FaultyPorts *self, gpointer inner, gsize size)
{
  if (!inner)
    return NULL;

  Wrapper *wrapper = g_new0 (Wrapper, 1);
  memcpy (&wrapper->outer, inner, size);
  wrapper->outer.port.close = close_wrapper;
  wrapper->inner = inner;
  wrapper->owner = self;
  self->open_ports++;
  return wrapper;
}

#define SELF ((FaultyPorts *) ports)
#define OPEN(call) \
  (lets_pass (SELF, #call, error) \
          ? wrap (SELF, SELF->inner->call (SELF->inner, config, error), \
                sizeof *port) \
          : NULL)

static DlpVideoPort *
open_video (DlpPorts *ports, const DlpVideoConfig *config, GError **error)
{
  DlpVideoPort *port = OPEN (open_video);

  if (port) {
    port->set_mode = video_set_mode;
    port->create_pool = NULL;
    port->show = video_show;
  }
  return port;
}

static DlpI2cPort *
open_i2c (DlpPorts *ports, const DlpI2cConfig *config, GError **error)
{
  DlpI2cPort *port = OPEN (open_i2c);

  if (port)
    *port = (DlpI2cPort){ port->port, i2c_write, i2c_read };
  return port;
}

static DlpLinePort *
open_line (DlpPorts *ports, const DlpLineConfig *config, GError **error)
{
  DlpLinePort *port = OPEN (open_line);

  if (port)
    *port = (DlpLinePort){ port->port, line_set, line_get, line_take_pulses };
  return port;
}

static DlpUsbPort *
open_usb (DlpPorts *ports, const DlpUsbConfig *config, GError **error)
{
  DlpUsbPort *port = OPEN (open_usb);

  if (port) {
    port->control = usb_control;
    port->bulk_out = usb_bulk_out;
  }
  return port;
}

static DlpHidPort *
open_hid (DlpPorts *ports, const DlpUsbConfig *config, GError **error)
{
  DlpHidPort *port = OPEN (open_hid);

  if (port)
    *port = (DlpHidPort){ port->port, hid_write, hid_read };
  return port;
}

static DlpStreamPort *
open_stream (DlpPorts *ports, const gchar *config, GError **error)
{
  DlpStreamPort *port = OPEN (open_stream);

  if (port) {
    port->write = stream_write;
    port->flush = stream_flush;
    port->finish = stream_finish;
  }
  return port;
}

void
faulty_ports_init (FaultyPorts *self, DlpPorts *inner)
{
  *self = (FaultyPorts){
    .ports = { inner->clock, open_video, open_i2c, open_line, open_usb,
        open_hid, open_stream },
    .inner = inner,
  };
}
