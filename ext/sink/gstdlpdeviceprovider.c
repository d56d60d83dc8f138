/* SPDX-License-Identifier: LGPL-2.1-or-later */

/**
 * SECTION:provider-dlpdeviceprovider
 * @title: dlpdeviceprovider
 *
 * Lists the DLP boards that can be identified without writing to them. Each
 * device makes a dlpsink for its board.
 *
 * |[
 * gst-device-monitor-1.0 Video/Sink
 * ]|
 */

#include "ext/sink/gstdlpdeviceprovider.h"

#include "ext/sink/finder.h"

#define GST_TYPE_DLP_DEVICE (gst_dlp_device_get_type ())
G_DECLARE_FINAL_TYPE (GstDlpDevice, gst_dlp_device, GST, DLP_DEVICE, GstDevice)

/* Each of its properties is one of dlpsink's. */
struct _GstDlpDevice
{
  GstDevice parent;
};

G_DEFINE_TYPE (GstDlpDevice, gst_dlp_device, GST_TYPE_DEVICE)

static gboolean
set_on_sink (GQuark name, const GValue *value, gpointer sink)
{
  g_object_set_property (sink, g_quark_to_string (name), value);
  return TRUE;
}

static GstElement *
create_element (GstDevice *device, const gchar *name)
{
  g_autoptr (GstStructure) properties = gst_device_get_properties (device);
  GstElement *sink = gst_element_factory_make ("dlpsink", name);

  if (sink)
    gst_structure_foreach (properties, set_on_sink, sink);
  return sink;
}

static void
gst_dlp_device_class_init (GstDlpDeviceClass *klass)
{
  GST_DEVICE_CLASS (klass)->create_element = create_element;
}

static void
gst_dlp_device_init (GstDlpDevice *self)
{
}

static GstDevice *
new_device (const DlpFoundBoard *found)
{
  g_autoptr (GstCaps) caps = gst_caps_from_string (found->caps);
  g_autoptr (GstStructure) properties = gst_structure_new ("dlp-board", "board",
      G_TYPE_STRING, found->board->name, found->property, G_TYPE_STRING,
      found->place, NULL);
  g_autofree gchar *name = g_strdup_printf ("%s (%s)",
      dlp_settings_get_text (found->board->settings, "board.description"),
      found->place);

  return g_object_new (GST_TYPE_DLP_DEVICE, "display-name", name,
      "device-class", "Video/Sink", "caps", caps, "properties", properties,
      NULL);
}

struct _GstDlpDeviceProvider
{
  GstDeviceProvider parent;
};

G_DEFINE_TYPE (GstDlpDeviceProvider, gst_dlp_device_provider,
    GST_TYPE_DEVICE_PROVIDER)

/* GstDeviceMonitor leaves out providers of a lower rank. */
GST_DEVICE_PROVIDER_REGISTER_DEFINE (dlpdeviceprovider, "dlpdeviceprovider",
    GST_RANK_MARGINAL, GST_TYPE_DLP_DEVICE_PROVIDER)

static GList *
probe (GstDeviceProvider *provider)
{
  static const DlpMachine this_machine = DLP_THIS_MACHINE;
  const DlpMachine *other =
      g_object_get_data (G_OBJECT (provider), DLP_PROVIDER_MACHINE);
  g_autoptr (GPtrArray) boards =
      dlp_find_boards (other ? other : &this_machine);
  GList *devices = NULL;

  for (guint i = 0; i < boards->len; i++)
    devices = g_list_append (devices, new_device (boards->pdata[i]));
  return devices;
}

static void
gst_dlp_device_provider_class_init (GstDlpDeviceProviderClass *klass)
{
  GstDeviceProviderClass *provider_class = GST_DEVICE_PROVIDER_CLASS (klass);

  provider_class->probe = probe;
  gst_device_provider_class_set_static_metadata (provider_class,
      "DLP device provider", "Sink/Video",
      "Lists DLP boards that can be identified without writing to them",
      "The gst-dlp developers");
}

static void
gst_dlp_device_provider_init (GstDlpDeviceProvider *self)
{
}
