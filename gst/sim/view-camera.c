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

/* The counts run on for a row's width, and one more, beyond either end. */
static gfloat *
get_counts (const DlpSimScene *scene)
{
  return scene->counts + scene->layout.width + 1;
}

/* Counts the mirrors that are on to the left of each edge in a plane's row. */
static void
count_lit (const Exposure *exposure, guint channel, guint plane)
{
  DlpSimScene *scene = exposure->scene;
  const guint8 *bits = scene->bytes[0];
  gfloat *counts = get_counts (scene);
  gsize width = scene->layout.width;
  gint count = 0;

  scene->kernels->merge (scene->bytes[0],
      dlp_sim_scene_get_bits (scene, channel, plane, exposure->y), 0, 1, width);
  for (gsize x = 0; x < width; x++) {
    count += bits[x];
    counts[x + 1] = count;
  }
  for (gsize x = width; x < 2 * width; x++)
    counts[x + 1] = count;
}

/* Adds the counted row as it moves from @from to @to mirrors to the left. Each
 * pixel gets the lit length of the stretch that passes its middle. */
static void
add_smear (DlpSimScene *scene, gdouble from, gdouble to, gdouble weight)
{
  gint width = scene->layout.width;

  if (fabs (to - from) < LEAST_SMEAR)
    to = from + LEAST_SMEAR;

  gint whole_a = floor (from + 0.5), whole_b = floor (to + 0.5);
  gfloat part_a = from + 0.5 - whole_a, part_b = to + 0.5 - whole_b;
  const gfloat *a = get_counts (scene) + CLAMP (whole_a, -width - 1, width);
  const gfloat *b = get_counts (scene) + CLAMP (whole_b, -width - 1, width);
  gfloat *sums = scene->sums, scale = weight / (to - from);

  for (gint x = 0; x < width; x++) {
    sums[x] += scale *
        (b[x] - a[x] + part_b * (b[x + 1] - b[x]) - part_a * (a[x + 1] - a[x]));
  }
}

/* Gives the duty that the slot adds. If the camera pans, adds it too. */
static gfloat
expose_slot (const Exposure *exposure, guint index, const GstDlpSlot *slot)
{
  DlpSimScene *scene = exposure->scene;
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
      add_smear (scene, (from - middle) * settings->pan_speed,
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
expose_channel (const Exposure *exposure, guint channel)
{
  DlpSimScene *scene = exposure->scene;
  gboolean pans = scene->settings.pan_speed != 0;
  gfloat weights[GST_DLP_MAX_DEPTH] = { 0 };

  memset (scene->sums, 0, scene->layout.width * sizeof *scene->sums);
  for (guint plane = 0; plane < scene->layout.depth; plane++) {
    if (pans)
      count_lit (exposure, channel, plane);
    for (guint i = 0; i < scene->n_slots; i++) {
      const GstDlpSlot *slot = &scene->slots[i];

      if (slot->channel == channel && slot->plane == plane)
        weights[plane] += expose_slot (exposure, i, slot);
    }
  }
  if (!pans)
    add_levels (exposure, channel, weights);
  for (guint x = 0; pans && x < scene->layout.width; x++)
    exposure->row[x][channel] = scene->sums[x];
}

static void
get_row (DlpSimScene *scene, guint y, DlpSimLight *row)
{
  const DlpSimSettings *settings = &scene->settings;
  const GstDlpBitplanesInfo *layout = &scene->layout;
  gdouble opens =
      settings->phase + settings->rolling_shutter * y / layout->height;
  Exposure exposure = { scene, y, opens, opens + settings->exposure, row };

  for (guint c = 0; c < layout->n_channels; c++)
    expose_channel (&exposure, c);
  for (guint x = 0; x < layout->width && layout->n_channels == 1; x++)
    row[x][1] = row[x][2] = row[x][0];
  dlp_sim_scene_shine (scene, row, layout->width);
}

void
dlp_sim_draw_camera (DlpSimScene *scene)
{
  dlp_sim_scene_draw_array (scene, get_row);
}
