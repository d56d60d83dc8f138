/* SPDX-License-Identifier: LGPL-2.1-or-later */

/* The timeline of view=subframes, in which each frame becomes many. */

#pragma once

#include <gst/dlp/dlp.h>

typedef struct
{
  GstClockTime step; /* from one slot to the next */
  gdouble speed; /* of the stream's own time; below 1 */

  GstSegment segment; /* of the output */
} DlpSimSlowMotion;

void dlp_sim_slow_motion_reset (DlpSimSlowMotion *slow);

void dlp_sim_slow_motion_set_rate (DlpSimSlowMotion *slow,
    const GstDlpSequence *sequence, const GstVideoInfo *output);

/* Takes the input's segment event and gives the output's. Positions and seeks
 * stay in the input's time. */
GstEvent *dlp_sim_slow_motion_map_segment (DlpSimSlowMotion *slow,
    GstEvent *event);

/* Makes @buffer the next frame of the output. */
void dlp_sim_slow_motion_stamp (DlpSimSlowMotion *slow, GstBuffer *buffer);
