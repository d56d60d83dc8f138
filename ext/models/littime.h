/* SPDX-License-Identifier: LGPL-2.1-or-later */

/* Sums the time for which each mirror of a block is lit, for each LED.
 *
 * Gray scale shows the same few planes again and again, so planes are first
 * collected with their times, and spread over the mirrors only when needed. */

#pragma once

#include <glib.h>

G_BEGIN_DECLS

#define DLP_LIT_TIME_PLANES 32

typedef struct
{
  gsize size; /* of a plane, in bytes */
  guint n_planes;
  guint8 *planes;
  guint64 times[DLP_LIT_TIME_PLANES][3];
} DlpLitTime;

/* @sums has, for each LED, a total for each of the 8 * size mirrors. */
void dlp_lit_time_add (DlpLitTime *lit, const guint8 *plane,
    const guint64 times[3], guint64 *const sums[3]);

/* Moves what has been collected into @sums. */
void dlp_lit_time_spread (DlpLitTime *lit, guint64 *const sums[3]);

G_END_DECLS
