/* SPDX-License-Identifier: LGPL-2.1-or-later */

/* Sets the DLPC2607's input up for a video mode. */

#include "ext/controllers/dlpc2607/driver.h"

#define SEQUENCER_START_TIME (500 * G_TIME_SPAN_MILLISECOND)

#define POLARITY_H_SYNC_HIGH (1 << 1)
#define POLARITY_V_SYNC_HIGH (1 << 2)

enum
{
  SWITCH_AUTO,
  SWITCH_ON,
  SWITCH_OFF,
};

enum
{
  SYNC_FREE,
  SYNC_LOCK,
  SYNC_DEVICE,
};

/* clang-format off */
DLP_DEFINE_ENUM (GstDlpSinkChipSwitch, switch,
    G_DEFINE_ENUM_VALUE (SWITCH_AUTO, "auto"),
    G_DEFINE_ENUM_VALUE (SWITCH_ON, "on"),
    G_DEFINE_ENUM_VALUE (SWITCH_OFF, "off"))

DLP_DEFINE_ENUM (GstDlpSinkSequenceSync, sync,
    G_DEFINE_ENUM_VALUE (SYNC_FREE, "free"),
    G_DEFINE_ENUM_VALUE (SYNC_LOCK, "lock"),
    G_DEFINE_ENUM_VALUE (SYNC_DEVICE, "device"))

/* The values are the register's. */
DLP_DEFINE_ENUM (GstDlpSinkBusFormat, bus_format,
    { 0, "RGB565 on 16 lines", "rgb565-16" },
    { 1, "RGB666 on 18 lines", "rgb666-18" },
    { 2, "RGB888 on 24 lines", "rgb888-24" },
    { 3, "RGB565 on 8 lines", "rgb565-8" },
    { 4, "RGB888 on 8 lines", "rgb888-8" },
    { 5, "RGB888 on 16 lines", "rgb888-16" },
    { 6, "RGB666 on 8 lines", "rgb666-8" },
    { 7, "RGB666 on 16 lines", "rgb666-16" },
    { 8, "YCrCb 4:2:2 on 16 lines", "ycrcb422-16" },
    { 9, "YCrCb 4:2:2 on 8 lines", "ycrcb422-8" })

const DlpKey dlpc2607_input_keys[] = {
  { "chip.bus-format", DLP_KEY_ENUM, "rgb888-24",
    .enum_type = bus_format_get_type },
  { "chip.match-polarity", DLP_KEY_BOOLEAN, "true" },
  { "chip.sequence-sync", DLP_KEY_ENUM, "device", .enum_type = sync_get_type },
  { "chip.gain", DLP_KEY_ENUM, "auto", .enum_type = switch_get_type,
    .property = "chip-gain",
    .blurb = "The controller's automatic gain (auto = off for patterns)" },
  { "chip.color-adjust", DLP_KEY_ENUM, "auto", .enum_type = switch_get_type,
    .property = "chip-color-adjust",
    .blurb = "The controller's colour adjustment (auto = off for patterns)" },
  { "chip.dither", DLP_KEY_ENUM, "auto", .enum_type = switch_get_type,
    .property = "chip-dither",
    .blurb = "The controller's temporal dither (auto = off for patterns)" },
  { NULL },
};
/* clang-format on */

/* The last switch follows the mode, not a key. */
#define VSYNC_LOCK (DLPC2607_N_SWITCHES - 1)

static const struct
{
  const gchar *key;
  guint8 address;
  guint32 on, off;
} switches[DLPC2607_N_SWITCHES] = {
  { "chip.gain", REG_GAIN, 7, 6 },
  { "chip.color-adjust", REG_COLOR_ADJUST, 1, 0 },
  { "chip.dither", REG_DITHER, 0, 2 },
  [VSYNC_LOCK] = { NULL, REG_SEQUENCE_SYNC, SYNC_LOCK, SYNC_FREE },
};

static gint
setting (Dlpc2607 *self, const gchar *name)
{
  return dlp_settings_get_int (self->controller.settings, name);
}

guint
dlpc2607_bus_depth (Dlpc2607 *self)
{
  static const guint depths[] = { 5, 6, 8, 5, 8, 8, 6, 6, 8, 8 };

  return depths[setting (self, "chip.bus-format")];
}

static gboolean
set_switch (Dlpc2607 *self, guint which, gint position, GError **error)
{
  guint8 address = switches[which].address;

  if (position == SWITCH_AUTO) {
    if (self->switched[which] &&
        !dlp_register_write (self->bus, address, self->own_switches[which],
            error))
      return FALSE;
    self->switched[which] = FALSE;
    return TRUE;
  }

  if (!self->switched[which] &&
      !dlp_register_read (self->bus, address, &self->own_switches[which],
          error))
    return FALSE;
  self->switched[which] = TRUE;
  return dlp_register_write (self->bus, address,
      position == SWITCH_ON ? switches[which].on : switches[which].off, error);
}

gboolean
dlpc2607_restore_switches (Dlpc2607 *self, GError **error)
{
  for (guint i = 0; i < DLPC2607_N_SWITCHES; i++) {
    if (!set_switch (self, i, SWITCH_AUTO, error))
      return FALSE;
  }
  return TRUE;
}

gboolean
dlpc2607_restore_sync (Dlpc2607 *self, GError **error)
{
  return set_switch (self, VSYNC_LOCK, SWITCH_AUTO, error);
}

/* The data sheet (7.3.2) wants the lock to VSYNC at 100 and 120 Hz. */
static gboolean
set_sync (Dlpc2607 *self, GError **error)
{
  gint sync = setting (self, "chip.sequence-sync");
  gboolean fast = dlpc2607_is_fast (&self->controller, self->mode);

  if (sync == SYNC_DEVICE)
    return set_switch (self, VSYNC_LOCK, fast ? SWITCH_ON : SWITCH_AUTO, error);
  if (sync == SYNC_FREE && fast)
    dlp_controller_warn (&self->controller,
        "At 100 and 120 Hz the DLPC2607 must be locked to VSYNC to show every "
        "frame: take sequence-sync = free out of the profile");
  return dlp_register_write (self->bus, REG_SEQUENCE_SYNC, sync, error);
}

gboolean
dlpc2607_select_video (Dlpc2607 *self, GError **error)
{
  const DlpVideoMode *mode = self->mode;
  gint code =
      dlpc2607_size_code (self->controller.dmd, mode->width, mode->height);
  gboolean turned = mode->height > mode->width && code < DLPC2607_SIZE_NHD;

  return dlp_register_write (self->bus, REG_INPUT_SIZE, code, error) &&
      dlp_register_write (self->bus, REG_ROTATION, turned, error) &&
      dlp_register_write (self->bus, REG_SOURCE, SOURCE_PARALLEL, error);
}

static guint32
match_polarity (Dlpc2607 *self, guint32 polarity)
{
  if (self->mode->clock == 0 || !setting (self, "chip.match-polarity"))
    return polarity;
  return (polarity & ~(POLARITY_H_SYNC_HIGH | POLARITY_V_SYNC_HIGH)) |
      (self->mode->h_sync_high ? POLARITY_H_SYNC_HIGH : 0) |
      (self->mode->v_sync_high ? POLARITY_V_SYNC_HIGH : 0);
}

/* Behind the curtain, which hides the torn frames in between. */
static gboolean
set_up_input (Dlpc2607 *self, GCancellable *cancellable, GError **error)
{
  DlpController *controller = &self->controller;
  DlpClock *clock = controller->ports->clock;
  guint32 old_polarity;

  if (!dlp_register_read (self->bus, REG_POLARITY, &old_polarity, error) ||
      !dlpc2607_set_curtain (self, GST_DLP_CURTAIN_BLACK, error))
    return FALSE;

  guint32 polarity = match_polarity (self, old_polarity);
  gboolean restart = polarity != old_polarity;
  if (restart &&
      !(dlp_register_write (self->bus, REG_SEQUENCER, 0, error) &&
          dlp_register_write (self->bus, REG_POLARITY, polarity, error)))
    return FALSE;

  /* The sequencer is started even if we did not stop it just now: a set-up that
   * failed halfway may have. */
  return dlp_register_write (self->bus, REG_BUS_FORMAT,
             setting (self, "chip.bus-format"), error) &&
      (controller->controls.test_pattern != GST_DLP_TEST_PATTERN_NONE ||
          dlpc2607_select_video (self, error)) &&
      set_sync (self, error) &&
      dlp_register_write (self->bus, REG_SEQUENCER, 1, error) &&
      clock->sleep (clock,
          restart ? SEQUENCER_START_TIME : DLPC2607_INPUT_SETTLE_TIME,
          cancellable, error) &&
      dlpc2607_set_curtain (self, controller->controls.curtain, error);
}

gboolean
dlpc2607_configure (DlpController *controller, GstCaps *caps,
    GCancellable *cancellable, GError **error)
{
  Dlpc2607 *self = (Dlpc2607 *) controller;

  controller->display->takes_rate = dlpc2607_takes_rate;
  if (!dlp_display_configure (controller, caps, cancellable, error))
    return FALSE;

  for (guint i = 0; i < VSYNC_LOCK; i++) {
    gint position = setting (self, switches[i].key);

    if (position == SWITCH_AUTO && dlp_caps_are_patterns (caps))
      position = SWITCH_OFF;
    if (!set_switch (self, i, position, error))
      return FALSE;
  }

  if (self->mode == controller->display->mode)
    return TRUE;
  self->mode = controller->display->mode;
  if (!set_up_input (self, cancellable, error)) {
    self->mode = NULL;
    return FALSE;
  }

  /* The chip's frame buffer delays the picture by one frame. */
  gdouble rate = dlp_video_mode_frame_rate (self->mode);
  controller->delay = GST_SECOND / (rate > 0 ? rate : 60);
  dlpc2607_check_mode (controller, self->mode);
  return TRUE;
}
