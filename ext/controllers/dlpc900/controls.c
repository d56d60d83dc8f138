/* SPDX-License-Identifier: LGPL-2.1-or-later */

/* The DLPC900's side of GstDlpControl. */

#include "ext/controllers/dlpc900/driver.h"

#include <math.h>

#define LEDS_BY_SEQUENCER 0x08
#define FULL_SCALE 1023

static const struct
{
  GstDlpTestPattern pattern;
  guint8 code;
  GstDlpLeds colour;
} test_patterns[] = {
  { GST_DLP_TEST_PATTERN_BLACK, 0, GST_DLP_LEDS_NONE },
  { GST_DLP_TEST_PATTERN_RED, 0, GST_DLP_LEDS_RED },
  { GST_DLP_TEST_PATTERN_GREEN, 0, GST_DLP_LEDS_GREEN },
  { GST_DLP_TEST_PATTERN_BLUE, 0, GST_DLP_LEDS_BLUE },
#define WHITE(name, code) \
  { \
    GST_DLP_TEST_PATTERN_##name, code, (GstDlpLeds) GST_DLP_LEDS_ALL \
  }
  WHITE (WHITE, 0),
  WHITE (HORIZONTAL_RAMP, 1),
  WHITE (VERTICAL_RAMP, 2),
  WHITE (HORIZONTAL_LINES, 3),
  WHITE (DIAGONAL_LINES, 4),
  WHITE (VERTICAL_LINES, 5),
  WHITE (GRID, 6),
  WHITE (CHECKERBOARD, 7),
  WHITE (RGB_RAMP, 8),
  WHITE (COLOR_BARS, 9),
};

static gint
find_test_pattern (GstDlpTestPattern pattern)
{
  for (guint i = 0; i < G_N_ELEMENTS (test_patterns); i++) {
    if (test_patterns[i].pattern == pattern)
      return i;
  }
  return -1;
}

/* A test pattern's second colour, its background, is black. */
static gboolean
write_colour (Dlpc900 *self, Dlpc900Command command, GstDlpLeds colour,
    GError **error)
{
  guint16 words[6] = { 0 };

  for (guint i = 0; i < 3; i++)
    words[i] = colour & (1 << i) ? FULL_SCALE : 0;
  return dlpc900_write_words (&self->link, command, words, error);
}

static gboolean
read_colour (Dlpc900 *self, Dlpc900Command command, GstDlpLeds *colour,
    GError **error)
{
  guint8 data[DLPC900_MAX_DATA];

  if (!dlpc900_read (&self->link, command, data, error))
    return FALSE;
  *colour = GST_DLP_LEDS_NONE;
  for (guint i = 0; i < 3; i++)
    *colour |= (GST_READ_UINT16_LE (data + 2 * i) > FULL_SCALE / 2) << i;
  return TRUE;
}

gboolean
dlpc900_hides_stream (const Dlpc900 *self, const DlpControlState *controls)
{
  return controls->curtain || controls->test_pattern ||
      (controls->parked && !dlpc900_can_park (self));
}

gboolean
dlpc900_set_curtain (Dlpc900 *self, GstDlpCurtain curtain, GError **error)
{
  return dlpc900_set_mode (self, DLPC900_MODE_VIDEO, error) &&
      write_colour (self, DLPC900_CURTAIN, dlp_curtain_leds (curtain), error) &&
      dlpc900_select_source (self, DLPC900_SOURCE_CURTAIN, error);
}

static gboolean
choose_picture (Dlpc900 *self, const DlpControlState *wanted, GError **error)
{
  gint index = find_test_pattern (wanted->test_pattern);

  if (wanted->parked && !dlpc900_can_park (self))
    return TRUE;
  if (wanted->curtain)
    return dlpc900_set_curtain (self, wanted->curtain, error);
  if (index >= 0)
    return dlpc900_select_source (self, DLPC900_SOURCE_TEST_PATTERN, error) &&
        write_colour (self, DLPC900_TEST_COLOURS, test_patterns[index].colour,
            error) &&
        dlpc900_write_byte (&self->link, DLPC900_TEST_PATTERN,
            test_patterns[index].code, error);

  if (self->controller.access != DLP_ACCESS_PLAY)
    return dlpc900_set_up_input (self, NULL, error) &&
        dlpc900_select_source (self, DLPC900_SOURCE_VIDEO, error);
  if (self->configured && !self->plan.count)
    return dlpc900_select_source (self, DLPC900_SOURCE_VIDEO, error);
  /* Neither a console nor packed frames are for the eye. The next frame takes
   * the chip on from here. */
  return self->mode == DLPC900_MODE_VIDEO_PATTERN ||
      dlpc900_set_curtain (self, GST_DLP_CURTAIN_BLACK, error);
}

/* Outside our own patterns, some LEDs without the others can only be steady. */
gboolean
dlpc900_set_leds (Dlpc900 *self, const DlpControlState *controls,
    GError **error)
{
  guint8 value = controls->parked ? 0 : controls->led_enable;

  if (value == GST_DLP_LEDS_ALL ||
      (value && self->plan.count && self->mode == DLPC900_MODE_VIDEO_PATTERN))
    value = LEDS_BY_SEQUENCER;
  return dlpc900_write_byte (&self->link, DLPC900_LED_ENABLE, value, error);
}

static gboolean
set_currents (Dlpc900 *self, const DlpControlState *wanted,
    GstDlpControlFlags changed, GError **error)
{
  gint limit =
      dlp_settings_get_int (self->controller.settings, "leds.max-current");
  guint8 duties[3];

  if (!dlpc900_read (&self->link, DLPC900_LED_CURRENTS, duties, error))
    return FALSE;
  if (!self->currents_read)
    memcpy (self->own_currents, duties, sizeof duties);
  self->currents_read = TRUE;

  for (guint led = 0; led < 3; led++) {
    gdouble level = wanted->led_level[led];

    if (changed & (GST_DLP_CONTROL_LED_RED << led))
      duties[led] =
          level < 0 ? self->own_currents[led] : lround (level * limit);
  }
  return dlpc900_write (&self->link, DLPC900_LED_CURRENTS, duties, error);
}

static gboolean
set_flips (Dlpc900 *self, const DlpControlState *wanted, GError **error)
{
  gboolean flip_x, flip_y;

  dlp_controller_get_flips (&self->controller, wanted, &flip_x, &flip_y);
  return dlpc900_write_byte (&self->link, DLPC900_FLIP_X, flip_x, error) &&
      dlpc900_write_byte (&self->link, DLPC900_FLIP_Y, flip_y, error);
}

gboolean
dlpc900_park (Dlpc900 *self, GError **error)
{
  gboolean done =
      dlpc900_write_byte (&self->link, DLPC900_LED_ENABLE, 0, error);

  if (dlpc900_can_park (self))
    return dlpc900_stop_sequence (self, dlp_first_error (error)) &&
        dlpc900_set_parked (self, TRUE, dlp_first_error (error)) && done;

  if (!self->warned_of_park)
    dlp_controller_warn (&self->controller,
        "This firmware cannot park, so the DLPC900 shows black with its LEDs "
        "off: update the firmware");
  self->warned_of_park = TRUE;
  return dlpc900_set_curtain (self, GST_DLP_CURTAIN_BLACK,
             dlp_first_error (error)) &&
      done;
}

gboolean
dlpc900_apply (DlpController *controller, const DlpControlState *wanted,
    GstDlpControlFlags changed, GError **error)
{
  Dlpc900 *self = (Dlpc900 *) controller;
  gboolean parking = changed & GST_DLP_CONTROL_PARKED;
  gboolean picture =
      (changed & (GST_DLP_CONTROL_CURTAIN | GST_DLP_CONTROL_TEST_PATTERN)) ||
      (parking && !dlpc900_can_park (self));
  gboolean light = parking || picture || (changed & GST_DLP_CONTROL_LED_ENABLE);

  if (wanted->test_pattern && find_test_pattern (wanted->test_pattern) < 0)
    return dlp_controller_refuse_test_pattern (controller, wanted->test_pattern,
        error);

  /* Light goes off first and comes on last. */
  if (parking && wanted->parked && !dlpc900_park (self, error))
    return FALSE;
  if (light && !wanted->led_enable && !dlpc900_set_leds (self, wanted, error))
    return FALSE;
  if ((changed & DLP_CONTROLS_LED_LEVELS) &&
      !set_currents (self, wanted, changed, error))
    return FALSE;
  if ((changed & GST_DLP_CONTROL_VIDEO_DIRECTION) &&
      !set_flips (self, wanted, error))
    return FALSE;
  if (picture && !choose_picture (self, wanted, error))
    return FALSE;
  if (parking && !wanted->parked && dlpc900_can_park (self) &&
      (self->parked || (controller->unsure & GST_DLP_CONTROL_PARKED)) &&
      !dlpc900_set_parked (self, FALSE, error))
    return FALSE;
  return !light ||
      (dlpc900_update_sequence (self, wanted, self->flowing, error) &&
          dlpc900_set_leds (self, wanted, error));
}

static gboolean
read_picture (Dlpc900 *self, GError **error)
{
  DlpControlState *controls = &self->controller.controls;
  guint8 source, code;
  GstDlpLeds colour;

  if (!dlpc900_read (&self->link, DLPC900_SOURCE, &source, error))
    return FALSE;
  if ((source & 7) == DLPC900_SOURCE_CURTAIN) {
    if (!read_colour (self, DLPC900_CURTAIN, &colour, error))
      return FALSE;
    controls->curtain = GST_DLP_CURTAIN_BLACK + colour;
  } else if ((source & 7) == DLPC900_SOURCE_TEST_PATTERN) {
    if (!dlpc900_read (&self->link, DLPC900_TEST_PATTERN, &code, error) ||
        !read_colour (self, DLPC900_TEST_COLOURS, &colour, error))
      return FALSE;
    for (guint i = 0; i < G_N_ELEMENTS (test_patterns); i++) {
      if (test_patterns[i].code == code &&
          (code || test_patterns[i].colour == colour))
        controls->test_pattern = test_patterns[i].pattern;
    }
  }
  return TRUE;
}

gboolean
dlpc900_read_controls (Dlpc900 *self, GError **error)
{
  DlpControlState *controls = &self->controller.controls;
  guint8 leds, flip_x, flip_y;

  if (!dlpc900_read (&self->link, DLPC900_LED_ENABLE, &leds, error) ||
      !dlpc900_read (&self->link, DLPC900_FLIP_X, &flip_x, error) ||
      !dlpc900_read (&self->link, DLPC900_FLIP_Y, &flip_y, error))
    return FALSE;

  controls->parked = self->parked;
  /* Parking switched the LEDs off, and unparking is to bring them back. */
  if (!self->parked && !(leds & LEDS_BY_SEQUENCER))
    controls->led_enable = leds & GST_DLP_LEDS_ALL;
  controls->direction =
      dlp_controller_get_direction (&self->controller, flip_x & 1, flip_y & 1);
  return self->mode != DLPC900_MODE_VIDEO || read_picture (self, error);
}
