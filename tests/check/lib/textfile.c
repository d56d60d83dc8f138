/* SPDX-License-Identifier: LGPL-2.1-or-later */

#include "tests/check/common/check.h"

#include "gst/lib/textfile.h"

#include <glib/gstdio.h>
#include <sys/stat.h>

static const gchar *const encodings[] = { "UTF-8", "UTF-16LE", "UTF-16BE",
  "UTF-32LE", "UTF-32BE" };

GST_START_TEST (encodings_and_line_endings_read_alike)
{
  const gchar *const texts[] = { "a b\n\nµ", "\ufeffa b\r\n\r\nµ",
    "a\u00a0b\r\rµ\x1a" };

  for (guint i = 0; i < G_N_ELEMENTS (texts); i++) {
    gsize size;
    gchar *saved =
        g_convert (texts[i], -1, encodings[__i__], "UTF-8", NULL, &size, NULL);
    g_autoptr (GBytes) bytes = g_bytes_new_take (saved, size);
    g_auto (GStrv) lines = dlp_text_to_lines (bytes, "text", NULL);
    g_autofree gchar *joined = g_strjoinv ("|", lines);

    assert_equals_string (joined, "a b||µ");
  }
}
GST_END_TEST;

GST_START_TEST (binary_data_is_refused)
{
  g_autoptr (GBytes) bytes = g_bytes_new_static ("PK\3\4\0\0", 6);
  g_autoptr (GError) error = NULL;

  fail_if (dlp_text_to_lines (bytes, "book.xlsx", &error));
  assert_contains (error->message, "\"book.xlsx\" is not a text file");
}
GST_END_TEST;

static void
assert_unreadable (const gchar *path, const gchar *reason)
{
  g_autoptr (GError) error = NULL;

  fail_if (dlp_file_read (path, "table", 4, &error));
  assert_contains (error->message, path);
  assert_contains (error->message, reason);
}

GST_START_TEST (only_small_regular_files_are_read)
{
  g_autofree gchar *folder = g_dir_make_tmp (NULL, NULL);
  g_autofree gchar *path = g_build_filename (folder, "file", NULL);

  assert_unreadable (path, g_strerror (ENOENT));
  assert_unreadable (folder, "not a regular file");
  fail_if (mkfifo (path, 0600));
  assert_unreadable (path, "not a regular file");
  fail_unless (g_file_set_contents (path, "12345", -1, NULL));
  assert_unreadable (path, "larger than the limit");

  g_autoptr (GBytes) bytes = dlp_file_read (path, "table", 5, NULL);
  assert_equals_int (g_bytes_get_size (bytes), 5);
  g_remove (path);
  g_rmdir (folder);
}
GST_END_TEST;

DLP_CHECK_MAIN (textfile, {
  ADD_TABLE_TEST (encodings_and_line_endings_read_alike, encodings);
  ADD_TEST (binary_data_is_refused);
  ADD_TEST (only_small_regular_files_are_read);
})
