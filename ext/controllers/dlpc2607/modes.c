/* SPDX-License-Identifier: LGPL-2.1-or-later */

/* The video that the DLPC2607 takes (data sheet, sections 6.8 to 6.12). */

#include "ext/controllers/dlpc2607/driver.h"

#include <math.h>

#define SIZE_MIRRORS_VGA024 33
#define SIZE_MIRRORS_DLP3000 35

typedef struct
{
  guint width, height; /* landscape */
  gint code; /* a portrait input's is one less */
  /* Highest line rates in kHz, landscape then portrait; 0 is not taken. */
  guint square[2], diamond[2];
  gboolean fast; /* also at 100 and 120 Hz, in landscape on the nHD DMD */
} InputSize;

static const InputSize sizes[] = {
  { 320, 240, 1, { 32, 42 }, { 17, 22 }, TRUE },
  { 427, 240, 3, { 32, 52 }, { 17, 27 }, TRUE },
  { 640, 430, 5, { 50, 74 }, { 30, 45 } },
  { 640, 480, 7, { 50, 66 }, { 34, 45 } },
  { 720, 480, 9, { 44, 66 }, { 34, 51 } },
  { 752, 480, 11, { 42, 66 }, { 34, 53 } },
  { 800, 480, 13, { 40, 66 }, { 34, 56 } },
  { 852, 480, 15, { 37, 66 }, { 34, 56 } },
  { 853, 480, 17, { 37, 66 }, { 34, 56 } },
  { 854, 480, 19, { 37, 66 }, { 34, 56 } },
  { 864, 480, 21, { 37, 66 }, { 34, 56 } },
  { 720, 240, 23, { 32, 0 }, { 17, 0 } },
  { 720, 288, 25, { 39, 0 }, { 20, 0 } },
  { 640, 360, DLPC2607_SIZE_NHD, { 48, 79 }, { 25, 42 }, TRUE },
};

static const InputSize *
find_size (guint width, guint height)
{
  for (guint i = 0; i < G_N_ELEMENTS (sizes); i++) {
    if (sizes[i].width == MAX (width, height) &&
        sizes[i].height == MIN (width, height) &&
        sizes[i].square[height > width])
      return &sizes[i];
  }
  return NULL;
}

gint
dlpc2607_size_code (const GstDlpDmdInfo *dmd, guint width, guint height)
{
  const InputSize *size = find_size (width, height);

  if (size)
    return size->code - (height > width);
  if (width == dmd->width && height == dmd->height)
    return dmd->dmd == GST_DLP_DMD_DLP3000 ? SIZE_MIRRORS_DLP3000
                                           : SIZE_MIRRORS_VGA024;
  return -1;
}

gboolean
dlpc2607_takes_size (DlpController *controller, guint width, guint height)
{
  return dlpc2607_size_code (controller->dmd, width, height) >= 0;
}

static void
check_limit (DlpController *controller, const gchar *what, gdouble value,
    const gchar *unit, gdouble min, gdouble max)
{
  if (value < min || value > max) {
    dlp_controller_warn (controller,
        "The video mode's %s is %.4g %s, %s the DLPC2607's limit of %g: change "
        "the mode if the picture is unsteady",
        what, value, unit, value < min ? "below" : "above",
        value < min ? min : max);
  }
}

gboolean
dlpc2607_is_fast (DlpController *controller, const DlpVideoMode *mode)
{
  const InputSize *size = find_size (mode->width, mode->height);
  gdouble rate = dlp_video_mode_frame_rate (mode);

  return size && size->fast && mode->width > mode->height &&
      controller->dmd->grid == GST_DLP_DMD_GRID_SQUARE &&
      (fabs (rate - 100) <= 1 || fabs (rate - 120) <= 1.2);
}

gboolean
dlpc2607_takes_rate (DlpController *controller, const DlpVideoMode *mode)
{
  gdouble rate = dlp_video_mode_frame_rate (mode);

  /* Pixel clocks come in steps, so allow 60 Hz the 1 % that 100 and 120 get. */
  return (rate >= 1 && rate <= 60.6) || dlpc2607_is_fast (controller, mode);
}

static void
check_frame_rate (DlpController *controller, const DlpVideoMode *mode)
{
  if (dlpc2607_takes_rate (controller, mode))
    return;
  dlp_controller_warn (controller,
      "The video mode's frame rate is %.4g Hz, outside the DLPC2607's limit of "
      "1 to 60 Hz (100 and 120 Hz, within 1 %%, only from 640x360, 427x240 or "
      "320x240 to the nHD DMD): change the mode if the picture is unsteady",
      dlp_video_mode_frame_rate (mode));
}

void
dlpc2607_check_mode (DlpController *controller, const DlpVideoMode *mode)
{
  const InputSize *size = find_size (mode->width, mode->height);
  gboolean portrait = mode->height > mode->width;
  gboolean square = controller->dmd->grid == GST_DLP_DMD_GRID_SQUARE;

  if (mode->clock == 0)
    return;

  check_frame_rate (controller, mode);
  check_limit (controller, "pixel clock", mode->clock / 1000.0, "MHz", 1, 33.5);
  if (size)
    check_limit (controller, "line rate",
        dlp_video_mode_line_rate (mode) / 1000, "kHz", 0,
        (square ? size->square : size->diamond)[portrait]);

  /* The data sheet counts back porches from the leading edge of sync. */
  const struct
  {
    const gchar *what, *unit;
    guint value, min, max;
  } blanking[] = {
    { "vertical sync", "lines", mode->v_sync, 1, G_MAXUINT },
    { "vertical front porch", "lines", mode->v_front, 1, G_MAXUINT },
    { "vertical sync and back porch", "lines", mode->v_sync + mode->v_back, 2,
        G_MAXUINT },
    { "vertical blanking", "lines", mode->v_front + mode->v_sync + mode->v_back,
        12, G_MAXUINT },
    { "horizontal sync", "clocks", mode->h_sync, 4, 128 },
    { "horizontal front porch", "clocks", mode->h_front, 8, G_MAXUINT },
    { "horizontal sync and back porch", "clocks", mode->h_sync + mode->h_back,
        4, G_MAXUINT },
  };
  for (guint i = 0; i < G_N_ELEMENTS (blanking); i++)
    check_limit (controller, blanking[i].what, blanking[i].value,
        blanking[i].unit, blanking[i].min, blanking[i].max);

  /* We leave the sync line delay (register 0x23) at its default of 5. */
  if (mode->v_sync + mode->v_back >= 2)
    check_limit (controller,
        "vertical sync and back porch, at the default sync delay,",
        mode->v_sync + mode->v_back, "lines", 7, G_MAXUINT);
}
