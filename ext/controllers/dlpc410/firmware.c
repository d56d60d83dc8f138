/* SPDX-License-Identifier: LGPL-2.1-or-later */

#include "ext/controllers/dlpc410/firmware.h"

#include "gst/lib/textfile.h"

#include <string.h>

#define LOWER_RAM_END 0x4000
#define UPPER_RAM_START 0xe000

/* A record in a driver's table: length, address, type and data, padded. */
#define ENTRY_SIZE 22
#define ENTRY_DATA 5
#define ENTRY_MAX_LENGTH 16

/* A record in Intel HEX: length, address, type, data and checksum. */
#define HEX_DATA 4
#define HEX_OVERHEAD 5
#define HEX_MAX_FILE (1 << 20)

enum
{
  RECORD_DATA,
  RECORD_END,
  RECORD_SEGMENT,
  RECORD_SEGMENT_START,
  RECORD_LINEAR,
  RECORD_LINEAR_START,
};

/* The bitstream of a Virtex-5 LX50. */
#define IMAGE_SIZE 1569584
#define SYNC_OFFSET 0x30
#define SYNC_WORD 0xaa995566
#define SYNC_WORD_REVERSED 0x5599aa66
#define DEVICE_OFFSET 0x80
#define DEVICE_CODE 0x02896093
#define MAX_BIT_HEADER 1024

#define refuse(error, ...) \
  (g_set_error (error, GST_RESOURCE_ERROR, GST_RESOURCE_ERROR_SETTINGS, \
       __VA_ARGS__), \
      FALSE)

/* GST_READ_UINT16_BE() and its kin load from odd addresses as they are. */
static guint
read_be16 (const guint8 *data)
{
  return data[0] << 8 | data[1];
}

static guint32
read_be32 (const guint8 *data)
{
  return read_be16 (data) << 16 | read_be16 (data + 2);
}

static guint
entry_address (const guint8 *entry)
{
  return entry[2] | entry[3] << 8;
}

static gboolean
is_in_ram (guint address, guint length)
{
  return address + length <= LOWER_RAM_END ||
      (address >= UPPER_RAM_START && address + length <= DLP_FX2_RAM_END);
}

static void
store (DlpFx2Firmware *firmware, guint address, const guint8 *data,
    guint length)
{
  memcpy (firmware->bytes + address, data, length);
  memset (firmware->used + address, TRUE, length);
}

static gboolean
is_data_entry (const guint8 *entry)
{
  return entry[0] >= 1 && entry[0] <= ENTRY_MAX_LENGTH &&
      entry[4] == RECORD_DATA && is_in_ram (entry_address (entry), entry[0]);
}

/* Its place differs from build to build, so this takes the longest run of data
 * entries that sets the reset vector and is closed by an end entry. */
static gboolean
parse_table (DlpFx2Firmware *firmware, const guint8 *data, gsize size)
{
  gsize best_start = 0, best_size = 0;

  for (gsize phase = 0; phase < ENTRY_SIZE; phase++) {
    gboolean has_vector = FALSE;

    for (gsize start = phase, at = phase; at + ENTRY_SIZE <= size;
         at += ENTRY_SIZE) {
      if (is_data_entry (data + at)) {
        has_vector |= entry_address (data + at) == 0 && data[at] >= 3;
        continue;
      }
      if (has_vector && data[at] == 0 && data[at + 4] == RECORD_END &&
          at - start > best_size) {
        best_start = start;
        best_size = at - start;
      }
      start = at + ENTRY_SIZE;
      has_vector = FALSE;
    }
  }

  /* A few entries can be chance. */
  if (best_size < 8 * ENTRY_SIZE)
    return FALSE;
  for (gsize at = best_start; at < best_start + best_size; at += ENTRY_SIZE)
    store (firmware, entry_address (data + at), data + at + ENTRY_DATA,
        data[at]);
  return TRUE;
}

/* Each of these two returns what is wrong with the record, or NULL. */

static const gchar *
decode_record (const gchar *text, guint8 record[HEX_OVERHEAD + G_MAXUINT8])
{
  guint size = 0;
  guint8 sum = 0;

  for (; *text && !strchr (";#", *text); text++) {
    if (g_ascii_isspace (*text))
      continue;
    if (!g_ascii_isxdigit (text[0]) || !g_ascii_isxdigit (text[1]))
      return "it is not pairs of hexadecimal digits";
    if (size == HEX_OVERHEAD + G_MAXUINT8)
      return "it is too long";
    record[size] = g_ascii_xdigit_value (*text++) << 4;
    record[size] |= g_ascii_xdigit_value (*text);
    sum += record[size++];
  }
  if (size < HEX_OVERHEAD || size - HEX_OVERHEAD != record[0])
    return "it is not of the length that it states";
  return sum ? "its checksum is wrong" : NULL;
}

static const gchar *
take_record (DlpFx2Firmware *firmware, const guint8 *record)
{
  static const gchar outside[] = "it lies outside the FX2's internal RAM";
  guint length = record[0], address = read_be16 (record + 1);

  switch (record[3]) {
    case RECORD_DATA:
      if (!is_in_ram (address, length))
        return outside;
      store (firmware, address, record + HEX_DATA, length);
      return NULL;
    case RECORD_SEGMENT:
    case RECORD_LINEAR:
      return length != 2 || read_be16 (record + HEX_DATA) ? outside : NULL;
    case RECORD_END:
    case RECORD_SEGMENT_START:
    case RECORD_LINEAR_START:
      return NULL;
    default:
      return "its type is unknown";
  }
}

static gboolean
refuse_kind (const gchar *name, GError **error)
{
  return refuse (error,
      "%s holds no FX2 firmware: set firmware to D4100Loader.sys or "
      "D4100_usb.dll from TI's D4100 Explorer, or to an Intel HEX file",
      name);
}

static gboolean
parse_hex (DlpFx2Firmware *firmware, GBytes *file, const gchar *name,
    GError **error)
{
  g_auto (GStrv) lines = g_bytes_get_size (file) <= HEX_MAX_FILE
      ? dlp_text_to_lines (file, name, NULL)
      : NULL;
  guint8 record[HEX_OVERHEAD + G_MAXUINT8] = { 0 };
  guint n_records = 0;

  for (guint i = 0; lines && lines[i]; i++) {
    const gchar *line = g_strchug (lines[i]), *problem;

    /* Titles and comments pass, but not a record that has lost its colon. */
    if (*line == ':' && record[3] == RECORD_END)
      problem = "it follows the end record";
    else if (*line == ':')
      problem = decode_record (line + 1, record);
    else if (!decode_record (line, (guint8[sizeof record]){ 0 }))
      problem = "it lacks its colon";
    else
      continue;

    if (problem || (problem = take_record (firmware, record)))
      return refuse (error,
          "%s, line %u, is no good as FX2 firmware: %s. Fetch the file again",
          name, i + 1, problem);
    n_records++;
  }

  if (n_records == 0)
    return refuse_kind (name, error);
  if (record[3] != RECORD_END)
    return refuse (error,
        "%s is cut short: it has no end record. Fetch the file again", name);
  return firmware->used[0] ||
      refuse (error,
          "%s has no code at address 0, where the FX2 starts: set firmware to "
          "the board's whole firmware",
          name);
}

DlpFx2Firmware *
dlp_fx2_firmware_parse (GBytes *file, const gchar *name, GError **error)
{
  g_autofree DlpFx2Firmware *firmware = g_new0 (DlpFx2Firmware, 1);
  gsize size;
  const guint8 *data = g_bytes_get_data (file, &size);

  return parse_table (firmware, data, size) ||
          parse_hex (firmware, file, name, error)
      ? g_steal_pointer (&firmware)
      : NULL;
}

/* A .bit file has a header of no fixed length before the bitstream. */
static gboolean
find_bitstream (const guint8 *data, gsize size, guint32 sync, gsize *start)
{
  for (*start = 0;
       *start <= MAX_BIT_HEADER && *start + DEVICE_OFFSET + 4 <= size;
       ++*start) {
    if (read_be32 (data + *start + SYNC_OFFSET) == sync)
      return TRUE;
  }
  return FALSE;
}

GBytes *
dlp_fpga_image_parse (GBytes *file, const gchar *name, GError **error)
{
  gsize size, start;
  const guint8 *data = g_bytes_get_data (file, &size);
  const gchar *problem;

  if (!find_bitstream (data, size, SYNC_WORD, &start))
    problem = find_bitstream (data, size, SYNC_WORD_REVERSED, &start)
        ? "has its bits reversed, as for a PROM"
        : "is not an FPGA bitstream";
  else if (read_be32 (data + start + DEVICE_OFFSET) != DEVICE_CODE)
    problem = "is for another FPGA than the board's Virtex-5 LX50";
  else if (size - start != IMAGE_SIZE)
    problem = size - start < IMAGE_SIZE ? "is cut short" : "is too long";
  else
    return g_bytes_new_from_bytes (file, start, IMAGE_SIZE);

  g_set_error (error, GST_RESOURCE_ERROR, GST_RESOURCE_ERROR_SETTINGS,
      "%s %s: set fpga-image to D4100_GUI_FPGA.bin (%u bytes) from TI's D4100 "
      "Explorer",
      name, problem, IMAGE_SIZE);
  return NULL;
}
