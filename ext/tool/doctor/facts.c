/* SPDX-License-Identifier: LGPL-2.1-or-later */

/* Looks at a board's lines, bus, chip and video output, and changes none. */

#include "ext/controllers/lines.h"
#include "ext/tool/doctor/doctor.h"

#include <string.h>

static const gchar *
setting (const DlpFacts *facts, const gchar *name)
{
  return dlp_settings_get_text (facts->board->settings, name);
}

static DlpLink
find_link (const DlpSettings *settings)
{
  if (dlp_find_property (settings, "i2c-address"))
    return DLP_LINK_I2C;
  if (dlp_find_property (settings, "usb-port"))
    return DLP_LINK_USB;
  return dlp_find_property (settings, "connector") ? DLP_LINK_NONE
                                                   : DLP_LINK_STREAM;
}

/* FALSE if a line would keep the driver from opening. */
static gboolean
look_at_lines (DlpFacts *facts, DlpPorts *ports)
{
  gboolean usable = TRUE;

  for (DlpLineRole role = 0; role < DLP_N_LINES; role++) {
    const DlpLineConfig config = { role,
      dlp_line_name (facts->board->settings, role), DLP_LINE_AS_IS };
    DlpAttempt *line = &facts->lines[role];
    DlpLinePort *port =
        config.line ? ports->open_line (ports, &config, &line->error) : NULL;
    gboolean high;

    if (port && port->get (port, &high, &line->error)) {
      line->name = g_strdup (port->port.name);
      facts->switched_off |= role == DLP_LINE_PROJ_ON && !high;
    }
    dlp_port_close (port);
    usable &= !line->error || line->error->code == DLP_PORT_ERROR_BUSY;
  }
  return usable;
}

static gboolean
output_is_busy (const gchar *name, const DlpMachine *machine)
{
  g_autoptr (GPtrArray) outputs = machine->list_outputs ();

  for (guint i = 0; i < outputs->len; i++) {
    const DlpOutputInfo *output = outputs->pdata[i];

    if (output->busy && g_str_has_prefix (name, output->device) &&
        !g_ascii_isdigit (name[strlen (output->device)]))
      return TRUE;
  }
  return FALSE;
}

/* Returns the connector's own I2C bus, if it has one. */
static gchar *
look_at_output (DlpFacts *facts, DlpPorts *ports, const DlpMachine *machine)
{
  const DlpVideoConfig config = { setting (facts, "video.device"),
    setting (facts, "video.connector"), .look_only = TRUE };

  if (!dlp_find_property (facts->board->settings, "connector"))
    return NULL;

  DlpVideoPort *port = ports->open_video (ports, &config, &facts->output.error);
  if (!port)
    return NULL;

  gchar *ddc_device = g_strdup (port->ddc_device);
  facts->output.name = g_strdup (port->port.name);
  facts->output_busy = machine && output_is_busy (port->port.name, machine);
  dlp_facts_rehearse (facts, port);
  dlp_port_close (port);
  return ddc_device;
}

/* @names is one path, or several with commas between. */
static void
probe_buses (DlpFacts *facts, const gchar *names, guint address,
    const DlpMachine *machine)
{
  g_auto (GStrv) buses = g_strsplit (names, ", ", -1);

  facts->chip_silent = TRUE;
  for (GStrv bus = buses; *bus; bus++) {
    DlpI2cProbe eeprom =
        machine->probe_i2c (*bus, DLP_CAPE_EEPROM_ADDRESS, NULL);
    DlpI2cProbe chip = machine->probe_i2c (*bus, address, NULL);

    facts->eeprom_answers |=
        eeprom == DLP_I2C_PROBE_ANSWERS || eeprom == DLP_I2C_PROBE_CLAIMED;
    facts->chip_answers |= chip == DLP_I2C_PROBE_ANSWERS;
    facts->chip_silent &= chip == DLP_I2C_PROBE_SILENT;
  }
}

static void
look_at_i2c (DlpFacts *facts, const gchar *ddc_device, DlpPorts *ports,
    const DlpMachine *machine)
{
  DlpI2cConfig config = { setting (facts, "i2c.device"),
    setting (facts, "i2c.adapter"),
    dlp_settings_get_int (facts->board->settings, "i2c.address") };

  if (!config.device && !config.adapter) {
    if (facts->output.error)
      return;
    config.device = ddc_device;
  }

  DlpI2cPort *port = ports->open_i2c (ports, &config, &facts->bus.error);
  if (!port)
    return;
  facts->bus.name = g_strdup (port->port.name);
  dlp_port_close (port);
  if (machine && g_str_equal (facts->board->controller->name, "dlpc2607"))
    probe_buses (facts, facts->bus.name, config.address, machine);
}

static void
look_at_chip (DlpFacts *facts, DlpDevice *device)
{
  DlpControlState controls;

  if (!dlp_device_open (device, DLP_ACCESS_INSPECT, &controls,
          &facts->chip_error))
    return;
  facts->status = dlp_device_describe (device, &facts->chip_error);
  dlp_device_close (device, DLP_ON_STOP_HOLD,
      dlp_first_error (&facts->chip_error));
}

DlpFacts *
dlp_facts_gather (DlpDevice *device, DlpPorts *ports, const DlpMachine *machine)
{
  DlpFacts *facts = g_new0 (DlpFacts, 1);

  facts->board = dlp_device_get_board (device);
  facts->link = find_link (facts->board->settings);
  facts->mode_warnings = g_ptr_array_new_with_free_func (g_free);
  facts->config = g_ptr_array_new_with_free_func (g_free);
  if (machine)
    dlp_facts_read_computer (facts, machine);

  gboolean lines_work = look_at_lines (facts, ports);
  g_autofree gchar *ddc_device = look_at_output (facts, ports, machine);
  if (facts->link == DLP_LINK_I2C)
    look_at_i2c (facts, ddc_device, ports, machine);
  if (lines_work && facts->link != DLP_LINK_NONE &&
      (facts->link != DLP_LINK_I2C || facts->bus.name))
    look_at_chip (facts, device);
  return facts;
}

static void
clear_attempt (DlpAttempt *attempt)
{
  g_free (attempt->name);
  g_clear_error (&attempt->error);
}

void
dlp_facts_free (DlpFacts *facts)
{
  for (DlpLineRole role = 0; role < DLP_N_LINES; role++)
    clear_attempt (&facts->lines[role]);
  clear_attempt (&facts->bus);
  clear_attempt (&facts->output);
  gst_clear_structure (&facts->status);
  g_clear_error (&facts->chip_error);
  g_ptr_array_unref (facts->mode_warnings);
  g_clear_error (&facts->mode_error);
  g_free (facts->compatible);
  g_free (facts->config_path);
  g_ptr_array_unref (facts->config);
  g_free (facts);
}
