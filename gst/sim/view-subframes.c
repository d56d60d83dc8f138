/* SPDX-License-Identifier: LGPL-2.1-or-later */

/* view=subframes: one slot of the plan. */

#include "gst/sim/scene.h"

static void
get_row (DlpSimScene *scene, guint y, DlpSimLight *row)
{
  const GstDlpSlot *slot = &scene->slots[scene->slot];
  const guint8 *bits =
      dlp_sim_scene_get_bits (scene, slot->channel, slot->plane, y);

  for (guint x = 0; x < scene->layout.width; x++) {
    for (guint c = 0; c < 3; c++)
      row[x][c] = dlp_sim_get_bit (bits, x) & slot->leds >> c;
  }
  dlp_sim_scene_shine (scene, row, scene->layout.width);
}

void
dlp_sim_draw_subframes (DlpSimScene *scene)
{
  dlp_sim_scene_draw_array (scene, get_row);
}
