/* SPDX-License-Identifier: LGPL-2.1-or-later */

/* What can be shown of the system's ports without a device; the rig does the
 * rest. */

#include "tests/check/ports/support.h"

GST_START_TEST (sleeps_last_their_time_unless_cancelled)
{
  DlpClock *clock = dlp_system_ports ()->clock;
  g_autoptr (GCancellable) cancellable = g_cancellable_new ();
  GError *error = NULL;
  gint64 start = clock->now (clock);
  GThread *thread;

  fail_unless (clock->sleep (clock, BRIEF, cancellable, NULL));
  fail_unless (clock->now (clock) - start >= BRIEF);
  fail_unless (clock->sleep (clock, -1, NULL, NULL));

  thread = cancel_soon (cancellable);
  fail_if (clock->sleep (clock, G_MAXINT64, cancellable, &error));
  assert_cancelled ();
  g_thread_join (thread);
}
GST_END_TEST;

GST_START_TEST (absent_devices_are_named)
{
  DlpPorts *ports = dlp_system_ports ();
  GError *error = NULL;

  fail_if (ports->open_video (ports, &(DlpVideoConfig){ "/dev/fb-none" },
      &error));
  assert_port_error (MISSING, "/dev/fb-none");
  fail_if (ports->open_i2c (ports,
      &(DlpI2cConfig){ "/dev/i2c-none", NULL, 0x1b }, &error));
  assert_port_error (MISSING, "modprobe i2c-dev");
  fail_if (ports->open_i2c (ports, &(DlpI2cConfig){ NULL, "%s none", 0x1b },
      &error));
  assert_port_error (MISSING, "\"%s none\"");
  fail_if (ports->open_i2c (ports, &(DlpI2cConfig){ NULL, NULL, 0x1b },
      &error));
  assert_port_error (MISSING, "i2c-device");
  fail_if (ports->open_line (ports, &(DlpLineConfig){ .line = "!led:none" },
      &error));
  assert_port_error (MISSING, "/sys/class/leds/none/brightness");
  fail_if (ports->open_line (ports, &(DlpLineConfig){ .line = "led:a, led:b" },
      &error));
  assert_port_error (MISSING, "led:a, led:b");
}
GST_END_TEST;

GST_START_TEST (other_kinds_of_node_are_refused)
{
  DlpPorts *ports = dlp_system_ports ();
  GError *error = NULL;

  fail_if (ports->open_video (ports, &(DlpVideoConfig){ "/dev/null" }, &error));
  assert_port_error (UNSUITABLE, "display");
  fail_if (ports->open_i2c (ports, &(DlpI2cConfig){ "/dev/null", NULL, 0x1b },
      &error));
  assert_port_error (UNSUITABLE, "not an I2C bus");
  fail_if (ports->open_line (ports, &(DlpLineConfig){ .line = "led:a/b" },
      &error));
  assert_port_error (UNSUITABLE, "not an LED's name");
}
GST_END_TEST;

DLP_CHECK_MAIN (system, ADD_TEST (sleeps_last_their_time_unless_cancelled);
                ADD_TEST (absent_devices_are_named);
                ADD_TEST (other_kinds_of_node_are_refused))
