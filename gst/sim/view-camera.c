/* SPDX-License-Identifier: LGPL-2.1-or-later */

/* view=camera: the light of the slots that fall within an exposure. Times are
 * in frames, and the frame is taken to repeat. */

#include "gst/sim/scene.h"

#include <math.h>

/* A smear of less than this many mirrors is a plain shift. */
#define LEAST_SMEAR 1e-3

typedef struct
{
  DlpSimScene *scene;
  guint y;
  gdouble opens, closes;
  DlpSimLight *row;
} Exposure;

/* The lit mirrors to the left of @place, given their count at each edge. */
static inline gdouble
count_lit (const guint16 *counts, gint width, gdouble place)
{
  gint x = CLAMP (place, 0, width - 1);

  return counts[x] + (counts[x + 1] - counts[x]) * CLAMP (place - x, 0, 1);
}

/* Adds a row of a plane that moves from @from to @to mirrors to the left. */
static void
add_smear (const Exposure *exposure, const GstDlpSlot *slot, gdouble from,
    gdouble to, gfloat weight)
{
  DlpSimScene *scene = exposure->scene;
  const guint8 *bits =
      dlp_sim_scene_get_bits (scene, slot->channel, slot->plane, exposure->y);
  gint width = scene->layout.width;
  guint16 *counts = scene->levels;

  counts[0] = 0;
  for (gint x = 0; x < width; x++)
    counts[x + 1] = counts[x] + dlp_sim_get_bit (bits, x);

  if (fabs (to - from) < LEAST_SMEAR)
    to = from + LEAST_SMEAR;
  gdouble scale = weight / (to - from);
  for (gint x = 0; x < width; x++) {
    exposure->row[x][slot->channel] += scale *
        (count_lit (counts, width, x + 0.5 + to) -
            count_lit (counts, width, x + 0.5 + from));
  }
}

/* Gives the duty that the slot adds. If the camera pans, adds it too. */
static gfloat
expose_slot (const Exposure *exposure, guint index, const GstDlpSlot *slot)
{
  const DlpSimScene *scene = exposure->scene;
  const DlpSimSettings *settings = &scene->settings;
  gdouble frame = gst_dlp_sequence_get_duration (scene->sequence);
  gdouble start =
      gst_dlp_sequence_get_slot_start (scene->sequence, index, exposure->y) /
      frame;
  gdouble middle = (exposure->opens + exposure->closes) / 2, sum = 0;
  guint depth = scene->layout.depth;

  /* A plane that is seen whole has exactly its binary weight. */
  gdouble brightness = settings->gain / settings->exposure * frame /
      scene->lit_time[slot->channel][slot->plane] *
      (1 << (depth - 1 - slot->plane)) / ((1 << depth) - 1);

  for (gint turn = floor (exposure->opens - start);
       start + turn < exposure->closes; turn++) {
    gdouble from = MAX (start + turn, exposure->opens);
    gdouble to = MIN (start + turn + slot->duration / frame, exposure->closes);

    if (to <= from)
      continue;
    sum += (to - from) * brightness;
    if (settings->pan_speed != 0)
      add_smear (exposure, slot, (from - middle) * settings->pan_speed,
          (to - middle) * settings->pan_speed, (to - from) * brightness);
  }
  return sum;
}

/* With a camera at rest, a mirror's light follows from its level alone. */
static void
add_levels (const Exposure *exposure, guint channel, const gfloat *weights)
{
  DlpSimScene *scene = exposure->scene;
  const guint16 *levels =
      dlp_sim_scene_get_levels (scene, channel, exposure->y);
  gfloat *duty = scene->duty[channel];

  duty[0] = 0;
  for (guint bit = 0; bit < scene->layout.depth; bit++) {
    for (guint level = 0; level < 1u << bit; level++)
      duty[level + (1 << bit)] =
          duty[level] + weights[scene->layout.depth - 1 - bit];
  }
  for (guint x = 0; x < scene->layout.width; x++)
    exposure->row[x][channel] = duty[levels[x]];
}

static void
get_row (DlpSimScene *scene, guint y, DlpSimLight *row)
{
  const DlpSimSettings *settings = &scene->settings;
  const GstDlpBitplanesInfo *layout = &scene->layout;
  gdouble opens =
      settings->phase + settings->rolling_shutter * y / layout->height;
  Exposure exposure = { scene, y, opens, opens + settings->exposure, row };
  gfloat weights[3][GST_DLP_MAX_DEPTH] = { 0 };
  GstDlpSlot slot;

  memset (row, 0, layout->width * sizeof *row);
  for (guint i = 0; gst_dlp_sequence_get_slot (scene->sequence, i, &slot); i++)
    weights[slot.channel][slot.plane] += expose_slot (&exposure, i, &slot);
  for (guint c = 0; c < layout->n_channels && settings->pan_speed == 0; c++)
    add_levels (&exposure, c, weights[c]);
  for (guint x = 0; x < layout->width && layout->n_channels == 1; x++)
    row[x][1] = row[x][2] = row[x][0];
  dlp_sim_scene_shine (scene, row, layout->width);
}

void
dlp_sim_draw_camera (DlpSimScene *scene)
{
  dlp_sim_scene_draw_array (scene, get_row);
}
