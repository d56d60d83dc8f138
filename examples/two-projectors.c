/* SPDX-License-Identifier: LGPL-2.1-or-later */

/* Shows the two halves of one wide picture on two emulated projectors. They are
 * in one pipeline, so they share its clock and show each frame together.
 *
 *   cc two-projectors.c -o two-projectors \
 *       $(pkg-config --cflags --libs gstreamer-1.0)
 *   ./two-projectors
 */

#include <gst/gst.h>

#include <stdlib.h>

/* In pattern mode each sink tells when a frame is up. */
#define PROJECTOR(side, crop) \
  " split. ! queue ! videocrop " crop \
  "=640 ! dlpformat mode=pattern ! dlpsink name=" side \
  " board=dlpdlcr2000evm emulate=true"

#define PIPELINE \
  "videotestsrc pattern=ball num-buffers=60 ! " \
  "video/x-raw,format=BGRx,width=1280,height=360 ! tee name=split" PROJECTOR ( \
      "left", "right") PROJECTOR ("right", "left")

static void
add_window (GstElement *pipeline, const gchar *name)
{
  g_autoptr (GstElement) sink = gst_bin_get_by_name (GST_BIN (pipeline), name);

  g_object_set (sink, "preview-sink",
      gst_element_factory_make ("autovideosink", NULL), NULL);
}

static void
print_frame (GstMessage *message)
{
  GstClockTime due;

  gst_structure_get_uint64 (gst_message_get_structure (message), "running-time",
      &due);
  g_print ("%s shows the frame of %" GST_TIME_FORMAT "\n",
      GST_MESSAGE_SRC_NAME (message), GST_TIME_ARGS (due));
}

int
main (int argc, char **argv)
{
  g_autoptr (GError) error = NULL;

  gst_init (&argc, &argv);
  g_autoptr (GstElement) pipeline = gst_parse_launch_full (PIPELINE, NULL,
      GST_PARSE_FLAG_FATAL_ERRORS, &error);

  if (pipeline) {
    if (g_getenv ("DISPLAY") || g_getenv ("WAYLAND_DISPLAY")) {
      add_window (pipeline, "left");
      add_window (pipeline, "right");
    }
    gst_element_set_state (pipeline, GST_STATE_PLAYING);

    for (gboolean ended = FALSE; !ended;) {
      g_autoptr (GstMessage) message =
          gst_bus_timed_pop (GST_ELEMENT_BUS (pipeline), GST_CLOCK_TIME_NONE);

      if (gst_message_has_name (message, "dlp-pattern-shown"))
        print_frame (message);
      if (GST_MESSAGE_TYPE (message) == GST_MESSAGE_ERROR)
        gst_message_parse_error (message, &error, NULL);
      ended = error || GST_MESSAGE_TYPE (message) == GST_MESSAGE_EOS;
    }
    gst_element_set_state (pipeline, GST_STATE_NULL);
  }

  if (error)
    g_printerr ("%s\n", error->message);
  return error ? EXIT_FAILURE : EXIT_SUCCESS;
}
