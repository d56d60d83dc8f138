/* SPDX-License-Identifier: LGPL-2.1-or-later */

#include "ext/sink/overrides.h"

#include "ext/sink/board.h"

static GParamSpec *
make_spec (const DlpKey *key)
{
  const GParamFlags flags = G_PARAM_READWRITE;
  const gchar *name = key->property;
  g_autofree gchar *blurb =
      g_strdup_printf ("%s. If set, overrides the board profile", key->blurb);
  g_auto (GValue) fallback = G_VALUE_INIT;

  dlp_key_parse (key, NULL, &fallback, NULL);
  switch (key->type) {
    case DLP_KEY_BOOLEAN:
      return g_param_spec_boolean (name, name, blurb,
          g_value_get_boolean (&fallback), flags);
    case DLP_KEY_INT:
      return g_param_spec_int (name, name, blurb, (gint) key->min,
          (gint) key->max, g_value_get_int (&fallback), flags);
    case DLP_KEY_DOUBLE:
      return g_param_spec_double (name, name, blurb, key->min, key->max,
          g_value_get_double (&fallback), flags);
    case DLP_KEY_ENUM:
      if (g_str_has_prefix (g_type_name (key->enum_type ()), "GstDlpSink"))
        gst_type_mark_as_plugin_api (key->enum_type (), 0);
      return g_param_spec_enum (name, name, blurb, key->enum_type (),
          g_value_get_enum (&fallback), flags);
    default:
      return g_param_spec_string (name, name, blurb, NULL, flags);
  }
}

void
dlp_overrides_install (GObjectClass *klass, guint property_id)
{
  g_autoptr (GPtrArray) keys = dlp_board_list_overridable_keys ();

  for (guint i = 0; i < keys->len; i++)
    g_object_class_install_property (klass, property_id,
        make_spec (keys->pdata[i]));
}

void
dlp_overrides_set (GstStructure *overrides, GParamSpec *spec,
    const GValue *value)
{
  if (!G_VALUE_HOLDS_STRING (value)) {
    gst_structure_set_value (overrides, spec->name, value);
  } else if (g_value_get_string (value)) {
    /* A structure's strings must be UTF-8, and a path need not be. */
    g_autoptr (GBytes) text = g_bytes_new (g_value_get_string (value),
        strlen (g_value_get_string (value)) + 1);
    gst_structure_set (overrides, spec->name, G_TYPE_BYTES, text, NULL);
  } else {
    gst_structure_remove_field (overrides, spec->name);
  }
}

void
dlp_overrides_get (const GstStructure *overrides, GParamSpec *spec,
    GValue *value)
{
  const GValue *set = gst_structure_get_value (overrides, spec->name);

  if (!set)
    g_param_value_set_default (spec, value);
  else if (G_VALUE_HOLDS_STRING (value))
    g_value_set_string (value,
        g_bytes_get_data (g_value_get_boxed (set), NULL));
  else
    g_value_copy (set, value);
}

static gboolean
add_text (GQuark name, const GValue *value, gpointer texts)
{
  gchar *text = G_VALUE_HOLDS (value, G_TYPE_BYTES)
      ? g_strdup (g_bytes_get_data (g_value_get_boxed (value), NULL))
      : gst_value_serialize (value);

  g_hash_table_insert (texts, (gpointer) g_quark_to_string (name), text);
  return TRUE;
}

GHashTable *
dlp_overrides_to_text (const GstStructure *overrides)
{
  GHashTable *texts =
      g_hash_table_new_full (g_str_hash, g_str_equal, NULL, g_free);

  gst_structure_foreach (overrides, add_text, texts);
  return texts;
}
