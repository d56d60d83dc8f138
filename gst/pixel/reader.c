/* SPDX-License-Identifier: LGPL-2.1-or-later */

#include "gst/pixel/reader.h"

#include "gst/pixel/row.h"

#include <string.h>

#define ALPHA GST_VIDEO_COMP_A
/* Unpacked rows that are kept: components ask for them at different times. */
#define N_UNPACKED 8
/* Columns that are unpacked in one pass over the frame. */
#define STRIP_WIDTH 256

struct _DlpReader
{
  const DlpKernels *kernels;
  const GstVideoFormatInfo *format;
  /* The format that samples are taken from: that one, or its unpacked form. */
  const GstVideoFormatInfo *layout;
  DlpCoding coding;
  gboolean transposed;
  const GstVideoFrame *frame;
  GPtrArray *rows;

  guint8 *unpacked[N_UNPACKED];
  gint unpacked_y[N_UNPACKED];
  /* Neighbouring lines may lie on either side of a strip's edge. */
  guint8 *strips[2];
  gint strip_number[2];

  gint16 *alpha;
  /* The line that @alpha holds, and at what subsampling. */
  gint alpha_key;
  gboolean opaque;
};

/* Whether each sample is a byte or a native word at a fixed step. */
static gboolean
is_addressable (const GstVideoFormatInfo *format)
{
  gboolean native =
      !GST_VIDEO_FORMAT_INFO_IS_LE (format) == (G_BYTE_ORDER == G_BIG_ENDIAN);

  if (format->flags &
      (GST_VIDEO_FORMAT_FLAG_COMPLEX | GST_VIDEO_FORMAT_FLAG_TILED |
          GST_VIDEO_FORMAT_FLAG_PALETTE))
    return FALSE;
  /* GStreamer 1.22 has its offsets of U and V the wrong way round. */
  if (format->format == GST_VIDEO_FORMAT_VYUY)
    return FALSE;
  for (guint i = 0; i < format->n_components; i++)
    if (format->pixel_stride[i] <= 0 || format->depth[i] != format->depth[0])
      return FALSE;
  if (format->depth[0] <= 8)
    return format->depth[0] == 8;
  return native && (format->n_planes > 1 || format->n_components == 1);
}

static const GstVideoFormatInfo *
layout_of (const GstVideoFormatInfo *format)
{
  return is_addressable (format)
      ? format
      : gst_video_format_get_info (format->unpack_format);
}

static gint
top_of (guint bits)
{
  return 65536 - (65536 >> bits);
}

DlpCoding
dlp_coding_of (const GstVideoInfo *info)
{
  const GstVideoFormatInfo *format = info->finfo;
  GstVideoColorRange range = info->colorimetry.range;
  DlpCoding coding = {
    .yuv = GST_VIDEO_INFO_IS_YUV (info),
    .n_components = GST_VIDEO_INFO_IS_GRAY (info) ? 1 : 3,
    .bits = MAX (format->depth[0], 8),
  };

  if (range == GST_VIDEO_COLOR_RANGE_16_235 ||
      (coding.yuv && range != GST_VIDEO_COLOR_RANGE_0_255)) {
    coding.black = 16 << 8;
    coding.white = 235 << 8;
    coding.chroma_span = 224 << 8;
  } else {
    coding.white = coding.chroma_span = top_of (coding.bits);
  }
  return coding;
}

DlpReader *
dlp_reader_new (const DlpKernels *kernels, const GstVideoInfo *info,
    gboolean transposed)
{
  DlpReader *self = g_new0 (DlpReader, 1);
  gsize pixel_size;

  self->kernels = kernels;
  self->format = info->finfo;
  self->layout = layout_of (info->finfo);
  self->coding = dlp_coding_of (info);
  self->transposed = transposed;
  self->rows = g_ptr_array_new_with_free_func (g_free);
  self->alpha = dlp_row_new (self->rows,
      MAX (info->width, info->height) * sizeof (gint16));
  if (self->layout == self->format)
    return self;

  pixel_size = self->layout->pixel_stride[0];
  for (guint i = 0; i < N_UNPACKED; i++)
    self->unpacked[i] = dlp_row_new (self->rows, info->width * pixel_size);
  for (guint i = 0; transposed && i < G_N_ELEMENTS (self->strips); i++)
    self->strips[i] =
        dlp_row_new (self->rows, STRIP_WIDTH * pixel_size * info->height);
  return self;
}

void
dlp_reader_free (DlpReader *self)
{
  g_ptr_array_unref (self->rows);
  g_free (self);
}

gboolean
dlp_reader_takes_bytes (const DlpReader *self)
{
  return self->layout == self->format && self->coding.bits == 8 &&
      !GST_VIDEO_FORMAT_INFO_HAS_ALPHA (self->format);
}

void
dlp_reader_set_frame (DlpReader *self, const GstVideoFrame *frame)
{
  self->frame = frame;
  self->alpha_key = self->strip_number[0] = self->strip_number[1] = -1;
  for (guint i = 0; i < N_UNPACKED; i++)
    self->unpacked_y[i] = -1;
}

/* Always whole rows: several formats cannot be unpacked from the middle. */
static const guint8 *
unpack_row (DlpReader *self, gint y)
{
  const GstVideoFrame *frame = self->frame;
  guint slot = y % N_UNPACKED;

  if (self->unpacked_y[slot] != y) {
    /* Deep samples keep their low bits clear, as addressable ones do. */
    self->format->unpack_func (self->format,
        self->coding.bits > 8 ? GST_VIDEO_PACK_FLAG_TRUNCATE_RANGE
                              : GST_VIDEO_PACK_FLAG_NONE,
        self->unpacked[slot], frame->data, frame->info.stride, 0, y,
        frame->info.width);
    self->unpacked_y[slot] = y;
  }
  return self->unpacked[slot];
}

/* Returns the top of column @x, whose pixels are STRIP_WIDTH apart. */
static const guint8 *
unpack_column (DlpReader *self, gint x)
{
  gsize pixel_size = self->layout->pixel_stride[0];
  gint number = x / STRIP_WIDTH, left = number * STRIP_WIDTH;
  gint width = MIN (STRIP_WIDTH, self->frame->info.width - left);
  guint8 *strip = self->strips[number % 2];

  if (self->strip_number[number % 2] != number) {
    for (gint y = 0; y < self->frame->info.height; y++)
      memcpy (strip + y * STRIP_WIDTH * pixel_size,
          unpack_row (self, y) + left * pixel_size, width * pixel_size);
    self->strip_number[number % 2] = number;
  }
  return strip + (x - left) * pixel_size;
}

/* Reads @component at the places where @grid has its samples. */
static void
read_samples (DlpReader *self, guint component, guint grid, gint line,
    gint start, gint n, gint16 *dst)
{
  const GstVideoFormatInfo *layout = self->layout;
  guint x_shift = self->format->w_sub[grid] - layout->w_sub[component];
  guint y_shift = self->format->h_sub[grid] - layout->h_sub[component];
  gint x = (self->transposed ? line : start) << x_shift;
  gint y = (self->transposed ? start : line) << y_shift;
  gssize pixel_size = layout->pixel_stride[component], stride = 0, step;
  const guint8 *src;

  if (layout == self->format) {
    stride = GST_VIDEO_FRAME_COMP_STRIDE (self->frame, component);
    src = (const guint8 *) self->frame->data[layout->plane[component]] +
        y * stride + x * pixel_size;
  } else if (self->transposed) {
    stride = STRIP_WIDTH * pixel_size;
    src = unpack_column (self, x) + y * stride;
  } else {
    src = unpack_row (self, y) + x * pixel_size;
  }
  /* GStreamer 1.22 counts V's offset in P010 and its kin in words, not bytes.
   */
  src += GST_ROUND_UP_N (layout->poffset[component],
      layout->depth[component] > 8 ? 2 : 1);
  step = self->transposed ? stride * (1 << y_shift) : pixel_size << x_shift;

  if (layout->depth[component] == 8)
    self->kernels->widen8 (dst, src, step, n);
  else
    self->kernels->widen16 (dst, src, step,
        16 - layout->depth[component] - layout->shift[component], n);
}

static gint16
least_of (const gint16 *row, gint n)
{
  gint16 least = G_MAXINT16;

  for (gint i = 0; i < n; i++)
    least = MIN (least, row[i]);
  return least;
}

/* Before any resampling, so that hidden colours do not bleed out. */
static void
put_over_black (DlpReader *self, guint component, gint line, gint start, gint n,
    gint16 *row)
{
  const GstVideoFormatInfo *format = self->format;
  gint key = 2 * line + (format->w_sub[component] || format->h_sub[component]);
  /* A palette's entries have eight bits of alpha. */
  gint full = top_of (format->depth[ALPHA] ? format->depth[ALPHA] : 8);
  gfloat black = self->coding.yuv && component > 0
      ? 0
      : self->coding.black - DLP_SAMPLE_BIAS;
  const gint16 *alpha = self->alpha;

  if (key != self->alpha_key) {
    read_samples (self, ALPHA, component, line, start, n, self->alpha);
    self->opaque = least_of (alpha, n) + DLP_SAMPLE_BIAS >= full;
    self->alpha_key = key;
  }
  if (self->opaque)
    return;
  for (gint i = 0; i < n; i++) {
    gfloat cover = (gfloat) MIN (alpha[i] + DLP_SAMPLE_BIAS, full) / full;

    row[i] = black + (row[i] - black) * cover;
  }
}

void
dlp_reader_read (DlpReader *self, guint component, gint line, gint start,
    gint n, gint16 *dst)
{
  read_samples (self, component, component, line, start, n, dst);
  if (self->format->flags &
      (GST_VIDEO_FORMAT_FLAG_ALPHA | GST_VIDEO_FORMAT_FLAG_PALETTE))
    put_over_black (self, component, line, start, n, dst);
}
