/* SPDX-License-Identifier: LGPL-2.1-or-later */

#include "gst/sim/canvas.h"

#include <math.h>

/* Straight lines between this many points follow sRGB to 0.1 of a 16-bit
 * code. */
#define CURVE_STEPS 16384

struct _DlpSimCanvas
{
  GstVideoInfo info;
  GstVideoFrame output;

  /* For formats that are converted from RGB. */
  GstVideoConverter *converter;
  GstVideoFrame staging;

  gfloat curve[CURVE_STEPS + 2];
};

static void
add_converter (DlpSimCanvas *canvas)
{
  GstVideoInfo rgb = canvas->info;

  gst_video_info_set_format (&rgb, GST_VIDEO_FORMAT_BGRx, rgb.width,
      rgb.height);
  rgb.fps_n = canvas->info.fps_n;
  rgb.fps_d = canvas->info.fps_d;

  g_autoptr (GstBuffer) buffer = gst_buffer_new_allocate (NULL, rgb.size, NULL);
  if (gst_video_frame_map (&canvas->staging, &rgb, buffer, GST_MAP_WRITE))
    canvas->converter = gst_video_converter_new (&rgb, &canvas->info, NULL);
}

DlpSimCanvas *
dlp_sim_canvas_new (const GstVideoInfo *info, DlpSimTransfer transfer)
{
  DlpSimCanvas *canvas = g_new0 (DlpSimCanvas, 1);
  guint depth = GST_VIDEO_INFO_COMP_DEPTH (info, 0);

  canvas->info = *info;
  if (GST_VIDEO_INFO_IS_YUV (info) || depth < 8)
    add_converter (canvas);

  for (guint i = 0; i < G_N_ELEMENTS (canvas->curve); i++) {
    gdouble value = (gdouble) i / CURVE_STEPS;

    if (transfer == DLP_SIM_TRANSFER_SRGB)
      value =
          gst_video_transfer_function_encode (GST_VIDEO_TRANSFER_SRGB, value);
    canvas->curve[i] = value * (depth == 16 ? G_MAXUINT16 : G_MAXUINT8) + 0.5;
  }
  return canvas;
}

void
dlp_sim_canvas_free (DlpSimCanvas *canvas)
{
  if (canvas->converter) {
    gst_video_converter_free (canvas->converter);
    gst_video_frame_unmap (&canvas->staging);
  }
  g_free (canvas);
}

gboolean
dlp_sim_canvas_begin (DlpSimCanvas *canvas, GstBuffer *buffer)
{
  return gst_video_frame_map (&canvas->output, &canvas->info, buffer,
      GST_MAP_WRITE | GST_VIDEO_FRAME_MAP_FLAG_NO_REF);
}

void
dlp_sim_canvas_end (DlpSimCanvas *canvas)
{
  if (canvas->converter)
    gst_video_converter_frame (canvas->converter, &canvas->staging,
        &canvas->output);
  gst_video_frame_unmap (&canvas->output);
}

GstVideoFrame *
dlp_sim_canvas_get_frame (DlpSimCanvas *canvas)
{
  return canvas->converter ? &canvas->staging : &canvas->output;
}

static inline guint
encode (const DlpSimCanvas *canvas, gfloat light)
{
  gfloat place = CLAMP (light, 0.f, 1.f) * CURVE_STEPS;
  gint step = place;
  const gfloat *point = canvas->curve + step;

  return (gint) (point[0] + (point[1] - point[0]) * (place - step));
}

guint
dlp_sim_canvas_encode (const DlpSimCanvas *canvas, gfloat light)
{
  return encode (canvas, light);
}

void
dlp_sim_canvas_put_row (DlpSimCanvas *canvas, guint y, DlpSimLight *row)
{
  GstVideoFrame *frame = dlp_sim_canvas_get_frame (canvas);
  guint8 *pixels =
      (guint8 *) frame->data[0] + (gssize) y * frame->info.stride[0];
  guint width = frame->info.width;
  guint step = GST_VIDEO_FRAME_COMP_PSTRIDE (frame, 0);
  gboolean wide = GST_VIDEO_FRAME_COMP_DEPTH (frame, 0) == 16;

  if (GST_VIDEO_INFO_IS_GRAY (&frame->info)) {
    for (guint x = 0; x < width; x++) {
      guint code = encode (canvas, dlp_sim_luminance (row[x]));

      if (wide)
        GST_WRITE_UINT16_LE (pixels + 2 * x, code);
      else
        pixels[x] = code;
    }
    return;
  }

  memset (pixels, 0xff, (gsize) width * step); /* opaque */
  for (guint c = 0; c < 3; c++) {
    guint8 *sample = pixels + GST_VIDEO_FRAME_COMP_POFFSET (frame, c);

    for (guint x = 0; x < width; x++, sample += step) {
      guint16 code = encode (canvas, row[x][c]);

      if (wide)
        memcpy (sample, &code, sizeof code);
      else
        *sample = code;
    }
  }
}
