/* SPDX-License-Identifier: LGPL-2.1-or-later */

/* Emulated chips. A model knows only its board's wiring and the bytes and edges
 * that reach it through its ports, and shares no register table with a driver.
 * It is used by one thread at a time. */

#pragma once

#include "ext/ports/ports.h"

#include <gst/dlp/dlp.h>

G_BEGIN_DECLS

typedef struct _DlpModel DlpModel;

/* Tells of a broken rule of the data sheet, in a sentence that names it. */
typedef void (*DlpModelWarnFunc) (const gchar *text, gpointer user_data);

/* @picture is BGRx as an sRGB screen would show it, one pixel for each mirror.
 * Its duration is set if it is one of several within a frame. */
typedef void (*DlpModelPictureFunc) (GstBuffer *picture, gpointer user_data);

/* How the board around the chip is built. */
typedef struct
{
  const GstDlpDmdInfo *dmd;
  gboolean optics_flip_x, optics_flip_y; /* with the chip's own flips off */
  guint i2c_address;
  guint wired_lines; /* 1 << DlpLineRole; others are tied so that it runs */
  guint bus_depth; /* top bits of each channel that are wired */
  DlpVideoMode mode; /* of the host's display output */

  /* NULL for virtual time, which passes only in sleeps, waits and frames. */
  DlpClock *clock;
  DlpModelWarnFunc warn;
  gpointer user_data;

  guint bus_width; /* data pins in use; 0 suits whatever the chip is set to */
} DlpModelConfig;

/* @controller is the name that board profiles use. NULL if it has no model, or
 * cannot drive the DMD. */
DlpModel *dlp_model_new (const gchar *controller, const DlpModelConfig *config);

/* Its ports must be closed first. */
void dlp_model_free (DlpModel *model);

/* Ports can be closed and opened again: the chip keeps its state. */
DlpPorts *dlp_model_get_ports (DlpModel *model);

/* The next video frame comes @gap microseconds after the last, in place of one
 * refresh: virtual time knows nothing of the pipeline's clock. */
void dlp_model_set_frame_gap (DlpModel *model, gint64 gap);

/* Gives what is on the screen now: one picture, or one for each pattern when a
 * frame holds several. @func takes the buffers. */
void dlp_model_look (DlpModel *model, DlpModelPictureFunc func,
    gpointer user_data);

G_DEFINE_AUTOPTR_CLEANUP_FUNC (DlpModel, dlp_model_free)

G_END_DECLS
