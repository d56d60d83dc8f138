/* SPDX-License-Identifier: LGPL-2.1-or-later */

#include "tests/check/ports/support.h"

#include <fcntl.h>
#include <glib/gstdio.h>
#include <signal.h>
#include <stdlib.h>
#include <sys/resource.h>
#include <termios.h>
#include <unistd.h>

/* More than a pipe or the device's two blocks hold. */
#define DATA_SIZE (3 * 1024 * 1024 + 7)

static guint8 data[DATA_SIZE];
static gchar *folder, *path;

static void
set_up (void)
{
  g_autoptr (GRand) random = g_rand_new_with_seed (1);

  for (gsize i = 0; i < DATA_SIZE; i++)
    data[i] = g_rand_int (random);
  folder = g_dir_make_tmp (NULL, NULL);
  path = g_build_filename (folder, "stream", NULL);
  signal (SIGPIPE, SIG_DFL);
}

static void
tear_down (void)
{
  g_unlink (path);
  fail_unless (g_rmdir (folder) == 0, "a temporary file was left");
  g_free (path);
  g_free (folder);
}

static DlpStreamPort *
open_stream (const gchar *name, GError **error)
{
  return dlp_system_ports ()->open_stream (dlp_system_ports (), name, error);
}

/* Goes on from @done, and returns how far it got. */
static gsize
write_data (DlpStreamPort *port, gsize done, gint64 timeout,
    GCancellable *cancellable, GError **error)
{
  gssize taken = 0;

  for (; taken >= 0 && done < DATA_SIZE; done += MAX (taken, 0))
    taken = port->write (port, data + done, DATA_SIZE - done, timeout,
        cancellable, error);
  return done;
}

static void
assert_file (const gchar *name, gconstpointer expected, gsize expected_size)
{
  g_autofree gchar *contents = NULL;
  gsize size;

  fail_unless (g_file_get_contents (name, &contents, &size, NULL));
  assert_equals_uint64 (size, expected_size);
  fail_unless (memcmp (contents, expected, size) == 0);
}

GST_START_TEST (a_file_is_replaced_only_by_finish)
{
  GStatBuf before, node;

  g_file_set_contents (path, "old", -1, NULL);
  g_chmod (path, 0664);
  /* Only root can give a file away, and then not in every container. */
  if (chown (path, 1234, 5678) != 0)
    GST_INFO ("the file stays ours");
  g_stat (path, &before);
  for (gint finish = FALSE; finish <= TRUE; finish++) {
    DlpStreamPort *port = open_stream (path, NULL);

    fail_unless (port->is_file);
    assert_equals_uint64 (write_data (port, 0, 0, NULL, NULL), DATA_SIZE);
    fail_unless (port->flush (port, NULL));
    assert_file (path, "old", 3);
    fail_unless (!finish || port->finish (port, NULL));
    dlp_port_close (port);
  }
  assert_file (path, data, DATA_SIZE);
  g_stat (path, &node);
  assert_equals_int (node.st_mode & 0777, 0664);
  assert_equals_int (node.st_uid, before.st_uid);
  assert_equals_int (node.st_gid, before.st_gid);
}
GST_END_TEST;

GST_START_TEST (a_failed_write_keeps_the_old_file)
{
  DlpStreamPort *port = open_stream (path, NULL);
  GError *error = NULL;
  struct rlimit limit;

  g_file_set_contents (path, "old", -1, NULL);
  signal (SIGXFSZ, SIG_IGN);
  getrlimit (RLIMIT_FSIZE, &limit);
  setrlimit (RLIMIT_FSIZE, &(struct rlimit){ DATA_SIZE / 2, limit.rlim_max });
  write_data (port, 0, 0, NULL, &error);
  setrlimit (RLIMIT_FSIZE, &limit);
  assert_port_error (FAILED, path);
  fail_if (port->finish (port, &error));
  assert_port_error (FAILED, path);
  dlp_port_close (port);
  assert_file (path, "old", 3);
}
GST_END_TEST;

GST_START_TEST (a_link_is_written_through)
{
  g_autofree gchar *link = g_build_filename (folder, "link", NULL);
  DlpStreamPort *port;

  fail_unless (symlink ("stream", link) == 0);
  port = open_stream (link, NULL);
  write_data (port, 0, 0, NULL, NULL);
  fail_unless (port->finish (port, NULL));
  dlp_port_close (port);
  assert_file (path, data, DATA_SIZE);
  g_unlink (link);
}
GST_END_TEST;

GST_START_TEST (bad_paths_are_refused)
{
  g_autofree gchar *deep = g_build_filename (path, "a", NULL);
  GError *error = NULL;

  fail_if (open_stream (folder, &error));
  assert_port_error (UNSUITABLE, "folder");
  fail_if (open_stream (deep, &error));
  assert_port_error (MISSING, deep);
  fail_if (open_stream ("", &error));
  assert_port_error (MISSING, "path");
  fail_unless (symlink ("stream", path) == 0);
  fail_if (open_stream (path, &error));
  assert_port_error (FAILED, path);
}
GST_END_TEST;

static gpointer
read_data (gpointer fd)
{
  g_autofree guint8 *got = g_malloc (DATA_SIZE);

  fcntl (*(gint *) fd, F_SETFL, 0);
  for (gsize done = 0; done < DATA_SIZE;) {
    gssize size = read (*(gint *) fd, got + done, DATA_SIZE - done);

    fail_unless (size > 0);
    done += size;
  }
  fail_unless (memcmp (got, data, DATA_SIZE) == 0);
  return NULL;
}

/* No byte is lost or doubled by a time-out or a cancellation. */
static void
check_stalled_reader (DlpStreamPort *port, gint reader)
{
  g_autoptr (GCancellable) cancellable = g_cancellable_new ();
  GError *error = NULL;
  gsize done = write_data (port, 0, BRIEF, NULL, &error);
  GThread *thread;

  assert_port_error (TIMEOUT, "stopped taking data");
  fail_if (open_stream (port->port.name, &error));
  assert_port_error (BUSY, port->port.name);

  thread = cancel_soon (cancellable);
  done = write_data (port, done, FOR_EVER, cancellable, &error);
  assert_cancelled ();
  g_thread_join (thread);

  thread = g_thread_new ("reader", read_data, &reader);
  assert_equals_uint64 (write_data (port, done, FOR_EVER, NULL, NULL),
      DATA_SIZE);
  fail_unless (port->flush (port, NULL));
  g_thread_join (thread);
  fail_unless (port->finish (port, NULL));
}

GST_START_TEST (a_fifo_s_reader_comes_stalls_and_leaves)
{
  g_autoptr (GCancellable) cancellable = g_cancellable_new ();
  GError *error = NULL;
  DlpStreamPort *port;
  gint reader;

  mkfifo (path, 0600);
  port = open_stream (path, NULL);
  fail_if (port->is_file);
  write_data (port, 0, BRIEF, NULL, &error);
  assert_port_error (TIMEOUT, "No program reads");
  g_cancellable_cancel (cancellable);
  write_data (port, 0, FOR_EVER, cancellable, &error);
  assert_cancelled ();

  reader = open (path, O_RDONLY | O_NONBLOCK);
  check_stalled_reader (port, reader);
  close (reader);
  write_data (port, 0, FOR_EVER, NULL, &error);
  assert_port_error (GONE, "has left");
  dlp_port_close (port);
}
GST_END_TEST;

/* A pseudo-terminal stands in for a device whose writes block. */
GST_START_TEST (a_device_may_block_for_ever)
{
  gint reader = posix_openpt (O_RDWR | O_NOCTTY);
  GError *error = NULL;
  struct termios raw;
  DlpStreamPort *port;

  fail_unless (unlockpt (reader) == 0);
  fail_if (open_stream (ptsname (reader), &error));
  assert_port_error (UNSUITABLE, "stty");
  tcgetattr (reader, &raw);
  cfmakeraw (&raw);
  tcsetattr (reader, TCSANOW, &raw);

  port = open_stream (ptsname (reader), NULL);
  check_stalled_reader (port, reader);
  write_data (port, 0, BRIEF, NULL, &error);
  assert_port_error (TIMEOUT, "stopped taking data");

  /* Closing ends the blocked write, and so frees the device. */
  dlp_port_close (port);
  port = open_stream (ptsname (reader), NULL);
  fail_unless (port != NULL);
  dlp_port_close (port);
  close (reader);
}
GST_END_TEST;

GST_START_TEST (a_device_s_error_is_reported)
{
  DlpStreamPort *port = open_stream ("/dev/full", NULL);
  GError *error = NULL;

  assert_equals_int (port->write (port, data, 16, 0, NULL, NULL), 16);
  fail_if (port->finish (port, &error));
  assert_port_error (FAILED, "/dev/full");
  write_data (port, 0, FOR_EVER, NULL, &error);
  assert_port_error (FAILED, g_strerror (ENOSPC));
  dlp_port_close (port);
}
GST_END_TEST;

DLP_CHECK_MAIN (stream, tcase_add_checked_fixture (tests, set_up, tear_down);
                ADD_TEST (a_file_is_replaced_only_by_finish);
                ADD_TEST (a_failed_write_keeps_the_old_file);
                ADD_TEST (a_link_is_written_through);
                ADD_TEST (bad_paths_are_refused);
                ADD_TEST (a_fifo_s_reader_comes_stalls_and_leaves);
                ADD_TEST (a_device_may_block_for_ever);
                ADD_TEST (a_device_s_error_is_reported))
