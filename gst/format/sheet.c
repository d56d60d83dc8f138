/* SPDX-License-Identifier: LGPL-2.1-or-later */

#include "gst/format/sheet.h"

#include <gst/gst.h>

#include <math.h>
#include <string.h>

#define DIGITS "0123456789"
/* A line with more cells than this is not read to its end. */
#define MAX_CELLS 32

gboolean
dlp_sheet_refuse (GError **error, guint line, const gchar *format, ...)
{
  va_list arguments;

  va_start (arguments, format);
  g_propagate_error (error,
      g_error_new_valist (GST_RESOURCE_ERROR, GST_RESOURCE_ERROR_SETTINGS,
          format, arguments));
  va_end (arguments);
  if (line > 0)
    g_prefix_error (error, "in line %u, ", line);
  return FALSE;
}

void
dlp_sheet_tidy (GStrv lines)
{
  for (; *lines; lines++) {
    gchar *line = *lines, *sign;

    /* "#N/A" and "#DIV/0!" are a spreadsheet's failed cells, not comments. */
    for (sign = line; (sign = strchr (sign, '#')); sign++) {
      gsize word = strspn (sign + 1, "ABCDEFGHIJKLMNOPQRSTUVWXYZ/0");

      if (!g_str_has_prefix (sign, "#N/A") &&
          (word == 0 || (sign[word + 1] != '!' && sign[word + 1] != '?'))) {
        *sign = 0;
        break;
      }
    }
    /* The typographer's minus. */
    for (sign = line; (sign = strstr (sign, "\u2212")); sign += 3)
      sign[0] = sign[1] = ' ', sign[2] = '-';
    g_strstrip (line);
  }
}

/* Returns the cells that are not empty. A @separator of 0 is none. */
static GStrv
split (const gchar *line, gchar separator)
{
  GStrv cells = g_new0 (gchar *, MAX_CELLS + 1);

  for (guint n = 0; *line && n < MAX_CELLS;) {
    const gchar *start = line;
    gboolean quoted = FALSE;
    gchar *cell;

    for (; *line && (quoted || *line != separator); line++)
      quoted ^= *line == '"';
    cell = g_strndup (start, line - start);
    if (*g_strstrip (g_strdelimit (cell, "\"'", ' ')))
      cells[n++] = cell;
    else
      g_free (cell);
    line += *line != 0;
  }
  return cells;
}

/* Takes either decimal mark, and a percent sign. */
static gboolean
parse_number (const gchar *cell, gdouble *number)
{
  gchar text[64], *end;

  if (g_strlcpy (text, cell, sizeof text) >= sizeof text ||
      text[strspn (text, DIGITS "+-.,eE% ")])
    return FALSE;
  *number = g_ascii_strtod (g_strdelimit (text, ",", '.'), &end);
  if (end == text)
    return FALSE;
  if (g_str_equal (g_strchug (end), "%"))
    *number /= 100;
  else if (*end)
    return FALSE;
  return fabs (*number) < 1e100;
}

static gboolean
looks_numeric (const gchar *line)
{
  return strpbrk (line, DIGITS) &&
      !line[strspn (line, DIGITS "+-.,eE%\"' \t;|")];
}

/* Is "12,5" two columns, or one with a decimal comma? Two, if the lines can be
 * rising codes and a whole number each, or if the heading has a comma too. */
static gboolean
commas_are_decimal (GStrv lines)
{
  gboolean pairs = TRUE, two_headings = FALSE;
  gint64 last = -1;

  for (; *lines; lines++) {
    const gchar *comma = strchr (*lines, ',');
    gint64 whole;

    if (!looks_numeric (*lines)) {
      if (last < 0 && **lines)
        two_headings = comma != NULL;
      continue;
    }
    if (strpbrk (*lines, ".\"") ||
        (comma && (strchr (comma + 1, ',') || !g_ascii_isdigit (comma[1]))))
      return FALSE;
    whole = g_ascii_strtoll (*lines, NULL, 10);
    pairs &= comma && whole > last &&
        !(comma[1] == '0' && g_ascii_isdigit (comma[2]));
    last = MAX (whole, 0);
  }
  return !pairs && !two_headings;
}

/* The last line of numbers tells. */
static gchar
find_separator (GStrv lines)
{
  const gchar *sample = "";

  for (GStrv line = lines; *line; line++)
    if (looks_numeric (*line))
      sample = *line;

  for (const gchar *separator = ";|"; *separator; separator++)
    if (strchr (sample, *separator))
      return *separator;
  /* Blanks separate unless they only pad a comma or a percent sign. */
  for (const gchar *at = sample; *at; at++) {
    gsize n_blanks = strspn (at, " \t");

    if (n_blanks > 0 && at > sample && !strchr (", \t", at[-1]) &&
        !strchr (",%\"", at[n_blanks]))
      return strchr (sample, '\t') ? '\t' : ' ';
    if (n_blanks > 0 && at > sample && at[-1] == '"' && at[n_blanks] == '"')
      return strchr (sample, '\t') ? '\t' : ' ';
  }
  return commas_are_decimal (lines) ? 0 : ',';
}

/* Returns how many of @cells are numbers, and finds the first that is not. */
static guint
parse_cells (GStrv cells, DlpSheetRow *row, const gchar **bad)
{
  guint n = 0;

  *bad = NULL;
  for (; *cells; cells++) {
    if (parse_number (*cells, &row->cells[n % DLP_SHEET_MAX_COLUMNS]))
      n++;
    else if (!*bad)
      *bad = *cells;
  }
  return n;
}

static gboolean
refuse_cell (GError **error, guint line, const gchar *cell)
{
  g_autofree gchar *start =
      g_utf8_substring (cell, 0, MIN (g_utf8_strlen (cell, -1), 40));

  return dlp_sheet_refuse (error, line,
      "\"%s\" is not a number. Correct it, or begin the line with #", start);
}

/* A first row with a slip in it must not pass for the headings. */
static gboolean
check_headings (DlpSheet *sheet, guint line, GError **error)
{
  DlpSheetRow row;
  const gchar *bad, *first;

  if (sheet->headings && g_strv_length (sheet->headings) != sheet->n_columns)
    g_clear_pointer (&sheet->headings, g_strfreev);
  if (!sheet->headings)
    return TRUE;
  first = sheet->headings[0];
  if (parse_cells (sheet->headings, &row, &bad) > 0 || first[0] == '#' ||
      (g_ascii_isdigit (first[0]) && strlen (first) < 8))
    return refuse_cell (error, line, bad ? bad : first);
  return TRUE;
}

/* In "1,024" beside "0.5" the comma groups thousands. */
static gboolean
check_marks (GStrv cells, gchar *mark, guint line, GError **error)
{
  for (; *cells; cells++) {
    const gchar *found = strpbrk (*cells, ".,");

    if (found && *mark && *found != *mark)
      return dlp_sheet_refuse (error, line,
          "\"%s\" has another decimal mark than the numbers before it. "
          "Save the table without thousands separators",
          *cells);
    *mark = found ? *found : *mark;
  }
  return TRUE;
}

gboolean
dlp_sheet_parse (DlpSheet *sheet, GStrv lines, guint max_rows, GError **error)
{
  gchar separator = find_separator (lines), mark = 0;
  guint headings_line = 0;

  *sheet = (DlpSheet){ g_array_new (FALSE, FALSE, sizeof (DlpSheetRow)) };
  for (guint i = 0; lines[i]; i++) {
    g_auto (GStrv) cells = NULL;
    DlpSheetRow row = { i + 1 };
    const gchar *bad;
    guint n;

    if (!*lines[i])
      continue;
    cells = split (lines[i], separator);
    if (!cells[0])
      continue;
    n = parse_cells (cells, &row, &bad);
    if (bad && sheet->rows->len > 0)
      return refuse_cell (error, row.line, bad);
    if (bad) {
      g_strfreev (sheet->headings);
      sheet->headings = g_steal_pointer (&cells);
      headings_line = row.line;
      continue;
    }

    if (n > DLP_SHEET_MAX_COLUMNS)
      return dlp_sheet_refuse (error, row.line,
          "there are more than %d columns. Keep the input and the light",
          DLP_SHEET_MAX_COLUMNS);
    if (sheet->rows->len == 0) {
      sheet->n_columns = n;
      if (!check_headings (sheet, headings_line, error))
        return FALSE;
    }
    if (n != sheet->n_columns)
      return dlp_sheet_refuse (error, row.line,
          "the count of numbers is %u, but in the lines before it is %u", n,
          sheet->n_columns);
    if (sheet->rows->len == max_rows)
      return dlp_sheet_refuse (error, 0, "it has more than %u rows", max_rows);
    if (!check_marks (cells, &mark, row.line, error))
      return FALSE;
    g_array_append_val (sheet->rows, row);
  }
  return TRUE;
}

void
dlp_sheet_clear (DlpSheet *sheet)
{
  g_clear_pointer (&sheet->rows, g_array_unref);
  g_clear_pointer (&sheet->headings, g_strfreev);
}
