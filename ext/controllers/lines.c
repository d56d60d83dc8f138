/* SPDX-License-Identifier: LGPL-2.1-or-later */

#include "ext/controllers/lines.h"

/* clang-format off */
const DlpKey dlp_power_keys[] = {
  { "lines.proj-on", DLP_KEY_TEXT, .property = "proj-on-line",
    .blurb = "The line that switches the board on (empty = not wired)" },
  { "lines.led-enable", DLP_KEY_TEXT },
  { "power.start-delay", DLP_KEY_INT, "100", 0, 60000 },
  { "power.start-timeout", DLP_KEY_INT, "5000", 0, 60000 },
  { NULL },
};

const DlpKey dlp_reset_keys[] = {
  { "lines.resetz", DLP_KEY_TEXT },
  { "lines.park", DLP_KEY_TEXT },
  { "lines.init-done", DLP_KEY_TEXT },
  { "power.supply-delay", DLP_KEY_INT, "10", 0, 60000 },
  { NULL },
};
/* clang-format on */

const gchar *
dlp_line_name (const DlpSettings *settings, DlpLineRole role)
{
  static const gchar *const keys[DLP_N_LINES] = {
    [DLP_LINE_PROJ_ON] = "lines.proj-on",
    [DLP_LINE_RESETZ] = "lines.resetz",
    [DLP_LINE_PARK] = "lines.park",
    [DLP_LINE_LED_ENABLE] = "lines.led-enable",
    [DLP_LINE_INIT_DONE] = "lines.init-done",
  };

  return dlp_settings_get_text (settings, keys[role]);
}

gboolean
dlp_lines_open (DlpLines *lines, DlpController *controller, GError **error)
{
  for (DlpLineRole role = 0; role < DLP_N_LINES; role++) {
    const DlpLineConfig config = {
      .role = role,
      .line = dlp_line_name (controller->settings, role),
      .start = role == DLP_LINE_INIT_DONE ? DLP_LINE_INPUT : DLP_LINE_AS_IS,
    };
    g_autoptr (GError) failure = NULL;

    lines->high[role] = role != DLP_LINE_INIT_DONE;
    if (!config.line)
      continue;

    DlpLinePort *port =
        controller->ports->open_line (controller->ports, &config, &failure);
    lines->port[role] = port;
    if (port && port->get (port, &lines->high[role], &failure))
      continue;
    if (controller->access == DLP_ACCESS_PLAY ||
        !g_error_matches (failure, DLP_PORT_ERROR, DLP_PORT_ERROR_BUSY)) {
      g_propagate_error (error, g_steal_pointer (&failure));
      return FALSE;
    }
  }
  return TRUE;
}

void
dlp_lines_close (DlpLines *lines)
{
  for (DlpLineRole role = 0; role < DLP_N_LINES; role++)
    g_clear_pointer (&lines->port[role], dlp_port_close);
}

gboolean
dlp_lines_set (DlpLines *lines, DlpLineRole role, gboolean high, GError **error)
{
  DlpLinePort *port = lines->port[role];

  if (!port)
    return TRUE;
  if (!port->set (port, high, error))
    return FALSE;
  lines->high[role] = high;
  return TRUE;
}

gint64
dlp_power_time (DlpController *controller, const gchar *name)
{
  return dlp_settings_get_int (controller->settings, name) *
      G_TIME_SPAN_MILLISECOND;
}
