/* SPDX-License-Identifier: LGPL-2.1-or-later */

/* A board's driver with its ports, real or emulated, made safe for threads.
 * Calls take their turn, first come first served. Messages are delivered
 * between turns, so a listener may call back in, except while the device opens.
 */

#pragma once

#include "ext/models/model.h"
#include "ext/sink/board.h"

G_BEGIN_DECLS

typedef struct _DlpDevice DlpDevice;

/* Any member may be NULL. */
typedef struct
{
  GstObject *owner; /* the source of messages */
  gpointer user_data;
  /* Takes a warning, element or progress message. */
  void (*post) (GstMessage *message, gpointer user_data);
  /* The device failed between calls. */
  void (*fail) (const GError *error, gpointer user_data);
  /* Called during a turn. */
  void (*count) (const gchar *counter, guint64 more, gpointer user_data);
} DlpDeviceListener;

/* Takes @board. Touches no hardware. */
DlpDevice *dlp_device_new (DlpBoard *board, gboolean emulate,
    const DlpDeviceListener *listener);

/* It must be closed. */
void dlp_device_free (DlpDevice *self);

const DlpBoard *dlp_device_get_board (DlpDevice *self);

/* NULL unless emulated. It outlasts closing and opening again. */
DlpModel *dlp_device_get_model (DlpDevice *self);

/* Between these, the model of an open device is the caller's alone. */
void dlp_device_lock_model (DlpDevice *self);
void dlp_device_unlock_model (DlpDevice *self);

/* Before opening: uses other ports, such as ones that wrap the model's. */
void dlp_device_set_ports (DlpDevice *self, DlpPorts *ports);

/* Before opening: warns of a picture that is still for so many microseconds. */
void dlp_device_set_still_limit (DlpDevice *self, gint64 limit);

/* To play, the device starts with @controls. Otherwise they are read from it.
 */
gboolean dlp_device_open (DlpDevice *self, DlpAccess access,
    DlpControlState *controls, GError **error);

/* Leaves the device as asked, and closes it even if that fails. */
gboolean dlp_device_close (DlpDevice *self, DlpOnStop how, GError **error);

/* The rest are for an open device, and match DlpControllerClass. */

gboolean dlp_device_apply (DlpDevice *self, const DlpControlState *wanted,
    GstDlpControlFlags force, GError **error);
GstStructure *dlp_device_describe (DlpDevice *self, GError **error);
GstCaps *dlp_device_get_caps (DlpDevice *self);

typedef struct
{
  GstClockTime delay;
  gboolean paced;
} DlpDeviceTiming;

gboolean dlp_device_configure (DlpDevice *self, GstCaps *caps,
    DlpDeviceTiming *timing, GCancellable *cancellable, GError **error);
GstBufferPool *dlp_device_create_pool (DlpDevice *self);
gboolean dlp_device_show (DlpDevice *self, GstBuffer *frame,
    GCancellable *cancellable, GError **error);
gboolean dlp_device_drain (DlpDevice *self, GCancellable *cancellable,
    GError **error);
void dlp_device_flush (DlpDevice *self);
void dlp_device_release (DlpDevice *self);

/* What is on an emulated device's screen, as an array of GstBuffer. */
GPtrArray *dlp_device_look (DlpDevice *self);

G_DEFINE_AUTOPTR_CLEANUP_FUNC (DlpDevice, dlp_device_free)

G_END_DECLS
