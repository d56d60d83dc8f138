/* SPDX-License-Identifier: LGPL-2.1-or-later */

/* What the three parts of dlpsink share: its life and properties
 * (gstdlpsink.c), its controls (sinkcontrols.c) and its stream (sinkstream.c).
 */

#pragma once

#include "ext/sink/device.h"
#include "ext/sink/gstdlpsink.h"
#include "ext/sink/preview.h"

G_BEGIN_DECLS

GST_DEBUG_CATEGORY_EXTERN (dlp_sink_debug);
#define GST_CAT_DEFAULT dlp_sink_debug

/* Lock order: control_lock, the device's turn, the object lock. */
struct _GstDlpSink
{
  GstVideoSink parent;

  /* Under the object lock. */
  gchar *board;
  gboolean emulate;
  GstElement *preview_sink;
  DlpOnStop on_stop;
  gdouble still_warning;
  GstStructure *overrides;
  GstStructure *counters;
  DlpControlState controls;
  GstCaps *device_caps; /* NULL while closed */
  GstDlpControlFlags supported; /* while open */

  /* Recursive, because a bus handler may set a control while one is being set.
   * The stream reads the two pointers without it: they change only while no
   * stream runs. */
  GRecMutex control_lock;
  DlpDevice *device;
  DlpPreview *preview;
  gboolean resting; /* the stream has ended, and on-stop has dimmed the light */
  gboolean previews_controls;

  gint failed; /* atomic: an error has been posted */
  GCancellable *cancellable;

  /* The stream's own. */
  GstCaps *caps;
  gboolean configured;
  DlpDeviceTiming timing;
  gboolean prerolling;
  GstBuffer *prerolled; /* shown already, and about to come again */
  gboolean patterns;
  guint64 pattern_index;
  GstClockTime pattern_time; /* the last one's running time, if there is one */
  gboolean video_qos; /* the settings that patterns put aside */
  gint64 video_max_lateness;
};

/* gstdlpsink.c */
DlpBoard *dlp_sink_load_board (GstDlpSink *self, GError **error);
void dlp_sink_count (const gchar *counter, guint64 more, gpointer sink);

/* Moves a port's error, if it is one, to the public resource domain. */
void dlp_sink_publish_error (GError *error);

/* Posts the first error of a run, and dims the light as on-stop asks. */
void dlp_sink_fail (const GError *error, gpointer sink);

/* sinkcontrols.c */
void dlp_sink_control_init (GstDlpControlInterface *iface);

/* Brings the device in line with the controls, resting or not. */
gboolean dlp_sink_set_resting (GstDlpSink *self, gboolean resting,
    GError **error);
void dlp_sink_sync_controls (GstDlpSink *self, GstClockTime stream_time);

/* sinkstream.c */
void dlp_sink_stream_class_init (GstDlpSinkClass *klass);
void dlp_sink_end_stream (GstDlpSink *self);

G_END_DECLS
