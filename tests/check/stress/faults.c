/* SPDX-License-Identifier: LGPL-2.1-or-later */

/* Fails each port operation of a whole run in turn, for every board. */

#include "ext/sink/emulation.h"
#include "tests/check/common/projector.h"
#include "tests/check/common/faultyports.h"

#include <gst/app/app.h>

#define RUN_TIMEOUT (60 * GST_SECOND)

/* Small video modes keep the runs short. */
static const struct
{
  const gchar *profile, *properties, *fields;
} setups[] = {
  { "dlpdlcr2000evm\n[lines]\nresetz=a\npark=b\nled-enable=c\ninit-done=d",
      "on-stop=power-off chip-gain=off" },
  { "dlpdlcr2000evm-rpi", "led-green=0.9" },
  { "pico-kit\n[chip]\nled-on=0\nupright-x=1\nupright-y=1", "" },
  { "dlp650ne-video\n[lines]\nproj-on=a\nled-enable=b", "on-stop=power-off" },
  { "dlp670re-video", "video-size=320x200" },
  { "discovery4100", "" },
  { "dlpc410-stream", "", "format=GRAY, depth=2" },
  { "lightcrafter6500", "" },
  { "lightcrafter6500", "",
      "dlp-pattern=true, dlp-pattern-depth=8, dlp-patterns-per-frame=1" },
};

typedef struct
{
  Projector *projector;
  const gchar *fields;
  DlpModel *model; /* the same chip for a run that fails and for the next */
  FaultyPorts faulty;
  GstBuffer *white;
  guint refusals; /* errors from control functions */
  gboolean was_white;
} Bench;

/* A run that was cut short may break rules; the next one may not. */
static void
on_broken_rule (const gchar *text, gpointer data)
{
  Bench *bench = data;

  fail_unless (bench->faulty.failed != NULL, "%s", text);
}

static void
connect_faulty_ports (Projector *projector)
{
  Bench *bench = projector->user_data;
  guint fail_at = bench->faulty.fail_at;
  gboolean lasting = bench->faulty.lasting;

  if (!bench->model) {
    const DlpBoard *board = dlp_device_get_board (projector->device);
    DlpModelConfig config = dlp_emulation_config (board);

    config.warn = on_broken_rule;
    config.user_data = bench;
    bench->model = dlp_model_new (board->controller->name, &config);
  }
  faulty_ports_init (&bench->faulty, dlp_model_get_ports (bench->model));
  bench->faulty.fail_at = fail_at;
  bench->faulty.lasting = lasting;
  dlp_device_set_ports (projector->device, &bench->faulty.ports);
}

/* Test patterns and splash images are not white all over. */
static void
note_if_white (GstBuffer *picture, gpointer white)
{
  gsize pixels = gst_buffer_get_size (picture) / 4;

  for (gsize i = 1; i < 97; i++) {
    guint8 green = 0;

    gst_buffer_extract (picture, 4 * (pixels * i / 97) + 1, &green, 1);
    *(gboolean *) white &= green > 128;
  }
  gst_buffer_unref (picture);
}

static gboolean
shows_white (Bench *bench)
{
  gboolean white = TRUE;

  dlp_model_look (bench->model, note_if_white, &white);
  return white;
}

static gboolean
show_white (Bench *bench)
{
  Projector *projector = bench->projector;
  g_autofree gchar *fields =
      g_strjoin (", ", "framerate=60/1", bench->fields, NULL);
  g_autoptr (GstCaps) caps = projector_get_caps (projector, fields);
  guint64 shown = projector_get_count (projector, "frames-shown");
  GstDlpBitplanesInfo planes;
  GstVideoInfo video = { 0 };

  if (!bench->white) {
    gsize size = gst_dlp_bitplanes_info_from_caps (&planes, caps)
        ? planes.size
        : (gst_video_info_from_caps (&video, caps), video.size);

    bench->white = gst_buffer_new_allocate (NULL, size, NULL);
    gst_buffer_memset (bench->white, 0, 0xff, size);
  }
  projector_push (projector, caps, gst_buffer_copy (bench->white));
  while (projector_get_count (projector, "frames-shown") == shown) {
    if (g_async_queue_length (projector->errors) > 0)
      return FALSE;
    g_usleep (100);
  }
  return TRUE;
}

static gboolean
use_controls (Bench *bench)
{
  GstDlpControl *control = bench->projector->control;
  GstDlpControlFlags has = gst_dlp_control_get_supported (control);
  g_autoptr (GError) error = NULL;

  if ((!(has & GST_DLP_CONTROL_LED_RED) ||
          gst_dlp_control_set_led_red (control, 0.5, &error)) &&
      (!(has & GST_DLP_CONTROL_PARKED) ||
          (gst_dlp_control_set_parked (control, TRUE, &error) &&
              gst_dlp_control_set_parked (control, FALSE, &error))) &&
      gst_dlp_control_set_video_direction (control, GST_VIDEO_ORIENTATION_180,
          &error))
    return TRUE;
  assert_contains (error->message, FAULT_TEXT);
  bench->refusals++;
  return FALSE;
}

/* Start, frame, controls, frame, end and stop, as far as it gets. */
static void
run (Bench *bench, guint fail_at, gboolean lasting)
{
  Projector *projector = bench->projector;

  bench->faulty.fail_at = fail_at;
  bench->faulty.lasting = lasting;
  bench->refusals = 0;
  bench->was_white = FALSE;
  g_object_set (projector->sink, "led-red", -1.0, "parked", FALSE,
      "video-direction", GST_VIDEO_ORIENTATION_IDENTITY, NULL);

  if (projector_start (projector) && show_white (bench) &&
      use_controls (bench) && show_white (bench)) {
    if (!fail_at) {
      dlp_device_lock_model (projector->device);
      bench->was_white = shows_white (bench);
      dlp_device_unlock_model (projector->device);
    }
    gst_app_src_end_of_stream (GST_APP_SRC (projector->source));
    g_autoptr (GstMessage) end =
        gst_bus_timed_pop (GST_ELEMENT_BUS (projector->pipeline), RUN_TIMEOUT);
    fail_unless (end != NULL, "it hangs after operation %u", fail_at);
  }
  projector_stop (projector);
  assert_equals_int (bench->faulty.open_ports, 0);
}

/* The source's report that its stream has stopped is not the sink's. */
static guint
take_errors (Projector *projector)
{
  GstMessage *message;
  guint count = 0;

  while ((message = g_async_queue_try_pop (projector->errors))) {
    g_autoptr (GError) error = NULL;

    gst_message_parse_error (message, &error, NULL);
    if (GST_MESSAGE_SRC (message) == GST_OBJECT (projector->sink)) {
      assert_contains (error->message, FAULT_TEXT);
      count++;
    }
    gst_message_unref (message);
  }
  while ((message = g_async_queue_try_pop (projector->warnings)))
    gst_message_unref (message);
  return count;
}

static void
fail_and_restart (Bench *bench, guint operation, gboolean lasting)
{
  g_clear_pointer (&bench->model, dlp_model_free);
  run (bench, operation, lasting);

  /* A poll that falls between frames may shift the numbers a little. */
  guint errors = take_errors (bench->projector);
  g_autofree gchar *where = g_strdup_printf ("%s fault in operation %u, %s",
      lasting ? "lasting" : "single", operation, bench->faulty.failed);
  if (bench->faulty.failed) {
    /* A dead device fails a control and then the stop: two requests. */
    fail_unless (lasting ? errors <= 1 && errors + bench->refusals >= 1
                         : errors + bench->refusals == 1,
        "%u errors after a %s", errors + bench->refusals, where);
    fail_if (!lasting && shows_white (bench), "still lit after a %s", where);
  }

  run (bench, 0, FALSE);
  fail_unless (take_errors (bench->projector) == 0 && bench->was_white,
      "no restart after a %s", where);
}

GST_START_TEST (each_failure_gives_one_error_darkness_and_a_restart)
{
  g_autoptr (Projector) projector =
      projector_new (NULL, setups[__i__].properties);
  Bench bench = { projector, setups[__i__].fields };
  /* The sanitizers' run takes a share of the operations. */
  guint step = g_getenv ("DLP_TEST_SANITIZED") ? 7 : 1;

  projector_set_profile (projector, "[board]\nbase=%s", setups[__i__].profile);
  g_object_set (projector->sink, "preview-sink", NULL, NULL);
  projector->before_open = connect_faulty_ports;
  projector->user_data = &bench;

  run (&bench, 0, FALSE);
  fail_unless (bench.was_white && !shows_white (&bench));
  guint operations = bench.faulty.operations;
  for (guint operation = 1; operation <= operations; operation += step) {
    fail_and_restart (&bench, operation, FALSE);
    if (operation % 3 == 0)
      fail_and_restart (&bench, operation, TRUE);
  }

  GST_INFO ("%s: %u operations", setups[__i__].profile, operations);
  dlp_model_free (bench.model);
  gst_buffer_unref (bench.white);
}
GST_END_TEST;

DLP_CHECK_MAIN (faults, {
  ADD_TABLE_TEST (each_failure_gives_one_error_darkness_and_a_restart, setups);
})
