/* SPDX-License-Identifier: LGPL-2.1-or-later */

/* A DLPC900 that refuses, garbles or falls silent. */

#include "ext/controllers/dlpc900/messages.h"
#include "tests/check/dlpc900/wire.h"

typedef struct
{
  DlpHidPort port;
  const guint8 (*reports)[8];
} Script;

/* Replies to a read of the LED currents, whose sequence number is 1. */
static const struct
{
  const gchar *error;
  guint8 reports[11][8];
} replies[] = {
  { NULL, { { 0xc0, 1, 3, 0, 7, 8, 9 } } },
  { NULL, { { 0xc0, 0, 3 }, { 0x40, 1 }, { 0xc0, 1, 3, 0, 7, 8, 9 } } },
  { NULL, { { 0xc0, 1, 61, 0, 7, 8, 9 }, { 1 } } },
  { "garbled", { { 0xc0, 1, 2 } } },
  { "garbled", { { 0xc0, 1, 0xff, 0xff } } },
  { "garbled",
      { { 1 }, { 1 }, { 1 }, { 1 }, { 1 }, { 1 }, { 1 }, { 1 }, { 1 } } },
  { "silent", { { 0xc0, 1, 61 } } },
  { "LED current command (0B01): not allowed in this display mode (code 5)",
      { { 0xe0, 1 }, { 0xc0, 2, 1, 0, 5 } } },
  { "no known reason (code 99)", { { 0xe0, 1 }, { 0xc0, 2, 1, 0, 99 } } },
  { "no known reason", { { 0xe0, 1 }, { 0xe0, 2 } } },
};

static gboolean
script_write (DlpHidPort *port, const guint8 *report, GError **error)
{
  return TRUE;
}

static gboolean
script_read (DlpHidPort *port, guint8 *report, gint64 timeout,
    GCancellable *cancellable, GError **error)
{
  Script *self = (Script *) port;

  fail_unless (timeout > 0 && timeout <= 5 * G_TIME_SPAN_SECOND);
  if (!**self->reports) {
    g_set_error (error, DLP_PORT_ERROR, DLP_PORT_ERROR_TIMEOUT, "silent");
    return FALSE;
  }
  memset (report, 0, DLP_HID_REPORT_SIZE);
  memcpy (report, *self->reports++, 8);
  return TRUE;
}

GST_START_TEST (reads_only_its_own_reply)
{
  for (guint i = 0; i < G_N_ELEMENTS (replies); i++) {
    Script script = { { { "script" }, script_write, script_read },
      replies[i].reports };
    Dlpc900Link link = { &script.port };
    g_autoptr (GError) error = NULL;
    guint8 data[3];

    assert_equals_int (dlpc900_read (&link, DLPC900_LED_CURRENTS, data, &error),
        !replies[i].error);
    if (replies[i].error)
      assert_contains (error->message, replies[i].error);
    else
      fail_if (memcmp (data, "\7\10\11", 3));
    fail_if (**script.reports, "script %u was not read to its end", i);
  }
}
GST_END_TEST;

GST_START_TEST (names_what_the_chip_objects_to)
{
  g_autoptr (Wire) w = wire_new ("");

  dlp_dlpc900_model_set_dmd_id (w->model, 2);
  assert_refused (w, wire_open (w, DLP_ACCESS_PLAY), "DLP9000");
  dlp_dlpc900_model_set_dmd_id (w->model, 1);
  dlp_dlpc900_model_set_faults (w->model, 0x02);
  assert_refused (w, wire_open (w, DLP_ACCESS_PLAY), "does not match the DMD");
  dlp_dlpc900_model_set_faults (w->model, 0x01);
  assert_refused (w, wire_open (w, DLP_ACCESS_PLAY), "not initialised");
  dlp_dlpc900_model_set_faults (w->model, 0);

  w->absent_for = G_MAXUINT;
  assert_refused (w, wire_open (w, DLP_ACCESS_PLAY), "No screen");
  fail_unless (STATE (w).parked);
  w->absent_for = 0;

  dlp_dlpc900_model_fail_command (w->model, 0x1a34, 12);
  assert_refused (w, wire_play (w, PACKED (8, 3)),
      "the dark time is out of range (code 12). Change pattern-dark-time");
  dlp_dlpc900_model_fail_command (w->model, 0x1a34, 0);

  assert_done (w, wire_configure (w, PACKED (8, 3)) && wire_show (w));
  dlp_dlpc900_model_set_faults (w->model, 0x48);
  assert_done (w, wire_drain (w));
  wire_take (w->warnings, "reports: forced swap. ");
  assert_done (w, wire_close (w, DLP_ON_STOP_PARK));
}
GST_END_TEST;

/* The chip has acted each time, but the driver cannot know. */
GST_START_TEST (survives_the_loss_of_any_reply)
{
  g_autoptr (Wire) w = wire_new ("");
  gboolean played = FALSE;
  guint lost = 0;

  dlp_dlpc900_model_set_lock_time (w->model, 0);
  dlp_dlpc900_model_set_firmware (w->model, 5, 0, 0);
  for (; !played; lost++) {
    dlp_model_inject (w->model, DLP_MODEL_FAULT_SILENCE, lost, 1);
    gboolean opened = wire_open (w, DLP_ACCESS_PLAY);
    played = opened && wire_configure (w, PACKED (8, 2)) && wire_show (w) &&
        wire_drain (w);
    fail_unless (played ||
        g_error_matches (w->error, DLP_PORT_ERROR, DLP_PORT_ERROR_TIMEOUT));

    dlp_model_inject (w->model, DLP_MODEL_FAULT_SILENCE, 0, 0);
    if (opened)
      assert_done (w, wire_close (w, DLP_ON_STOP_PARK));
    fail_unless (STATE (w).parked || !strstr (w->writes->str, "[1A07"),
        "unsafe after the loss of reply %u", lost);
    g_string_truncate (w->writes, 0);
  }
  fail_unless (lost > 30);
}
GST_END_TEST;

static gboolean
configure_patterns (Wire *w)
{
  return wire_configure (w, PACKED (8, 1));
}

static gboolean
configure_video (Wire *w)
{
  return wire_configure (w, VIDEO);
}

/* As the sink does: a step that was cancelled is taken again. */
static void
take_step (Wire *w, gboolean (*step) (Wire *))
{
  gboolean done = step (w);

  assert_equals_int (done, !g_cancellable_is_cancelled (w->cancellable));
  if (done)
    return;
  fail_unless (g_error_matches (w->error, G_IO_ERROR, G_IO_ERROR_CANCELLED));
  g_cancellable_reset (w->cancellable);
  assert_done (w, step (w));
}

/* The model objects to a command that comes before the last reply is read. */
GST_START_TEST (a_flush_ends_the_wait_for_any_reply)
{
  g_autoptr (Wire) w = wire_new (AT_120_HZ);
  gboolean flushed = TRUE;
  guint command = 0;

  dlp_dlpc900_model_set_lock_time (w->model, 0);
  dlp_dlpc900_model_set_firmware (w->model, 5, 0, 0);
  while (flushed) {
    dlp_dlpc900_model_boot (w->model, 0);
    w->controls.led_enable = GST_DLP_LEDS_RED;
    assert_done (w, wire_open (w, DLP_ACCESS_PLAY));
    const guint8 *leds = dlp_dlpc900_model_get_setting (w->model, 0x1a07);
    w->flush_in = ++command;

    take_step (w, configure_patterns);
    take_step (w, wire_show);
    wire_take (w->writes, "[1A03 02]*[1A01 00][1A01 01]*[1A24 02]*[frame]");
    fail_unless (STATE (w).running && *leds == 0x08, "command %u", command);
    fail_if (STATE (w).parked || STATE (w).stuck_blocks, "command %u", command);

    take_step (w, wire_drain);
    fail_if (STATE (w).running, "command %u", command);

    take_step (w, configure_video);
    fail_unless (STATE (w).mode == 0 && *leds == 0x01, "command %u", command);
    fail_if (STATE (w).parked || STATE (w).stuck_blocks, "command %u", command);
    flushed = w->flush_in == 0;
    w->flush_in = 0;
    assert_done (w, wire_close (w, DLP_ON_STOP_PARK));
  }
  fail_unless (command > 25);
}
GST_END_TEST;

GST_START_TEST (parks_during_a_flush_though_the_owed_reply_is_lost)
{
  g_autoptr (Wire) w = wire_new ("");

  assert_done (w, wire_open (w, DLP_ACCESS_PLAY) && configure_patterns (w));
  w->flush_in = 2;
  fail_if (wire_show (w));
  dlp_model_inject (w->model, DLP_MODEL_FAULT_SILENCE, 0, 1);
  assert_done (w, wire_close (w, DLP_ON_STOP_PARK));
  wire_take (w->writes, "[1A24 02][1A07 00][1A24 00][0609 01]");
}
GST_END_TEST;

GST_START_TEST (stops_a_sequence_whose_start_was_flushed)
{
  g_autoptr (Wire) w = wire_new ("");

  assert_done (w, wire_open (w, DLP_ACCESS_PLAY) && configure_patterns (w));
  w->flush_in = 2;
  fail_unless (!wire_show (w) && STATE (w).running);
  g_cancellable_reset (w->cancellable);
  dlp_device_flush (w->device);
  assert_done (w, wire_drain (w));
  fail_if (STATE (w).running);
  assert_done (w, wire_close (w, DLP_ON_STOP_PARK));
}
GST_END_TEST;

DLP_CHECK_MAIN (failures, ADD_TEST (reads_only_its_own_reply),
    ADD_TEST (stops_a_sequence_whose_start_was_flushed),
    ADD_TEST (a_flush_ends_the_wait_for_any_reply),
    ADD_TEST (parks_during_a_flush_though_the_owed_reply_is_lost),
    ADD_TEST (names_what_the_chip_objects_to),
    ADD_TEST (survives_the_loss_of_any_reply))
