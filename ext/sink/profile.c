/* SPDX-License-Identifier: LGPL-2.1-or-later */

#include "ext/sink/profile.h"

#include "gst/lib/textfile.h"

#include <string.h>

#define MAX_ENTRIES 256

static void
free_entry (gpointer data)
{
  DlpProfileEntry *entry = data;

  g_free (entry->name);
  g_free (entry->value);
  g_free (entry->place);
  g_free (entry);
}

const DlpProfileEntry *
dlp_profile_find (const GPtrArray *entries, const gchar *name)
{
  for (guint i = 0; i < entries->len; i++) {
    const DlpProfileEntry *entry = entries->pdata[i];

    if (g_str_equal (entry->name, name))
      return entry;
  }
  return NULL;
}

/* A comment begins a line or follows a space, outside double quotes. */
static gchar *
strip_comment (gchar *line)
{
  gboolean quoted = FALSE;

  for (gchar *at = line; *at; at++) {
    quoted ^= *at == '"';
    if (!quoted && (*at == '#' || *at == ';') &&
        (at == line || g_ascii_isspace (at[-1]))) {
      *at = '\0';
      break;
    }
  }
  return g_strstrip (line);
}

static gchar *
make_name (gchar *text)
{
  return g_strdelimit (g_ascii_strdown (g_strstrip (text), -1), "_ ", '-');
}

static gchar *
make_value (gchar *text)
{
  gsize length = strlen (g_strstrip (text));

  if (length >= 2 && (*text == '"' || *text == '\'') &&
      text[length - 1] == *text)
    return g_strndup (text + 1, length - 2);
  return g_strdup (text);
}

/* Returns what is wrong with the line, if anything. */
static gchar *
parse_line (gchar *line, const gchar *place, gchar **group, GPtrArray *entries)
{
  gchar *separator = strpbrk (line, "=:");

  if (*line == '[' && g_str_has_suffix (line, "]")) {
    line[strlen (line) - 1] = '\0';
    g_free (*group);
    *group = make_name (line + 1);
    return NULL;
  }
  /* Before the first group, a line that sets nothing is a title. */
  if (!*line || (!*group && *line != '[' && !strchr (line, '=')))
    return NULL;
  if (!separator)
    return g_strdup_printf ("expected [group] or key = value, not \"%.80s\"",
        line);
  if (!*group)
    return g_strdup ("a key must follow a group, such as [board]");
  if (entries->len == MAX_ENTRIES)
    return g_strdup_printf ("a profile has at most %d keys", MAX_ENTRIES);

  *separator = '\0';
  g_autofree gchar *key = make_name (line);
  g_autofree gchar *name = g_strjoin (".", *group, key, NULL);
  const DlpProfileEntry *earlier = dlp_profile_find (entries, name);
  if (earlier)
    return g_strdup_printf ("%.80s is already set at %s: remove one", key,
        earlier->place);

  DlpProfileEntry *entry = g_new (DlpProfileEntry, 1);
  entry->name = g_steal_pointer (&name);
  entry->value = make_value (separator + 1);
  entry->place = g_strdup (place);
  g_ptr_array_add (entries, entry);
  return NULL;
}

GPtrArray *
dlp_profile_parse (GBytes *text, const gchar *origin, GError **error)
{
  g_autoptr (GPtrArray) entries = g_ptr_array_new_with_free_func (free_entry);
  g_auto (GStrv) lines = dlp_text_to_lines (text, origin, error);
  g_autofree gchar *group = NULL;

  if (!lines)
    return NULL;

  for (guint i = 0; lines[i]; i++) {
    g_autofree gchar *place = g_strdup_printf ("%s, line %u", origin, i + 1);
    g_autofree gchar *problem =
        parse_line (strip_comment (lines[i]), place, &group, entries);

    if (problem) {
      g_autofree gchar *valid = g_utf8_make_valid (problem, -1);
      g_set_error (error, GST_RESOURCE_ERROR, GST_RESOURCE_ERROR_SETTINGS,
          "%s: %s", place, valid);
      return NULL;
    }
  }
  return g_steal_pointer (&entries);
}
