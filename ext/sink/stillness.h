/* SPDX-License-Identifier: LGPL-2.1-or-later */

/* Notices a still picture that keeps mirrors on one side, from a few samples.
 */

#pragma once

#include <gst/dlp/dlp.h>

G_BEGIN_DECLS

#define DLP_STILLNESS_GRID 32

/* Starts zero-filled. Times are in microseconds. */
typedef struct
{
  gint8
      side[DLP_STILLNESS_GRID * DLP_STILLNESS_GRID]; /* -1 off, 1 on, 0 both */
  gdouble one_sided; /* share of the samples */
  gint64 since;
  gboolean reported;
} DlpStillness;

/* Looks at a frame of raw RGB video or of bit planes. */
void dlp_stillness_sample (DlpStillness *self, GstBuffer *frame,
    const GstCaps *caps, gint64 now);

/* TRUE, once for each picture, when it has been up for @limit. */
gboolean dlp_stillness_is_due (DlpStillness *self, gint64 limit, gint64 now);

G_END_DECLS
