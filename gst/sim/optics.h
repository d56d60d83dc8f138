/* SPDX-License-Identifier: LGPL-2.1-or-later */

/* The colours of the LEDs. */

#pragma once

#include <glib.h>

/* From x and y of the red, green and blue LEDs, makes the matrix that turns
 * their light into linear sRGB, with all three together as white. FALSE if
 * white does not lie between them. */
gboolean dlp_sim_optics_get_matrix (const gdouble xy[6], gfloat matrix[3][3]);
