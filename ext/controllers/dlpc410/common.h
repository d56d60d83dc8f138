/* SPDX-License-Identifier: LGPL-2.1-or-later */

/* What both ways to the DLPC410 share: its codes, and the controls that it
 * leaves to the host. */

#pragma once

#include "ext/controllers/controller.h"

G_BEGIN_DECLS

#define DLPC410_DMDS \
  { \
    GST_DLP_DMD_DLP7000, GST_DLP_DMD_DLP9500, GST_DLP_DMD_DLP650LNIR \
  }

#define DLPC410_HOST_CONTROLS \
  (GST_DLP_CONTROL_VIDEO_DIRECTION | GST_DLP_CONTROL_FREEZE)

enum
{
  DLPC410_BLK_MD_NONE,
  DLPC410_BLK_MD_CLEAR,
  DLPC410_BLK_MD_RESET,
  DLPC410_BLK_MD_GROUP, /* BLK_AD is a pair, a quad, or one of these: */
  DLPC410_BLK_AD_GLOBAL = 8,
  DLPC410_BLK_AD_FLOAT = 12,
};

/* From PWR_FLOAT until the power may go, in microseconds. */
#define DLPC410_POWER_FLOAT_TIME 300

/* The code on the DMD_TYPE pins, and back; NULL for any other code. */
guint dlpc410_type_of_dmd (const GstDlpDmdInfo *dmd);
const GstDlpDmdInfo *dlpc410_dmd_of_type (guint type);

/* Bit planes at any rate, one bit for each mirror. */
GstCaps *dlpc410_make_caps (const GstDlpDmdInfo *dmd,
    GstDlpBitplanesFormat format, guint depth);

static inline gboolean
dlpc410_hides_frames (const DlpControlState *controls)
{
  return controls->parked || controls->curtain != GST_DLP_CURTAIN_NONE;
}

/* Refuses the controls that need frames, unless the controller plays. */
gboolean dlpc410_check_access (DlpController *controller,
    GstDlpControlFlags changed, GError **error);

/* The stream's frames. The two differ only while frozen. */
typedef struct
{
  GstBuffer *latest, *shown;
} Dlpc410Frames;

/* @frame may be NULL, if only @freeze has changed. */
void dlpc410_frames_update (Dlpc410Frames *frames, GstBuffer *frame,
    gboolean freeze);
void dlpc410_frames_release (Dlpc410Frames *frames);
void dlpc410_frames_clear (Dlpc410Frames *frames);

/* A frame as the mirrors are to get it. */
typedef struct
{
  const GstDlpDmdInfo *dmd;
  GstBuffer *frame; /* NULL for a solid picture of @fill */
  GstMapInfo map;
  guint8 fill;
  gboolean flip_x, flip_y;
} Dlpc410Picture;

/* What @controls make of @frame. Parked, or with neither frame nor curtain, it
 * is all off. @picture is zeroed or holds an earlier one. */
gboolean dlpc410_picture_set (Dlpc410Picture *picture,
    DlpController *controller, const DlpControlState *controls,
    GstBuffer *frame, GError **error);
void dlpc410_picture_clear (Dlpc410Picture *picture);

/* @plane counts through all channels. Rows go @stride apart, filled with 0. */
void dlpc410_picture_read (const Dlpc410Picture *picture, guint plane,
    guint row, guint n_rows, guint8 *to, gsize stride);

/* Reverses the bits within each byte. */
static inline guint64
dlpc410_reverse_bits (guint64 v)
{
  v = (v & 0x5555555555555555) << 1 | (v >> 1 & 0x5555555555555555);
  v = (v & 0x3333333333333333) << 2 | (v >> 2 & 0x3333333333333333);
  return (v & 0x0f0f0f0f0f0f0f0f) << 4 | (v >> 4 & 0x0f0f0f0f0f0f0f0f);
}

G_END_DECLS
