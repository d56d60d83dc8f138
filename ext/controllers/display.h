/* SPDX-License-Identifier: LGPL-2.1-or-later */

/* The video side that all video controllers share: caps from the port's modes,
 * the choice of a mode, and showing frames. */

#pragma once

#include "ext/controllers/controller.h"
#include "ext/controllers/retouch.h"

G_BEGIN_DECLS

extern const DlpKey dlp_display_keys[];

typedef gboolean (*DlpSizeFilter) (DlpController *controller, guint width,
    guint height);

struct _DlpDisplay
{
  DlpVideoPort *port;
  guint bus_depth; /* from the profile; a driver may lower it */
  /* A driver may set it. Other modes are the last choice. */
  gboolean (*takes_rate) (DlpController *controller, const DlpVideoMode *mode);
  const DlpVideoMode *mode; /* NULL until configured */
  guint64 vblank; /* the refresh that showed the last frame; 0 if unknown */

  /*< private >*/
  DlpSizeFilter takes_size;
  GstVideoInfo info;
  gboolean keeps_frames;
  gboolean frozen;
  gboolean blanked; /* by a change of mode */
  DlpRetouch retouch;
  GstBuffer *source; /* the last frame, as it came */
  GstBuffer *unfinished; /* its picture, if showing that was cancelled */
  GstBufferPool *pool; /* for retouched pictures */
};

/* Sets controller->display. The profile's size, if it has one, must pass
 * @takes_size; with neither, only the DMD's size is taken. Unless access is to
 * play, the output is only looked at. */
gboolean dlp_display_open (DlpController *controller, DlpSizeFilter takes_size,
    GError **error);
/* The same for a projector that is starting, whose connector may yet appear. */
gboolean dlp_display_await (DlpController *controller, DlpSizeFilter takes_size,
    gint64 deadline, GError **error);
void dlp_display_free (DlpDisplay *display);

/* Whether the controller and the profile take a mode's size. */
gboolean dlp_display_takes_mode (DlpController *controller,
    const DlpVideoMode *mode);

/* From now on frames are retouched, and the last one is shown so at once. */
gboolean dlp_display_retouch (DlpController *controller,
    const DlpRetouch *retouch, gboolean freeze, GError **error);

/* Shows black, if anything is being shown. */
gboolean dlp_display_blank (DlpController *controller, GError **error);

/* These fit DlpControllerClass. */
GstCaps *dlp_display_get_caps (DlpController *controller);
gboolean dlp_display_configure (DlpController *controller, GstCaps *caps,
    GCancellable *cancellable, GError **error);
GstBufferPool *dlp_display_create_pool (DlpController *controller);
gboolean dlp_display_show (DlpController *controller, GstBuffer *frame,
    GCancellable *cancellable, GError **error);
void dlp_display_release (DlpController *controller);

G_END_DECLS
