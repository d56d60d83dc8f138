/* SPDX-License-Identifier: LGPL-2.1-or-later */

/* The DLPC2607's side of GstDlpControl. */

#include "ext/controllers/dlpc2607/driver.h"

#include <math.h>

#define COMMAND_APPLY_CURRENTS 0xd3
#define COMMAND_TIMEOUT (2 * G_TIME_SPAN_SECOND)
#define COMMAND_RETRY_TIME (2 * G_TIME_SPAN_MILLISECOND)
#define FLIP_TIME (50 * G_TIME_SPAN_MILLISECOND)
#define LED_START_TIME (100 * G_TIME_SPAN_MILLISECOND)
#define CURRENT_MASK 0x7ff

/* In the order of the chip's codes. */
static const GstDlpTestPattern test_patterns[] = {
  GST_DLP_TEST_PATTERN_CHECKERBOARD,
  GST_DLP_TEST_PATTERN_BLACK,
  GST_DLP_TEST_PATTERN_WHITE,
  GST_DLP_TEST_PATTERN_GREEN,
  GST_DLP_TEST_PATTERN_BLUE,
  GST_DLP_TEST_PATTERN_RED,
  GST_DLP_TEST_PATTERN_VERTICAL_LINES,
  GST_DLP_TEST_PATTERN_HORIZONTAL_LINES,
  GST_DLP_TEST_PATTERN_FINE_VERTICAL_LINES,
  GST_DLP_TEST_PATTERN_FINE_HORIZONTAL_LINES,
  GST_DLP_TEST_PATTERN_DIAGONAL_LINES,
  GST_DLP_TEST_PATTERN_VERTICAL_RAMP,
  GST_DLP_TEST_PATTERN_HORIZONTAL_RAMP,
  GST_DLP_TEST_PATTERN_ANSI_CHECKERBOARD,
};

static gint
test_pattern_code (GstDlpTestPattern pattern)
{
  for (guint code = 0; code < G_N_ELEMENTS (test_patterns); code++) {
    if (test_patterns[code] == pattern)
      return code;
  }
  return -1;
}

static gboolean
run_command (Dlpc2607 *self, guint8 command, guint32 parameter, GError **error)
{
  gint64 deadline = dlp_controller_now (&self->controller) + COMMAND_TIMEOUT;
  guint32 busy;

  if (!dlp_register_write (self->bus, REG_PARAMETER, parameter, error) ||
      !dlp_register_write (self->bus, REG_BUSY, 1, error) ||
      !dlp_register_write (self->bus, REG_COMMAND, command, error))
    return FALSE;

  while (dlp_register_read (self->bus, REG_BUSY, &busy, error)) {
    if (!(busy & 1))
      return TRUE;
    if (dlp_controller_now (&self->controller) >= deadline) {
      g_set_error (error, DLP_PORT_ERROR, DLP_PORT_ERROR_TIMEOUT,
          "The DLPC2607 on %s stayed busy with command 0x%02X: switch the "
          "board off and on",
          self->bus->port.name, command);
      break;
    }
    dlp_controller_wait (&self->controller, COMMAND_RETRY_TIME);
  }
  return FALSE;
}

static gboolean
set_currents (Dlpc2607 *self, const DlpControlState *wanted,
    GstDlpControlFlags changed, GError **error)
{
  gint limit =
      dlp_settings_get_int (self->controller.settings, "leds.max-current");

  for (guint led = 0; led < 3 && !self->currents_read; led++) {
    if (!dlp_register_read (self->bus, REG_CURRENT_RED + led,
            &self->own_currents[led], error))
      return FALSE;
  }
  self->currents_read = TRUE;

  for (guint led = 0; led < 3; led++) {
    gdouble level = wanted->led_level[led];
    guint32 current = level < 0 ? self->own_currents[led] & CURRENT_MASK
                                : (guint32) lround (level * limit);

    if ((changed & (GST_DLP_CONTROL_LED_RED << led)) &&
        !dlp_register_write (self->bus, REG_CURRENT_RED + led, current, error))
      return FALSE;
  }
  return run_command (self, COMMAND_APPLY_CURRENTS, 1, error);
}

gboolean
dlpc2607_set_curtain (Dlpc2607 *self, GstDlpCurtain curtain, GError **error)
{
  guint32 value =
      curtain == GST_DLP_CURTAIN_NONE ? 0 : dlp_curtain_leds (curtain) << 4 | 1;

  return dlp_register_write (self->bus, REG_CURTAIN, value, error);
}

/* Leaves the curtain down. */
static gboolean
set_flips (Dlpc2607 *self, const DlpControlState *wanted, GError **error)
{
  gboolean flip_x, flip_y;

  dlp_controller_get_flips (&self->controller, wanted, &flip_x, &flip_y);
  if (!dlpc2607_set_curtain (self, GST_DLP_CURTAIN_BLACK, error) ||
      !dlp_register_write (self->bus, REG_FLIP_LONG, flip_x, error) ||
      !dlp_register_write (self->bus, REG_FLIP_SHORT, flip_y, error))
    return FALSE;
  dlp_controller_wait (&self->controller, FLIP_TIME);
  return TRUE;
}

/* With no stream of ours, the video is whatever the output shows. */
static gboolean
select_outputs_video (Dlpc2607 *self, GError **error)
{
  DlpController *controller = &self->controller;

  if (!controller->display &&
      !dlp_display_open (controller, dlpc2607_takes_size, error))
    return FALSE;
  self->mode = &controller->display->port->modes[0];
  if (dlp_display_takes_mode (controller, self->mode))
    return dlpc2607_select_video (self, error);
  return dlp_register_write (self->bus, REG_SOURCE, SOURCE_SPLASH, error);
}

static gboolean
set_test_pattern (Dlpc2607 *self, GstDlpTestPattern pattern, GError **error)
{
  if (pattern == GST_DLP_TEST_PATTERN_NONE) {
    if (self->controller.access != DLP_ACCESS_PLAY)
      return select_outputs_video (self, error);
    if (self->mode)
      return dlpc2607_select_video (self, error);
    /* The stream's set-up is still to come. */
    return self->controller.controls.test_pattern ==
        GST_DLP_TEST_PATTERN_NONE ||
        dlp_register_write (self->bus, REG_SOURCE, SOURCE_SPLASH, error);
  }

  return dlp_register_write (self->bus, REG_ROTATION, 0, error) &&
      dlp_register_write (self->bus, REG_INPUT_SIZE, DLPC2607_SIZE_NHD,
          error) &&
      dlp_register_write (self->bus, REG_TEST_PATTERN,
          test_pattern_code (pattern), error) &&
      dlp_register_write (self->bus, REG_SOURCE, SOURCE_TEST_PATTERN, error);
}

gboolean
dlpc2607_park (Dlpc2607 *self, GError **error)
{
  gboolean done =
      dlp_lines_set (&self->lines, DLP_LINE_LED_ENABLE, FALSE, error);

  done &= dlp_register_write (self->bus, REG_LED_ENABLE, 0,
      dlp_first_error (error));
  done &= dlp_register_write (self->bus, REG_PARK, 1, dlp_first_error (error));
  return done;
}

static gboolean
set_light (Dlpc2607 *self, GstDlpLeds leds, gboolean unpark, GError **error)
{
  gboolean was_dark = !self->lines.high[DLP_LINE_LED_ENABLE];

  if ((unpark && !dlp_register_write (self->bus, REG_PARK, 0, error)) ||
      !dlp_register_write (self->bus, REG_LED_ENABLE, leds, error) ||
      !dlp_lines_set (&self->lines, DLP_LINE_LED_ENABLE, leds != 0, error))
    return FALSE;
  if (was_dark && leds)
    dlp_controller_wait (&self->controller, LED_START_TIME);
  return TRUE;
}

/* Switches off the LEDs that are not in @leds, and none on. */
static gboolean
cut_light (Dlpc2607 *self, GstDlpLeds leds, GError **error)
{
  guint32 lit;

  return leds == GST_DLP_LEDS_ALL ||
      (dlp_register_read (self->bus, REG_LED_ENABLE, &lit, error) &&
          dlp_register_write (self->bus, REG_LED_ENABLE, lit & leds, error));
}

/* Until its input is set up, the chip has only its splash image or the console
 * to show, and nobody asked for that light. */
static GstDlpCurtain
choose_curtain (Dlpc2607 *self, const DlpControlState *wanted)
{
  if (self->controller.access == DLP_ACCESS_PLAY && !self->mode &&
      wanted->curtain == GST_DLP_CURTAIN_NONE &&
      wanted->test_pattern == GST_DLP_TEST_PATTERN_NONE)
    return GST_DLP_CURTAIN_BLACK;
  return wanted->curtain;
}

gboolean
dlpc2607_hold (Dlpc2607 *self, GError **error)
{
  /* The frame has yet to pass through the chip's buffer. */
  dlp_controller_wait (&self->controller,
      2 * GST_TIME_AS_USECONDS (self->controller.delay));
  return dlp_register_write (self->bus, REG_FREEZE, 1, error);
}

/* A freeze that was asked for before the first frame holds that frame. */
gboolean
dlpc2607_show (DlpController *controller, GstBuffer *frame,
    GCancellable *cancellable, GError **error)
{
  Dlpc2607 *self = (Dlpc2607 *) controller;

  if (!dlp_display_show (controller, frame, cancellable, error) ||
      (!self->shown && controller->controls.freeze &&
          !dlpc2607_hold (self, error)))
    return FALSE;
  self->shown = TRUE;
  return TRUE;
}

gboolean
dlpc2607_apply (DlpController *controller, const DlpControlState *wanted,
    GstDlpControlFlags changed, GError **error)
{
  Dlpc2607 *self = (Dlpc2607 *) controller;
  gboolean light_changes =
      changed & (GST_DLP_CONTROL_PARKED | GST_DLP_CONTROL_LED_ENABLE);
  gboolean has_picture = self->shown || controller->access != DLP_ACCESS_PLAY;
  gboolean curtain_changes = changed &
      (GST_DLP_CONTROL_CURTAIN | GST_DLP_CONTROL_VIDEO_DIRECTION |
          GST_DLP_CONTROL_TEST_PATTERN);

  if (wanted->test_pattern != GST_DLP_TEST_PATTERN_NONE &&
      test_pattern_code (wanted->test_pattern) < 0)
    return dlp_controller_refuse_test_pattern (controller, wanted->test_pattern,
        error);

  /* Light goes off first and comes on last. */
  if (light_changes &&
      !(wanted->parked ? dlpc2607_park (self, error)
                       : cut_light (self, wanted->led_enable, error)))
    return FALSE;
  if ((changed & DLP_CONTROLS_LED_LEVELS) &&
      !set_currents (self, wanted, changed, error))
    return FALSE;
  if ((changed & GST_DLP_CONTROL_VIDEO_DIRECTION) &&
      !set_flips (self, wanted, error))
    return FALSE;
  if ((changed & GST_DLP_CONTROL_TEST_PATTERN) &&
      !(dlpc2607_set_curtain (self, GST_DLP_CURTAIN_BLACK, error) &&
          set_test_pattern (self, wanted->test_pattern, error)))
    return FALSE;
  if (changed & GST_DLP_CONTROL_TEST_PATTERN)
    dlp_controller_wait (controller, DLPC2607_INPUT_SETTLE_TIME);
  if ((changed & GST_DLP_CONTROL_FREEZE) &&
      !dlp_register_write (self->bus, REG_FREEZE, wanted->freeze && has_picture,
          error))
    return FALSE;
  if (curtain_changes &&
      !dlpc2607_set_curtain (self, choose_curtain (self, wanted), error))
    return FALSE;
  return !light_changes || wanted->parked ||
      set_light (self, wanted->led_enable, changed & GST_DLP_CONTROL_PARKED,
          error);
}

gboolean
dlpc2607_read_controls (Dlpc2607 *self, GError **error)
{
  static const guint8 addresses[] = { REG_PARK, REG_LED_ENABLE, REG_FLIP_LONG,
    REG_FLIP_SHORT, REG_FREEZE, REG_CURTAIN, REG_SOURCE, REG_TEST_PATTERN };
  DlpControlState *controls = &self->controller.controls;
  guint32 value[256];

  for (guint i = 0; i < G_N_ELEMENTS (addresses); i++) {
    if (!dlp_register_read (self->bus, addresses[i], &value[addresses[i]],
            error))
      return FALSE;
  }

  controls->parked = value[REG_PARK] & 1;
  /* Parking switched the LEDs off, and unparking is to bring them back. */
  if (!controls->parked)
    controls->led_enable = self->lines.high[DLP_LINE_LED_ENABLE]
        ? value[REG_LED_ENABLE] & GST_DLP_LEDS_ALL
        : 0;
  controls->direction = dlp_controller_get_direction (&self->controller,
      value[REG_FLIP_LONG] & 1, value[REG_FLIP_SHORT] & 1);
  controls->freeze = value[REG_FREEZE] & 1;
  if (value[REG_CURTAIN] & 0xf)
    controls->curtain =
        GST_DLP_CURTAIN_BLACK + (value[REG_CURTAIN] >> 4 & GST_DLP_LEDS_ALL);

  guint code = value[REG_TEST_PATTERN] & 0xf;
  if ((value[REG_SOURCE] & 7) == SOURCE_TEST_PATTERN &&
      code < G_N_ELEMENTS (test_patterns))
    controls->test_pattern = test_patterns[code];
  return TRUE;
}
