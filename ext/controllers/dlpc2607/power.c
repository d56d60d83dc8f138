/* SPDX-License-Identifier: LGPL-2.1-or-later */

/* The DLPC2607's power sequences (data sheet, sections 9.2 to 9.5). */

#include "ext/controllers/dlpc2607/driver.h"

#define QUIET_TIME (100 * G_TIME_SPAN_MILLISECOND) /* no I2C after a reset */
#define PARK_TIME 500
#define RETRY_TIME (20 * G_TIME_SPAN_MILLISECOND)

#define CHIP_ID 0x8a
#define STATUS_FLASH_BUSY (1 << 10)
#define STATUS_STARTED (1 << 11)

static gboolean
lines_say_running (const DlpLines *lines)
{
  return lines->high[DLP_LINE_PROJ_ON] && lines->high[DLP_LINE_RESETZ] &&
      lines->high[DLP_LINE_PARK];
}

gboolean
dlpc2607_power_down (Dlpc2607 *self, GError **error)
{
  DlpLines *lines = &self->lines;
  gboolean done = dlp_lines_set (lines, DLP_LINE_LED_ENABLE, FALSE, error);

  done &= dlp_lines_set (lines, DLP_LINE_PARK, FALSE, dlp_first_error (error));
  dlp_controller_wait (&self->controller, PARK_TIME);
  /* Without a park first, cutting the power could leave mirrors landed. */
  if (lines->port[DLP_LINE_PARK] && lines->high[DLP_LINE_PARK])
    return FALSE;
  done &=
      dlp_lines_set (lines, DLP_LINE_RESETZ, FALSE, dlp_first_error (error));
  done &=
      dlp_lines_set (lines, DLP_LINE_PROJ_ON, FALSE, dlp_first_error (error));
  return done;
}

static gboolean
raise_lines (Dlpc2607 *self, GError **error)
{
  DlpController *controller = &self->controller;
  DlpLines *lines = &self->lines;
  gboolean cold = !lines_say_running (lines);

  /* Only a reset brings the chip back from a low PARK. */
  if (cold && !dlpc2607_power_down (self, error))
    return FALSE;
  self->controller.switched_on = cold;

  /* Also when it runs: a line that reads high may only be floating. */
  if (!dlp_lines_set (lines, DLP_LINE_PROJ_ON, TRUE, error))
    return FALSE;
  if (cold && lines->port[DLP_LINE_RESETZ])
    dlp_controller_wait (controller,
        dlp_power_time (controller, "power.supply-delay"));
  if (!dlp_lines_set (lines, DLP_LINE_PARK, TRUE, error) ||
      !dlp_lines_set (lines, DLP_LINE_RESETZ, TRUE, error))
    return FALSE;

  dlp_controller_wait (controller,
      MAX (QUIET_TIME,
          cold ? dlp_power_time (controller, "power.start-delay") : 0));
  return TRUE;
}

/* FALSE, with REFUSED or TIMEOUT, while the chip may still be starting. */
static gboolean
check_started (Dlpc2607 *self, GError **error)
{
  DlpLinePort *init_done = self->lines.port[DLP_LINE_INIT_DONE];
  gboolean starting = FALSE;

  if (init_done && !init_done->get (init_done, &starting, error))
    return FALSE;
  if (starting) {
    g_set_error (error, DLP_PORT_ERROR, DLP_PORT_ERROR_TIMEOUT,
        "INIT_DONE (%s) has not fallen: check the board's supply and that "
        "line's wiring",
        init_done->port.name);
    return FALSE;
  }

  if (!dlp_register_read (self->bus, REG_STATUS, &self->status, error))
    return FALSE;
  if (dlp_settings_get_int (self->controller.settings, "chip.ignore-id") &&
      (self->status & 0xff) != CHIP_ID)
    return TRUE; /* its other bits may mean something else too */
  if ((self->status & 0xff) != CHIP_ID) {
    g_set_error (error, DLP_PORT_ERROR, DLP_PORT_ERROR_UNSUITABLE,
        "The chip on %s has the id 0x%02X, not the DLPC2607's 0x%02X, so "
        "nothing was written. Name the right board or, if you are sure, set "
        "ignore-chip-id=true",
        self->bus->port.name, self->status & 0xff, CHIP_ID);
    return FALSE;
  }
  if ((self->status & (STATUS_STARTED | STATUS_FLASH_BUSY)) != STATUS_STARTED) {
    g_set_error (error, DLP_PORT_ERROR, DLP_PORT_ERROR_TIMEOUT,
        "The DLPC2607 on %s has not finished starting (status 0x%X): check its "
        "supply, and switch it off and on",
        self->bus->port.name, self->status);
    return FALSE;
  }
  return TRUE;
}

static gboolean
wait_until_started (Dlpc2607 *self, gint64 timeout, GError **error)
{
  gint64 deadline = dlp_controller_now (&self->controller) + timeout;
  GError *failure = NULL;

  while (!check_started (self, &failure)) {
    if (dlp_controller_now (&self->controller) >= deadline ||
        (failure->code != DLP_PORT_ERROR_REFUSED &&
            failure->code != DLP_PORT_ERROR_TIMEOUT)) {
      g_propagate_error (error, failure);
      return FALSE;
    }
    g_clear_error (&failure);
    dlp_controller_wait (&self->controller, RETRY_TIME);
  }

  /* The edge of start-up is no fault. */
  DlpLinePort *init_done = self->lines.port[DLP_LINE_INIT_DONE];
  if (init_done)
    init_done->take_pulses (init_done);
  return TRUE;
}

gboolean
dlpc2607_power_up (Dlpc2607 *self, GError **error)
{
  if (self->controller.access == DLP_ACCESS_INSPECT) {
    self->off = !lines_say_running (&self->lines);
    return self->off || wait_until_started (self, 0, error);
  }

  if (raise_lines (self, error) &&
      wait_until_started (self,
          dlp_power_time (&self->controller, "power.start-timeout"), error))
    return TRUE;
  if (self->controller.switched_on)
    dlpc2607_power_down (self, NULL);
  return FALSE;
}
