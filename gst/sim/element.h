/* SPDX-License-Identifier: LGPL-2.1-or-later */

/* What gstdlpsim.c (set-up) and stream.c (frames and events) share. */

#pragma once

#include "gst/sim/gstdlpsim.h"
#include "gst/sim/redraw.h"
#include "gst/sim/scene.h"
#include "gst/sim/slowmotion.h"

GST_DEBUG_CATEGORY_EXTERN (gst_dlp_sim_debug);
#define GST_CAT_DEFAULT gst_dlp_sim_debug

struct _GstDlpSim
{
  GstBaseTransform parent;

  /* Under the object lock. */
  DlpSimSettings settings;
  DlpControlState controls;
  gboolean started;
  GThread *syncing; /* the thread that is setting controlled properties */

  /* Under the stream lock. */
  DlpSimController *controller;
  DlpSimScene *scene;
  GstClockTime pts, duration; /* of the last output */
  gboolean drawn; /* since the last flush */
  GstSegment segment; /* of the input */
  DlpSimSlowMotion slow;
  GstClockTime unreported; /* wear since the last message */

  DlpSimRedraw redraw;
  GstPadChainFunction parent_chain;
};

static inline DlpSimSettings
dlp_sim_get_settings (GstDlpSim *self)
{
  GST_OBJECT_LOCK (self);
  DlpSimSettings settings = self->settings;
  GST_OBJECT_UNLOCK (self);
  return settings;
}

void dlp_sim_post_error (GstDlpSim *self, const GError *error);

void dlp_sim_stream_class_init (GstBaseTransformClass *base_class);
void dlp_sim_stream_init (GstDlpSim *self);

/* Forgets what came before a start or a flush. */
void dlp_sim_stream_reset (GstDlpSim *self);
