/* SPDX-License-Identifier: LGPL-2.1-or-later */

#include "gst/format/gain.h"

#include <math.h>

#define STEPS_PER_DOUBLING 16
#define STEPS_PER_SECOND 16.0
#define HOLD_SECONDS 0.5

static gint
find_highest_step (gdouble limit, gdouble peak)
{
  if (peak * limit <= 1)
    return ceil (STEPS_PER_DOUBLING * log2 (limit));
  return MAX (floor (STEPS_PER_DOUBLING * -log2 (peak)), 0);
}

gdouble
dlp_gain_get (const DlpGain *self, gdouble limit)
{
  return MIN (exp2 ((gdouble) self->step / STEPS_PER_DOUBLING), limit);
}

gboolean
dlp_gain_check (DlpGain *self, gdouble limit, gdouble peak)
{
  gint highest = find_highest_step (limit, peak), before = self->step;

  if (!self->started || highest < self->step)
    *self = (DlpGain){ TRUE, highest, -HOLD_SECONDS };
  return self->step != before;
}

void
dlp_gain_advance (DlpGain *self, gdouble limit, gdouble peak, gdouble seconds)
{
  gint room = find_highest_step (limit, peak) - self->step, steps;

  self->room_time = room > 0 ? self->room_time + seconds : -HOLD_SECONDS;
  steps = CLAMP (self->room_time * STEPS_PER_SECOND, 0, room);
  self->step += steps;
  self->room_time -= steps / STEPS_PER_SECOND;
}
