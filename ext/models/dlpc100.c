/* SPDX-License-Identifier: LGPL-2.1-or-later */

/* The DLPC100, as far as it is known: as in the Pico Projector kit. */

#include "ext/models/dlpc100.h"
#include "ext/models/picobus.h"

#include <string.h>

enum
{
  REG_SOURCE = 0x04,
  REG_SIZE = 0x05,
  REG_FLIP_X = 0x08,
  REG_FLIP_Y = 0x09,
  REG_PATTERN = 0x0b,
  REG_CURRENTS = 0x0e,
  REG_LEDS = 0x11,
  REG_SPLASH = 0x25,
  REG_ENHANCE = 0x26,
  REG_ORDER = 0xd7,
};

enum
{
  SOURCE_PARALLEL,
  SOURCE_PATTERN,
  SOURCE_SPLASH,
};

#define SIZE_CROPPED 7
/* The kit's own script sets these bits, so they do nothing. */
#define IGNORED_BITS 0xf0000000

typedef struct
{
  DlpModel model;
  DlpPicoBus bus;
  guint32 registers[256], boot[256];
  gboolean wrong_size;
} Dlpc100;

static gboolean
is_current (guint8 address)
{
  return address >= REG_CURRENTS && address < REG_LEDS;
}

static gboolean
is_switch (guint8 address)
{
  return address == REG_FLIP_X || address == REG_FLIP_Y ||
      address == REG_ENHANCE || (address >= REG_LEDS && address < REG_LEDS + 3);
}

static gboolean
check_exists (DlpModel *model, guint8 address)
{
  if (is_current (address) || is_switch (address) || address == REG_SOURCE ||
      address == REG_SIZE || address == REG_PATTERN || address == REG_SPLASH ||
      address == REG_ORDER || address == REG_ORDER + 1)
    return TRUE;
  dlp_model_warn (model, "no register 0x%02X is known", address);
  return FALSE;
}

static void
write_register (Dlpc100 *self, guint8 address, guint32 value)
{
  DlpModel *model = &self->model;

  if (!check_exists (model, address))
    return;
  if (is_current (address))
    dlp_model_warn (model,
        "register 0x%02X must not be written: it is an LED current, whose "
        "range and sense are not documented",
        address);
  else if ((is_switch (address) && value > 1) ||
      (address == REG_SOURCE && value > SOURCE_SPLASH))
    dlp_model_warn (model, "%u is out of range for register 0x%02X", value,
        address);
  else if (is_switch (address) || address == REG_SOURCE ||
      value == self->boot[address] ||
      (address == REG_SIZE && value == SIZE_CROPPED))
    self->registers[address] = value;
  else
    dlp_model_warn (model, "the meaning of %u in register 0x%02X is not known",
        value, address);
}

static guint32
read_register (DlpModel *model, guint8 address)
{
  return check_exists (model, address)
      ? dlp_dlpc100_model_get_register (model, address)
      : 0;
}

static gboolean
i2c_write (DlpModel *model, const guint8 *data, gsize size)
{
  Dlpc100 *self = (Dlpc100 *) model;
  guint32 value;

  if (dlp_pico_bus_write (&self->bus, model, data, size, &value))
    write_register (self, data[0], value & ~IGNORED_BITS);
  return TRUE;
}

static gboolean
i2c_read (DlpModel *model, guint8 *data, gsize size)
{
  dlp_pico_bus_read (&((Dlpc100 *) model)->bus, model, data, size,
      read_register);
  return TRUE;
}

static gboolean
takes_size (const DlpPicture *video)
{
  return (video->width == 320 && video->height == 240) ||
      (video->width == 480 && video->height == 320) ||
      (video->width == 640 && video->height == 480);
}

static void
frame (DlpModel *model)
{
  dlp_model_warn_while (model, &((Dlpc100 *) model)->wrong_size,
      !takes_size (model->video),
      "the video is %ux%u, but must be 320x240, 480x320 or 640x480",
      model->video->width, model->video->height);
}

static DlpPicture *
draw_source (Dlpc100 *self)
{
  const DlpPicture *video = self->model.video;
  guint width = self->model.width, height = self->model.height;
  const GstVideoRectangle middle = { 80, 80, 480, 320 };

  if (self->registers[REG_SOURCE] == SOURCE_SPLASH)
    return dlp_picture_new_splash (width, height);
  if (self->registers[REG_SOURCE] == SOURCE_PATTERN)
    return dlp_picture_new_pattern (width, height,
        (DlpPattern){ DLP_PATTERN_CHECKERS, 4, 4 }, DLP_RGB (255, 255, 255),
        DLP_RGB (0, 0, 0));
  if (!video)
    return NULL;
  if (!takes_size (video))
    return dlp_picture_garble (video, width, height);
  return dlp_picture_scale (video,
      self->registers[REG_SIZE] == SIZE_CROPPED && video->width == 640 ? &middle
                                                                       : NULL,
      width, height, FALSE);
}

static void
look (DlpModel *model, DlpModelPictureFunc func, gpointer user_data)
{
  Dlpc100 *self = (Dlpc100 *) model;
  g_autoptr (DlpPicture) picture = draw_source (self);
  /* It boots with the flips that undo those of the optics. */
  DlpProjection projection = {
    (self->registers[REG_FLIP_X] == self->boot[REG_FLIP_X]) ==
        !!model->config.optics_flip_x,
    (self->registers[REG_FLIP_Y] == self->boot[REG_FLIP_Y]) ==
        !!model->config.optics_flip_y,
  };

  for (guint c = 0; c < 3; c++)
    projection.light[c] =
        self->registers[REG_LEDS + c] == self->boot[REG_LEDS + c];
  func (dlp_model_project (model, picture, &projection), user_data);
}

static gboolean
init (DlpModel *model)
{
  dlp_dlpc100_model_set_sense (model,
      DLP_DLPC100_MODEL_UPRIGHT_X | DLP_DLPC100_MODEL_UPRIGHT_Y);
  return TRUE;
}

const DlpModelClass dlp_dlpc100_model = {
  .name = "dlpc100",
  .title = "DLPC100",
  .size = sizeof (Dlpc100),
  .init = init,
  .look = look,
  .has_video = TRUE,
  .frame = frame,
  .i2c_write = i2c_write,
  .i2c_read = i2c_read,
};

void
dlp_dlpc100_model_set_sense (DlpModel *model, DlpDlpc100ModelSense sense)
{
  Dlpc100 *self = (Dlpc100 *) model;

  self->boot[REG_FLIP_X] = !!(sense & DLP_DLPC100_MODEL_UPRIGHT_X);
  self->boot[REG_FLIP_Y] = !!(sense & DLP_DLPC100_MODEL_UPRIGHT_Y);
  for (guint c = 0; c < 3; c++)
    self->boot[REG_LEDS + c] = !!(sense & DLP_DLPC100_MODEL_LEDS_ON);
  memcpy (self->registers, self->boot, sizeof self->boot);
}

guint32
dlp_dlpc100_model_get_register (DlpModel *model, guint8 address)
{
  return ((Dlpc100 *) model)->registers[address];
}
