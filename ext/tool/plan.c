/* SPDX-License-Identifier: LGPL-2.1-or-later */

/* The plan command: the sequencer's timing of one frame. */

#include "ext/tool/ctl.h"
#include "ext/tool/report.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

#define MAX_RATE 1000000

DLP_DEFINE_ENUM (DlpPlanFormat, format,
    { GST_DLP_BITPLANES_FORMAT_RGB, "Red, green and blue", "rgb" },
    { GST_DLP_BITPLANES_FORMAT_GRAY, "One channel", "gray" })

/* clang-format off */
const DlpKey dlp_plan_keys[] = {
  { "plan.format", DLP_KEY_ENUM, "rgb", .enum_type = format_get_type,
    .property = "format", .blurb = "The channels: rgb (default) or gray" },
  { "plan.depth", DLP_KEY_INT, "8", 1, GST_DLP_MAX_DEPTH, .property = "depth",
    .blurb = "Planes in each channel (default 8)" },
  { "plan.framerate", DLP_KEY_TEXT, "60", .property = "framerate",
    .blurb = "Frames a second: 60 (default), 59.94, 30000/1001, or max" },
  { "plan.svg", DLP_KEY_PATH, .property = "svg",
    .blurb = "Also draw the plan in this file" },
  { NULL },
};
/* clang-format on */

typedef struct
{
  GstDlpDmd dmd;
  GstDlpResetMode mode;
  GstDlpBitplanesFormat format;
  guint depth;
  gdouble shares[3];
  gint fps_n, fps_d;
  gdouble max_rate;
} Wish;

/* @count finite numbers above 0, with slashes between them. */
static gboolean
parse_numbers (const gchar *text, gdouble *numbers, guint count)
{
  g_auto (GStrv) parts = g_strsplit (text, "/", -1);

  if (g_strv_length (parts) != count)
    return FALSE;
  for (guint i = 0; i < count; i++) {
    gchar *end;

    numbers[i] = g_ascii_strtod (g_strstrip (parts[i]), &end);
    if (*end || !(numbers[i] > 0) || !isfinite (numbers[i]))
      return FALSE;
  }
  return TRUE;
}

static gboolean
parse_rate (const gchar *text, Wish *wish, GError **error)
{
  gdouble parts[2] = { 0, 1 };
  gboolean wants_max = g_ascii_strcasecmp (text, "max") == 0;

  if (wants_max && wish->max_rate > MAX_RATE)
    return dlp_ctl_refuse (error,
        "This DMD has no published timing, and so no highest rate: give "
        "framerate a number");
  /* With a highest rate of 0 the shares are wrong, which planning will tell. */
  if (wants_max)
    parts[0] = CLAMP (floor (wish->max_rate), 1, MAX_RATE);
  else if (!parse_numbers (text, parts, strchr (text, '/') ? 2 : 1))
    parts[0] = 0;

  gdouble rate = parts[0] / parts[1];
  if (!(rate >= 0.01 && rate <= MAX_RATE))
    return dlp_ctl_refuse (error,
        "framerate must be max, or a number or fraction from 0.01 to %d, not "
        "\"%.80s\"",
        MAX_RATE, text);
  gst_util_double_to_fraction (rate, &wish->fps_n, &wish->fps_d);
  return TRUE;
}

/* Options that the sink has too go to @overrides, for a board to check. */
static gboolean
apply_options (DlpCtl *ctl, DlpSettings *settings, GHashTable *overrides,
    GError **error)
{
  g_autoptr (GList) names = g_hash_table_get_keys (ctl->options);

  for (const GList *name = names; name; name = name->next) {
    const DlpKey *key = dlp_find_property (settings, name->data);
    gchar *text = g_hash_table_lookup (ctl->options, name->data);

    if (g_str_equal (name->data, "reset-mode") ||
        g_str_has_prefix (name->data, "share-"))
      g_hash_table_insert (overrides, name->data, text);
    else if (!key)
      return dlp_ctl_refuse (error, "plan has no use for --%s",
          (const gchar *) name->data);
    else if (!dlp_settings_set (settings, key, text, error))
      return FALSE;
  }
  return TRUE;
}

/* A board that follows no plan of ours lends only its DMD. */
static gboolean
read_board (const gchar *name, GHashTable *overrides, Wish *wish,
    GError **error)
{
  static const gchar *const shares[] = { "plan.share-red", "plan.share-green",
    "plan.share-blue" };
  g_autoptr (DlpBoard) named =
      name ? dlp_ctl_load_board (name, NULL, error) : NULL;

  if (name && !named)
    return FALSE;
  if (named && !wish->dmd)
    wish->dmd = dlp_board_get_dmd (named)->dmd;

  gboolean plans = named && dlp_find_property (named->settings, "reset-mode");
  g_autoptr (DlpBoard) board =
      dlp_ctl_load_board (plans ? name : "dlpc410-stream", overrides, error);
  if (!board)
    return FALSE;
  wish->mode = dlp_settings_get_int (board->settings, "plan.reset-mode");
  for (guint i = 0; i < G_N_ELEMENTS (shares); i++)
    wish->shares[i] = dlp_settings_get_double (board->settings, shares[i]);
  return TRUE;
}

static gboolean
read_wish (DlpCtl *ctl, DlpSettings *settings, Wish *wish, GError **error)
{
  g_autoptr (GHashTable) overrides = g_hash_table_new (g_str_hash, g_str_equal);

  if (!apply_options (ctl, settings, overrides, error))
    return FALSE;
  wish->dmd = dlp_settings_get_int (settings, "board.dmd");
  wish->format = dlp_settings_get_int (settings, "plan.format");
  wish->depth = dlp_settings_get_int (settings, "plan.depth");

  if (!read_board (ctl->board_name, overrides, wish, error))
    return FALSE;
  if (!wish->dmd)
    return dlp_ctl_refuse (error,
        "plan needs a DMD: give --dmd, such as --dmd=dlp7000, or --board");

  wish->max_rate = gst_dlp_sequence_find_max_rate (wish->dmd, wish->mode,
      wish->format, wish->depth, wish->shares);
  return parse_rate (dlp_settings_get_text (settings, "plan.framerate"), wish,
      error);
}

static GPtrArray *
list_slots (const GstDlpSequence *plan)
{
  GPtrArray *rows = g_ptr_array_new ();
  GstDlpSlot slot;

  for (guint i = 0; gst_dlp_sequence_get_slot (plan, i, &slot); i++)
    g_ptr_array_add (rows,
        gst_structure_new ("slot", "channel", G_TYPE_UINT, slot.channel,
            "plane", G_TYPE_UINT, slot.plane, "leds", GST_TYPE_DLP_LEDS,
            slot.leds, "timing", GST_TYPE_DLP_SLOT_TIMING, slot.timing, "start",
            G_TYPE_UINT64, slot.start, "duration", G_TYPE_UINT64, slot.duration,
            NULL));
  return rows;
}

static GPtrArray *
list_operations (const GstDlpSequence *plan)
{
  GPtrArray *rows = g_ptr_array_new ();
  GstDlpOperation step;

  for (guint i = 0; gst_dlp_sequence_get_operation (plan, i, &step); i++) {
    GstStructure *row = gst_structure_new ("operation", "type",
        GST_TYPE_DLP_OPERATION_TYPE, step.type, "cycle", G_TYPE_UINT64,
        step.cycle, "cycles", G_TYPE_UINT, step.n_cycles, NULL);

    if (step.type == GST_DLP_OPERATION_LEDS)
      gst_structure_set (row, "leds", GST_TYPE_DLP_LEDS, step.leds, NULL);
    else
      gst_structure_set (row, "block", G_TYPE_UINT, step.block, "blocks",
          G_TYPE_UINT, step.n_blocks, NULL);
    if (step.type == GST_DLP_OPERATION_LOAD)
      gst_structure_set (row, "channel", G_TYPE_UINT, step.channel, "plane",
          G_TYPE_UINT, step.plane, NULL);
    g_ptr_array_add (rows, row);
  }
  return rows;
}

static void
report_plan (DlpCtl *ctl, const Wish *wish, const GstDlpSequence *plan)
{
  g_autofree gchar *text = gst_dlp_sequence_to_string (plan);

  g_string_append (ctl->text, text);
  gst_structure_set (ctl->result, "dmd", GST_TYPE_DLP_DMD, wish->dmd,
      "reset-mode", GST_TYPE_DLP_RESET_MODE, wish->mode, "format",
      format_get_type (), wish->format, "depth", G_TYPE_UINT, wish->depth,
      "framerate", G_TYPE_DOUBLE, (gdouble) wish->fps_n / wish->fps_d,
      "efficiency", G_TYPE_DOUBLE, gst_dlp_sequence_get_efficiency (plan),
      "ideal", G_TYPE_BOOLEAN, gst_dlp_sequence_is_ideal (plan), "duration",
      G_TYPE_UINT64, gst_dlp_sequence_get_duration (plan), "cycles",
      G_TYPE_UINT64, gst_dlp_sequence_get_n_cycles (plan), NULL);
  if (!gst_dlp_sequence_is_ideal (plan))
    gst_structure_set (ctl->result, "max-framerate", G_TYPE_DOUBLE,
        wish->max_rate, NULL);
  dlp_report_set_rows (ctl->result, "slots", list_slots (plan));
  dlp_report_set_rows (ctl->result, "operations", list_operations (plan));
}

/* Replaces a file whole or not at all. The rename must remove neither a link
 * nor a device such as /dev/stdout. */
static gboolean
draw_plan (const GstDlpSequence *plan, const gchar *path, GError **error)
{
  g_autofree gchar *svg = gst_dlp_sequence_to_svg (plan);
  g_autofree gchar *target = realpath (path, NULL);
  g_autoptr (GError) reason = NULL;

  if (!*path ||
      (g_file_test (path, G_FILE_TEST_EXISTS) &&
          !g_file_test (path, G_FILE_TEST_IS_REGULAR)))
    return dlp_ctl_refuse (error,
        "--svg needs a plain file, and \"%s\" is none", path);
  if (g_file_set_contents (target ? target : path, svg, -1, &reason))
    return TRUE;

  /* GLib's message names its temporary file, and ends with the cause. */
  const gchar *cause = strrchr (reason->message, ':');
  g_set_error (error, reason->domain, reason->code,
      "Cannot write %s%s. Give --svg another path", path, cause ? cause : "");
  return FALSE;
}

gboolean
dlp_ctl_plan (DlpCtl *ctl, GError **error)
{
  DlpSettings *settings = dlp_settings_new ();
  const gchar *svg = g_hash_table_lookup (ctl->options, "svg");
  Wish wish = { 0 };

  dlp_settings_add_keys (settings, dlp_board_keys);
  dlp_settings_add_keys (settings, dlp_plan_keys);
  gboolean understood = read_wish (ctl, settings, &wish, error);
  dlp_settings_free (settings);
  if (!understood)
    return FALSE;

  g_autoptr (GstDlpSequence) plan = gst_dlp_sequence_new (wish.dmd, wish.mode,
      wish.format, wish.depth, wish.shares, wish.fps_n, wish.fps_d, error);
  if (!plan || (svg && !draw_plan (plan, svg, error)))
    return FALSE;
  report_plan (ctl, &wish, plan);
  return TRUE;
}
