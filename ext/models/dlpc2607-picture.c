/* SPDX-License-Identifier: LGPL-2.1-or-later */

/* The DLPC2607's way from its input to the screen. */

#include "ext/models/dlpc2607-private.h"

#define FAULT_LINE_COUNT (1 << 14)
#define FAULT_PIXEL_COUNT (1 << 15)
#define POLARITY_HSYNC (1 << 1)
#define POLARITY_VSYNC (1 << 2)
#define POLARITY_DATAEN (1 << 4)
#define LED_DELAY (100 * DLP_MODEL_MS)
/* The value at which the LED driver's current is nil. */
#define DARK_CURRENT 23
/* It exists, but no document gives its size. */
#define UNKNOWN_SIZE_CODE 29

typedef struct
{
  guint width, height;
} Size;

/* Each landscape size; the even code before it is the same size on end. */
static const Size sizes[] = { [1] = { 320, 240 },
  [3] = { 427, 240 },
  [5] = { 640, 430 },
  [7] = { 640, 480 },
  [9] = { 720, 480 },
  [11] = { 752, 480 },
  [13] = { 800, 480 },
  [15] = { 852, 480 },
  [17] = { 853, 480 },
  [19] = { 854, 480 },
  [21] = { 864, 480 },
  [23] = { 720, 240 },
  [25] = { 720, 288 },
  [27] = { 640, 360 },
  [33] = { 456, 684 },
  [35] = { 608, 684 } };

/* The two with no bits of red are YCrCb. */
static const struct
{
  guint pins, red, green, blue;
} formats[] = { { 16, 5, 6, 5 }, { 18, 6, 6, 6 }, { 24, 8, 8, 8 },
  { 8, 5, 6, 5 }, { 8, 8, 8, 8 }, { 16, 8, 8, 8 }, { 8, 6, 6, 6 },
  { 16, 6, 6, 6 }, { 16 }, { 8 } };

static const struct
{
  DlpPattern pattern;
  guint color;
} patterns[] = {
  { { DLP_PATTERN_CHECKERS, 16, 9 }, 7 },
  { { DLP_PATTERN_SOLID }, 0 },
  { { DLP_PATTERN_SOLID }, 7 },
  { { DLP_PATTERN_SOLID }, 2 },
  { { DLP_PATTERN_SOLID }, 4 },
  { { DLP_PATTERN_SOLID }, 1 },
  { { DLP_PATTERN_LINES, 8, 0 }, 7 },
  { { DLP_PATTERN_LINES, 0, 8 }, 7 },
  { { DLP_PATTERN_LINES, 2, 0 }, 7 },
  { { DLP_PATTERN_LINES, 0, 2 }, 7 },
  { { DLP_PATTERN_DIAGONALS, 8 }, 7 },
  { { DLP_PATTERN_RAMP_DOWN }, 7 },
  { { DLP_PATTERN_RAMP_RIGHT }, 7 },
  { { DLP_PATTERN_CHECKERS, 4, 4 }, 7 },
};

gboolean
dlp_dlpc2607_is_size_code (guint32 code)
{
  if (code % 2 == 0)
    return code <= 20 || code == 26;
  return code == UNKNOWN_SIZE_CODE ||
      (code < G_N_ELEMENTS (sizes) && sizes[code].width);
}

static Size
expected_size (Dlpc2607 *self)
{
  guint code = self->registers[REG_SIZE];
  Size size = sizes[code | 1];

  if (code == UNKNOWN_SIZE_CODE)
    return (Size){ self->model.video->width, self->model.video->height };
  return code % 2 ? size : (Size){ size.height, size.width };
}

static gboolean
format_suits (Dlpc2607 *self)
{
  guint code = self->registers[REG_FORMAT], pins = self->model.config.bus_width;

  return formats[code].red && (pins == 0 || pins == formats[code].pins);
}

guint32
dlp_dlpc2607_check_video (Dlpc2607 *self)
{
  DlpModel *model = &self->model;
  const DlpVideoMode *mode = &model->config.mode;
  const guint32 *registers = self->registers;
  Size size = expected_size (self);
  guint32 faults = (size.width != mode->width ? FAULT_PIXEL_COUNT : 0) |
      (size.height != mode->height ? FAULT_LINE_COUNT : 0);
  guint32 polarity = POLARITY_DATAEN |
      (mode->h_sync_high ? POLARITY_HSYNC : 0) |
      (mode->v_sync_high ? POLARITY_VSYNC : 0);
  guint32 known =
      POLARITY_DATAEN | (mode->clock ? POLARITY_HSYNC | POLARITY_VSYNC : 0);

  dlp_model_warn_while (model, &self->wrong_size, faults != 0,
      "input size code %u means %ux%u, but the video is %ux%u",
      registers[REG_SIZE], size.width, size.height, mode->width, mode->height);
  dlp_model_warn_while (model, &self->wrong_format, !format_suits (self),
      "pixel format %u is not the RGB that the board's bus carries",
      registers[REG_FORMAT]);
  dlp_model_warn_while (model, &self->wrong_polarity,
      ((registers[REG_POLARITY] ^ polarity) & known) != 0,
      "the input polarity is 0x%02X, but the video's signals need 0x%02X",
      registers[REG_POLARITY], polarity);
  return faults;
}

/* The frame as the front end receives it. */
static DlpPicture *
receive (Dlpc2607 *self)
{
  const DlpPicture *video = self->model.video;
  guint code = self->registers[REG_FORMAT];
  Size size = expected_size (self);

  if (size.width != video->width || size.height != video->height ||
      !format_suits (self))
    return dlp_picture_garble (video, size.width, size.height);

  DlpPicture *picture = dlp_picture_copy (video);
  dlp_picture_keep_bits (picture, formats[code].red, formats[code].green,
      formats[code].blue);
  return picture;
}

/* NULL if nothing gets through. */
static DlpPicture *
draw_video (Dlpc2607 *self)
{
  DlpModel *model = &self->model;
  const guint32 *crop = self->registers + REG_CROP;
  gboolean diamond =
      model->config.dmd && model->config.dmd->grid == GST_DLP_DMD_GRID_DIAMOND;

  /* Wrong syncs are known to leave a picture, since DATAEN frames it. */
  if (!model->video || !(self->registers[REG_POLARITY] & POLARITY_DATAEN))
    return NULL;

  g_autoptr (DlpPicture) input = receive (self);
  GstVideoRectangle area = { crop[2], crop[0],
    (gint) MIN (crop[3] + 1, input->width) - (gint) crop[2],
    (gint) MIN (crop[1] + 1, input->height) - (gint) crop[0] };
  if (area.w <= 0 || area.h <= 0)
    return NULL;
  if (!self->registers[REG_ROTATE])
    return dlp_picture_scale (input, &area, model->width, model->height,
        diamond);

  g_autoptr (DlpPicture) turned = dlp_picture_rotate (input);
  area = (GstVideoRectangle){ area.y, input->width - area.x - area.w, area.h,
    area.w };
  return dlp_picture_scale (turned, &area, model->width, model->height,
      diamond);
}

DlpPicture *
dlp_dlpc2607_draw_source (Dlpc2607 *self)
{
  guint width = self->model.width, height = self->model.height;
  guint source = self->registers[REG_SOURCE];
  guint code = self->registers[REG_PATTERN];

  if (source == SOURCE_SPLASH)
    return dlp_picture_new_splash (width, height);
  if (source == SOURCE_PATTERN)
    return dlp_picture_new_pattern (width, height, patterns[code].pattern,
        dlp_pixel_from_mask (patterns[code].color), DLP_RGB (0, 0, 0));

  DlpPicture *video = source == SOURCE_PARALLEL ? draw_video (self) : NULL;
  return video ? video : dlp_picture_new (width, height, DLP_RGB (0, 0, 0));
}

static gboolean
is_lit (Dlpc2607 *self)
{
  DlpModel *model = &self->model;
  const guint32 *registers = self->registers;
  gboolean lacks_vsync = registers[REG_LOCK] &&
      registers[REG_SOURCE] == SOURCE_PARALLEL && !model->video_running;

  return registers[REG_SEQUENCER] && !lacks_vsync &&
      model->lines[DLP_LINE_LED_ENABLE].high &&
      dlp_model_now (model) >=
      model->lines[DLP_LINE_LED_ENABLE].since + LED_DELAY;
}

GstBuffer *
dlp_dlpc2607_project (Dlpc2607 *self)
{
  DlpModel *model = &self->model;
  const guint32 *registers = self->registers;
  DlpProjection projection = { registers[REG_FLIP_LONG],
    registers[REG_FLIP_SHORT] };
  g_autoptr (DlpPicture) picture = NULL;

  if (!is_lit (self))
    return dlp_model_project (model, NULL, NULL);
  for (guint c = 0; c < 3; c++) {
    if (registers[REG_LEDS] >> c & 1)
      projection.light[c] = ((gdouble) self->state.currents[c] - DARK_CURRENT) /
          (BOOT_CURRENT - DARK_CURRENT);
  }
  if (registers[REG_CURTAIN] & 1)
    picture = dlp_picture_new (model->width, model->height,
        dlp_pixel_from_mask (registers[REG_CURTAIN] >> 4));
  else if (!self->frozen)
    picture = dlp_dlpc2607_draw_source (self);
  return dlp_model_project (model, picture ? picture : self->frozen,
      &projection);
}
