/* SPDX-License-Identifier: LGPL-2.1-or-later */

/* The DLPC4422 and DLPC4430, as plain displays. Each maker gives them its own
 * commands, so a write might reach a fan or an LED driver: we send none. */

#include "ext/controllers/display.h"
#include "ext/controllers/lines.h"

typedef struct
{
  DlpController controller;
  DlpLines lines;
} Dlpc44xx;

static GstDlpControlFlags
get_supported (const DlpSettings *settings)
{
  return GST_DLP_CONTROL_LED_ENABLE | GST_DLP_CONTROL_VIDEO_DIRECTION |
      GST_DLP_CONTROL_FREEZE | GST_DLP_CONTROL_CURTAIN;
}

static gboolean
power_down (Dlpc44xx *self, GError **error)
{
  gboolean done =
      dlp_lines_set (&self->lines, DLP_LINE_LED_ENABLE, FALSE, error);

  return dlp_lines_set (&self->lines, DLP_LINE_PROJ_ON, FALSE,
             dlp_first_error (error)) &&
      done;
}

/* A projector that has just been switched on shows up on its cable later. */
static gboolean
wait_for_output (DlpController *controller, GError **error)
{
  gint64 deadline = dlp_controller_now (controller);

  if (controller->switched_on) {
    deadline += dlp_power_time (controller, "power.start-timeout");
    dlp_controller_wait (controller,
        dlp_power_time (controller, "power.start-delay"));
  }
  return dlp_display_await (controller, NULL, deadline, error);
}

static gboolean
open_chip (DlpController *controller, GError **error)
{
  Dlpc44xx *self = (Dlpc44xx *) controller;

  if (!dlp_lines_open (&self->lines, controller, error))
    return FALSE;
  if (!self->lines.high[DLP_LINE_LED_ENABLE])
    controller->controls.led_enable = GST_DLP_LEDS_NONE;
  if (controller->access == DLP_ACCESS_INSPECT)
    return TRUE;

  controller->switched_on = !self->lines.high[DLP_LINE_PROJ_ON];
  if (dlp_lines_set (&self->lines, DLP_LINE_PROJ_ON, TRUE, error) &&
      (controller->access != DLP_ACCESS_PLAY ||
          wait_for_output (controller, error)))
    return TRUE;
  if (controller->switched_on)
    power_down (self, NULL);
  return FALSE;
}

/* Until the output is ours it shows the console, which is not to be lit. */
static gboolean
light_up (Dlpc44xx *self, GstDlpLeds leds, GError **error)
{
  const DlpDisplay *display = self->controller.display;

  return !leds || (display && !display->mode) ||
      dlp_lines_set (&self->lines, DLP_LINE_LED_ENABLE, TRUE, error);
}

static gboolean
apply (DlpController *controller, const DlpControlState *wanted,
    GstDlpControlFlags changed, GError **error)
{
  Dlpc44xx *self = (Dlpc44xx *) controller;
  DlpRetouch retouch = {
    .dark = GST_DLP_LEDS_ALL & ~wanted->led_enable,
    .curtain = wanted->curtain,
  };
  gboolean line_does_it = changed == GST_DLP_CONTROL_LED_ENABLE &&
      self->lines.port[DLP_LINE_LED_ENABLE] &&
      (!retouch.dark || !wanted->led_enable);

  /* Light goes off first and comes on last. */
  if (!wanted->led_enable &&
      !dlp_lines_set (&self->lines, DLP_LINE_LED_ENABLE, FALSE, error))
    return FALSE;
  dlp_controller_get_flips (controller, wanted, &retouch.flip_x,
      &retouch.flip_y);
  if ((controller->display || !line_does_it) &&
      !dlp_display_retouch (controller, &retouch, wanted->freeze, error))
    return FALSE;
  return light_up (self, wanted->led_enable, error);
}

static gboolean
describe (DlpController *controller, GstStructure *status, GError **error)
{
  const DlpLines *lines = &((Dlpc44xx *) controller)->lines;

  if (lines->port[DLP_LINE_PROJ_ON])
    gst_structure_set (status, "powered", G_TYPE_BOOLEAN,
        lines->high[DLP_LINE_PROJ_ON], NULL);
  return TRUE;
}

static gboolean
configure (DlpController *controller, GstCaps *caps, GCancellable *cancellable,
    GError **error)
{
  return dlp_display_configure (controller, caps, cancellable, error) &&
      light_up ((Dlpc44xx *) controller, controller->controls.led_enable,
          error);
}

/* Only the DLPC4422's limits are published. */
static gboolean
dlpc4422_takes_rate (DlpController *controller, const DlpVideoMode *mode)
{
  gdouble rate = dlp_video_mode_frame_rate (mode);

  return rate == 0 || (rate >= 23.9 && rate <= 30.1) ||
      (rate >= 46.9 && rate <= 120.1);
}

static gboolean
configure_dlpc4422 (DlpController *controller, GstCaps *caps,
    GCancellable *cancellable, GError **error)
{
  const DlpVideoMode *before = controller->display->mode;

  controller->display->takes_rate = dlpc4422_takes_rate;
  if (!configure (controller, caps, cancellable, error))
    return FALSE;

  const DlpVideoMode *mode = controller->display->mode;
  if (mode != before && !dlpc4422_takes_rate (controller, mode))
    dlp_controller_warn (controller,
        "The video mode's frame rate is %.4g Hz, outside the DLPC4422's limits "
        "of 24 to 30 and 47 to 120 Hz: set refresh-rate",
        dlp_video_mode_frame_rate (mode));
  return TRUE;
}

static gboolean
stop (DlpController *controller, DlpOnStop how, GError **error)
{
  Dlpc44xx *self = (Dlpc44xx *) controller;

  if (how == DLP_ON_STOP_HOLD)
    return TRUE;

  gboolean done =
      dlp_lines_set (&self->lines, DLP_LINE_LED_ENABLE, FALSE, error);
  done &= dlp_display_blank (controller, dlp_first_error (error));
  if (how == DLP_ON_STOP_POWER_OFF) {
    done &= power_down (self, dlp_first_error (error));
    if (!self->lines.port[DLP_LINE_PROJ_ON])
      dlp_controller_warn (controller,
          "The projector is still powered: we hold no proj-on line for it");
  }
  return done;
}

static void
close_chip (DlpController *controller)
{
  dlp_lines_close (&((Dlpc44xx *) controller)->lines);
}

#define COMMON_FIELDS \
  .size = sizeof (Dlpc44xx), \
  .dmds = { GST_DLP_DMD_DLP650NE, GST_DLP_DMD_DLP670RE }, \
  .keys = { dlp_display_keys, dlp_power_keys }, \
  .get_supported = get_supported, .open = open_chip, .apply = apply, \
  .describe = describe, .get_caps = dlp_display_get_caps, \
  .create_pool = dlp_display_create_pool, .show = dlp_display_show, \
  .release = dlp_display_release, .stop = stop, .close = close_chip

const DlpControllerClass dlp_dlpc4422_controller = {
  .name = "dlpc4422",
  .configure = configure_dlpc4422,
  COMMON_FIELDS,
};

const DlpControllerClass dlp_dlpc4430_controller = {
  .name = "dlpc4430",
  .configure = configure,
  COMMON_FIELDS,
};
