/* SPDX-License-Identifier: LGPL-2.1-or-later */

#include "ext/sink/board.h"

#include "ext/sink/boards.h"
#include "ext/sink/profile.h"
#include "gst/lib/textfile.h"

#include <stdlib.h>
#include <string.h>

#define BUILT_IN_FOLDER "/gst-dlp/boards/"

/* clang-format off */
const DlpKey dlp_board_keys[] = {
  { "board.version", DLP_KEY_INT, "1", 1, 1 },
  { "board.base", DLP_KEY_TEXT },
  { "board.description", DLP_KEY_TEXT },
  { "board.controller", DLP_KEY_TEXT },
  { "board.dmd", DLP_KEY_ENUM, "none", .enum_type = gst_dlp_dmd_get_type,
    .property = "dmd", .blurb = "The DMD that is fitted" },
  { "upright.flip-x", DLP_KEY_BOOLEAN, "false" },
  { "upright.flip-y", DLP_KEY_BOOLEAN, "false" },
  { NULL },
};
/* clang-format on */

/* Users' text is cut short in messages, perhaps within a character. */
G_GNUC_PRINTF (2, 3)
static gboolean
refuse (GError **error, const gchar *format, ...)
{
  va_list arguments;

  va_start (arguments, format);
  g_autofree gchar *text = g_strdup_vprintf (format, arguments);
  va_end (arguments);

  g_autofree gchar *valid = g_utf8_make_valid (text, -1);
  g_set_error_literal (error, GST_RESOURCE_ERROR, GST_RESOURCE_ERROR_SETTINGS,
      valid);
  return FALSE;
}

static void
append_item (GString *list, const gchar *item, gssize length)
{
  if (list->len)
    g_string_append (list, ", ");
  g_string_append_len (list, item, length);
}

static GResource *
built_in_profiles (void)
{
  static gsize registered;

  if (g_once_init_enter (&registered)) {
    dlp_boards_register_resource ();
    g_once_init_leave (&registered, TRUE);
  }
  return dlp_boards_get_resource ();
}

static GBytes *
find_built_in (const gchar *name)
{
  g_autofree gchar *lower = g_ascii_strdown (name, -1);
  g_autofree gchar *path = g_strconcat (BUILT_IN_FOLDER, lower, NULL);

  return strchr (name, '/')
      ? NULL
      : g_resource_lookup_data (built_in_profiles (), path, 0, NULL);
}

static int
compare_names (const void *a, const void *b)
{
  return strcmp (*(const gchar *const *) a, *(const gchar *const *) b);
}

GStrv
dlp_board_list (void)
{
  GStrv names = g_resource_enumerate_children (built_in_profiles (),
      BUILT_IN_FOLDER, 0, NULL);

  qsort (names, g_strv_length (names), sizeof *names, compare_names);
  return names;
}

static gchar *
join_board_names (void)
{
  g_auto (GStrv) names = dlp_board_list ();

  return g_strjoinv (", ", names);
}

/* The profile's entries, then those of its base, and so on. */
static GPtrArray *
read_entries (GBytes *text, const gchar *origin, GError **error)
{
  g_autoptr (GPtrArray) entries = dlp_profile_parse (text, origin, error);
  if (!entries)
    return NULL;

  const DlpProfileEntry *version = dlp_profile_find (entries, "board.version");
  if (version && g_ascii_strtod (version->value, NULL) > 1) {
    refuse (error,
        "%s: this profile is of version %.20s, and we read version 1: "
        "upgrade " PACKAGE,
        version->place, version->value);
    return NULL;
  }

  const DlpProfileEntry *base = dlp_profile_find (entries, "board.base");
  if (base && *base->value) {
    g_autoptr (GBytes) base_text = find_built_in (base->value);
    g_autofree gchar *names = join_board_names ();

    if (!base_text) {
      refuse (error, "%s: base must be one of %s, not \"%.80s\"", base->place,
          names, base->value);
      return NULL;
    }
    g_ptr_array_extend_and_steal (entries,
        read_entries (base_text, base->value, NULL));
  }
  return g_steal_pointer (&entries);
}

static const DlpControllerClass *
find_controller (const GPtrArray *entries, const gchar *origin, GError **error)
{
  const DlpProfileEntry *entry = dlp_profile_find (entries, "board.controller");
  g_autoptr (GString) names = g_string_new (NULL);

  for (const DlpControllerClass *const *klass = dlp_controllers; *klass;
       klass++) {
    if (entry && g_ascii_strcasecmp (entry->value, (*klass)->name) == 0)
      return *klass;
    append_item (names, (*klass)->name, -1);
  }
  if (entry) {
    refuse (error, "%s: controller must be one of %s, not \"%.80s\"",
        entry->place, names->str, entry->value);
    return NULL;
  }

  /* Most likely the key or its group is mistyped. */
  for (guint i = 0; i < entries->len; i++) {
    const DlpKey *key = dlp_board_keys;

    entry = entries->pdata[i];
    while (key->name && !g_str_equal (key->name, entry->name))
      key++;
    if (!key->name && (i == 0 || g_str_has_prefix (entry->name, "board."))) {
      refuse (error,
          "%s: found %.80s, but no controller (%s) or base in a [board] group",
          entry->place, entry->name, names->str);
      return NULL;
    }
  }
  refuse (error,
      "%s names no controller: in its [board] group, set base, or set "
      "controller to one of %s",
      origin, names->str);
  return NULL;
}

static gboolean
refuse_key (const DlpBoard *board, const DlpProfileEntry *entry, GError **error)
{
  const gchar *dot = strchr (entry->name, '.');
  gint group_length = dot - entry->name;
  g_autoptr (GString) keys = g_string_new (NULL);
  g_autoptr (GString) groups = g_string_new (NULL);
  const DlpKey *key;

  for (guint i = 0; (key = dlp_settings_get_key (board->settings, i)); i++) {
    g_autofree gchar *group =
        g_strdup_printf ("[%.*s]", (gint) strcspn (key->name, "."), key->name);

    if (strncmp (key->name, entry->name, group_length + 1) == 0)
      append_item (keys, key->name + group_length + 1, -1);
    if (!strstr (groups->str, group))
      append_item (groups, group, -1);
  }
  if (keys->len)
    return refuse (error, "%s: [%.*s] has no key \"%.80s\"; it has %s",
        entry->place, group_length, entry->name, dot + 1, keys->str);
  return refuse (error,
      "%s: \"%.80s\" is in [%.*s], but the groups of a %s board are %s",
      entry->place, dot + 1, MIN (group_length, 80), entry->name,
      board->controller->name, groups->str);
}

static gboolean
set_entry (DlpBoard *board, const DlpProfileEntry *entry, GError **error)
{
  const DlpKey *key = dlp_settings_find_key (board->settings, entry->name);
  g_autofree gchar *value = g_strdup (entry->value);
  g_autoptr (GError) failure = NULL;

  if (!key)
    return refuse_key (board, entry, error);
  if (key->type == DLP_KEY_PATH && *value && !g_path_is_absolute (value)) {
    g_autofree gchar *folder = g_path_get_dirname (board->name);

    g_free (value);
    value = g_build_filename (folder, entry->value, NULL);
  }
  return dlp_settings_set (board->settings, key, value, &failure) ||
      refuse (error, "%s: %s", entry->place, failure->message);
}

static gboolean
set_override (DlpBoard *board, const gchar *property, const gchar *text,
    GError **error)
{
  g_autoptr (GError) failure = NULL;
  const DlpKey *key;

  for (guint i = 0; (key = dlp_settings_get_key (board->settings, i)); i++) {
    if (g_strcmp0 (key->property, property) == 0)
      return dlp_settings_set (board->settings, key, text, &failure) ||
          refuse (error, "Bad value for %s: %s", property, failure->message);
  }
  return refuse (error, "The board %s has no use for %s: leave it unset",
      board->name, property);
}

static gboolean
check_dmd (const DlpBoard *board, const DlpProfileEntry *entry, GError **error)
{
  const GstDlpDmd *dmds = board->controller->dmds;
  g_autoptr (GString) names = g_string_new (NULL);

  for (guint i = 0; i < G_N_ELEMENTS (board->controller->dmds) && dmds[i];
       i++) {
    if (gst_dlp_dmd_get_info (dmds[i]) == dlp_board_get_dmd (board))
      return TRUE;
    append_item (names, gst_dlp_dmd_get_info (dmds[i])->name, -1);
  }
  return refuse (error, "%s: dmd must be one that the %s drives: %s",
      entry ? entry->place : board->name, board->controller->name, names->str);
}

static gboolean
fill_settings (DlpBoard *board, const GPtrArray *entries, GHashTable *overrides,
    GError **error)
{
  const DlpProfileEntry *dmd = dlp_profile_find (entries, "board.dmd");

  dlp_settings_add_keys (board->settings, dlp_board_keys);
  for (const DlpKey *const *keys = board->controller->keys; *keys; keys++)
    dlp_settings_add_keys (board->settings, *keys);

  for (guint i = 0; i < entries->len; i++) {
    const DlpProfileEntry *entry = entries->pdata[i];

    if (dlp_profile_find (entries, entry->name) == entry &&
        !set_entry (board, entry, error))
      return FALSE;
  }

  if (overrides) {
    GHashTableIter iter;
    gpointer property, value;

    g_hash_table_iter_init (&iter, overrides);
    while (g_hash_table_iter_next (&iter, &property, &value)) {
      if (!set_override (board, property, value, error))
        return FALSE;
    }
    if (g_hash_table_contains (overrides, "dmd"))
      dmd = NULL;
  }
  return check_dmd (board, dmd, error);
}

DlpBoard *
dlp_board_parse (GBytes *text, const gchar *path, GHashTable *overrides,
    GError **error)
{
  g_autofree gchar *origin = g_filename_display_name (path);
  g_autoptr (GPtrArray) entries = read_entries (text, origin, error);
  const DlpControllerClass *controller =
      entries ? find_controller (entries, origin, error) : NULL;
  if (!controller)
    return NULL;

  DlpBoard *board = g_new (DlpBoard, 1);
  *board = (DlpBoard){ g_strdup (path), controller, dlp_settings_new () };
  if (!fill_settings (board, entries, overrides, error))
    g_clear_pointer (&board, dlp_board_free);
  return board;
}

DlpBoard *
dlp_board_load (const gchar *name, GHashTable *overrides, GError **error)
{
  g_autoptr (GBytes) text = name ? find_built_in (name) : NULL;
  g_autofree gchar *names = join_board_names ();

  if (!name || !*name) {
    refuse (error,
        "No board is set. Set board (--board in gst-dlp-ctl) to a profile's "
        "path or to one of %s",
        names);
    return NULL;
  }
  if (!text && !strpbrk (name, "/.") &&
      !g_file_test (name, G_FILE_TEST_EXISTS)) {
    refuse (error,
        "No board is named \"%.80s\". Set board to a profile's path or to one "
        "of %s",
        name, names);
    return NULL;
  }
  if (!text)
    text = dlp_file_read (name, "board profile", DLP_PROFILE_MAX_SIZE, error);
  return text ? dlp_board_parse (text, name, overrides, error) : NULL;
}

void
dlp_board_free (DlpBoard *board)
{
  dlp_settings_free (board->settings);
  g_free (board->name);
  g_free (board);
}

GstDlpControlFlags
dlp_board_get_supported (const DlpBoard *board)
{
  return board->controller->get_supported (board->settings);
}

const GstDlpDmdInfo *
dlp_board_get_dmd (const DlpBoard *board)
{
  return gst_dlp_dmd_get_info (dlp_settings_get_int (board->settings,
      "board.dmd"));
}

static gboolean
share_a_property (gconstpointer a, gconstpointer b)
{
  return g_str_equal (((const DlpKey *) a)->property,
      ((const DlpKey *) b)->property);
}

static void
add_overridable_keys (GPtrArray *found, const DlpKey *keys)
{
  for (const DlpKey *key = keys; key->name; key++) {
    if (key->property &&
        !g_ptr_array_find_with_equal_func (found, key, share_a_property, NULL))
      g_ptr_array_add (found, (gpointer) key);
  }
}

GPtrArray *
dlp_board_list_overridable_keys (void)
{
  GPtrArray *found = g_ptr_array_new ();

  add_overridable_keys (found, dlp_board_keys);
  for (const DlpControllerClass *const *klass = dlp_controllers; *klass;
       klass++) {
    for (const DlpKey *const *keys = (*klass)->keys; *keys; keys++)
      add_overridable_keys (found, *keys);
  }
  return found;
}
