/* SPDX-License-Identifier: LGPL-2.1-or-later */

#pragma once

#include <gst/video/gstvideosink.h>

G_BEGIN_DECLS

#define GST_TYPE_DLP_SINK (gst_dlp_sink_get_type ())
G_DECLARE_FINAL_TYPE (GstDlpSink, gst_dlp_sink, GST, DLP_SINK, GstVideoSink)

GST_ELEMENT_REGISTER_DECLARE (dlpsink);

/* Tests may attach one of these to a sink, as object data under this name, to
 * reach each device before it opens, and after it has closed or failed to open.
 */
#define DLP_SINK_HOOK "dlp-sink-hook"
struct _DlpDevice;
typedef struct _DlpSinkHook DlpSinkHook;
struct _DlpSinkHook
{
  void (*prepare) (DlpSinkHook *hook, struct _DlpDevice *device);
  void (*finish) (DlpSinkHook *hook, struct _DlpDevice *device);
};

G_END_DECLS
