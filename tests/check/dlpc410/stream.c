/* SPDX-License-Identifier: LGPL-2.1-or-later */

/* The stream's driver against the model of its FPGA. */

#include "ext/models/dlpc410-stream.h"
#include "tests/check/dlpc410/rig.h"

#include <glib/gstdio.h>

#include <fcntl.h>
#include <sys/stat.h>

#define DMD(rig) dlp_dlpc410_stream_model_get_dmd ((rig)->model)
#define STATE(rig) dlp_dlpc410_stream_model_get_state ((rig)->model)
#define LIT(rig, led) dlp_dlpc410_stream_model_get_lit ((rig)->model, led)
#define SHOWS(rig, frame) \
  mirrors_match (DMD (rig)->mirrors, (rig)->dmd, frame, 0)

static gboolean
drain (Rig *rig)
{
  return dlp_device_drain (rig->device, NULL, &rig->error);
}

static const struct
{
  const gchar *dmd, *format;
  gint rate;
} ramps[] = {
  { "dlp7000", "GRAY", 60 },
  { "dlp7000", "GRAY", 1190 },
  { "dlp7000", "RGB", 60 },
  { "dlp9500", "GRAY", 360 },
  { "dlp650lnir", "GRAY", 120 },
};

/* Once with another frame to follow, and once at the end of the stream. */
GST_START_TEST (gray_is_linear_in_every_reset_mode)
{
  static const gchar *const modes[] = { "global", "quad", "dual", "single" };
  guint n_channels = g_str_equal (ramps[__i__].format, "RGB") ? 3 : 1;

  for (guint m = 0; m < G_N_ELEMENTS (modes); m++) {
    g_autoptr (Rig) rig = rig_new ("dlpc410-stream", "dmd", ramps[__i__].dmd,
        "reset-mode", modes[m], NULL);
    g_autoptr (GstBuffer) frame = make_ramps (rig->dmd, n_channels);

    assert_works (rig,
        rig_open (rig, DLP_ACCESS_PLAY) &&
            rig_configure (rig, ramps[__i__].format, 8, ramps[__i__].rate));
    guint64 start = STATE (rig).time;
    assert_works (rig, rig_show (rig, frame) && (m % 2 || drain (rig)));
    if (m % 2) {
      assert_works (rig, rig_show (rig, frame));
      fail_unless (ABS (STATE (rig).time - start - 2e9 / ramps[__i__].rate) <=
          2 * rig->dmd->row_time);
    }
    for (guint c = 0; c < n_channels; c++)
      assert_ramps (LIT (rig, c), rig->dmd, c);
  }
}
GST_END_TEST;

GST_START_TEST (the_data_sheets_rates_play_and_more_is_refused)
{
  g_autoptr (Rig) rig = rig_new ("dlpc410-stream", NULL);
  g_autoptr (GstBuffer) pattern = make_noise (rig->dmd, 1, 1);
  g_autoptr (GstBuffer) gray = make_ramps (rig->dmd, 1);

  assert_works (rig,
      rig_open (rig, DLP_ACCESS_PLAY) && rig_configure (rig, "GRAY", 1, 32552));
  guint64 start = STATE (rig).time;
  assert_works (rig, rig_show (rig, pattern) && rig_show (rig, pattern));
  fail_unless (SHOWS (rig, pattern));
  assert_equals_uint64 (STATE (rig).time - start, 2 * (768 + 1) * 40);

  assert_works (rig,
      rig_configure (rig, "GRAY", 8, 1900) && rig_show (rig, gray) &&
          drain (rig));
  assert_ramps (LIT (rig, 0), rig->dmd, 0);
  assert_fails (rig, rig_configure (rig, "GRAY", 1, 32553), "at most 32552");
  fail_unless (rig->error->code == GST_CORE_ERROR_NEGOTIATION);
}
GST_END_TEST;

GST_START_TEST (a_steady_light_gets_no_colour_and_no_pulses)
{
  g_autoptr (Rig) rig = rig_new ("dlpc410-stream", "light", "steady", NULL);

  assert_works (rig, rig_start (rig) && rig_configure (rig, "GRAY", 8, 60));
  g_autoptr (GstCaps) caps = dlp_device_get_caps (rig->device);
  assert_equals_string (gst_structure_get_string (gst_caps_get_structure (caps,
                                                      0),
                            "format"),
      "GRAY");
  assert_fails (rig, rig_configure (rig, "GRAY", 8, 1900), "pulses");
  rig->controls.curtain = GST_DLP_CURTAIN_RED;
  assert_fails (rig, rig_apply (rig), "no colours");
}
GST_END_TEST;

GST_START_TEST (shares_and_controls_travel_in_the_stream)
{
  g_autoptr (Rig) rig = rig_new ("dlpc410-stream", "share-red", "3", NULL);
  g_autoptr (GstBuffer) white = make_noise (rig->dmd, 3, 1);

  gst_buffer_memset (white, 0, 0xff, G_MAXSSIZE);
  assert_works (rig,
      rig_start (rig) && rig_configure (rig, "RGB", 1, 60) &&
          rig_show (rig, white));
  rig->controls.led_enable = GST_DLP_LEDS_RED | GST_DLP_LEDS_BLUE;
  assert_works (rig, rig_apply (rig) && rig_show (rig, white));
  fail_unless (ABS ((gdouble) LIT (rig, 0)[0] / LIT (rig, 2)[0] - 3) < 1e-3);
  assert_equals_uint64 (LIT (rig, 1)[0], 0);

  rig->controls.curtain = GST_DLP_CURTAIN_YELLOW;
  assert_works (rig, rig_apply (rig) && rig_show (rig, white));
  dlp_dlpc410_stream_model_run_dry (rig->model);
  fail_unless (plane_is_filled (DMD (rig)->mirrors, rig->dmd, 0xff));
  assert_equals_int (STATE (rig).leds, 1);

  rig->controls.parked = TRUE;
  assert_works (rig, rig_apply (rig));
  dlp_dlpc410_stream_model_run_dry (rig->model);
  fail_unless (mirrors_are_flat (DMD (rig), rig->dmd));
  assert_equals_int (STATE (rig).leds, 0);
}
GST_END_TEST;

GST_START_TEST (a_variable_rate_holds_patterns_and_repeats_gray)
{
  g_autoptr (Rig) rig = rig_new ("dlpc410-stream", NULL);
  g_autoptr (GstBuffer) older = make_noise (rig->dmd, 1, 1);
  g_autoptr (GstBuffer) newer = make_noise (rig->dmd, 1, 2);
  g_autoptr (GstBuffer) gray = make_noise (rig->dmd, 2, 3);

  assert_works (rig,
      rig_start (rig) && rig_configure (rig, "GRAY", 1, 0) &&
          rig_show (rig, older));
  rig->controls.freeze = TRUE;
  assert_works (rig, rig_apply (rig) && rig_show (rig, newer));
  dlp_dlpc410_stream_model_run_dry (rig->model);
  fail_unless (SHOWS (rig, older));
  assert_equals_int (STATE (rig).leds, 7);

  /* The frozen pattern is too small to stand in for this. */
  GST_BUFFER_DURATION (gray) = 50 * GST_MSECOND;
  guint64 start = STATE (rig).time;
  assert_works (rig, rig_configure (rig, "GRAY", 2, 0) && rig_show (rig, gray));
  fail_unless (ABS (STATE (rig).time - start - 50e6) < 0.1e6);
}
GST_END_TEST;

GST_START_TEST (only_power_off_is_final)
{
  g_autoptr (Rig) rig = rig_new ("dlpc410-stream", NULL);
  g_autoptr (GstBuffer) frame = make_noise (rig->dmd, 1, 1);

  for (DlpOnStop how = 0; how <= DLP_ON_STOP_POWER_OFF; how++) {
    assert_works (rig,
        rig_start (rig) && rig_show (rig, frame) && rig_close (rig, how));
    assert_equals_int (DMD (rig)->power_floated, how == DLP_ON_STOP_POWER_OFF);
    assert_equals_int (mirrors_are_flat (DMD (rig), rig->dmd),
        how == DLP_ON_STOP_PARK || how == DLP_ON_STOP_POWER_OFF);
    assert_equals_int (SHOWS (rig, frame), how == DLP_ON_STOP_HOLD);
    assert_equals_int (STATE (rig).leds, how == DLP_ON_STOP_HOLD ? 7 : 0);
  }
  assert_equals_int (STATE (rig).underruns, 0);
}
GST_END_TEST;

/* Frames of 10 s are written at most 100 ms before they are due. */
GST_START_TEST (the_stream_is_paced)
{
  g_autoptr (Rig) rig = rig_new ("dlpc410-stream", NULL);
  g_autoptr (GstBuffer) frame = make_noise (rig->dmd, 1, 1);
  g_autoptr (GstCaps) caps = gst_caps_from_string (
      "video/x-dlp-bitplanes, format=GRAY, depth=1, width=1024, height=768, "
      "framerate=1/10");
  DlpClock *clock = dlp_model_get_ports (rig->model)->clock;
  gint64 start = clock->now (clock);

  assert_works (rig,
      rig_open (rig, DLP_ACCESS_PLAY) &&
          dlp_device_configure (rig->device, caps, &(DlpDeviceTiming){ 0 },
              NULL, &rig->error) &&
          rig_show (rig, frame));
  assert_equals_int64 (clock->now (clock), start);
  assert_works (rig, rig_show (rig, frame));
  fail_unless (ABS (clock->now (clock) - start - 9.9e6) < 5e3);

  rig->controls.led_enable = GST_DLP_LEDS_NONE;
  assert_works (rig, rig_apply (rig));
  assert_equals_int (STATE (rig).leds, 0);
}
GST_END_TEST;

static const DlpModelFault faults[] = { DLP_MODEL_FAULT_REFUSE,
  DLP_MODEL_FAULT_TIMEOUT, DLP_MODEL_FAULT_UNPLUG };

/* Short writes put the fault at any place within a record. */
GST_START_TEST (any_write_may_fail)
{
  gboolean unplugs = faults[__i__] == DLP_MODEL_FAULT_UNPLUG, played = FALSE;
  g_autoptr (Rig) rig = rig_new ("dlpc410-stream", NULL);
  g_autoptr (GstBuffer) frame = make_noise (rig->dmd, 1, 1);
  guint after = 0;

  dlp_model_inject (rig->model, DLP_MODEL_FAULT_SHORT_WRITE, 0,
      DLP_MODEL_ALWAYS);
  for (; !played; after++) {
    dlp_model_inject (rig->model, faults[__i__], after, 1);
    played = rig_start (rig) && rig_show (rig, frame) &&
        rig_close (rig, DLP_ON_STOP_PARK);
    fail_unless (played || rig->error->domain == DLP_PORT_ERROR);
    if (rig->is_open)
      assert_equals_int (rig_close (rig, DLP_ON_STOP_PARK), !unplugs);
    fail_unless (unplugs || mirrors_are_flat (DMD (rig), rig->dmd));
    fail_unless (plane_is_filled (DMD (rig)->mirrors, rig->dmd, 0));
    assert_equals_int (STATE (rig).leds, 0);

    dlp_model_inject (rig->model, faults[__i__], 0, 0);
    assert_works (rig, rig_start (rig) && rig_show (rig, frame));
    fail_unless (SHOWS (rig, frame));
    assert_works (rig, rig_close (rig, DLP_ON_STOP_PARK));
  }
  fail_unless (after > 30);
}
GST_END_TEST;

/* Half-way through a record, the frame goes on, is flushed, or runs dry. */
GST_START_TEST (a_broken_off_frame_spoils_nothing)
{
  g_autoptr (Rig) rig = rig_new ("dlpc410-stream", NULL);
  g_autoptr (GstBuffer) frame = make_ramps (rig->dmd, 1);

  assert_works (rig, rig_start (rig) && rig_configure (rig, "GRAY", 8, 500));
  dlp_model_inject (rig->model, DLP_MODEL_FAULT_SHORT_WRITE, 1, 2);
  dlp_model_inject (rig->model, DLP_MODEL_FAULT_TIMEOUT, 3, 1);
  fail_if (rig_show (rig, frame));
  if (__i__ == 1) {
    dlp_device_flush (rig->device);
  } else if (__i__ == 2) {
    dlp_dlpc410_stream_model_run_dry (rig->model);
    assert_works (rig, rig_show (rig, frame));
    fail_unless (plane_is_filled (DMD (rig)->mirrors, rig->dmd, 0));
    assert_equals_int (STATE (rig).leds, 0);
  }
  assert_works (rig, rig_show (rig, frame) && drain (rig));
  assert_ramps (LIT (rig, 0), rig->dmd, 0);
  assert_equals_int (STATE (rig).starts, ((gint[]){ 2, 4, 3 })[__i__]);
}
GST_END_TEST;

GST_START_TEST (the_preview_shows_what_went_in)
{
  g_autoptr (Projector) projector = projector_new (
      "videotestsrc name=source num-buffers=1 pattern=solid-color "
      "foreground-color=0xffff8000 ! video/x-raw,format=RGB ! "
      "dlpformat dither=none",
      "board=dlpc410-stream share-green=2");

  fail_unless (projector_start (projector));
  g_autoptr (GstSample) picture = projector_pull (projector);
  assert_equals_int_hex (picture_get_pixel (picture, 512, 700), 0xff8000);
  projector_end (projector);
}
GST_END_TEST;

/* A file that gets no frame, and a FIFO whose reader takes nothing. */
GST_START_TEST (real_files_and_fifos_are_left_in_order)
{
  g_autofree gchar *folder = g_dir_make_tmp (NULL, NULL);
  g_autofree gchar *path = g_build_filename (folder, "stream", NULL);
  g_autoptr (Projector) projector =
      projector_new (__i__ ? "videotestsrc name=source ! dlpformat" : NULL,
          "board=dlpc410-stream emulate=false stream-timeout=200");
  g_autofree gchar *kept = NULL;

  g_object_set (projector->sink, "device", path, "preview-sink", NULL, NULL);
  if (__i__) {
    assert_equals_int (mkfifo (path, 0600), 0);
    gint reader = g_open (path, O_RDONLY | O_NONBLOCK, 0);
    projector_start (projector);
    projector_expect_error (projector, path);
    g_close (reader, NULL);
  } else {
    g_file_set_contents (path, "older", -1, NULL);
    fail_unless (projector_start (projector));
    projector_end (projector);
    projector_stop (projector);
    g_file_get_contents (path, &kept, NULL, NULL);
    assert_equals_string (kept, "older");
  }
  g_remove (path);
  assert_equals_int (g_rmdir (folder), 0);
}
GST_END_TEST;

DLP_CHECK_MAIN (stream, {
  ADD_TABLE_TEST (gray_is_linear_in_every_reset_mode, ramps);
  ADD_TEST (the_data_sheets_rates_play_and_more_is_refused);
  ADD_TEST (a_steady_light_gets_no_colour_and_no_pulses);
  ADD_TEST (shares_and_controls_travel_in_the_stream);
  ADD_TEST (a_variable_rate_holds_patterns_and_repeats_gray);
  ADD_TEST (only_power_off_is_final);
  ADD_TEST (the_stream_is_paced);
  ADD_TABLE_TEST (any_write_may_fail, faults);
  tcase_add_loop_test (tests, a_broken_off_frame_spoils_nothing, 0, 3);
  ADD_TEST (the_preview_shows_what_went_in);
  tcase_add_loop_test (tests, real_files_and_fifos_are_left_in_order, 0, 2);
})
