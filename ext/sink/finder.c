/* SPDX-License-Identifier: LGPL-2.1-or-later */

#include "ext/sink/finder.h"

#include <string.h>

/* A cape's EEPROM has a signature and, further on, a part number. */
#define CAPE_SIGNATURE "\xaa\x55\x33\xee"
#define CAPE_PART_OFFSET 58
#define EVM_PART "DLPDLCR2000"

static const struct
{
  const gchar *board;
  DlpUsbConfig ids;
  gboolean is_hid;
  const gchar *caps;
} usb_boards[] = {
  { "discovery4100", { 0x0451, { 0xaf32, 0xaf33 } }, FALSE,
      "video/x-dlp-bitplanes, format=GRAY, depth=1" },
  { "lightcrafter6500", { 0x0451, { 0xc900 } }, TRUE,
      "video/x-raw, width=1920, height=1080" },
};

static void
free_found (gpointer data)
{
  DlpFoundBoard *found = data;

  dlp_board_free (found->board);
  g_free (found->place);
  g_free (found);
}

static void
add_board (GPtrArray *boards, const gchar *name, const gchar *caps,
    const gchar *property, const gchar *place)
{
  DlpFoundBoard found = { dlp_board_load (name, NULL, NULL), caps, property };

  if (!found.board)
    return;
  found.place = g_utf8_make_valid (place, -1);
  g_ptr_array_add (boards, g_memdup2 (&found, sizeof found));
}

static void
find_on_usb (const DlpMachine *machine, GPtrArray *boards)
{
  for (guint kind = 0; kind < G_N_ELEMENTS (usb_boards); kind++) {
    g_autoptr (GPtrArray) devices = usb_boards[kind].is_hid
        ? machine->list_hid_devices (&usb_boards[kind].ids)
        : machine->list_usb_devices (&usb_boards[kind].ids);

    for (guint i = 0; i < devices->len; i++)
      add_board (boards, usb_boards[kind].board, usb_boards[kind].caps,
          "usb-port", ((const DlpUsbInfo *) devices->pdata[i])->location);
  }
}

static gboolean
has_evm (const DlpMachine *machine, const gchar *bus)
{
  const gsize needed = CAPE_PART_OFFSET + strlen (EVM_PART);
  g_autoptr (GBytes) eeprom =
      machine->read_eeprom (bus, DLP_CAPE_EEPROM_ADDRESS, needed, NULL);

  if (!eeprom || g_bytes_get_size (eeprom) < needed)
    return FALSE;

  const gchar *data = g_bytes_get_data (eeprom, NULL);
  return memcmp (data, CAPE_SIGNATURE, strlen (CAPE_SIGNATURE)) == 0 &&
      memcmp (data + CAPE_PART_OFFSET, EVM_PART, strlen (EVM_PART)) == 0;
}

/* On other computers no profile would have the right wiring. */
static void
find_on_i2c (const DlpMachine *machine, GPtrArray *boards)
{
  g_autofree gchar *compatible = dlp_read_compatible (machine);
  gboolean is_pi = compatible && strstr (compatible, DLP_COMPATIBLE_PI);

  if (!is_pi && !(compatible && strstr (compatible, DLP_COMPATIBLE_BEAGLEBONE)))
    return;

  g_autoptr (GPtrArray) adapters = machine->list_i2c_adapters (NULL);
  for (guint i = 0; i < adapters->len; i++) {
    const DlpI2cAdapterInfo *adapter = adapters->pdata[i];

    if (has_evm (machine, adapter->device))
      add_board (boards, is_pi ? "dlpdlcr2000evm-rpi" : "dlpdlcr2000evm",
          "video/x-raw", "i2c-device", adapter->device);
  }
}

GPtrArray *
dlp_find_boards (const DlpMachine *machine)
{
  GPtrArray *boards = g_ptr_array_new_with_free_func (free_found);

  find_on_usb (machine, boards);
  find_on_i2c (machine, boards);
  return boards;
}

gchar *
dlp_read_compatible (const DlpMachine *machine)
{
  g_autofree gchar *path =
      g_build_filename (machine->root, "proc/device-tree/compatible", NULL);
  gchar *text;
  gsize size;

  if (!g_file_get_contents (path, &text, &size, NULL))
    return NULL;
  for (gsize i = 0; i < size; i++) {
    if (!text[i])
      text[i] = ' ';
  }
  return text;
}
