/* SPDX-License-Identifier: LGPL-2.1-or-later */

/* The DLPC2607: video on a parallel bus, commands over I2C. */

#include "ext/controllers/dlpc2607/driver.h"

/* clang-format off */
static const DlpKey keys[] = {
  /* TI's own tests go no higher than 1000, and only briefly. */
  { "leds.max-current", DLP_KEY_INT, "0", 0, 1000 },
  { "chip.poll-interval", DLP_KEY_INT, "500", 0, 3600000 },
  { "chip.ignore-id", DLP_KEY_BOOLEAN, "false", .property = "ignore-chip-id",
    .blurb = "Go on if the chip's id is wrong; a wrong chip can burn an LED" },
  { NULL },
};
/* clang-format on */

static const gchar *const fault_names[] = {
  [0] = "sequence abort",
  [1] = "DMD reset overrun",
  [2] = "DMD block error",
  [3] = "DMD interface overrun",
  [4] = "formatter overflow",
  [5] = "formatter starved",
  [7] = "flash FIFO error",
  [8] = "flash DMA error",
  [9] = "formatter multiple error",
  [10] = "formatter command error",
  [11] = "formatter queue warning",
  [12] = "DDR overflow",
  [13] = "second DDR overflow",
  [14] = "scaler line count error",
  [15] = "scaler pixel count error",
  [18] = "LED time-out",
};

static GstDlpControlFlags
get_supported (const DlpSettings *settings)
{
  /* Without a stated limit, no current is known to be safe. */
  if (dlp_settings_get_int (settings, "leds.max-current") == 0)
    return DLP_CONTROLS_ALL & ~DLP_CONTROLS_LED_LEVELS;
  return DLP_CONTROLS_ALL;
}

static gboolean
open_chip (DlpController *controller, GError **error)
{
  Dlpc2607 *self = (Dlpc2607 *) controller;
  gboolean plays = controller->access == DLP_ACCESS_PLAY;

  /* Every port first, so that a missing one switches nothing on. */
  if (plays && !dlp_display_open (controller, dlpc2607_takes_size, error))
    return FALSE;
  self->bus = dlp_registers_open (controller, NULL, error);
  if (!self->bus || !dlp_lines_open (&self->lines, controller, error) ||
      !dlpc2607_power_up (self, error))
    return FALSE;

  if (plays) {
    controller->display->bus_depth =
        MIN (controller->display->bus_depth, dlpc2607_bus_depth (self));
    controller->poll_interval =
        dlp_settings_get_int (controller->settings, "chip.poll-interval") *
        G_TIME_SPAN_MILLISECOND;
    return TRUE;
  }
  if (self->off || dlpc2607_read_controls (self, error))
    return TRUE;
  if (controller->switched_on)
    dlpc2607_power_down (self, NULL);
  return FALSE;
}

/* Bits with no known meaning are left out. */
static gchar *
name_faults (guint32 faults)
{
  GString *names = g_string_new (NULL);

  for (guint bit = 0; bit < G_N_ELEMENTS (fault_names); bit++) {
    if ((faults & (1u << bit)) && fault_names[bit])
      g_string_append_printf (names, "%s%s", names->len ? ", " : "",
          fault_names[bit]);
  }
  return g_string_free (names, FALSE);
}

static void
report_fault (DlpController *controller, guint32 flags, const gchar *text)
{
  dlp_controller_count (controller, "faults", 1);
  dlp_controller_post (controller,
      gst_structure_new ("dlp-fault", "flags", G_TYPE_UINT, flags, "text",
          G_TYPE_STRING, text, NULL));
  dlp_controller_warn (controller,
      "The DLPC2607 reports: %s. Check the video mode, the cable and the "
      "supply",
      text);
}

/* How to clear a flag is not documented, so each is reported when it rises. */
static gboolean
poll_faults (DlpController *controller, GError **error)
{
  Dlpc2607 *self = (Dlpc2607 *) controller;
  DlpLinePort *init_done = self->lines.port[DLP_LINE_INIT_DONE];
  gboolean pulsed = init_done && init_done->take_pulses (init_done) > 0;
  guint32 faults;

  if (!dlp_register_read (self->bus, REG_FAULTS, &faults, error))
    return FALSE;

  g_autofree gchar *risen = name_faults (faults & ~self->faults);
  self->faults = faults;
  if (*risen || pulsed)
    report_fault (controller, faults,
        *risen ? risen : "an error pulse on INIT_DONE");
  return TRUE;
}

static gboolean
describe (DlpController *controller, GstStructure *status, GError **error)
{
  static const gchar *const sources[8] = { "video", "test-pattern", "splash",
    NULL, "bt656" };
  static const gchar *const currents[] = { "current-red", "current-green",
    "current-blue" };
  Dlpc2607 *self = (Dlpc2607 *) controller;
  guint32 faults, source, current;

  gst_structure_set (status, "powered", G_TYPE_BOOLEAN, !self->off, NULL);
  if (self->off)
    return TRUE;

  if (!dlp_register_read (self->bus, REG_FAULTS, &faults, error) ||
      !dlp_register_read (self->bus, REG_SOURCE, &source, error))
    return FALSE;
  g_autofree gchar *names = name_faults (faults);
  gst_structure_set (status, "bus", G_TYPE_STRING, self->bus->port.name,
      "chip-id", G_TYPE_UINT, self->status & 0xff, "source", G_TYPE_STRING,
      sources[source & 7] ? sources[source & 7] : "unknown", "faults",
      G_TYPE_STRING, *names ? names : "none", NULL);

  for (guint led = 0; led < 3; led++) {
    if (!dlp_register_read (self->bus, REG_CURRENT_RED + led, &current, error))
      return FALSE;
    gst_structure_set (status, currents[led], G_TYPE_UINT, current, NULL);
  }
  return TRUE;
}

static gboolean
stop (DlpController *controller, DlpOnStop how, GError **error)
{
  Dlpc2607 *self = (Dlpc2607 *) controller;

  if (self->off)
    return how != DLP_ON_STOP_POWER_OFF || dlpc2607_power_down (self, error);

  /* The output is about to be given back, so the chip keeps the picture, and
   * VSYNC may stop. */
  if (how == DLP_ON_STOP_HOLD)
    return !self->mode ||
        (dlpc2607_hold (self, error) && dlpc2607_restore_sync (self, error));

  gboolean done = how == DLP_ON_STOP_BLANK
      ? dlpc2607_set_curtain (self, GST_DLP_CURTAIN_BLACK, error)
      : dlpc2607_park (self, error);
  done = done && dlpc2607_restore_switches (self, error);
  /* If the bus has failed, the lines are the only way left to make it safe. */
  if (how == DLP_ON_STOP_POWER_OFF || !done)
    done &= dlpc2607_power_down (self, dlp_first_error (error));
  if (how == DLP_ON_STOP_POWER_OFF && !self->lines.port[DLP_LINE_PROJ_ON])
    dlp_controller_warn (controller,
        "The board is parked but still powered: we hold no proj-on line for "
        "it");
  return done;
}

static void
close_chip (DlpController *controller)
{
  Dlpc2607 *self = (Dlpc2607 *) controller;

  dlp_port_close (self->bus);
  dlp_lines_close (&self->lines);
}

const DlpControllerClass dlp_dlpc2607_controller = {
  .name = "dlpc2607",
  .size = sizeof (Dlpc2607),
  .dmds = { GST_DLP_DMD_DLP2000, GST_DLP_DMD_VGA024, GST_DLP_DMD_DLP3000 },
  .keys = { dlp_display_keys, dlp_i2c_keys, dlp_power_keys, dlp_reset_keys,
      dlpc2607_input_keys, keys },
  .get_supported = get_supported,
  .open = open_chip,
  .apply = dlpc2607_apply,
  .describe = describe,
  .poll = poll_faults,
  .get_caps = dlp_display_get_caps,
  .configure = dlpc2607_configure,
  .create_pool = dlp_display_create_pool,
  .show = dlpc2607_show,
  .stop = stop,
  .close = close_chip,
};
