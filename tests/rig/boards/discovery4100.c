/* SPDX-License-Identifier: LGPL-2.1-or-later */

/* A Discovery 4100 as a USB gadget on dummy_hcd. It uses gadgetfs, since
 * FunctionFS does not let a gadget choose its endpoints' numbers. */

#include "tests/rig/boards/board.h"

#include "ext/models/discovery4100.h"

#include <fcntl.h>
#include <linux/usb/gadgetfs.h>
#include <pthread.h>
#include <unistd.h>

#define VENDOR 0x0451
#define PACKET_SIZE 512

typedef struct
{
  const gchar *path;
  guint8 address;
  gint fd;
  pthread_t reader;
} Endpoint;

static Endpoint endpoints[] = {
  { "/dev/gadget/ep2out-bulk", 0x02 },
  { "/dev/gadget/ep7out-bulk", 0x08 },
};
static DlpUsbPort *usb; /* NULL while off the bus */
static gboolean stalls_bulk;

static void
put_descriptor (GByteArray *bytes, const Endpoint *endpoint, guint packet_size)
{
  const struct usb_endpoint_descriptor descriptor = { USB_DT_ENDPOINT_SIZE,
    USB_DT_ENDPOINT, endpoint->address, USB_ENDPOINT_XFER_BULK, packet_size };

  g_byte_array_append (bytes, (guint8 *) &descriptor, USB_DT_ENDPOINT_SIZE);
}

static gint
open_with (const gchar *path, const GByteArray *bytes)
{
  gint fd = open (path, O_RDWR);

  rig_require (write (fd, bytes->data, bytes->len) == bytes->len, path);
  return fd;
}

/* I/O in the wrong direction is how gadgetfs is told to stall. */
static void
stall (gint fd, gboolean device_sends)
{
  guint8 byte = 0;

  rig_log ("stall");
  rig_require ((device_sends ? read (fd, &byte, 1) : write (fd, &byte, 1)) < 0,
      "stall");
}

static gpointer
read_packets (gpointer data)
{
  Endpoint *endpoint = data;
  guint8 packet[PACKET_SIZE];
  gssize size;

  while ((size = read (endpoint->fd, packet, sizeof packet)) >= 0) {
    g_mutex_lock (&rig_lock);
    if (stalls_bulk || !usb ||
        !usb->bulk_out (usb, endpoint->address, packet, size, 0, NULL, NULL))
      stall (endpoint->fd, FALSE);
    g_mutex_unlock (&rig_lock);
  }
  return NULL;
}

static void
start_endpoint (Endpoint *endpoint)
{
  g_autoptr (GByteArray) bytes = g_byte_array_new ();

  g_byte_array_append (bytes, (guint8 *) &(guint32){ 1 }, 4);
  put_descriptor (bytes, endpoint, 64);
  put_descriptor (bytes, endpoint, PACKET_SIZE);
  endpoint->fd = open_with (endpoint->path, bytes);
  pthread_create (&endpoint->reader, NULL, read_packets, endpoint);
}

/* Joins the bus if the model has. */
static gint
plug (DlpModel *model)
{
  DlpPorts *ports = dlp_model_get_ports (model);
  g_autoptr (GByteArray) bytes = g_byte_array_new ();
  const struct usb_config_descriptor config = { USB_DT_CONFIG_SIZE,
    USB_DT_CONFIG,
    USB_DT_CONFIG_SIZE + USB_DT_INTERFACE_SIZE + 2 * USB_DT_ENDPOINT_SIZE, 1, 1,
    .bmAttributes = USB_CONFIG_ATT_ONE | USB_CONFIG_ATT_SELFPOWER };
  const struct usb_interface_descriptor interface = { USB_DT_INTERFACE_SIZE,
    USB_DT_INTERFACE, .bNumEndpoints = 2, USB_CLASS_VENDOR_SPEC };
  struct usb_device_descriptor device = { USB_DT_DEVICE_SIZE, USB_DT_DEVICE,
    0x0200, .idVendor = VENDOR, .bNumConfigurations = 1 };

  usb = ports->open_usb (ports, &(DlpUsbConfig){ VENDOR, { 0xaf32, 0xaf33 } },
      NULL);
  if (!usb)
    return -1;
  device.idProduct = usb->product;
  rig_log ("on the bus as %04x", usb->product);

  /* A tag, the configurations for full and for high speed, and the device. */
  g_byte_array_append (bytes, (guint8 *) &(guint32){ 0 }, 4);
  for (guint high = 0; high < 2; high++) {
    g_byte_array_append (bytes, (guint8 *) &config, sizeof config);
    g_byte_array_append (bytes, (guint8 *) &interface, sizeof interface);
    for (guint i = 0; i < G_N_ELEMENTS (endpoints); i++)
      put_descriptor (bytes, &endpoints[i], high ? PACKET_SIZE : 64);
  }
  g_byte_array_append (bytes, (guint8 *) &device, sizeof device);
  return open_with ("/dev/gadget/dummy_udc", bytes);
}

static void
leave_bus (gint *fd)
{
  /* The last transfer's status stage has yet to reach the host. */
  g_usleep (10 * G_TIME_SPAN_MILLISECOND);
  rig_log ("off the bus");
  /* gadgetfs does not let go while an endpoint is being read. */
  for (guint i = 0; i < G_N_ELEMENTS (endpoints); i++) {
    pthread_cancel (endpoints[i].reader);
    pthread_join (endpoints[i].reader, NULL);
    close (endpoints[i].fd);
  }
  close (*fd);
  *fd = -1;
  g_clear_pointer (&usb, dlp_port_close);
}

static void
take_setup (gint fd, const struct usb_ctrlrequest *setup)
{
  static guint8 data[G_MAXUINT16];
  const DlpUsbRequest request = { setup->bRequestType, setup->bRequest,
    setup->wValue, setup->wIndex };
  gboolean device_sends = request.type & USB_DIR_IN;
  g_autofree gchar *what = g_strdup_printf ("control %02x %02x %04x",
      request.type, request.request, request.value);

  if (request.type == 0 && request.request == USB_REQ_SET_CONFIGURATION) {
    for (guint i = 0; request.value && i < G_N_ELEMENTS (endpoints); i++)
      start_endpoint (&endpoints[i]);
    rig_require (read (fd, data, 0) == 0, "set the configuration");
    return;
  }
  /* The kernel has acknowledged the host's data: it is too late to stall. */
  if (!device_sends && read (fd, data, setup->wLength) < 0)
    return;
  if (usb->control (usb, request, data, setup->wLength, 0, NULL)) {
    rig_log_bytes (what, data, setup->wLength);
    if (device_sends && write (fd, data, setup->wLength) < 0)
      rig_log ("the host has given up");
  } else if (device_sends) {
    stall (fd, TRUE);
  }
}

static void
serve (DlpModel *model, gint *fd, gboolean readable)
{
  struct usb_gadgetfs_event event;
  guint loads = dlp_discovery4100_model_get_counters (model).firmware_loads;

  if (!usb)
    *fd = plug (model);
  else if (readable && read (*fd, &event, sizeof event) > 0 &&
      event.type == GADGETFS_SETUP)
    take_setup (*fd, &event.u.setup);
  if (dlp_discovery4100_model_get_counters (model).firmware_loads != loads)
    leave_bus (fd);
}

static void
obey (DlpModel *model, const gchar *command, guint value)
{
  if (g_str_equal (command, "stall-bulk"))
    stalls_bulk = value;
}

static gint
plug_cold (DlpModel *model)
{
  dlp_discovery4100_model_start_cold (model);
  return plug (model);
}

const RigBoard rig_discovery4100_board = { "discovery4100", "discovery4100",
  "dlp7000", 0, FALSE, plug, serve, obey };

const RigBoard rig_cold_discovery4100_board = { "cold-discovery4100",
  "discovery4100", "dlp7000", 0, FALSE, plug_cold, serve, obey };
