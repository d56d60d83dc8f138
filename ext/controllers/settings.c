/* SPDX-License-Identifier: LGPL-2.1-or-later */

#include "ext/controllers/settings.h"

#include <gst/dlp/dlp.h>

#include <math.h>
#include <string.h>

typedef struct
{
  const DlpKey *key;
  GValue value;
} Setting;

struct _DlpSettings
{
  GArray *all;
};

GType
dlp_enum_register (const gchar *name, const GEnumValue *values)
{
  static GMutex lock;

  g_mutex_lock (&lock);
  GType type = g_type_from_name (name);
  if (!type)
    type = g_enum_register_static (name, values);
  g_mutex_unlock (&lock);
  return type;
}

static gboolean
parse_size (const gchar *text, guint *width, guint *height)
{
  g_autofree gchar *lower = g_ascii_strdown (text, -1);
  g_auto (GStrv) parts = g_strsplit (lower, "x", 2);
  guint64 sides[2];

  for (guint i = 0; i < 2; i++) {
    if (!parts[i] ||
        !g_ascii_string_to_unsigned (g_strstrip (parts[i]), 10, 1,
            GST_DLP_MAX_SIZE, &sides[i], NULL))
      return FALSE;
  }
  *width = sides[0];
  *height = sides[1];
  return TRUE;
}

/* Each of these sets the value, or returns what it expected. */

static gchar *
parse_boolean (const gchar *text, GValue *value)
{
  static const gchar *const words[] = { "false", "true", "no", "yes", "off",
    "on", "0", "1" };

  for (guint i = 0; i < G_N_ELEMENTS (words); i++) {
    if (g_ascii_strcasecmp (text, words[i]) == 0) {
      g_value_set_boolean (g_value_init (value, G_TYPE_BOOLEAN), i % 2);
      return NULL;
    }
  }
  return g_strdup ("true or false");
}

static gchar *
parse_number (const DlpKey *key, const gchar *text, GValue *value)
{
  gboolean whole = key->type == DLP_KEY_INT;
  gchar *end;
  gdouble number = g_ascii_strtod (text, &end);

  if (*end || !(number >= key->min && number <= key->max) ||
      (whole && number != floor (number))) {
    return g_strdup_printf ("a %s from %.10g to %.10g",
        whole ? "whole number" : "number, with a point for decimals,", key->min,
        key->max);
  }
  if (whole)
    g_value_set_int (g_value_init (value, G_TYPE_INT), (gint) number);
  else
    g_value_set_double (g_value_init (value, G_TYPE_DOUBLE), number);
  return NULL;
}

static gchar *
parse_enum (const DlpKey *key, const gchar *text, GValue *value)
{
  g_autoptr (GEnumClass) choices = g_type_class_ref (key->enum_type ());
  g_autofree gchar *nick = g_strdelimit (g_ascii_strdown (text, -1), "_", '-');
  const GEnumValue *choice = g_enum_get_value_by_nick (choices, nick);

  if (choice) {
    g_value_set_enum (g_value_init (value, key->enum_type ()), choice->value);
    return NULL;
  }

  GString *expected = g_string_new ("one of");
  for (guint i = 0; i < choices->n_values; i++)
    g_string_append_printf (expected, "%s %s", i ? "," : "",
        choices->values[i].value_nick);
  return g_string_free (expected, FALSE);
}

gboolean
dlp_key_parse (const DlpKey *key, const gchar *text, GValue *value,
    GError **error)
{
  g_autofree gchar *expected = NULL;
  guint width, height;

  if (!text || !*text)
    text = key->fallback;

  if (key->type == DLP_KEY_BOOLEAN)
    expected = parse_boolean (text, value);
  else if (key->type == DLP_KEY_INT || key->type == DLP_KEY_DOUBLE)
    expected = parse_number (key, text, value);
  else if (key->type == DLP_KEY_ENUM)
    expected = parse_enum (key, text, value);
  else if (key->type == DLP_KEY_SIZE && text &&
      !parse_size (text, &width, &height))
    expected = g_strdup ("a size such as 640x360");
  else
    g_value_set_string (g_value_init (value, G_TYPE_STRING), text);

  if (expected) {
    g_set_error (error, GST_RESOURCE_ERROR, GST_RESOURCE_ERROR_SETTINGS,
        "%s must be %s, not \"%.80s\"", strchr (key->name, '.') + 1, expected,
        text);
  }
  return expected == NULL;
}

static void
clear_setting (gpointer setting)
{
  g_value_unset (&((Setting *) setting)->value);
}

DlpSettings *
dlp_settings_new (void)
{
  DlpSettings *settings = g_new (DlpSettings, 1);

  settings->all = g_array_new (FALSE, FALSE, sizeof (Setting));
  g_array_set_clear_func (settings->all, clear_setting);
  return settings;
}

void
dlp_settings_free (DlpSettings *settings)
{
  g_array_unref (settings->all);
  g_free (settings);
}

void
dlp_settings_add_keys (DlpSettings *settings, const DlpKey *keys)
{
  for (const DlpKey *key = keys; key->name; key++) {
    Setting setting = { .key = key };

    if (!dlp_key_parse (key, NULL, &setting.value, NULL))
      g_critical ("%s has a bad fallback", key->name);
    g_array_append_val (settings->all, setting);
  }
}

static Setting *
find (const DlpSettings *settings, const gchar *name)
{
  for (guint i = 0; i < settings->all->len; i++) {
    Setting *setting = &g_array_index (settings->all, Setting, i);

    if (g_str_equal (setting->key->name, name))
      return setting;
  }
  return NULL;
}

const DlpKey *
dlp_settings_get_key (const DlpSettings *settings, guint index)
{
  return index < settings->all->len
      ? g_array_index (settings->all, Setting, index).key
      : NULL;
}

const DlpKey *
dlp_settings_find_key (const DlpSettings *settings, const gchar *name)
{
  const Setting *setting = find (settings, name);

  return setting ? setting->key : NULL;
}

gboolean
dlp_settings_set (DlpSettings *settings, const DlpKey *key, const gchar *text,
    GError **error)
{
  Setting *setting = find (settings, key->name);
  GValue value = G_VALUE_INIT;

  g_return_val_if_fail (setting != NULL, FALSE);

  if (!dlp_key_parse (key, text, &value, error))
    return FALSE;
  clear_setting (setting);
  setting->value = value;
  return TRUE;
}

const gchar *
dlp_settings_get_text (const DlpSettings *settings, const gchar *name)
{
  const Setting *setting = find (settings, name);

  return setting ? g_value_get_string (&setting->value) : NULL;
}

gboolean
dlp_settings_get_size (const DlpSettings *settings, const gchar *name,
    guint *width, guint *height)
{
  const gchar *text = dlp_settings_get_text (settings, name);

  return text && parse_size (text, width, height);
}

gint
dlp_settings_get_int (const DlpSettings *settings, const gchar *name)
{
  const Setting *setting = find (settings, name);

  g_return_val_if_fail (setting != NULL, 0);

  if (setting->key->type == DLP_KEY_BOOLEAN)
    return g_value_get_boolean (&setting->value);
  if (setting->key->type == DLP_KEY_ENUM)
    return g_value_get_enum (&setting->value);
  return g_value_get_int (&setting->value);
}

gdouble
dlp_settings_get_double (const DlpSettings *settings, const gchar *name)
{
  const Setting *setting = find (settings, name);

  g_return_val_if_fail (setting != NULL, 0);

  return g_value_get_double (&setting->value);
}
