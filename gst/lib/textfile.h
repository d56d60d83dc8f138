/* SPDX-License-Identifier: LGPL-2.1-or-later */

/* Reads users' files, however their editor or spreadsheet saved them. Errors
 * are GST_RESOURCE_ERROR, worded for the user. */

#pragma once

#include <gst/gst.h>

G_BEGIN_DECLS

/* Reads a regular file of at most @max_size bytes. @what, such as "board
 * profile", names it in errors. */
GBytes *dlp_file_read (const gchar *path, const gchar *what, gsize max_size,
    GError **error);

/* Splits text into UTF-8 lines, blank ones included, so that index + 1 is the
 * line number. Takes UTF-8, UTF-16 and UTF-32, with or without a byte-order
 * mark, and any line ending. Bytes of a legacy code page become U+FFFD, and
 * no-break spaces plain ones. @name is for errors. */
GStrv dlp_text_to_lines (GBytes *text, const gchar *name, GError **error);

G_END_DECLS
