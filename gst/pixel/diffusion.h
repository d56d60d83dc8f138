/* SPDX-License-Identifier: LGPL-2.1-or-later */

/* Error diffusion for one channel. Rows must come in order. */

#pragma once

#include <glib.h>

/* @errors is what each pixel owes the row below, with a margin of one on either
 * side. @light is the first row. Another @seed gives another pattern. */
void dlp_diffusion_start (gint32 *errors, const gint16 *light, guint depth,
    gint n, guint seed);

/* Turns row @y of light into the light of whole levels, in place. */
void dlp_diffusion_run (gint32 *errors, gint16 *light, guint depth, gint n,
    gint y);
