/* SPDX-License-Identifier: LGPL-2.1-or-later */

/* The commands that list boards, and that read and set their controls. */

#include "ext/sink/finder.h"
#include "ext/tool/ctl.h"
#include "ext/tool/report.h"

#include <signal.h>
#include <string.h>

typedef struct
{
  DlpControlState values;
  GstDlpControlFlags named;
} Request;

static void
set_controls_list (GstStructure *report, const DlpBoard *board)
{
  g_auto (GStrv) names = dlp_flags_to_nicks (GST_TYPE_DLP_CONTROL_FLAGS,
      dlp_board_get_supported (board));

  gst_structure_set (report, "controls", G_TYPE_STRV, names, NULL);
}

static GPtrArray *
list_found (DlpCtl *ctl)
{
  g_autoptr (GPtrArray) boards =
      ctl->emulate ? g_ptr_array_new () : dlp_find_boards (ctl->world->machine);
  GPtrArray *rows = g_ptr_array_new ();

  for (guint i = 0; i < boards->len; i++) {
    const DlpFoundBoard *found = boards->pdata[i];

    g_ptr_array_add (rows,
        gst_structure_new ("found", "board", G_TYPE_STRING, found->board->name,
            found->property, G_TYPE_STRING, found->place, NULL));
    g_string_append_printf (ctl->text, "%s  --board=%s --%s=%s\n",
        i ? "" : "\nFound on this computer:\n", found->board->name,
        found->property, found->place);
  }
  return rows;
}

gboolean
dlp_ctl_boards (DlpCtl *ctl, GError **error)
{
  g_auto (GStrv) names = dlp_board_list ();
  GPtrArray *rows = g_ptr_array_new ();

  for (GStrv name = names; *name; name++) {
    g_autoptr (DlpBoard) board = dlp_board_load (*name, NULL, NULL);
    const gchar *description =
        dlp_settings_get_text (board->settings, "board.description");
    const gchar *dmd = dlp_board_get_dmd (board)->name;
    GstStructure *row = gst_structure_new ("board", "name", G_TYPE_STRING,
        *name, "controller", G_TYPE_STRING, board->controller->name, "dmd",
        G_TYPE_STRING, dmd, "description", G_TYPE_STRING, description, NULL);

    set_controls_list (row, board);
    g_ptr_array_add (rows, row);
    g_string_append_printf (ctl->text, "%-19s %-9s %s\n", *name, dmd,
        description);
  }
  dlp_report_set_rows (ctl->result, "boards", rows);
  dlp_report_set_rows (ctl->result, "found", list_found (ctl));
  return TRUE;
}

static GType
control_type (GstDlpControlFlags which)
{
  if (which == GST_DLP_CONTROL_VIDEO_DIRECTION)
    return GST_TYPE_VIDEO_ORIENTATION_METHOD;

  gpointer iface = g_type_default_interface_ref (GST_TYPE_DLP_CONTROL);
  GType type =
      g_object_interface_find_property (iface, dlp_control_name (which))
          ->value_type;
  g_type_default_interface_unref (iface);
  return type;
}

static gboolean
parse_leds (const gchar *text, GValue *value, GError **error)
{
  g_autoptr (GFlagsClass) all = g_type_class_ref (GST_TYPE_DLP_LEDS);
  g_autofree gchar *lower = g_ascii_strdown (text, -1);
  g_auto (GStrv) nicks = g_strsplit_set (lower, "+,", -1);
  guint64 leds = 0;

  if (!g_ascii_string_to_unsigned (text, 10, 0, GST_DLP_LEDS_ALL, &leds,
          NULL)) {
    for (GStrv nick = nicks; *nick; nick++) {
      const GFlagsValue *led = g_flags_get_value_by_nick (all, *nick);

      if (!led)
        return dlp_ctl_refuse (error,
            "led-enable must be none, or any of red+green+blue, not \"%.80s\"",
            text);
      leds |= led->value;
    }
  }
  g_value_set_flags (g_value_init (value, GST_TYPE_DLP_LEDS), leds);
  return TRUE;
}

/* By a profile's rules, which are stricter than GStreamer's and say why. */
static gboolean
parse_value (GstDlpControlFlags which, const gchar *text, GValue *value,
    GError **error)
{
  g_autofree gchar *name =
      g_strconcat ("control.", dlp_control_name (which), NULL);
  DlpKey key = { name, DLP_KEY_ENUM, .min = -1, .max = 1 };

  if (which == GST_DLP_CONTROL_LED_ENABLE)
    return parse_leds (text, value, error);
  if (which == GST_DLP_CONTROL_VIDEO_DIRECTION)
    key.enum_type = gst_video_orientation_method_get_type;
  else if (which == GST_DLP_CONTROL_CURTAIN)
    key.enum_type = gst_dlp_curtain_get_type;
  else if (which == GST_DLP_CONTROL_TEST_PATTERN)
    key.enum_type = gst_dlp_test_pattern_get_type;
  else
    key.type =
        which & DLP_CONTROLS_LED_LEVELS ? DLP_KEY_DOUBLE : DLP_KEY_BOOLEAN;
  return dlp_key_parse (&key, text, value, error);
}

static gchar *
join_controls (GstDlpControlFlags controls)
{
  g_auto (GStrv) names =
      dlp_flags_to_nicks (GST_TYPE_DLP_CONTROL_FLAGS, controls);

  return *names ? g_strjoinv (", ", names) : g_strdup ("none");
}

static gboolean
parse_assignment (const gchar *word, Request *request, GError **error)
{
  g_autoptr (GFlagsClass) all = g_type_class_ref (GST_TYPE_DLP_CONTROL_FLAGS);
  gsize length = strcspn (word, "=");
  g_autofree gchar *name =
      g_strdelimit (g_ascii_strdown (word, length), "_", '-');
  const GFlagsValue *control = g_flags_get_value_by_nick (all, name);
  g_auto (GValue) value = G_VALUE_INIT;

  if (!control) {
    g_autofree gchar *names = join_controls (DLP_CONTROLS_ALL);

    return dlp_ctl_refuse (error, "No control is named \"%.80s\"; there are %s",
        name, names);
  }
  if (!word[length] || !word[length + 1])
    return dlp_ctl_refuse (error, "%s needs a value: write %s=VALUE", name,
        name);
  if (!parse_value (control->value, word + length + 1, &value, error))
    return FALSE;
  dlp_control_state_set (&request->values, control->value, &value);
  request->named |= control->value;
  return TRUE;
}

static gboolean
check_request (const Request *request, const DlpBoard *board, GError **error)
{
  GstDlpControlFlags supported = dlp_board_get_supported (board);
  g_autofree gchar *names = join_controls (supported);

  if (!(request->named & ~supported))
    return dlp_control_state_check (&request->values, supported, error);
  g_set_error (error, GST_DLP_CONTROL_ERROR, GST_DLP_CONTROL_ERROR_UNSUPPORTED,
      "The board %s has no %s control; it has %s%s", board->name,
      dlp_control_name (request->named & ~supported), names,
      dlp_control_hint (request->named & ~supported));
  return FALSE;
}

/* Copies the controls in @which to @to, or to fields of @report. */
static void
copy_controls (const DlpControlState *from, GstDlpControlFlags which,
    DlpControlState *to, GstStructure *report)
{
  for (guint control = 1; control & DLP_CONTROLS_ALL; control <<= 1) {
    g_auto (GValue) value = G_VALUE_INIT;

    if (!(control & which))
      continue;
    dlp_control_state_get (from, control,
        g_value_init (&value, control_type (control)));
    if (to)
      dlp_control_state_set (to, control, &value);
    else
      gst_structure_set_value (report, dlp_control_name (control), &value);
  }
}

static gboolean
copy_field (GQuark name, const GValue *value, gpointer report)
{
  gst_structure_id_set_value (report, name, value);
  return TRUE;
}

static gboolean
is_off (const GstStructure *status)
{
  gboolean powered = TRUE;

  gst_structure_get_boolean (status, "powered", &powered);
  return !powered;
}

static gboolean
report_state (DlpCtl *ctl, DlpDevice *device, const DlpControlState *controls,
    GError **error)
{
  const DlpBoard *board = dlp_device_get_board (device);
  g_autoptr (GstStructure) status = dlp_device_describe (device, error);
  GstDlpControlFlags unknown =
      DLP_CONTROLS_LED_LEVELS & ~dlp_control_state_in_use (controls);

  if (!status)
    return FALSE;
  dlp_report_set_text (ctl->result, "board", board->name);
  gst_structure_set (ctl->result, "emulated", G_TYPE_BOOLEAN, ctl->emulate,
      NULL);
  gst_structure_foreach (status, copy_field, ctl->result);
  if (!is_off (status))
    copy_controls (controls, dlp_board_get_supported (board) & ~unknown, NULL,
        ctl->result);
  set_controls_list (ctl->result, board);
  return TRUE;
}

/* Opens the device, carries out @request, if any, and closes it. Ctrl-C waits,
 * so that no power sequence is left half done. */
static gboolean
visit (DlpCtl *ctl, DlpDevice *device, const Request *request, DlpOnStop how,
    GError **error)
{
  DlpControlState controls;
  sigset_t signals, before;

  sigemptyset (&signals);
  sigaddset (&signals, SIGINT);
  sigaddset (&signals, SIGTERM);
  sigaddset (&signals, SIGHUP);
  sigprocmask (SIG_BLOCK, &signals, &before);

  gboolean done = dlp_device_open (device,
      request ? DLP_ACCESS_CONTROL : DLP_ACCESS_INSPECT, &controls, error);
  if (done) {
    if (request) {
      copy_controls (&request->values, request->named, &controls, NULL);
      done = dlp_device_apply (device, &controls, request->named, error);
    }
    if (done && how == DLP_ON_STOP_HOLD)
      done = report_state (ctl, device, &controls, error);
    done &= dlp_device_close (device, how, dlp_first_error (error));
  }
  sigprocmask (SIG_SETMASK, &before, NULL);
  return done;
}

static gboolean
carry_out (DlpCtl *ctl, const Request *request, GError **error)
{
  g_autoptr (DlpDevice) device = dlp_ctl_new_device (ctl, error);

  if (!device || !check_request (request, dlp_device_get_board (device), error))
    return FALSE;

  /* A board that is off is parked, and would flash if switched on for that. */
  if (request->named == GST_DLP_CONTROL_PARKED && request->values.parked &&
      visit (ctl, device, NULL, DLP_ON_STOP_HOLD, NULL) && is_off (ctl->result))
    return TRUE;
  return visit (ctl, device, request, DLP_ON_STOP_HOLD, error);
}

gboolean
dlp_ctl_status (DlpCtl *ctl, GError **error)
{
  g_autoptr (DlpDevice) device = dlp_ctl_new_device (ctl, error);

  if (!device || !visit (ctl, device, NULL, DLP_ON_STOP_HOLD, error))
    return FALSE;
  dlp_report_to_text (ctl->result, ctl->text);
  return TRUE;
}

gboolean
dlp_ctl_set (DlpCtl *ctl, GError **error)
{
  Request request = { DLP_CONTROL_STATE_INIT };

  if (!*ctl->operands)
    return dlp_ctl_refuse (error, "Say what to set, such as led-red=0.5");
  for (GStrv word = ctl->operands; *word; word++) {
    if (!parse_assignment (*word, &request, error))
      return FALSE;
  }
  return carry_out (ctl, &request, error);
}

static gboolean
set_parked (DlpCtl *ctl, gboolean parked, GError **error)
{
  Request request = { DLP_CONTROL_STATE_INIT, GST_DLP_CONTROL_PARKED };

  request.values.parked = parked;
  return carry_out (ctl, &request, error);
}

gboolean
dlp_ctl_park (DlpCtl *ctl, GError **error)
{
  return set_parked (ctl, TRUE, error);
}

gboolean
dlp_ctl_unpark (DlpCtl *ctl, GError **error)
{
  return set_parked (ctl, FALSE, error);
}

gboolean
dlp_ctl_off (DlpCtl *ctl, GError **error)
{
  g_autoptr (DlpDevice) device = dlp_ctl_new_device (ctl, error);

  return device && visit (ctl, device, NULL, DLP_ON_STOP_POWER_OFF, error);
}
