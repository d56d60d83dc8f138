/* SPDX-License-Identifier: LGPL-2.1-or-later */

/* Carries an emulated projector's pictures to the user's element, in a pipeline
 * of its own that has no clock: dlpsink has already waited for each frame. */

#pragma once

#include <gio/gio.h>
#include <gst/dlp/dlp.h>

G_BEGIN_DECLS

typedef struct _DlpPreview DlpPreview;

/* The pipeline's errors, warnings and element messages go to @owner's bus. NULL
 * means that it could not start, and an error has been posted. */
DlpPreview *dlp_preview_new (GstElement *owner, GstElement *sink,
    const GstDlpDmdInfo *dmd);
void dlp_preview_free (DlpPreview *self);

void dlp_preview_set_rate (DlpPreview *self, gint fps_n, gint fps_d);

/* Queues the pictures of one frame, and never waits. A control's picture has no
 * @time, and follows the last at once. */
void dlp_preview_push (DlpPreview *self, GPtrArray *pictures, GstClockTime time,
    GstClockTime duration);

/* These wait, for the queue to shorten and for the element to see the end of
 * the stream. They fail if cancelled, or with no @error if one has been posted.
 */
gboolean dlp_preview_wait (DlpPreview *self, GCancellable *cancellable,
    GError **error);
gboolean dlp_preview_finish (DlpPreview *self, GCancellable *cancellable,
    GError **error);

G_END_DECLS
