/* SPDX-License-Identifier: LGPL-2.1-or-later */

#include "gst/pixel/diffusion.h"

#include "gst/pixel/transfer.h"

/* Errors have so many bits more than light. */
#define FINE 4

/* From rest, a dark field would stay black for many rows, and any field would
 * begin with stripes. So the errors start about where they would settle. */
void
dlp_diffusion_start (gint32 *errors, const gint16 *light, guint depth, gint n,
    guint seed)
{
  guint32 random = seed * 2654435761u;

  for (gint i = 0; i < n; i++) {
    gint fraction = (guint16) ((light[i] + DLP_SAMPLE_BIAS) << depth);

    random = random * 1664525 + 1013904223;
    /* Under half a level either way, in all. */
    errors[i] = (((gint) (random >> 16) - 32768) * 5 + (32768 - fraction) * 4) /
        (1 << depth);
  }
}

/* Rows run to and fro. Of an error, 7/16 goes ahead, 5/16 down, and 4/16 down
 * and back: this leaves less grain than Floyd and Steinberg's four shares. */
void
dlp_diffusion_run (gint32 *errors, gint16 *light, guint depth, gint n, gint y)
{
  gint full = dlp_light_full_scale (depth), step = 1 << (16 + FINE - depth);
  gint way = y % 2 ? -1 : 1, first = y % 2 ? n - 1 : 0, x = first, ahead = 0;

  errors[x - way] = 0;
  for (gint i = 0; i < n; i++, x += way) {
    gint asked = light[x] + DLP_SAMPLE_BIAS;
    /* Black and white stay pure, whatever their neighbours owe. */
    gint wanted =
        (asked << FINE) + (asked > 0 && asked < full ? errors[x] + ahead : 0);
    gint given = CLAMP (wanted + step / 2, 0, full << FINE) & -step;
    gint error = wanted - given, back = error >> 2;

    ahead = (7 * error) >> 4;
    errors[x - way] += back;
    errors[x] = error - ahead - back;
    light[x] = (given >> FINE) - DLP_SAMPLE_BIAS;
  }
  /* No light is lost over the sides. */
  errors[first] += errors[first - way];
  errors[x - way] += ahead;
}
