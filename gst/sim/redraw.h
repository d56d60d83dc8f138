/* SPDX-License-Identifier: LGPL-2.1-or-later */

/* Shows a change of a control without waiting for the stream's next frame.
 * That is done only for a video sink: a recording must never gain or lose a
 * frame, and a flush would spoil it. */

#pragma once

#include <gst/base/gstbasetransform.h>

/* Pushes the last picture again, with the stream lock held. If @replace, the
 * sink was flushed and needs that frame's timestamps. */
typedef GstFlowReturn (*DlpSimRedrawFunc) (GstBaseTransform *element,
    gboolean replace);

typedef struct
{
  GstBaseTransform *element;
  DlpSimRedrawFunc func;

  gint stale; /* atomic: the last picture was drawn before the last change */
  gint waiting; /* atomic: a thread is waiting for the stream lock */

  GMutex lock; /* after the stream lock; held while we push a flush */
  GCond resumed;
  GThread *pusher; /* NULL while no buffer is on its way */
  gboolean interrupted; /* by our flush */
  gboolean flushing; /* by upstream's */
} DlpSimRedraw;

void dlp_sim_redraw_init (DlpSimRedraw *redraw, GstBaseTransform *element,
    DlpSimRedrawFunc func);
void dlp_sim_redraw_clear (DlpSimRedraw *redraw);

/* From any thread, with no lock held. */
void dlp_sim_redraw_request (DlpSimRedraw *redraw);

/* Call just before reading the controls for a picture. */
void dlp_sim_redraw_mark_fresh (DlpSimRedraw *redraw);

/* Call before passing upstream's flush events on. */
void dlp_sim_redraw_set_flushing (DlpSimRedraw *redraw, gboolean flushing);

/* Call around whatever pushes buffers. The second takes the result of that,
 * and gives what upstream should be told. */
void dlp_sim_redraw_enter (DlpSimRedraw *redraw);
GstFlowReturn dlp_sim_redraw_leave (DlpSimRedraw *redraw, GstFlowReturn flow);
