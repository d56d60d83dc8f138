/* SPDX-License-Identifier: LGPL-2.1-or-later */

#include "ext/controllers/retouch.h"

#include "gst/lib/controlstate.h"

#include <string.h>

#define MAX_PIXEL_SIZE 4

gboolean
dlp_retouch_is_needed (const DlpRetouch *retouch)
{
  return retouch->flip_x || retouch->flip_y || retouch->dark ||
      retouch->curtain != GST_DLP_CURTAIN_NONE;
}

static void
pack_colour (const GstVideoFormatInfo *format, GstDlpLeds leds, guint32 *pixel)
{
  _Alignas(guint32) guint8 argb[4] = { 0xff };
  gpointer planes[GST_VIDEO_MAX_PLANES] = { pixel };
  const gint strides[GST_VIDEO_MAX_PLANES] = { MAX_PIXEL_SIZE };

  for (guint led = 0; led < 3; led++)
    argb[1 + led] = leds & (1 << led) ? 0xff : 0;
  format->pack_func (format, 0, argb, sizeof argb, planes, strides, 0, 0, 1);
}

/* Inlined for each pixel size, so that the copies become plain moves. */
static inline void
draw_row (guint8 *out, const guint8 *in, gint in_step, guint32 mask, gint width,
    gsize pixel_size)
{
  for (gint x = 0; x < width; x++) {
    guint32 pixel = 0;

    memcpy (&pixel, in + x * in_step, pixel_size);
    pixel &= mask;
    memcpy (out + x * pixel_size, &pixel, pixel_size);
  }
}

void
dlp_retouch_draw (const DlpRetouch *retouch, const GstVideoFrame *source,
    GstVideoFrame *target)
{
  const gint width = GST_VIDEO_FRAME_WIDTH (target);
  const gint height = GST_VIDEO_FRAME_HEIGHT (target);
  const gint pixel_size = GST_VIDEO_FRAME_COMP_PSTRIDE (target, 0);
  guint32 mask = 0, solid = 0;

  pack_colour (target->info.finfo, GST_DLP_LEDS_ALL & ~retouch->dark, &mask);
  if (retouch->curtain != GST_DLP_CURTAIN_NONE) {
    pack_colour (target->info.finfo, dlp_curtain_leds (retouch->curtain),
        &solid);
    source = NULL;
  }

  for (gint y = 0; y < height; y++) {
    guint8 *out = (guint8 *) target->data[0] + y * target->info.stride[0];
    const guint8 *in = (const guint8 *) &solid;
    gint step = 0;

    if (source) {
      in = (const guint8 *) source->data[0] +
          (retouch->flip_y ? height - 1 - y : y) * source->info.stride[0] +
          (retouch->flip_x ? (width - 1) * pixel_size : 0);
      step = retouch->flip_x ? -pixel_size : pixel_size;
    }
    if (pixel_size == 4)
      draw_row (out, in, step, mask, width, 4);
    else if (pixel_size == 3)
      draw_row (out, in, step, mask, width, 3);
    else
      draw_row (out, in, step, mask, width, 2);
  }
}
