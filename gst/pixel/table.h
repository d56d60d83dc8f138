/* SPDX-License-Identifier: LGPL-2.1-or-later */

/* A curve given as points. */

#pragma once

#include <glib.h>

typedef struct
{
  gdouble value, light;
} DlpPoint;

typedef struct
{
  /* 1 if all channels are alike, else 3. */
  guint n_curves;
  /* 2 or more. */
  guint n_points;
  /* Curve after curve, each by rising value. Light is from 0 to 1. */
  DlpPoint points[];
} DlpTable;

/* Free it with g_free(). */
static inline DlpTable *
dlp_table_new (guint n_curves, guint n_points)
{
  DlpTable *table =
      g_malloc0 (sizeof *table + sizeof (DlpPoint) * n_curves * n_points);

  table->n_curves = n_curves;
  table->n_points = n_points;
  return table;
}

/* Straight between the points, and level beyond them. */
static inline gdouble
dlp_table_evaluate (const DlpTable *table, guint channel, gdouble value)
{
  const DlpPoint *low =
      table->points + channel % table->n_curves * table->n_points;
  const DlpPoint *high = low + table->n_points - 1;

  if (value <= low->value || value >= high->value)
    return value <= low->value ? low->light : high->light;
  while (high - low > 1) {
    const DlpPoint *middle = low + (high - low) / 2;

    if (middle->value <= value)
      low = middle;
    else
      high = middle;
  }
  return low->light +
      (high->light - low->light) * (value - low->value) /
      (high->value - low->value);
}
