/* SPDX-License-Identifier: LGPL-2.1-or-later */

/* Streams into a file or a FIFO. Character devices are in streamdevice.c. */

#include "ext/ports/backends.h"

#include <errno.h>
#include <fcntl.h>
#include <poll.h>
#include <signal.h>
#include <stdio.h>
#include <stdlib.h>
#include <sys/stat.h>
#include <unistd.h>

#define READER_POLL (10 * G_TIME_SPAN_MILLISECOND)
#define PIPE_SIZE (1 << 20)

typedef struct
{
  DlpStreamPort stream;
  gchar *path;
  gint fd; /* -1 while a FIFO has had no reader */
  gchar *target, *temporary; /* of a file */
  gint failure; /* the errno that left a hole in a file */
} Stream;

static gboolean
do_nothing (DlpStreamPort *port, GError **error)
{
  return TRUE;
}

static void
stream_close (DlpPort *port)
{
  Stream *self = (Stream *) port;

  if (self->fd >= 0)
    close (self->fd);
  if (self->temporary)
    unlink (self->temporary);
  g_free (self->temporary);
  g_free (self->target);
  g_free (self->path);
  g_free (self);
}

static gssize
file_write (DlpStreamPort *port, const guint8 *data, gsize size, gint64 timeout,
    GCancellable *cancellable, GError **error)
{
  Stream *self = (Stream *) port;
  gssize done;

  if (g_cancellable_set_error_if_cancelled (cancellable, error))
    return -1;
  done = TEMP_FAILURE_RETRY (write (self->fd, data, size));
  if (done < 0) {
    self->failure = errno;
    dlp_fail_io (error, errno, "write to", self->path);
  }
  return done;
}

static gboolean
file_finish (DlpStreamPort *port, GError **error)
{
  Stream *self = (Stream *) port;

  if (self->failure)
    return dlp_fail_io (error, self->failure, "write to", self->path);
  if (self->temporary &&
      (fsync (self->fd) != 0 || rename (self->temporary, self->target) != 0))
    return dlp_fail_io (error, errno, "write to", self->path);
  g_clear_pointer (&self->temporary, g_free);
  return TRUE;
}

/* Follows links, also to a file that is yet to be made. NULL sets errno. */
static gchar *
resolve (const gchar *path)
{
  g_autofree gchar *folder = g_path_get_dirname (path);
  g_autofree gchar *name = g_path_get_basename (path);
  g_autofree gchar *link = g_file_read_link (path, NULL);
  gchar real[PATH_MAX];

  if (!realpath (folder, real))
    return NULL;
  if (link) {
    g_autofree gchar *next = g_path_is_absolute (link)
        ? g_strdup (link)
        : g_build_filename (real, link, NULL);

    return resolve (next);
  }
  return g_build_filename (real, name, NULL);
}

static gboolean
is_under_dev (const gchar *path)
{
  return g_str_has_prefix (path, "/dev/") &&
      !g_str_has_prefix (path, "/dev/shm/");
}

/* A run as root must not take a file from its owner. Other users can keep only
 * the group, and some file systems nothing. */
static void
copy_access (gint fd, const struct stat *old)
{
  G_GNUC_UNUSED gboolean kept = fchown (fd, old->st_uid, old->st_gid) == 0 ||
      fchown (fd, -1, old->st_gid) == 0;

  fchmod (fd, old->st_mode & 0777);
}

/* @old is the file that will be replaced, or NULL. */
static gboolean
open_file (Stream *self, const struct stat *old, GError **error)
{
  g_autofree gchar *folder = NULL;
  g_autofree gchar *temporary = NULL;

  self->target = resolve (self->path);
  if (!old && is_under_dev (self->target ? self->target : self->path))
    return dlp_fail_open (error, ENOENT, self->path,
        "Load the FPGA's driver, or correct the name.");
  if (!self->target || (old && access (self->target, W_OK) != 0))
    return dlp_fail_open (error, errno, self->path, "Create its folder first.");

  folder = g_path_get_dirname (self->target);
  temporary = g_build_filename (folder, "gst-dlp-XXXXXX.part", NULL);
  self->fd = g_mkstemp_full (temporary, O_WRONLY | O_CLOEXEC,
      old ? old->st_mode & 0777 : 0666);
  if (self->fd < 0)
    return dlp_fail_open (error, errno, folder, "Create it first.");
  self->temporary = g_steal_pointer (&temporary);
  if (old)
    copy_access (self->fd, old);

  self->stream.is_file = TRUE;
  self->stream.write = file_write;
  self->stream.finish = file_finish;
  return TRUE;
}

/* TRUE too if there is no reader yet. */
static gboolean
connect_fifo (Stream *self, GError **error)
{
  gint fd = open (self->path, O_WRONLY | O_NONBLOCK | O_CLOEXEC);

  if (fd < 0)
    return errno == ENXIO ||
        dlp_fail_open (error, errno, self->path, "Make it with mkfifo.");
  if (!dlp_claim (fd, self->path, error)) {
    close (fd);
    return FALSE;
  }
  fcntl (fd, F_SETPIPE_SZ, PIPE_SIZE);
  self->fd = fd;
  return TRUE;
}

static gboolean
wait_for_reader (Stream *self, gint64 deadline, GCancellable *cancellable,
    GError **error)
{
  while (self->fd < 0 && connect_fifo (self, error) && self->fd < 0) {
    if (g_get_monotonic_time () >= deadline)
      return dlp_fail (error, DLP_PORT_ERROR_TIMEOUT,
          "No program reads the FIFO %s. Start its reader first.", self->path);
    if (dlp_wait (-1, 0, dlp_deadline (READER_POLL), cancellable, error) < 0)
      return FALSE;
  }
  return self->fd >= 0;
}

/* SIGPIPE's handler belongs to the application, so the signal is held back and
 * taken in this thread alone. */
static gssize
write_without_signal (gint fd, const guint8 *data, gsize size)
{
  sigset_t sigpipe, before;
  gssize done;
  gint number;

  sigemptyset (&sigpipe);
  sigaddset (&sigpipe, SIGPIPE);
  pthread_sigmask (SIG_BLOCK, &sigpipe, &before);
  done = write (fd, data, size);
  number = errno;
  /* A write that is cut short can raise it too. */
  if (done != (gssize) size)
    sigtimedwait (&sigpipe, NULL, &(struct timespec){ 0 });
  pthread_sigmask (SIG_SETMASK, &before, NULL);
  errno = number;
  return done;
}

static gssize
fifo_write (DlpStreamPort *port, const guint8 *data, gsize size, gint64 timeout,
    GCancellable *cancellable, GError **error)
{
  Stream *self = (Stream *) port;
  gint64 deadline = dlp_deadline (timeout);
  gssize done;

  if (!wait_for_reader (self, deadline, cancellable, error))
    return -1;
  while ((done = write_without_signal (self->fd, data, size)) < 0 &&
      errno == EAGAIN)
    if (!dlp_stream_wait (self->fd, POLLOUT, deadline, self->path, cancellable,
            error))
      return -1;

  if (done < 0 && errno == EPIPE)
    dlp_fail (error, DLP_PORT_ERROR_GONE,
        "The reader of %s has left. Start it, and then the pipeline, again.",
        self->path);
  else if (done < 0)
    dlp_fail_io (error, errno, "write to", self->path);
  return done;
}

DlpStreamPort *
dlp_stream_open (const gchar *path, GError **error)
{
  struct stat node;
  gint number = stat (path, &node) == 0 ? 0 : errno;
  gboolean opened;
  Stream *self;

  if (number == 0 && S_ISCHR (node.st_mode))
    return dlp_stream_device_open (path, error);

  self = g_new0 (Stream, 1);
  self->path = g_strdup (path);
  self->fd = -1;
  self->stream = (DlpStreamPort){ { self->path, stream_close }, FALSE,
    fifo_write, do_nothing, do_nothing };

  if (number == ENOENT && *path && !g_str_has_suffix (path, "/"))
    opened = open_file (self, NULL, error);
  else if (number != 0)
    opened = dlp_fail_open (error, number, path, "Correct the path.");
  else if (S_ISREG (node.st_mode))
    opened = open_file (self, &node, error);
  else if (S_ISFIFO (node.st_mode))
    opened = connect_fifo (self, error);
  else
    opened = dlp_fail (error, DLP_PORT_ERROR_UNSUITABLE,
        "%s is a %s. Name a character device, a FIFO or a file.", path,
        S_ISBLK (node.st_mode)       ? "block device"
            : S_ISDIR (node.st_mode) ? "folder"
                                     : "socket");

  if (!opened) {
    dlp_port_close (self);
    return NULL;
  }
  return &self->stream;
}
