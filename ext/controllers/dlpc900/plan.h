/* SPDX-License-Identifier: LGPL-2.1-or-later */

/* The timing of video pattern mode, and the look-up table that holds it. */

#pragma once

#include "ext/controllers/controller.h"
#include "ext/controllers/dlpc900/messages.h"

G_BEGIN_DECLS

extern const DlpKey dlpc900_plan_keys[];

typedef struct
{
  gint depth, count; /* both 0 for ordinary video */
  gint exposure, dark_time; /* microseconds */
  gdouble period; /* of the display, in microseconds */
} Dlpc900Plan;

/* Plans how @caps are shown in @mode, or tells why they cannot be. */
gboolean dlpc900_plan_init (Dlpc900Plan *plan, const DlpSettings *settings,
    const GstCaps *caps, const DlpVideoMode *mode, GError **error);

/* Sends the trigger outputs and the entries. The sequence must be stopped. */
gboolean dlpc900_plan_send (const Dlpc900Plan *plan,
    const DlpSettings *settings, GstDlpLeds leds, Dlpc900Link *link,
    GError **error);

G_END_DECLS
