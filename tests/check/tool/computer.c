/* SPDX-License-Identifier: LGPL-2.1-or-later */

#include "tests/check/tool/computer.h"

#include "ext/sink/emulation.h"

#include <glib/gstdio.h>

#define CARD "/dev/dri/card1"
#define BUS "/dev/i2c-2"

static Computer *computer;

static DlpPorts *
reach (Part part, GError **error)
{
  if (!computer->refusals[part])
    return dlp_model_get_ports (part == PART_LINE && computer->loose_lines
            ? computer->loose_lines
            : computer->model);
  g_propagate_error (error, g_error_copy (computer->refusals[part]));
  return NULL;
}

#define PASS_ON(Port, name, open, Config, part) \
  static Port *name (DlpPorts *ports, const Config *config, GError **error) \
  { \
    DlpPorts *model = reach (part, error); \
    return model ? model->open (model, config, error) : NULL; \
  }
PASS_ON (DlpVideoPort, open_models_video, open_video, DlpVideoConfig,
    PART_VIDEO)
PASS_ON (DlpI2cPort, open_i2c, open_i2c, DlpI2cConfig, PART_BUS)
PASS_ON (DlpLinePort, open_line, open_line, DlpLineConfig, PART_LINE)
PASS_ON (DlpUsbPort, open_usb, open_usb, DlpUsbConfig, PART_BUS)
PASS_ON (DlpHidPort, open_hid, open_hid, DlpUsbConfig, PART_BUS)
PASS_ON (DlpStreamPort, open_stream, open_stream, gchar, PART_BUS)

static DlpVideoPort *
open_video (DlpPorts *ports, const DlpVideoConfig *config, GError **error)
{
  DlpVideoPort *port = open_models_video (ports, config, error);

  fail_unless (config->look_only, "The tool must leave the screen alone");
  if (port) {
    port->port.name = computer->output;
    port->modes = &computer->mode;
  }
  return port;
}

static GPtrArray *
list_outputs (void)
{
  static DlpOutputInfo outputs[] = { { "/dev/dri/card", .busy = TRUE },
    { CARD } };
  GPtrArray *list = g_ptr_array_new ();

  outputs[1].busy = computer->has_desktop;
  g_ptr_array_add (list, &outputs[0]);
  g_ptr_array_add (list, &outputs[1]);
  return list;
}

static GPtrArray *
list_i2c_adapters (const gchar *glob)
{
  static DlpI2cAdapterInfo adapters[] = { { "/dev/i2c-0" }, { BUS } };
  GPtrArray *list = g_ptr_array_new ();

  g_ptr_array_add (list, &adapters[0]);
  g_ptr_array_add (list, &adapters[1]);
  return list;
}

static DlpI2cProbe
probe_i2c (const gchar *device, guint address, GError **error)
{
  static const guint8 ask_status[] = { 0x15, 0x03 };
  const DlpI2cConfig config = { device, NULL, address };
  guint8 status[4];

  computer->probes++;
  if (computer->bus_is_cut)
    return DLP_I2C_PROBE_SILENT;
  if (address == 0x57)
    return DLP_I2C_PROBE_ANSWERS;
  if (!computer->loose_lines &&
      !dlp_model_get_line (computer->model, DLP_LINE_PROJ_ON))
    return DLP_I2C_PROBE_SILENT;

  DlpI2cPort *port = open_i2c (NULL, &config, NULL);
  gboolean answers = port->write (port, ask_status, 2, NULL) &&
      port->read (port, status, 4, NULL);
  dlp_port_close (port);
  return answers ? DLP_I2C_PROBE_ANSWERS : DLP_I2C_PROBE_SILENT;
}

static GBytes *
read_eeprom (const gchar *device, guint address, gsize size, GError **error)
{
  computer->eeprom_reads++;
  if (!computer->eeprom || address != 0x57 || !g_str_equal (device, BUS))
    return NULL;
  return g_bytes_new_from_bytes (computer->eeprom, 0,
      MIN (size, g_bytes_get_size (computer->eeprom)));
}

/* The model tells whether it has these ids, by giving a @port. */
static GPtrArray *
list_ports_if (gpointer port)
{
  GPtrArray *list = g_ptr_array_new_with_free_func (g_free);

  for (guint i = 0; port && computer->usb_ports[i]; i++) {
    const DlpUsbInfo info = { .location = (gchar *) computer->usb_ports[i] };

    g_ptr_array_add (list, g_memdup2 (&info, sizeof info));
  }
  dlp_port_close (port);
  return list;
}

static GPtrArray *
list_usb_devices (const DlpUsbConfig *config)
{
  return list_ports_if (open_usb (NULL, config, NULL));
}

static GPtrArray *
list_hid_devices (const DlpUsbConfig *config)
{
  return list_ports_if (open_hid (NULL, config, NULL));
}

static void
on_broken_rule (const gchar *text, gpointer user_data)
{
  fail ("The model says: %s", text);
}

static DlpModel *
new_model (Computer *self, guint lines)
{
  g_autoptr (DlpBoard) board = dlp_board_load (self->board, NULL, NULL);
  DlpModelConfig config = dlp_emulation_config (board);

  config.warn = on_broken_rule;
  config.wired_lines &= lines;
  self->mode = config.mode;
  return dlp_model_new (board->controller->name, &config);
}

static void
write_bytes (Computer *self, const gchar *path, const gchar *data, gsize size)
{
  g_autofree gchar *file = g_build_filename (self->machine.root, path, NULL);
  g_autofree gchar *folder = g_path_get_dirname (file);

  g_mkdir_with_parents (folder, 0700);
  fail_unless (g_file_set_contents (file, data, size, NULL));
}

void
computer_write (Computer *self, const gchar *path, const gchar *text)
{
  write_bytes (self, path, text, strlen (text));
}

Computer *
computer_new (const gchar *compatible, const gchar *board)
{
  Computer *self = computer = g_new0 (Computer, 1);

  self->board = board;
  self->model = new_model (self, G_MAXUINT);
  self->ports = (DlpPorts){ dlp_model_get_ports (self->model)->clock,
    open_video, open_i2c, open_line, open_usb, open_hid, open_stream };
  self->machine = (DlpMachine){ g_dir_make_tmp (NULL, NULL), list_outputs,
    list_i2c_adapters, probe_i2c, read_eeprom, list_usb_devices,
    list_hid_devices };
  self->output = CARD " (DPI-1)";
  self->out = g_string_new (NULL);
  self->told = g_string_new (NULL);

  if (compatible) {
    g_autofree gchar *strings = g_strdelimit (g_strdup (compatible), " ", '\0');

    write_bytes (self, "proc/device-tree/compatible", strings,
        strlen (compatible) + 1);
  }
  return self;
}

static void
remove_tree (const gchar *path)
{
  g_autoptr (GDir) folder = g_dir_open (path, 0, NULL);
  const gchar *name;

  while (folder && (name = g_dir_read_name (folder))) {
    g_autofree gchar *child = g_build_filename (path, name, NULL);

    remove_tree (child);
  }
  g_remove (path);
}

void
computer_free (Computer *self)
{
  remove_tree (self->machine.root);
  g_free ((gchar *) self->machine.root);
  dlp_model_free (self->model);
  g_clear_pointer (&self->loose_lines, dlp_model_free);
  g_clear_pointer (&self->eeprom, g_bytes_unref);
  for (Part part = 0; part < N_PARTS; part++)
    g_clear_error (&self->refusals[part]);
  g_string_free (self->out, TRUE);
  g_string_free (self->told, TRUE);
  g_free (self);
}

void
computer_refuse (Computer *self, Part part, DlpPortError code)
{
  g_clear_error (&self->refusals[part]);
  self->refusals[part] =
      g_error_new_literal (DLP_PORT_ERROR, code, "The port's own advice");
}

void
computer_unwire_lines (Computer *self)
{
  self->loose_lines = self->model;
  self->model = new_model (self, 0);
  self->ports.clock = dlp_model_get_ports (self->model)->clock;
  self->ports.clock->sleep (self->ports.clock, G_TIME_SPAN_SECOND, NULL, NULL);
}

static void
tell (const gchar *line)
{
  g_string_append_printf (computer->told, "%s\n", line);
}

const gchar *
computer_run (Computer *self, const gchar *arguments, DlpExit expected)
{
  const DlpWorld world = { &self->machine, &self->ports, self->out, tell };
  g_autofree gchar *line =
      g_strdup_printf ("gst-dlp-ctl --board %s %s", self->board, arguments);
  g_auto (GStrv) words = g_strsplit (line, " ", -1);

  g_string_truncate (self->out, 0);
  g_string_truncate (self->told, 0);

  DlpExit found = dlp_ctl_run (&world, (const gchar *const *) words);
  fail_unless (found == expected, "%s exits with %d, not %d: %s%s", line, found,
      expected, self->out->str, self->told->str);
  return self->out->str;
}
