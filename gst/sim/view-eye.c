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
  GstDlpSlot before, slot;

  for (guint plane = 0; plane < depth; plane++)
    white += scene->lit_time[channel][plane];

  gst_dlp_sequence_get_slot (sequence,
      gst_dlp_sequence_get_n_slots (sequence) - 1, &before);
  for (guint i = 0; gst_dlp_sequence_get_slot (sequence, i, &slot);
       i++, before = slot) {
    if (slot.channel != channel ||
        (slot.timing == GST_DLP_SLOT_TIMING_LEDS &&
            !gst_dlp_sequence_is_ideal (sequence)))
      continue;

    gboolean joined = before.channel == channel &&
        (before.start + before.duration) % frame == slot.start;
    guint bit = 1 << (depth - 1 - slot.plane);
    guint bit_before = joined ? 1 << (depth - 1 - before.plane) : 0;
    gfloat loss =
        (gdouble) MIN (scene->settings.crossover_time, slot.duration) / white;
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

/* Whether each byte of the output follows from one level of 8 bits or less. */
static gboolean
fits_tables (DlpSimScene *scene, const GstVideoFrame *frame)
{
  guint step = GST_VIDEO_FRAME_COMP_PSTRIDE (frame, 0);

  return scene->layout.depth <= 8 && scene->width == scene->layout.width &&
      (scene->layout.n_channels == 1 ? step == 1 || step == 4
                                     : step == 4 && !scene->mixes);
}

static void
tabulate_codes (DlpSimScene *scene, gboolean gray, guint8 codes[3][256])
{
  for (guint level = 0; level < 1u << scene->layout.depth; level++) {
    DlpSimLight light;

    for (guint c = 0; c < 3; c++)
      light[c] = scene->duty[c][level];
    dlp_sim_scene_shine (scene, &light, 1);
    for (guint c = 0; c < 3; c++) {
      codes[c][level] = dlp_sim_canvas_encode (scene->canvas,
          gray ? dlp_sim_luminance (light) : light[c]);
    }
  }
}

static void
draw_by_tables (DlpSimScene *scene, GstVideoFrame *frame)
{
  const DlpSimKernels *kernels = scene->kernels;
  const GstDlpBitplanesInfo *layout = &scene->layout;
  gboolean gray = GST_VIDEO_INFO_IS_GRAY (&frame->info);
  guint8 *levels = scene->bytes[3], *opaque = scene->bytes[4];
  const guint8 *rows[4] = { opaque, opaque, opaque, opaque };
  guint8 codes[3][256] = { 0 };

  tabulate_codes (scene, gray, codes);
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

  dlp_sim_scene_tabulate_duty (scene);
  if (fits_tables (scene, frame))
    draw_by_tables (scene, frame);
  else
    dlp_sim_scene_draw_array (scene, get_row);
}
