/* SPDX-License-Identifier: LGPL-2.1-or-later */

#include "gst/sim/scene.h"

DlpSimScene *
dlp_sim_scene_new (const DlpSimSettings *settings, const GstDlpDmdInfo *dmd,
    const GstDlpBitplanesInfo *layout, const GstVideoInfo *output)
{
  DlpSimScene *scene = g_new0 (DlpSimScene, 1);
  guint room = GST_ROUND_UP_N (MAX (layout->width, (guint) output->width),
      DLP_SIM_GROUP);

  scene->settings = *settings;
  scene->dmd = dmd;
  scene->layout = *layout;
  scene->width = output->width;
  scene->height = output->height;
  scene->canvas = dlp_sim_canvas_new (output, settings->transfer);
  scene->kernels = dlp_sim_kernels_pick ();

  for (guint i = 0; i < G_N_ELEMENTS (scene->bytes); i++)
    scene->bytes[i] = g_malloc0 (room);
  for (guint i = 0; i < G_N_ELEMENTS (scene->light); i++)
    scene->light[i] = g_new0 (DlpSimLight, room);
  scene->levels = g_new0 (guint16, room);
  return scene;
}

void
dlp_sim_scene_free (DlpSimScene *scene)
{
  for (guint i = 0; i < G_N_ELEMENTS (scene->bytes); i++)
    g_free (scene->bytes[i]);
  for (guint i = 0; i < G_N_ELEMENTS (scene->light); i++)
    g_free (scene->light[i]);
  g_free (scene->levels);
  dlp_sim_canvas_free (scene->canvas);
  g_free (scene);
}

gboolean
dlp_sim_scene_draw (DlpSimScene *scene, GstBuffer *output)
{
  static void (*const views[]) (DlpSimScene *) = {
    [DLP_SIM_VIEW_EYE] = dlp_sim_draw_eye,
  };

  if (!dlp_sim_canvas_begin (scene->canvas, output))
    return FALSE;
  views[scene->settings.view](scene);
  dlp_sim_canvas_end (scene->canvas);
  return TRUE;
}

const guint8 *
dlp_sim_scene_get_bits (const DlpSimScene *scene, guint led, guint plane,
    guint y)
{
  return scene->drive.planes +
      gst_dlp_bitplanes_info_get_offset (&scene->layout,
          led % scene->layout.n_channels, plane, y);
}

const guint16 *
dlp_sim_scene_get_levels (DlpSimScene *scene, guint led, guint y)
{
  const GstDlpBitplanesInfo *layout = &scene->layout;
  guint n_high = layout->depth > 8 ? layout->depth - 8 : 0;
  guint8 *low = scene->bytes[0], *high = scene->bytes[1];

  scene->kernels->merge (low, dlp_sim_scene_get_bits (scene, led, n_high, y),
      layout->plane_size, layout->depth - n_high, layout->width);
  if (n_high > 0)
    scene->kernels->merge (high, dlp_sim_scene_get_bits (scene, led, 0, y),
        layout->plane_size, n_high, layout->width);
  for (guint x = 0; x < layout->width; x++)
    scene->levels[x] = (n_high > 0 ? high[x] << 8 : 0) | low[x];
  return scene->levels;
}

void
dlp_sim_scene_shine (const DlpSimScene *scene, DlpSimLight *row, guint width)
{
  for (guint x = 0; x < width; x++) {
    for (guint c = 0; c < 3; c++)
      row[x][c] *= scene->drive.led[c];
  }
}

/* A mirror on a diamond grid is two pixels wide and two high: it covers 3/4 of
 * each of its two pixels, and 1/8 of each above and below them. */
static void
draw_diamonds (DlpSimScene *scene, DlpSimRowFunc get_row)
{
  static const gfloat shares[] = { 0.125f, 0.75f, 0.125f };
  DlpSimLight *pixels = scene->light[3];

  get_row (scene, 0, scene->light[0]);
  for (guint y = 0; y < scene->height; y++) {
    if (y + 1 < scene->height)
      get_row (scene, y + 1, scene->light[(y + 1) % 3]);

    memset (pixels, 0, scene->width * sizeof *pixels);
    for (guint from = y ? y - 1 : 0; from < MIN (y + 2, scene->height);
         from++) {
      DlpSimLight *mirrors = scene->light[from % 3];
      guint shift = from % 2;

      for (guint x = shift; x < scene->width; x++) {
        for (guint c = 0; c < 3; c++)
          pixels[x][c] += shares[from + 1 - y] * mirrors[(x - shift) / 2][c];
      }
    }
    dlp_sim_canvas_put_row (scene->canvas, y, pixels);
  }
}

void
dlp_sim_scene_draw_array (DlpSimScene *scene, DlpSimRowFunc get_row)
{
  if (scene->width != scene->layout.width) {
    draw_diamonds (scene, get_row);
    return;
  }
  for (guint y = 0; y < scene->height; y++) {
    get_row (scene, y, scene->light[0]);
    dlp_sim_canvas_put_row (scene->canvas, y, scene->light[0]);
  }
}
