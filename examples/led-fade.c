/* SPDX-License-Identifier: LGPL-2.1-or-later */

/* Fades from the red LED to the blue one in two seconds, with GstController.
 *
 *   cc led-fade.c -o led-fade \
 *       $(pkg-config --cflags --libs gstreamer-controller-1.0)
 *   ./led-fade "dlpsink board=dlpdlcr2000evm"
 */

#include <gst/controller/controller.h>
#include <gst/gst.h>

#include <stdlib.h>

#define EMULATED \
  "dlpsink board=dlpdlcr2000evm emulate=true preview-sink=autovideosink"

static void
fade (GstElement *sink, const gchar *led, gdouble from, gdouble to)
{
  g_autoptr (GstControlSource) ramp = gst_interpolation_control_source_new ();

  g_object_set (ramp, "mode", GST_INTERPOLATION_MODE_LINEAR, NULL);
  gst_timed_value_control_source_set (GST_TIMED_VALUE_CONTROL_SOURCE (ramp), 0,
      from);
  gst_timed_value_control_source_set (GST_TIMED_VALUE_CONTROL_SOURCE (ramp),
      2 * GST_SECOND, to);
  /* Absolute, because the property's range begins at -1. */
  gst_object_add_control_binding (GST_OBJECT (sink),
      gst_direct_control_binding_new_absolute (GST_OBJECT (sink), led, ramp));
}

int
main (int argc, char **argv)
{
  g_autoptr (GError) error = NULL;

  gst_init (&argc, &argv);
  g_autofree gchar *line =
      g_strdup_printf ("videotestsrc pattern=white num-buffers=61 ! dlpformat "
                       "! %s name=projector",
          argc > 1 ? argv[1] : EMULATED);
  g_autoptr (GstElement) pipeline =
      gst_parse_launch_full (line, NULL, GST_PARSE_FLAG_FATAL_ERRORS, &error);

  if (pipeline) {
    g_autoptr (GstElement) sink =
        gst_bin_get_by_name (GST_BIN (pipeline), "projector");

    g_object_set (sink, "led-green", 0.0, NULL);
    fade (sink, "led-red", 1, 0);
    fade (sink, "led-blue", 0, 1);

    gst_element_set_state (pipeline, GST_STATE_PLAYING);
    g_autoptr (GstMessage) end =
        gst_bus_timed_pop_filtered (GST_ELEMENT_BUS (pipeline),
            GST_CLOCK_TIME_NONE, GST_MESSAGE_EOS | GST_MESSAGE_ERROR);
    if (GST_MESSAGE_TYPE (end) == GST_MESSAGE_ERROR)
      gst_message_parse_error (end, &error, NULL);
    gst_element_set_state (pipeline, GST_STATE_NULL);
  }

  if (error)
    g_printerr ("%s\n", error->message);
  return error ? EXIT_FAILURE : EXIT_SUCCESS;
}
