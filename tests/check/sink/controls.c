/* SPDX-License-Identifier: LGPL-2.1-or-later */

#include "tests/check/sink/card.h"

#include <gst/controller/controller.h>

static const gchar *const boards[] = { "board=dlpdlcr2000evm",
  "board=dlpdlcr2000evm-rpi", "board=pico-kit", "board=dlp650ne-video",
  "board=dlp670re-video" };

/* No frame comes between the controls: each must act by itself. */
GST_START_TEST (controls_act_on_a_stalled_stream)
{
  static const gchar *const steps[][3] = {
    { "video-direction", "horiz", "GRWB" },
    { "video-direction", "vert", "BWRG" },
    { "video-direction", "180", "WBGR" },
    { "video-direction", "identity", CARD },
    { "led-enable", "red+blue", "RKBM" },
    { "curtain", "yellow", "RRRR" },
    { "led-enable", "none", DARK },
    { "led-enable", "red+green+blue", "YYYY" },
    { "curtain", "none", CARD },
  };
  g_autoptr (Projector) projector = projector_new (NULL, boards[__i__]);

  card_start (projector, CARD);
  for (guint i = 0; i < G_N_ELEMENTS (steps); i++) {
    gst_util_set_object_arg (G_OBJECT (projector->sink), steps[i][0],
        steps[i][1]);
    card_expect (projector, steps[i][2]);
  }

  fail_unless (gst_dlp_control_set_freeze (projector->control, TRUE, NULL));
  card_expect (projector, CARD);
  card_push (projector, "CMYK", NULL);
  card_expect (projector, CARD);
  fail_unless (gst_dlp_control_set_freeze (projector->control, FALSE, NULL));
  gst_sample_unref (projector_pull (projector));
  card_push (projector, "CMYK", NULL);
  card_expect (projector, "CMYK");
}
GST_END_TEST;

GST_START_TEST (controls_set_before_the_start_hold_from_the_first_frame)
{
  g_autofree gchar *properties = g_strconcat (boards[__i__],
      " video-direction=horiz led-enable=green freeze=true", NULL);
  g_autoptr (Projector) projector = projector_new (NULL, properties);

  card_start (projector, "GKGK");
  card_push (projector, "WWWW", NULL);
  card_expect (projector, "GKGK");
}
GST_END_TEST;

GST_START_TEST (controls_act_in_paused)
{
  g_autoptr (Projector) projector = projector_new (NULL, boards[0]);

  gst_element_set_state (projector->pipeline, GST_STATE_PAUSED);
  card_push (projector, CARD, NULL);
  card_expect (projector, CARD);
  fail_unless (gst_dlp_control_set_parked (projector->control, TRUE, NULL));
  card_expect (projector, DARK);
  fail_unless (gst_dlp_control_set_parked (projector->control, FALSE, NULL));
  card_expect (projector, CARD);
}
GST_END_TEST;

GST_START_TEST (unsupported_controls_are_errors_and_change_nothing)
{
  g_autoptr (Projector) projector =
      projector_new (NULL, "board=dlp650ne-video");
  g_autoptr (GError) unsupported = NULL, range = NULL;
  gboolean parked;

  assert_equals_int (gst_dlp_control_get_supported (projector->control),
      GST_DLP_CONTROL_LED_ENABLE | GST_DLP_CONTROL_VIDEO_DIRECTION |
          GST_DLP_CONTROL_FREEZE | GST_DLP_CONTROL_CURTAIN);
  fail_if (gst_dlp_control_set_led_red (projector->control, 0.5, &unsupported));
  fail_unless (g_error_matches (unsupported, GST_DLP_CONTROL_ERROR,
      GST_DLP_CONTROL_ERROR_UNSUPPORTED));
  fail_if (gst_dlp_control_set_led_red (projector->control, 1.5, &range));
  fail_unless (g_error_matches (range, GST_DLP_CONTROL_ERROR,
      GST_DLP_CONTROL_ERROR_RANGE));

  card_start (projector, CARD);
  g_object_set (projector->sink, "parked", TRUE, NULL);
  g_object_get (projector->sink, "parked", &parked, NULL);
  fail_if (parked);
  card_expect_on_model (projector, CARD);
  projector_expect_error (projector, "no parked control");
}
GST_END_TEST;

GST_START_TEST (a_control_source_is_followed_frame_by_frame)
{
  g_autoptr (Projector) projector =
      projector_new ("videotestsrc name=source pattern=white num-buffers=3",
          boards[0]);
  g_autoptr (GstControlSource) steps = gst_interpolation_control_source_new ();

  gst_timed_value_control_source_set (GST_TIMED_VALUE_CONTROL_SOURCE (steps), 0,
      0);
  gst_timed_value_control_source_set (GST_TIMED_VALUE_CONTROL_SOURCE (steps),
      20 * GST_MSECOND, 1);
  gst_timed_value_control_source_set (GST_TIMED_VALUE_CONTROL_SOURCE (steps),
      50 * GST_MSECOND, 0);
  gst_object_add_control_binding (GST_OBJECT (projector->sink),
      gst_direct_control_binding_new (GST_OBJECT (projector->sink), "parked",
          steps));

  fail_unless (projector_start (projector));
  projector_end (projector);
  card_expect (projector, "WWWW");
  card_expect (projector, DARK);
  card_expect (projector, "WWWW");
  fail_if (projector_has_picture (projector));
}
GST_END_TEST;

static void
drop_the_curtain (GstBus *bus, GstMessage *message, gpointer control)
{
  fail_unless (gst_dlp_control_set_curtain (control, GST_DLP_CURTAIN_CYAN,
      NULL));
}

GST_START_TEST (a_bus_handler_may_set_a_control)
{
  g_autoptr (Projector) projector =
      projector_new (NULL, "board=dlpdlcr2000evm refresh-rate=75");
  GstBus *bus = GST_ELEMENT_BUS (projector->pipeline);

  gst_bus_set_sync_handler (bus, NULL, NULL, NULL);
  gst_bus_enable_sync_message_emission (bus);
  g_signal_connect (bus, "sync-message::warning", G_CALLBACK (drop_the_curtain),
      projector->control);
  card_start (projector, "CCCC");
}
GST_END_TEST;

DLP_CHECK_MAIN (controls, {
  ADD_TABLE_TEST (controls_act_on_a_stalled_stream, boards);
  ADD_TABLE_TEST (controls_set_before_the_start_hold_from_the_first_frame,
      boards);
  ADD_TEST (controls_act_in_paused);
  ADD_TEST (unsupported_controls_are_errors_and_change_nothing);
  ADD_TEST (a_control_source_is_followed_frame_by_frame);
  ADD_TEST (a_bus_handler_may_set_a_control);
})
