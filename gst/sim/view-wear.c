/* SPDX-License-Identifier: LGPL-2.1-or-later */

/* view=wear: each mirror's landed duty cycle since the start. */

#include "gst/sim/scene.h"

#include <math.h>

/* The heat map, from always off to always on. */
static const DlpSimLight heat[] = { { 0.005f, 0.02f, 0.2f },
  { 0.06f, 0.3f, 0.7f }, { 0.85f, 0.85f, 0.85f }, { 0.95f, 0.3f, 0.06f },
  { 0.4f, 0.003f, 0.01f } };

static void
add_wear (DlpSimScene *scene, GstClockTime duration)
{
  const GstDlpBitplanesInfo *layout = &scene->layout;

  if (scene->drive.parked)
    return;
  if (!scene->time_on)
    scene->time_on = g_new0 (gdouble, (gsize) layout->width * layout->height);
  for (guint c = 0; c < layout->n_channels; c++) {
    gdouble alone[3] = { c == 0, c == 1, c == 2 };
    gdouble share = layout->n_channels == 1
        ? 1
        : gst_dlp_calculate_landed_duty (scene->settings.shares, alone);
    gdouble step = share * duration / ((1 << layout->depth) - 1);

    for (guint y = 0; y < layout->height; y++) {
      const guint16 *levels = dlp_sim_scene_get_levels (scene, c, y);
      gdouble *time_on = scene->time_on + (gsize) y * layout->width;

      for (guint x = 0; x < layout->width; x++)
        time_on[x] += step * levels[x];
    }
  }
  scene->time_landed += duration;
}

void
dlp_sim_wear_forget (DlpSimScene *scene)
{
  g_clear_pointer (&scene->time_on, g_free);
  scene->time_landed = 0;
}

void
dlp_sim_wear_inherit (DlpSimScene *scene, DlpSimScene *old)
{
  if (scene->layout.width != old->layout.width ||
      scene->layout.height != old->layout.height)
    return;
  scene->time_on = g_steal_pointer (&old->time_on);
  scene->time_landed = old->time_landed;
}

static gdouble
get_duty (const DlpSimScene *scene, gsize mirror)
{
  if (scene->time_landed == 0)
    return 0.5;
  /* The three shares may add up to a hair over 1. */
  return MIN (scene->time_on[mirror] / scene->time_landed, 1);
}

GstStructure *
dlp_sim_wear_describe (const DlpSimScene *scene)
{
  const DlpSimSettings *settings = &scene->settings;
  gsize width = scene->layout.width, n_mirrors = width * scene->layout.height;
  gsize worst = 0;
  gdouble sum = 0, furthest = 0, temperature;

  for (gsize i = 0; i < n_mirrors; i++) {
    gdouble duty = get_duty (scene, i);

    sum += duty;
    if (fabs (duty - 0.5) > furthest) {
      furthest = fabs (duty - 0.5);
      worst = i;
    }
  }

  GstStructure *fields = gst_structure_new ("dlpsim-wear", "duration",
      G_TYPE_UINT64, scene->time_landed, "mean-duty", G_TYPE_DOUBLE,
      sum / n_mirrors, "worst-duty", G_TYPE_DOUBLE, get_duty (scene, worst),
      "worst-x", G_TYPE_UINT, (guint) (worst % width), "worst-y", G_TYPE_UINT,
      (guint) (worst / width), NULL);
  if (scene->dmd &&
      gst_dlp_dmd_info_get_array_temperature (scene->dmd,
          settings->ceramic_temperature, settings->screen_lumens,
          settings->incident_power, &temperature))
    gst_structure_set (fields, "array-temperature", G_TYPE_DOUBLE, temperature,
        "max-temperature", G_TYPE_DOUBLE, scene->dmd->max_temperature, NULL);
  return fields;
}

static void
get_row (DlpSimScene *scene, guint y, DlpSimLight *row)
{
  const guint last = G_N_ELEMENTS (heat) - 1;
  gboolean gray =
      GST_VIDEO_INFO_IS_GRAY (&dlp_sim_canvas_get_frame (scene->canvas)->info);

  for (guint x = 0; x < scene->layout.width; x++) {
    gfloat duty = get_duty (scene, (gsize) y * scene->layout.width + x);
    guint stop = MIN ((guint) (duty * last), last - 1);
    gfloat beyond = duty * last - stop;

    for (guint c = 0; c < 3; c++) {
      row[x][c] = gray
          ? duty
          : heat[stop][c] + (heat[stop + 1][c] - heat[stop][c]) * beyond;
    }
  }
}

void
dlp_sim_draw_wear (DlpSimScene *scene)
{
  if (scene->unworn > 0)
    add_wear (scene, scene->unworn);
  scene->unworn = 0;
  dlp_sim_scene_draw_array (scene, get_row);
}
