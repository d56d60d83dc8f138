/* SPDX-License-Identifier: LGPL-2.1-or-later */

/* The controllers that are little more than displays: DLPC100 and DLPC44xx. */

#include "ext/controllers/retouch.h"
#include "ext/models/dlpc100.h"
#include "tests/check/sink/card.h"

static void
set_sense (Projector *projector)
{
  dlp_dlpc100_model_set_sense (projector->model,
      GPOINTER_TO_UINT (projector->user_data));
}

static void
check_found_sense_is_back (Projector *projector)
{
  guint sense = GPOINTER_TO_UINT (projector->user_data);

  assert_equals_int (dlp_dlpc100_model_get_register (projector->model, 0x08),
      sense & 1);
  assert_equals_int (dlp_dlpc100_model_get_register (projector->model, 0x12),
      sense >> 2);
}

GST_START_TEST (the_dlpc100_learns_its_registers_sense_and_puts_it_back)
{
  for (guint sense = 0; sense < 8; sense++) {
    g_autoptr (Projector) projector = projector_new (NULL,
        "board=pico-kit video-direction=horiz led-enable=red");

    projector->before_open = set_sense;
    projector->after_close = check_found_sense_is_back;
    projector->user_data = GUINT_TO_POINTER (sense);
    card_start (projector, "KRRK");
  }
}
GST_END_TEST;

static void
check_leds_are_off (Projector *projector)
{
  for (guint8 address = 0x11; address <= 0x13; address++)
    assert_equals_int (dlp_dlpc100_model_get_register (projector->model,
                           address),
        1);
}

GST_START_TEST (the_dlpc100_stays_dark_if_the_profile_gives_the_sense)
{
  g_autoptr (Projector) projector = projector_new (NULL, "");

  projector_set_profile (projector, "[board]\nbase=pico-kit\n[chip]\nled-on=0");
  projector->after_close = check_leds_are_off;
  card_start (projector, CARD);
  fail_unless (gst_dlp_control_set_test_pattern (projector->control,
      GST_DLP_TEST_PATTERN_CHECKERBOARD, NULL));
  assert_equals_int (dlp_dlpc100_model_get_register (projector->model, 0x04),
      1);
}
GST_END_TEST;

static void
check_lines_are_low (Projector *projector)
{
  fail_if (dlp_model_get_line (projector->model, DLP_LINE_PROJ_ON));
  fail_if (dlp_model_get_line (projector->model, DLP_LINE_LED_ENABLE));
  assert_equals_int (dlp_model_count_transfers (projector->model), 0);
}

GST_START_TEST (the_dlpc44xx_uses_its_lines_and_no_i2c)
{
  g_autoptr (Projector) projector = projector_new (NULL, "on-stop=power-off");

  projector_set_profile (projector,
      "[board]\nbase=dlp670re-video\n[lines]\nproj-on=a\nled-enable=b");
  projector->after_close = check_lines_are_low;
  fail_unless (projector_start (projector));
  fail_if (dlp_model_get_line (projector->model, DLP_LINE_LED_ENABLE));
  card_start (projector, CARD);
  fail_unless (gst_dlp_control_set_led_enable (projector->control,
      GST_DLP_LEDS_NONE, NULL));
  fail_if (dlp_model_get_line (projector->model, DLP_LINE_LED_ENABLE));
  fail_unless (gst_dlp_control_set_led_enable (projector->control,
      GST_DLP_LEDS_RED, NULL));
  card_expect_on_model (projector, "RKKR");
}
GST_END_TEST;

GST_START_TEST (the_dlpc4422_warns_of_a_rate_that_it_lacks)
{
  g_autoptr (Projector) projector =
      projector_new (NULL, "board=dlp650ne-video refresh-rate=40");

  card_start (projector, CARD);
  projector_expect_warning (projector, "40 Hz, outside the DLPC4422's limits");
}
GST_END_TEST;

GST_START_TEST (the_dlpc100_warns_of_what_it_cannot_do)
{
  static const gchar *const cases[][3] = {
    { "refresh-rate=62", "", "62 Hz with a pixel clock of 26.04 MHz, is out" },
    { "", "h-back=208", "60 Hz with a pixel clock of 30.24 MHz, is outside" },
    { "on-stop=power-off", "", "still powered" },
  };

  for (guint i = 0; i < G_N_ELEMENTS (cases); i++) {
    g_autoptr (Projector) projector = projector_new (NULL, cases[i][0]);

    projector_set_profile (projector, "[board]\nbase=pico-kit\n[emulation]\n%s",
        cases[i][1]);
    card_start (projector, CARD);
    projector_stop (projector);
    projector_expect_warning (projector, cases[i][2]);
  }
}
GST_END_TEST;

GST_START_TEST (a_size_that_the_driver_lacks_is_not_blamed_on_the_output)
{
  g_autoptr (Projector) projector =
      projector_new (NULL, "board=pico-kit video-size=480x320");

  fail_if (projector_start (projector));
  projector_expect_error (projector, "size, 480x320: change video-size");
}
GST_END_TEST;

/* A model's output has one mode. This gives it more, which differ in rate. */
static struct
{
  DlpPorts ports;
  DlpVideoPort video;
  const guint *rates;
  DlpVideoMode modes[3];
  guint chosen;
} output;

static gboolean
set_any_mode (DlpVideoPort *port, const DlpVideoMode *mode, GError **error)
{
  output.chosen = output.rates[mode - output.modes];
  return output.video.set_mode (port, port->modes, error);
}

static DlpVideoPort *
open_with_more_modes (DlpPorts *ports, const DlpVideoConfig *config,
    GError **error)
{
  DlpVideoPort *port = output.ports.open_video (ports, config, error);

  output.video = *port;
  for (guint i = 0; i < G_N_ELEMENTS (output.modes); i++) {
    output.modes[i] = *port->modes;
    output.modes[i].clock = port->modes->clock * output.rates[i] / 60;
  }
  port->modes = output.modes;
  port->n_modes = G_N_ELEMENTS (output.modes);
  port->set_mode = set_any_mode;
  return port;
}

static void
offer_more_modes (Projector *projector)
{
  DlpPorts *ports = dlp_model_get_ports (projector->model);

  output.rates = projector->user_data;
  output.ports = *ports;
  ports->open_video = open_with_more_modes;
}

static const struct
{
  const gchar *board, *stream;
  guint rates[3], chosen;
} choices[] = {
  { "board=pico-kit", "framerate=24/1", { 72, 75, 60 }, 60 },
  { "board=pico-kit", "framerate=25/1", { 75, 60, 50 }, 50 },
  { "board=dlpdlcr2000evm", "framerate=25/1", { 75, 60, 100 }, 100 },
  { "board=dlp650ne-video", "framerate=36/1", { 36, 144, 60 }, 60 },
  { "board=dlp650ne-video", "framerate=100/1", { 60, 120, 50 }, 120 },
  { "board=dlp650ne-video", "framerate=30/1", { 30, 120, 60 }, 60 },
  { "board=dlp650ne-video", "framerate=30/1, dlp-pattern=true", { 60, 120, 30 },
      30 },
};

GST_START_TEST (the_mode_suits_the_controller_first_and_then_the_stream)
{
  g_autoptr (Projector) projector = projector_new (NULL, choices[__i__].board);

  projector->before_open = offer_more_modes;
  projector->user_data = (gpointer) choices[__i__].rates;
  fail_unless (projector_start (projector));
  card_push (projector, CARD, choices[__i__].stream);
  card_expect (projector, CARD);
  assert_equals_int (output.chosen, choices[__i__].chosen);
}
GST_END_TEST;

GST_START_TEST (a_frozen_picture_outlasts_a_change_of_mode)
{
  static guint rates[] = { 60, 50, 48 };
  g_autoptr (Projector) projector =
      projector_new (NULL, "board=pico-kit freeze=true");

  projector->before_open = offer_more_modes;
  projector->user_data = rates;
  card_start (projector, CARD);
  card_push (projector, "WWWW", "framerate=25/1");
  card_expect (projector, CARD);
  assert_equals_int (output.chosen, 50);
}
GST_END_TEST;

GST_START_TEST (retouching_works_in_each_frame_buffer_format)
{
  static const struct
  {
    GstVideoFormat format;
    guint8 in[8], out[8];
  } rows[] = {
    { GST_VIDEO_FORMAT_RGB16, { 0xff, 0xff, 0xe1, 0x17 },
        { 0x01, 0x10, 0x1f, 0xf8 } },
    { GST_VIDEO_FORMAT_BGR, { 1, 2, 3, 4, 5, 6 }, { 4, 0, 6, 1, 0, 3 } },
    { GST_VIDEO_FORMAT_xRGB, { 0, 1, 2, 3, 0, 4, 5, 6 },
        { 0, 4, 0, 6, 0, 1, 0, 3 } },
  };
  const DlpRetouch retouch = { .flip_x = TRUE, .dark = GST_DLP_LEDS_GREEN };

  for (guint i = 0; i < G_N_ELEMENTS (rows); i++) {
    guint8 drawn[8] = { 0 };
    GstVideoFrame source = { .data = { (gpointer) rows[i].in } },
                  target = { .data = { drawn } };

    gst_video_info_set_format (&source.info, rows[i].format, 2, 1);
    target.info = source.info;
    dlp_retouch_draw (&retouch, &source, &target);
    fail_if (memcmp (drawn, rows[i].out, sizeof drawn), "format %u", i);
  }
}
GST_END_TEST;

DLP_CHECK_MAIN (displays, {
  ADD_TEST (the_dlpc100_learns_its_registers_sense_and_puts_it_back);
  ADD_TEST (the_dlpc100_stays_dark_if_the_profile_gives_the_sense);
  ADD_TEST (the_dlpc44xx_uses_its_lines_and_no_i2c);
  ADD_TEST (the_dlpc4422_warns_of_a_rate_that_it_lacks);
  ADD_TEST (the_dlpc100_warns_of_what_it_cannot_do);
  ADD_TEST (a_size_that_the_driver_lacks_is_not_blamed_on_the_output);
  ADD_TABLE_TEST (the_mode_suits_the_controller_first_and_then_the_stream,
      choices);
  ADD_TEST (a_frozen_picture_outlasts_a_change_of_mode);
  ADD_TEST (retouching_works_in_each_frame_buffer_format);
})
