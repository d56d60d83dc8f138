/* SPDX-License-Identifier: LGPL-2.1-or-later */

/* What a board profile can say, and the checked values that it said. */

#pragma once

#include <gst/gst.h>

G_BEGIN_DECLS

typedef enum
{
  DLP_KEY_TEXT,
  DLP_KEY_PATH, /* in a file, relative to that file's folder */
  DLP_KEY_SIZE, /* 640x360 */
  DLP_KEY_BOOLEAN,
  DLP_KEY_INT,
  DLP_KEY_DOUBLE,
  DLP_KEY_ENUM,
} DlpKeyType;

/* Tables of keys end with an empty row. */
typedef struct
{
  const gchar *name; /* "group.key" */
  DlpKeyType type;
  const gchar *fallback; /* NULL only for text, paths and sizes */
  gdouble min, max;
  GType (*enum_type) (void);
  /* The property of dlpsink that overrides the key, if any. Keys of different
   * controllers may share one, if they are of one type. */
  const gchar *property;
  const gchar *blurb;
} DlpKey;

/* Defines name_get_type() for a key's choices, given as GEnumValues. The type
 * may exist already, as the plugin and a program can each link the drivers. */
#define DLP_DEFINE_ENUM(Name, name, ...) \
  static GType name##_get_type (void) \
  { \
    static const GEnumValue values[] = { __VA_ARGS__, { 0 } }; \
    return dlp_enum_register (#Name, values); \
  }
GType dlp_enum_register (const gchar *name, const GEnumValue *values);

/* Sets @value, which is zero-filled, from @text, or tells what is expected.
 * Empty text is the fallback. */
gboolean dlp_key_parse (const DlpKey *key, const gchar *text, GValue *value,
    GError **error);

typedef struct _DlpSettings DlpSettings;

DlpSettings *dlp_settings_new (void);
void dlp_settings_free (DlpSettings *settings);

/* Makes a table's keys known, at their fallbacks. */
void dlp_settings_add_keys (DlpSettings *settings, const DlpKey *keys);

/* The known keys in their order; NULL past the last. */
const DlpKey *dlp_settings_get_key (const DlpSettings *settings, guint index);
const DlpKey *dlp_settings_find_key (const DlpSettings *settings,
    const gchar *name);

gboolean dlp_settings_set (DlpSettings *settings, const DlpKey *key,
    const gchar *text, GError **error);

/* NULL if the key is empty or is not one of this board's. */
const gchar *dlp_settings_get_text (const DlpSettings *settings,
    const gchar *name);
gboolean dlp_settings_get_size (const DlpSettings *settings, const gchar *name,
    guint *width, guint *height);

/* For integers, booleans and enums. The key must be known. */
gint dlp_settings_get_int (const DlpSettings *settings, const gchar *name);
gdouble dlp_settings_get_double (const DlpSettings *settings,
    const gchar *name);

G_END_DECLS
