/* SPDX-License-Identifier: LGPL-2.1-or-later */

#include "gst/format/converter.h"

#include "gst/format/frames.h"
#include "gst/format/tablefile.h"
#include "gst/pixel/hdr.h"
#include "gst/pixel/reader.h"

#include <string.h>

/* For the gain, of a frame that does not state its own. */
#define USUAL_DURATION (GST_SECOND / 30)

#define refuse(error, ...) \
  (g_set_error (error, GST_LIBRARY_ERROR, GST_LIBRARY_ERROR_SETTINGS, \
       __VA_ARGS__), \
      FALSE)

static gboolean
choose_kernels (DlpConverter *self, GError **error)
{
  const gchar *tier = g_getenv ("GST_DLP_KERNELS");
  g_autoptr (GString) tiers = NULL;

  if (dlp_kernels_init (&self->kernels, tier && *tier ? tier : NULL))
    return TRUE;
  tiers = g_string_new (NULL);
  for (gint i = 0; dlp_kernels_get_tier (i); i++)
    g_string_append_printf (tiers, i ? ", %s" : "%s", dlp_kernels_get_tier (i));
  return refuse (error,
      "GST_DLP_KERNELS is \"%s\", but the kernels that run here are: %s.", tier,
      tiers->str);
}

static gboolean
check_settings (DlpConverter *self, GError **error)
{
  const DlpSettings *settings = &self->settings;

  if (!dlp_settings_check (settings, error))
    return FALSE;
  if (dlp_settings_get_look (settings).degamma != DLP_DEGAMMA_TABLE)
    return TRUE;
  if (!self->table)
    self->table = dlp_table_load (settings->table.path, error);
  return self->table != NULL;
}

gboolean
dlp_converter_start (DlpConverter *self, GError **error)
{
  dlp_converter_flush (self);
  return choose_kernels (self, error) && check_settings (self, error);
}

void
dlp_converter_stop (DlpConverter *self)
{
  g_clear_pointer (&self->engine, dlp_engine_free);
  g_clear_pointer (&self->table, g_free);
  gst_clear_caps (&self->output_caps);
}

void
dlp_converter_flush (DlpConverter *self)
{
  self->frame_number = 0;
  self->gain = (DlpGain){ 0 };
}

gboolean
dlp_converter_configure (DlpConverter *self, const DlpSettings *settings)
{
  if (dlp_settings_equal (settings, &self->settings))
    return FALSE;
  g_clear_pointer (&self->engine, dlp_engine_free);
  if (settings->table.times_set != self->settings.table.times_set)
    g_clear_pointer (&self->table, g_free);
  self->settings = *settings;
  return TRUE;
}

gboolean
dlp_converter_set_caps (DlpConverter *self, GstCaps *input, GstCaps *output)
{
  g_clear_pointer (&self->engine, dlp_engine_free);
  gst_caps_replace (&self->output_caps, output);
  self->input_peak = dlp_hdr_get_peak (input);
  self->frame_number = 0;
  self->surveyed = FALSE;
  return dlp_caps_parse_input (input, &self->input, NULL) &&
      dlp_caps_parse_output (output, &self->settings, &self->target);
}

static gboolean
check_threshold (const DlpConverter *self, GError **error)
{
  guint greatest = (1 << dlp_coding_of (&self->input).bits) - 1;

  if (self->settings.mode != DLP_MODE_PATTERN ||
      self->settings.threshold <= greatest)
    return TRUE;
  return refuse (error, "threshold=%u is set, but %s has no value above %u.",
      self->settings.threshold, GST_VIDEO_INFO_NAME (&self->input), greatest);
}

/* Plans anew if there is no engine, or it was for another crop. */
static gboolean
ensure_engine (DlpConverter *self, const GstVideoFrame *frame, GError **error)
{
  const DlpSettings *settings = &self->settings;
  const DlpOutput *output = &self->target.output;
  DlpFit fit = dlp_settings_get_fit (settings);
  DlpEngineConfig config;
  GstVideoRectangle picture;

  if (!dlp_frame_get_picture (frame, &self->input, &picture, error))
    return FALSE;
  if (self->engine && memcmp (&picture, &self->picture, sizeof picture) == 0 &&
      frame->info.width == self->frame_width &&
      frame->info.height == self->frame_height)
    return TRUE;

  /* A property can change the depth or aspect, and leave the caps alone. */
  dlp_caps_parse_output (self->output_caps, settings, &self->target);
  if (!check_settings (self, error) || !check_threshold (self, error) ||
      !dlp_check_pattern_size (settings, picture.w, picture.h, output->width,
          output->height, error))
    return FALSE;

  config = (DlpEngineConfig){
    .source = frame->info,
    .geometry = dlp_geometry_fit (fit, settings->direction, &picture,
        (gdouble) self->input.par_n / self->input.par_d, output->width,
        output->height, self->target.aspect),
    .output = *output,
    .pattern = settings->mode == DLP_MODE_PATTERN,
    .threshold = settings->threshold,
    .look = dlp_settings_get_look (settings),
    .dither = settings->dither,
    .n_threads = settings->n_threads,
  };
  config.geometry.staggered = self->target.diamond && fit != DLP_FIT_CENTER;
  config.look.table = self->table;
  config.look.peak = self->input_peak;

  g_clear_pointer (&self->engine, dlp_engine_free);
  self->engine = dlp_engine_new (&config, &self->kernels);
  self->picture = picture;
  self->frame_width = frame->info.width;
  self->frame_height = frame->info.height;
  return TRUE;
}

/* The peak is known only once the frame is made. If that shows the gain to be
 * wrong, the frame is made again: which is rare, and needs no look-ahead. */
static gdouble
convert_with_gain (DlpConverter *self, const GstVideoFrame *frame, guint8 *dst,
    gssize stride, guint number)
{
  GstClockTime duration = GST_BUFFER_DURATION (frame->buffer);
  gdouble limit = self->settings.max_gain, gain, peak;

  do {
    gain = dlp_gain_get (&self->gain, limit);
    dlp_engine_set_gain (self->engine, gain);
    dlp_engine_convert (self->engine, frame, dst, stride, number);
    peak = dlp_engine_get_peak (self->engine);
  } while (dlp_gain_check (&self->gain, limit, peak));

  if (!GST_CLOCK_TIME_IS_VALID (duration) || duration == 0)
    duration = USUAL_DURATION;
  dlp_gain_advance (&self->gain, limit, peak, (gdouble) duration / GST_SECOND);
  return gain;
}

static void
convert (DlpConverter *self, const GstVideoFrame *frame, guint8 *dst,
    gssize stride, DlpOutcome *outcome)
{
  const DlpSettings *settings = &self->settings;
  guint number = settings->temporal ? self->frame_number++ : 0;

  *outcome = (DlpOutcome){ .gain = 1 };
  if (settings->mode == DLP_MODE_VIDEO && settings->max_gain > 1) {
    outcome->gain = convert_with_gain (self, frame, dst, stride, number);
    return;
  }
  self->gain = (DlpGain){ 0 };
  dlp_engine_convert (self->engine, frame, dst, stride, number);

  if (settings->mode == DLP_MODE_PATTERN && settings->threshold == 0 &&
      !self->surveyed) {
    guint greatest = dlp_engine_survey (self->engine, frame);

    self->surveyed = greatest > 0;
    outcome->faint = greatest == 1;
  }
}

static gboolean
write_frame (DlpConverter *self, const GstVideoFrame *frame, GstBuffer *output,
    DlpOutcome *outcome, GError **error)
{
  const DlpTarget *target = &self->target;
  GstVideoFrame raw;
  GstMapInfo map;

  if (!target->planes) {
    if (!dlp_frame_map (&raw, &target->raw, output, GST_MAP_WRITE, error))
      return FALSE;
    convert (self, frame, raw.data[0], raw.info.stride[0], outcome);
    gst_video_frame_unmap (&raw);
    return TRUE;
  }

  if (gst_buffer_get_size (output) < target->size ||
      !gst_buffer_map (output, &map, GST_MAP_WRITE)) {
    g_set_error (error, GST_RESOURCE_ERROR, GST_RESOURCE_ERROR_WRITE,
        "Downstream's buffer cannot take a frame of %" G_GSIZE_FORMAT " bytes.",
        target->size);
    return FALSE;
  }
  convert (self, frame, map.data, (target->output.width + 7) / 8, outcome);
  gst_buffer_unmap (output, &map);
  gst_buffer_set_size (output, target->size);
  return TRUE;
}

gboolean
dlp_converter_run (DlpConverter *self, GstBuffer *input, GstBuffer *output,
    DlpOutcome *outcome, GError **error)
{
  GstVideoFrame frame;
  gboolean made;

  if (!dlp_frame_map (&frame, &self->input, input, GST_MAP_READ, error))
    return FALSE;
  made = ensure_engine (self, &frame, error) &&
      write_frame (self, &frame, output, outcome, error);
  gst_video_frame_unmap (&frame);
  return made;
}
