/* SPDX-License-Identifier: LGPL-2.1-or-later */

#include "ext/sink/stillness.h"

#include <math.h>
#include <string.h>

#define N_SAMPLES (DLP_STILLNESS_GRID * DLP_STILLNESS_GRID)
#define ONE_SIDED_DUTY 0.1
#define MIN_ONE_SIDED_SHARE 0.05
/* A clock or a cursor in a corner leaves the picture still. */
#define MAX_CHANGED_SAMPLES (N_SAMPLES / 50)

/* Each row of samples is shifted, so as not to fall in step with stripes. */
static void
locate (guint sample, guint width, guint height, guint *x, guint *y)
{
  guint column = sample % DLP_STILLNESS_GRID, row = sample / DLP_STILLNESS_GRID;

  *x = (column * DLP_STILLNESS_GRID + row) * width / N_SAMPLES;
  *y = sample * height / N_SAMPLES;
}

static gint8
side_of (gdouble duty)
{
  return (duty >= 1 - ONE_SIDED_DUTY) - (duty <= ONE_SIDED_DUTY);
}

static void
sample_planes (GstBuffer *frame, const GstDlpBitplanesInfo *info, gint8 *side)
{
  GstMapInfo map;

  if (!gst_buffer_map (frame, &map, GST_MAP_READ))
    return;
  for (guint sample = 0; sample < N_SAMPLES; sample++) {
    guint x, y, total = 0;

    locate (sample, info->width, info->height, &x, &y);
    const guint8 *byte = map.data + y * info->row_size + x / 8;
    for (guint plane = 0; plane < info->n_channels * info->depth; plane++)
      total += (byte[plane * info->plane_size] >> (7 - x % 8) & 1)
          << (info->depth - 1 - plane % info->depth);
    side[sample] =
        side_of ((gdouble) total / info->n_channels / ((1 << info->depth) - 1));
  }
  gst_buffer_unmap (frame, &map);
}

static void
sample_video (GstBuffer *buffer, const GstVideoInfo *info, gint8 *side)
{
  GstVideoFrame frame;

  if (!gst_video_frame_map (&frame, info, buffer, GST_MAP_READ))
    return;
  for (guint sample = 0; sample < N_SAMPLES; sample++) {
    _Alignas(guint32) guint8 argb[4];
    guint x, y;

    locate (sample, info->width, info->height, &x, &y);
    info->finfo->unpack_func (info->finfo, 0, argb, frame.data,
        frame.info.stride, x, y, 1);
    /* A square is near enough to the controller's degamma. */
    side[sample] =
        side_of ((argb[1] * argb[1] + argb[2] * argb[2] + argb[3] * argb[3]) /
            (3.0 * 255 * 255));
  }
  gst_video_frame_unmap (&frame);
}

void
dlp_stillness_sample (DlpStillness *self, GstBuffer *frame, const GstCaps *caps,
    gint64 now)
{
  gint8 side[N_SAMPLES] = { 0 };
  GstDlpBitplanesInfo planes;
  GstVideoInfo video;
  guint changed = 0, one_sided = 0;

  if (gst_dlp_bitplanes_info_from_caps (&planes, caps))
    sample_planes (frame, &planes, side);
  else if (gst_video_info_from_caps (&video, caps))
    sample_video (frame, &video, side);

  for (guint sample = 0; sample < N_SAMPLES; sample++) {
    changed += side[sample] != self->side[sample];
    one_sided += side[sample] != 0;
  }
  if (changed > MAX_CHANGED_SAMPLES) {
    *self = (DlpStillness){ .one_sided = (gdouble) one_sided / N_SAMPLES,
      .since = now };
    memcpy (self->side, side, sizeof side);
  }
}

gboolean
dlp_stillness_is_due (DlpStillness *self, gint64 limit, gint64 now)
{
  if (self->reported || self->one_sided < MIN_ONE_SIDED_SHARE ||
      now - self->since < limit)
    return FALSE;
  self->reported = TRUE;
  return TRUE;
}
