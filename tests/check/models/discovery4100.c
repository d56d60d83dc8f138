/* SPDX-License-Identifier: LGPL-2.1-or-later */

/* The Discovery 4100, driven by USB transfers. */

#include "ext/models/discovery4100.h"
#include "tests/check/models/board.h"

static const gchar *const dmds[] = { "dlp7000", "dlp9500", "dlp650lnir" };
static Board *board;
static DlpUsbPort *usb;

static gboolean
reopen (void)
{
  dlp_port_close (usb);
  usb = board->ports->open_usb (board->ports,
      &(DlpUsbConfig){ 0x0451, { 0xaf32, 0xaf33 } }, NULL);
  return usb != NULL;
}

static void
plug_in (const gchar *dmd)
{
  board = board_new ("discovery4100",
      (DlpModelConfig){ gst_dlp_dmd_find_info (dmd) });
  fail_unless (reopen ());
}

static void
unplug (void)
{
  dlp_port_close (g_steal_pointer (&usb));
  board_free (board);
}

static gboolean
control (guint8 type, guint8 request, guint16 value, guint8 *data, gsize size)
{
  return usb->control (usb, (DlpUsbRequest){ type, request, value }, data, size,
      1000000, NULL);
}

static guint
ask (guint8 request, guint16 value)
{
  guint8 data[2];

  fail_unless (control (0xc0, request, value, data, 2));
  return data[0] << 8 | data[1];
}

static void
set (guint8 address, guint16 value)
{
  fail_unless (control (0x40, 0xba, address, (guint8[]){ value >> 8, value },
      2));
}

static void
cycles (guint count)
{
  set (0x20, count);
  set (0x03, 1);
}

static guint32
paint_bits (guint x, guint y)
{
  return paint_noise (x / 8, y) & 0x80 >> x % 8 ? 0xffffff : 0;
}

/* Sends rows of paint_bits(), filled to a multiple of @packet bytes. */
static void
send_rows (guint first, guint count, guint packet)
{
  guint row_size = board->config.dmd->width / 8;
  gsize size = (count * row_size + packet - 1) / packet * packet;
  guint8 *data = g_malloc0 (size);

  for (guint i = 0; i < count * row_size; i++)
    data[i] = paint_noise (i % row_size, first + i / row_size);
  fail_unless (usb->bulk_out (usb, 0x02, data, size, 1000000, NULL, NULL));
  g_free (data);
}

static void
load (guint row_md, guint first, guint count)
{
  set (0x14, row_md);
  set (0x03, 0x10);
  send_rows (first, count, 512);
  cycles (count);
}

static void
load_frame (void)
{
  guint height = board->config.dmd->height;

  set (0x17, 0);
  load (3, 0, 1);
  load (1, 1, 71);
  for (guint y = 72; y < height; y += 400)
    load (1, y, MIN (400, height - y));
}

static void
operate (guint blk_md, guint blk_ad)
{
  set (0x14, 0);
  set (0x17, blk_md);
  set (0x18, blk_ad);
  for (guint i = 0; i < 4; i++)
    cycles (1);
  board_wait (board, 1000);
  set (0x17, 0);
  cycles (2);
}

GST_START_TEST (tis_sequences_show_a_pattern)
{
  plug_in (dmds[__i__]);
  assert_equals_int (usb->product, 0xaf33);
  assert_equals_int (ask (0xba, 0x00), 0xac02);
  assert_equals_int (ask (0xba, 0x10), ((gint[]){ 1, 0, 7 })[__i__]);
  set (0x24, 2);
  load_frame ();
  fail_if (board_shows (board, paint_bits));
  operate (3, 8);
  set (0x22, 1);
  fail_unless (reopen ());
  fail_unless (board_shows (board, paint_bits));

  DlpDiscovery4100ModelCounters counters =
      dlp_discovery4100_model_get_counters (board->model);
  assert_equals_int (counters.frame_pulses, 1);
  assert_equals_int (counters.most_rows, 400);
  assert_equals_int (counters.bulk_transfers, __i__ == 1 ? 5 : 4);

  operate (3, 12);
  fail_unless (board_is_dark (board));
  operate (3, 8);
  fail_unless (board_shows (board, paint_bits));
  unplug ();
}
GST_END_TEST;

GST_START_TEST (the_generator_and_power_float_keep_patterns_away)
{
  plug_in ("dlp7000");
  load_frame ();
  operate (3, 8);
  assert_warned (board, "test pattern generator");
  assert_equals_int (board_pixel (board, 63, 0), 0xffffff);
  assert_equals_int (board_pixel (board, 64, 0), 0);

  set (0x24, 2);
  set (0x16, 0x08);
  set (0x16, 0x18);
  assert_quiet (board);
  load_frame ();
  operate (3, 8);
  assert_warned (board, "power float");
  fail_unless (board_is_dark (board));
  fail_unless (dlp_discovery4100_model_get_dmd (board->model)->power_floated);
  unplug ();
}
GST_END_TEST;

GST_START_TEST (the_fifo_has_its_traps)
{
  plug_in ("dlp650lnir");
  const guint8 *memory = dlp_discovery4100_model_get_dmd (board->model)->memory;
  set (0x24, 2);
  load (3, 0, 1);
  set (0x14, 1);
  send_rows (1, 1, 512);
  assert_warned (board, "filling is still in the FIFO");
  cycles (1);
  assert_equals_int (memory[0], paint_noise (0, 0) & 0xff);
  assert_equals_int (memory[160], 0);

  set (0x03, 0x10);
  send_rows (0, 500, 512);
  assert_warned (board, "overflowed");
  set (0x03, 0x10);
  send_rows (0, 1, 160);
  assert_warned (board, "multiple of 512");
  cycles (1);
  assert_warned (board, "ran dry");
  set (0x14, 0);
  cycles (60000);
  set (0x17, 0);
  assert_warned (board, "before the run");
  unplug ();

  plug_in ("dlp9500");
  set (0x24, 2);
  load (3, 0, 1);
  load (1, 1, 17);
  assert_warned (board, "odd number of DLP9500 rows");
  memory = dlp_discovery4100_model_get_dmd (board->model)->memory;
  assert_equals_int (memory[17 * 240 + 231], paint_noise (231, 17) & 0xff);
  assert_equals_int (memory[17 * 240 + 232], paint_noise (232, 16) & 0xff);
  unplug ();
}
GST_END_TEST;

GST_START_TEST (registers_and_requests_are_checked)
{
  fail_if (dlp_model_new ("discovery4100",
      &(DlpModelConfig){ gst_dlp_dmd_find_info ("dlp2000") }));
  plug_in ("dlp7000");
  assert_equals_int (ask (0xbd, 0), 0x0200);
  assert_equals_int (ask (0xba, 0x16), 0x0018);
  set (0x19, 5);
  assert_equals_int (ask (0xba, 0x19), 0x14);
  dlp_discovery4100_model_set_dmd_type (board->model, 15);
  assert_equals_int (ask (0xba, 0x10), 15);
  assert_equals_int (ask (0xba, 0x03), 0xdead);
  assert_warned (board, "no register 0x03 to read");
  set (0x10, 1);
  assert_warned (board, "no register 0x10 to write");
  set (0x14, 4);
  assert_warned (board, "bits");
  fail_if (control (0x40, 0xb0, 0, (guint8[2]){ 0 }, 2));
  assert_warned (board, "no request 0xB0");
  fail_if (usb->bulk_out (usb, 0x04, NULL, 0, 0, NULL, NULL));
  assert_warned (board, "endpoint");
  unplug ();
}
GST_END_TEST;

GST_START_TEST (a_trigger_runs_one_cycle)
{
  plug_in ("dlp7000");
  set (0x24, 2);
  load_frame ();
  set (0x14, 0);
  set (0x17, 3);
  set (0x18, 8);
  dlp_discovery4100_model_trigger (board->model);
  set (0x16, 0x38);
  assert_equals_int (ask (0xba, 0x21), 0);
  fail_if (board_shows (board, paint_bits));
  board_wait (board, 10000);
  assert_equals_int (ask (0xba, 0x21), 1);
  fail_unless (board_shows (board, paint_bits));

  dlp_discovery4100_model_set_trigger_delay (board->model, -1);
  set (0x16, 0x18);
  set (0x16, 0x38);
  board_wait (board, 9000000);
  assert_equals_int (ask (0xba, 0x21), 0);
  dlp_discovery4100_model_trigger (board->model);
  assert_equals_int (dlp_discovery4100_model_get_register (board->model, 0x21),
      1);
  assert_equals_int (
      dlp_discovery4100_model_get_counters (board->model).triggers, 2);
  unplug ();
}
GST_END_TEST;

GST_START_TEST (a_cold_board_needs_firmware)
{
  guint8 code[] = { 0x02, 0x00, 0x00 }, halt = 1, run = 0;

  plug_in ("dlp7000");
  dlp_discovery4100_model_start_cold (board->model);
  fail_unless (reopen ());
  assert_equals_int (usb->product, 0xaf32);
  fail_if (control (0xc0, 0xba, 0, code, 2));
  assert_warned (board, "only request 0xA0");
  fail_unless (control (0x40, 0xa0, 0, code, 3));
  assert_warned (board, "must be halted");
  fail_unless (control (0x40, 0xa0, 0xe600, &halt, 1));
  fail_unless (control (0x40, 0xa0, 0xe600, &run, 1));
  assert_warned (board, "no code");
  fail_unless (control (0x40, 0xa0, 0xe600, &halt, 1));
  fail_if (control (0x40, 0xa0, 0x3ffe, code, 3));
  assert_warned (board, "internal RAM");
  fail_unless (control (0x40, 0xa0, 0, code, 3));
  fail_unless (control (0x40, 0xa0, 0xe600, &run, 1));

  assert_port_error (usb->bulk_out (usb, 2, NULL, 0, 0, NULL, &error), GONE);
  board_wait (board, 1499999);
  fail_if (reopen ());
  board_wait (board, 1);
  fail_unless (reopen ());
  assert_equals_int (usb->product, 0xaf33);
  assert_equals_int (ask (0xba, 0x10), 0x10);
  unplug ();
}
GST_END_TEST;

/* The words are as on the wire. Returns the answer to request 0xBC. */
static guint
configure (guint32 sync, guint32 device)
{
  guint8 image[1024] = { 0 };

  dlp_bytes_put_be (image + 0x30, 4, sync);
  dlp_bytes_put_be (image + 0x80, 4, device);
  fail_unless (control (0x40, 0xbb, 0, image, 2));
  fail_unless (usb->bulk_out (usb, 0x08, image, sizeof image, 0, NULL, NULL));
  return ask (0xbc, 0);
}

GST_START_TEST (the_fpga_needs_a_reversed_image_and_220_ms)
{
  plug_in ("dlp7000");
  dlp_discovery4100_model_drop_fpga (board->model);
  assert_equals_int (ask (0xbc, 0), 0xbc01);
  assert_equals_int (ask (0xba, 0x00), 0);
  set (0x24, 2);
  assert_warned (board, "no design");
  fail_unless (usb->bulk_out (usb, 0x08, (guint8[512]){ 0 }, 512, 0, NULL,
      NULL));
  assert_warned (board, "without request 0xBB");

  assert_equals_int (configure (0xaa995566, 0x02896093), 0xbc00);
  assert_warned (board, "reversed");
  assert_equals_int (configure (0, 0x409106c9), 0xbc00);
  assert_warned (board, "sync word");
  assert_equals_int (configure (0x5599aa66, 0x409106c8), 0xbc00);
  assert_warned (board, "device code");
  assert_equals_int (configure (0x5599aa66, 0x409106c9), 0xbc01);
  assert_equals_int (ask (0xba, 0x24), 3);
  set (0x24, 2);
  cycles (1);
  assert_warned (board, "220 ms");
  board_wait (board, 220000);
  load_frame ();
  operate (3, 8);
  fail_unless (board_shows (board, paint_bits));
  unplug ();
}
GST_END_TEST;

DLP_CHECK_MAIN (discovery4100,
    ADD_TABLE_TEST (tis_sequences_show_a_pattern, dmds),
    ADD_TEST (the_generator_and_power_float_keep_patterns_away),
    ADD_TEST (the_fifo_has_its_traps),
    ADD_TEST (registers_and_requests_are_checked),
    ADD_TEST (a_trigger_runs_one_cycle), ADD_TEST (a_cold_board_needs_firmware),
    ADD_TEST (the_fpga_needs_a_reversed_image_and_220_ms))
