/* SPDX-License-Identifier: LGPL-2.1-or-later */

/* The DLPC100 of the DLP Pico kit: video over HDMI, commands over its DDC pair.
 *
 * No document gives the sense of its one-bit registers. Unless the profile
 * does, we take the kit to be lit and upright when we find it, and put those
 * registers back on stop so that this holds the next time. The LED currents
 * (0x0E to 0x10) are never written: their range and sense are unknown too. */

#include "ext/controllers/display.h"
#include "ext/controllers/registers.h"

#define REG_SOURCE 0x04
#define SOURCE_VIDEO 0
#define SOURCE_TEST_PATTERN 1

enum
{
  FLIP_X,
  FLIP_Y,
  LED_RED, /* then green and blue */
  N_SWITCHES = LED_RED + 3,
};

static const struct
{
  guint8 address;
  const gchar *key; /* gives its value when upright, or lit */
} switches[N_SWITCHES] = {
  { 0x08, "chip.upright-x" },
  { 0x09, "chip.upright-y" },
  { 0x11, "chip.led-on" },
  { 0x12, "chip.led-on" },
  { 0x13, "chip.led-on" },
};

static const DlpKey keys[] = {
  { "chip.upright-x", DLP_KEY_INT, "-1", -1, 1 },
  { "chip.upright-y", DLP_KEY_INT, "-1", -1, 1 },
  { "chip.led-on", DLP_KEY_INT, "-1", -1, 1 },
  { NULL },
};

typedef struct
{
  DlpController controller;
  DlpI2cPort *bus;
  guint32 found[N_SWITCHES];
} Dlpc100;

static GstDlpControlFlags
get_supported (const DlpSettings *settings)
{
  return DLP_CONTROLS_ALL & ~(DLP_CONTROLS_LED_LEVELS | GST_DLP_CONTROL_PARKED);
}

/* The chip takes other sizes too, but their codes are not documented. */
static gboolean
takes_size (DlpController *controller, guint width, guint height)
{
  return width == 640 && height == 480;
}

/* Pixel clocks come in steps, so 60 Hz gets 1 % more. */
static gboolean
takes_rate (DlpController *controller, const DlpVideoMode *mode)
{
  gdouble rate = dlp_video_mode_frame_rate (mode);

  return mode->clock == 0 ||
      (rate >= 1 && rate <= 60.6 && mode->clock >= 1000 &&
          mode->clock <= 30000);
}

static gboolean
configure (DlpController *controller, GstCaps *caps, GCancellable *cancellable,
    GError **error)
{
  const DlpVideoMode *before = controller->display->mode;

  controller->display->takes_rate = takes_rate;
  if (!dlp_display_configure (controller, caps, cancellable, error))
    return FALSE;

  const DlpVideoMode *mode = controller->display->mode;
  if (mode != before && !takes_rate (controller, mode))
    dlp_controller_warn (controller,
        "The video mode, %.4g Hz with a pixel clock of %.4g MHz, is outside "
        "the DLPC100's limits of 1 to 60 Hz and 1 to 30 MHz: set "
        "refresh-rate=60",
        dlp_video_mode_frame_rate (mode), mode->clock / 1000.0);
  return TRUE;
}

static gint
stated_sense (Dlpc100 *self, guint which)
{
  return dlp_settings_get_int (self->controller.settings, switches[which].key);
}

static guint32
normal_value (Dlpc100 *self, guint which)
{
  return stated_sense (self, which) < 0 ? self->found[which]
                                        : (guint32) stated_sense (self, which);
}

static gboolean
is_inverted (Dlpc100 *self, guint which)
{
  return self->found[which] != normal_value (self, which);
}

static gboolean
set_switch (Dlpc100 *self, guint which, gboolean inverted, GError **error)
{
  if (inverted && stated_sense (self, which) < 0 &&
      self->controller.access != DLP_ACCESS_PLAY) {
    g_set_error (error, GST_DLP_CONTROL_ERROR,
        GST_DLP_CONTROL_ERROR_UNSUPPORTED,
        "A lasting change needs the register's sense: if the kit is lit and "
        "upright now, put %s = %u in the [chip] group of a profile",
        strchr (switches[which].key, '.') + 1, self->found[which]);
    return FALSE;
  }
  return dlp_register_write (self->bus, switches[which].address,
      normal_value (self, which) ^ inverted, error);
}

static gboolean
set_leds (Dlpc100 *self, GstDlpLeds leds, GError **error)
{
  gboolean done = TRUE;

  for (guint led = 0; led < 3; led++)
    done &= set_switch (self, LED_RED + led, !(leds & (1 << led)),
        dlp_first_error (error));
  return done;
}

static gboolean
open_chip (DlpController *controller, GError **error)
{
  Dlpc100 *self = (Dlpc100 *) controller;
  gboolean needs_output = controller->access == DLP_ACCESS_PLAY ||
      !dlp_settings_get_text (controller->settings, "i2c.device");
  guint32 source;

  if (needs_output && !dlp_display_open (controller, takes_size, error))
    return FALSE;
  self->bus = dlp_registers_open (controller,
      needs_output ? controller->display->port->ddc_device : NULL, error);
  if (!self->bus || !dlp_register_read (self->bus, REG_SOURCE, &source, error))
    return FALSE;

  for (guint i = 0; i < N_SWITCHES; i++) {
    if (!dlp_register_read (self->bus, switches[i].address, &self->found[i],
            error))
      return FALSE;
    /* There is no id. But a DLPC2607, which shares the address, has currents in
     * 0x12 and 0x13. */
    if (i >= LED_RED && (self->found[i] & 0x7fe)) {
      g_set_error (error, DLP_PORT_ERROR, DLP_PORT_ERROR_UNSUITABLE,
          "The chip on %s is no DLPC100 (its LED switch 0x%02X reads 0x%X), so "
          "nothing was written. Name the right board",
          self->bus->port.name, switches[i].address, self->found[i]);
      return FALSE;
    }
    self->found[i] &= 1;
  }

  DlpControlState *controls = &controller->controls;
  controls->direction = dlp_controller_get_direction (controller,
      is_inverted (self, FLIP_X), is_inverted (self, FLIP_Y));
  for (guint led = 0; led < 3; led++)
    controls->led_enable &= ~(is_inverted (self, LED_RED + led) << led);
  if ((source & 7) == SOURCE_TEST_PATTERN)
    controls->test_pattern = GST_DLP_TEST_PATTERN_CHECKERBOARD;
  return TRUE;
}

static gboolean
apply (DlpController *controller, const DlpControlState *wanted,
    GstDlpControlFlags changed, GError **error)
{
  Dlpc100 *self = (Dlpc100 *) controller;
  const DlpRetouch retouch = { .curtain = wanted->curtain };
  gboolean flip_x, flip_y;

  /* It shows a checkerboard; the codes of its other patterns are unknown. */
  if (wanted->test_pattern > GST_DLP_TEST_PATTERN_CHECKERBOARD)
    return dlp_controller_refuse_test_pattern (controller, wanted->test_pattern,
        error);

  dlp_controller_get_flips (controller, wanted, &flip_x, &flip_y);
  if ((changed & (GST_DLP_CONTROL_CURTAIN | GST_DLP_CONTROL_FREEZE)) &&
      !dlp_display_retouch (controller, &retouch, wanted->freeze, error))
    return FALSE;
  if ((changed & GST_DLP_CONTROL_VIDEO_DIRECTION) &&
      !(set_switch (self, FLIP_X, flip_x, error) &&
          set_switch (self, FLIP_Y, flip_y, error)))
    return FALSE;
  /* The curtain is drawn in the video, so it needs that source. */
  if ((changed & (GST_DLP_CONTROL_TEST_PATTERN | GST_DLP_CONTROL_CURTAIN)) &&
      !dlp_register_write (self->bus, REG_SOURCE,
          wanted->test_pattern && !wanted->curtain ? SOURCE_TEST_PATTERN
                                                   : SOURCE_VIDEO,
          error))
    return FALSE;
  return !(changed & GST_DLP_CONTROL_LED_ENABLE) ||
      set_leds (self, wanted->led_enable, error);
}

static gboolean
describe (DlpController *controller, GstStructure *status, GError **error)
{
  Dlpc100 *self = (Dlpc100 *) controller;

  gst_structure_set (status, "bus", G_TYPE_STRING, self->bus->port.name,
      "flip-x-register", G_TYPE_UINT, self->found[FLIP_X], "flip-y-register",
      G_TYPE_UINT, self->found[FLIP_Y], "led-register", G_TYPE_UINT,
      self->found[LED_RED], NULL);
  return TRUE;
}

static gboolean
stop (DlpController *controller, DlpOnStop how, GError **error)
{
  Dlpc100 *self = (Dlpc100 *) controller;
  gboolean done = TRUE;

  if (how == DLP_ON_STOP_POWER_OFF)
    dlp_controller_warn (controller,
        "The kit is still powered: no command switches it off, so use its "
        "button");
  if (controller->access != DLP_ACCESS_PLAY)
    return how == DLP_ON_STOP_HOLD || set_leds (self, GST_DLP_LEDS_NONE, error);

  if (how != DLP_ON_STOP_HOLD) {
    done = dlp_display_blank (controller, error);
    done &= dlp_register_write (self->bus, REG_SOURCE, SOURCE_VIDEO,
        dlp_first_error (error));
    if (stated_sense (self, LED_RED) >= 0)
      done &= set_leds (self, GST_DLP_LEDS_NONE, dlp_first_error (error));
  }
  for (guint i = 0; i < N_SWITCHES; i++) {
    if (stated_sense (self, i) < 0)
      done &= set_switch (self, i, FALSE, dlp_first_error (error));
  }
  return done;
}

static void
close_chip (DlpController *controller)
{
  dlp_port_close (((Dlpc100 *) controller)->bus);
}

const DlpControllerClass dlp_dlpc100_controller = {
  .name = "dlpc100",
  .size = sizeof (Dlpc100),
  .dmds = { GST_DLP_DMD_DLP1700 },
  .keys = { dlp_display_keys, dlp_i2c_keys, keys },
  .get_supported = get_supported,
  .open = open_chip,
  .apply = apply,
  .describe = describe,
  .get_caps = dlp_display_get_caps,
  .configure = configure,
  .create_pool = dlp_display_create_pool,
  .show = dlp_display_show,
  .release = dlp_display_release,
  .stop = stop,
  .close = close_chip,
};
