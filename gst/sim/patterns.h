/* SPDX-License-Identifier: LGPL-2.1-or-later */

/* The simulated controller's test patterns. */

#pragma once

#include <gst/dlp/dlp.h>

/* The LEDs of a pattern that is one solid colour; else all of them. */
GstDlpLeds dlp_sim_pattern_leds (GstDlpTestPattern pattern);

/* The duty, 0 to 1, of one mirror while the LED @channel is lit. */
gfloat dlp_sim_pattern_duty (GstDlpTestPattern pattern, guint channel, guint x,
    guint y, guint width, guint height);
