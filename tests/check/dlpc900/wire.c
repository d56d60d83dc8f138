/* SPDX-License-Identifier: LGPL-2.1-or-later */

#include "tests/check/dlpc900/wire.h"

static Wire *wire;
static gboolean (*write_to_model) (DlpHidPort *, const guint8 *, GError **);

static gboolean
tap_write (DlpHidPort *port, const guint8 *report, GError **error)
{
  if (!(report[0] & 0x80)) {
    g_string_append_printf (wire->writes, "[%02X%02X", report[5], report[4]);
    for (gint i = 6; i < 4 + report[2]; i++)
      g_string_append_printf (wire->writes, " %02X", report[i]);
    g_string_append_c (wire->writes, ']');
  }
  if (wire->flush_in && --wire->flush_in == 0)
    g_cancellable_cancel (wire->cancellable);
  return write_to_model (port, report, error);
}

static DlpHidPort *
open_hid (DlpPorts *ports, const DlpUsbConfig *config, GError **error)
{
  DlpPorts *real = dlp_model_get_ports (wire->model);
  DlpHidPort *port = real->open_hid (real, config, error);

  if (port) {
    write_to_model = port->write;
    port->write = tap_write;
  }
  return port;
}

static gboolean
count_frame (DlpVideoPort *port, GstBuffer *frame, const GstVideoInfo *info,
    guint64 *vblank, GCancellable *cancellable, GError **error)
{
  g_string_append (wire->writes, frame == wire->frame ? "[frame]" : "[black]");
  *vblank = ++wire->vblank;
  return TRUE;
}

static DlpVideoPort *
open_video (DlpPorts *ports, const DlpVideoConfig *config, GError **error)
{
  DlpPorts *real = dlp_model_get_ports (wire->model);

  if (wire->absent_for > 0) {
    wire->absent_for--;
    g_set_error (error, DLP_PORT_ERROR, DLP_PORT_ERROR_MISSING, "No screen");
    return NULL;
  }

  DlpVideoPort *port = real->open_video (real, config, error);
  if (port)
    port->show = count_frame;
  return port;
}

static void
log_message (GstMessage *message, gpointer unused)
{
  g_autoptr (GError) warning = NULL;
  g_autofree gchar *text = NULL;

  if (GST_MESSAGE_TYPE (message) == GST_MESSAGE_WARNING) {
    gst_message_parse_warning (message, &warning, NULL);
    g_string_append_printf (wire->warnings, "%s\n", warning->message);
  } else {
    text = gst_structure_to_string (gst_message_get_structure (message));
    g_string_append_printf (wire->notices, "%s\n", text);
  }
  gst_message_unref (message);
}

Wire *
wire_new (const gchar *profile)
{
  gchar *text = g_strconcat ("[board]\nbase = lightcrafter6500\n"
                             "[chip]\npoll-interval = 0\n",
      profile, NULL);
  g_autoptr (GBytes) bytes = g_bytes_new_take (text, strlen (text));
  DlpBoard *board = dlp_board_parse (bytes, "test.ini", NULL, NULL);
  const gsize size = (gsize) 1920 * 1080 * 4;

  fail_unless (board != NULL);
  wire = g_new0 (Wire, 1);
  wire->device =
      dlp_device_new (board, TRUE, &(DlpDeviceListener){ .post = log_message });
  wire->model = dlp_device_get_model (wire->device);
  wire->ports = (DlpPorts){ dlp_model_get_ports (wire->model)->clock,
    .open_video = open_video, .open_hid = open_hid };
  dlp_device_set_ports (wire->device, &wire->ports);
  wire->controls = (DlpControlState) DLP_CONTROL_STATE_INIT;
  wire->frame = gst_buffer_new_wrapped (g_malloc0 (size), size);
  wire->cancellable = g_cancellable_new ();
  wire->writes = g_string_new (NULL);
  wire->warnings = g_string_new (NULL);
  wire->notices = g_string_new (NULL);
  return wire;
}

void
wire_free (Wire *self)
{
  dlp_device_free (self->device);
  assert_equals_string (self->warnings->str, "");
  gst_buffer_unref (self->frame);
  g_object_unref (self->cancellable);
  g_clear_error (&self->error);
  g_string_free (self->writes, TRUE);
  g_string_free (self->warnings, TRUE);
  g_string_free (self->notices, TRUE);
  g_free (self);
}

static GError **
fresh_error (Wire *self)
{
  g_clear_error (&self->error);
  return &self->error;
}

gboolean
wire_open (Wire *self, DlpAccess access)
{
  return dlp_device_open (self->device, access, &self->controls,
      fresh_error (self));
}

gboolean
wire_configure (Wire *self, const gchar *text)
{
  g_autoptr (GstCaps) caps = gst_caps_from_string (text);
  DlpDeviceTiming timing;

  return dlp_device_configure (self->device, caps, &timing, self->cancellable,
      fresh_error (self));
}

gboolean
wire_show (Wire *self)
{
  return dlp_device_show (self->device, self->frame, self->cancellable,
      fresh_error (self));
}

gboolean
wire_apply (Wire *self)
{
  return dlp_device_apply (self->device, &self->controls, 0,
      fresh_error (self));
}

gboolean
wire_drain (Wire *self)
{
  return dlp_device_drain (self->device, self->cancellable, fresh_error (self));
}

gboolean
wire_close (Wire *self, DlpOnStop how)
{
  return dlp_device_close (self->device, how, fresh_error (self));
}

gboolean
wire_play (Wire *self, const gchar *caps)
{
  return wire_open (self, DLP_ACCESS_PLAY) && wire_configure (self, caps) &&
      wire_show (self);
}

void
wire_take (GString *log, const gchar *parts)
{
  g_auto (GStrv) each = g_strsplit (parts, "*", -1);
  const gchar *rest = log->str;

  for (gchar **part = each; *part; part++) {
    const gchar *found = strstr (rest, *part);

    fail_unless (found != NULL, "no \"%s\" in \"%.1500s\"", *part, rest);
    rest = found + strlen (*part);
  }
  g_string_truncate (log, 0);
}
