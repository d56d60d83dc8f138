/* SPDX-License-Identifier: LGPL-2.1-or-later */

#include "ext/tool/report.h"

#include <math.h>

void
dlp_report_set_text (GstStructure *report, const gchar *name, const gchar *text)
{
  g_autofree gchar *valid = g_utf8_make_valid (text ? text : "", -1);

  gst_structure_set (report, name, G_TYPE_STRING, valid, NULL);
}

void
dlp_report_set_rows (GstStructure *report, const gchar *name, GPtrArray *rows)
{
  GValue array = G_VALUE_INIT;

  gst_value_array_init (&array, rows->len);
  for (guint i = 0; i < rows->len; i++) {
    GValue row = G_VALUE_INIT;

    g_value_take_boxed (g_value_init (&row, GST_TYPE_STRUCTURE),
        rows->pdata[i]);
    gst_value_array_append_and_take_value (&array, &row);
  }
  gst_structure_take_value (report, name, &array);
  g_ptr_array_unref (rows);
}

GStrv
dlp_flags_to_nicks (GType type, guint flags)
{
  g_autoptr (GFlagsClass) all = g_type_class_ref (type);
  g_autoptr (GStrvBuilder) nicks = g_strv_builder_new ();

  for (guint i = 0; i < all->n_values; i++) {
    if (all->values[i].value & flags)
      g_strv_builder_add (nicks, all->values[i].value_nick);
  }
  return g_strv_builder_end (nicks);
}

/* As one would write it for gst-launch-1.0. */
static gchar *
spell (const GValue *value)
{
  if (G_VALUE_HOLDS_STRING (value))
    return g_strdup (g_value_get_string (value) ? g_value_get_string (value)
                                                : "");
  if (G_VALUE_HOLDS_DOUBLE (value)) {
    gchar digits[G_ASCII_DTOSTR_BUF_SIZE];

    return g_strdup (g_ascii_formatd (digits, sizeof digits, "%.10g",
        g_value_get_double (value)));
  }
  if (G_VALUE_HOLDS_FLAGS (value)) {
    g_auto (GStrv) nicks =
        dlp_flags_to_nicks (G_VALUE_TYPE (value), g_value_get_flags (value));

    return *nicks ? g_strjoinv ("+", nicks) : g_strdup ("none");
  }
  if (G_VALUE_HOLDS (value, G_TYPE_STRV))
    return g_strjoinv (" ", g_value_get_boxed (value));
  return gst_value_serialize (value);
}

void
dlp_report_to_text (const GstStructure *report, GString *out)
{
  for (gint i = 0; i < gst_structure_n_fields (report); i++) {
    const gchar *name = gst_structure_nth_field_name (report, i);
    g_autofree gchar *text = spell (gst_structure_get_value (report, name));

    g_string_append_printf (out, "%-17s %s\n", name, text);
  }
}

/* All in ASCII, so that it reads the same in any locale. */
static void
write_string (const gchar *text, GString *out)
{
  g_autofree gunichar2 *units = g_utf8_to_utf16 (text, -1, NULL, NULL, NULL);

  g_string_append_c (out, '"');
  for (const gunichar2 *unit = units; unit && *unit; unit++) {
    if (*unit < ' ' || *unit > '~')
      g_string_append_printf (out, "\\u%04x", *unit);
    else
      g_string_append_printf (out, "%s%c",
          *unit == '"' || *unit == '\\' ? "\\" : "", *unit);
  }
  g_string_append_c (out, '"');
}

static void write_value (const GValue *value, GString *out);

static void
write_object (const GstStructure *fields, GString *out)
{
  g_string_append_c (out, '{');
  for (gint i = 0; i < gst_structure_n_fields (fields); i++) {
    const gchar *name = gst_structure_nth_field_name (fields, i);

    g_string_append_printf (out, "%s\"%s\": ", i ? ", " : "", name);
    write_value (gst_structure_get_value (fields, name), out);
  }
  g_string_append_c (out, '}');
}

static void
write_array (const GValue *array, GString *out)
{
  GStrv texts =
      G_VALUE_HOLDS (array, G_TYPE_STRV) ? g_value_get_boxed (array) : NULL;
  guint length =
      texts ? g_strv_length (texts) : gst_value_array_get_size (array);

  g_string_append_c (out, '[');
  for (guint i = 0; i < length; i++) {
    g_string_append (out, i ? ", " : "");
    if (texts)
      write_string (texts[i], out);
    else
      write_value (gst_value_array_get_value (array, i), out);
  }
  g_string_append_c (out, ']');
}

static gboolean
is_json_literal (const GValue *value)
{
  GType type = G_VALUE_TYPE (value);

  return type == G_TYPE_BOOLEAN || type == G_TYPE_INT || type == G_TYPE_UINT ||
      type == G_TYPE_INT64 || type == G_TYPE_UINT64 ||
      (type == G_TYPE_DOUBLE && isfinite (g_value_get_double (value)));
}

static void
write_value (const GValue *value, GString *out)
{
  if (GST_VALUE_HOLDS_STRUCTURE (value)) {
    write_object (gst_value_get_structure (value), out);
  } else if (GST_VALUE_HOLDS_ARRAY (value) ||
      G_VALUE_HOLDS (value, G_TYPE_STRV)) {
    write_array (value, out);
  } else {
    g_autofree gchar *text = spell (value);

    if (is_json_literal (value))
      g_string_append (out, text);
    else
      write_string (text, out);
  }
}

void
dlp_report_to_json (const GstStructure *report, GString *out)
{
  write_object (report, out);
  g_string_append_c (out, '\n');
}
