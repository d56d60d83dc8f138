/* SPDX-License-Identifier: LGPL-2.1-or-later */

/* TI's Discovery 4100: binary patterns to a DLPC410 over USB. */

#include "ext/controllers/dlpc410/fpga.h"

#define TRIGGER_POLL G_TIME_SPAN_MILLISECOND

typedef struct
{
  DlpController parent;
  D4100Fpga fpga;
  gboolean ready; /* the FPGA runs the design that we talk to */
  gboolean power_floated;
  gboolean taken_over;

  Dlpc410Frames frames;
  GstBuffer *armed; /* in memory, for the trigger to show; show()'s own */
  gboolean triggered;
  gboolean owes_pulse; /* the latest frame has yet to be seen */
} Discovery;

/* clang-format off */
static const DlpKey keys[] = {
  { "usb.port", DLP_KEY_TEXT, .property = "usb-port",
    .blurb = "The USB port of the board to use among several, such as 1-2.3" },
  { "start.firmware", DLP_KEY_PATH, .property = "firmware",
    .blurb = "Firmware for a cold Discovery 4100: TI's driver, or Intel HEX" },
  { "start.fpga-image", DLP_KEY_PATH, .property = "fpga-image",
    .blurb = "The FPGA's design for a cold Discovery 4100" },
  { "sync.frame-pulse", DLP_KEY_BOOLEAN, "false", .property = "frame-pulse",
    .blurb = "Pulse the board's output pin once each frame is up" },
  { "sync.trigger", DLP_KEY_BOOLEAN, "false", .property = "trigger",
    .blurb = "Show each frame on a rising edge at the board's trigger input" },
  { "sync.trigger-timeout", DLP_KEY_INT, "5000", 1, 86400000,
    .property = "trigger-timeout",
    .blurb = "The longest wait for a trigger, in milliseconds" },
  { NULL },
};
/* clang-format on */

static GstDlpControlFlags
get_supported (const DlpSettings *settings)
{
  return GST_DLP_CONTROL_PARKED | GST_DLP_CONTROL_CURTAIN |
      DLPC410_HOST_CONTROLS;
}

static gboolean
identify (Discovery *self, GError **error)
{
  guint16 type, pins, blk_ad, generator;

  if (!d4100_read (&self->fpga, D4100_REG_DMD_TYPE, &type, error) ||
      !d4100_read (&self->fpga, D4100_REG_PINS, &pins, error) ||
      !d4100_read (&self->fpga, D4100_REG_BLK_AD, &blk_ad, error) ||
      !d4100_read (&self->fpga, D4100_REG_GENERATOR, &generator, error))
    return FALSE;

  if (!dlpc410_dmd_of_type (type)) {
    g_set_error (error, DLP_PORT_ERROR, DLP_PORT_ERROR_UNSUITABLE,
        "The Discovery 4100 reports DMD type %u, which is no DLP7000, DLP9500 "
        "or DLP650LNIR: switch it off and check the DMD's cables",
        type);
    return FALSE;
  }
  self->parent.dmd = dlpc410_dmd_of_type (type);
  self->power_floated = !(pins & D4100_PIN_NO_POWER_FLOAT);
  /* BLK_AD still holds the last move of the mirrors. */
  self->parent.controls.parked = self->power_floated ||
      (blk_ad >= DLPC410_BLK_AD_FLOAT && !(generator & D4100_GENERATOR_ON));
  return TRUE;
}

static gboolean
check_usable (Discovery *self, GError **error)
{
  if (self->ready && !self->power_floated)
    return TRUE;
  g_set_error_literal (error, DLP_PORT_ERROR, DLP_PORT_ERROR_UNSUITABLE,
      self->ready ? "The DMD is parked for power-off, which software cannot "
                    "undo: press SW2, or switch the board off and on"
                  : "The Discovery 4100 has not been started, so only its "
                    "button SW3 can park the DMD");
  return FALSE;
}

static gboolean
open_board (DlpController *controller, GError **error)
{
  Discovery *self = (Discovery *) controller;

  self->fpga.controller = controller;
  /* Prerolling would wait for a trigger, and use one up. */
  controller->paced =
      dlp_settings_get_int (controller->settings, "sync.trigger");
  return d4100_open (&self->fpga, &self->ready, error) &&
      (!self->ready || identify (self, error)) &&
      (controller->access != DLP_ACCESS_PLAY || check_usable (self, error));
}

static gboolean
pulse (Discovery *self, GError **error)
{
  gboolean owed = self->owes_pulse;

  self->owes_pulse = FALSE;
  return !owed ||
      !dlp_settings_get_int (self->parent.settings, "sync.frame-pulse") ||
      d4100_write (&self->fpga, D4100_REG_PULSE, 1, error);
}

/* An edge may come up to the last moment, so the flag is read afterwards. */
static gboolean
disarm (Discovery *self, GError **error)
{
  GstBuffer *frame = g_steal_pointer (&self->armed);
  guint16 flag;

  if (!frame)
    return TRUE;
  self->taken_over =
      d4100_write (&self->fpga, D4100_REG_PINS, D4100_PINS_USUAL, error) &&
      d4100_read (&self->fpga, D4100_REG_TRIGGERED, &flag, error) &&
      d4100_settle (&self->fpga, error);
  if (!self->taken_over || !(flag & 1))
    return self->taken_over;

  dlpc410_frames_update (&self->frames, frame, FALSE);
  self->triggered = self->owes_pulse = TRUE;
  return pulse (self, error);
}

/* While the test pattern generator runs, nothing of ours reaches the DMD. It,
 * an earlier user or a failed transfer may also have left a reset unfinished.
 */
static gboolean
take_over (Discovery *self, GError **error)
{
  if (!check_usable (self, error) || !disarm (self, error))
    return FALSE;
  self->taken_over = self->taken_over ||
      (d4100_write (&self->fpga, D4100_REG_PINS, D4100_PINS_USUAL, error) &&
          d4100_write (&self->fpga, D4100_REG_GENERATOR, D4100_GENERATOR_OFF,
              error) &&
          d4100_settle (&self->fpga, error));
  return self->taken_over;
}

static gboolean
load (Discovery *self, const DlpControlState *controls, GstBuffer *frame,
    GCancellable *cancellable, GError **error)
{
  Dlpc410Picture picture = { 0 };
  gboolean done = take_over (self, error) &&
      dlpc410_picture_set (&picture, &self->parent, controls, frame, error) &&
      d4100_load (&self->fpga, &picture, cancellable, error);

  dlpc410_picture_clear (&picture);
  return done;
}

static gboolean
move (Discovery *self, guint blk_ad, GError **error)
{
  self->taken_over =
      take_over (self, error) && d4100_move (&self->fpga, blk_ad, error);
  return self->taken_over;
}

static gboolean
draw (Discovery *self, const DlpControlState *controls,
    GCancellable *cancellable, GError **error)
{
  /* The memory is emptied too, as the watchdog may show it at any time. */
  if (controls->parked)
    return move (self, DLPC410_BLK_AD_FLOAT, error) &&
        load (self, controls, NULL, cancellable, error);

  return load (self, controls, self->frames.shown, cancellable, error) &&
      move (self, DLPC410_BLK_AD_GLOBAL, error) &&
      (dlpc410_hides_frames (controls) ||
          self->frames.shown != self->frames.latest || pulse (self, error));
}

static gboolean
apply (DlpController *controller, const DlpControlState *wanted,
    GstDlpControlFlags changed, GError **error)
{
  Discovery *self = (Discovery *) controller;

  if (wanted->curtain > GST_DLP_CURTAIN_BLACK &&
      wanted->curtain != GST_DLP_CURTAIN_WHITE) {
    g_set_error_literal (error, GST_DLP_CONTROL_ERROR,
        GST_DLP_CONTROL_ERROR_UNSUPPORTED,
        "The Discovery 4100 has no colours: set curtain to black or white");
    return FALSE;
  }
  if (!dlpc410_check_access (controller, changed, error) ||
      !disarm (self, error))
    return FALSE;
  dlpc410_frames_update (&self->frames, NULL, wanted->freeze);
  return draw (self, wanted, NULL, error);
}

static gboolean
describe (DlpController *controller, GstStructure *status, GError **error)
{
  Discovery *self = (Discovery *) controller;
  D4100Fpga *fpga = &self->fpga;
  guint16 build, version, generator;
  guint8 firmware[2];

  gst_structure_set (status, "usb-port", G_TYPE_STRING, fpga->usb->location,
      "firmware-loaded", G_TYPE_BOOLEAN, d4100_has_firmware (fpga),
      "fpga-configured", G_TYPE_BOOLEAN, self->ready, NULL);
  if (!self->ready) {
    gst_structure_set (status, "dmd", G_TYPE_STRING, "unknown", NULL);
    return TRUE;
  }

  if (!d4100_control (fpga,
          (DlpUsbRequest){ D4100_USB_IN, D4100_REQUEST_VERSION }, firmware, 2,
          error) ||
      !d4100_read (fpga, D4100_REG_BUILD, &build, error) ||
      !d4100_read (fpga, D4100_REG_DLPC410_VERSION, &version, error) ||
      !d4100_read (fpga, D4100_REG_GENERATOR, &generator, error))
    return FALSE;
  g_autofree gchar *text = g_strdup_printf ("%u.%u", firmware[0], firmware[1]);
  gst_structure_set (status, "firmware", G_TYPE_STRING, text, "fpga-build",
      G_TYPE_UINT, build & 0xff, "dlpc410-version", G_TYPE_UINT, version & 7,
      "pattern-generator", G_TYPE_BOOLEAN, generator & D4100_GENERATOR_ON,
      "power-floated", G_TYPE_BOOLEAN, self->power_floated, NULL);
  return TRUE;
}

static GstCaps *
get_caps (DlpController *controller)
{
  return dlpc410_make_caps (controller->dmd, GST_DLP_BITPLANES_FORMAT_GRAY, 1);
}

/* Only the rate can vary, and the host keeps that. */
static gboolean
configure (DlpController *controller, GstCaps *caps, GCancellable *cancellable,
    GError **error)
{
  return TRUE;
}

static gboolean
shows_new_frames (const DlpControlState *controls)
{
  return !dlpc410_hides_frames (controls) && !controls->freeze;
}

static gboolean
arm (Discovery *self, GstBuffer *frame, GCancellable *cancellable,
    GError **error)
{
  if (!load (self, &self->parent.controls, frame, cancellable, error) ||
      !d4100_prepare_move (&self->fpga, DLPC410_BLK_AD_GLOBAL, error))
    return FALSE;
  self->armed = frame;
  return d4100_write (&self->fpga, D4100_REG_PINS,
      D4100_PINS_USUAL | D4100_PIN_TRIGGER, error);
}

/* A control that comes in between disarms, and may hide the frame. */
static gboolean
await_trigger (Discovery *self, GstBuffer *frame, GCancellable *cancellable,
    GError **error)
{
  DlpController *controller = &self->parent;
  DlpClock *clock = controller->ports->clock;
  gint timeout =
      dlp_settings_get_int (controller->settings, "sync.trigger-timeout");
  gint64 deadline = clock->now (clock) + timeout * G_TIME_SPAN_MILLISECOND;
  guint16 flag;

  while (!self->triggered && shows_new_frames (&controller->controls)) {
    if ((!self->armed && !arm (self, frame, cancellable, error)) ||
        !d4100_read (&self->fpga, D4100_REG_TRIGGERED, &flag, error))
      return FALSE;
    if (flag & 1)
      break;
    if (clock->now (clock) >= deadline) {
      g_set_error (error, DLP_PORT_ERROR, DLP_PORT_ERROR_TIMEOUT,
          "No trigger came within %d ms: check the signal on pin 9 of J6, or "
          "raise trigger-timeout",
          timeout);
      return FALSE;
    }
    if (!clock->sleep (clock, TRIGGER_POLL, cancellable, error))
      return FALSE;
    dlp_controller_yield (controller);
  }
  return TRUE;
}

static gboolean
show (DlpController *controller, GstBuffer *frame, GCancellable *cancellable,
    GError **error)
{
  Discovery *self = (Discovery *) controller;
  const DlpControlState *controls = &controller->controls;

  if (controller->paced) {
    g_autoptr (GError) failure = NULL;

    self->triggered = FALSE;
    await_trigger (self, frame, cancellable, &failure);
    if (!disarm (self, error))
      return FALSE;
    if (self->triggered)
      return TRUE;
    if (failure) {
      g_propagate_error (error, g_steal_pointer (&failure));
      return FALSE;
    }
  }

  gboolean is_first = !self->frames.shown;
  dlpc410_frames_update (&self->frames, frame, controls->freeze);
  self->owes_pulse = TRUE;
  return dlpc410_hides_frames (controls) || (controls->freeze && !is_first) ||
      draw (self, controls, cancellable, error);
}

/* With a trigger, the light comes back before the next frame does. */
static void
flush (DlpController *controller)
{
  Discovery *self = (Discovery *) controller;

  self->owes_pulse = FALSE;
  if (controller->paced && dlpc410_hides_frames (&controller->controls))
    dlpc410_frames_clear (&self->frames);
}

static void
release (DlpController *controller)
{
  dlpc410_frames_release (&((Discovery *) controller)->frames);
}

static gboolean
stop (DlpController *controller, DlpOnStop how, GError **error)
{
  Discovery *self = (Discovery *) controller;
  DlpControlState controls = controller->controls;

  /* A frame that never had its trigger must not stay for the watchdog. */
  if (how == DLP_ON_STOP_HOLD)
    return controller->access != DLP_ACCESS_PLAY ||
        load (self, &controls, self->frames.shown, NULL, error);
  if (self->power_floated)
    return TRUE;

  controls.parked = how != DLP_ON_STOP_BLANK;
  controls.curtain = GST_DLP_CURTAIN_BLACK;
  gboolean done = draw (self, &controls, NULL, error);
  /* One lost transfer must not leave the picture up. */
  if (!done)
    draw (self, &controls, NULL, NULL);
  if (how == DLP_ON_STOP_POWER_OFF && self->ready) {
    done &= d4100_write (&self->fpga, D4100_REG_PINS, D4100_PIN_NO_WATCHDOG,
        dlp_first_error (error));
    dlp_controller_wait (controller, DLPC410_POWER_FLOAT_TIME);
  }
  return done;
}

static void
close_board (DlpController *controller)
{
  Discovery *self = (Discovery *) controller;

  dlpc410_frames_clear (&self->frames);
  d4100_close (&self->fpga);
}

const DlpControllerClass dlp_discovery4100_controller = {
  .name = "discovery4100",
  .size = sizeof (Discovery),
  .dmds = DLPC410_DMDS,
  .keys = { keys },
  .get_supported = get_supported,
  .open = open_board,
  .apply = apply,
  .describe = describe,
  .get_caps = get_caps,
  .configure = configure,
  .show = show,
  .flush = flush,
  .release = release,
  .stop = stop,
  .close = close_board,
};
