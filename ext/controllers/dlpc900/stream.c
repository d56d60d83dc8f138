/* SPDX-License-Identifier: LGPL-2.1-or-later */

/* Takes a stream through the DLPC900, as video or as packed patterns. */

#include "ext/controllers/dlpc900/driver.h"

#include <math.h>

#define MAX_REFRESH 120.1
#define MAX_DUAL_CLOCK 282000
/* Refreshes that see the last frame through the chip's buffer. */
#define DRAIN_REFRESHES 2

gboolean
dlpc900_update_sequence (Dlpc900 *self, const DlpControlState *controls,
    gboolean run, GError **error)
{
  /* No light at all is a matter for the LED switch, which stops nothing. */
  gint leds = controls->led_enable        ? (gint) controls->led_enable
      : self->lut_leds != DLPC900_UNKNOWN ? self->lut_leds
                                          : GST_DLP_LEDS_ALL;

  if (!self->plan.count || !self->locked ||
      self->mode != DLPC900_MODE_VIDEO_PATTERN)
    return TRUE;
  if (leds != self->lut_leds) {
    self->lut_leds = DLPC900_UNKNOWN;
    if (!dlpc900_stop_sequence (self, error) ||
        !dlpc900_plan_send (&self->plan, self->controller.settings, leds,
            &self->link, error))
      return FALSE;
    self->lut_leds = leds;
  }
  if (!run || self->running || controls->parked ||
      dlpc900_start_sequence (self, error))
    return TRUE;
  /* It may be running all the same, so the next try begins with a stop. */
  self->lut_leds = DLPC900_UNKNOWN;
  return FALSE;
}

/* The frame that has just come up was due one refresh after the one before. */
static void
count_repeats (Dlpc900 *self)
{
  DlpController *controller = &self->controller;
  guint64 vblank = controller->display->vblank;
  guint64 first = self->next_pattern - self->plan.count;

  if (!self->vblank || vblank <= self->vblank + 1 || !self->running)
    return;

  guint64 repeats = vblank - self->vblank - 1;
  dlp_controller_count (controller, "frames-late", 1);
  dlp_controller_count (controller, "frames-repeated", repeats);
  dlp_controller_post (controller,
      gst_structure_new ("dlp-patterns-repeated", "first", G_TYPE_UINT64, first,
          "last", G_TYPE_UINT64, self->next_pattern - 1, "repeats",
          G_TYPE_UINT64, repeats, NULL));
  if (!self->warned_of_repeats)
    dlp_controller_warn (controller,
        "Patterns %" G_GUINT64_FORMAT " to %" G_GUINT64_FORMAT
        " were shown %" G_GUINT64_FORMAT " times, as the next frame was late. "
        "The display takes %.6g patterns a second: supply that many, with a "
        "queue before dlpsink and sync=false. This warning is given once",
        first, self->next_pattern - 1, repeats + 1,
        self->plan.count * G_USEC_PER_SEC / self->plan.period);
  self->warned_of_repeats = TRUE;
}

/* The chip shows a frame's patterns again at each refresh, until it gets this.
 */
static gboolean
show_black (Dlpc900 *self, GCancellable *cancellable, GError **error)
{
  if (!dlp_display_show (&self->controller, self->black, cancellable, error))
    return FALSE;
  count_repeats (self);
  self->vblank = 0;
  self->flowing = FALSE;
  return TRUE;
}

static gboolean
is_ready (const Dlpc900 *self)
{
  return dlpc900_hides_stream (self, &self->controller.controls) ||
      (self->locked && self->mode == DLPC900_MODE_VIDEO_PATTERN);
}

/* Video pattern mode can be entered only from video mode, with lock. */
static gboolean
enter_pattern_mode (Dlpc900 *self, GCancellable *cancellable, GError **error)
{
  const DlpControlState *controls = &self->controller.controls;

  if (!show_black (self, cancellable, error) ||
      !dlpc900_wait_for_lock (self, cancellable, error))
    return FALSE;
  if (is_ready (self) ||
      (dlpc900_set_mode (self, DLPC900_MODE_VIDEO_PATTERN, error) &&
          dlpc900_update_sequence (self, controls, FALSE, error) &&
          dlpc900_set_leds (self, controls, error)))
    return TRUE;
  /* The next try starts over, and so leaves out none of these steps. */
  self->locked = FALSE;
  return FALSE;
}

static gboolean
start_video (Dlpc900 *self, GCancellable *cancellable, GError **error)
{
  self->configured = TRUE;
  return dlpc900_wait_for_lock (self, cancellable, error) &&
      dlpc900_set_leds (self, &self->controller.controls, error);
}

static gboolean
start_patterns (Dlpc900 *self, GstCaps *caps, GCancellable *cancellable,
    GError **error)
{
  DlpController *controller = &self->controller;
  GstVideoInfo info;

  if (!self->black && gst_video_info_from_caps (&info, caps)) {
    self->black = gst_buffer_new_allocate (NULL, info.size, NULL);
    gst_buffer_memset (self->black, 0, 0, info.size);
  }
  self->configured = TRUE;
  self->lut_leds = DLPC900_UNKNOWN;
  if (!(is_ready (self) ? show_black (self, cancellable, error)
                        : enter_pattern_mode (self, cancellable, error)) ||
      !dlpc900_update_sequence (self, &controller->controls, FALSE, error))
    return FALSE;

  if (!controller->display->vblank)
    dlp_controller_warn (controller,
        "%s cannot count refreshes, so repeated patterns will go unnoticed: "
        "set device to a /dev/dri/cardN",
        controller->display->port->port.name);
  dlp_controller_post (controller,
      gst_structure_new ("dlp-pattern-timing", "depth", G_TYPE_INT,
          self->plan.depth, "patterns-per-frame", G_TYPE_INT, self->plan.count,
          "exposure", G_TYPE_UINT64, self->plan.exposure * GST_USECOND,
          "dark-time", G_TYPE_UINT64, self->plan.dark_time * GST_USECOND,
          "period", G_TYPE_UINT64,
          (guint64) llround (self->plan.period * GST_USECOND), NULL));
  return TRUE;
}

static gboolean
change_input (Dlpc900 *self, const DlpVideoMode *mode, GError **error)
{
  gdouble refresh = dlp_video_mode_frame_rate (mode);

  if (!dlpc900_set_up_input (self, mode, error))
    return FALSE;

  gboolean dual = self->port == DLPC900_PORT_DUAL;
  guint max_clock = dual ? MAX_DUAL_CLOCK : DLPC900_MAX_SINGLE_CLOCK;
  if (refresh > MAX_REFRESH || mode->clock > max_clock)
    dlp_controller_warn (&self->controller,
        "The video mode has %.4g Hz and %.4g MHz, past the DLPC900's limits of "
        "120 Hz and %u MHz: set refresh-rate, or %s",
        refresh, mode->clock / 1000.0, max_clock / 1000,
        dual ? "shorten the blanking" : "pixels = dual in the profile");
  return TRUE;
}

static gboolean
drain (Dlpc900 *self, GCancellable *cancellable, GError **error)
{
  DlpClock *clock = self->controller.ports->clock;

  if (self->flowing && !show_black (self, cancellable, error))
    return FALSE;
  /* A short measurement can end before the first poll. */
  if (self->running &&
      (!clock->sleep (clock, llround (DRAIN_REFRESHES * self->plan.period),
           cancellable, error) ||
          !dlpc900_check_faults (self, error) ||
          !dlpc900_check_lock (self, error)))
    return FALSE;
  return !self->owes_stop || dlpc900_stop_sequence (self, error);
}

static gboolean
configure (Dlpc900 *self, GstCaps *caps, GCancellable *cancellable,
    GError **error)
{
  DlpController *controller = &self->controller;
  DlpDisplay *display = controller->display;
  const DlpVideoMode *before = self->configured ? display->mode : NULL;
  Dlpc900Plan plan;

  if (!drain (self, cancellable, error))
    return FALSE;
  self->configured = FALSE;
  self->plan = (Dlpc900Plan){ 0 };
  if (!dlp_display_configure (controller, caps, cancellable, error) ||
      !dlpc900_plan_init (&plan, controller->settings, caps, display->mode,
          error))
    return FALSE;
  if (plan.count && display->bus_depth < 8) {
    g_set_error (error, GST_CORE_ERROR, GST_CORE_ERROR_NEGOTIATION,
        "Packed patterns need all 8 bits of each channel, but bus-depth is %u",
        display->bus_depth);
    return FALSE;
  }
  if (display->mode != before && !change_input (self, display->mode, error))
    return FALSE;

  self->plan = plan;
  controller->paced = plan.count > 0;
  controller->delay = llround (plan.period * GST_USECOND);
  return plan.count ? start_patterns (self, caps, cancellable, error)
                    : start_video (self, cancellable, error);
}

static gboolean
show (Dlpc900 *self, GstBuffer *frame, GCancellable *cancellable,
    GError **error)
{
  DlpController *controller = &self->controller;

  if (!self->plan.count)
    return dlp_display_show (controller, frame, cancellable, error);

  /* Started only now, so that the triggers fire for few black frames. */
  if ((!is_ready (self) && !enter_pattern_mode (self, cancellable, error)) ||
      !dlpc900_update_sequence (self, &controller->controls, TRUE, error) ||
      !dlp_display_show (controller, frame, cancellable, error))
    return FALSE;
  count_repeats (self);
  self->flowing = TRUE;
  self->vblank = controller->display->vblank;
  self->next_pattern += self->plan.count;
  return TRUE;
}

/* Between these two, a flush ends any wait for a reply. */

static Dlpc900 *
begin_step (DlpController *controller, GCancellable *cancellable)
{
  Dlpc900 *self = (Dlpc900 *) controller;

  self->link.cancellable = cancellable;
  return self;
}

static gboolean
end_step (Dlpc900 *self, gboolean done)
{
  self->link.cancellable = NULL;
  return done;
}

gboolean
dlpc900_configure (DlpController *controller, GstCaps *caps,
    GCancellable *cancellable, GError **error)
{
  Dlpc900 *self = begin_step (controller, cancellable);

  return end_step (self, configure (self, caps, cancellable, error));
}

gboolean
dlpc900_show (DlpController *controller, GstBuffer *frame,
    GCancellable *cancellable, GError **error)
{
  Dlpc900 *self = begin_step (controller, cancellable);

  return end_step (self, show (self, frame, cancellable, error));
}

void
dlpc900_flush (DlpController *controller)
{
  Dlpc900 *self = (Dlpc900 *) controller;

  self->next_pattern = 0;
  self->vblank = 0;
  self->warned_of_repeats = FALSE;
}

gboolean
dlpc900_drain (DlpController *controller, GCancellable *cancellable,
    GError **error)
{
  Dlpc900 *self = begin_step (controller, cancellable);

  return end_step (self, drain (self, cancellable, error));
}
