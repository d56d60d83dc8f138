/* SPDX-License-Identifier: LGPL-2.1-or-later */

/* Finds the block of numbers in text, as spreadsheets and meters save it. */

#pragma once

#include <glib.h>

#define DLP_SHEET_MAX_COLUMNS 4

typedef struct
{
  /* Counted from 1. */
  guint line;
  gdouble cells[DLP_SHEET_MAX_COLUMNS];
} DlpSheetRow;

typedef struct
{
  GArray *rows;
  guint n_columns;
  /* The last line above the numbers, unless it has too few cells. */
  GStrv headings;
} DlpSheet;

/* Sets an error that says where the table is wrong, and returns FALSE. @line is
 * 0 for the whole. */
gboolean dlp_sheet_refuse (GError **error, guint line, const gchar *format, ...)
    G_GNUC_PRINTF (3, 4);

/* Trims @lines, and cuts their comments off. */
void dlp_sheet_tidy (GStrv lines);

/* Reads tidy lines. Clear @sheet whether or not this succeeds. */
gboolean dlp_sheet_parse (DlpSheet *sheet, GStrv lines, guint max_rows,
    GError **error);
void dlp_sheet_clear (DlpSheet *sheet);
G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC (DlpSheet, dlp_sheet_clear)
