/* SPDX-License-Identifier: LGPL-2.1-or-later */

/* I2C through i2c-dev. */

#include "ext/ports/backends.h"
#include "ext/ports/discover.h"

#include <errno.h>
#include <fcntl.h>
#include <fnmatch.h>
#include <linux/i2c-dev.h>
#include <linux/i2c.h>
#include <string.h>
#include <sys/ioctl.h>
#include <unistd.h>

#define ATTEMPTS 3
#define RETRY_GAP (2 * G_TIME_SPAN_MILLISECOND)
#define LONGEST_MESSAGE 8192 /* i2c-dev's limit */

typedef struct
{
  gchar *path;
  gint fd;
  guint address;
} Bus;

typedef struct
{
  DlpI2cPort i2c;
  GPtrArray *buses; /* several, until the chip has answered on one */
  gchar *all_paths;
} I2c;

static void
close_bus (Bus *bus)
{
  if (bus->fd >= 0)
    close (bus->fd);
  g_free (bus->path);
  g_free (bus);
}

/* @claimed is set if a kernel driver has the address. */
static gboolean
claim_address (Bus *bus, gboolean *claimed, GError **error)
{
  /* A register is read in two messages, which another user must not part. The
   * lock is on one byte, so the bus's other chips stay free. */
  struct flock lock = {
    .l_type = F_WRLCK, .l_start = bus->address, .l_len = 1
  };
  gulong functions = 0;

  if (ioctl (bus->fd, I2C_FUNCS, &functions) != 0)
    return dlp_fail (error, DLP_PORT_ERROR_UNSUITABLE,
        "%s is not an I2C bus. Name one of /dev/i2c-N.", bus->path);
  if (!(functions & I2C_FUNC_I2C))
    return dlp_fail (error, DLP_PORT_ERROR_UNSUITABLE,
        "%s can do only SMBus, not plain I2C. Use another adapter, such as "
        "i2c-gpio.",
        bus->path);
  if (ioctl (bus->fd, I2C_SLAVE, (gulong) bus->address) != 0) {
    *claimed = errno == EBUSY;
    return !*claimed
        ? dlp_fail_io (error, errno, "address a chip on", bus->path)
        : dlp_fail (error, DLP_PORT_ERROR_BUSY,
              "A kernel driver holds address 0x%02x on %s. Unbind it, or check "
              "that "
              "this is the projector's bus.",
              bus->address, bus->path);
  }
  if (fcntl (bus->fd, F_OFD_SETLK, &lock) != 0 && errno == EAGAIN)
    return dlp_fail_open (error, EBUSY, bus->path, "");
  return TRUE;
}

static Bus *
open_bus (const gchar *path, guint address, gboolean *claimed, GError **error)
{
  Bus *bus = g_new (Bus, 1);

  *claimed = FALSE;
  *bus = (Bus){ g_strdup (path), -1, address };
  bus->fd = open (path, O_RDWR | O_CLOEXEC | O_NOCTTY | O_NONBLOCK);
  if (bus->fd < 0)
    dlp_fail_open (error, errno, path,
        "Load the driver (sudo modprobe i2c-dev), and check the bus's number "
        "with i2cdetect -l.");
  else if (claim_address (bus, claimed, error))
    return bus;
  close_bus (bus);
  return NULL;
}

static gboolean
fail_transfer (const Bus *bus, gint number, GError **error)
{
  g_autofree gchar *folder = dlp_sysfs_folder (bus->fd);

  if (!g_file_test (folder, G_FILE_TEST_EXISTS))
    number = ENODEV;
  /* Adapters do not agree on how to report a NAK. */
  if (number == ENXIO || number == EREMOTEIO || number == EIO)
    return dlp_fail (error, DLP_PORT_ERROR_REFUSED,
        "Nothing answers at address 0x%02x on %s. Check the projector's power "
        "and the wiring of SDA and SCL.",
        bus->address, bus->path);
  if (number == ETIMEDOUT || number == EAGAIN || number == EBUSY)
    return dlp_fail (error, DLP_PORT_ERROR_TIMEOUT,
        "The bus %s is stuck. Check that SDA and SCL are pulled up, and that "
        "the projector has power.",
        bus->path);
  return dlp_fail_io (error, number, "use", bus->path);
}

static gboolean
transfer (const Bus *bus, guint16 flags, guint8 *data, gsize size,
    GError **error)
{
  struct i2c_msg message = { bus->address, flags, size, data };
  struct i2c_rdwr_ioctl_data messages = { &message, 1 };

  g_return_val_if_fail (size <= LONGEST_MESSAGE, FALSE);
  for (guint attempt = 1;; attempt++) {
    gint done = ioctl (bus->fd, I2C_RDWR, &messages);
    gint number = done < 0 ? errno : EIO;

    if (done == 1)
      return TRUE;
    /* A stuck bus has had its second or so already; i2c-omap calls it busy. */
    if (attempt == ATTEMPTS || number == ETIMEDOUT || number == EBUSY)
      return fail_transfer (bus, number, error);
    g_usleep (RETRY_GAP);
  }
}

static gboolean
probe (const Bus *bus, GError **error)
{
  guint8 byte;

  return transfer (bus, I2C_M_RD, &byte, 1, error);
}

/* Not done on opening, as the chip may get its power only later. */
static gboolean
choose_bus (I2c *self, GError **error)
{
  Bus *chosen = NULL, *bus = NULL;

  if (self->buses->len == 1)
    return TRUE;
  for (guint i = 0; i < self->buses->len; i++) {
    bus = self->buses->pdata[i];
    if (!probe (bus, NULL))
      continue;
    if (chosen)
      return dlp_fail (error, DLP_PORT_ERROR_UNSUITABLE,
          "Address 0x%02x answers on both %s and %s. Name the projector's bus "
          "with i2c-device.",
          bus->address, chosen->path, bus->path);
    chosen = bus;
  }
  if (!chosen)
    return dlp_fail (error, DLP_PORT_ERROR_REFUSED,
        "The projector answers on none of %s. Check its power and the wiring "
        "of SDA and SCL.",
        self->all_paths);

  for (guint i = self->buses->len; i-- > 0;)
    if (self->buses->pdata[i] != chosen)
      g_ptr_array_remove_index (self->buses, i);
  self->i2c.port.name = chosen->path;
  return TRUE;
}

static gboolean
i2c_write (DlpI2cPort *port, const guint8 *data, gsize size, GError **error)
{
  I2c *self = (I2c *) port;

  return choose_bus (self, error) &&
      transfer (self->buses->pdata[0], 0, (guint8 *) data, size, error);
}

static gboolean
i2c_read (DlpI2cPort *port, guint8 *data, gsize size, GError **error)
{
  I2c *self = (I2c *) port;

  return choose_bus (self, error) &&
      transfer (self->buses->pdata[0], I2C_M_RD, data, size, error);
}

static void
i2c_close (DlpPort *port)
{
  I2c *self = (I2c *) port;

  g_ptr_array_unref (self->buses);
  g_free (self->all_paths);
  g_free (self);
}

static gboolean
fail_no_adapter (const gchar *glob, GError **error)
{
  g_autoptr (GPtrArray) adapters = dlp_list_i2c_adapters (NULL);
  g_autoptr (GString) found = g_string_new (adapters->len ? NULL : "none");

  for (guint i = 0; i < adapters->len; i++) {
    const DlpI2cAdapterInfo *adapter = adapters->pdata[i];

    g_string_append_printf (found, "%s%s (%s)", i ? ", " : "", adapter->device,
        adapter->name);
  }
  return dlp_fail (error, DLP_PORT_ERROR_MISSING,
      "No I2C bus matches \"%s\". Enable the projector's bus in the device "
      "tree, or name it with i2c-device. There are: %s.",
      glob, found->str);
}

static gboolean
open_matching (GPtrArray *buses, const DlpI2cConfig *config, GError **error)
{
  g_autoptr (GPtrArray) adapters = NULL;

  if (!config->adapter)
    return dlp_fail (error, DLP_PORT_ERROR_MISSING,
        "The projector's I2C bus is not known. Name it with i2c-device.");
  adapters = dlp_list_i2c_adapters (config->adapter);

  for (guint i = 0; i < adapters->len; i++) {
    const DlpI2cAdapterInfo *adapter = adapters->pdata[i];
    g_autoptr (GError) reason = NULL;
    gboolean claimed;
    Bus *bus = open_bus (adapter->device, config->address, &claimed, &reason);

    if (bus) {
      g_ptr_array_add (buses, bus);
      continue;
    }
    /* Pass over only a bus that cannot be the projector's. */
    if ((!claimed && reason->code != DLP_PORT_ERROR_UNSUITABLE) ||
        (i == adapters->len - 1 && buses->len == 0)) {
      g_propagate_error (error, g_steal_pointer (&reason));
      return FALSE;
    }
  }
  return buses->len > 0 || fail_no_adapter (config->adapter, error);
}

DlpI2cPort *
dlp_i2c_open (const DlpI2cConfig *config, GError **error)
{
  g_autoptr (GPtrArray) buses =
      g_ptr_array_new_with_free_func ((GDestroyNotify) close_bus);
  GString *paths;
  I2c *self;

  if (config->device) {
    gboolean claimed;
    Bus *bus = open_bus (config->device, config->address, &claimed, error);

    if (!bus)
      return NULL;
    g_ptr_array_add (buses, bus);
  } else if (!open_matching (buses, config, error)) {
    return NULL;
  }

  paths = g_string_new (NULL);
  for (guint i = 0; i < buses->len; i++)
    g_string_append_printf (paths, "%s%s", i ? ", " : "",
        ((Bus *) buses->pdata[i])->path);
  self = g_new (I2c, 1);
  self->buses = g_steal_pointer (&buses);
  self->all_paths = g_string_free (paths, FALSE);
  self->i2c =
      (DlpI2cPort){ { self->all_paths, i2c_close }, i2c_write, i2c_read };
  return &self->i2c;
}

static void
free_adapter (gpointer data)
{
  DlpI2cAdapterInfo *adapter = data;

  g_free (adapter->device);
  g_free (adapter->name);
  g_free (adapter->parent);
  g_free (adapter->driver);
  g_free (adapter);
}

GPtrArray *
dlp_list_i2c_adapters (const gchar *glob)
{
  GPtrArray *adapters = g_ptr_array_new_with_free_func (free_adapter);
  g_auto (GStrv) folders = dlp_glob ("/sys/bus/i2c/devices/i2c-[0-9]*");

  for (GStrv folder = folders; *folder; folder++) {
    DlpI2cAdapterInfo *adapter;

    /* Chips that ACPI names are here too, such as i2c-10EC5640:00. */
    if (strchr (*folder, ':'))
      continue;
    adapter = g_new (DlpI2cAdapterInfo, 1);
    adapter->device = g_strconcat ("/dev", strrchr (*folder, '/'), NULL);
    adapter->name = dlp_read_attribute (*folder, "name");
    adapter->parent = dlp_read_link_name (*folder, "..");
    adapter->driver = dlp_read_link_name (*folder, "../driver");
    if (!glob || fnmatch (glob, adapter->name, 0) == 0 ||
        fnmatch (glob, adapter->parent, 0) == 0 ||
        fnmatch (glob, adapter->driver, 0) == 0)
      g_ptr_array_add (adapters, adapter);
    else
      free_adapter (adapter);
  }
  return adapters;
}

DlpI2cProbe
dlp_probe_i2c (const gchar *device, guint address, GError **error)
{
  g_autoptr (GError) reason = NULL;
  gboolean claimed;
  Bus *bus = open_bus (device, address, &claimed, &reason);
  gboolean answers = bus && probe (bus, &reason);

  g_clear_pointer (&bus, close_bus);
  if (claimed)
    return DLP_I2C_PROBE_CLAIMED;
  if (answers)
    return DLP_I2C_PROBE_ANSWERS;
  if (g_error_matches (reason, DLP_PORT_ERROR, DLP_PORT_ERROR_REFUSED))
    return DLP_I2C_PROBE_SILENT;
  g_propagate_error (error, g_steal_pointer (&reason));
  return DLP_I2C_PROBE_FAILED;
}

GBytes *
dlp_read_eeprom (const gchar *device, guint address, gsize size, GError **error)
{
  const gchar *dash = strrchr (device, '-');
  g_autofree gchar *path =
      g_strdup_printf ("/sys/bus/i2c/devices/%s-%04x/eeprom",
          dash ? dash + 1 : "", address);
  guint8 *data;
  gint fd = open (path, O_RDONLY | O_CLOEXEC);
  gssize got;

  if (fd < 0) {
    dlp_fail_open (error, errno, path,
        "No EEPROM is there, or the at24 driver is not bound to it.");
    return NULL;
  }
  data = g_malloc (size);
  got = read (fd, data, size);
  if (got < 0) {
    dlp_fail_io (error, errno, "read", path);
    g_clear_pointer (&data, g_free);
  }
  close (fd);
  return data ? g_bytes_new_take (data, got) : NULL;
}
