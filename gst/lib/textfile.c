/* SPDX-License-Identifier: LGPL-2.1-or-later */

#include "gst/lib/textfile.h"

#include <errno.h>
#include <fcntl.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

static GBytes *
read_regular_file (gint fd, gsize max_size, gchar **problem)
{
  struct stat status;

  if (fstat (fd, &status) < 0 || !S_ISREG (status.st_mode)) {
    *problem = g_strdup ("it is not a regular file");
    return NULL;
  }
  if ((guint64) status.st_size > max_size) {
    g_autofree gchar *limit =
        g_format_size_full (max_size, G_FORMAT_SIZE_IEC_UNITS);
    *problem = g_strdup_printf ("it is larger than the limit of %s", limit);
    return NULL;
  }

  gsize size = 0;
  g_autofree guint8 *data = g_malloc (status.st_size + 1);
  while (size < (gsize) status.st_size) {
    gssize got = read (fd, data + size, status.st_size - size);

    if (got == 0)
      break;
    if (got < 0 && errno != EINTR) {
      *problem = g_strdup (g_strerror (errno));
      return NULL;
    }
    size += MAX (got, 0);
  }
  return g_bytes_new_take (g_steal_pointer (&data), size);
}

GBytes *
dlp_file_read (const gchar *path, const gchar *what, gsize max_size,
    GError **error)
{
  GstResourceError code = GST_RESOURCE_ERROR_READ;
  g_autofree gchar *problem = NULL;
  GBytes *bytes = NULL;

  /* Without O_NONBLOCK, opening a FIFO would wait for a writer. */
  gint fd = open (path, O_RDONLY | O_CLOEXEC | O_NONBLOCK);
  if (fd >= 0) {
    bytes = read_regular_file (fd, max_size, &problem);
    close (fd);
  } else {
    if (errno == ENOENT)
      code = GST_RESOURCE_ERROR_NOT_FOUND;
    else if (errno == EACCES)
      code = GST_RESOURCE_ERROR_NOT_AUTHORIZED;
    problem = g_strdup (g_strerror (errno));
  }

  if (!bytes) {
    g_autofree gchar *shown = g_filename_display_name (path);
    g_set_error (error, GST_RESOURCE_ERROR, code,
        "Cannot read the %s \"%s\": %s", what, shown, problem);
  }
  return bytes;
}

/* Without a mark, the zero bytes of the first character tell: our formats all
 * begin with ASCII. NULL is UTF-8 or a code page. */
static const gchar *
detect_wide_encoding (const guint8 *data, gsize size)
{
  guint16 first = size >= 2 ? GST_READ_UINT16_LE (data) : 0x2020;
  guint16 second = size >= 4 ? GST_READ_UINT16_LE (data + 2) : 0x2020;

  if (first == 0 && second != 0)
    return "UTF-32BE";
  if (first == 0xfeff || (first != 0 && first < 0x100))
    return second == 0 ? "UTF-32LE" : "UTF-16LE";
  if (first == 0xfffe || (first != 0 && (first & 0xff) == 0))
    return "UTF-16BE";
  return NULL;
}

GStrv
dlp_text_to_lines (GBytes *text, const gchar *name, GError **error)
{
  gsize size;
  const gchar *data = g_bytes_get_data (text, &size);
  const gchar *encoding = detect_wide_encoding ((const guint8 *) data, size);
  g_autofree gchar *converted = NULL;

  if (size == 0) {
    data = "";
  } else if (encoding) {
    converted = g_convert (data, size, "UTF-8", encoding, NULL, &size, NULL);
    data = converted;
  }
  if (!data || memchr (data, 0, size)) {
    g_set_error (error, GST_RESOURCE_ERROR, GST_RESOURCE_ERROR_SETTINGS,
        "\"%s\" is not a text file: save it as plain text, in UTF-8", name);
    return NULL;
  }

  g_autofree gchar *valid = g_utf8_make_valid (data, size);
  g_autoptr (GString) clean = g_string_sized_new (size);
  for (const gchar *at = valid; *at; at = g_utf8_next_char (at)) {
    gunichar character = g_utf8_get_char (at);

    if (character == '\r' && at[1] != '\n' && !g_str_has_prefix (at, "\r\r\n"))
      g_string_append_c (clean, '\n');
    else if (character == 0xa0)
      g_string_append_c (clean, ' ');
    /* 0x1a is the end-of-file mark of DOS. */
    else if (character != '\r' && character != 0xfeff && character != 0x1a)
      g_string_append_unichar (clean, character);
  }
  return g_strsplit (clean->str, "\n", -1);
}
