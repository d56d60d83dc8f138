/* SPDX-License-Identifier: LGPL-2.1-or-later */

/* The command line: options, the choice of a command, and exit codes. */

#include "ext/tool/ctl.h"

#include "ext/tool/report.h"

#include <string.h>

typedef struct
{
  const gchar *name;
  gboolean (*run) (DlpCtl *ctl, GError **error);
  const gchar *operands, *summary;
} Command;

static const Command commands[] = {
  { "boards", dlp_ctl_boards, "", "List the profiles, and the boards found" },
  { "status", dlp_ctl_status, "", "Show the board's state; change nothing" },
  { "set", dlp_ctl_set, "NAME=VALUE...", "Set controls, such as led-red=0.5" },
  { "park", dlp_ctl_park, "", "Put the mirrors flat and the light off" },
  { "unpark", dlp_ctl_unpark, "", "Switch on and bring the picture back" },
  { "off", dlp_ctl_off, "", "Park, then cut the power" },
  { "doctor", dlp_ctl_doctor, "", "Check the set-up and say what to change" },
  { "plan", dlp_ctl_plan, "", "Print the timing of a frame's bit planes" },
};

gboolean
dlp_ctl_refuse (GError **error, const gchar *format, ...)
{
  va_list arguments;

  va_start (arguments, format);
  g_propagate_error (error,
      g_error_new_valist (G_OPTION_ERROR, G_OPTION_ERROR_BAD_VALUE, format,
          arguments));
  va_end (arguments);
  return FALSE;
}

const DlpKey *
dlp_find_property (const DlpSettings *settings, const gchar *property)
{
  const DlpKey *key;

  for (guint i = 0; (key = dlp_settings_get_key (settings, i)); i++) {
    if (g_strcmp0 (key->property, property) == 0)
      break;
  }
  return key;
}

static DlpExit
classify (const GError *error)
{
  if (error->domain == G_OPTION_ERROR ||
      g_error_matches (error, GST_RESOURCE_ERROR,
          GST_RESOURCE_ERROR_SETTINGS) ||
      g_error_matches (error, GST_DLP_CONTROL_ERROR,
          GST_DLP_CONTROL_ERROR_RANGE) ||
      g_error_matches (error, GST_DLP_SEQUENCE_ERROR,
          GST_DLP_SEQUENCE_ERROR_SHARES))
    return DLP_EXIT_USAGE;
  if (error->domain == GST_DLP_CONTROL_ERROR ||
      error->domain == GST_DLP_SEQUENCE_ERROR)
    return DLP_EXIT_UNSUPPORTED;

  switch (error->domain == DLP_PORT_ERROR ? error->code : -1) {
    case DLP_PORT_ERROR_MISSING:
      return DLP_EXIT_MISSING;
    case DLP_PORT_ERROR_BUSY:
      return DLP_EXIT_BUSY;
    case DLP_PORT_ERROR_FORBIDDEN:
      return DLP_EXIT_FORBIDDEN;
    case DLP_PORT_ERROR_UNSUITABLE:
      return DLP_EXIT_UNSUPPORTED;
    default:
      return DLP_EXIT_FAILED;
  }
}

static void
on_message (GstMessage *message, gpointer user_data)
{
  DlpCtl *ctl = user_data;
  g_autofree gchar *line = NULL;

  if (GST_MESSAGE_TYPE (message) == GST_MESSAGE_WARNING) {
    g_autoptr (GError) warning = NULL;

    gst_message_parse_warning (message, &warning, NULL);
    g_ptr_array_add (ctl->warnings, g_utf8_make_valid (warning->message, -1));
    line = g_strconcat ("Warning: ", warning->message, NULL);
  } else if (GST_MESSAGE_TYPE (message) == GST_MESSAGE_PROGRESS) {
    gst_message_parse_progress (message, NULL, NULL, &line);
  }
  if (line)
    ctl->world->tell (line);
  gst_message_unref (message);
}

DlpBoard *
dlp_ctl_load_board (const gchar *name, GHashTable *overrides, GError **error)
{
  DlpBoard *board = dlp_board_load (name, overrides, error);

  /* A profile that cannot be read is no fault of the device's. */
  if (!board)
    (*error)->domain = G_OPTION_ERROR;
  return board;
}

DlpDevice *
dlp_ctl_new_device (DlpCtl *ctl, GError **error)
{
  const DlpDeviceListener listener = { .user_data = ctl, .post = on_message };
  DlpBoard *board = dlp_ctl_load_board (ctl->board_name, ctl->options, error);

  if (!board)
    return NULL;

  DlpDevice *device = dlp_device_new (board, ctl->emulate, &listener);
  if (!ctl->emulate)
    dlp_device_set_ports (device, ctl->world->ports);
  return device;
}

static gboolean
store_option (const gchar *option, const gchar *text, gpointer ctl,
    GError **error)
{
  g_hash_table_insert (((DlpCtl *) ctl)->options,
      g_strdup (option + strlen ("--")), g_strdup (text));
  return TRUE;
}

static void
add_key (GOptionGroup *group, const DlpKey *key)
{
  static const gchar *const placeholders[] = {
    [DLP_KEY_TEXT] = "TEXT",
    [DLP_KEY_PATH] = "PATH",
    [DLP_KEY_SIZE] = "WxH",
    [DLP_KEY_BOOLEAN] = "true|false",
    [DLP_KEY_INT] = "N",
    [DLP_KEY_DOUBLE] = "NUMBER",
    [DLP_KEY_ENUM] = "NAME",
  };
  const GOptionEntry entries[] = {
    { key->property, 0, G_OPTION_FLAG_FILENAME, G_OPTION_ARG_CALLBACK,
        store_option, key->blurb, placeholders[key->type] },
    G_OPTION_ENTRY_NULL,
  };

  g_option_group_add_entries (group, entries);
}

/* A boolean may stand alone. GOption's own optional values would swallow the
 * command that follows. */
static void
complete_boolean (GStrv arguments, const DlpKey *key)
{
  for (GStrv argument = arguments + 1; *argument; argument++) {
    if (g_str_has_prefix (*argument, "--") &&
        g_str_equal (*argument + strlen ("--"), key->property)) {
      g_free (*argument);
      *argument = g_strdup_printf ("--%s=true", key->property);
    }
  }
}

static void
add_key_options (GOptionContext *context, DlpCtl *ctl, GStrv arguments)
{
  g_autoptr (GPtrArray) keys = dlp_board_list_overridable_keys ();
  GOptionGroup *board =
      g_option_group_new ("board", "Options that override the board profile:",
          "Show the options that override the board profile", ctl, NULL);
  GOptionGroup *plan = g_option_group_new ("plan",
      "Options of plan, which also takes --dmd, --reset-mode and the shares:",
      "Show the options of plan", ctl, NULL);

  for (guint i = 0; i < keys->len; i++) {
    const DlpKey *key = keys->pdata[i];

    add_key (board, key);
    if (key->type == DLP_KEY_BOOLEAN)
      complete_boolean (arguments, key);
  }
  for (const DlpKey *key = dlp_plan_keys; key->name; key++)
    add_key (plan, key);
  g_option_context_add_group (context, board);
  g_option_context_add_group (context, plan);
}

static void
set_summary (GOptionContext *context)
{
  g_autoptr (GString) summary =
      g_string_new ("Checks and controls DLP projectors.\n\nCommands:");

  for (guint i = 0; i < G_N_ELEMENTS (commands); i++)
    g_string_append_printf (summary, "\n  %-6s %-14s %s", commands[i].name,
        commands[i].operands, commands[i].summary);
  g_option_context_set_summary (context, summary->str);
}

static gboolean
run_command (DlpCtl *ctl, GStrv words, GError **error)
{
  if (!words)
    return dlp_ctl_refuse (error, "Name a command; --help lists them");

  for (guint i = 0; i < G_N_ELEMENTS (commands); i++) {
    if (!g_str_equal (words[0], commands[i].name))
      continue;
    if (words[1] && !*commands[i].operands)
      return dlp_ctl_refuse (error, "%s takes only options, not \"%.80s\"",
          words[0], words[1]);
    ctl->operands = words + 1;
    return commands[i].run (ctl, error);
  }
  return dlp_ctl_refuse (error,
      "There is no command \"%.80s\"; --help lists them", words[0]);
}

static gboolean
parse_and_run (DlpCtl *ctl, const gchar *const *given, gboolean *json,
    GError **error)
{
  g_autoptr (GOptionContext) context = g_option_context_new ("COMMAND");
  g_auto (GStrv) arguments = g_strdupv ((GStrv) given);
  g_auto (GStrv) words = NULL;
  g_autofree gchar *board_name = NULL;
  gboolean version = FALSE;
  const GOptionEntry entries[] = {
    { "board", 'b', 0, G_OPTION_ARG_FILENAME, &board_name,
        "A built-in profile, or the path of one", "BOARD" },
    { "emulate", 0, 0, G_OPTION_ARG_NONE, &ctl->emulate,
        "Use the chip's model in place of hardware" },
    { "json", 0, 0, G_OPTION_ARG_NONE, json, "Answer in JSON" },
    { "version", 0, 0, G_OPTION_ARG_NONE, &version, "Show the version" },
    { G_OPTION_REMAINING, 0, 0, G_OPTION_ARG_FILENAME_ARRAY, &words },
    G_OPTION_ENTRY_NULL,
  };

  set_summary (context);
  g_option_context_add_main_entries (context, entries, NULL);
  add_key_options (context, ctl, arguments);
  if (!g_option_context_parse_strv (context, &arguments, error)) {
    /* GOption takes back what it had set. */
    *json = g_strv_contains (given, "--json");
    return FALSE;
  }
  ctl->board_name = board_name;
  if (!version)
    return run_command (ctl, words, error);

  g_string_append (ctl->text, "gst-dlp-ctl " VERSION "\n");
  dlp_report_set_text (ctl->result, "version", VERSION);
  return TRUE;
}

static void
report_error (DlpCtl *ctl, const GError *error)
{
  static const gchar *const kinds[] = { NULL, "failed", "usage", "missing",
    "busy", "forbidden", "unsupported" };
  g_autofree gchar *message = g_utf8_make_valid (error->message, -1);

  ctl->exit = classify (error);
  ctl->world->tell (message);
  g_string_truncate (ctl->text, 0);
  gst_structure_remove_all_fields (ctl->result);
  dlp_report_set_text (ctl->result, "error", kinds[ctl->exit]);
  dlp_report_set_text (ctl->result, "message", message);
}

DlpExit
dlp_ctl_run (const DlpWorld *world, const gchar *const *arguments)
{
  g_autoptr (GHashTable) options =
      g_hash_table_new_full (g_str_hash, g_str_equal, g_free, g_free);
  g_autoptr (GString) text = g_string_new (NULL);
  g_autoptr (GstStructure) result = gst_structure_new_empty ("result");
  g_autoptr (GPtrArray) warnings =
      g_ptr_array_new_null_terminated (1, g_free, TRUE);
  g_autoptr (GError) error = NULL;
  DlpCtl ctl = { world, .options = options, .text = text, .result = result,
    .warnings = warnings };
  gboolean json = FALSE;

  if (!parse_and_run (&ctl, arguments, &json, &error))
    report_error (&ctl, error);
  if (warnings->len)
    gst_structure_set (result, "warnings", G_TYPE_STRV, warnings->pdata, NULL);

  if (json)
    dlp_report_to_json (result, world->out);
  else
    g_string_append (world->out, text->str);
  return ctl.exit;
}
