/* SPDX-License-Identifier: LGPL-2.1-or-later */

/* Lets the rig's cases call the system's ports. Each line of input is a command
 * and its arguments, parted by tabs, with "-" for NULL. Each is answered by one
 * line: "ok" and any results, or an error's code and message. */

#include "ext/ports/discover.h"
#include "ext/ports/system.h"

#include <stdio.h>
#include <stdlib.h>

#define TIMEOUT G_TIME_SPAN_SECOND

static DlpPorts *ports;
static union
{
  DlpPort *any;
  DlpVideoPort *video;
  DlpI2cPort *i2c;
  DlpLinePort *line;
  DlpUsbPort *usb;
  DlpHidPort *hid;
} port;
static GstVideoInfo info;
static GstBufferPool *pool; /* kept when its port closes */

static gchar **words;
static GString *reply;
static GError *error;

static const gchar *
text (guint index)
{
  return g_str_equal (words[index], "-") ? NULL : words[index];
}

static guint
number (guint index)
{
  return strtoul (words[index], NULL, 0);
}

static void
open_video (void)
{
  port.video = ports->open_video (ports,
      &(DlpVideoConfig){ text (1), text (2), number (3) }, &error);
  if (port.video)
    g_string_printf (reply, "%s %s", port.any->name,
        gst_video_format_to_string (port.video->format));
}

static void
set_mode (void)
{
  const DlpVideoMode *mode = port.video->modes;

  while (mode < port.video->modes + port.video->n_modes - 1 &&
      (mode->width != number (1) || mode->height != number (2)))
    mode++;
  gst_video_info_set_format (&info, port.video->format, number (1), number (2));
  port.video->set_mode (port.video, mode, &error);
}

static void
start_pool (void)
{
  g_autoptr (GstCaps) caps = gst_video_info_to_caps (&info);
  GstStructure *config;

  pool = port.video->create_pool (port.video);
  config = gst_buffer_pool_get_config (pool);
  gst_buffer_pool_config_set_params (config, caps, info.size, 2, 0);
  gst_buffer_pool_config_add_option (config, GST_BUFFER_POOL_OPTION_VIDEO_META);
  gst_buffer_pool_set_config (pool, config);
  gst_buffer_pool_set_active (pool, TRUE);
}

/* Shows the frame in a file, through the pool if there is one. */
static void
show (void)
{
  g_autoptr (GstBuffer) buffer = NULL;
  g_autoptr (GstBuffer) pooled = NULL;
  GstVideoFrame from, to;
  gchar *pixels;
  gsize size;

  if (!g_file_get_contents (text (1), &pixels, &size, &error))
    return;
  buffer = gst_buffer_new_wrapped (pixels, size);
  if (pool &&
      gst_buffer_pool_acquire_buffer (pool, &pooled, NULL) == GST_FLOW_OK &&
      gst_video_frame_map (&from, &info, buffer, GST_MAP_READ) &&
      gst_video_frame_map (&to, &info, pooled, GST_MAP_WRITE)) {
    gst_video_frame_copy (&to, &from);
    gst_video_frame_unmap (&to);
    gst_video_frame_unmap (&from);
  }
  port.video->show (port.video, pooled ? pooled : buffer, &info, NULL, NULL,
      &error);
}

static void
list_outputs (void)
{
  g_autoptr (GPtrArray) outputs = dlp_list_outputs ();

  for (guint i = 0; i < outputs->len; i++) {
    const DlpOutputInfo *output = outputs->pdata[i];

    g_string_append_printf (reply, "%s:%s:%ux%u%s ", output->driver,
        output->connector, output->current.width, output->current.height,
        output->busy ? ":busy" : "");
  }
}

static void
open_i2c (void)
{
  port.i2c = ports->open_i2c (ports,
      &(DlpI2cConfig){ text (1), text (2), number (3) }, &error);
}

static void
read_register (void)
{
  guint8 value[4];

  if (port.i2c->write (port.i2c, (guint8[]){ 0x15, number (1) }, 2, &error) &&
      port.i2c->read (port.i2c, value, sizeof value, &error))
    g_string_printf (reply, "%s %08x", port.any->name,
        GST_READ_UINT32_BE (value));
}

static void
probe (void)
{
  static const gchar *const results[] = { "", "silent", "answers", "claimed" };

  g_string_assign (reply,
      results[dlp_probe_i2c (text (1), number (2), &error)]);
}

static void
read_eeprom (void)
{
  g_autoptr (GBytes) bytes =
      dlp_read_eeprom (text (1), number (2), number (3), &error);

  if (bytes)
    g_string_append_len (reply, g_bytes_get_data (bytes, NULL),
        g_bytes_get_size (bytes));
}

static void
open_line (void)
{
  port.line = ports->open_line (ports,
      &(DlpLineConfig){ .line = text (1), .start = number (2) }, &error);
}

static void
set_line (void)
{
  port.line->set (port.line, number (1), &error);
}

static void
get_line (void)
{
  gboolean high;

  if (port.line->get (port.line, &high, &error))
    g_string_printf (reply, "%d", high);
}

static void
take_pulses (void)
{
  g_string_printf (reply, "%u", port.line->take_pulses (port.line));
}

static void
open_usb (void)
{
  port.usb = ports->open_usb (ports,
      &(DlpUsbConfig){ number (1), { number (2) }, text (3) }, &error);
  if (port.usb)
    g_string_assign (reply, port.usb->location);
}

static gpointer
cancel_later (gpointer cancellable)
{
  g_usleep (TIMEOUT / 4);
  g_cancellable_cancel (cancellable);
  return NULL;
}

/* Sends zeros; if asked to cancel, with no time limit to speak of. */
static void
bulk_out (void)
{
  static const guint8 zeros[8192];
  g_autoptr (GCancellable) cancellable = g_cancellable_new ();
  GThread *thread =
      text (2) ? g_thread_new (NULL, cancel_later, cancellable) : NULL;

  port.usb->bulk_out (port.usb, number (1), zeros, sizeof zeros,
      thread ? G_TIME_SPAN_HOUR : TIMEOUT, cancellable, &error);
  g_clear_pointer (&thread, g_thread_join);
}

static void
open_hid (void)
{
  port.hid = ports->open_hid (ports,
      &(DlpUsbConfig){ number (1), { number (2) }, text (3) }, &error);
}

/* What the device provider finds. */
static void
list_devices (void)
{
  g_autoptr (GstDeviceProvider) provider =
      gst_device_provider_factory_get_by_name ("dlpdeviceprovider");
  GList *devices = gst_device_provider_get_devices (provider);

  for (GList *item = devices; item; item = item->next) {
    g_autoptr (GstStructure) properties =
        gst_device_get_properties (item->data);
    g_autofree gchar *fields = gst_structure_to_string (properties);

    g_string_append (reply, fields);
  }
  g_list_free_full (devices, gst_object_unref);
}

static void
close_port (void)
{
  g_clear_pointer (&port.any, dlp_port_close);
}

static const struct
{
  const gchar *name;
  void (*run) (void);
} commands[] = {
  { "video", open_video },
  { "mode", set_mode },
  { "pool", start_pool },
  { "show", show },
  { "outputs", list_outputs },
  { "i2c", open_i2c },
  { "register", read_register },
  { "probe", probe },
  { "eeprom", read_eeprom },
  { "line", open_line },
  { "set", set_line },
  { "get", get_line },
  { "pulses", take_pulses },
  { "usb", open_usb },
  { "bulk", bulk_out },
  { "hid", open_hid },
  { "devices", list_devices },
  { "close", close_port },
};

int
main (void)
{
  static const gchar *const codes[] = { "missing", "busy", "forbidden",
    "unsuitable", "refused", "timeout", "gone", "failed" };
  gchar line[4096];

  gst_init (NULL, NULL);
  ports = dlp_system_ports ();
  reply = g_string_new (NULL);
  while (fgets (line, sizeof line, stdin)) {
    words = g_strsplit (g_strchomp (line), "\t", -1);
    g_string_truncate (reply, 0);
    for (guint i = 0; i < G_N_ELEMENTS (commands); i++)
      if (g_str_equal (words[0], commands[i].name))
        commands[i].run ();
    g_print ("%s %s\n",
        !error                                ? "ok"
            : error->domain == DLP_PORT_ERROR ? codes[error->code]
                                              : "other",
        error ? error->message : reply->str);
    g_clear_error (&error);
    g_strfreev (words);
  }
  close_port ();
  return 0;
}
