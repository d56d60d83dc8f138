/* SPDX-License-Identifier: LGPL-2.1-or-later */

/* What a chip's model is made of. The base turns its callbacks into ports; a
 * chip lacks the kinds of port whose callbacks are NULL. Nothing runs between
 * calls: a chip notes when things began, and compares with dlp_model_now(). */

#pragma once

#include "ext/models/bytes.h"
#include "ext/models/hooks.h"
#include "ext/models/picture.h"

G_BEGIN_DECLS

/* Times before and after every other. */
#define DLP_MODEL_LONG_AGO (G_MININT64 / 2)
#define DLP_MODEL_NEVER (G_MAXINT64 / 2)
#define DLP_MODEL_MS G_TIME_SPAN_MILLISECOND

typedef struct
{
  const gchar *name; /* as in board profiles */
  const gchar *title; /* starts each warning */
  gsize size; /* of a struct that starts with DlpModel; it is zeroed */
  gboolean (*init) (DlpModel *model); /* optional; FALSE refuses the board */
  void (*finalize) (DlpModel *model); /* optional; also after a failed init */
  void (*look) (DlpModel *model, DlpModelPictureFunc func, gpointer user_data);

  gboolean has_video;
  /* Optional. A new frame is in model->video. */
  void (*frame) (DlpModel *model);

  /* FALSE is a NAK. @data of a read starts as zeros. */
  gboolean (*i2c_write) (DlpModel *model, const guint8 *data, gsize size);
  gboolean (*i2c_read) (DlpModel *model, guint8 *data, gsize size);

  guint lines; /* 1 << DlpLineRole for each pin that it has */
  /* Optional. model->lines[role] has just changed. */
  void (*line_changed) (DlpModel *model, DlpLineRole role);
  /* The level of INIT_DONE, the one pin that a chip drives. */
  gboolean (*init_done) (DlpModel *model);

  /* For USB and HID. The product is 0 while the device is off the bus. */
  guint16 vendor;
  guint16 (*product) (DlpModel *model);
  /* FALSE is a stall. */
  gboolean (*usb_control) (DlpModel *model, DlpUsbRequest request, guint8 *data,
      gsize size);
  gboolean (*usb_bulk_out) (DlpModel *model, guint8 endpoint,
      const guint8 *data, gsize size);
  void (*hid_write) (DlpModel *model, const guint8 *report);
  gboolean (*hid_read) (DlpModel *model, guint8 *report); /* FALSE if none */
  void (*hid_closed) (DlpModel *model); /* optional */

  /* Returns how many bytes it took; 0 makes the writer time out. */
  gsize (*stream_write) (DlpModel *model, const guint8 *data, gsize size);
  /* Optional. The stream's port was closed. */
  void (*stream_closed) (DlpModel *model);
} DlpModelClass;

struct _DlpModel
{
  DlpPorts ports;
  const DlpModelClass *klass;
  DlpModelConfig config;
  guint width, height; /* in mirrors */

  /* The last frame on the bus, or NULL, and when the scan-out began. */
  DlpPicture *video;
  gboolean video_running;
  gint64 video_since;

  /* Wired lines start low if the host switches the chip on; else all are high.
   */
  struct
  {
    gboolean high;
    gint64 since;
  } lines[DLP_N_LINES];
  guint pulses; /* rising edges of INIT_DONE that nobody has taken */
  guint generation; /* raised to make the open ports gone */

  /* The rest is the base's own. */
  DlpClock virtual_clock;
  gint64 virtual_time;
  guint64 vblanks, transfers;
  gint64 frame_gap;
  guint claimed;
  gboolean unplugged;
  struct
  {
    guint after, count;
  } faults[DLP_MODEL_N_FAULTS];
  gchar *last_warning;
};

gint64 dlp_model_now (DlpModel *model);

gboolean dlp_model_is_wired (DlpModel *model, DlpLineRole role);

/* The time from frame to frame; that of 60 Hz if the timing is unknown. */
gdouble dlp_model_frame_period (DlpModel *model);

/* Reports a broken rule, unless in the same words as the last time. */
void dlp_model_warn (DlpModel *model, const gchar *format, ...)
    G_GNUC_PRINTF (2, 3);

/* Reports a fault that stands once, when @broken turns true; @standing
 * remembers. Returns @broken. */
gboolean dlp_model_warn_while (DlpModel *model, gboolean *standing,
    gboolean broken, const gchar *format, ...) G_GNUC_PRINTF (4, 5);

/* How the mirrors' picture is flipped by the chip, and lit. */
typedef struct
{
  gboolean flip_x, flip_y;
  gdouble light[3]; /* red, green, blue; 1 leaves the codes as they are */
} DlpProjection;

/* Makes what look() gives of a picture of the DMD's size, through the board's
 * optics. A NULL @picture is darkness; a NULL @projection changes nothing. */
GstBuffer *dlp_model_project (DlpModel *model, const DlpPicture *picture,
    const DlpProjection *projection);

/* Between the base and its ports. */
gboolean dlp_model_take_fault (DlpModel *model, DlpModelFault fault);
void dlp_model_init_ports (DlpModel *model);

extern const DlpModelClass dlp_dlpc100_model, dlp_dlpc2607_model,
    dlp_dlpc4422_model, dlp_dlpc4430_model, dlp_discovery4100_model,
    dlp_dlpc410_stream_model, dlp_dlpc900_model;

G_END_DECLS
