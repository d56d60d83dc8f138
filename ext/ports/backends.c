/* SPDX-License-Identifier: LGPL-2.1-or-later */

#include "ext/ports/backends.h"

#include <errno.h>
#include <glob.h>
#include <grp.h>
#include <poll.h>
#include <stdlib.h>
#include <string.h>
#include <sys/file.h>
#include <sys/stat.h>
#include <sys/sysmacros.h>

gboolean
dlp_fail (GError **error, DlpPortError code, const gchar *format, ...)
{
  va_list arguments;

  va_start (arguments, format);
  g_propagate_error (error,
      g_error_new_valist (DLP_PORT_ERROR, code, format, arguments));
  va_end (arguments);
  return FALSE;
}

static gboolean
fail_forbidden (GError **error, const gchar *path)
{
  struct stat node;
  struct group entry, *group = NULL;
  gchar strings[4096];

  if (stat (path, &node) == 0 && node.st_gid != 0 && (node.st_mode & S_IWGRP))
    getgrgid_r (node.st_gid, &entry, strings, sizeof strings, &group);
  if (group)
    return dlp_fail (error, DLP_PORT_ERROR_FORBIDDEN,
        "No permission to open %s. Join its group (sudo usermod -aG %s $USER) "
        "and log in again.",
        path, group->gr_name);
  return dlp_fail (error, DLP_PORT_ERROR_FORBIDDEN,
      "No permission to open %s. %s", path,
      g_str_has_prefix (path, "/dev/") || g_str_has_prefix (path, "/sys/")
          ? "Install gst-dlp's udev rules, or run as root."
          : "Change its permissions, or choose another path.");
}

gboolean
dlp_fail_open (GError **error, gint number, const gchar *path,
    const gchar *if_missing)
{
  switch (number) {
    case ENOENT:
    case ENOTDIR:
    case ENODEV:
    case ENXIO:
      return dlp_fail (error, DLP_PORT_ERROR_MISSING, "%s does not exist. %s",
          path, if_missing);
    case EBUSY:
    case EWOULDBLOCK:
      return dlp_fail (error, DLP_PORT_ERROR_BUSY,
          "%s is in use by another program. Stop that program first.", path);
    case EACCES:
    case EPERM:
    case EROFS:
      return fail_forbidden (error, path);
    default:
      return dlp_fail_io (error, number, "open", path);
  }
}

gboolean
dlp_fail_io (GError **error, gint number, const gchar *action,
    const gchar *path)
{
  if (number == ENODEV || number == ESHUTDOWN)
    return dlp_fail (error, DLP_PORT_ERROR_GONE,
        "%s was unplugged. Plug it in and start again.", path);
  return dlp_fail (error,
      number == ETIMEDOUT ? DLP_PORT_ERROR_TIMEOUT : DLP_PORT_ERROR_FAILED,
      "Cannot %s %s: %s.", action, path, g_strerror (number));
}

gboolean
dlp_claim (gint fd, const gchar *path, GError **error)
{
  return flock (fd, LOCK_EX | LOCK_NB) == 0 || errno != EWOULDBLOCK ||
      dlp_fail_open (error, EBUSY, path, "");
}

gint64
dlp_deadline (gint64 timeout)
{
  gint64 now = g_get_monotonic_time ();

  return now + CLAMP (timeout, 0, G_MAXINT64 - now);
}

gint
dlp_wait (gint fd, gshort events, gint64 deadline, GCancellable *cancellable,
    GError **error)
{
  struct pollfd fds[] = { { fd, events },
    { g_cancellable_get_fd (cancellable), POLLIN } };
  gint64 left;
  gint ready;

  do {
    left = CLAMP (deadline - g_get_monotonic_time (), 0, G_TIME_SPAN_HOUR);
    ready = ppoll (fds, G_N_ELEMENTS (fds),
        &(struct timespec){
            left / G_USEC_PER_SEC, left % G_USEC_PER_SEC * 1000 },
        NULL);
  } while (ready <= 0 && g_get_monotonic_time () < deadline);

  if (fds[1].fd >= 0)
    g_cancellable_release_fd (cancellable);
  if (g_cancellable_set_error_if_cancelled (cancellable, error))
    return -1;
  return ready > 0 ? fds[0].revents : 0;
}

gboolean
dlp_stream_wait (gint fd, gshort events, gint64 deadline, const gchar *path,
    GCancellable *cancellable, GError **error)
{
  gint ready = dlp_wait (fd, events, deadline, cancellable, error);

  if (ready == 0)
    dlp_fail (error, DLP_PORT_ERROR_TIMEOUT,
        "%s has stopped taking data. Check that its reader or FPGA is running.",
        path);
  return ready > 0;
}

static gint
compare_versions (gconstpointer a, gconstpointer b)
{
  return strverscmp (*(gchar *const *) a, *(gchar *const *) b);
}

GStrv
dlp_glob (const gchar *pattern)
{
  glob_t found;
  GStrv paths;

  if (glob (pattern, GLOB_NOSORT, NULL, &found) != 0)
    return g_new0 (gchar *, 1);
  paths = g_strdupv (found.gl_pathv);
  qsort (paths, found.gl_pathc, sizeof *paths, compare_versions);
  globfree (&found);
  return paths;
}

gchar *
dlp_read_attribute (const gchar *folder, const gchar *name)
{
  g_autofree gchar *path = g_build_filename (folder, name, NULL);
  gchar *text;

  return g_file_get_contents (path, &text, NULL, NULL) ? g_strchomp (text)
                                                       : g_strdup ("");
}

gchar *
dlp_read_link_name (const gchar *folder, const gchar *name)
{
  g_autofree gchar *path = g_build_filename (folder, name, NULL);
  gchar target[PATH_MAX];

  return realpath (path, target) ? g_path_get_basename (target) : g_strdup ("");
}

gchar *
dlp_sysfs_folder (gint fd)
{
  struct stat node = { 0 };

  fstat (fd, &node);
  return g_strdup_printf ("/sys/dev/char/%u:%u", major (node.st_rdev),
      minor (node.st_rdev));
}

const gchar *
dlp_why_inexact (GstVideoFormat format)
{
  return gst_video_format_get_info (format)->depth[0] < 8
      ? "the display has only 16 bits a pixel"
      : NULL;
}

gboolean
dlp_check_frame (const GstVideoInfo *info, GstVideoFormat format,
    const DlpVideoMode *mode, const gchar *path, GError **error)
{
  if (!mode)
    return dlp_fail (error, DLP_PORT_ERROR_FAILED,
        "A frame came before a mode was set on %s.", path);
  if (GST_VIDEO_INFO_FORMAT (info) == format &&
      (guint) info->width == mode->width &&
      (guint) info->height == mode->height)
    return TRUE;
  return dlp_fail (error, DLP_PORT_ERROR_UNSUITABLE,
      "%s takes %ux%u %s, not %dx%d %s.", path, mode->width, mode->height,
      gst_video_format_to_string (format), info->width, info->height,
      GST_VIDEO_INFO_NAME (info));
}

gboolean
dlp_copy_frame (GstBuffer *buffer, const GstVideoInfo *info, guint8 *rows,
    gsize pitch, guint32 opaque, GError **error)
{
  gsize size = (gsize) info->width * GST_VIDEO_INFO_COMP_PSTRIDE (info, 0);
  GstDebugCategory *performance G_GNUC_UNUSED = NULL;
  GstVideoFrame frame;

  GST_DEBUG_CATEGORY_GET (performance, "GST_PERFORMANCE");
  GST_CAT_LOG (performance, "copying a frame to the display");
  if (!gst_video_frame_map (&frame, info, buffer, GST_MAP_READ))
    return dlp_fail (error, DLP_PORT_ERROR_FAILED,
        "A frame cannot be read, or is smaller than its caps say.");

  for (gint y = 0; y < info->height; y++, rows += pitch) {
    const guint8 *row =
        (guint8 *) frame.data[0] + (gssize) y * frame.info.stride[0];

    if (!opaque)
      memcpy (rows, row, size);
    else
      for (gsize x = 0; x < size; x += 4)
        GST_WRITE_UINT32_LE (rows + x, GST_READ_UINT32_LE (row + x) | opaque);
  }
  gst_video_frame_unmap (&frame);
  return TRUE;
}
