/* SPDX-License-Identifier: LGPL-2.1-or-later */

/* The DLPC900's states, and the order and the waits that changing them needs.
 */

#include "ext/controllers/dlpc900/driver.h"

#define MODE_TIME (500 * G_TIME_SPAN_MILLISECOND)
#define PARK_TIME (150 * G_TIME_SPAN_MILLISECOND)
#define RECEIVER_OFF_TIME (500 * G_TIME_SPAN_MILLISECOND)
#define LOCK_RETRY_TIME (100 * G_TIME_SPAN_MILLISECOND)
#define START_RETRY_TIME (2 * G_TIME_SPAN_MILLISECOND)
#define START_TIMEOUT G_TIME_SPAN_SECOND

#define SOURCE_24_BITS 0x08
#define SEQUENCE_STOP 0
#define SEQUENCE_START 2

/* The chip's own codes. */
enum
{
  RECEIVER_OFF,
  RECEIVER_HDMI,
  RECEIVER_DISPLAYPORT,
};

enum
{
  PIXELS_AUTO,
  PIXELS_SINGLE,
  PIXELS_DUAL,
};

DLP_DEFINE_ENUM (GstDlpSinkVideoInput, receiver,
    { RECEIVER_HDMI, "The HDMI socket", "hdmi" },
    { RECEIVER_DISPLAYPORT, "The DisplayPort socket", "displayport" },
    { RECEIVER_OFF, "The parallel port, with the receiver off", "parallel" })

DLP_DEFINE_ENUM (DlpDlpc900Pixels, pixels,
    { PIXELS_AUTO, "Two a clock above 175 MHz", "auto" },
    { PIXELS_SINGLE, "One a clock", "single" },
    { PIXELS_DUAL, "Two a clock", "dual" })

/* clang-format off */
const DlpKey dlpc900_input_keys[] = {
  { "input.socket", DLP_KEY_ENUM, "hdmi", .enum_type = receiver_get_type,
    .property = "video-input", .blurb = "Where the video enters the board" },
  { "input.pixels", DLP_KEY_ENUM, "auto", .enum_type = pixels_get_type },
  { "input.timeout", DLP_KEY_INT, "10000", 0, 600000 },
  { NULL },
};
/* clang-format on */

static gboolean
write_known (Dlpc900 *self, Dlpc900Command command, gint *known, guint8 value,
    GError **error)
{
  *known = DLPC900_UNKNOWN;
  if (!dlpc900_write_byte (&self->link, command, value, error))
    return FALSE;
  *known = value;
  return TRUE;
}

static gboolean
learn (Dlpc900 *self, Dlpc900Command command, gint *known, GError **error)
{
  guint8 value;

  if (*known != DLPC900_UNKNOWN)
    return TRUE;
  if (!dlpc900_read (&self->link, command, &value, error))
    return FALSE;
  *known = value;
  return TRUE;
}

gboolean
dlpc900_can_park (const Dlpc900 *self)
{
  return self->firmware >= DLPC900_VERSION (4, 1, 0);
}

gboolean
dlpc900_stop_sequence (Dlpc900 *self, GError **error)
{
  self->running = FALSE;
  if (learn (self, DLPC900_MODE, &self->mode, error) &&
      (self->mode == DLPC900_MODE_VIDEO ||
          dlpc900_write_byte (&self->link, DLPC900_SEQUENCE, SEQUENCE_STOP,
              error))) {
    self->owes_stop = FALSE;
    return TRUE;
  }
  self->lut_leds = DLPC900_UNKNOWN;
  return FALSE;
}

gboolean
dlpc900_start_sequence (Dlpc900 *self, GError **error)
{
  gint64 deadline = dlp_controller_now (&self->controller) + START_TIMEOUT;
  guint8 status;

  self->owes_stop = TRUE;
  /* Endless. The size is sent each time, as parking makes the chip forget it.
   */
  if (!dlpc900_write_words (&self->link, DLPC900_LUT_SIZE,
          (guint16[]){ self->plan.count, 0, 0 }, error) ||
      !dlpc900_write_byte (&self->link, DLPC900_SEQUENCE, SEQUENCE_START,
          error))
    return FALSE;

  while (dlpc900_read (&self->link, DLPC900_MAIN_STATUS, &status, error)) {
    self->running = (status & DLPC900_STATUS_RUNNING) != 0;
    if (self->running)
      return TRUE;
    if (dlp_controller_now (&self->controller) >= deadline) {
      g_set_error (error, DLP_PORT_ERROR, DLP_PORT_ERROR_TIMEOUT,
          "The DLPC900 at %s does not start its patterns: check the video "
          "cable, or raise pattern-margin",
          self->link.port->port.name);
      break;
    }
    dlp_controller_wait (&self->controller, START_RETRY_TIME);
  }
  return FALSE;
}

static gboolean
send_park (Dlpc900 *self, gboolean parked, GError **error)
{
  gboolean sent = dlpc900_write_byte (&self->link, DLPC900_PARK, parked, error);

  /* The mirrors may be moving, whether or not we saw the reply. */
  dlp_controller_wait (&self->controller, PARK_TIME);
  return sent;
}

gboolean
dlpc900_set_parked (Dlpc900 *self, gboolean parked, GError **error)
{
  if (!send_park (self, parked, error))
    return FALSE;
  self->parked = parked;
  return TRUE;
}

gboolean
dlpc900_sticks (const Dlpc900 *self)
{
  return self->firmware <= DLPC900_VERSION (5, 0, 0);
}

/* TI's advisory DLPT028. Mirrors that are to stay parked are freed later. */
gboolean
dlpc900_free_mirrors (Dlpc900 *self, GError **error)
{
  if (self->owes_cure && dlpc900_can_park (self) &&
      (dlpc900_sticks (self) || self->parked) &&
      !(dlpc900_stop_sequence (self, error) && send_park (self, TRUE, error) &&
          (self->parked || send_park (self, FALSE, error))))
    return FALSE;
  self->owes_cure = FALSE;
  return TRUE;
}

gboolean
dlpc900_set_mode (Dlpc900 *self, gint mode, GError **error)
{
  if (self->mode != mode && !dlpc900_stop_sequence (self, error))
    return FALSE;
  if (self->mode == mode)
    return dlpc900_free_mirrors (self, error);

  self->mode = self->source = self->lut_leds = DLPC900_UNKNOWN;
  self->owes_cure = TRUE;
  gboolean sent = dlpc900_write_byte (&self->link, DLPC900_MODE, mode, error);
  /* Until then the mode reads back wrong, whether or not we saw the reply. */
  dlp_controller_wait (&self->controller, MODE_TIME);
  if (!sent || !learn (self, DLPC900_MODE, &self->mode, error))
    return FALSE;
  if (self->mode != mode) {
    g_set_error (error, DLP_PORT_ERROR, DLP_PORT_ERROR_FAILED,
        "The DLPC900 at %s is in display mode %d after being told %d: check "
        "the video cable, or switch the board off and on",
        self->link.port->port.name, self->mode, mode);
    return FALSE;
  }
  /* A table sent sooner has been seen to cause forced swaps. */
  if (mode == DLPC900_MODE_VIDEO_PATTERN)
    dlp_controller_wait (&self->controller, MODE_TIME);
  return dlpc900_free_mirrors (self, error);
}

gboolean
dlpc900_select_source (Dlpc900 *self, gint source, GError **error)
{
  if (!dlpc900_set_mode (self, DLPC900_MODE_VIDEO, error))
    return FALSE;
  if (self->source == (source | SOURCE_24_BITS))
    return TRUE;
  self->locked = FALSE;
  return write_known (self, DLPC900_SOURCE, &self->source,
      source | SOURCE_24_BITS, error);
}

static gint
choose_port (Dlpc900 *self, const DlpVideoMode *mode)
{
  gint pixels =
      dlp_settings_get_int (self->controller.settings, "input.pixels");

  if (pixels != PIXELS_AUTO)
    return pixels == PIXELS_DUAL ? DLPC900_PORT_DUAL : 0;
  if (!mode)
    return self->port;
  return mode->clock > DLPC900_MAX_SINGLE_CLOCK ? DLPC900_PORT_DUAL : 0;
}

gboolean
dlpc900_set_up_input (Dlpc900 *self, const DlpVideoMode *mode, GError **error)
{
  const GstDlpDmdInfo *dmd = self->controller.dmd;
  const guint16 whole[] = { 0, 0, dmd->width, dmd->height, 0, 0, dmd->width,
    dmd->height };
  gint receiver =
      dlp_settings_get_int (self->controller.settings, "input.socket");

  self->locked = FALSE;
  if (!dlpc900_set_mode (self, DLPC900_MODE_VIDEO, error) ||
      !learn (self, DLPC900_PORT, &self->port, error) ||
      !learn (self, DLPC900_RECEIVER, &self->receiver, error))
    return FALSE;

  /* The receiver sees a new pixel mode only when it is switched on. */
  gint port = choose_port (self, mode);
  self->owes_receiver_restart |= port != self->port;
  if (self->owes_receiver_restart) {
    if (!write_known (self, DLPC900_PORT, &self->port, port, error) ||
        !write_known (self, DLPC900_RECEIVER, &self->receiver, RECEIVER_OFF,
            error))
      return FALSE;
    dlp_controller_wait (&self->controller, RECEIVER_OFF_TIME);
    self->owes_receiver_restart = FALSE;
  }
  return (receiver == self->receiver ||
             write_known (self, DLPC900_RECEIVER, &self->receiver, receiver,
                 error)) &&
      dlpc900_write_byte (&self->link, DLPC900_PIXEL_FORMAT, 0, error) &&
      dlpc900_write_words (&self->link, DLPC900_CROP, whole, error);
}

static gboolean
fail_to_lock (Dlpc900 *self, gint timeout, GError **error)
{
  g_autoptr (GEnumClass) inputs = g_type_class_ref (receiver_get_type ());
  gint input = dlp_settings_get_int (self->controller.settings, "input.socket");

  g_set_error (error, DLP_PORT_ERROR, DLP_PORT_ERROR_TIMEOUT,
      "The DLPC900 found no video from %s on its %s input in %g s: check the "
      "cable, and set connector and video-input to its two ends",
      self->controller.display->port->port.name,
      g_enum_get_value (inputs, input)->value_nick, timeout / 1000.0);
  return FALSE;
}

gboolean
dlpc900_wait_for_lock (Dlpc900 *self, GCancellable *cancellable, GError **error)
{
  DlpController *controller = &self->controller;
  DlpClock *clock = controller->ports->clock;
  gint timeout = dlp_settings_get_int (controller->settings, "input.timeout");
  gint64 deadline = clock->now (clock) + timeout * G_TIME_SPAN_MILLISECOND;
  guint8 status;

  while (!dlpc900_hides_stream (self, &controller->controls)) {
    if (!dlpc900_select_source (self, DLPC900_SOURCE_VIDEO, error) ||
        !dlpc900_read (&self->link, DLPC900_MAIN_STATUS, &status, error))
      return FALSE;
    self->locked = (status & DLPC900_STATUS_LOCKED) != 0;
    if (self->locked)
      break;
    if (clock->now (clock) >= deadline)
      return fail_to_lock (self, timeout, error);
    if (!clock->sleep (clock, LOCK_RETRY_TIME, cancellable, error))
      return FALSE;
    /* A flush is not to end the commands of a control or a poll. */
    self->link.cancellable = NULL;
    dlp_controller_yield (controller);
    self->link.cancellable = cancellable;
  }
  return TRUE;
}
