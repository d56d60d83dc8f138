/* SPDX-License-Identifier: LGPL-2.1-or-later */

/* The DLPC900's way from its input to the screen. */

#include "ext/models/dlpc900-private.h"

#include <math.h>
#include <string.h>

#define LEDS_BY_SEQUENCER 0x08
#define PORT_DUAL_PIXEL 0x02
#define MAX_SINGLE_PIXEL_CLOCK 175000
#define BLOCK_ROWS 72

static const DlpPattern patterns[] = { { DLP_PATTERN_SOLID },
  { DLP_PATTERN_RAMP_RIGHT }, { DLP_PATTERN_RAMP_DOWN },
  { DLP_PATTERN_LINES, 0, 16 }, { DLP_PATTERN_DIAGONALS, 16 },
  { DLP_PATTERN_LINES, 16, 0 }, { DLP_PATTERN_LINES, 16, 16 },
  { DLP_PATTERN_CHECKERS, 16, 9 }, { DLP_PATTERN_RGB_RAMPS },
  { DLP_PATTERN_COLOR_BARS } };

/* The link carries 24-bit RGB, wired as the channel swap is at reset. */
static gboolean
input_suits (Dlpc900 *self)
{
  const Settings *settings = &self->settings;

  return settings->format == 0 && settings->source >> 3 <= 1 &&
      (settings->swap & ~1) == dlp_dlpc900_boot_settings.swap;
}

static gboolean
port_suits (Dlpc900 *self)
{
  return !self->port_changed &&
      (self->settings.port & PORT_DUAL_PIXEL ||
          self->model.config.mode.clock <= MAX_SINGLE_PIXEL_CLOCK);
}

static gboolean
size_suits (Dlpc900 *self)
{
  DlpModel *model = &self->model;

  return self->settings.mode == MODE_VIDEO ||
      (model->video->width == model->width &&
          model->video->height == model->height);
}

void
dlp_dlpc900_frame (DlpModel *model)
{
  Dlpc900 *self = (Dlpc900 *) model;

  if (!dlp_dlpc900_is_locked (self))
    return;
  dlp_model_warn_while (model, &self->wrong_input, !input_suits (self),
      "the pixel format, bus width or channel swap does not suit 24-bit RGB");
  dlp_model_warn_while (model, &self->wrong_port, !port_suits (self),
      "pixel clocks above 175 MHz need dual pixel, and the receiver must go "
      "off "
      "and on after that setting changes");
  dlp_model_warn_while (model, &self->wrong_size, !size_suits (self),
      "pattern modes need video of the DMD's size, not %ux%u",
      model->video->width, model->video->height);
  if (self->settings.mode == MODE_VIDEO_PATTERN)
    dlp_dlpc900_sequence_frame (self);
}

static GstVideoRectangle
read_rectangle (const guint8 *data)
{
  return (GstVideoRectangle){ dlp_bytes_get_le (data, 2),
    dlp_bytes_get_le (data + 2, 2), dlp_bytes_get_le (data + 4, 2),
    dlp_bytes_get_le (data + 6, 2) };
}

static DlpPixel
read_color (const guint8 *data)
{
  return DLP_RGB (dlp_bytes_get_le (data, 2) >> 2,
      dlp_bytes_get_le (data + 2, 2) >> 2, dlp_bytes_get_le (data + 4, 2) >> 2);
}

/* NULL if nothing gets through. */
static DlpPicture *
draw_video (Dlpc900 *self)
{
  DlpModel *model = &self->model;
  const guint8 *crop = self->settings.mode == MODE_VIDEO
      ? self->settings.crop
      : dlp_dlpc900_boot_settings.crop;
  GstVideoRectangle in = read_rectangle (crop), out = read_rectangle (crop + 8);

  if (!dlp_dlpc900_is_locked (self))
    return NULL;
  if (!input_suits (self) || !size_suits (self))
    return dlp_picture_garble (model->video, model->width, model->height);
  if (!port_suits (self))
    out.w -= out.w / 2;
  in.w = MIN (in.w, (gint) model->video->width - in.x);
  in.h = MIN (in.h, (gint) model->video->height - in.y);
  if (in.w <= 0 || in.h <= 0)
    return NULL;

  DlpPicture *part = dlp_picture_scale (model->video, &in, out.w, out.h, FALSE);
  if (part->width == model->width && part->height == model->height)
    return part;

  DlpPicture *picture =
      dlp_picture_new (model->width, model->height, DLP_RGB (0, 0, 0));
  for (gint y = 0; y < out.h; y++)
    memcpy (picture->pixels + (out.y + y) * model->width + out.x,
        part->pixels + y * out.w, out.w * sizeof (DlpPixel));
  g_free (part);
  return picture;
}

static DlpPicture *
draw_source (Dlpc900 *self)
{
  const Settings *settings = &self->settings;
  guint width = self->model.width, height = self->model.height;
  guint source = settings->source & 7;

  if (source == SOURCE_FLASH || settings->mode == MODE_FLASH ||
      settings->mode == MODE_ON_THE_FLY)
    return dlp_picture_new_splash (width, height);
  if (source == SOURCE_CURTAIN)
    return dlp_picture_new (width, height, read_color (settings->curtain));
  if (source == SOURCE_PATTERN)
    return dlp_picture_new_pattern (width, height,
        patterns[self->shown_pattern], read_color (settings->pattern_colors),
        read_color (settings->pattern_colors + 6));
  return draw_video (self);
}

static void
stick_blocks (DlpPicture *picture)
{
  for (guint block = 3; block < 15; block += 7)
    memset (picture->pixels + block * BLOCK_ROWS * picture->width, 0xff,
        sizeof (DlpPixel) * BLOCK_ROWS * picture->width);
}

/* LEDs that are on by hand light the planes of all three colours alike. */
static void
merge_colors (DlpPicture *picture)
{
  const guint8 *codes = dlp_light_table ();
  guint light[256];

  for (guint code = 0; code < 256; code++)
    light[code] = lround (DLP_LIGHT_TABLE_MAX * dlp_srgb_to_light (code));
  for (guint i = 0; i < picture->width * picture->height; i++) {
    DlpPixel *p = &picture->pixels[i];

    p->r = p->g = p->b = codes[(light[p->r] + light[p->g] + light[p->b]) / 3];
  }
}

/* @leds are those that the sequencer asks for. */
static void
find_light (Dlpc900 *self, guint leds, gdouble light[3])
{
  const Settings *settings = &self->settings;

  if (!(settings->leds & LEDS_BY_SEQUENCER))
    leds = settings->leds;
  for (guint c = 0; c < 3; c++) {
    gdouble duty = settings->polarity ? 255 - settings->currents[c]
                                      : settings->currents[c];

    light[c] = leds >> c & 1 ? duty / dlp_dlpc900_boot_settings.currents[c] : 0;
  }
}

static GstBuffer *
expose_pattern (Dlpc900 *self, const DlpDlpc900ModelEntry *entry,
    const DlpPixel *frame, gsize count)
{
  guint max = (1 << entry->depth) - 1, position = entry->position;
  DlpPixel *colors = g_new (DlpPixel, max + 1), *out = g_new (DlpPixel, count);
  gdouble light[3];

  find_light (self, entry->leds, light);
  for (guint level = 0; level <= max; level++) {
    gdouble duty =
        (gdouble) (self->sequencer.inverted ? max - level : level) / max;

    colors[level] = DLP_RGB (dlp_light_to_srgb (duty * light[0]),
        dlp_light_to_srgb (duty * light[1]),
        dlp_light_to_srgb (duty * light[2]));
  }
  for (gsize i = 0; i < count; i++) {
    DlpPixel p = frame[i];

    out[i] = colors[(p.g | p.r << 8 | p.b << 16) >> position & max];
  }
  g_free (colors);

  GstBuffer *picture = gst_buffer_new_wrapped (out, count * sizeof *out);
  GST_BUFFER_DURATION (picture) = entry->exposure * GST_USECOND;
  return picture;
}

static void
look_at_patterns (Dlpc900 *self, GstBuffer *frame, DlpModelPictureFunc func,
    gpointer user_data)
{
  const Sequencer *sequencer = &self->sequencer;
  GstMapInfo map;

  if (!gst_buffer_map (frame, &map, GST_MAP_READ))
    return;
  for (guint i = 0; i < sequencer->n_shown; i++)
    func (expose_pattern (self, &sequencer->entries[sequencer->shown_from + i],
              (const DlpPixel *) map.data, map.size / sizeof (DlpPixel)),
        user_data);
  gst_buffer_unmap (frame, &map);
}

static gboolean
is_lit (Dlpc900 *self)
{
  const Settings *settings = &self->settings;

  if (settings->power || settings->park || settings->idle)
    return FALSE;
  return settings->mode == MODE_VIDEO ||
      (self->sequencer.sequence == SEQUENCE_RUNNING &&
          (settings->mode != MODE_VIDEO_PATTERN ||
              self->sequencer.n_shown > 0));
}

void
dlp_dlpc900_look (DlpModel *model, DlpModelPictureFunc func, gpointer user_data)
{
  Dlpc900 *self = (Dlpc900 *) model;
  g_autoptr (DlpPicture) picture = is_lit (self) ? draw_source (self) : NULL;
  DlpProjection projection = { self->settings.flip_x, self->settings.flip_y,
    { 1, 1, 1 } };

  if (picture && self->state.stuck_blocks)
    stick_blocks (picture);
  if (picture && self->settings.mode == MODE_VIDEO_PATTERN) {
    g_autoptr (GstBuffer) frame =
        dlp_model_project (model, picture, &projection);

    look_at_patterns (self, frame, func, user_data);
    return;
  }
  if (picture && !(self->settings.leds & LEDS_BY_SEQUENCER))
    merge_colors (picture);
  find_light (self, 7, projection.light);
  func (dlp_model_project (model, picture, &projection), user_data);
}
