/* SPDX-License-Identifier: LGPL-2.1-or-later */

/* The Discovery 4100's driver against a board that is already running. */

#include "ext/models/discovery4100.h"
#include "tests/check/dlpc410/rig.h"

#define DMD(rig) dlp_discovery4100_model_get_dmd ((rig)->model)
#define COUNTERS(rig) dlp_discovery4100_model_get_counters ((rig)->model)
#define SHOWS(rig, frame) \
  mirrors_match (DMD (rig)->mirrors, (rig)->dmd, frame, 0)

static const gchar *const dmds[] = { "dlp7000", "dlp9500", "dlp650lnir" };

static void
change_rows (GstBuffer **frame, Rig *rig, guint row, guint count)
{
  gsize size = rig->dmd->width / 8;
  GstBuffer *changed = gst_buffer_copy_deep (*frame);

  gst_buffer_memset (changed, row * size, 0xa0 + count, count * size);
  gst_buffer_unref (*frame);
  *frame = changed;
}

/* The model complains of a full FIFO, of transfers that are not filled, of
 * filling left behind, and of a DLP9500's odd row that nothing pushes. */
GST_START_TEST (only_changed_rows_are_sent_within_the_fifos_rules)
{
  g_autoptr (Rig) rig = rig_new ("discovery4100", "dmd", dmds[__i__], NULL);
  g_autoptr (GstBuffer) frame = make_noise (rig->dmd, 1, 1);

  assert_works (rig, rig_start (rig) && rig_show (rig, frame));
  assert_equals_int (COUNTERS (rig).most_rows, 400);

  for (guint count = 0; count <= 34; count++) {
    guint64 before = DMD (rig)->rows_written;

    change_rows (&frame, rig, 7 * count, count);
    change_rows (&frame, rig, rig->dmd->height - count, count);
    assert_works (rig, rig_show (rig, frame));
    assert_equals_int (DMD (rig)->rows_written - before, 2 * count);
    fail_unless (SHOWS (rig, frame));
  }
}
GST_END_TEST;

GST_START_TEST (inspecting_leaves_the_generator_on_and_playing_stops_it)
{
  g_autoptr (Rig) rig = rig_new ("discovery4100", NULL);
  gboolean generating = FALSE;

  assert_works (rig, rig_open (rig, DLP_ACCESS_INSPECT));
  g_autoptr (GstStructure) status = dlp_device_describe (rig->device, NULL);
  gst_structure_get_boolean (status, "pattern-generator", &generating);
  fail_unless (generating);
  assert_equals_string (gst_structure_get_string (status, "firmware"), "2.0");
  assert_works (rig, rig_close (rig, DLP_ON_STOP_HOLD));
  assert_equals_int (dlp_discovery4100_model_get_register (rig->model, 0x24),
      3);

  assert_works (rig, rig_start (rig));
  assert_equals_int (dlp_discovery4100_model_get_register (rig->model, 0x24),
      2);
  fail_unless (plane_is_filled (DMD (rig)->mirrors, rig->dmd, 0));
}
GST_END_TEST;

GST_START_TEST (a_missing_dmd_is_refused)
{
  g_autoptr (Rig) rig = rig_new ("discovery4100", NULL);

  dlp_discovery4100_model_set_dmd_type (rig->model, 15);
  assert_fails (rig, rig_start (rig), "DMD type 15");
}
GST_END_TEST;

GST_START_TEST (controls_act_at_once_and_can_be_undone)
{
  g_autoptr (Rig) rig = rig_new ("discovery4100", NULL);
  g_autoptr (GstBuffer) first = make_noise (rig->dmd, 1, 1);
  g_autoptr (GstBuffer) second = make_noise (rig->dmd, 1, 2);

  assert_works (rig, rig_start (rig) && rig_show (rig, first));
  rig->controls.parked = TRUE;
  assert_works (rig, rig_apply (rig) && rig_show (rig, second));
  fail_unless (mirrors_are_flat (DMD (rig), rig->dmd));
  fail_unless (plane_is_filled (DMD (rig)->memory, rig->dmd, 0));

  rig->controls.parked = FALSE;
  assert_works (rig, rig_apply (rig));
  fail_unless (SHOWS (rig, second));

  rig->controls.freeze = TRUE;
  assert_works (rig, rig_apply (rig) && rig_show (rig, first));
  fail_unless (SHOWS (rig, second));

  rig->controls.curtain = GST_DLP_CURTAIN_WHITE;
  assert_works (rig, rig_apply (rig));
  fail_unless (plane_is_filled (DMD (rig)->mirrors, rig->dmd, 0xff));
  rig->controls.curtain = GST_DLP_CURTAIN_RED;
  assert_fails (rig, rig_apply (rig), "no colours");

  rig->controls = (DlpControlState) DLP_CONTROL_STATE_INIT;
  assert_works (rig, rig_apply (rig));
  fail_unless (SHOWS (rig, first));
}
GST_END_TEST;

GST_START_TEST (only_power_off_is_final)
{
  g_autoptr (Rig) rig = rig_new ("discovery4100", NULL);
  g_autoptr (GstBuffer) frame = make_noise (rig->dmd, 1, 1);

  for (DlpOnStop how = 0; how <= DLP_ON_STOP_POWER_OFF; how++) {
    assert_works (rig, rig_start (rig) && rig_show (rig, frame));
    fail_unless (SHOWS (rig, frame));
    assert_works (rig, rig_close (rig, how));
    assert_equals_int (DMD (rig)->power_floated, how == DLP_ON_STOP_POWER_OFF);
    assert_equals_int (mirrors_are_flat (DMD (rig), rig->dmd),
        how == DLP_ON_STOP_PARK || how == DLP_ON_STOP_POWER_OFF);
    fail_unless (how == DLP_ON_STOP_HOLD
            ? SHOWS (rig, frame)
            : plane_is_filled (DMD (rig)->mirrors, rig->dmd, 0));
  }
  assert_fails (rig, rig_start (rig), "press SW2");
}
GST_END_TEST;

GST_START_TEST (each_frame_takes_one_trigger_and_gives_one_pulse)
{
  g_autoptr (Rig) rig = rig_new ("discovery4100", "frame-pulse", "true",
      "trigger", __i__ ? "true" : "false", "trigger-timeout", "50", NULL);
  g_autoptr (GstBuffer) frame = NULL;

  assert_works (rig, rig_start (rig));
  for (guint i = 1; i <= 3; i++) {
    gst_clear_buffer (&frame);
    frame = make_noise (rig->dmd, 1, i);
    assert_works (rig, rig_show (rig, frame));
    fail_unless (SHOWS (rig, frame));
    assert_equals_int (COUNTERS (rig).frame_pulses, i);
    assert_equals_int (COUNTERS (rig).triggers, __i__ ? i : 0);
  }
  if (__i__) {
    g_autoptr (GstBuffer) unseen = make_noise (rig->dmd, 1, 4);

    dlp_discovery4100_model_set_trigger_delay (rig->model, -1);
    assert_fails (rig, rig_show (rig, unseen), "No trigger came within 50 ms");
    assert_works (rig, rig_close (rig, DLP_ON_STOP_HOLD));
    fail_unless (SHOWS (rig, frame));
    fail_unless (mirrors_match (DMD (rig)->memory, rig->dmd, frame, 0));
  }
}
GST_END_TEST;

static const DlpModelFault faults[] = { DLP_MODEL_FAULT_REFUSE,
  DLP_MODEL_FAULT_TIMEOUT, DLP_MODEL_FAULT_UNPLUG };

GST_START_TEST (any_transfer_may_fail)
{
  gboolean unplugs = faults[__i__] == DLP_MODEL_FAULT_UNPLUG, played = FALSE;
  g_autoptr (Rig) rig = rig_new ("discovery4100", NULL);
  g_autoptr (GstBuffer) frame = make_noise (rig->dmd, 1, 1);
  guint after = 0;

  for (; !played; after++) {
    assert_works (rig, rig_start (rig) && rig_close (rig, DLP_ON_STOP_PARK));
    dlp_model_inject (rig->model, faults[__i__], after, 1);
    played = rig_start (rig) && rig_show (rig, frame) &&
        rig_close (rig, DLP_ON_STOP_PARK);
    fail_unless (played || rig->error->domain == DLP_PORT_ERROR);
    if (rig->is_open)
      assert_equals_int (rig_close (rig, DLP_ON_STOP_PARK), !unplugs);
    fail_unless (unplugs || mirrors_are_flat (DMD (rig), rig->dmd));

    dlp_model_inject (rig->model, faults[__i__], 0, 0);
    assert_works (rig, rig_start (rig) && rig_show (rig, frame));
    fail_unless (SHOWS (rig, frame));
    assert_works (rig, rig_close (rig, DLP_ON_STOP_PARK));
  }
  fail_unless (after > 50);
}
GST_END_TEST;

GST_START_TEST (a_silent_board_is_waited_for_once)
{
  g_autoptr (Rig) rig = rig_new ("discovery4100", NULL);
  g_autoptr (GstBuffer) frame = make_noise (rig->dmd, 1, 1);
  DlpClock *clock = dlp_model_get_ports (rig->model)->clock;

  assert_works (rig, rig_start (rig));
  dlp_model_inject (rig->model, DLP_MODEL_FAULT_TIMEOUT, 0, DLP_MODEL_ALWAYS);
  fail_if (rig_show (rig, frame));
  gint64 start = clock->now (clock);
  fail_if (rig_close (rig, DLP_ON_STOP_POWER_OFF));
  fail_unless (clock->now (clock) - start < G_TIME_SPAN_SECOND / 2);
}
GST_END_TEST;

DLP_CHECK_MAIN (discovery, {
  ADD_TEST (a_silent_board_is_waited_for_once);
  ADD_TABLE_TEST (only_changed_rows_are_sent_within_the_fifos_rules, dmds);
  ADD_TEST (inspecting_leaves_the_generator_on_and_playing_stops_it);
  ADD_TEST (a_missing_dmd_is_refused);
  ADD_TEST (controls_act_at_once_and_can_be_undone);
  ADD_TEST (only_power_off_is_final);
  tcase_add_loop_test (tests, each_frame_takes_one_trigger_and_gives_one_pulse,
      0, 2);
  ADD_TABLE_TEST (any_transfer_may_fail, faults);
})
