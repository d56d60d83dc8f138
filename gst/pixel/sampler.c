/* SPDX-License-Identifier: LGPL-2.1-or-later */

#include "gst/pixel/sampler.h"

#include "gst/pixel/filter.h"
#include "gst/pixel/reader.h"
#include "gst/pixel/row.h"

#define QUARTER (1 << (DLP_TAP_BITS - 2))

typedef enum
{
  ACROSS_COPY,
  ACROSS_DOUBLE,
  ACROSS_FILTER,
} Across;

typedef struct
{
  DlpFilter across, down;
  Across method;
  /* The lines under the vertical filter: line n is in slot n % n_taps. */
  gint16 *lines[DLP_MAX_TAPS];
  gint line_numbers[DLP_MAX_TAPS];
} Component;

struct _DlpSampler
{
  const DlpKernels *kernels;
  DlpGeometry geometry;
  DlpReader *reader;
  guint n_components;
  Component components[3];
  GPtrArray *rows;
  /* Between the two filters, and before a flip. */
  gint16 *filtered, *unflipped;
  /* For staggered rows: a row of twice the width, and the filter that halves
   * it. */
  gint16 *doubled;
  DlpFilter halving;
  const GstVideoFrame *frame;
  DlpRow row;
};

static void
init_component (DlpSampler *self, const GstVideoInfo *info, guint index)
{
  const DlpGeometry *g = &self->geometry;
  Component *component = &self->components[index];
  DlpAxis x = { g->from.x, g->from.w, 0, info->finfo->w_sub[index],
    (info->chroma_site & GST_VIDEO_CHROMA_SITE_H_COSITED) != 0 };
  DlpAxis y = { g->from.y, g->from.h, 0, info->finfo->h_sub[index],
    (info->chroma_site & GST_VIDEO_CHROMA_SITE_V_COSITED) != 0 };
  DlpAxis *across = g->transposed ? &y : &x, *down = g->transposed ? &x : &y;

  across->out_size = g->to.w;
  down->out_size = g->to.h;
  dlp_filter_init (&component->across, across);
  dlp_filter_init (&component->down, down);

  if (dlp_filter_is_copy (&component->across)) {
    component->method = ACROSS_COPY;
  } else if (across->size == across->out_size && across->subsampling == 1) {
    component->method = ACROSS_DOUBLE;
  } else {
    component->method = ACROSS_FILTER;
    dlp_filter_make_blocks (&component->across);
  }
  for (gint i = 0; i < component->down.n_taps; i++)
    component->lines[i] =
        dlp_row_new (self->rows, component->across.count * sizeof (gint16));
}

/* Whether each output lies a whole number of quarters between two lines. */
static gboolean
blends_by_quarters (const DlpFilter *down)
{
  gboolean quarters = down->n_taps <= 2;

  for (gint i = 0; quarters && i < down->axis.out_size * down->n_taps; i++)
    quarters = down->taps[i] >= 0 && down->taps[i] % QUARTER == 0;
  return quarters;
}

static DlpRow
plan_row (const DlpSampler *self, const GstVideoFormatInfo *format)
{
  const Component *first = &self->components[0], *last = &self->components[2];
  gboolean yuv = GST_VIDEO_FORMAT_INFO_IS_YUV (format);
  gint step = format->pixel_stride[2];
  gboolean as_stored = self->n_components == 3 &&
      dlp_reader_takes_bytes (self->reader) && !self->geometry.transposed &&
      !self->geometry.flip_x && !self->geometry.staggered &&
      first->method == ACROSS_COPY && first->down.n_taps == 1;

  if (as_stored && !yuv && format->n_planes == 1)
    return (DlpRow){ DLP_ROW_RGB_BYTES, .step = step,
      .places = {
          format->poffset[0], format->poffset[1], format->poffset[2] } };
  if (as_stored && yuv && format->pixel_stride[0] == 1 && step <= 2 &&
      last->method == ACROSS_DOUBLE && last->across.axis.start % 2 == 0 &&
      blends_by_quarters (&last->down))
    return (DlpRow){ DLP_ROW_YUV_BYTES, .step = step,
      .cosited = last->across.axis.cosited };
  return (DlpRow){ yuv ? DLP_ROW_YUV_SAMPLES : DLP_ROW_RGB_SAMPLES };
}

/* A mirror of a diamond grid lies between two pixels of the doubled row: the
 * next two in an odd row. These taps also take out the checkerboard, which the
 * grid would turn into a flat field. */
static void
init_staggering (DlpSampler *self)
{
  static const gint sixteenths[] = { -1, 9, 9, -1 };
  gint width = self->geometry.to.w, n_taps = G_N_ELEMENTS (sixteenths);
  DlpFilter *filter = &self->halving;

  *filter = (DlpFilter){ .axis.out_size = width,
    .n_taps = n_taps,
    .starts = g_new (gint32, width),
    .taps = g_new (gint16, width * n_taps) };
  for (gint i = 0; i < width * n_taps; i++) {
    filter->starts[i / n_taps] = i / n_taps * 2;
    filter->taps[i] = sixteenths[i % n_taps] * (1 << DLP_TAP_BITS) / 16;
  }
  dlp_filter_make_blocks (filter);
  self->geometry.to.w *= 2;
  self->doubled = dlp_row_new (self->rows, 2 * width * sizeof (gint16));
}

DlpSampler *
dlp_sampler_new (const DlpKernels *kernels, const GstVideoInfo *info,
    const DlpGeometry *geometry)
{
  DlpSampler *self = g_new0 (DlpSampler, 1);

  self->kernels = kernels;
  self->geometry = *geometry;
  self->reader = dlp_reader_new (kernels, info, geometry->transposed);
  self->n_components = dlp_coding_of (info).n_components;
  self->rows = g_ptr_array_new_with_free_func (g_free);
  if (geometry->staggered)
    init_staggering (self);
  for (guint i = 0; i < self->n_components; i++)
    init_component (self, info, i);
  self->filtered = dlp_row_new (self->rows,
      self->components[0].across.count * sizeof (gint16));
  self->unflipped =
      dlp_row_new (self->rows, self->geometry.to.w * sizeof (gint16));
  self->row = plan_row (self, info->finfo);
  return self;
}

void
dlp_sampler_free (DlpSampler *self)
{
  for (guint i = 0; i < self->n_components; i++) {
    dlp_filter_clear (&self->components[i].across);
    dlp_filter_clear (&self->components[i].down);
  }
  dlp_filter_clear (&self->halving);
  dlp_reader_free (self->reader);
  g_ptr_array_unref (self->rows);
  g_free (self);
}

void
dlp_sampler_set_frame (DlpSampler *self, const GstVideoFrame *frame)
{
  self->frame = frame;
  dlp_reader_set_frame (self->reader, frame);
  for (guint i = 0; i < self->n_components; i++)
    for (gint k = 0; k < self->components[i].down.n_taps; k++)
      self->components[i].line_numbers[k] = -1;
}

static void
read_line (DlpSampler *self, guint index, gint number, gint16 *dst)
{
  const Component *component = &self->components[index];

  dlp_reader_read (self->reader, index, component->down.first + number,
      component->across.first, component->across.count, dst);
}

static void
filter_down (DlpSampler *self, guint index, gint y, gint16 *dst)
{
  Component *component = &self->components[index];
  gint n_taps = component->down.n_taps, n = component->across.count;
  gint number = component->down.starts[y], slot;
  const gint16 *taps = component->down.taps + y * n_taps;
  const gint16 *lines[DLP_MAX_TAPS];

  if (n_taps <= 1) {
    read_line (self, index, number, dst);
    return;
  }

  slot = number % n_taps;
  for (gint i = 0; i < n_taps; i++, number++) {
    if (component->line_numbers[slot] != number)
      read_line (self, index, number, component->lines[slot]);
    component->line_numbers[slot] = number;
    lines[i] = component->lines[slot];
    slot = slot + 1 < n_taps ? slot + 1 : 0;
  }

  if (n_taps == 2 && taps[0] >= 0 && taps[1] >= 0) {
    gint far = taps[1] < taps[0];

    self->kernels->blend (dst, lines[!far], lines[far],
        taps[far] << (16 - DLP_TAP_BITS), n);
  } else {
    self->kernels->filter_rows (dst, lines, taps, n_taps, n);
  }
}

static void
filter_across (DlpSampler *self, const Component *component, gint16 *src,
    gint16 *dst)
{
  const DlpFilter *filter = &component->across;
  gboolean cosited = filter->axis.cosited;

  if (component->method == ACROSS_FILTER) {
    self->kernels->filter_columns (dst, src, filter->starts, filter->taps,
        filter->n_taps / DLP_BLOCK_TAPS, filter->axis.out_size);
    return;
  }
  src[-1] = src[0];
  src[filter->count] = src[filter->count - 1];
  self->kernels->upsample (dst - filter->axis.start % 2, src,
      cosited ? 0 : 16384, cosited ? 32768 : 16384, filter->count);
}

static void
reverse (gint16 *restrict dst, const gint16 *restrict src, gint n)
{
  for (gint i = 0; i < n; i++)
    dst[i] = src[n - 1 - i];
}

static void
resample (DlpSampler *self, guint index, gint y, gint16 *dst)
{
  const DlpGeometry *geometry = &self->geometry;
  const Component *component = &self->components[index];
  gint16 *row = geometry->flip_x ? self->unflipped : dst;

  if (geometry->flip_y)
    y = geometry->to.h - 1 - y;

  if (component->method == ACROSS_COPY) {
    filter_down (self, index, y, row);
  } else {
    filter_down (self, index, y, self->filtered);
    filter_across (self, component, self->filtered, row);
  }
  if (geometry->flip_x)
    reverse (dst, row, geometry->to.w);
}

void
dlp_sampler_get_row (DlpSampler *self, guint index, gint y, gint16 *dst)
{
  const DlpFilter *filter = &self->halving;
  gint16 *row = self->doubled;
  gint n = self->geometry.to.w;

  resample (self, index, y, row ? row : dst);
  if (!row)
    return;
  row[-1] = row[0];
  row[n] = row[n + 1] = row[n - 1];
  self->kernels->filter_columns (dst, row - 1 + (self->geometry.to.y + y) % 2,
      filter->starts, filter->taps, filter->n_taps / DLP_BLOCK_TAPS, n / 2);
}

/* Points the row at the one or two lines of a component that make row @y. */
static void
borrow_lines (DlpSampler *self, guint index, gint y)
{
  const GstVideoFrame *frame = self->frame;
  const Component *component = &self->components[index];
  const DlpFilter *down = &component->down;
  gssize stride = GST_VIDEO_FRAME_COMP_STRIDE (frame, index);
  const guint8 *line = GST_VIDEO_FRAME_COMP_DATA (frame, index) +
      (down->first + down->starts[y]) * stride +
      component->across.first * GST_VIDEO_FRAME_COMP_PSTRIDE (frame, index);

  self->row.bytes[index] = line;
  self->row.lower[index] = line + (down->n_taps - 1) * stride;
  self->row.quarters_down =
      down->n_taps == 2 ? down->taps[2 * y + 1] / QUARTER : 0;
}

const DlpRow *
dlp_sampler_get_rows (DlpSampler *self, gint y, gint16 *const rows[3])
{
  DlpRow *row = &self->row;
  gint line = self->geometry.flip_y ? self->geometry.to.h - 1 - y : y;

  for (guint i = 0; i < 3; i++) {
    row->samples[i] = rows[i];
    if (row->kind == DLP_ROW_YUV_BYTES || row->kind == DLP_ROW_RGB_BYTES)
      borrow_lines (self, i, line);
    else
      dlp_sampler_get_row (self, i, y, rows[i]);
  }
  if (row->kind == DLP_ROW_RGB_BYTES)
    row->bytes[0] -= row->places[0];
  return row;
}
