/* SPDX-License-Identifier: LGPL-2.1-or-later */

#include "ext/models/modelclass.h"

static const DlpModelClass *const classes[] = {
  &dlp_discovery4100_model,
  &dlp_dlpc100_model,
  &dlp_dlpc2607_model,
  &dlp_dlpc410_stream_model,
  &dlp_dlpc4422_model,
  &dlp_dlpc4430_model,
  &dlp_dlpc900_model,
};

static DlpModel *
model_of_clock (DlpClock *clock)
{
  return (DlpModel *) ((gchar *) clock - offsetof (DlpModel, virtual_clock));
}

static gint64
virtual_now (DlpClock *clock)
{
  return model_of_clock (clock)->virtual_time;
}

static gboolean
virtual_sleep (DlpClock *clock, gint64 time, GCancellable *cancellable,
    GError **error)
{
  if (g_cancellable_set_error_if_cancelled (cancellable, error))
    return FALSE;
  model_of_clock (clock)->virtual_time += CLAMP (time, 0, G_TIME_SPAN_DAY);
  return TRUE;
}

static void
init_base (DlpModel *model, const DlpModelConfig *config)
{
  model->config = *config;
  model->width = config->dmd ? config->dmd->width : config->mode.width;
  model->height = config->dmd ? config->dmd->height : config->mode.height;
  model->virtual_clock = (DlpClock){ virtual_now, virtual_sleep };
  model->virtual_time = G_TIME_SPAN_SECOND;
  model->ports.clock = config->clock ? config->clock : &model->virtual_clock;
  dlp_model_init_ports (model);

  gboolean switched = dlp_model_is_wired (model, DLP_LINE_PROJ_ON) ||
      dlp_model_is_wired (model, DLP_LINE_RESETZ);
  for (DlpLineRole role = 0; role < DLP_N_LINES; role++) {
    model->lines[role].high = !switched || !dlp_model_is_wired (model, role);
    model->lines[role].since = DLP_MODEL_LONG_AGO;
  }
}

DlpModel *
dlp_model_new (const gchar *controller, const DlpModelConfig *config)
{
  for (guint i = 0; i < G_N_ELEMENTS (classes); i++) {
    if (g_strcmp0 (classes[i]->name, controller) != 0)
      continue;

    g_autoptr (DlpModel) model = g_malloc0 (classes[i]->size);
    model->klass = classes[i];
    init_base (model, config);
    if (model->width && model->height &&
        (!model->klass->init || model->klass->init (model)))
      return g_steal_pointer (&model);
  }
  return NULL;
}

void
dlp_model_free (DlpModel *model)
{
  if (!model)
    return;
  if (model->klass->finalize)
    model->klass->finalize (model);
  g_free (model->video);
  g_free (model->last_warning);
  g_free (model);
}

DlpPorts *
dlp_model_get_ports (DlpModel *model)
{
  return &model->ports;
}

void
dlp_model_set_frame_gap (DlpModel *model, gint64 gap)
{
  model->frame_gap = gap;
}

void
dlp_model_look (DlpModel *model, DlpModelPictureFunc func, gpointer user_data)
{
  model->klass->look (model, func, user_data);
}

gint64
dlp_model_now (DlpModel *model)
{
  return model->ports.clock->now (model->ports.clock);
}

gboolean
dlp_model_is_wired (DlpModel *model, DlpLineRole role)
{
  return (model->config.wired_lines & model->klass->lines) >> role & 1;
}

gdouble
dlp_model_frame_period (DlpModel *model)
{
  const DlpVideoMode *mode = &model->config.mode;

  return 1e6 / (mode->clock ? dlp_video_mode_frame_rate (mode) : 60);
}

static void G_GNUC_PRINTF (2, 0)
    warn_valist (DlpModel *model, const gchar *format, va_list args)
{
  g_autofree gchar *rule = g_strdup_vprintf (format, args);
  g_autofree gchar *text = g_strconcat (model->klass->title, ": ", rule, NULL);

  if (g_strcmp0 (text, model->last_warning) == 0)
    return;
  if (model->config.warn)
    model->config.warn (text, model->config.user_data);
  g_free (model->last_warning);
  model->last_warning = g_steal_pointer (&text);
}

void
dlp_model_warn (DlpModel *model, const gchar *format, ...)
{
  va_list args;

  va_start (args, format);
  warn_valist (model, format, args);
  va_end (args);
}

gboolean
dlp_model_warn_while (DlpModel *model, gboolean *standing, gboolean broken,
    const gchar *format, ...)
{
  if (broken && !*standing) {
    va_list args;

    g_clear_pointer (&model->last_warning, g_free);
    va_start (args, format);
    warn_valist (model, format, args);
    va_end (args);
  }
  *standing = broken;
  return broken;
}

GstBuffer *
dlp_model_project (DlpModel *model, const DlpPicture *picture,
    const DlpProjection *projection)
{
  static const DlpProjection plain = { .light = { 1, 1, 1 } };
  guint width = model->width, height = model->height;
  DlpPicture *screen = dlp_picture_new (width, height, DLP_RGB (0, 0, 0));
  gsize size = (gsize) width * height * sizeof (DlpPixel);

  if (!projection)
    projection = &plain;
  if (picture) {
    gboolean flip_x = !projection->flip_x != !model->config.optics_flip_x;
    gboolean flip_y = !projection->flip_y != !model->config.optics_flip_y;
    guint8 lit[3][256];

    for (guint code = 0; code < 256; code++) {
      gdouble light = dlp_srgb_to_light (code);

      for (guint c = 0; c < 3; c++)
        lit[c][code] = dlp_light_to_srgb (light * projection->light[c]);
    }
    for (guint y = 0; y < height; y++) {
      const DlpPixel *in =
          picture->pixels + (flip_y ? height - 1 - y : y) * width;
      DlpPixel *out = screen->pixels + y * width;

      for (guint x = 0; x < width; x++) {
        DlpPixel p = in[flip_x ? width - 1 - x : x];

        out[x] = DLP_RGB (lit[0][p.r], lit[1][p.g], lit[2][p.b]);
      }
    }
  }
  return gst_buffer_new_wrapped_full (0, screen->pixels, size, 0, size, screen,
      g_free);
}

void
dlp_model_inject (DlpModel *model, DlpModelFault fault, guint after,
    guint count)
{
  model->faults[fault].after = after;
  model->faults[fault].count = count;
  if (fault == DLP_MODEL_FAULT_UNPLUG) {
    model->unplugged = FALSE;
    if (after == 0)
      dlp_model_take_fault (model, fault);
  }
}

gboolean
dlp_model_take_fault (DlpModel *model, DlpModelFault fault)
{
  if (model->faults[fault].count == 0)
    return FALSE;
  if (model->faults[fault].after > 0) {
    model->faults[fault].after--;
    return FALSE;
  }
  if (model->faults[fault].count != DLP_MODEL_ALWAYS)
    model->faults[fault].count--;
  if (fault == DLP_MODEL_FAULT_UNPLUG) {
    model->unplugged = TRUE;
    model->generation++;
  }
  return TRUE;
}

gboolean
dlp_model_get_line (DlpModel *model, DlpLineRole role)
{
  return model->lines[role].high;
}

guint64
dlp_model_count_transfers (DlpModel *model)
{
  return model->transfers;
}
