/* SPDX-License-Identifier: LGPL-2.1-or-later */

/* Finds USB and HID devices in sysfs, without opening any. */

#include "ext/ports/usbdevices.h"

#include "ext/ports/backends.h"

#include <string.h>

void
dlp_usb_info_free (DlpUsbInfo *info)
{
  g_free (info->device);
  g_free (info->location);
  g_free (info->name);
  g_free (info);
}

static guint
read_number (const gchar *folder, const gchar *name, guint base)
{
  g_autofree gchar *text = dlp_read_attribute (folder, name);

  return g_ascii_strtoull (text, NULL, base);
}

static DlpUsbInfo *
read_usb_device (const gchar *folder)
{
  DlpUsbInfo *info = g_new (DlpUsbInfo, 1);

  info->device = g_strdup_printf ("/dev/bus/usb/%03u/%03u",
      read_number (folder, "busnum", 10), read_number (folder, "devnum", 10));
  info->location = g_path_get_basename (folder);
  info->name = dlp_read_attribute (folder, "product");
  info->vendor = read_number (folder, "idVendor", 16);
  info->product = read_number (folder, "idProduct", 16);
  return info;
}

static gchar *
find_value (const gchar *uevent, const gchar *key)
{
  const gchar *line = strstr (uevent, key);
  const gchar *value = line ? line + strlen (key) : "";

  return g_strndup (value, strcspn (value, "\n"));
}

static DlpUsbInfo *
read_hid_device (const gchar *folder)
{
  g_autofree gchar *uevent = dlp_read_attribute (folder, "device/uevent");
  g_autofree gchar *id = find_value (uevent, "HID_ID=");
  g_auto (GStrv) bus_vendor_product = g_strsplit (id, ":", -1);
  g_autofree gchar *interface = dlp_read_link_name (folder, "device/..");
  const gchar *colon = strchr (interface, ':'); /* "1-2.3:1.0" */
  DlpUsbInfo *info;

  if (g_strv_length (bus_vendor_product) != 3 ||
      read_number (folder, "device/../bInterfaceNumber", 16) != 0)
    return NULL;
  info = g_new (DlpUsbInfo, 1);
  info->device = g_strconcat ("/dev", strrchr (folder, '/'), NULL);
  info->location = colon ? g_strndup (interface, colon - interface)
                         : find_value (uevent, "HID_PHYS=");
  info->name = find_value (uevent, "HID_NAME=");
  info->vendor = g_ascii_strtoull (bus_vendor_product[1], NULL, 16);
  info->product = g_ascii_strtoull (bus_vendor_product[2], NULL, 16);
  return info;
}

static GPtrArray *
list_devices (const gchar *pattern, DlpUsbInfo *(*read) (const gchar *folder),
    const DlpUsbConfig *config)
{
  GPtrArray *found =
      g_ptr_array_new_with_free_func ((GDestroyNotify) dlp_usb_info_free);
  g_auto (GStrv) folders = dlp_glob (pattern);

  for (GStrv folder = folders; *folder; folder++) {
    DlpUsbInfo *info = read (*folder);

    if (info && info->vendor == config->vendor && info->product != 0 &&
        (info->product == config->products[0] ||
            info->product == config->products[1]) &&
        (!config->location || g_str_equal (config->location, info->location)))
      g_ptr_array_add (found, info);
    else if (info)
      dlp_usb_info_free (info);
  }
  return found;
}

GPtrArray *
dlp_list_usb_devices (const DlpUsbConfig *config)
{
  return list_devices ("/sys/bus/usb/devices/*", read_usb_device, config);
}

GPtrArray *
dlp_list_hid_devices (const DlpUsbConfig *config)
{
  return list_devices ("/sys/class/hidraw/*", read_hid_device, config);
}

DlpUsbInfo *
dlp_choose_usb_device (GPtrArray *(*list) (const DlpUsbConfig *config),
    const DlpUsbConfig *config, GError **error)
{
  DlpUsbConfig anywhere = *config;
  g_autoptr (GPtrArray) found = list (config);
  g_autoptr (GPtrArray) all = NULL;
  g_autoptr (GString) places = NULL;

  if (found->len == 1)
    return g_ptr_array_steal_index (found, 0);

  anywhere.location = NULL;
  all = list (&anywhere);
  places = g_string_new (NULL);
  for (guint i = 0; i < all->len; i++)
    g_string_append_printf (places, "%s%s", i ? ", " : "",
        ((DlpUsbInfo *) all->pdata[i])->location);

  g_autoptr (GString) ids = g_string_new (NULL);
  for (guint i = 0; i < G_N_ELEMENTS (config->products) && config->products[i];
       i++)
    g_string_append_printf (ids, "%s%04x:%04x", i ? " or " : "", config->vendor,
        config->products[i]);

  if (found->len > 1)
    dlp_fail (error, DLP_PORT_ERROR_UNSUITABLE,
        "Several boards are plugged in. Name the USB port of one: %s.",
        places->str);
  else if (config->location && all->len > 0)
    dlp_fail (error, DLP_PORT_ERROR_MISSING,
        "No board is on USB port %s. Name one of: %s.", config->location,
        places->str);
  else
    dlp_fail (error, DLP_PORT_ERROR_MISSING,
        "No USB device %s is plugged in. Check the board's cable and "
        "power; lsusb should list it.",
        ids->str);
  return NULL;
}
