/* SPDX-License-Identifier: LGPL-2.1-or-later */

#include "gst/format/sheet.h"

#include <gst/gst.h>

#include <math.h>
#include <string.h>

#define DIGITS "0123456789"
/* A line with more cells than this is not read to its end. */
#define MAX_CELLS 32
#define AMBIGUOUS '?'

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

    /* Full-width digits become plain ones. Only a heading is ever long. */
    if (!g_str_is_ascii (line) && strlen (line) < 256) {
      *lines = g_utf8_normalize (line, -1, G_NORMALIZE_NFKC);
      g_free (line);
      line = *lines;
    }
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
  g_autoptr (GStrvBuilder) cells = g_strv_builder_new ();

  for (guint n = 0; *line && n < MAX_CELLS;) {
    const gchar *start = line;
    gboolean quoted = FALSE;
    g_autofree gchar *cell = NULL;

    /* With blanks as separators, "25 %" is still one cell. */
    for (; *line &&
         (quoted || *line != separator || (*line == ' ' && line[1] == '%'));
         line++)
      quoted ^= *line == '"';
    cell = g_strndup (start, line - start);
    if (*g_strstrip (g_strdelimit (cell, "\"'", ' '))) {
      g_strv_builder_add (cells, cell);
      n++;
    }
    line += *line != 0;
  }
  return g_strv_builder_end (cells);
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

/* The length of the cells of numbers with which @line begins. */
static gsize
count_numeric (const gchar *line)
{
  gsize length = strspn (line, DIGITS "+-.,eE%\"' \t;|");

  while (line[length] && length > 0 && !strchr (",;|\t", line[length - 1]))
    length--;
  return length;
}

static gboolean
begins_numeric (const gchar *line)
{
  return strcspn (line, DIGITS) < count_numeric (line);
}

/* Is "12,5" two columns, or one with a decimal comma? Returns a comma, 0, or
 * AMBIGUOUS. Two columns are rising codes and whole numbers, which as a rule
 * rise too and grow longer. */
static gchar
judge_commas (GStrv lines)
{
  gboolean pairs = TRUE, rising = TRUE, one_length = TRUE, two_headings = FALSE;
  const gchar *last_comma = NULL;
  gint64 last = -1;

  for (; *lines; lines++) {
    const gchar *comma = strchr (*lines, ',');
    gint64 whole;

    if (!begins_numeric (*lines)) {
      if (last < 0 && **lines)
        two_headings = comma != NULL;
      continue;
    }
    if (strpbrk (*lines, ".\"") ||
        (comma && (strchr (comma + 1, ',') || !g_ascii_isdigit (comma[1]))))
      return ',';
    whole = g_ascii_strtoll (*lines, NULL, 10);
    pairs &= comma && whole > last &&
        !(comma[1] == '0' && g_ascii_isdigit (comma[2]));
    if (comma && last_comma) {
      one_length &= strlen (comma) == strlen (last_comma);
      rising &= strcmp (comma, last_comma) >= 0;
    }
    last = MAX (whole, 0);
    last_comma = comma;
  }
  if (!pairs || !last_comma)
    return 0;
  if (two_headings || !one_length)
    return ',';
  return rising ? AMBIGUOUS : 0;
}

/* The last line of numbers tells. */
static gchar
find_separator (GStrv lines)
{
  const gchar *last = "";
  g_autofree gchar *sample = NULL;

  for (GStrv line = lines; *line; line++)
    if (begins_numeric (*line))
      last = *line;
  sample = g_strndup (last, count_numeric (last));
  /* What comes before a note is the separator. */
  if (last[strlen (sample)])
    return sample[strlen (sample) - 1];

  for (const gchar *separator = ";|"; *separator; separator++)
    if (strchr (sample, *separator))
      return *separator;
  /* Blanks separate unless they only pad a comma or a percent sign. */
  for (const gchar *at = sample; (at = strpbrk (at, " \t"));) {
    gchar before = at[-1];

    at += strspn (at, " \t");
    if (before != ',' && *at != ',' && *at != '%' &&
        (before == '"') == (*at == '"'))
      return strchr (sample, '\t') ? '\t' : ' ';
  }
  return judge_commas (lines);
}

/* Returns how many numbers @cells begin with. */
static guint
parse_cells (GStrv cells, DlpSheetRow *row)
{
  guint n = 0;

  while (cells[n] &&
      parse_number (cells[n], &row->cells[n % DLP_SHEET_MAX_COLUMNS]))
    n++;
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

static gboolean
is_failed_number (const gchar *cell)
{
  static const gchar *const words[] = { "nan", "inf", "infinity", "n/a", "na",
    "-", NULL };
  g_autofree gchar *lower = g_ascii_strdown (cell, -1);
  const gchar *space = strrchr (cell, ' ');
  gdouble number;

  return g_strv_contains (words, lower) || cell[0] == '#' ||
      (g_ascii_isdigit (cell[0]) && strlen (cell) < 8) ||
      (space && parse_number (space + 1, &number));
}

/* A first row with a slip in it must not pass for the headings. If the numbers
 * begin with 0, that row is not missing. */
static gboolean
check_headings (DlpSheet *sheet, const DlpSheetRow *first, guint line,
    GError **error)
{
  guint n = sheet->headings ? g_strv_length (sheet->headings) : 0;

  if (n < sheet->n_columns)
    g_clear_pointer (&sheet->headings, g_strfreev);
  for (guint i = 0; n == sheet->n_columns && first->cells[0] != 0 && i < n;
       i++) {
    gdouble number;

    if (!parse_number (sheet->headings[i], &number) &&
        (is_failed_number (sheet->headings[i]) ||
            parse_number (sheet->headings[(i + 1) % n], &number)))
      return refuse_cell (error, line, sheet->headings[i]);
  }
  return TRUE;
}

/* In "1,024" beside "0.5" the comma groups thousands. */
static gboolean
check_marks (GStrv cells, guint n, gchar *mark, guint line, GError **error)
{
  for (; n > 0; n--, cells++) {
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

typedef struct
{
  guint max_rows, headings_line;
  /* The line of a cell that was saved as "", or 0. */
  guint gap_line;
  gchar mark;
} Progress;

static gboolean
add_row (DlpSheet *sheet, Progress *at, GStrv cells, guint n,
    const DlpSheetRow *row, GError **error)
{
  if (n > DLP_SHEET_MAX_COLUMNS)
    return dlp_sheet_refuse (error, row->line,
        "there are more than %d columns. Keep the input and the light",
        DLP_SHEET_MAX_COLUMNS);
  if (sheet->rows->len == 0) {
    sheet->n_columns = n;
    if (!check_headings (sheet, row, at->headings_line, error))
      return FALSE;
  }
  if (n < sheet->n_columns && cells[n])
    return refuse_cell (error, row->line, cells[n]);
  if (n != sheet->n_columns)
    return dlp_sheet_refuse (error, row->line,
        "the count of numbers is %u, but in line %u it is %u", n,
        g_array_index (sheet->rows, DlpSheetRow, 0).line, sheet->n_columns);
  if (n == 1 && at->gap_line)
    return dlp_sheet_refuse (error, at->gap_line, "the cell is empty");
  if (sheet->rows->len == at->max_rows)
    return dlp_sheet_refuse (error, 0, "it has more than %u rows",
        at->max_rows);
  g_array_append_vals (sheet->rows, row, 1);
  return check_marks (cells, n, &at->mark, row->line, error);
}

gboolean
dlp_sheet_parse (DlpSheet *sheet, GStrv lines, guint max_rows, GError **error)
{
  gchar separator = find_separator (lines);
  Progress at = { max_rows };

  *sheet = (DlpSheet){ g_array_new (FALSE, FALSE, sizeof (DlpSheetRow)) };
  if (separator == AMBIGUOUS)
    return dlp_sheet_refuse (error, 0,
        "its commas may be decimal marks or part two columns. Use decimal "
        "points, or add the heading line \"code,light\"");
  for (guint i = 0; lines[i]; i++) {
    g_auto (GStrv) cells = *lines[i] ? split (lines[i], separator) : NULL;
    DlpSheetRow row = { i + 1 };
    guint n;

    if (g_str_equal (lines[i], "\"\""))
      at.gap_line = row.line;
    if (!cells || !cells[0])
      continue;
    n = parse_cells (cells, &row);
    /* Notes may follow the numbers, once there have been headings. */
    if (sheet->rows->len == 0 && (n == 0 || (cells[n] && !sheet->headings))) {
      g_strfreev (sheet->headings);
      sheet->headings = g_steal_pointer (&cells);
      at = (Progress){ max_rows, row.line };
    } else if (!add_row (sheet, &at, cells, n, &row, error)) {
      return FALSE;
    }
  }
  return TRUE;
}

void
dlp_sheet_clear (DlpSheet *sheet)
{
  g_clear_pointer (&sheet->rows, g_array_unref);
  g_clear_pointer (&sheet->headings, g_strfreev);
}
