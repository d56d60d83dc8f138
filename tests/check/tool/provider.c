/* SPDX-License-Identifier: LGPL-2.1-or-later */

/* Finding boards: the device provider, and the tool's list. */

#include "ext/models/discovery4100.h"
#include "ext/sink/gstdlpdeviceprovider.h"
#include "tests/check/tool/computer.h"

#define SIGNATURE "\xaa\x55\x33\xee"

static void
fit_eeprom (Computer *computer, const gchar *signature, const gchar *part,
    gsize size)
{
  gchar data[256] = { 0 };

  g_strlcpy (data, signature, 5);
  g_strlcpy (data + 6, part, 32);
  g_strlcpy (data + 58, part, 16);
  computer->eeprom = g_bytes_new (data, size);
}

/* The sink must start, and take what the device's caps promise. */
static void
describe_device (GstDevice *device, GString *found)
{
  g_autoptr (GstElement) sink =
      gst_object_ref_sink (gst_device_create_element (device, "named"));
  g_autoptr (GstPad) pad = gst_element_get_static_pad (sink, "sink");
  g_autoptr (GstCaps) promised = gst_device_get_caps (device);
  g_autofree gchar *name = gst_device_get_display_name (device);
  g_autofree gchar *board = NULL, *bus = NULL, *port = NULL;

  g_object_get (sink, "board", &board, "i2c-device", &bus, "usb-port", &port,
      NULL);
  fail_unless (!bus != !port);
  g_string_append_printf (found, "%s on %s;", board, bus ? bus : port);
  assert_contains (name, bus ? bus : port);
  assert_equals_string (GST_OBJECT_NAME (sink), "named");
  fail_unless (gst_device_has_classes (device, "Video/Sink"));

  g_object_set (sink, "emulate", TRUE, NULL);
  assert_equals_int (gst_element_set_state (sink, GST_STATE_READY),
      GST_STATE_CHANGE_SUCCESS);
  g_autoptr (GstCaps) taken = gst_pad_query_caps (pad, NULL);
  fail_unless (gst_caps_can_intersect (promised, taken));
  gst_element_set_state (sink, GST_STATE_NULL);
}

static void
expect_devices (Computer *computer, const gchar *expected)
{
  g_autoptr (GstDeviceProvider) provider =
      gst_device_provider_factory_get_by_name ("dlpdeviceprovider");
  g_autoptr (GString) found = g_string_new (NULL);

  g_object_set_data (G_OBJECT (provider), DLP_PROVIDER_MACHINE,
      &computer->machine);
  g_autolist (GstDevice) devices = gst_device_provider_get_devices (provider);
  for (const GList *device = devices; device; device = device->next)
    describe_device (device->data, found);

  assert_equals_string (found->str, expected);
  assert_equals_int (computer->probes, 0);
  assert_equals_uint64 (dlp_model_count_transfers (computer->model), 0);
}

static const struct
{
  const gchar *host, *signature, *part;
  gsize size;
  const gchar *expected;
} capes[] = {
  { BEAGLEBONE, SIGNATURE, "DLPDLCR2000", 256,
      "dlpdlcr2000evm on /dev/i2c-2;" },
  { PI_4, SIGNATURE, "DLPDLCR2000", 256, "dlpdlcr2000evm-rpi on /dev/i2c-2;" },
  { BEAGLEBONE, SIGNATURE, "BB-BONE-LCD7-01", 256, "" },
  { BEAGLEBONE, "\xff\xff\xff\xff", "DLPDLCR2000", 256, "" },
  { BEAGLEBONE, SIGNATURE, "DLPDLCR2000", 60, "" },
};

GST_START_TEST (an_eeprom_names_the_evm)
{
  g_autoptr (Computer) computer =
      computer_new (capes[__i__].host, "dlpdlcr2000evm");

  expect_devices (computer, "");
  fit_eeprom (computer, capes[__i__].signature, capes[__i__].part,
      capes[__i__].size);
  expect_devices (computer, capes[__i__].expected);
}
GST_END_TEST;

/* A PC has its memory modules' EEPROMs at these addresses. */
GST_START_TEST (other_computers_buses_are_left_alone)
{
  g_autoptr (Computer) computer = computer_new (NULL, "dlpdlcr2000evm");

  fit_eeprom (computer, SIGNATURE, "DLPDLCR2000", 256);
  expect_devices (computer, "");
  computer_write (computer, "proc/device-tree/compatible", "rockchip,rk3399");
  expect_devices (computer, "");
  assert_equals_int (computer->eeprom_reads, 0);
}
GST_END_TEST;

GST_START_TEST (discovery4100_warm_and_cold)
{
  g_autoptr (Computer) computer = computer_new (NULL, "discovery4100");

  computer->usb_ports[0] = "3-1";
  expect_devices (computer, "discovery4100 on 3-1;");
  dlp_discovery4100_model_start_cold (computer->model);
  expect_devices (computer, "discovery4100 on 3-1;");
}
GST_END_TEST;

GST_START_TEST (two_lightcrafters)
{
  g_autoptr (Computer) computer = computer_new (NULL, "lightcrafter6500");

  fail_if (strstr (computer_run (computer, "boards", DLP_EXIT_OK), "Found"));
  computer->usb_ports[0] = "1-2";
  computer->usb_ports[1] = "1-3.4";
  expect_devices (computer,
      "lightcrafter6500 on 1-2;lightcrafter6500 on 1-3.4;");

  assert_contains (computer_run (computer, "boards", DLP_EXIT_OK),
      "\n  --board=lightcrafter6500 --usb-port=1-3.4\n");
  assert_contains (computer_run (computer, "--json boards", DLP_EXIT_OK),
      "\"found\": [{\"board\": \"lightcrafter6500\", \"usb-port\": \"1-2\"}, ");
  assert_contains (computer_run (computer, "--emulate --json boards",
                       DLP_EXIT_OK),
      "\"found\": []");
}
GST_END_TEST;

GST_START_TEST (a_monitor_uses_the_provider)
{
  g_autoptr (Computer) computer = computer_new (BEAGLEBONE, "dlpdlcr2000evm");
  g_autoptr (GstDeviceProvider) provider =
      gst_device_provider_factory_get_by_name ("dlpdeviceprovider");
  g_autoptr (GstDeviceMonitor) monitor = gst_device_monitor_new ();
  g_autoptr (GstBus) bus = gst_device_monitor_get_bus (monitor);

  fit_eeprom (computer, SIGNATURE, "DLPDLCR2000", 256);
  g_object_set_data (G_OBJECT (provider), DLP_PROVIDER_MACHINE,
      &computer->machine);
  gst_device_monitor_add_filter (monitor, "Video/Sink", NULL);
  fail_unless (gst_device_monitor_start (monitor));

  g_autoptr (GstMessage) added = gst_bus_timed_pop_filtered (bus,
      10 * GST_SECOND, GST_MESSAGE_DEVICE_ADDED);
  fail_unless (added && GST_MESSAGE_SRC (added) == GST_OBJECT (provider));
  gst_device_monitor_stop (monitor);
}
GST_END_TEST;

DLP_CHECK_MAIN (provider, {
  ADD_TABLE_TEST (an_eeprom_names_the_evm, capes);
  ADD_TEST (other_computers_buses_are_left_alone);
  ADD_TEST (discovery4100_warm_and_cold);
  ADD_TEST (two_lightcrafters);
  ADD_TEST (a_monitor_uses_the_provider);
})
