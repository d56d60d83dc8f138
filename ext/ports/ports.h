/* SPDX-License-Identifier: LGPL-2.1-or-later */

/* The ways in which a driver reaches its chip. The system (system.h) and the
 * models both provide them, and a driver cannot tell which it has.
 *
 * Times are in microseconds. Every wait has a limit. One that takes a
 * GCancellable, which may be NULL, ends early with G_IO_ERROR_CANCELLED. Other
 * errors are DLP_PORT_ERROR, worded for the user with the path and the cure. A
 * port is used by one thread at a time. */

#pragma once

#include <gio/gio.h>
#include <gst/video/video.h>

G_BEGIN_DECLS

#define DLP_PORT_ERROR (dlp_port_error_quark ())
GQuark dlp_port_error_quark (void);

typedef enum
{
  DLP_PORT_ERROR_MISSING,
  DLP_PORT_ERROR_BUSY,
  DLP_PORT_ERROR_FORBIDDEN,
  DLP_PORT_ERROR_UNSUITABLE, /* it is there, but cannot do what is asked */
  DLP_PORT_ERROR_REFUSED, /* an I2C NAK or a USB stall */
  DLP_PORT_ERROR_TIMEOUT,
  DLP_PORT_ERROR_GONE, /* unplugged, or the reader has left */
  DLP_PORT_ERROR_FAILED,
} DlpPortError;

typedef struct _DlpClock DlpClock;
struct _DlpClock
{
  gint64 (*now) (DlpClock *clock);
  gboolean (*sleep) (DlpClock *clock, gint64 time, GCancellable *cancellable,
      GError **error);
};

/* The first member of every port. */
typedef struct _DlpPort DlpPort;
struct _DlpPort
{
  const gchar *name; /* for messages: "/dev/i2c-2" */
  void (*close) (DlpPort *port);
};

/* Closes and frees a port of any kind, or does nothing with NULL. */
void dlp_port_close (gpointer port);

/* Video: a display output. */

typedef struct
{
  guint width, h_front, h_sync, h_back; /* back porches follow the sync pulse */
  guint height, v_front, v_sync, v_back;
  guint clock; /* kHz; 0 if the timing, sync polarity included, is unknown */
  gboolean h_sync_high, v_sync_high;
} DlpVideoMode;

/* Lines and frames a second; 0 if the timing is unknown. */
gdouble dlp_video_mode_line_rate (const DlpVideoMode *mode);
gdouble dlp_video_mode_frame_rate (const DlpVideoMode *mode);

typedef struct
{
  const gchar *device; /* /dev/dri/cardN or /dev/fbN; NULL finds one */
  const gchar *connector; /* such as "HDMI-A-1"; NULL takes DPI first */
  gboolean look_only; /* claims nothing; the port has no functions */
} DlpVideoConfig;

typedef struct _DlpVideoPort DlpVideoPort;
struct _DlpVideoPort
{
  DlpPort port;
  GstVideoFormat format; /* packed RGB */
  const DlpVideoMode *modes; /* at least one; the preferred one first */
  guint n_modes;
  const gchar *ddc_device; /* the connector's own I2C bus, or NULL */
  const gchar *inexact; /* why values may be altered on the link, or NULL */

  /* Starts scanning out black in one of the modes. */
  gboolean (*set_mode) (DlpVideoPort *port, const DlpVideoMode *mode,
      GError **error);
  /* Buffers that show() need not copy. They need video meta and may outlive the
   * port. The function may be NULL, or return NULL. */
  GstBufferPool *(*create_pool) (DlpVideoPort *port);
  /* Returns once the frame, of the mode's size and from any pool, is on screen.
   * Keeps a reference only to buffers of its own pools. @vblank gets the number
   * of the refresh that first showed it, or 0 if the port cannot count. After a
   * cancelled call, a call with the same buffer must not show it again. */
  gboolean (*show) (DlpVideoPort *port, GstBuffer *frame,
      const GstVideoInfo *info, guint64 *vblank, GCancellable *cancellable,
      GError **error);
};

/* I2C: one chip on a bus. Each call is a whole message, ended by a STOP. */

typedef struct
{
  const gchar *device; /* /dev/i2c-N; NULL finds it by @adapter */
  const gchar *adapter; /* glob for the adapter's name, device or driver */
  guint address; /* 7 bits */
} DlpI2cConfig;

typedef struct _DlpI2cPort DlpI2cPort;
struct _DlpI2cPort
{
  DlpPort port;
  gboolean (*write) (DlpI2cPort *port, const guint8 *data, gsize size,
      GError **error);
  gboolean (*read) (DlpI2cPort *port, guint8 *data, gsize size, GError **error);
};

/* Lines: one GPIO each. TRUE is a high level at the chip's pin. */

typedef enum
{
  DLP_LINE_PROJ_ON,
  DLP_LINE_RESETZ,
  DLP_LINE_PARK,
  DLP_LINE_LED_ENABLE,
  DLP_LINE_INIT_DONE,
  DLP_N_LINES,
} DlpLineRole;

typedef enum
{
  DLP_LINE_INPUT,
  DLP_LINE_LOW,
  DLP_LINE_HIGH,
  DLP_LINE_AS_IS, /* neither direction nor level changes until set() */
} DlpLineStart;

typedef struct
{
  DlpLineRole role;
  /* A line's name, "CHIP-LABEL:OFFSET" or "led:NAME" (LED class), each with an
   * optional "!" before it to invert. Of several, separated by commas, the
   * first that exists is taken. */
  const gchar *line;
  DlpLineStart start;
} DlpLineConfig;

typedef struct _DlpLinePort DlpLinePort;
struct _DlpLinePort
{
  DlpPort port;
  gboolean (*set) (DlpLinePort *port, gboolean high, GError **error);
  gboolean (*get) (DlpLinePort *port, gboolean *high, GError **error);
  /* Rising edges on an input since the last call; 0 if it cannot see edges. */
  guint (*take_pulses) (DlpLinePort *port);
};

/* USB and HID: one device, with interface 0 claimed. */

typedef struct
{
  guint16 vendor;
  guint16 products[2]; /* any of these; 0 is none */
  const gchar *location; /* as in sysfs, "1-2.3"; NULL if only one is fitted */
} DlpUsbConfig;

typedef struct
{
  guint8 type; /* bit 7 set: the device sends */
  guint8 request;
  guint16 value, index;
} DlpUsbRequest;

/* A short transfer is an error. */
typedef struct _DlpUsbPort DlpUsbPort;
struct _DlpUsbPort
{
  DlpPort port;
  guint16 product;
  const gchar *location;
  gboolean (*control) (DlpUsbPort *port, DlpUsbRequest request, guint8 *data,
      gsize size, gint64 timeout, GError **error);
  gboolean (*bulk_out) (DlpUsbPort *port, guint8 endpoint, const guint8 *data,
      gsize size, gint64 timeout, GCancellable *cancellable, GError **error);
};

#define DLP_HID_REPORT_SIZE 64

/* Reports carry no report id. */
typedef struct _DlpHidPort DlpHidPort;
struct _DlpHidPort
{
  DlpPort port;
  gboolean (*write) (DlpHidPort *port, const guint8 *report, GError **error);
  gboolean (*read) (DlpHidPort *port, guint8 *report, gint64 timeout,
      GCancellable *cancellable, GError **error);
};

/* Stream: a character device, a FIFO or a file. */

typedef struct _DlpStreamPort DlpStreamPort;
struct _DlpStreamPort
{
  DlpPort port;
  gboolean is_file; /* nothing reads it in real time */
  /* Writes at least one byte, waiting up to @timeout for room. Returns how many
   * were taken, or -1. */
  gssize (*write) (DlpStreamPort *port, const guint8 *data, gsize size,
      gint64 timeout, GCancellable *cancellable, GError **error);
  /* Sends on whatever the device holds back. */
  gboolean (*flush) (DlpStreamPort *port, GError **error);
  /* Ends the stream. Only now does a file take the place of an older one. */
  gboolean (*finish) (DlpStreamPort *port, GError **error);
};

/* Where ports come from. */
typedef struct _DlpPorts DlpPorts;
struct _DlpPorts
{
  DlpClock *clock;
  DlpVideoPort *(*open_video) (DlpPorts *ports, const DlpVideoConfig *config,
      GError **error);
  DlpI2cPort *(*open_i2c) (DlpPorts *ports, const DlpI2cConfig *config,
      GError **error);
  DlpLinePort *(*open_line) (DlpPorts *ports, const DlpLineConfig *config,
      GError **error);
  DlpUsbPort *(*open_usb) (DlpPorts *ports, const DlpUsbConfig *config,
      GError **error);
  DlpHidPort *(*open_hid) (DlpPorts *ports, const DlpUsbConfig *config,
      GError **error);
  DlpStreamPort *(*open_stream) (DlpPorts *ports, const gchar *path,
      GError **error);
};

G_END_DECLS
