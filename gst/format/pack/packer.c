/* SPDX-License-Identifier: LGPL-2.1-or-later */

#include "gst/format/pack/packer.h"

#include "gst/format/pack/gather.h"

#include <string.h>

#define ALIGNMENT 64

/* The first three are in the order of their positions. */
enum
{
  ROW_GREEN,
  ROW_RED,
  ROW_BLUE,
  ROW_OPAQUE,
  ROW_BLACK,
  N_ROWS,
};

struct _DlpPacker
{
  GstDlpBitplanesInfo input;
  DlpKernels kernels;
  DlpGather gather;
  guint8 *rows[N_ROWS];
};

DlpPacker *
dlp_packer_new (const GstDlpBitplanesInfo *input, const DlpKernels *kernels)
{
  DlpPacker *self = g_new (DlpPacker, 1);
  gsize stride = GST_ROUND_UP_N (input->row_size * 8, (gsize) ALIGNMENT);
  guint8 *memory = g_aligned_alloc0 (N_ROWS, stride, ALIGNMENT);

  *self = (DlpPacker){ *input, *kernels, dlp_gather_for_tier (kernels->name) };
  for (gint row = 0; row < N_ROWS; row++)
    self->rows[row] = memory + row * stride;
  memset (self->rows[ROW_OPAQUE], 0xff, stride);
  return self;
}

void
dlp_packer_free (DlpPacker *self)
{
  g_aligned_free (self->rows[0]);
  g_free (self);
}

void
dlp_packer_pack (DlpPacker *self, const guint8 *const *patterns,
    gint n_patterns, GstVideoFrame *frame)
{
  const GstDlpBitplanesInfo *input = &self->input;
  const gint depth = input->depth;
  const guint8 *planes[DLP_PACK_POSITIONS] = { NULL }, *bytes[4];

  for (gint pattern = 0; pattern < n_patterns; pattern++) {
    for (gint bit = 0; bit < depth; bit++)
      planes[dlp_pack_position (depth, pattern) + bit] =
          patterns[pattern] + (depth - 1 - bit) * input->plane_size;
  }

  for (gint i = 0; i < 4; i++)
    bytes[i] = self->rows[ROW_OPAQUE];
  bytes[GST_VIDEO_FRAME_COMP_POFFSET (frame, 0)] = self->rows[ROW_RED];
  bytes[GST_VIDEO_FRAME_COMP_POFFSET (frame, 1)] = self->rows[ROW_GREEN];
  bytes[GST_VIDEO_FRAME_COMP_POFFSET (frame, 2)] = self->rows[ROW_BLUE];

  for (guint y = 0; y < input->height; y++) {
    guint8 *dst =
        (guint8 *) frame->data[0] + (gssize) y * frame->info.stride[0];
    const guint8 *bits[DLP_PACK_POSITIONS];

    for (gint i = 0; i < DLP_PACK_POSITIONS; i++)
      bits[i] =
          planes[i] ? planes[i] + y * input->row_size : self->rows[ROW_BLACK];
    for (gint row = ROW_GREEN; row <= ROW_BLUE; row++)
      self->gather (self->rows[row], bits + 8 * row, input->row_size);
    if (GST_VIDEO_FRAME_COMP_PSTRIDE (frame, 0) == 3)
      self->kernels.pack24 (dst, bytes, input->width);
    else
      self->kernels.pack32 (dst, bytes, input->width);
  }
}
