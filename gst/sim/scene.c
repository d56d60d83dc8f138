/* SPDX-License-Identifier: LGPL-2.1-or-later */

#include "gst/sim/scene.h"

#include "gst/sim/optics.h"

/* Keeps the memory that a frame takes below about a gigabyte. */
#define MAX_PIXELS (8192 * 8192)

static gboolean
check_area (guint width, guint height, GError **error)
{
  if (width * height <= MAX_PIXELS)
    return TRUE;
  g_set_error (error, GST_CORE_ERROR, GST_CORE_ERROR_NEGOTIATION,
      "%ux%u is too large to simulate: use no more pixels than 8192x8192 has",
      width, height);
  return FALSE;
}

static gboolean
check_size (const DlpSimScene *scene, GError **error)
{
  const GstDlpDmdInfo *dmd = scene->dmd;
  const GstDlpBitplanesInfo *layout = &scene->layout;

  if (!dmd || (layout->width == dmd->width && layout->height == dmd->height))
    return TRUE;
  g_set_error (error, GST_CORE_ERROR, GST_CORE_ERROR_NEGOTIATION,
      "The %s has %ux%u mirrors but the stream is %ux%u: put dlpformat before "
      "dlpsim",
      dmd->name, dmd->width, dmd->height, layout->width, layout->height);
  return FALSE;
}

static gboolean
set_up_colours (DlpSimScene *scene, GError **error)
{
  const DlpSimNumbers *primaries = &scene->settings.led_primaries;

  scene->mixes = primaries->length > 0;
  if (!scene->mixes ||
      (primaries->length == 6 &&
          dlp_sim_optics_get_matrix (primaries->values, scene->mix)))
    return TRUE;
  g_set_error_literal (error, GST_LIBRARY_ERROR, GST_LIBRARY_ERROR_SETTINGS,
      "led-primaries must be x and y of red, green and blue LEDs that can mix "
      "to white, such as <0.69,0.31,0.18,0.72,0.15,0.03>");
  return FALSE;
}

static gboolean
set_up_sequence (DlpSimScene *scene, gboolean ideal, GError **error)
{
  const DlpSimSettings *settings = &scene->settings;
  const GstDlpBitplanesInfo *layout = &scene->layout;
  gboolean timed = settings->view == DLP_SIM_VIEW_SUBFRAMES ||
      settings->view == DLP_SIM_VIEW_CAMERA || settings->crossover_time > 0;
  g_autoptr (GError) refusal = NULL;

  /* Wear needs no timing, but its shares must be those of some plan. */
  if (!timed && settings->view != DLP_SIM_VIEW_WEAR)
    return TRUE;
  scene->sequence =
      gst_dlp_sequence_new (scene->dmd && timed && !ideal ? scene->dmd->dmd
                                                          : GST_DLP_DMD_NONE,
          settings->reset_mode, layout->format, layout->depth, settings->shares,
          timed ? layout->fps_n : 0, layout->fps_d, &refusal);
  if (!scene->sequence) {
    g_set_error_literal (error, GST_CORE_ERROR, GST_CORE_ERROR_NEGOTIATION,
        refusal->message);
    return FALSE;
  }
  scene->n_slots = gst_dlp_sequence_get_n_slots (scene->sequence);
  scene->slots = g_new0 (GstDlpSlot, scene->n_slots);
  for (guint i = 0; i < scene->n_slots; i++) {
    GstDlpSlot *slot = &scene->slots[i];

    gst_dlp_sequence_get_slot (scene->sequence, i, slot);
    scene->lit_time[slot->channel][slot->plane] += slot->duration;
  }
  return TRUE;
}

/* Picks exactly as many as were asked for, the same ones in every run. */
static void
pick_stuck_mirrors (DlpSimScene *scene)
{
  const GstDlpBitplanesInfo *layout = &scene->layout;
  gint wanted = scene->settings.stuck_mirrors;
  gint unseen = layout->width * layout->height;
  g_autoptr (GRand) rand = g_rand_new_with_seed (1);

  scene->planes = g_malloc (layout->size);
  scene->stuck = g_malloc0 (2 * layout->plane_size);
  for (guint y = 0; y < layout->height; y++) {
    for (guint x = 0; x < layout->width; x++) {
      guint8 *byte = scene->stuck + y * layout->row_size + x / 8;

      if (g_rand_int_range (rand, 0, unseen--) < wanted) {
        byte[0] |= 0x80 >> x % 8;
        byte[layout->plane_size] |= wanted-- % 2 << (7 - x % 8);
      }
    }
  }
}

static void
stick_mirrors (DlpSimScene *scene)
{
  if (!scene->stuck)
    pick_stuck_mirrors (scene);

  gsize plane_size = scene->layout.plane_size;
  const guint8 *which = scene->stuck, *sides = which + plane_size;

  for (gsize plane = 0; plane < scene->layout.size; plane += plane_size) {
    const guint8 *from = scene->drive.planes + plane;
    guint8 *to = scene->planes + plane;

    for (gsize i = 0; i < plane_size; i++)
      to[i] = (from[i] & ~which[i]) | sides[i];
  }
  scene->drive.planes = scene->planes;
}

DlpSimScene *
dlp_sim_scene_new (const DlpSimSettings *settings, const GstDlpDmdInfo *dmd,
    const GstDlpBitplanesInfo *layout, gboolean ideal,
    const GstVideoInfo *output, GError **error)
{
  DlpSimScene *scene = g_new0 (DlpSimScene, 1);
  guint room = GST_ROUND_UP_N (MAX (layout->width, (guint) output->width),
      DLP_SIM_GROUP);

  scene->settings = *settings;
  scene->dmd = dmd;
  scene->layout = *layout;
  scene->width = output->width;
  scene->height = output->height;
  if (!check_size (scene, error) ||
      !check_area (layout->width, layout->height, error) ||
      !check_area (scene->width, scene->height, error) ||
      !set_up_colours (scene, error) ||
      !set_up_sequence (scene, ideal, error)) {
    g_free (scene);
    return NULL;
  }

  scene->canvas = dlp_sim_canvas_new (output, settings->transfer);
  scene->kernels = dlp_sim_kernels_pick ();
  for (guint i = 0; i < G_N_ELEMENTS (scene->bytes); i++)
    scene->bytes[i] = g_malloc0 (room);
  for (guint i = 0; i < G_N_ELEMENTS (scene->light); i++)
    scene->light[i] = g_new0 (DlpSimLight, room);
  scene->levels = g_new0 (guint16, room);
  scene->counts = g_new0 (gfloat, 3 * room + 2);
  scene->sums = g_new0 (gfloat, room);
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
  g_free (scene->counts);
  g_free (scene->sums);
  g_free (scene->slots);
  g_free (scene->planes);
  g_free (scene->stuck);
  g_free (scene->time_on);
  g_clear_pointer (&scene->sequence, gst_dlp_sequence_unref);
  dlp_sim_canvas_free (scene->canvas);
  g_free (scene);
}

gboolean
dlp_sim_scene_draw (DlpSimScene *scene, GstBuffer *output)
{
  static void (*const views[]) (DlpSimScene *) = {
    [DLP_SIM_VIEW_EYE] = dlp_sim_draw_eye,
    [DLP_SIM_VIEW_MIRRORS] = dlp_sim_draw_mirrors,
    [DLP_SIM_VIEW_PLANES] = dlp_sim_draw_planes,
    [DLP_SIM_VIEW_SUBFRAMES] = dlp_sim_draw_subframes,
    [DLP_SIM_VIEW_CAMERA] = dlp_sim_draw_camera,
    [DLP_SIM_VIEW_WEAR] = dlp_sim_draw_wear,
  };

  if (!dlp_sim_canvas_begin (scene->canvas, output))
    return FALSE;
  if (scene->settings.stuck_mirrors > 0)
    stick_mirrors (scene);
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
  guint16 *levels = scene->levels, high_mask = n_high > 0 ? 0xff00 : 0;
  gsize width = layout->width;

  scene->kernels->merge (low, dlp_sim_scene_get_bits (scene, led, n_high, y),
      layout->plane_size, layout->depth - n_high, layout->width);
  if (n_high > 0)
    scene->kernels->merge (high, dlp_sim_scene_get_bits (scene, led, 0, y),
        layout->plane_size, n_high, layout->width);
  for (gsize x = 0; x < width; x++)
    levels[x] = (high[x] << 8 & high_mask) | low[x];
  return levels;
}

void
dlp_sim_scene_shine (const DlpSimScene *scene, DlpSimLight *row, guint width)
{
  const gfloat *led = scene->drive.led;
  gfloat red = led[0], green = led[1], blue = led[2];

  for (guint x = 0; x < width; x++) {
    DlpSimLight lit = { row[x][0] * red, row[x][1] * green, row[x][2] * blue };

    memcpy (row[x], lit, sizeof lit);
    for (guint c = 0; c < 3 && scene->mixes; c++) {
      const gfloat *mix = scene->mix[c];

      row[x][c] = mix[0] * lit[0] + mix[1] * lit[1] + mix[2] * lit[2];
    }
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
