/* SPDX-License-Identifier: LGPL-2.1-or-later */

#include "gst/format/tablefile.h"
#include "tests/check/format/rig.h"

#include <glib/gstdio.h>

#define QUARTERS \
  { \
    0, 63.75, 127.5, 191.25, 255 \
  }
#define GRAY \
  { \
    0, 0.05, 0.22, 0.53, 1 \
  }
#define RGB \
  { \
    GRAY, { 0, 0.04, 0.2, 0.5, 0.96 }, { 0, 0.06, 0.25, 0.55, 0.9 } \
  }
#define MEASURED \
  { \
    0, 0.01, 0.05, 0.22, 0.53, 1 \
  }

/* These files stand for the ones that users keep: never change them. */
static const struct
{
  const gchar *name;
  gdouble codes[6], light[3][6];
} stored[] = {
  { "degamma-gray.csv", QUARTERS, { GRAY, GRAY, GRAY } },
  { "degamma-rgb.csv", QUARTERS, RGB },
  { "degamma-rgb.cube", QUARTERS, RGB },
  { "degamma-measured.csv", { 0, 32, 64, 128, 192, 255 },
      { MEASURED, MEASURED, MEASURED } },
};

static guint
paint_ramp (const Rig *rig, guint c, guint x, guint y)
{
  return x;
}

GST_START_TEST (stored_tables_give_their_curves)
{
  g_autoptr (Rig) rig = rig_new ("degamma=table", PLANES ",format=RGB");
  g_autofree gchar *path = g_strconcat (STORED, stored[__i__].name, NULL);
  const gdouble *codes = stored[__i__].codes;

  g_object_set (rig->element, "degamma-table", path, NULL);
  for (guint run = 0; run < 4; run++) {
    rig_set (rig, "dither=none depth=%d", run % 2 ? 8 : 12);
    rig_set_input (rig, run < 2 ? "GRAY8" : "RGB", 256, 1, NULL);
    rig_show (rig, paint_ramp);
    for (guint x = 0, i = 0; x < 256; x++) {
      i += x > codes[i + 1];
      for (guint c = 0; c < 3; c++) {
        const gdouble *light = stored[__i__].light[c] + i;
        gdouble along = (x - codes[i]) / (codes[i + 1] - codes[i]);

        assert_near (rig_duty (rig, c, x, 0),
            light[0] + along * (light[1] - light[0]),
            0.54 / (exp2 (rig->planes.depth) - 1));
      }
    }
  }
}
GST_END_TEST;

GST_START_TEST (setting_the_path_again_reads_the_file_again)
{
  g_autoptr (Rig) rig = rig_new ("dither=none", PLANES);
  g_autofree gchar *path = NULL;

  g_close (g_file_open_tmp (NULL, &path, NULL), NULL);
  rig_set_input (rig, "GRAY8", 256, 1, NULL);
  for (guint i = 0; i < 2; i++) {
    fail_unless (g_file_set_contents (path, i ? "1\n0" : "0\n1", -1, NULL));
    g_object_set (rig->element, "degamma-table", path, NULL);
    rig_show (rig, paint_ramp);
    assert_same (rig_level (rig, 0, 55, 0), i ? 200 : 55);
  }
  g_unlink (path);
}
GST_END_TEST;

/* Properties, output caps, and a part of the warning. */
static const gchar *const curves_set[][3] = {
  { "degamma-table=" STORED "degamma-gray.csv", "video/x-raw", "raw video" },
  { "degamma=power gamma=1.2", "video/x-raw", "raw video" },
  { "degamma=srgb mode=pattern", PLANES, "patterns" },
  { "gamma=1.2", PLANES, "degamma=power" },
  { "degamma=power gamma=1.2", PLANES, NULL },
  { "degamma=none", "video/x-raw", NULL },
};

GST_START_TEST (a_curve_without_effect_gets_one_warning)
{
  const gchar *const *row = curves_set[__i__];
  g_autoptr (Rig) rig = rig_new (row[0], row[1]);

  rig_set_input (rig, "GRAY8", 256, 1, NULL);
  for (guint frame = 0; frame < 2; frame++) {
    rig_show (rig, paint_ramp);
    rig_assert_complaint (rig, GST_MESSAGE_WARNING, frame ? NULL : row[2]);
  }
}
GST_END_TEST;

static DlpTable *
parse (const gchar *text, gssize size, GError **error)
{
  g_autoptr (GBytes) bytes =
      g_bytes_new_static (text, size < 0 ? strlen (text) : (gsize) size);

  return dlp_table_parse (bytes, "t.csv", error);
}

GST_START_TEST (a_table_reads_however_it_was_saved)
{
  /* In each, red is 0.25 half way. */
  static const gchar *const texts[] = {
    "0\n.25\n1",
    "\357\273\277\"0\"\r\n\"0.25\"\r\n\"1\"\r\n\r\n",
    "0\r0,25\r1\r",
    "Light\n0,00\n0,25\n1,00\n",
    "0,0\n30,5\n122,0\n",
    "0 %\n25 %\n100 %",
    "0.0E+00,\n2.5E-01,\n1.0E+00,\n,\n",
    "0\n1024\n4096",
    "2024-05-01 bench 3\n\ncd/m\262\n0.5\n10.5 # again\n40.5\n",
    "0,0\n50,25\n100,100",
    "sep=;\nCode;Light\n0;0\n1;0,25\n2;1\n;\n",
    "\tR\tG\tB\n\t0\t0\t0\n\t0,25\t0,5\t0,5\n\t1\t1\t1",
    "\"0\",\"0\",\"0\"\n\"0,25\",\"0,5\",\"0,5\"\n\"1\",\"1\",\"1\"",
    "0, 0, 0\n0.25, 0.5, 0.5\n1, 1, 1",
    "0 ,0 ,0\n0.25 ,0.5 ,0.5\n1 ,1 ,1",
    "  0  0  0\n  0,25  0,5  0,5\n  1  1  1",
    "0 % 0 % 0 %\n25 % 50 % 50 %\n100 % 100 % 100 %",
    "\342\210\2220.001|0|0\n0.25|0|0\n1|1|1",
    "Blue,Green,Red (cd/m2),Code\n0,0,0,0\n5,50,5,8\n7,70,20,16",
    "Rouge;Vert;Bleu\n0;0;0\n1;2;2\n4;4;4",
    "Level,Y,Y,Y\n0,0,0,0\n1,1,2,2\n2,4,4,4",
    "Light,Code\n0,0\n0.25,128\n1,256",
    "code,light,note\n0,0,dark\n1,0.25\n2,1,full at 25.5 C",
    "Gamma 2\n\357\274\220\n0.25\n1",
    "lut_1d_size 2\nLUT_1D_INPUT_RANGE 0 2\n0 0 0\n1 1 1",
    "TITLE \"#1\"\nDOMAIN_MAX 2 1 1\nLUT_1D_SIZE 2\n0\t0\t0\n1\t1\t1",
  };

  for (guint i = 0; i < 2 * G_N_ELEMENTS (texts); i++) {
    gsize size = -1;
    g_autofree gchar *text = i % 2
        ? g_convert (texts[i / 2], -1, "UTF-16", "UTF-8", NULL, &size, NULL)
        : g_strdup (texts[i / 2]);
    g_autoptr (GError) error = NULL;
    g_autofree DlpTable *table = text ? parse (text, size, &error) : NULL;

    /* One text is in a code page, and has no UTF-16 form. */
    if (!text)
      continue;
    fail_unless (table != NULL, "%s: %s", texts[i / 2],
        error ? error->message : "");
    fail_unless (fabs (dlp_table_evaluate (table, 0, 0.5) - 0.25) < 1e-9,
        "%s is misread", texts[i / 2]);
  }
}
GST_END_TEST;

static void
assert_refused (const gchar *text, const gchar *cause)
{
  g_autoptr (GError) error = NULL;
  g_autofree DlpTable *table = parse (text, -1, &error);

  fail_unless (table == NULL, "%.80s is taken", text);
  assert_contains (error->message, "t.csv");
  assert_contains (error->message, cause);
}

GST_START_TEST (a_bad_table_is_refused_with_its_cause)
{
  static const gchar *const cases[][2] = {
    { "", "at least 2 rows" },
    { "0,0.25,1", "at least 2 rows" },
    { "0\n0.2x\n1", "line 2, \"0.2x\"" },
    { "0\nnan\n1", "line 2, \"nan\"" },
    { "0\n1e999\n1", "line 2" },
    { "0\n#N/A\n1", "line 2, \"#N/A\"" },
    { "#DIV/0!\n0.5\n1", "line 1" },
    { "0,O,0\n0.5,0.5,0.5\n1,1,1", "line 1, \"O\"" },
    { "0;0;0\n0.5;;0.5\n1;1;1", "line 2, the count" },
    { "0;0;0;0;0\n1;1;1;1;1", "more than 4 columns" },
    { "code,red,green\n0,0,0\n255,1,1", "headings" },
    { "Level,Lv,x,y\n0,0.2,0.31,0.32\n255,100,0.32,0.33", "\"Lv\" is not red" },
    { "X;Y;Z\n0;0;0\n95;100;109", "\"X\" is not red" },
    { "Gray,cd/m2,Noise\n0,0.2,0.1\n255,100,0.3", "\"Gray\" is not red" },
    { "red,green\n0,0\n1,1", "column is missing" },
    { "code,light\n0,\n255,", "column is missing" },
    { "light\nNaN\n0.5\n1", "line 2, \"NaN\"" },
    { "0\n\"\"\n0.5\n1", "line 2, the cell is empty" },
    { "0.5\n\"1,024\"\n2048", "thousands" },
    { "0\n512\n\"1,024\"\n\"4,095\"", "line 3, the light falls" },
    { "0,1\n30,5\n122,8", "decimal marks" },
    { "80\n20\n0", "does not rise" },
    { "0;0\n200;0.5\n100;1", "line 3, the input does not rise" },
    { "16;0\n235;1", "start at 0" },
    { "LUT_3D_SIZE 2\n0 0 0", "3D LUT" },
    { "LUT_1D_SIZE 3\n0 0 0\n1 1 1", "asks for 3 rows" },
    { "LUT_1D_SIZE two\n0 0 0\n1 1 1", "line 1" },
    { "LUT_1D_SIZE 2\nDOMAIN_MIN 1 0 0\n0 0 0\n1 1 1", "domain" },
  };
  g_autoptr (GString) endless = g_string_new (NULL);

  for (guint i = 0; i < G_N_ELEMENTS (cases); i++)
    assert_refused (cases[i][0], cases[i][1]);
  for (guint i = 0; i <= DLP_TABLE_MAX_ROWS; i++)
    g_string_append (endless, "1\n");
  assert_refused (endless->str, "more than 65536 rows");
}
GST_END_TEST;

DLP_CHECK_MAIN (table, IN_ONE_PROCESS;
                ADD_TABLE_TEST (stored_tables_give_their_curves, stored);
                ADD_TEST (setting_the_path_again_reads_the_file_again);
                ADD_TABLE_TEST (a_curve_without_effect_gets_one_warning,
                    curves_set);
                ADD_TEST (a_table_reads_however_it_was_saved);
                ADD_TEST (a_bad_table_is_refused_with_its_cause))
