/* SPDX-License-Identifier: LGPL-2.1-or-later */

/* The simulated controller: from the stream and the controls, it works out
 * what the mirrors are given and how the LEDs are driven. */

#pragma once

#include "gst/lib/controlstate.h"

#define DLP_SIM_CONTROLLER_FORMATS \
  "{ BGRx, RGBx, xRGB, xBGR, BGRA, RGBA, ARGB, ABGR, RGB, BGR, RGB16, " \
  "ARGB64, GRAY8, GRAY16_LE }"

typedef struct
{
  const guint8 *planes;
  gfloat led[3]; /* 0 to 1 */
  gboolean parked;
} DlpSimDrive;

typedef struct _DlpSimController DlpSimController;

/* Takes bit planes or raw video; NULL if @caps are neither. */
DlpSimController *dlp_sim_controller_new (const GstCaps *caps);
void dlp_sim_controller_free (DlpSimController *controller);

const GstDlpBitplanesInfo *
dlp_sim_controller_get_layout (const DlpSimController *controller);

gboolean dlp_sim_controller_takes_video (const DlpSimController *controller);

/* Takes a reference to the stream's next frame. */
gboolean dlp_sim_controller_feed (DlpSimController *controller,
    GstBuffer *frame, gboolean freeze, GError **error);

/* Swaps the frames that are held for copies, so upstream gets its own back. */
void dlp_sim_controller_detach (DlpSimController *controller);

/* Fills @drive, which is valid until dlp_sim_controller_end(). FALSE if there
 * is no frame that can be read. */
gboolean dlp_sim_controller_begin (DlpSimController *controller,
    const DlpControlState *controls, DlpSimDrive *drive);
void dlp_sim_controller_end (DlpSimController *controller);
