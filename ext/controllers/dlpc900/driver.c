/* SPDX-License-Identifier: LGPL-2.1-or-later */

/* The DLPC900: video over HDMI or DisplayPort, commands over USB HID. */

#include "ext/controllers/dlpc900/driver.h"

#define DMD_ID_DLP6500 1
#define POWER_NORMAL 0
#define POWER_STANDBY 1
#define RETRY_TIME (250 * G_TIME_SPAN_MILLISECOND)

#define HARDWARE_READY 0x01
#define HARDWARE_MISMATCH 0x02

/* clang-format off */
static const DlpKey keys[] = {
  { "usb.port", DLP_KEY_TEXT, .property = "usb-port",
    .blurb = "The USB port of the board to use among several, such as 1-2.3" },
  { "leds.max-current", DLP_KEY_INT, "0", 0, 255 },
  { "chip.poll-interval", DLP_KEY_INT, "500", 0, 3600000 },
  { NULL },
};
/* clang-format on */

/* Bit 6, "sequence aborted", is set on healthy boards after every stop. */
static const gchar *const fault_names[8] = {
  [0] = "not initialised",
  [1] = "firmware does not match the DMD",
  [2] = "DMD reset controller error",
  [3] = "forced swap",
  [7] = "sequencer error",
};

static GstDlpControlFlags
get_supported (const DlpSettings *settings)
{
  GstDlpControlFlags all = DLP_CONTROLS_ALL & ~GST_DLP_CONTROL_FREEZE;

  /* What current a duty gives depends on the user's own LED driver. */
  return dlp_settings_get_int (settings, "leds.max-current") > 0
      ? all
      : all & ~DLP_CONTROLS_LED_LEVELS;
}

static gboolean
takes_size (DlpController *controller, guint width, guint height)
{
  return width == controller->dmd->width && height == controller->dmd->height;
}

static gint64
get_deadline (DlpController *controller)
{
  return dlp_controller_now (controller) +
      dlp_settings_get_int (controller->settings, "input.timeout") *
      G_TIME_SPAN_MILLISECOND;
}

static gboolean
identify (Dlpc900 *self, GError **error)
{
  static const gchar *const dmds[] = {
    [2] = "DLP9000", "DLP670S", "DLP500YX", "DLP5500"
  };
  guint8 id, version[4], mode, status;

  if (!dlpc900_read (&self->link, DLPC900_DMD_ID, &id, error))
    return FALSE;
  if (id != DMD_ID_DLP6500) {
    g_set_error (error, DLP_PORT_ERROR, DLP_PORT_ERROR_UNSUITABLE,
        "The DLPC900 at %s has DMD %u (%s), and we drive only the DLP6500: "
        "set usb-port if you have several boards",
        self->link.port->port.name, id,
        id < G_N_ELEMENTS (dmds) && dmds[id] ? dmds[id] : "unknown");
    return FALSE;
  }
  if (!dlpc900_read (&self->link, DLPC900_VERSIONS, version, error) ||
      !dlpc900_read (&self->link, DLPC900_MODE, &mode, error) ||
      !dlpc900_read (&self->link, DLPC900_MAIN_STATUS, &status, error))
    return FALSE;
  self->firmware = GST_READ_UINT32_LE (version);
  self->mode = mode;
  self->parked = status & DLPC900_STATUS_PARKED;
  /* We may have woken it, which sticks mirrors as a change of mode does. But
   * patterns that are running were not in standby, and the cure would end them.
   */
  self->owes_cure = self->controller.access != DLP_ACCESS_INSPECT &&
      dlpc900_sticks (self) &&
      (mode == DLPC900_MODE_VIDEO || !(status & DLPC900_STATUS_RUNNING));
  return TRUE;
}

static gboolean
wait_until_ready (Dlpc900 *self, GError **error)
{
  gint64 deadline = get_deadline (&self->controller);
  guint8 status;

  while (dlpc900_read (&self->link, DLPC900_HARDWARE_STATUS, &status, error)) {
    if ((status & (HARDWARE_READY | HARDWARE_MISMATCH)) == HARDWARE_READY)
      return TRUE;
    if ((status & HARDWARE_MISMATCH) ||
        dlp_controller_now (&self->controller) >= deadline) {
      g_set_error (error, DLP_PORT_ERROR, DLP_PORT_ERROR_UNSUITABLE,
          "The DLPC900 at %s reports: %s. Check the DMD's cable and the "
          "firmware, and switch the board off and on",
          self->link.port->port.name,
          fault_names[status & HARDWARE_MISMATCH ? 1 : 0]);
      break;
    }
    dlp_controller_wait (&self->controller, RETRY_TIME);
  }
  return FALSE;
}

static gboolean
take_over (Dlpc900 *self, GError **error)
{
  DlpController *controller = &self->controller;

  if (self->firmware >> 16 == DLPC900_VERSION (4, 0, 0) >> 16)
    dlp_controller_warn (controller,
        "Firmware 4.0 can leave blocks of mirrors stuck, and lacks the cure: "
        "update the firmware");
  controller->poll_interval =
      dlp_settings_get_int (controller->settings, "chip.poll-interval") *
      G_TIME_SPAN_MILLISECOND;

  return dlpc900_write_byte (&self->link, DLPC900_LED_ENABLE, 0, error) &&
      dlpc900_set_curtain (self, GST_DLP_CURTAIN_BLACK, error) &&
      dlpc900_set_up_input (self, NULL, error) &&
      /* It shows up on its video cable some time after its receiver is on. */
      dlp_display_await (controller, takes_size, get_deadline (controller),
          error);
}

static gboolean
open_chip (DlpController *controller, GError **error)
{
  Dlpc900 *self = (Dlpc900 *) controller;
  const DlpUsbConfig config = { 0x0451, { 0xc900 },
    dlp_settings_get_text (controller->settings, "usb.port") };

  self->mode = self->source = self->receiver = self->port = self->lut_leds =
      DLPC900_UNKNOWN;
  self->link.port =
      controller->ports->open_hid (controller->ports, &config, error);
  if (!self->link.port)
    return FALSE;

  /* Standby allows no other command, so we cannot ask first. */
  if (controller->access != DLP_ACCESS_INSPECT &&
      (!dlpc900_write_byte (&self->link, DLPC900_POWER, POWER_NORMAL, error) ||
          !wait_until_ready (self, error)))
    return FALSE;
  if (!identify (self, error))
    return FALSE;
  if (controller->access != DLP_ACCESS_PLAY)
    return dlpc900_free_mirrors (self, error) &&
        dlpc900_read_controls (self, error);
  if (take_over (self, error))
    return TRUE;
  dlpc900_park (self, NULL);
  return FALSE;
}

static gchar *
name_faults (guint8 faults)
{
  GString *names = g_string_new (NULL);

  for (guint bit = 0; bit < G_N_ELEMENTS (fault_names); bit++) {
    if ((faults & (1 << bit)) && fault_names[bit])
      g_string_append_printf (names, "%s%s", names->len ? ", " : "",
          fault_names[bit]);
  }
  return g_string_free (names, FALSE);
}

static void
report_fault (DlpController *controller, guint flags, const gchar *text)
{
  dlp_controller_count (controller, "faults", 1);
  dlp_controller_post (controller,
      gst_structure_new ("dlp-fault", "flags", G_TYPE_UINT, flags, "text",
          G_TYPE_STRING, text, NULL));
  dlp_controller_warn (controller,
      "The DLPC900 reports: %s. Check the cables, and with patterns raise "
      "pattern-margin",
      text);
}

/* When a flag clears is not documented, so each is reported when it rises. */
gboolean
dlpc900_check_faults (Dlpc900 *self, GError **error)
{
  guint8 status;

  if (!dlpc900_read (&self->link, DLPC900_HARDWARE_STATUS, &status, error))
    return FALSE;

  guint8 faults = status ^ HARDWARE_READY;
  g_autofree gchar *risen = name_faults (faults & ~self->faults);
  self->faults = faults;
  if (*risen)
    report_fault (&self->controller, status, risen);
  return TRUE;
}

gboolean
dlpc900_check_lock (Dlpc900 *self, GError **error)
{
  guint8 status;

  if (!dlpc900_read (&self->link, DLPC900_MAIN_STATUS, &status, error))
    return FALSE;
  if (self->running &&
      (~status & (DLPC900_STATUS_LOCKED | DLPC900_STATUS_RUNNING))) {
    self->locked = FALSE;
    g_set_error (error, DLP_PORT_ERROR, DLP_PORT_ERROR_FAILED,
        "The DLPC900 has %s, and patterns were lost: check the video cable "
        "and the board's supply",
        status & DLPC900_STATUS_LOCKED ? "stopped its sequence"
                                       : "lost the video signal");
    return FALSE;
  }

  /* Video comes back by itself; patterns start over with their next frame. */
  gboolean locked = (status & DLPC900_STATUS_LOCKED) != 0;
  if (self->locked && !locked)
    report_fault (&self->controller, 0, "no video signal");
  if (!locked ||
      (self->configured && !self->plan.count &&
          (self->source & 7) == DLPC900_SOURCE_VIDEO))
    self->locked = locked;
  return TRUE;
}

/* One read at a time, which fits between two frames. */
static gboolean
poll_chip (DlpController *controller, GError **error)
{
  Dlpc900 *self = (Dlpc900 *) controller;

  return self->polls++ % 2 ? dlpc900_check_lock (self, error)
                           : dlpc900_check_faults (self, error);
}

static gboolean
describe (DlpController *controller, GstStructure *status, GError **error)
{
  static const gchar *const modes[] = { "video", "stored-patterns",
    "video-pattern", "on-the-fly" };
  Dlpc900 *self = (Dlpc900 *) controller;
  guint8 hardware, state, mode, duties[3];

  if (!dlpc900_read (&self->link, DLPC900_HARDWARE_STATUS, &hardware, error) ||
      !dlpc900_read (&self->link, DLPC900_MAIN_STATUS, &state, error) ||
      !dlpc900_read (&self->link, DLPC900_MODE, &mode, error) ||
      !dlpc900_read (&self->link, DLPC900_LED_CURRENTS, duties, error))
    return FALSE;

  g_autofree gchar *faults = name_faults (hardware ^ HARDWARE_READY);
  g_autofree gchar *firmware =
      g_strdup_printf ("%u.%u.%u", self->firmware >> 24,
          self->firmware >> 16 & 0xff, self->firmware & 0xffff);
  gst_structure_set (status, "bus", G_TYPE_STRING, self->link.port->port.name,
      "firmware", G_TYPE_STRING, firmware, "display-mode", G_TYPE_STRING,
      mode < G_N_ELEMENTS (modes) ? modes[mode] : "unknown", "source-locked",
      G_TYPE_BOOLEAN, (state & DLPC900_STATUS_LOCKED) != 0, "sequence-running",
      G_TYPE_BOOLEAN, (state & DLPC900_STATUS_RUNNING) != 0, "faults",
      G_TYPE_STRING, *faults ? faults : "none", "current-red", G_TYPE_UINT,
      duties[0], "current-green", G_TYPE_UINT, duties[1], "current-blue",
      G_TYPE_UINT, duties[2], NULL);
  return TRUE;
}

static gboolean
stop (DlpController *controller, DlpOnStop how, GError **error)
{
  Dlpc900 *self = (Dlpc900 *) controller;

  /* It cannot keep a frame, and would make patterns of the console. */
  if (how == DLP_ON_STOP_HOLD)
    return !self->plan.count || dlpc900_stop_sequence (self, error);
  if (how == DLP_ON_STOP_BLANK &&
      dlpc900_set_curtain (self, GST_DLP_CURTAIN_BLACK, error))
    return TRUE;

  gboolean done =
      dlpc900_park (self, dlp_first_error (error)) && how != DLP_ON_STOP_BLANK;
  if (how != DLP_ON_STOP_POWER_OFF)
    return done;
  if (!dlpc900_write_byte (&self->link, DLPC900_POWER, POWER_STANDBY,
          dlp_first_error (error)))
    return FALSE;
  dlp_controller_warn (controller,
      "The DLPC900 is going to standby: leave it powered and unused for 123 s");
  return done;
}

static void
close_chip (DlpController *controller)
{
  Dlpc900 *self = (Dlpc900 *) controller;

  dlp_port_close (self->link.port);
  gst_clear_buffer (&self->black);
}

const DlpControllerClass dlp_dlpc900_controller = {
  .name = "dlpc900",
  .size = sizeof (Dlpc900),
  .dmds = { GST_DLP_DMD_DLP6500 },
  .keys = { dlp_display_keys, dlpc900_input_keys, dlpc900_plan_keys, keys },
  .get_supported = get_supported,
  .open = open_chip,
  .apply = dlpc900_apply,
  .describe = describe,
  .poll = poll_chip,
  .get_caps = dlp_display_get_caps,
  .configure = dlpc900_configure,
  .create_pool = dlp_display_create_pool,
  .show = dlpc900_show,
  .flush = dlpc900_flush,
  .drain = dlpc900_drain,
  .stop = stop,
  .close = close_chip,
};
