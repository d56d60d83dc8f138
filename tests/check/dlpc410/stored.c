/* SPDX-License-Identifier: LGPL-2.1-or-later */

/* A stream of version 1 for the DLP9500, packed field by field from the
 * format's description. It has every flag and block operation, and never
 * changes. Byte x of row y is (x + 3 y) mod 251.
 *
 * It loads rows 71, 72 and 1079, and shows them for 1000 cycles under red and
 * 500 under green and blue. It clears block 0, which holds row 71, and gives
 * 250 more cycles of blue. Then it parks, and asserts power float. */

#include "ext/models/dlpc410-stream.h"
#include "tests/check/common/check.h"

#define HEADER_OF_FIRST_LOAD 64

static void
note (const gchar *text, gpointer warnings)
{
  g_string_append (warnings, text);
}

static DlpModel *
play (gsize offset, guint8 change, GString *warnings)
{
  DlpModel *model = dlp_model_new ("dlpc410-stream",
      &(DlpModelConfig){ gst_dlp_dmd_get_info (GST_DLP_DMD_DLP9500),
          .warn = note, .user_data = warnings });
  DlpPorts *ports = dlp_model_get_ports (model);
  DlpStreamPort *port = ports->open_stream (ports, "sample", NULL);
  g_autofree guint8 *data = NULL;
  gsize size;

  fail_unless (g_file_get_contents (STORED "dlpc410-stream-1.bin",
      (gchar **) &data, &size, NULL));
  data[offset] ^= change;
  assert_equals_int (port->write (port, data, size, 1, NULL, NULL), size);
  dlp_port_close (port);
  return model;
}

GST_START_TEST (a_stream_of_version_1_opens_whole)
{
  static const guint rows[] = { 71, 72, 1079 };
  g_autoptr (GString) warnings = g_string_new (NULL);
  g_autoptr (DlpModel) model = play (0, 0, warnings);
  DlpDlpc410StreamModelState state = dlp_dlpc410_stream_model_get_state (model);

  assert_equals_string (warnings->str, "");
  assert_equals_int (state.records, 13);
  assert_equals_int (state.skipped + state.underruns, 0);
  fail_unless (dlp_dlpc410_stream_model_get_dmd (model)->power_floated);
  for (guint led = 0; led < 3; led++) {
    const guint64 *lit = dlp_dlpc410_stream_model_get_lit (model, led);

    for (guint i = 0; i < 3 * 1920; i++) {
      guint y = rows[i / 1920], x = i % 1920;
      guint64 cycles = led == 0 ? 1000 : led == 2 && y != 71 ? 750 : 500;
      guint on = (x / 8 + 3 * y) % 251 >> (7 - x % 8) & 1;

      if (lit[y * 1920 + x] != on * cycles * 40)
        fail ("column %u of row %u is wrong under LED %u", x, y, led);
    }
  }
}
GST_END_TEST;

static const struct
{
  gsize offset;
  guint8 change;
  const gchar *complaint;
} damages[] = {
  { 0, 0x80, "signature" },
  { 8, 3, "version" },
  { 9, 1, "another DMD" },
  { 10, 0x40, "reserved" },
  { 31, 1, "reserved" },
  { 12, 2, "no cycles" },
  { 17, 4, "rows that the DMD lacks" },
};

GST_START_TEST (a_damaged_stream_is_reported_and_stays_dark)
{
  g_autoptr (GString) warnings = g_string_new (NULL);
  g_autoptr (DlpModel) model =
      play (HEADER_OF_FIRST_LOAD + damages[__i__].offset, damages[__i__].change,
          warnings);

  assert_contains (warnings->str, damages[__i__].complaint);
  assert_equals_int (dlp_dlpc410_stream_model_get_state (model).records, 2);
  assert_equals_int (dlp_dlpc410_stream_model_get_dmd (model)->rows_written, 0);
}
GST_END_TEST;

DLP_CHECK_MAIN (stored, {
  ADD_TEST (a_stream_of_version_1_opens_whole);
  ADD_TABLE_TEST (a_damaged_stream_is_reported_and_stays_dark, damages);
})
