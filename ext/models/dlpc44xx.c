/* SPDX-License-Identifier: LGPL-2.1-or-later */

/* The DLPC4422 and DLPC4430, as displays that take no commands. */

#include "ext/models/modelclass.h"

static gboolean
i2c_write (DlpModel *model, const guint8 *data, gsize size)
{
  dlp_model_warn (model,
      "it must get no I2C writes: each maker assigns its own commands, and a "
      "wrong one can reach a fan, an LED driver or the flash");
  return model->lines[DLP_LINE_PROJ_ON].high;
}

static gboolean
i2c_read (DlpModel *model, guint8 *data, gsize size)
{
  return model->lines[DLP_LINE_PROJ_ON].high;
}

static void
look (DlpModel *model, DlpModelPictureFunc func, gpointer user_data)
{
  g_autoptr (DlpPicture) picture = NULL;

  if (model->video_running && model->lines[DLP_LINE_PROJ_ON].high &&
      model->lines[DLP_LINE_LED_ENABLE].high)
    picture = dlp_picture_scale (model->video, NULL, model->width,
        model->height, FALSE);
  func (dlp_model_project (model, picture, NULL), user_data);
}

#define VIDEO_ONLY_MODEL(name_, title_) \
  { \
    .name = name_, .title = title_, .size = sizeof (DlpModel), .look = look, \
    .has_video = TRUE, .i2c_write = i2c_write, .i2c_read = i2c_read, \
    .lines = 1 << DLP_LINE_PROJ_ON | 1 << DLP_LINE_LED_ENABLE \
  }

const DlpModelClass dlp_dlpc4422_model =
    VIDEO_ONLY_MODEL ("dlpc4422", "DLPC4422");
const DlpModelClass dlp_dlpc4430_model =
    VIDEO_ONLY_MODEL ("dlpc4430", "DLPC4430");
