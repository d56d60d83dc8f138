/* SPDX-License-Identifier: LGPL-2.1-or-later */

/* Chooses the gain of a dark scene. It falls at once, so that nothing clips,
 * and rises slowly, in steps, so that the LEDs are seldom written to. */

#pragma once

#include <gst/gst.h>

/* All 0 is the state before the first frame. */
typedef struct
{
  gboolean started;
  gint step;
  /* Seconds for which the picture has had room for more; negative in the hold
   * after a fall. */
  gdouble room_time;
} DlpGain;

gdouble dlp_gain_get (const DlpGain *self, gdouble limit);

/* Takes a frame whose brightest mirror has a duty of @peak without gain.
 * Returns TRUE if the gain for this very frame has changed. */
gboolean dlp_gain_check (DlpGain *self, gdouble limit, gdouble peak);

/* Moves on to the next frame, @seconds later. */
void dlp_gain_advance (DlpGain *self, gdouble limit, gdouble peak,
    gdouble seconds);
