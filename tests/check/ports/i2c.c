/* SPDX-License-Identifier: LGPL-2.1-or-later */

/* The I2C port on adapters that the rig's kernel does not have. */

#include "ext/ports/backends.h"
#include "ext/ports/discover.h"
#include "tests/check/ports/support.h"

#include <errno.h>
#include <linux/i2c-dev.h>
#include <linux/i2c.h>
#include <unistd.h>

static gint failure;
static guint attempts;

/* The linker sends the port's calls here. */
int __wrap_ioctl (int fd, unsigned long request, void *data);
GStrv __wrap_dlp_glob (const gchar *pattern);

int
__wrap_ioctl (int fd, unsigned long request, void *data)
{
  if (request == I2C_FUNCS)
    *(gulong *) data = I2C_FUNC_I2C;
  if (request != I2C_RDWR)
    return 0;
  attempts++;
  errno = failure;
  return -1;
}

GStrv
__wrap_dlp_glob (const gchar *pattern)
{
  return g_strsplit ("/none/i2c-2 /none/i2c-10EC5640:00", " ", -1);
}

static const struct
{
  gint number;
  guint attempts;
  const gchar *cause;
} faults[] = {
  { ENXIO, 3, "Nothing answers" }, /* i2c-gpio, for the address */
  { EIO, 3, "Nothing answers" }, /* i2c-gpio, for data */
  { EREMOTEIO, 3, "Nothing answers" }, /* i2c-omap and i2c-bcm2835 */
  { EAGAIN, 3, "stuck" }, /* arbitration lost */
  { ETIMEDOUT, 1, "stuck" },
  { EBUSY, 1, "stuck" }, /* i2c-omap, after a second with SCL low */
};

GST_START_TEST (only_quick_failures_are_tried_again)
{
  /* A node that is missing from sysfs counts as unplugged. */
  gboolean has_sysfs = g_file_test ("/sys/dev/char/1:3", G_FILE_TEST_EXISTS);
  /* The address is locked, and another run may be using /dev/null too. */
  DlpI2cConfig config = { "/dev/null", NULL, getpid () % 0x80 };
  DlpI2cPort *port = dlp_i2c_open (&config, NULL);
  g_autoptr (GError) error = NULL;

  failure = faults[__i__].number;
  attempts = 0;
  fail_if (port->write (port, &(guint8){ 0 }, 1, &error));
  assert_equals_int (attempts, faults[__i__].attempts);
  assert_contains (error->message,
      has_sysfs ? faults[__i__].cause : "unplugged");
  dlp_port_close (port);
}
GST_END_TEST;

GST_START_TEST (a_chip_is_not_listed_as_a_bus)
{
  g_autoptr (GPtrArray) adapters = dlp_list_i2c_adapters (NULL);

  assert_equals_int (adapters->len, 1);
  assert_equals_string (((DlpI2cAdapterInfo *) adapters->pdata[0])->device,
      "/dev/i2c-2");
}
GST_END_TEST;

DLP_CHECK_MAIN (i2c,
                ADD_TABLE_TEST (only_quick_failures_are_tried_again, faults);
                ADD_TEST (a_chip_is_not_listed_as_a_bus))
