/* SPDX-License-Identifier: LGPL-2.1-or-later */

#include "gst/pixel/engine.h"

#include "gst/pixel/colour.h"
#include "gst/pixel/diffusion.h"
#include "gst/pixel/reader.h"
#include "gst/pixel/row.h"
#include "gst/pixel/sampler.h"
#include "gst/pixel/team.h"

#include <math.h>
#include <string.h>

/* Threads take bands of rows as they become free. A band begins by filling the
 * vertical filter, so it should not be short. */
#define MIN_BAND_HEIGHT 16

/* What one thread works with. */
typedef struct
{
  DlpSampler *sampler;
  gint16 *rows[3];
  /* As wide as the output: the bars beside the picture stay 0. */
  DlpLevels levels;
  gfloat peaks[DLP_CHUNK];
} Worker;

struct _DlpEngine
{
  DlpEngineConfig config;
  DlpKernels kernels;
  guint n_components;
  DlpLightFormat light;
  /* NULL if the samples' top bits are the levels. */
  DlpColour *colour;
  const DlpNoise *noise;
  /* Not NULL for error diffusion. */
  gint32 *errors[3];
  /* If not 0, the light, before its bias, from which a pattern is on. */
  gint cut;
  /* The source's rows are the levels, as they stand. */
  gboolean direct;
  /* Not NULL if one kernel takes the picture's rows all the way to planes. */
  const DlpShading *shading;

  GPtrArray *rows;
  guint n_workers;
  Worker *workers;
  DlpTeam *team;

  /* The frame in hand. */
  const GstVideoFrame *frame;
  guint8 *dst;
  gssize stride;
  guint frame_number;
  gint next_row;
};

static void
dither_deep (guint8 *restrict high, guint8 *restrict low, const gint16 *light,
    const guint16 *noise, guint depth, gint n)
{
  for (gint start = 0; start < n; start += DLP_NOISE_SIZE) {
    for (gint i = 0; i < MIN (DLP_NOISE_SIZE, n - start); i++) {
      guint16 level = light[start + i] + DLP_SAMPLE_BIAS + (noise[i] >> depth);

      high[start + i] = level >> 8;
      low[start + i] = level;
    }
  }
}

static void
apply_threshold (gint16 *light, gint cut, guint depth, gint n)
{
  gint16 least = cut - DLP_SAMPLE_BIAS;
  gint16 on = dlp_light_full_scale (depth) - DLP_SAMPLE_BIAS;

  for (gint i = 0; i < n; i++)
    light[i] = light[i] >= least ? on : G_MININT16;
}

/* What chooses levels without thresholds of noise. */
static void
quantize (DlpEngine *self, guint channel, gint y, gint16 *light)
{
  const GstVideoRectangle *to = &self->config.geometry.to;
  guint depth = self->light.depths[channel];
  gint32 *errors = self->errors[channel];

  if (self->cut)
    apply_threshold (light, self->cut, depth, to->w);
  if (errors && y == to->y)
    dlp_diffusion_start (errors, light, depth, to->w, self->frame_number);
  if (errors)
    dlp_diffusion_run (errors, light, depth, to->w, y);
}

/* Returns the levels of output row @y, which crosses the picture. */
static DlpLevels
make_levels (DlpEngine *self, Worker *worker, gint y)
{
  const GstVideoRectangle *to = &self->config.geometry.to;
  const guint16 *noise = dlp_noise_get_row (self->noise, y, self->frame_number);
  DlpLevels levels = worker->levels;
  guint n_rows = self->n_components;

  for (guint i = 0; i < self->n_components; i++)
    dlp_sampler_get_row (worker->sampler, i, y - to->y, worker->rows[i]);
  if (self->colour)
    n_rows =
        dlp_colour_convert (self->colour, worker->rows, to->w, worker->peaks);
  for (guint i = 0; (self->cut || self->errors[0]) && i < n_rows; i++)
    quantize (self, i, y, worker->rows[i]);

  for (guint i = 0; i < 3; i++) {
    if (i >= n_rows) {
      levels.high[i] = levels.high[0];
      levels.low[i] = levels.low[0];
    } else if (self->config.output.depth > 8) {
      dither_deep (levels.high[i] + to->x, levels.low[i] + to->x,
          worker->rows[i], noise, self->light.depths[i], to->w);
    } else {
      self->kernels.dither (levels.high[i] + to->x, worker->rows[i], noise,
          self->light.depths[i], to->w);
    }
  }
  return levels;
}

static DlpLevels
borrow_levels (DlpEngine *self, gint y)
{
  const DlpGeometry *g = &self->config.geometry;
  gint line = g->flip_y ? g->to.y + g->to.h - 1 - y : y - g->to.y;
  guint8 *row = (guint8 *) self->frame->data[0] + g->from.x +
      (gssize) (g->from.y + line) * self->frame->info.stride[0];

  return (DlpLevels){ .high = { row, row, row } };
}

static void
make_planes (DlpEngine *self, Worker *worker, gint y)
{
  const DlpOutput *output = &self->config.output;

  self->kernels.make_planes (self->dst + y * self->stride,
      self->stride * output->height,
      dlp_sampler_get_rows (worker->sampler, y - self->config.geometry.to.y,
          worker->rows),
      self->shading, dlp_noise_get_row (self->noise, y, self->frame_number),
      output->width);
}

static void
convert_row (DlpEngine *self, Worker *worker, gint y)
{
  const GstVideoRectangle *to = &self->config.geometry.to;
  DlpLevels levels = worker->levels;

  if (y >= to->y && y < to->y + to->h) {
    if (self->shading) {
      make_planes (self, worker, y);
      return;
    }
    levels =
        self->direct ? borrow_levels (self, y) : make_levels (self, worker, y);
  } else {
    for (guint i = 0; i < 3; i++) {
      memset (levels.high[i] + to->x, 0, to->w);
      memset (levels.low[i] + to->x, 0, to->w);
    }
  }
  dlp_output_write_row (&self->config.output, &self->kernels, &levels,
      self->dst + y * self->stride);
}

/* Bands shrink towards the end, so that the threads finish together. */
static gboolean
take_band (DlpEngine *self, gint *top, gint *bottom)
{
  gint height = self->config.output.height;

  do {
    *top = g_atomic_int_get (&self->next_row);
    *bottom = *top +
        MAX (MIN_BAND_HEIGHT, (height - *top) / (gint) (2 * self->n_workers));
    *bottom = MIN (*bottom, height);
  } while (!g_atomic_int_compare_and_exchange (&self->next_row, *top, *bottom));
  return *top < height;
}

static void
convert_bands (gpointer data, guint member)
{
  DlpEngine *self = data;
  Worker *worker = &self->workers[member];
  gint top, bottom;

  dlp_sampler_set_frame (worker->sampler, self->frame);
  while (take_band (self, &top, &bottom))
    for (gint y = top; y < bottom; y++)
      convert_row (self, worker, y);
}

static void
plan_video (DlpEngine *self)
{
  const DlpEngineConfig *config = &self->config;
  gboolean planes = config->output.format == GST_VIDEO_FORMAT_UNKNOWN;

  self->light = dlp_light_plan (&config->look, &config->source, planes,
      config->output.n_channels);
  for (guint i = 0; i < 3; i++)
    self->light.depths[i] = dlp_output_get_depth (&config->output, i);
  self->colour = dlp_colour_new (&self->kernels, &config->source, &self->light);
  self->noise = dlp_noise_get (config->dither);
  if (config->dither == DLP_DITHER_ERROR_DIFFUSION) {
    for (guint i = 0; i < 3; i++)
      self->errors[i] =
          dlp_row_new (self->rows, config->output.width * sizeof (gint32));
    self->n_workers = 1;
  } else if (planes && self->kernels.make_planes &&
      config->geometry.to.w == config->output.width) {
    self->shading = dlp_colour_get_shading (self->colour);
  }
}

/* A pattern is rounded to full-range values of 8 or 16 bits, if it is not that
 * already, and the writer takes their top bits. */
static void
plan_pattern (DlpEngine *self)
{
  const DlpEngineConfig *config = &self->config;
  const DlpGeometry *g = &config->geometry;
  const DlpOutput *output = &config->output;
  DlpCoding coding = dlp_coding_of (&config->source);
  gboolean exact = !coding.yuv && coding.black == 0 &&
      output->depth <= coding.bits && coding.n_components <= output->n_channels;
  gboolean deep = coding.bits > 8 || output->depth > 8;

  self->light =
      (DlpLightFormat){ .transfer.power = 1, .n_channels = output->n_channels };
  for (guint i = 0; i < 3; i++)
    self->light.depths[i] = exact || deep ? 16 : 8;
  if (!exact)
    self->colour =
        dlp_colour_new (&self->kernels, &config->source, &self->light);
  self->noise = dlp_noise_get (DLP_DITHER_NONE);
  if (config->threshold && exact)
    self->cut = config->threshold << (16 - coding.bits);
  else if (config->threshold)
    self->cut = ceil ((config->threshold - 0.5) / ((1 << coding.bits) - 1) *
        dlp_light_full_scale (self->light.depths[0]));
  self->direct = exact && !self->cut &&
      output->format == GST_VIDEO_FORMAT_UNKNOWN &&
      GST_VIDEO_INFO_FORMAT (&config->source) == GST_VIDEO_FORMAT_GRAY8 &&
      !g->transposed && !g->flip_x && g->to.w == output->width;
}

static void
init_worker (DlpEngine *self, Worker *worker)
{
  const DlpEngineConfig *config = &self->config;
  gint width = config->output.width;

  worker->sampler =
      dlp_sampler_new (&self->kernels, &config->source, &config->geometry);
  for (guint i = 0; i < 3; i++) {
    worker->rows[i] = dlp_row_new (self->rows, width * sizeof (gint16));
    worker->levels.high[i] = dlp_row_new (self->rows, width);
    worker->levels.low[i] = dlp_row_new (self->rows, width);
  }
  worker->levels.opaque = memset (dlp_row_new (self->rows, width), 255, width);
}

DlpEngine *
dlp_engine_new (const DlpEngineConfig *config, const DlpKernels *kernels)
{
  DlpEngine *self = g_new0 (DlpEngine, 1);
  guint n_threads =
      config->n_threads ? config->n_threads : g_get_num_processors ();
  guint n_bands = (config->output.height - 1) / MIN_BAND_HEIGHT + 1;

  self->config = *config;
  self->kernels = *kernels;
  self->n_components = dlp_coding_of (&config->source).n_components;
  self->rows = g_ptr_array_new_with_free_func (g_free);
  self->n_workers = MIN (MIN (n_threads, n_bands), DLP_MAX_THREADS);
  if (config->pattern)
    plan_pattern (self);
  else
    plan_video (self);

  self->workers = g_new0 (Worker, self->n_workers);
  for (guint i = 0; i < self->n_workers; i++)
    init_worker (self, &self->workers[i]);
  self->team = dlp_team_new (self->n_workers, convert_bands, self);
  return self;
}

void
dlp_engine_free (DlpEngine *self)
{
  dlp_team_free (self->team);
  for (guint i = 0; i < self->n_workers; i++)
    dlp_sampler_free (self->workers[i].sampler);
  g_free (self->workers);
  g_ptr_array_unref (self->rows);
  g_clear_pointer (&self->colour, dlp_colour_free);
  g_free (self);
}

void
dlp_engine_convert (DlpEngine *self, const GstVideoFrame *frame, guint8 *dst,
    gssize stride, guint frame_number)
{
  self->frame = frame;
  self->dst = dst;
  self->stride = stride;
  self->frame_number = frame_number;
  self->next_row = 0;
  dlp_team_run (self->team);
}

void
dlp_engine_set_gain (DlpEngine *self, gdouble gain)
{
  dlp_colour_set_gain (self->colour, gain);
}

gdouble
dlp_engine_get_peak (DlpEngine *self)
{
  gfloat peak = 0;

  for (guint i = 0; i < self->n_workers; i++) {
    gfloat *peaks = self->workers[i].peaks;

    for (guint k = 0; k < DLP_CHUNK; k++) {
      peak = MAX (peak, peaks[k]);
      peaks[k] = 0;
    }
  }
  return peak;
}

guint
dlp_engine_survey (DlpEngine *self, const GstVideoFrame *frame)
{
  const GstVideoRectangle *to = &self->config.geometry.to;
  DlpCoding coding = dlp_coding_of (&self->config.source);
  gint black = coding.black - DLP_SAMPLE_BIAS, one = 65536 >> coding.bits;
  gint16 greatest = black, *row = self->workers->rows[0];

  dlp_sampler_set_frame (self->workers->sampler, frame);
  for (gint y = 0; y < to->h && greatest < black + 2 * one; y++) {
    for (guint c = 0; c < (coding.yuv ? 1 : self->n_components); c++) {
      dlp_sampler_get_row (self->workers->sampler, c, y, row);
      for (gint x = 0; x < to->w; x++)
        greatest = MAX (greatest, row[x]);
    }
  }
  return MIN ((greatest - black) / one, 2);
}
