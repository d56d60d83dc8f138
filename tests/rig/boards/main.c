/* SPDX-License-Identifier: LGPL-2.1-or-later */

/* rig-board NAME LOG: a board that stays plugged in until its input ends.
 * Each line of input is a command and an argument, and is answered with "ok"
 * and any result. */

#include "tests/rig/boards/board.h"

#include "ext/ports/system.h"

#include <errno.h>
#include <poll.h>
#include <sched.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/mman.h>

#define IDLE_MS 20
#define LOGGED_BYTES 64

static const RigBoard *const boards[] = {
  &rig_cold_discovery4100_board,
  &rig_discovery4100_board,
  &rig_dlpc2607_board,
  &rig_dlpc900_board,
  &rig_evm_board,
};

GMutex rig_lock;
static FILE *log_file;
static DlpModelConfig config = { .i2c_address = 0x1b };
static DlpVideoPort *video;

void
rig_require (gboolean done, const gchar *what)
{
  if (!done) {
    g_printerr ("# rig-board: %s: %s\n", what, g_strerror (errno));
    exit (1);
  }
}

void
rig_log (const gchar *format, ...)
{
  g_autofree gchar *text = NULL;
  va_list arguments;

  va_start (arguments, format);
  text = g_strdup_vprintf (format, arguments);
  va_end (arguments);
  fprintf (log_file, "%" G_GINT64_FORMAT " %s\n", g_get_monotonic_time (),
      text);
  fflush (log_file);
}

void
rig_log_bytes (const gchar *what, const guint8 *data, gsize size)
{
  gchar hex[2 * LOGGED_BYTES + 1] = "";

  for (gsize i = 0; i < MIN (size, LOGGED_BYTES); i++)
    g_snprintf (hex + 2 * i, 3, "%02x", data[i]);
  rig_log ("%s %s", what, hex);
}

static void
on_warning (const gchar *text, gpointer user_data)
{
  rig_log ("warning %s", text);
}

/* The video cable. The case carries what QEMU scans out to this end of it. */
static void
show (const gchar *path)
{
  g_autoptr (GstBuffer) frame = NULL;
  GstVideoInfo info;
  gchar *pixels;
  gsize size;

  rig_require (g_file_get_contents (path, &pixels, &size, NULL), path);
  frame = gst_buffer_new_wrapped (pixels, size);
  gst_video_info_set_format (&info, video->format, config.mode.width,
      config.mode.height);
  rig_require (video->show (video, frame, &info, NULL, NULL, NULL), "show");
}

static void
append_picture (GstBuffer *picture, gpointer file)
{
  GstMapInfo map;

  gst_buffer_map (picture, &map, GST_MAP_READ);
  fwrite (map.data, 1, map.size, file);
  gst_buffer_unmap (picture, &map);
  gst_buffer_unref (picture);
}

static void
look (DlpModel *model, const gchar *path)
{
  FILE *file = fopen (path, "wb");

  rig_require (file != NULL, path);
  dlp_model_look (model, append_picture, file);
  fclose (file);
}

/* FALSE at the end of the input. */
static gboolean
obey (const RigBoard *board, DlpModel *model)
{
  gchar command[4096], *argument;
  guint value;

  if (!fgets (command, sizeof command, stdin) ||
      !(argument = strchr (g_strchomp (command), '\t')))
    return FALSE;
  *argument++ = '\0';
  value = strtoul (argument, NULL, 0);

  g_print ("ok ");
  if (g_str_equal (command, "show"))
    show (argument);
  else if (g_str_equal (command, "look"))
    look (model, argument);
  else if (g_str_equal (command, "refuse"))
    dlp_model_inject (model, DLP_MODEL_FAULT_REFUSE, 0, value);
  else
    board->obey (model, command, value);
  g_print ("\n");
  return TRUE;
}

/* The first mode of the DMD's size on the guest's first display. */
static DlpVideoMode
find_mode (const GstDlpDmdInfo *dmd)
{
  DlpPorts *ports = dlp_system_ports ();
  DlpVideoPort *display = ports->open_video (ports,
      &(DlpVideoConfig){ "/dev/dri/card0", .look_only = TRUE }, NULL);
  DlpVideoMode found = { 0 };

  for (guint i = 0; display && i < display->n_modes && !found.width; i++)
    if (display->modes[i].width == dmd->width &&
        display->modes[i].height == dmd->height)
      found = display->modes[i];
  dlp_port_close (display);
  return found;
}

static DlpModel *
make_model (const RigBoard *board)
{
  DlpModel *model;
  DlpPorts *ports;

  config.dmd = gst_dlp_dmd_find_info (board->dmd);
  config.wired_lines = board->wired_lines;
  config.optics_flip_x = board->optics_flip_x;
  config.mode = find_mode (config.dmd);
  config.clock = dlp_system_ports ()->clock;
  config.warn = on_warning;
  model = dlp_model_new (board->controller, &config);
  rig_require (model != NULL, board->controller);

  ports = dlp_model_get_ports (model);
  video = ports->open_video (ports, &(DlpVideoConfig){ 0 }, NULL);
  if (video)
    video->set_mode (video, video->modes, NULL);
  return model;
}

int
main (int argc, char **argv)
{
  struct pollfd fds[] = { { 0, POLLIN }, { -1, POLLIN } };
  const RigBoard *board = NULL;
  DlpModel *model;

  for (guint i = 0; argc == 3 && i < G_N_ELEMENTS (boards); i++)
    if (g_str_equal (argv[1], boards[i]->name))
      board = boards[i];
  if (!board)
    return 2;

  gst_init (NULL, NULL);
  log_file = fopen (argv[2], "a");
  rig_require (log_file != NULL, argv[2]);
  model = make_model (board);
  /* Hardware neither waits for its turn nor for its pages. */
  rig_require (mlockall (MCL_CURRENT) == 0 &&
          sched_setscheduler (0, SCHED_FIFO, &(struct sched_param){ 10 }) == 0,
      "real-time priority");
  fds[1].fd = board->plug (model);

  for (gboolean plugged = TRUE; plugged;) {
    poll (fds, G_N_ELEMENTS (fds), IDLE_MS);
    g_mutex_lock (&rig_lock);
    board->serve (model, &fds[1].fd, fds[1].revents & POLLIN);
    plugged = !fds[0].revents || obey (board, model);
    g_mutex_unlock (&rig_lock);
  }
  return 0;
}
