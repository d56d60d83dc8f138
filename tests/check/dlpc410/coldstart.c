/* SPDX-License-Identifier: LGPL-2.1-or-later */

/* The Discovery 4100's cold start, with made-up files of the real layouts. */

#include "ext/controllers/dlpc410/firmware.h"
#include "ext/models/discovery4100.h"
#include "tests/check/dlpc410/rig.h"

#include <glib/gstdio.h>

#define IMAGE_SIZE 1569584

/* 02 00 80 at address 0, and 80 FE at 0x80. */
#define VECTOR ":030000000200807B"
#define LOOP ":0200800080FE00"
#define END ":00000001FF"

static GBytes *
make_image (gsize header, gsize size, guint32 sync, guint32 device)
{
  guint8 *data = g_malloc0 (header + size);

  memcpy (data + header + 0x30, &(guint32){ GUINT32_TO_BE (sync) }, 4);
  memcpy (data + header + 0x80, &(guint32){ GUINT32_TO_BE (device) }, 4);
  return g_bytes_new_take (data, header + size);
}

static gchar *
save (GBytes *taken)
{
  g_autoptr (GBytes) bytes = taken;
  gchar *path;

  g_close (g_file_open_tmp ("d4100-XXXXXX", &path, NULL), NULL);
  fail_unless (g_file_set_contents_full (path, g_bytes_get_data (bytes, NULL),
      g_bytes_get_size (bytes), 0, 0600, NULL));
  return path;
}

static const struct
{
  const gchar *text, *problem;
} hex_files[] = {
  { VECTOR "\n" LOOP "\n" END "\n" },
  { "\xef\xbb\xbf" VECTOR "\r\n\r\n  :0200800080fe00 \r\n" END "\r\n\x1a" },
  { "My firmware\r# notes\r:020000040000FA\r" LOOP " ; loop\r" VECTOR
    "\r" END },
  { VECTOR "\n:0200800080FE01\n" END,
      "line 2, is no good as FX2 firmware: its checksum" },
  { VECTOR "\n:0200800080FE\n" END, "length" },
  { VECTOR "\n0200800080FE00\n" END, "colon" },
  { VECTOR "\n:02008000x0FE00\n" END, "hexadecimal" },
  { VECTOR "\n:023FFF0080FE42\n" END, "outside" },
  { ":020000040001F9\n" VECTOR "\n" END, "outside" },
  { VECTOR "\n" END "\n" LOOP "\n" END, "follows the end record" },
  { VECTOR "\n" LOOP "\n", "cut short" },
  { LOOP "\n" END, "no code at address 0" },
  { "", "holds no FX2 firmware" },
};

GST_START_TEST (intel_hex_is_read_or_its_fault_named)
{
  for (guint i = 0; i < G_N_ELEMENTS (hex_files); i++) {
    g_autoptr (GError) error = NULL;
    g_autoptr (GBytes) file =
        g_bytes_new (hex_files[i].text, strlen (hex_files[i].text));
    g_autofree DlpFx2Firmware *firmware =
        dlp_fx2_firmware_parse (file, "a.hex", &error);
    guint used = 0;

    fail_unless (!firmware == !!hex_files[i].problem, "file %u", i);
    if (!firmware) {
      assert_contains (error->message, hex_files[i].problem);
      continue;
    }
    for (guint at = 0; at < DLP_FX2_RAM_END; at++)
      used += firmware->used[at];
    assert_equals_int (used, 5);
    assert_equals_int (GST_READ_UINT24_BE (firmware->bytes), 0x020080);
    assert_equals_int (GST_READ_UINT16_BE (firmware->bytes + 0x80), 0x80fe);
  }
}
GST_END_TEST;

GST_START_TEST (the_table_is_found_anywhere_in_a_driver)
{
  static const gsize offsets[] = { 0x1000, 0x1600, 0x1603 };

  for (guint i = 0; i < G_N_ELEMENTS (offsets); i++) {
    guint8 data[0x2000] = "MZ", *entry = data + offsets[i];

    for (guint n = 12; n-- > 0; entry += 22) {
      entry[0] = 16;
      entry[2] = 32 * n % 256;
      entry[3] = 32 * n / 256;
      memset (entry + 5, 100 + n, 16);
    }
    g_autoptr (GBytes) unended = g_bytes_new (data, sizeof data);
    fail_if (dlp_fx2_firmware_parse (unended, "a.sys", NULL));

    entry[4] = 1;
    g_autoptr (GBytes) file = g_bytes_new (data, sizeof data);
    g_autofree DlpFx2Firmware *firmware =
        dlp_fx2_firmware_parse (file, "a.sys", NULL);
    fail_unless (firmware != NULL);
    for (guint at = 0; at < 1024; at++)
      assert_equals_int (firmware->used[at] ? firmware->bytes[at] : 0,
          at < 12 * 32 && at % 32 < 16 ? 100 + at / 32 : 0);
  }
}
GST_END_TEST;

static const struct
{
  gsize header, size;
  guint32 sync, device;
  const gchar *problem;
} images[] = {
  { 0, IMAGE_SIZE, 0xaa995566, 0x02896093 },
  { 97, IMAGE_SIZE, 0xaa995566, 0x02896093 },
  { 0, IMAGE_SIZE - 1, 0xaa995566, 0x02896093, "cut short" },
  { 0, IMAGE_SIZE, 0x5599aa66, 0x409106c9, "bits reversed" },
  { 0, IMAGE_SIZE, 0xaa995566, 0x028d6093, "another FPGA" },
  { 0, 200, 0, 0, "not an FPGA bitstream" },
};

GST_START_TEST (a_cold_board_starts_or_is_sent_nothing)
{
  static const gchar hex[] = VECTOR "\n" LOOP "\n" END "\n";
  g_autofree gchar *firmware = save (g_bytes_new (hex, strlen (hex)));
  g_autofree gchar *image = save (make_image (images[__i__].header,
      images[__i__].size, images[__i__].sync, images[__i__].device));
  g_autoptr (Rig) rig = rig_new ("discovery4100", "firmware", firmware,
      "fpga-image", image, NULL);
  g_autoptr (GstBuffer) frame = make_noise (rig->dmd, 1, 1);

  dlp_discovery4100_model_start_cold (rig->model);
  gboolean started = rig_start (rig);
  g_remove (firmware);
  g_remove (image);
  if (images[__i__].problem) {
    assert_fails (rig, started, images[__i__].problem);
    assert_equals_int (dlp_model_count_transfers (rig->model), 0);
    return;
  }

  /* The second start needs neither file. */
  assert_works (rig,
      started && rig_close (rig, DLP_ON_STOP_PARK) && rig_start (rig) &&
          rig_show (rig, frame));
  fail_unless (mirrors_match (dlp_discovery4100_model_get_dmd (rig->model)
                                  ->mirrors,
      rig->dmd, frame, 0));
  fail_unless (g_pattern_match_simple (
      "firmware:start firmware:complete "
      "fpga-image:start fpga-image:continue *fpga-image:complete ",
      rig->progress->str));
}
GST_END_TEST;

GST_START_TEST (missing_files_are_asked_for)
{
  g_autoptr (Rig) rig = rig_new ("discovery4100", NULL);

  /* Its DMD type now reads 16, which masked to 4 bits is a DLP9500. */
  dlp_discovery4100_model_drop_fpga (rig->model);
  assert_fails (rig, rig_start (rig), "set fpga-image");
  assert_works (rig, rig_open (rig, DLP_ACCESS_INSPECT));
  g_autoptr (GstStructure) status = dlp_device_describe (rig->device, NULL);
  assert_equals_string (gst_structure_get_string (status, "dmd"), "unknown");
  assert_fails (rig, rig_close (rig, DLP_ON_STOP_PARK), "SW3");

  dlp_discovery4100_model_start_cold (rig->model);
  assert_fails (rig, rig_start (rig), "set firmware to D4100Loader.sys");
}
GST_END_TEST;

DLP_CHECK_MAIN (coldstart, {
  ADD_TEST (intel_hex_is_read_or_its_fault_named);
  ADD_TEST (the_table_is_found_anywhere_in_a_driver);
  ADD_TABLE_TEST (a_cold_board_starts_or_is_sent_nothing, images);
  ADD_TEST (missing_files_are_asked_for);
})
