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
  ADD_TEST (retouching_works_in_each_frame_buffer_format);
})
