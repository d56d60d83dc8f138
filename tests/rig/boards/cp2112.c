/* SPDX-License-Identifier: LGPL-2.1-or-later */

/* A DLPC2607 behind a CP2112 USB bridge, of which the kernel makes an I2C
 * adapter and a GPIO chip. Each line's offset is its DlpLineRole. */

#include "tests/rig/boards/board.h"

#include "ext/models/dlpc2607.h"

#include <string.h>
#include <unistd.h>

enum
{
  GPIO_CONFIG = 0x02,
  GPIO_GET = 0x03,
  GPIO_SET = 0x04,
  VERSION_INFO = 0x05,
  SMBUS_CONFIG = 0x06,
  READ_REQUEST = 0x10,
  FETCH_DATA = 0x12,
  READ_RESPONSE = 0x13,
  WRITE_REQUEST = 0x14,
  STATUS_REQUEST = 0x15,
  STATUS_RESPONSE = 0x16,
};

/* The kernel turns the last two into EIO, as most adapters do a NAK, and into
 * ETIMEDOUT. */
enum
{
  STATUS_DONE = 0x0205,
  STATUS_NAK = 0x0304,
  STATUS_BUS_STUCK = 0x0301,
};

#define LONGEST_TRANSFER 61

static DlpLinePort *lines[DLP_N_LINES];
static guint8 outputs, levels; /* of the bridge's pins */
static guint8 spare_inputs; /* on the pins that the chip does not use */
static gboolean bus_stuck;
static guint16 status;
static guint8 response[3 + LONGEST_TRANSFER] = { READ_RESPONSE };

static guint8
read_pins (void)
{
  gboolean starting = FALSE;

  if (lines[DLP_LINE_INIT_DONE])
    lines[DLP_LINE_INIT_DONE]->get (lines[DLP_LINE_INIT_DONE], &starting, NULL);
  return (levels & outputs) | spare_inputs | starting << DLP_LINE_INIT_DONE;
}

/* A pin that is not driven is pulled low. */
static void
drive_pins (guint8 new_outputs, guint8 new_levels)
{
  guint8 changed = (outputs & levels) ^ (new_outputs & new_levels);

  outputs = new_outputs;
  levels = new_levels;
  for (guint pin = 0; pin < 8; pin++) {
    gboolean high = (outputs & levels) >> pin & 1;

    if (!(changed >> pin & 1))
      continue;
    rig_log ("pin %u %s", pin, high ? "high" : "low");
    if (pin < DLP_N_LINES && lines[pin])
      lines[pin]->set (lines[pin], high, NULL);
  }
}

static void
get_feature (gint fd, const struct uhid_get_report_req *request)
{
  struct uhid_event event = { UHID_GET_REPORT_REPLY,
    .u.get_report_reply = { request->id, .size = 2, { request->rnum } } };
  struct uhid_get_report_reply_req *reply = &event.u.get_report_reply;

  switch (request->rnum) {
    case GPIO_CONFIG:
      reply->size = 5;
      reply->data[1] = outputs;
      break;
    case GPIO_GET:
      reply->data[1] = read_pins ();
      break;
    case VERSION_INFO:
      reply->size = 3;
      break;
    case SMBUS_CONFIG:
      reply->size = 14;
      break;
    default:
      break;
  }
  rig_uhid_send (fd, &event);
}

static void
set_feature (gint fd, const struct uhid_set_report_req *request)
{
  const guint8 *data = request->data;

  if (data[0] == GPIO_CONFIG)
    drive_pins (data[1], levels);
  else if (data[0] == GPIO_SET)
    drive_pins (outputs, (levels & ~data[2]) | (data[1] & data[2]));
  rig_uhid_send (fd,
      &(struct uhid_event){
          UHID_SET_REPORT_REPLY, .u.set_report_reply.id = request->id });
}

/* Reads into the response if @data is NULL. */
static void
transfer (DlpModel *model, guint address, const guint8 *data, gsize size)
{
  DlpPorts *ports = dlp_model_get_ports (model);
  DlpI2cPort *bus =
      ports->open_i2c (ports, &(DlpI2cConfig){ .address = address }, NULL);
  g_autofree gchar *what = NULL;

  response[2] = size = MIN (size, LONGEST_TRANSFER);
  if (bus_stuck)
    status = STATUS_BUS_STUCK;
  else if (data ? bus->write (bus, data, size, NULL)
                : bus->read (bus, response + 3, size, NULL))
    status = STATUS_DONE;
  else
    status = STATUS_NAK;
  dlp_port_close (bus);

  what = g_strdup_printf ("%s%s %02x", status == STATUS_DONE ? "" : "failed ",
      data ? "write" : "read", address);
  rig_log_bytes (what, data ? data : response + 3, size);
}

static void
take_output (DlpModel *model, gint fd, const guint8 *data)
{
  if (data[0] == WRITE_REQUEST)
    transfer (model, data[1] >> 1, data + 3, data[2]);
  else if (data[0] == READ_REQUEST)
    transfer (model, data[1] >> 1, NULL, GST_READ_UINT16_BE (data + 2));
  else if (data[0] == STATUS_REQUEST)
    rig_uhid_input (fd,
        (guint8[7]){ STATUS_RESPONSE, status >> 8, status & 0xff }, 7);
  else if (data[0] == FETCH_DATA)
    rig_uhid_input (fd, response, sizeof response);
}

static void
serve (DlpModel *model, gint *uhid, gboolean readable)
{
  struct uhid_event event;
  gint fd = *uhid;

  if (!readable || read (fd, &event, sizeof event) <= 0)
    return;
  if (event.type == UHID_GET_REPORT)
    get_feature (fd, &event.u.get_report);
  else if (event.type == UHID_SET_REPORT)
    set_feature (fd, &event.u.set_report);
  else if (event.type == UHID_OUTPUT)
    take_output (model, fd, event.u.output.data);
}

static void
obey (DlpModel *model, const gchar *command, guint value)
{
  if (g_str_equal (command, "id"))
    dlp_dlpc2607_model_set_id (model, value);
  else if (g_str_equal (command, "stick-busy-flag"))
    dlp_dlpc2607_model_set_stuck (model, value);
  else if (g_str_equal (command, "raise-faults"))
    dlp_dlpc2607_model_raise_faults (model, value);
  else if (g_str_equal (command, "stick-bus"))
    bus_stuck = value;
  else if (g_str_equal (command, "spare-inputs"))
    spare_inputs = value;
  else if (g_str_equal (command, "power"))
    drive_pins (outputs | value, levels | value);
}

static gint
plug (DlpModel *model)
{
  /* A vendor's page with two input reports, of 63 and 6 bytes. */
  static const guint8 descriptor[] = { 0x06, 0x00, 0xff, 0x09, 0x01, 0xa1, 0x01,
    0x75, 0x08, 0x85, READ_RESPONSE, 0x95, 63, 0x09, 0x01, 0x81, 0x02, 0x85,
    STATUS_RESPONSE, 0x95, 6, 0x09, 0x01, 0x81, 0x02, 0xc0 };
  DlpPorts *ports = dlp_model_get_ports (model);

  for (DlpLineRole role = 0; role < DLP_N_LINES; role++)
    lines[role] = ports->open_line (ports,
        &(DlpLineConfig){ role, .start = DLP_LINE_AS_IS }, NULL);
  return rig_uhid_create (0x10c4, 0xea90, descriptor, sizeof descriptor);
}

const RigBoard rig_dlpc2607_board = { "dlpc2607", "dlpc2607", "dlp2000",
  (1 << DLP_N_LINES) - 1, FALSE, plug, serve, obey };

/* The DLPDLCR2000EVM brings out one pin, and its optics mirror the picture. */
const RigBoard rig_evm_board = { "evm", "dlpc2607", "dlp2000",
  1 << DLP_LINE_PROJ_ON, TRUE, plug, serve, obey };
