/* SPDX-License-Identifier: LGPL-2.1-or-later */

/* Whatever a model is sent, it still gives pictures of its DMD's size. */

#include "tests/check/models/board.h"

#include "ext/models/dlpc410.h"

static const struct
{
  const gchar *controller, *dmd;
  guint width, height;
} boards[] = { { "dlpc2607", "dlp2000", 320, 240 },
  { "dlpc2607", "vga024", 33, 1 }, { "dlpc100", "dlp1700", 640, 480 },
  { "discovery4100", "dlp9500" }, { "discovery4100", "dlp650lnir" },
  { "dlpc900", "dlp6500", 64, 48 } };

#define pick(random, table) (table)[g_rand_int (random) % G_N_ELEMENTS (table)]

/* Mostly zeros and small numbers, which get past the first checks. */
static void
fill (GRand *random, guint8 *data, gsize size)
{
  static const guint8 masks[] = { 0, 0, 0, 0, 0, 1, 1, 3, 31, 255 };

  for (gsize i = 0; i < size; i++)
    data[i] = g_rand_int (random) & pick (random, masks);
}

static void
poke_i2c (Board *board, GRand *random)
{
  DlpLinePort *line = pick (random, board->lines);
  guint8 data[8];

  fill (random, data, sizeof data);
  data[0] = g_rand_int (random) % (data[7] ? 0x40 : 0x100);
  board->i2c->write (board->i2c, data, data[6] > 3 ? data[6] % 8 : 5, NULL);
  board->i2c->write (board->i2c, (guint8[]){ 0x15, data[0] }, 2, NULL);
  board->i2c->read (board->i2c, data, data[5] % 8, NULL);
  if (line)
    line->set (line, g_rand_int (random) % 100, NULL);
}

static void
poke_usb (DlpUsbPort *usb, GRand *random)
{
  static const guint8 registers[] = { 3, 3, 0x14, 0x15, 0x17, 0x18, 0x20,
    0x24 };
  DlpUsbRequest request = { 0x40, 0xba, pick (random, registers) };
  guint dice = g_rand_int (random) % 1000;
  guint8 data[1100];

  fill (random, data, dice < 100 ? sizeof data : 2);
  if (dice < 100) {
    usb->bulk_out (usb, dice < 90 ? 2 : 8, data,
        g_rand_int (random) % sizeof data, 0, NULL, NULL);
    return;
  }
  if (dice < 200)
    request = (DlpUsbRequest){ dice % 2 ? 0x40 : 0xc0,
      dice < 120 ? g_rand_int (random) : 0xba, g_rand_int (random) % 0x30 };
  usb->control (usb, request, data, 2, 0, NULL);
}

static void
poke_hid (DlpHidPort *hid, GRand *random)
{
  static const guint16 commands[][2] = { { 0x0201, 1 }, { 0x0609, 1 },
    { 0x0b01, 3 }, { 0x1000, 16 }, { 0x1203, 1 }, { 0x1a00, 1 }, { 0x1a01, 1 },
    { 0x1a03, 1 }, { 0x1a07, 1 }, { 0x1a1b, 1 }, { 0x1a24, 1 }, { 0x1a24, 1 },
    { 0x1a31, 6 }, { 0x1a34, 12 }, { 0x0101, 0 }, { 0x1a3c, 0 } };
  const guint16 *command = pick (random, commands);
  guint8 report[DLP_HID_REPORT_SIZE];

  fill (random, report, sizeof report);
  if (g_rand_int (random) % 20) {
    report[0] = command[1] ? 0x40 : 0xc0;
    dlp_bytes_put_le (report + 2, 2, 2 + command[1]);
    dlp_bytes_put_le (report + 4, 2, command[0]);
  }
  hid->write (hid, report, NULL);
  hid->read (hid, report, 0, NULL, NULL);
}

GST_START_TEST (models_survive_random_messages)
{
  const DlpUsbConfig any = { 0x0451, { 0xaf33, 0xc900 } };
  DlpModelConfig config = board_config (boards[__i__].dmd, boards[__i__].width,
      boards[__i__].height);
  g_autoptr (GRand) random = g_rand_new_with_seed (__i__);

  config.wired_lines = G_MAXUINT;
  g_autoptr (Board) board = board_new (boards[__i__].controller, config);
  DlpUsbPort *usb = board->ports->open_usb (board->ports, &any, NULL);
  DlpHidPort *hid = board->ports->open_hid (board->ports, &any, NULL);
  for (guint step = 1; step <= 8000; step++) {
    if (usb)
      poke_usb (usb, random);
    else if (hid)
      poke_hid (hid, random);
    else if (board->i2c)
      poke_i2c (board, random);
    board_wait (board, g_rand_int (random) % 400000);
    if (board->video && step % 200 == 0)
      board_show (board, paint_white);
    if (step % (board->i2c ? 400 : 2000) == 0) {
      fail_unless (board_look (board) >= 1);
      assert_equals_int (gst_buffer_get_size (board->pictures->pdata[0]),
          4 * config.dmd->width * config.dmd->height);
    }
  }
  fail_unless (board->warnings->len > 0);
  g_ptr_array_set_size (board->warnings, 0);
  dlp_port_close (usb);
  dlp_port_close (hid);
}
GST_END_TEST;

GST_START_TEST (the_dlpc410_survives_random_pins)
{
  g_autoptr (GRand) random = g_rand_new_with_seed (410);
  guint16 words[80 * 4];
  guint64 time = 0;

  fill (random, (guint8 *) words, sizeof words);
  for (GstDlpDmd dmd = 0; dmd <= GST_DLP_DMD_DLP650LNIR; dmd++) {
    g_autoptr (DlpDlpc410Core) core =
        dlp_dlpc410_core_new (gst_dlp_dmd_get_info (dmd), NULL, NULL);

    for (guint step = 0; core && step < 2000; step++) {
      const DlpDlpc410CoreCycle cycle = { g_rand_int (random),
        g_rand_int (random), g_rand_int (random), g_rand_int (random),
        g_rand_int (random) };

      time += g_rand_int_range (random, -100, 1000);
      dlp_dlpc410_core_cycle_lanes (core, time, &cycle, words);
    }
    if (core)
      fail_unless (dlp_dlpc410_core_get_state (core)->violations > 0);
  }
}
GST_END_TEST;

DLP_CHECK_MAIN (random, ADD_TABLE_TEST (models_survive_random_messages, boards),
    ADD_TEST (the_dlpc410_survives_random_pins))
