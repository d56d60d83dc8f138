/* SPDX-License-Identifier: LGPL-2.1-or-later */

#include "gst/format/tablefile.h"

#include "gst/format/sheet.h"
#include "gst/lib/textfile.h"

#include <math.h>
#include <string.h>

/* A measured curve may dip by so much of its range, as noise. */
#define GREATEST_DIP 0.05

#define ROW(sheet, i) (&g_array_index ((sheet)->rows, DlpSheetRow, i))

/* The keywords of a .cube file. */
typedef struct
{
  gboolean found;
  gdouble size, least[3], greatest[3];
} Cube;

/* Returns what follows @keyword, if @line begins with it. */
static const gchar *
match (const gchar *line, const gchar *keyword)
{
  gsize length = strlen (keyword);

  return g_ascii_strncasecmp (line, keyword, length) == 0 ? line + length
                                                          : NULL;
}

static gboolean
read_numbers (const gchar *text, gdouble *numbers, guint n)
{
  for (guint i = 0; i < n; i++) {
    gchar *end;

    numbers[i] = g_ascii_strtod (text, &end);
    if (end == text || !(fabs (numbers[i]) < 1e100))
      return FALSE;
    text = end;
  }
  return !*text;
}

/* Blanks the lines that it reads. */
static gboolean
take_keywords (Cube *cube, GStrv lines, GError **error)
{
  *cube = (Cube){ .greatest = { 1, 1, 1 } };
  for (guint i = 0; lines[i]; i++) {
    const gchar *rest;
    gboolean valid;
    gdouble range[2] = { 0 };

    if (match (lines[i], "LUT_3D_SIZE"))
      return dlp_sheet_refuse (error, 0, "it is a 3D LUT. Export a 1D LUT");
    if ((rest = match (lines[i], "LUT_1D_SIZE"))) {
      valid = cube->found = read_numbers (rest, &cube->size, 1);
    } else if ((rest = match (lines[i], "DOMAIN_MIN"))) {
      valid = read_numbers (rest, cube->least, 3);
    } else if ((rest = match (lines[i], "DOMAIN_MAX"))) {
      valid = read_numbers (rest, cube->greatest, 3);
    } else if ((rest = match (lines[i], "LUT_1D_INPUT_RANGE"))) {
      valid = read_numbers (rest, range, 2);
      for (guint c = 0; c < 3; c++) {
        cube->least[c] = range[0];
        cube->greatest[c] = range[1];
      }
    } else if (!(valid = match (lines[i], "TITLE") != NULL)) {
      continue;
    }
    if (!valid)
      return dlp_sheet_refuse (error, i + 1,
          "the keyword is not followed by just its numbers");
    lines[i][0] = 0;
  }
  return TRUE;
}

static gboolean
check_cube (const Cube *cube, const DlpSheet *sheet, GError **error)
{
  if (cube->size != sheet->rows->len || sheet->n_columns != 3)
    return dlp_sheet_refuse (error, 0,
        "LUT_1D_SIZE asks for %g rows of 3 numbers, but there are %u of %u",
        cube->size, sheet->rows->len, sheet->n_columns);
  for (guint c = 0; c < 3; c++)
    if (cube->greatest[c] <= cube->least[c])
      return dlp_sheet_refuse (error, 0, "its domain does not rise");
  return TRUE;
}

/* The channel that a heading such as "R" or "Blue (cd/m2)" names, or -1. */
static gint
channel_named (const gchar *heading)
{
  static const gchar *const names[] = { "red", "green", "blue", "r", "g", "b" };

  for (guint i = 0; i < G_N_ELEMENTS (names); i++) {
    const gchar *rest = match (heading, names[i]);

    if (rest && !g_ascii_isalpha (*rest))
      return i % 3;
  }
  return -1;
}

static gboolean
names_the_input (const gchar *heading)
{
  return match (heading, "code") || match (heading, "input") ||
      match (heading, "signal") || match (heading, "index");
}

/* Three columns are one quantity for each colour, so a meter's "Lv, x, y" or
 * "level, light, error" are not. Returns a heading that shows it, or NULL. */
static const gchar *
find_other_quantity (GStrv three)
{
  static const gchar *const words[] = { "x", "y", "z", "u", "cie x", "lv",
    "luminance", "light", "cct", "level", "value", "gray", "grey", "step",
    "time", "error", "sd", "std", "stddev", NULL };

  for (guint i = 0; i < 3; i++) {
    g_autofree gchar *lower = g_ascii_strdown (three[i], -1);

    if (g_strv_contains (words, lower) &&
        !g_str_equal (three[i], three[(i + 1) % 3]))
      return three[i];
  }
  return NULL;
}

/* Finds the columns of red, green, blue and the input: by their headings, or
 * else with the input first. */
static gboolean
find_columns (const DlpSheet *sheet, guint columns[4], GError **error)
{
  guint n = sheet->n_columns, named = 0;

  columns[3] = 0;
  for (guint i = 0; sheet->headings && n >= 3 && i < n; i++) {
    gint channel = channel_named (sheet->headings[i]);

    columns[channel < 0 ? 3 : channel] = i;
    named |= channel < 0 ? 0 : 1 << channel;
  }
  if (named == 7)
    return TRUE;
  /* Such as "code" alone, "red, green" or "code, red, green". */
  if (sheet->headings && n < 4 &&
      (n == 2 ? channel_named (sheet->headings[0]) >= 0 &&
                  !names_the_input (sheet->headings[1])
              : names_the_input (sheet->headings[0])))
    return dlp_sheet_refuse (error, 0,
        "by its headings a column is missing. The columns are the light, or "
        "red, green and blue, with or without the input before them");

  const gchar *other = sheet->headings && n >= 3
      ? find_other_quantity (sheet->headings + n - 3)
      : NULL;
  if (other)
    return dlp_sheet_refuse (error, 0,
        "the column \"%s\" is not red, green or blue. Keep only the input and "
        "the light",
        other);
  columns[3] = n == 2 && sheet->headings &&
      names_the_input (sheet->headings[1]) &&
      !names_the_input (sheet->headings[0]);
  for (guint c = 0; c < 3; c++)
    columns[c] = c + (n % 2 == 0 && columns[3] == 0);
  return TRUE;
}

static gboolean
place_points (DlpPoint *points, const DlpSheet *sheet, guint column,
    GError **error)
{
  guint n = sheet->rows->len;
  gdouble white = ROW (sheet, n - 1)->cells[column];

  if (ROW (sheet, 0)->cells[column] != 0)
    return dlp_sheet_refuse (error, ROW (sheet, 0)->line,
        "the input must start at 0, for black. With 2 or 4 columns the first "
        "is the input");
  for (guint i = 1; i < n; i++) {
    if (ROW (sheet, i)->cells[column] <= ROW (sheet, i - 1)->cells[column])
      return dlp_sheet_refuse (error, ROW (sheet, i)->line,
          "the input does not rise. With 2 or 4 columns the first is the "
          "input: sort by it");
    points[i].value = ROW (sheet, i)->cells[column] / white;
  }
  return TRUE;
}

/* Scales a measurement so that black is 0 and white is 1. */
static gboolean
normalize (DlpPoint *points, const DlpSheet *sheet, GError **error)
{
  guint n = sheet->rows->len;
  gdouble black = points[0].light, range = points[n - 1].light - black;
  gdouble highest = 0;

  if (range < 1e-100)
    return dlp_sheet_refuse (error, 0,
        "its light does not rise. The first row is black and the last white");
  for (guint i = 0; i < n; i++) {
    points[i].light = (points[i].light - black) / range;
    if (points[i].light < highest - GREATEST_DIP)
      return dlp_sheet_refuse (error, ROW (sheet, i)->line,
          "the light falls. Check this line and the one before, and save "
          "without thousands separators");
    highest = MAX (highest, points[i].light);
  }
  return TRUE;
}

static gboolean
fill (DlpTable *table, const DlpSheet *sheet, const Cube *cube, GError **error)
{
  guint n = table->n_points, columns[4] = { 0 };
  gdouble greatest = 0;

  if (!find_columns (sheet, columns, error))
    return FALSE;
  for (guint c = 0; c < table->n_curves; c++) {
    DlpPoint *points = table->points + c * n;

    for (guint i = 0; i < n; i++) {
      gdouble along = (gdouble) i / (n - 1);

      points[i].value =
          cube->least[c] * (1 - along) + cube->greatest[c] * along;
      points[i].light = ROW (sheet, i)->cells[columns[c]];
      greatest = MAX (greatest, points[i].light);
    }
    if (sheet->n_columns % 2 == 0 &&
        !place_points (points, sheet, columns[3], error))
      return FALSE;
  }

  for (guint c = 0; !cube->found && greatest != 1 && c < table->n_curves; c++)
    if (!normalize (table->points + c * n, sheet, error))
      return FALSE;
  for (guint i = 0; i < table->n_curves * n; i++)
    table->points[i].light = CLAMP (table->points[i].light, 0, 1);
  return TRUE;
}

static DlpTable *
parse_lines (GStrv lines, GError **error)
{
  g_auto (DlpSheet) sheet = { 0 };
  DlpTable *table;
  Cube cube;
  gsize size;

  dlp_sheet_tidy (lines);
  if (!take_keywords (&cube, lines, error) ||
      !dlp_sheet_parse (&sheet, lines, DLP_TABLE_MAX_ROWS, error) ||
      (cube.found && !check_cube (&cube, &sheet, error)))
    return NULL;
  if (sheet.rows->len < 2) {
    dlp_sheet_refuse (error, 0,
        "it needs at least 2 rows of numbers alone, from black down to white");
    return NULL;
  }

  table = dlp_table_new (sheet.n_columns < 3 ? 1 : 3, sheet.rows->len);
  if (!fill (table, &sheet, &cube, error)) {
    g_free (table);
    return NULL;
  }
  /* Then gray stays one channel, and the fastest kernels apply. */
  size = table->n_points * sizeof (DlpPoint);
  if (table->n_curves == 3 &&
      memcmp (table->points, table->points + table->n_points, 2 * size) == 0)
    table->n_curves = 1;
  return table;
}

DlpTable *
dlp_table_parse (GBytes *text, const gchar *name, GError **error)
{
  g_auto (GStrv) lines = dlp_text_to_lines (text, name, error);
  DlpTable *table = lines ? parse_lines (lines, error) : NULL;

  if (lines && !table)
    g_prefix_error (error, "Cannot use the degamma table \"%s\": ", name);
  return table;
}

DlpTable *
dlp_table_load (const gchar *path, GError **error)
{
  g_autofree gchar *name = g_filename_display_name (path);
  g_autoptr (GBytes) text =
      dlp_file_read (path, "degamma table", DLP_TABLE_MAX_BYTES, error);

  return text ? dlp_table_parse (text, name, error) : NULL;
}
