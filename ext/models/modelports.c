/* SPDX-License-Identifier: LGPL-2.1-or-later */

/* The ports of a model, made of its class's callbacks. */

#include "ext/models/modelclass.h"

#include <math.h>
#include <string.h>

/* What only one port at a time can hold. Each line is 1 << its role. */
enum
{
  CLAIM_NOTHING = 0,
  CLAIM_VIDEO = 1 << DLP_N_LINES,
  CLAIM_USB = 2 << DLP_N_LINES,
  CLAIM_STREAM = 4 << DLP_N_LINES,
};

#define I2C_TIMEOUT G_TIME_SPAN_SECOND

typedef struct
{
  union
  {
    DlpPort port;
    DlpVideoPort video;
    DlpI2cPort i2c;
    DlpLinePort line;
    DlpUsbPort usb;
    DlpHidPort hid;
    DlpStreamPort stream;
  };
  DlpModel *model;
  guint claim, generation;
  guint address;
  DlpLineRole role;
  gchar *location;
} Port;

static gboolean
fail (GError **error, DlpPortError code, const gchar *name, const gchar *what)
{
  g_set_error (error, DLP_PORT_ERROR, code, "The %s %s", name, what);
  return FALSE;
}

static void
close_port (DlpPort *port)
{
  Port *self = (Port *) port;
  DlpModel *model = self->model;

  model->claimed &= ~self->claim;
  if (self->claim == CLAIM_VIDEO)
    model->video_running = FALSE;
  if (self->claim == CLAIM_STREAM && model->klass->stream_closed)
    model->klass->stream_closed (model);
  if (self->claim == CLAIM_USB && model->klass->hid_closed)
    model->klass->hid_closed (model);
  g_free (self->location);
  g_free (self);
}

static Port *
open_port (DlpModel *model, const gchar *name, gboolean exists, guint claim,
    GError **error)
{
  if (!exists || model->unplugged) {
    fail (error, DLP_PORT_ERROR_MISSING, name, "is not there");
    return NULL;
  }
  if (model->claimed & claim) {
    fail (error, DLP_PORT_ERROR_BUSY, name, "is open already");
    return NULL;
  }

  Port *self = g_new0 (Port, 1);
  self->port = (DlpPort){ name, close_port };
  self->model = model;
  self->claim = claim;
  self->generation = model->generation;
  model->claimed |= claim;
  return self;
}

static gboolean
check_present (Port *self, GError **error)
{
  return self->generation == self->model->generation ||
      fail (error, DLP_PORT_ERROR_GONE, self->port.name, "was unplugged");
}

static gboolean
refuse (Port *self, GError **error)
{
  return fail (error, DLP_PORT_ERROR_REFUSED, self->port.name,
      "refused a transfer");
}

static gboolean
time_out (Port *self, gint64 timeout, GCancellable *cancellable, GError **error)
{
  DlpClock *clock = self->model->ports.clock;

  return clock->sleep (clock, timeout, cancellable, error) &&
      fail (error, DLP_PORT_ERROR_TIMEOUT, self->port.name,
          "did not answer in time");
}

static gboolean
begin_transfer (Port *self, gint64 timeout, GCancellable *cancellable,
    GError **error)
{
  DlpModel *model = self->model;

  if (g_cancellable_set_error_if_cancelled (cancellable, error))
    return FALSE;
  model->transfers++;
  dlp_model_take_fault (model, DLP_MODEL_FAULT_UNPLUG);
  if (!check_present (self, error))
    return FALSE;
  if (dlp_model_take_fault (model, DLP_MODEL_FAULT_REFUSE))
    return refuse (self, error);
  if (dlp_model_take_fault (model, DLP_MODEL_FAULT_TIMEOUT))
    return time_out (self, timeout, cancellable, error);
  return TRUE;
}

static gboolean
video_set_mode (DlpVideoPort *port, const DlpVideoMode *mode, GError **error)
{
  Port *self = (Port *) port;
  DlpModel *model = self->model;

  if (!check_present (self, error))
    return FALSE;
  if (self->claim != CLAIM_VIDEO)
    return fail (error, DLP_PORT_ERROR_FORBIDDEN, port->port.name,
        "was opened only to look");
  if (memcmp (mode, port->modes, sizeof *mode) != 0)
    return fail (error, DLP_PORT_ERROR_UNSUITABLE, port->port.name,
        "has no such mode");

  g_free (model->video);
  model->video = dlp_picture_new (mode->width, mode->height, DLP_RGB (0, 0, 0));
  if (!model->video_running)
    model->video_since = dlp_model_now (model);
  model->video_running = TRUE;
  return TRUE;
}

static gboolean
scan_out (DlpModel *model, GstBuffer *buffer, const GstVideoInfo *info)
{
  DlpPicture *video = model->video;
  guint depth = model->config.bus_depth ? model->config.bus_depth : 8;
  GstVideoFrame frame;

  if (GST_VIDEO_INFO_FORMAT (info) != GST_VIDEO_FORMAT_BGRx ||
      (guint) info->width != video->width ||
      (guint) info->height != video->height ||
      !gst_video_frame_map (&frame, info, buffer, GST_MAP_READ))
    return FALSE;
  for (guint y = 0; y < video->height; y++)
    memcpy (video->pixels + y * video->width,
        (guint8 *) GST_VIDEO_FRAME_PLANE_DATA (&frame, 0) +
            y * (gssize) GST_VIDEO_FRAME_PLANE_STRIDE (&frame, 0),
        video->width * sizeof (DlpPixel));
  gst_video_frame_unmap (&frame);
  dlp_picture_keep_bits (video, depth, depth, depth);
  return TRUE;
}

static gboolean
video_show (DlpVideoPort *port, GstBuffer *frame, const GstVideoInfo *info,
    guint64 *vblank, GCancellable *cancellable, GError **error)
{
  Port *self = (Port *) port;
  DlpModel *model = self->model;
  DlpClock *clock = model->ports.clock;

  dlp_model_take_fault (model, DLP_MODEL_FAULT_UNPLUG);
  if (!check_present (self, error))
    return FALSE;
  if (self->claim != CLAIM_VIDEO || !model->video_running)
    return fail (error, DLP_PORT_ERROR_FAILED, port->port.name,
        "was given a frame before a mode");

  gdouble period = dlp_model_frame_period (model);
  gint64 refreshes = MAX (llround (model->frame_gap / period), 1) +
      dlp_model_take_fault (model, DLP_MODEL_FAULT_SKIP_VBLANK);
  if (!clock->sleep (clock, llround (refreshes * period), cancellable, error))
    return FALSE;
  model->frame_gap = 0;
  if (!scan_out (model, frame, info))
    return fail (error, DLP_PORT_ERROR_UNSUITABLE, port->port.name,
        "takes only BGRx frames of its mode's size");
  model->vblanks += refreshes;
  if (vblank)
    *vblank = model->vblanks;
  if (model->klass->frame)
    model->klass->frame (model);
  return TRUE;
}

static DlpVideoPort *
open_video (DlpPorts *ports, const DlpVideoConfig *config, GError **error)
{
  DlpModel *model = (DlpModel *) ports;
  const DlpVideoMode *mode = &model->config.mode;
  Port *self = open_port (model, "emulated display",
      model->klass->has_video && mode->width && mode->height,
      config->look_only ? CLAIM_NOTHING : CLAIM_VIDEO, error);

  if (!self)
    return NULL;
  self->video = (DlpVideoPort){ self->port, GST_VIDEO_FORMAT_BGRx, mode, 1,
    .ddc_device = model->klass->i2c_write ? "emulated I2C bus" : NULL,
    .set_mode = video_set_mode, .show = video_show };
  return &self->video;
}

static gboolean
begin_i2c (Port *self, GError **error)
{
  return begin_transfer (self, I2C_TIMEOUT, NULL, error) &&
      (self->address == self->model->config.i2c_address ||
          refuse (self, error));
}

static gboolean
i2c_write (DlpI2cPort *port, const guint8 *data, gsize size, GError **error)
{
  Port *self = (Port *) port;

  return begin_i2c (self, error) &&
      (self->model->klass->i2c_write (self->model, data, size) ||
          refuse (self, error));
}

static gboolean
i2c_read (DlpI2cPort *port, guint8 *data, gsize size, GError **error)
{
  Port *self = (Port *) port;

  if (size > 0)
    memset (data, 0, size);
  return begin_i2c (self, error) &&
      (self->model->klass->i2c_read (self->model, data, size) ||
          refuse (self, error));
}

static DlpI2cPort *
open_i2c (DlpPorts *ports, const DlpI2cConfig *config, GError **error)
{
  DlpModel *model = (DlpModel *) ports;
  Port *self = open_port (model, "emulated I2C device",
      model->klass->i2c_write != NULL, CLAIM_NOTHING, error);

  if (!self)
    return NULL;
  self->i2c = (DlpI2cPort){ self->port, i2c_write, i2c_read };
  self->address = config->address;
  return &self->i2c;
}

static gboolean
line_set (DlpLinePort *port, gboolean high, GError **error)
{
  Port *self = (Port *) port;
  DlpModel *model = self->model;

  if (!check_present (self, error))
    return FALSE;
  if (self->role == DLP_LINE_INIT_DONE) {
    dlp_model_warn (model, "the host drives INIT_DONE, which is an output");
  } else if (model->lines[self->role].high != !!high) {
    model->lines[self->role].high = !!high;
    model->lines[self->role].since = dlp_model_now (model);
    if (model->klass->line_changed)
      model->klass->line_changed (model, self->role);
  }
  return TRUE;
}

static gboolean
line_get (DlpLinePort *port, gboolean *high, GError **error)
{
  Port *self = (Port *) port;
  DlpModel *model = self->model;

  *high = self->role == DLP_LINE_INIT_DONE ? model->klass->init_done (model)
                                           : model->lines[self->role].high;
  return check_present (self, error);
}

static guint
line_take_pulses (DlpLinePort *port)
{
  Port *self = (Port *) port;
  guint pulses = self->role == DLP_LINE_INIT_DONE ? self->model->pulses : 0;

  self->model->pulses -= pulses;
  return pulses;
}

static DlpLinePort *
open_line (DlpPorts *ports, const DlpLineConfig *config, GError **error)
{
  static const gchar *const names[DLP_N_LINES] = { "emulated PROJ_ON line",
    "emulated RESETZ line", "emulated PARK line", "emulated LED_ENABLE line",
    "emulated INIT_DONE line" };
  DlpModel *model = (DlpModel *) ports;
  Port *self = open_port (model, names[config->role],
      dlp_model_is_wired (model, config->role), 1 << config->role, error);

  if (!self)
    return NULL;
  self->line =
      (DlpLinePort){ self->port, line_set, line_get, line_take_pulses };
  self->role = config->role;
  /* Edges from before it was open are not seen. */
  line_take_pulses (&self->line);
  if (config->start == DLP_LINE_LOW || config->start == DLP_LINE_HIGH)
    line_set (&self->line, config->start == DLP_LINE_HIGH, NULL);
  return &self->line;
}

static gboolean
usb_control (DlpUsbPort *port, DlpUsbRequest request, guint8 *data, gsize size,
    gint64 timeout, GError **error)
{
  Port *self = (Port *) port;

  return begin_transfer (self, timeout, NULL, error) &&
      (self->model->klass->usb_control (self->model, request, data, size) ||
          refuse (self, error));
}

static gboolean
usb_bulk_out (DlpUsbPort *port, guint8 endpoint, const guint8 *data, gsize size,
    gint64 timeout, GCancellable *cancellable, GError **error)
{
  Port *self = (Port *) port;

  return begin_transfer (self, timeout, cancellable, error) &&
      (self->model->klass->usb_bulk_out (self->model, endpoint, data, size) ||
          refuse (self, error));
}

static gboolean
is_on_bus (DlpModel *model, const DlpUsbConfig *config)
{
  guint16 product = model->klass->product (model);

  return config->vendor == model->klass->vendor && product != 0 &&
      (config->products[0] == product || config->products[1] == product);
}

static DlpUsbPort *
open_usb (DlpPorts *ports, const DlpUsbConfig *config, GError **error)
{
  DlpModel *model = (DlpModel *) ports;
  Port *self = open_port (model, "emulated USB device",
      model->klass->usb_control && is_on_bus (model, config), CLAIM_USB, error);

  if (!self)
    return NULL;
  self->location = g_strdup (config->location ? config->location : "1-1");
  self->usb = (DlpUsbPort){ self->port, model->klass->product (model),
    self->location, usb_control, usb_bulk_out };
  return &self->usb;
}

static gboolean
hid_write (DlpHidPort *port, const guint8 *report, GError **error)
{
  Port *self = (Port *) port;

  if (!begin_transfer (self, 0, NULL, error))
    return FALSE;
  self->model->klass->hid_write (self->model, report);
  return TRUE;
}

static gboolean
hid_read (DlpHidPort *port, guint8 *report, gint64 timeout,
    GCancellable *cancellable, GError **error)
{
  Port *self = (Port *) port;
  DlpModel *model = self->model;

  if (!begin_transfer (self, timeout, cancellable, error))
    return FALSE;
  return (model->klass->hid_read (model, report) &&
             !dlp_model_take_fault (model, DLP_MODEL_FAULT_SILENCE)) ||
      time_out (self, timeout, cancellable, error);
}

static DlpHidPort *
open_hid (DlpPorts *ports, const DlpUsbConfig *config, GError **error)
{
  DlpModel *model = (DlpModel *) ports;
  Port *self = open_port (model, "emulated HID device",
      model->klass->hid_write && is_on_bus (model, config), CLAIM_USB, error);

  if (!self)
    return NULL;
  self->hid = (DlpHidPort){ self->port, hid_write, hid_read };
  return &self->hid;
}

static gssize
stream_write (DlpStreamPort *port, const guint8 *data, gsize size,
    gint64 timeout, GCancellable *cancellable, GError **error)
{
  Port *self = (Port *) port;
  DlpModel *model = self->model;

  if (!begin_transfer (self, timeout, cancellable, error))
    return -1;
  if (dlp_model_take_fault (model, DLP_MODEL_FAULT_SHORT_WRITE))
    size -= size / 2;

  gsize taken = model->klass->stream_write (model, data, size);
  if (taken > 0)
    return taken;
  time_out (self, timeout, cancellable, error);
  return -1;
}

/* Nothing is held back, so there is nothing to flush or to finish. */
static gboolean
stream_sync (DlpStreamPort *port, GError **error)
{
  return check_present ((Port *) port, error);
}

static DlpStreamPort *
open_stream (DlpPorts *ports, const gchar *path, GError **error)
{
  DlpModel *model = (DlpModel *) ports;
  Port *self = open_port (model, "emulated stream",
      model->klass->stream_write != NULL, CLAIM_STREAM, error);

  if (!self)
    return NULL;
  self->stream = (DlpStreamPort){ self->port, FALSE, stream_write, stream_sync,
    stream_sync };
  return &self->stream;
}

void
dlp_model_init_ports (DlpModel *model)
{
  model->ports = (DlpPorts){ model->ports.clock, open_video, open_i2c,
    open_line, open_usb, open_hid, open_stream };
}
