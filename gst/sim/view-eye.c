/* SPDX-License-Identifier: LGPL-2.1-or-later */

/* view=eye: the light of a whole frame. */

#include "gst/sim/scene.h"

/* A mirror that is off before a slot and on in it misses the slot's start. One
 * that is lit by a pulse has landed by then. */
static void
subtract_crossovers (DlpSimScene *scene, guint led)
{
  const GstDlpSequence *sequence = scene->sequence;
  guint channel = led % scene->layout.n_channels, depth = scene->layout.depth;
  GstClockTime frame = gst_dlp_sequence_get_duration (sequence), white = 0;

  for (guint plane = 0; plane < depth; plane++)
    white += scene->lit_time[channel][plane];

  for (guint i = 0; i < scene->n_slots; i++) {
    const GstDlpSlot *slot = &scene->slots[i];
    const GstDlpSlot *before = &scene->slots[(i ? i : scene->n_slots) - 1];

    if (slot->channel != channel ||
        (slot->timing == GST_DLP_SLOT_TIMING_LEDS &&
            !gst_dlp_sequence_is_ideal (sequence)))
      continue;

    gboolean joined = before->channel == channel &&
        (before->start + before->duration) % frame == slot->start;
    guint bit = 1 << (depth - 1 - slot->plane);
    guint bit_before = joined ? 1 << (depth - 1 - before->plane) : 0;
    gfloat loss =
        (gdouble) MIN (scene->settings.crossover_time, slot->duration) / white;
    for (guint level = 0; level < 1u << depth; level++) {
      if (level & bit && !(level & bit_before))
        scene->duty[led][level] -= loss;
    }
  }
}

void
dlp_sim_scene_tabulate_duty (DlpSimScene *scene)
{
  guint white = (1 << scene->layout.depth) - 1;
  gfloat black =
      scene->settings.contrast >= 1 ? 1 / scene->settings.contrast : 0;

  for (guint c = 0; c < 3; c++) {
    gfloat *duty = scene->duty[c];

    for (guint level = 0; level <= white; level++)
      duty[level] = (gfloat) level / white;
    if (scene->settings.crossover_time > 0)
      subtract_crossovers (scene, c);
    for (guint level = 0; level <= white; level++)
      duty[level] += black * (1 - duty[level]);
  }
}

static void
get_row (DlpSimScene *scene, guint y, DlpSimLight *row)
{
  const guint16 *levels = NULL;

  for (guint c = 0; c < 3; c++) {
    if (c == 0 || scene->layout.n_channels == 3)
      levels = dlp_sim_scene_get_levels (scene, c, y);
    for (guint x = 0; x < scene->layout.width; x++)
      row[x][c] = scene->duty[c][levels[x]];
  }
  dlp_sim_scene_shine (scene, row, scene->layout.width);
}

/* Whether each sample of the output follows from one level. */
static gboolean
fits_tables (const DlpSimScene *scene, gboolean gray)
{
  return scene->width == scene->layout.width &&
      (scene->layout.n_channels == 1 || (!gray && !scene->mixes));
}

static void
tabulate_codes (DlpSimScene *scene, gboolean gray)
{
  for (guint level = 0; level < 1u << scene->layout.depth; level++) {
    DlpSimLight light;

    for (guint c = 0; c < 3; c++)
      light[c] = scene->duty[c][level];
    dlp_sim_scene_shine (scene, &light, 1);
    for (guint c = 0; c < 3; c++) {
      scene->codes[c][level] = dlp_sim_canvas_encode (scene->canvas,
          gray ? dlp_sim_luminance (light) : light[c]);
    }
  }
}

static void
draw_by_tables (DlpSimScene *scene, GstVideoFrame *frame, gboolean gray)
{
  guint width = scene->width, step = GST_VIDEO_FRAME_COMP_PSTRIDE (frame, 0);
  gboolean wide = GST_VIDEO_FRAME_COMP_DEPTH (frame, 0) == 16;
  const guint16 *levels = NULL;

  for (guint y = 0; y < scene->height; y++) {
    guint8 *pixels =
        (guint8 *) frame->data[0] + (gssize) y * frame->info.stride[0];

    memset (pixels, 0xff, (gsize) width * step); /* opaque */
    for (guint c = 0; c < (gray ? 1 : 3); c++) {
      guint8 *samples = pixels + GST_VIDEO_FRAME_COMP_POFFSET (frame, c);
      const guint16 *codes = scene->codes[c];

      if (c == 0 || scene->layout.n_channels == 3)
        levels = dlp_sim_scene_get_levels (scene, c, y);
      for (guint x = 0; x < width && !wide; x++)
        samples[x * step] = codes[levels[x]];
      for (guint x = 0; x < width && wide; x++) {
        guint16 code =
            gray ? GUINT16_TO_LE (codes[levels[x]]) : codes[levels[x]];

        memcpy (samples + x * step, &code, sizeof code);
      }
    }
  }
}

/* The same, for levels of a byte and pixels of one byte or four. */
static void
draw_by_kernels (DlpSimScene *scene, GstVideoFrame *frame, gboolean gray)
{
  const DlpSimKernels *kernels = scene->kernels;
  const GstDlpBitplanesInfo *layout = &scene->layout;
  guint8 *levels = scene->bytes[3], *opaque = scene->bytes[4];
  const guint8 *rows[4] = { opaque, opaque, opaque, opaque };
  guint8 codes[3][256] = { 0 };

  for (guint c = 0; c < 3; c++) {
    for (guint level = 0; level < 1u << layout->depth; level++)
      codes[c][level] = scene->codes[c][level];
  }
  memset (opaque, 0xff, layout->width);
  for (guint c = 0; c < 3 && !gray; c++)
    rows[GST_VIDEO_FRAME_COMP_POFFSET (frame, c)] = scene->bytes[c];

  for (guint y = 0; y < layout->height; y++) {
    guint8 *pixels =
        (guint8 *) frame->data[0] + (gssize) y * frame->info.stride[0];

    for (guint c = 0; c < (gray ? 1 : 3); c++) {
      if (c < layout->n_channels)
        kernels->merge (levels, dlp_sim_scene_get_bits (scene, c, 0, y),
            layout->plane_size, layout->depth, layout->width);
      kernels->look_up (scene->bytes[c], levels, codes[c], layout->width);
    }
    if (gray)
      memcpy (pixels, scene->bytes[0], layout->width);
    else
      kernels->interleave (pixels, rows, layout->width);
  }
}

void
dlp_sim_draw_eye (DlpSimScene *scene)
{
  GstVideoFrame *frame = dlp_sim_canvas_get_frame (scene->canvas);
  gboolean gray = GST_VIDEO_INFO_IS_GRAY (&frame->info);
  guint step = GST_VIDEO_FRAME_COMP_PSTRIDE (frame, 0);

  dlp_sim_scene_tabulate_duty (scene);
  if (!fits_tables (scene, gray)) {
    dlp_sim_scene_draw_array (scene, get_row);
    return;
  }
  tabulate_codes (scene, gray);
  if (scene->layout.depth <= 8 && (step == 1 || step == 4))
    draw_by_kernels (scene, frame, gray);
  else
    draw_by_tables (scene, frame, gray);
}
