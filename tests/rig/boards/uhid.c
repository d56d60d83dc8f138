/* SPDX-License-Identifier: LGPL-2.1-or-later */

#include "tests/rig/boards/board.h"

#include <fcntl.h>
#include <string.h>
#include <unistd.h>

void
rig_uhid_send (gint fd, const struct uhid_event *event)
{
  rig_require (write (fd, event, sizeof *event) == sizeof *event, "/dev/uhid");
}

gint
rig_uhid_create (guint16 vendor, guint16 product, const guint8 *descriptor,
    gsize size)
{
  gint fd = open ("/dev/uhid", O_RDWR);
  struct uhid_event event = { UHID_CREATE2,
    .u.create2 = { "rig", .rd_size = size, BUS_USB, vendor, product } };

  g_snprintf ((gchar *) event.u.create2.phys, sizeof event.u.create2.phys,
      "rig-%d", getpid ());
  memcpy (event.u.create2.rd_data, descriptor, size);
  rig_uhid_send (fd, &event);
  return fd;
}

void
rig_uhid_input (gint fd, const guint8 *report, gsize size)
{
  struct uhid_event event = { UHID_INPUT2, .u.input2.size = size };

  memcpy (event.u.input2.data, report, size);
  rig_uhid_send (fd, &event);
}
