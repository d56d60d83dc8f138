/* SPDX-License-Identifier: LGPL-2.1-or-later */

/* Reads degamma tables: CSV, and 1D .cube. docs/colour.md has the formats.
 * Errors are GST_RESOURCE_ERROR, worded for the user. */

#pragma once

#include "gst/pixel/table.h"

#define DLP_TABLE_MAX_ROWS 65536
#define DLP_TABLE_MAX_BYTES (4 << 20)

/* The content tells the format; @name is for errors. Free with g_free(). */
DlpTable *dlp_table_parse (GBytes *text, const gchar *name, GError **error);

DlpTable *dlp_table_load (const gchar *path, GError **error);
