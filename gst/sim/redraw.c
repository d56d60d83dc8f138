/* SPDX-License-Identifier: LGPL-2.1-or-later */

#include "gst/sim/redraw.h"

#include <string.h>

#define FLUSH_PATIENCE (2 * G_TIME_SPAN_SECOND)

typedef enum
{
  OUTLET_OTHER,
  OUTLET_QUEUED_SCREEN,
  OUTLET_SCREEN,
} Outlet;

void
dlp_sim_redraw_init (DlpSimRedraw *redraw, GstBaseTransform *element,
    DlpSimRedrawFunc func)
{
  *redraw = (DlpSimRedraw){ .element = element, .func = func };
  g_mutex_init (&redraw->lock);
  g_cond_init (&redraw->resumed);
}

void
dlp_sim_redraw_clear (DlpSimRedraw *redraw)
{
  g_mutex_clear (&redraw->lock);
  g_cond_clear (&redraw->resumed);
}

/* Follows the stream from @pad through bins, filters and queues. */
static Outlet
find_outlet (GstPad *pad)
{
  g_autoptr (GstPad) peer = gst_pad_get_peer (pad);

  if (!peer)
    return OUTLET_OTHER;
  if (GST_IS_PROXY_PAD (peer)) {
    g_autoptr (GstPad) beyond =
        GST_PAD (gst_proxy_pad_get_internal (GST_PROXY_PAD (peer)));

    return beyond ? find_outlet (beyond) : OUTLET_OTHER;
  }

  g_autoptr (GstElement) next = gst_pad_get_parent_element (peer);
  if (!next)
    return OUTLET_OTHER;
  const gchar *klass =
      gst_element_get_metadata (next, GST_ELEMENT_METADATA_KLASS);
  if (klass && strstr (klass, "Sink") && strstr (klass, "Video"))
    return OUTLET_SCREEN;

  gboolean queue = g_str_equal (G_OBJECT_TYPE_NAME (next), "GstQueue");
  if (!queue && !GST_IS_BASE_TRANSFORM (next))
    return OUTLET_OTHER;
  g_autoptr (GstPad) src = gst_element_get_static_pad (next, "src");
  Outlet outlet = find_outlet (src);
  return queue ? MIN (outlet, OUTLET_QUEUED_SCREEN) : outlet;
}

/* A paused sink holds on to the thread that gave it its frame, until a flush.
 * We wait for the end of the flush, since a seek would fail during it. */
static void
interrupt (DlpSimRedraw *redraw)
{
  gint64 deadline = g_get_monotonic_time () + FLUSH_PATIENCE;
  GstElement *element = GST_ELEMENT (redraw->element);

  GST_OBJECT_LOCK (element);
  gboolean paused = GST_STATE (element) == GST_STATE_PAUSED &&
      GST_STATE_PENDING (element) == GST_STATE_VOID_PENDING;
  GST_OBJECT_UNLOCK (element);
  if (!paused || find_outlet (redraw->element->srcpad) != OUTLET_SCREEN)
    return;

  G_GNUC_UNUSED g_autoptr (GMutexLocker) locker =
      g_mutex_locker_new (&redraw->lock);
  if (!redraw->pusher || redraw->pusher == g_thread_self () || redraw->flushing)
    return;
  if (!redraw->interrupted) {
    redraw->interrupted = TRUE;
    gst_pad_push_event (redraw->element->srcpad, gst_event_new_flush_start ());
  }
  while (redraw->interrupted &&
      g_cond_wait_until (&redraw->resumed, &redraw->lock, deadline))
    continue;
}

static void
serve_request (GstElement *element, gpointer data)
{
  DlpSimRedraw *redraw = data;
  GstPad *sinkpad = redraw->element->sinkpad;

  if (find_outlet (redraw->element->srcpad) == OUTLET_OTHER ||
      !g_atomic_int_compare_and_exchange (&redraw->waiting, FALSE, TRUE))
    return;

  GST_PAD_STREAM_LOCK (sinkpad);
  g_atomic_int_set (&redraw->waiting, FALSE);
  if (g_atomic_int_get (&redraw->stale) && !GST_PAD_IS_FLUSHING (sinkpad) &&
      !GST_PAD_IS_EOS (sinkpad)) {
    dlp_sim_redraw_enter (redraw);
    dlp_sim_redraw_leave (redraw, redraw->func (redraw->element, FALSE));
  }
  GST_PAD_STREAM_UNLOCK (sinkpad);
}

void
dlp_sim_redraw_request (DlpSimRedraw *redraw)
{
  g_atomic_int_set (&redraw->stale, TRUE);
  interrupt (redraw);
  gst_element_call_async (GST_ELEMENT (redraw->element), serve_request, redraw,
      NULL);
}

void
dlp_sim_redraw_mark_fresh (DlpSimRedraw *redraw)
{
  g_atomic_int_set (&redraw->stale, FALSE);
}

void
dlp_sim_redraw_set_flushing (DlpSimRedraw *redraw, gboolean flushing)
{
  G_GNUC_UNUSED g_autoptr (GMutexLocker) locker =
      g_mutex_locker_new (&redraw->lock);

  redraw->flushing = flushing;
}

void
dlp_sim_redraw_enter (DlpSimRedraw *redraw)
{
  G_GNUC_UNUSED g_autoptr (GMutexLocker) locker =
      g_mutex_locker_new (&redraw->lock);

  redraw->pusher = g_thread_self ();
}

/* Ends our flush, if there is one and upstream's has not taken over. */
static gboolean
resume (DlpSimRedraw *redraw)
{
  G_GNUC_UNUSED g_autoptr (GMutexLocker) locker =
      g_mutex_locker_new (&redraw->lock);
  GstPad *srcpad = redraw->element->srcpad;
  gboolean ours = redraw->interrupted && !redraw->flushing;

  redraw->interrupted = FALSE;
  g_cond_broadcast (&redraw->resumed);
  if (!ours) {
    redraw->pusher = NULL;
    return FALSE;
  }

  g_autoptr (GstEvent) segment =
      gst_pad_get_sticky_event (srcpad, GST_EVENT_SEGMENT, 0);
  gst_pad_push_event (srcpad, gst_event_new_flush_stop (FALSE));
  if (segment)
    gst_pad_store_sticky_event (srcpad, segment);
  return TRUE;
}

GstFlowReturn
dlp_sim_redraw_leave (DlpSimRedraw *redraw, GstFlowReturn flow)
{
  while (resume (redraw)) {
    if (flow == GST_FLOW_OK || flow == GST_FLOW_FLUSHING)
      flow = redraw->func (redraw->element, TRUE);
  }
  return flow;
}
