/* SPDX-License-Identifier: LGPL-2.1-or-later */

/* Plays a file, and sets the projector's controls from the keyboard.
 *
 *   cc player.c -o player $(pkg-config --cflags --libs gstreamer-dlp-1.0)
 *   ./player clip.mp4 "dlpsink board=dlpdlcr2000evm"
 *   ./player clip.mp4 "dlpsim ! autovideosink"
 */

#include <gst/dlp/dlp.h>

#include <glib-unix.h>
#include <stdlib.h>
#include <termios.h>
#include <unistd.h>

#define EMULATED \
  "dlpsink board=dlpdlcr2000evm emulate=true preview-sink=autovideosink"
#define KEYS \
  "r g b: LEDs  1-9: current  p: park  m: mirror  f: freeze  c: curtain  t: " \
  "test pattern  q: quit"

typedef struct
{
  GMainLoop *loop;
  GstDlpControl *control;
  int status;
} Player;

static gint
get (GstDlpControl *control, const gchar *property)
{
  gint value;

  g_object_get (control, property, &value, NULL);
  return value;
}

static gboolean
press (GstDlpControl *control, gchar key, GError **error)
{
  if (g_ascii_isdigit (key) && key != '0') {
    gdouble level = (key - '0') / 9.0;

    return gst_dlp_control_set_led_red (control, level, error) &&
        gst_dlp_control_set_led_green (control, level, error) &&
        gst_dlp_control_set_led_blue (control, level, error);
  }

  switch (key) {
    case 'r':
      return gst_dlp_control_set_led_enable (control,
          get (control, "led-enable") ^ GST_DLP_LEDS_RED, error);
    case 'g':
      return gst_dlp_control_set_led_enable (control,
          get (control, "led-enable") ^ GST_DLP_LEDS_GREEN, error);
    case 'b':
      return gst_dlp_control_set_led_enable (control,
          get (control, "led-enable") ^ GST_DLP_LEDS_BLUE, error);
    case 'p':
      return gst_dlp_control_set_parked (control, !get (control, "parked"),
          error);
    case 'm':
      return gst_dlp_control_set_video_direction (control,
          get (control, "video-direction") ? GST_VIDEO_ORIENTATION_IDENTITY
                                           : GST_VIDEO_ORIENTATION_HORIZ,
          error);
    case 'f':
      return gst_dlp_control_set_freeze (control, !get (control, "freeze"),
          error);
    case 'c':
      return gst_dlp_control_set_curtain (control,
          get (control, "curtain") ? GST_DLP_CURTAIN_NONE
                                   : GST_DLP_CURTAIN_BLACK,
          error);
    case 't':
      return gst_dlp_control_set_test_pattern (control,
          get (control, "test-pattern") ? GST_DLP_TEST_PATTERN_NONE
                                        : GST_DLP_TEST_PATTERN_CHECKERBOARD,
          error);
    default:
      return TRUE;
  }
}

static gboolean
quit (gpointer data)
{
  g_main_loop_quit (((Player *) data)->loop);
  return G_SOURCE_CONTINUE;
}

static gboolean
on_key (gint fd, GIOCondition condition, gpointer data)
{
  Player *player = data;
  g_autoptr (GError) error = NULL;
  gchar key;

  if (read (fd, &key, 1) != 1)
    return G_SOURCE_REMOVE;
  if (key == 'q')
    return quit (player);
  /* A control that this projector lacks is no reason to stop. */
  if (!press (player->control, key, &error))
    g_print ("%s\n", error->message);
  return G_SOURCE_CONTINUE;
}

static void
on_change (GObject *control, GParamSpec *property, gpointer unused)
{
  g_auto (GValue) value = G_VALUE_INIT;

  if (property->owner_type != GST_TYPE_DLP_CONTROL &&
      property->owner_type != GST_TYPE_VIDEO_DIRECTION)
    return;
  g_object_get_property (control, property->name, &value);
  g_autofree gchar *text = gst_value_serialize (&value);
  g_print ("%s = %s\n", property->name, text);
}

static gboolean
on_message (GstBus *bus, GstMessage *message, gpointer data)
{
  Player *player = data;
  g_autoptr (GError) error = NULL;

  if (GST_MESSAGE_TYPE (message) == GST_MESSAGE_ERROR) {
    gst_message_parse_error (message, &error, NULL);
    g_printerr ("%s\n", error->message);
    player->status = EXIT_FAILURE;
  }
  if (error || GST_MESSAGE_TYPE (message) == GST_MESSAGE_EOS)
    quit (player);
  return G_SOURCE_CONTINUE;
}

static int
play (GstElement *playbin, GstDlpControl *control)
{
  g_autoptr (GMainLoop) loop = g_main_loop_new (NULL, FALSE);
  Player player = { loop, control, EXIT_SUCCESS };
  struct termios cooked;
  gboolean terminal = tcgetattr (STDIN_FILENO, &cooked) == 0;

  if (terminal) {
    struct termios raw = cooked;

    raw.c_lflag &= ~(ICANON | ECHO);
    tcsetattr (STDIN_FILENO, TCSANOW, &raw);
  }
  g_print ("%s\n", KEYS);
  g_signal_connect (control, "notify", G_CALLBACK (on_change), NULL);
  gst_bus_add_watch (GST_ELEMENT_BUS (playbin), on_message, &player);
  /* Ctrl-C must reach the NULL state too, where the projector is parked. */
  g_unix_signal_add (SIGINT, quit, &player);
  g_unix_fd_add (STDIN_FILENO, G_IO_IN | G_IO_HUP, on_key, &player);

  gst_element_set_state (playbin, GST_STATE_PLAYING);
  g_main_loop_run (loop);
  gst_element_set_state (playbin, GST_STATE_NULL);

  gst_bus_remove_watch (GST_ELEMENT_BUS (playbin));
  if (terminal)
    tcsetattr (STDIN_FILENO, TCSANOW, &cooked);
  return player.status;
}

int
main (int argc, char **argv)
{
  gst_init (&argc, &argv);
  if (argc < 2 || argc > 3) {
    g_printerr ("Usage: %s FILE [SINK]\n", argv[0]);
    return EXIT_FAILURE;
  }

  g_autoptr (GError) error = NULL;
  g_autofree gchar *line =
      g_strconcat ("dlpformat ! ", argc == 3 ? argv[2] : EMULATED, NULL);
  GstElement *sink = gst_parse_bin_from_description_full (line, TRUE, NULL,
      GST_PARSE_FLAG_FATAL_ERRORS, &error);
  g_autoptr (GstElement) control = sink
      ? gst_bin_get_by_interface (GST_BIN (sink), GST_TYPE_DLP_CONTROL)
      : NULL;
  if (!control) {
    g_printerr ("%s\n",
        error ? error->message : "SINK must hold a dlpsink or a dlpsim");
    return EXIT_FAILURE;
  }

  g_autofree gchar *uri = gst_filename_to_uri (argv[1], NULL);
  g_autoptr (GstElement) playbin = gst_element_factory_make_full ("playbin",
      "uri", uri, "video-sink", sink, NULL);
  /* dlpformat does the converting and the scaling. */
  gst_util_set_object_arg (G_OBJECT (playbin), "flags",
      "video+audio+native-video");
  return play (playbin, GST_DLP_CONTROL (control));
}
