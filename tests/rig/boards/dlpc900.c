/* SPDX-License-Identifier: LGPL-2.1-or-later */

/* A DLPC900 behind /dev/uhid, of which the kernel makes a /dev/hidrawN. */

#include "tests/rig/boards/board.h"

#include "ext/models/dlpc900.h"

#include <unistd.h>

#define VENDOR 0x0451
#define PRODUCT 0xc900

static DlpHidPort *hid;

static void
serve (DlpModel *model, gint *fd, gboolean readable)
{
  guint8 reply[DLP_HID_REPORT_SIZE];
  struct uhid_event event;
  const guint8 *report = event.u.output.data + 1;

  if (!readable || read (*fd, &event, sizeof event) <= 0 ||
      event.type != UHID_OUTPUT)
    return;
  /* Reports have no ids, for which hidraw wants a 0 in front. */
  if (event.u.output.size != 1 + DLP_HID_REPORT_SIZE || report[-1] != 0) {
    rig_log ("warning a report is malformed");
    return;
  }
  rig_log_bytes ("report", report, DLP_HID_REPORT_SIZE);
  hid->write (hid, report, NULL);
  while (hid->read (hid, reply, 0, NULL, NULL))
    rig_uhid_input (*fd, reply, sizeof reply);
}

static void
print_state (DlpModel *model)
{
  DlpDlpc900ModelState state = dlp_dlpc900_model_get_state (model);

  g_print ("{\"mode\": %u, \"running\": %d, \"parked\": %d, \"entries\": [",
      state.mode, state.running, state.parked);
  for (guint i = 0; i < state.n_entries; i++)
    g_print ("%s[%u, %u, %u]", i ? ", " : "", state.entries[i].position,
        state.entries[i].depth, state.entries[i].exposure);
  g_print ("]}");
}

static void
obey (DlpModel *model, const gchar *command, guint value)
{
  if (g_str_equal (command, "state"))
    print_state (model);
  else if (g_str_equal (command, "lose-replies"))
    dlp_model_inject (model, DLP_MODEL_FAULT_SILENCE, 0, value);
}

static gint
plug (DlpModel *model)
{
  /* A vendor's page with an input and an output report of 64 bytes. */
  static const guint8 descriptor[] = { 0x06, 0x00, 0xff, 0x09, 0x01, 0xa1, 0x01,
    0x75, 0x08, 0x95, 64, 0x09, 0x01, 0x81, 0x02, 0x09, 0x01, 0x91, 0x02,
    0xc0 };
  DlpPorts *ports = dlp_model_get_ports (model);

  hid = ports->open_hid (ports, &(DlpUsbConfig){ VENDOR, { PRODUCT } }, NULL);
  return rig_uhid_create (VENDOR, PRODUCT, descriptor, sizeof descriptor);
}

const RigBoard rig_dlpc900_board = { "dlpc900", "dlpc900", "dlp6500", 0, FALSE,
  plug, serve, obey };
