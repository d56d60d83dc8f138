/* SPDX-License-Identifier: LGPL-2.1-or-later */

/* The taps come from GstVideoResampler, as those of GstVideoScaler do. The
 * scaler itself cannot shift for chroma siting, and it rounds to 8 bits. */

#include "gst/pixel/filter.h"

#include <gst/video/video.h>

#include <math.h>
#include <string.h>

#define UNITY (1 << DLP_TAP_BITS)

static void
init_resampler (GstVideoResampler *resampler, const DlpFilter *filter)
{
  const DlpAxis *axis = &filter->axis;
  gdouble period = 1 << axis->subsampling;
  gdouble outputs_per_sample = period * axis->out_size / axis->size;
  /* An odd crop or size covers only a part of its outer chroma samples. */
  gint n_outputs = lrint (filter->count * outputs_per_sample);
  gdouble site = axis->cosited ? 0.5 : period / 2;
  gdouble lead = (axis->start - site) / period + 0.5 - filter->first;
  /* Catmull-Rom, which leaves the samples that it lands on as they are. */
  g_autoptr (GstStructure) options = gst_structure_new ("options",
      GST_VIDEO_RESAMPLER_OPT_CUBIC_B, G_TYPE_DOUBLE, 0.0,
      GST_VIDEO_RESAMPLER_OPT_CUBIC_C, G_TYPE_DOUBLE, 0.5,
      GST_VIDEO_RESAMPLER_OPT_MAX_TAPS, G_TYPE_INT, DLP_MAX_TAPS, NULL);
  gboolean scaled = axis->size != axis->out_size;
  /* With an odd number of taps the resampler's window is off centre. */
  gint reach = ceil (2 / MIN (outputs_per_sample, 1));

  gst_video_resampler_init (resampler,
      scaled ? GST_VIDEO_RESAMPLER_METHOD_CUBIC
             : GST_VIDEO_RESAMPLER_METHOD_LINEAR,
      GST_VIDEO_RESAMPLER_FLAG_NONE, n_outputs,
      scaled ? MIN (2 * reach, DLP_MAX_TAPS) : 2, -lead * outputs_per_sample,
      filter->count, n_outputs, options);
}

/* Rounds so that the sum is exact, and a flat field stays as it is. */
static void
round_taps (gint16 *taps, const gdouble *exact, gint n_taps)
{
  gdouble sum = 0;
  gint given = 0;

  for (gint i = 0; i < n_taps; i++) {
    sum += exact[i];
    taps[i] = (i == n_taps - 1 ? UNITY : lrint (sum * UNITY)) - given;
    given += taps[i];
  }
}

/* Makes a filter that only picks samples a filter of one tap. */
static void
simplify (DlpFilter *filter)
{
  gint n_outputs = filter->axis.out_size, n_used = 0;

  for (gint i = 0; i < n_outputs * filter->n_taps; i++)
    n_used += filter->taps[i] != 0;
  if (n_used > n_outputs)
    return;

  for (gint i = 0; i < n_outputs; i++) {
    for (gint k = 0; filter->taps[i * filter->n_taps + k] == 0; k++)
      filter->starts[i]++;
    filter->taps[i] = UNITY;
  }
  filter->n_taps = 1;
}

void
dlp_filter_init (DlpFilter *filter, const DlpAxis *axis)
{
  gint last = (axis->start + axis->size - 1) >> axis->subsampling;
  GstVideoResampler resampler;

  filter->axis = *axis;
  filter->first = axis->start >> axis->subsampling;
  filter->count = last + 1 - filter->first;

  init_resampler (&resampler, filter);
  filter->n_taps = resampler.max_taps;
  filter->starts = g_new0 (gint32, axis->out_size);
  filter->taps = g_new0 (gint16, axis->out_size * filter->n_taps);
  for (gint i = 0; i < axis->out_size; i++) {
    filter->starts[i] = resampler.offset[i];
    round_taps (filter->taps + i * filter->n_taps,
        resampler.taps + resampler.phase[i] * filter->n_taps, filter->n_taps);
  }
  gst_video_resampler_clear (&resampler);
  simplify (filter);
}

void
dlp_filter_clear (DlpFilter *filter)
{
  g_clear_pointer (&filter->starts, g_free);
  g_clear_pointer (&filter->taps, g_free);
}

gboolean
dlp_filter_is_copy (const DlpFilter *filter)
{
  gboolean copy = filter->n_taps == 1 && filter->count == filter->axis.out_size;

  for (gint i = 0; copy && i < filter->count; i++)
    copy = filter->starts[i] == i;
  return copy;
}

void
dlp_filter_make_blocks (DlpFilter *filter)
{
  gint n_taps = GST_ROUND_UP_N (filter->n_taps, DLP_BLOCK_TAPS);
  gint n_outputs = filter->axis.out_size;
  gint16 *blocks =
      g_new0 (gint16, GST_ROUND_UP_N (n_outputs, DLP_BLOCK_OUTPUTS) * n_taps);

  for (gint i = 0; i < n_outputs; i++) {
    gint place = i % DLP_BLOCK_OUTPUTS;
    gint16 *output = blocks + (i - place) * n_taps + place * DLP_BLOCK_TAPS;

    for (gint k = 0; k < filter->n_taps; k++) {
      gint tap = k % DLP_BLOCK_TAPS;

      output[(k - tap) * DLP_BLOCK_OUTPUTS + tap] =
          filter->taps[i * filter->n_taps + k];
    }
  }
  g_free (filter->taps);
  filter->taps = blocks;
  filter->n_taps = n_taps;
}
