/* SPDX-License-Identifier: LGPL-2.1-or-later */

/* The DLPC900, driven by HID reports. */

#include "ext/models/dlpc900.h"
#include "tests/check/models/board.h"

static Board *board;
static DlpHidPort *hid;
static guint8 reply[192];

static void
open_hid (void)
{
  hid = board->ports->open_hid (board->ports,
      &(DlpUsbConfig){ 0x0451, { 0xc900 } }, NULL);
  fail_unless (hid != NULL);
}

static void
plug_in_with (DlpVideoMode mode)
{
  board = board_new ("dlpc900",
      (DlpModelConfig){ gst_dlp_dmd_find_info ("dlp6500"), .mode = mode });
  open_hid ();
}

static void
plug_in (void)
{
  plug_in_with ((DlpVideoMode){ 1920, 88, 44, 148, 1080, 4, 5, 36, 148500 });
}

static void
unplug (void)
{
  dlp_port_close (hid);
  board_free (board);
}

/* Sends bytes given in hexadecimal as one report. */
static void
send_hex (const gchar *hex)
{
  guint8 report[DLP_HID_REPORT_SIZE] = { 0 };
  gchar *rest = (gchar *) hex;

  for (guint i = 0; *rest; i++)
    report[i] = g_ascii_strtoull (rest, &rest, 16);
  fail_unless (hid->write (hid, report, NULL));
}

static gboolean
receive (void)
{
  return hid->read (hid, reply, 1000, NULL, NULL);
}

/* Returns TRUE if it succeeded. */
static gboolean
transact (guint flags, guint command, const gchar *data)
{
  gchar hex[200];

  g_snprintf (hex, sizeof hex, "%x 5a %zx 0 %x %x%s%s", flags,
      2 + (strlen (data) + 1) / 3, command & 0xff, command >> 8,
      *data ? " " : "", data);
  send_hex (hex);
  fail_unless (receive ());
  assert_equals_int (reply[0] & ~0x20, flags);
  assert_equals_int (reply[1], 0x5a);
  return !(reply[0] & 0x20);
}

static guint
ask (guint command)
{
  fail_unless (transact (0xc0, command, ""));
  return reply[4];
}

#define set(command, data) \
  fail_unless (transact (0x40, command, data), "%s", "refused " #command)

#define assert_refused(command, data, code, part) \
  G_STMT_START \
  { \
    fail_if (transact (0x40, command, data)); \
    assert_equals_int (ask (0x0100), code); \
    assert_warned (board, part); \
  } \
  G_STMT_END

static void
enter_video_mode (void)
{
  set (0x1a24, "00");
  set (0x1a1b, "00");
  set (0x1a01, "01");
  board_wait (board, 3600000);
}

static void
enter_pattern_mode (void)
{
  enter_video_mode ();
  set (0x1a1b, "02");
  board_wait (board, 500000);
}

/* @options is byte 5. */
static void
define_entry (guint index, guint exposure, guint options, guint position)
{
  gchar hex[40];

  g_snprintf (hex, sizeof hex, "%02x 00 %02x %02x 00 %02x 00 00 00 00 00 %02x",
      index, exposure & 0xff, exposure >> 8, options, position << 3);
  set (0x1a34, hex);
}

static void
start_one_pattern (void)
{
  define_entry (0, 615, 0xf0, 0);
  set (0x1a31, "01 00 00 00 00 00");
  set (0x1a24, "02");
}

GST_START_TEST (messages_are_framed_as_in_tis_examples)
{
  plug_in ();
  assert_equals_int (ask (0x1a1b), 1);
  assert_equals_int (ask (0x1a0a), 0x61);
  assert_equals_int (ask (0x0206), 1);
  assert_equals_int (reply[2], 33);
  enter_video_mode ();
  send_hex ("00 10 08 00 00 11 FF 01 FF 01 FF 01");
  fail_if (receive ());
  send_hex ("C0 11 02 00 00 11");
  fail_unless (receive ());
  fail_unless (memcmp (reply, "\xc0\x11\x06\x00\xff\x01\xff\x01\xff\x01", 10) ==
      0);
  ask (0x1a3c);
  fail_unless (memcmp (reply + 4, "\x98\x08\x65\x04\x80\x07\x38\x04", 8) == 0);
  assert_equals_int (dlp_bytes_get_le (reply + 18, 4), 148500);

  /* A message of two reports is answered after the second. */
  send_hex ("40 12 50 00 08 10");
  fail_if (receive ());
  send_hex ("");
  fail_unless (receive ());
  assert_equals_int (reply[0], 0x60);
  assert_warned (board, "takes 1 bytes, not 78");
  ask (0x0101);
  assert_contains ((gchar *) reply + 4, "0x1008");
  fail_unless (receive () && receive () && !receive ());
  unplug ();
}
GST_END_TEST;

GST_START_TEST (bad_messages_are_named)
{
  plug_in ();
  send_hex ("41 00 02 00 1B 1A");
  assert_warned (board, "flags 0x41");
  send_hex ("40 00 FD 01");
  assert_warned (board, "length 509");
  send_hex ("C0 01 02 00 1B 1A");
  send_hex ("C0 02 02 00 1B 1A");
  assert_warned (board, "collected");
  dlp_port_close (hid);
  open_hid ();
  assert_refused (0x3001, "01", 3, "boot loader");
  assert_refused (0x0028, "", 3, "flash");
  assert_refused (0x1a0c, "00", 3, "no command");
  fail_if (transact (0xc0, 0x1a24, ""));
  assert_warned (board, "to read");
  assert_refused (0x1a07, "10", 6, "out of range");

  dlp_dlpc900_model_fail_command (board->model, 0x1008, 255);
  fail_if (transact (0x40, 0x1008, "01"));
  assert_equals_int (ask (0x0100), 255);
  assert_equals_int (*dlp_dlpc900_model_get_setting (board->model, 0x1008), 0);
  dlp_dlpc900_model_set_faults (board->model, 0x03);
  assert_equals_int (ask (0x1a0a), 0x62);
  dlp_dlpc900_model_set_dmd_id (board->model, 2);
  assert_equals_int (ask (0x0206), 2);
  dlp_model_inject (board->model, DLP_MODEL_FAULT_SILENCE, 0, 1);
  send_hex ("C0 01 02 00 1B 1A");
  assert_port_error (hid->read (hid, reply, 1000, NULL, &error), TIMEOUT);
  unplug ();
}
GST_END_TEST;

GST_START_TEST (pattern_mode_needs_a_locked_source)
{
  plug_in ();
  set (0x1a1b, "00");
  assert_warned (board, "stopped before a change of mode");
  assert_refused (0x1a24, "00", 5, "display mode 0");
  set (0x1a01, "01");
  board_show (board, paint_white);
  fail_unless (board_is_dark (board));
  assert_equals_int (ask (0x1a0c) & 8, 0);
  assert_refused (0x1a1b, "02", 5, "locked");
  board_wait (board, 1500000);
  assert_equals_int (ask (0x1a0c) & 8, 8);

  set (0x1a1b, "02");
  board_wait (board, 299999);
  assert_equals_int (ask (0x1a1b), 0);
  assert_refused (0x1a24, "00", 5, "300 ms");
  board_wait (board, 1);
  assert_equals_int (ask (0x1a1b), 2);
  set (0x1a01, "02");
  board_wait (board, 9000000);
  assert_equals_int (ask (0x1a0c) & 8, 0);
  set (0x1a1b, "00");
  assert_equals_int (ask (0x1a0c) & 8, 8);
  dlp_dlpc900_model_set_lock_time (board->model, -1);
  assert_equals_int (ask (0x1a0c) & 8, 0);
  unplug ();
}
GST_END_TEST;

GST_START_TEST (video_mode_has_flips_leds_and_other_sources)
{
  plug_in ();
  enter_video_mode ();
  board_show (board, paint_noise);
  set (0x1008, "01");
  fail_unless (board_shows_flipped (board, paint_noise, TRUE, FALSE));
  set (0x1008, "00");
  set (0x1009, "01");
  fail_unless (board_shows_flipped (board, paint_noise, FALSE, TRUE));
  set (0x1000, "0a 00 14 00 40 00 40 00 64 00 00 00 40 00 40 00");
  assert_equals_int (board_pixel (board, 101, 1079), paint_noise (11, 20));
  assert_equals_int (board_pixel_of (board, 0, 99, 1079), 0);

  set (0x1204, "ff 03 00 00 00 00 00 00 00 00 ff 03");
  set (0x1203, "05");
  set (0x1a00, "09");
  assert_equals_int (board_pixel (board, 0, 0), 0xff0000);
  assert_equals_int (board_pixel_of (board, 0, 1, 0), 0x0000ff);
  assert_refused (0x1100, "00 04 00 00 00 00", 6, "1023");
  set (0x1100, "ff 03 ff 03 00 00");
  set (0x1a00, "0b");
  /* Half of green's own current is 188; two thirds of blue's light, 213. */
  set (0x0b01, "97 3c 7d");
  assert_equals_int (board_pixel (board, 0, 0), 0xffbc00);
  set (0x1a07, "04");
  assert_equals_int (board_pixel (board, 0, 0), 0x0000d5);
  set (0x0609, "01");
  fail_unless (board_is_dark (board));
  set (0x1a1b, "00");
  assert_equals_int (ask (0x1a00), 0x08);
  unplug ();
}
GST_END_TEST;

GST_START_TEST (each_entry_shows_its_bit_of_the_frame)
{
  plug_in ();
  enter_pattern_mode ();
  for (guint i = 0; i < 24; i++)
    define_entry (i, 615, i ? 0x70 : 0xf0, i);
  set (0x1a31, "18 00 00 00 00 00");
  fail_unless (board_is_dark (board));
  set (0x1a24, "02");
  board_show (board, paint_noise);
  assert_equals_int (ask (0x1a0c), 0x1a);
  assert_equals_int (ask (0x1a0a), 0x21);
  assert_equals_int (board_look (board), 24);
  for (guint i = 0; i < 24; i++) {
    /* Green, red and then blue. */
    guint bit = i < 16 ? i + 8 : i - 16;

    assert_equals_uint64 (GST_BUFFER_DURATION (board->pictures->pdata[i]),
        615000);
    for (guint y = 0; y < 1080; y += 43)
      assert_equals_int (board_pixel_of (board, i, y + i, y),
          paint_noise (y + i, y) >> bit & 1 ? 0xffffff : 0);
  }

  DlpDlpc900ModelState state = dlp_dlpc900_model_get_state (board->model);
  assert_equals_int (state.trigger_out_pulses[0], 1);
  assert_equals_int (state.trigger_out_pulses[1], 24);
  assert_refused (0x1a1d, "00 00 00 00 00", 5, "must be stopped");
  unplug ();
}
GST_END_TEST;

static guint32
paint_green_5 (guint x, guint y)
{
  return 0x000500;
}

GST_START_TEST (a_lut_can_span_frames_and_end)
{
  plug_in ();
  enter_pattern_mode ();
  define_entry (0, 400, 0x92, 0);
  define_entry (1, 400, 0x40, 2);
  define_entry (2, 400, 0xa0, 3);
  set (0x1a31, "03 00 04 00 00 00");
  set (0x1a30, "01");
  set (0x1a24, "02");
  assert_warned (board, "0x1A31 follows");
  board_show (board, paint_green_5);
  assert_equals_int (board_look (board), 2);
  /* Level 1 of 3 is 156. */
  assert_equals_int (board_pixel_of (board, 0, 0, 0), 0x9c0000);
  assert_equals_int (board_pixel_of (board, 1, 0, 0), 0x0000ff);
  board_show (board, paint_green_5);
  assert_equals_int (board_pixel (board, 0, 0), 0);
  board_show (board, paint_green_5);
  assert_equals_int (board_pixel (board, 0, 0), 0x9c0000);
  board_show (board, paint_green_5);
  assert_equals_int (ask (0x1a0c) & 2, 0);

  set (0x1a31, "01 00 00 00 00 00");
  set (0x1a24, "02");
  assert_equals_int (board_pixel (board, 0, 0), 0xd50000);
  unplug ();
}
GST_END_TEST;

GST_START_TEST (bad_luts_get_their_error_codes)
{
  plug_in ();
  enter_pattern_mode ();
  assert_refused (0x1a34, "00 00 68 00 00 70 00 00 00 00 00 00", 14,
      "needs 105");
  assert_refused (0x1a34, "00 00 cd 0f 00 7e 00 00 00 00 00 00", 14,
      "needs 4046");
  assert_refused (0x1a34, "00 00 ce 0f 00 7e 00 00 00 00 00 88", 10, "24th");
  assert_refused (0x1a34, "90 01 69 00 00 70 00 00 00 00 00 00", 15, "400");
  assert_refused (0x1a34, "00 00 69 00 00 70 00 00 00 04 00 00", 16,
      "reserved");
  assert_refused (0x1a31, "01 00 00 00 00 00", 16, "never defined");
  assert_refused (0x1a1e, "00 eb ff 00 00", 13, "-21");
  set (0x1a1e, "01 ec ff 20 4e");
  assert_refused (0x1a24, "02", 16, "must be configured");

  /* A frame is 16666.7 us. */
  for (guint over = 0; over <= 1; over++) {
    set (0x1a24, "00");
    define_entry (0, 16000, 0xf0, 0);
    define_entry (1, 666 + over, 0x70, 1);
    set (0x1a31, "02 00 00 00 00 00");
    set (0x1a24, "02");
    board_show (board, paint_white);
    board_show (board, paint_white);
    assert_equals_int (board_look (board), 2 - over);
    assert_equals_int (ask (0x1a0a), over ? 0xe9 : 0x21);
    assert_equals_int (dlp_dlpc900_model_get_state (board->model).aborts,
        2 * over);
  }
  assert_warned (board, "take 16667 us");
  unplug ();
}
GST_END_TEST;

GST_START_TEST (old_firmware_needs_a_park_after_a_change_of_mode)
{
  plug_in ();
  dlp_dlpc900_model_set_firmware (board->model, 5, 0, 0);
  ask (0x0205);
  fail_unless (memcmp (reply + 4, "\0\0\0\5", 4) == 0);
  enter_pattern_mode ();
  start_one_pattern ();
  assert_warned (board, "stuck");
  fail_if (board_is_dark (board));
  set (0x0609, "01");
  assert_warned (board, "stopped before a park");
  set (0x0609, "00");
  assert_refused (0x1a24, "02", 16, "must be configured");
  start_one_pattern ();
  fail_unless (board_is_dark (board));

  dlp_dlpc900_model_set_firmware (board->model, 4, 0, 0);
  assert_refused (0x0609, "01", 3, "no command");
  dlp_dlpc900_model_set_firmware (board->model, 5, 0, 1);
  enter_video_mode ();
  fail_unless (board_is_dark (board));
  unplug ();
}
GST_END_TEST;

GST_START_TEST (idle_and_standby_take_their_time)
{
  plug_in ();
  set (0x1a24, "00");
  set (0x0201, "01");
  assert_refused (0x1a24, "02", 5, "must be off");
  board_wait (board, 2999999);
  set (0x0201, "00");
  assert_warned (board, "3 s");

  set (0x0200, "01");
  send_hex ("C0 01 02 00 0C 1A");
  fail_if (receive ());
  assert_warned (board, "two minutes");
  board_wait (board, 121000000);
  set (0x0200, "00");
  assert_warned (board, "woken");
  set (0x0200, "01");
  board_wait (board, 123000000);
  assert_equals_int (ask (0x1a0c), 1);
  set (0x0200, "02");
  assert_equals_int (ask (0x1a0c), 2);
  unplug ();
}
GST_END_TEST;

GST_START_TEST (the_input_must_suit_the_settings)
{
  plug_in_with ((DlpVideoMode){ 1920, 40, 40, 60, 1080, 1, 4, 35, 276864 });
  enter_video_mode ();
  board_show (board, paint_white);
  assert_warned (board, "dual pixel");
  set (0x1a03, "02");
  assert_equals_int (board_pixel (board, 960, 0), 0);
  set (0x1a01, "00");
  set (0x1a01, "02");
  board_wait (board, 3600000);
  board_show (board, paint_white);
  fail_unless (board_shows (board, paint_white));
  set (0x1a37, "00");
  board_show (board, paint_white);
  assert_warned (board, "channel swap");
  unplug ();

  plug_in_with ((DlpVideoMode){ 640, .height = 480 });
  enter_pattern_mode ();
  start_one_pattern ();
  board_show (board, paint_white);
  assert_warned (board, "not 640x480");
  fail_if (board_shows (board, paint_white));
  unplug ();
}
GST_END_TEST;

DLP_CHECK_MAIN (dlpc900, ADD_TEST (messages_are_framed_as_in_tis_examples),
    ADD_TEST (bad_messages_are_named),
    ADD_TEST (pattern_mode_needs_a_locked_source),
    ADD_TEST (video_mode_has_flips_leds_and_other_sources),
    ADD_TEST (each_entry_shows_its_bit_of_the_frame),
    ADD_TEST (a_lut_can_span_frames_and_end),
    ADD_TEST (bad_luts_get_their_error_codes),
    ADD_TEST (old_firmware_needs_a_park_after_a_change_of_mode),
    ADD_TEST (idle_and_standby_take_their_time),
    ADD_TEST (the_input_must_suit_the_settings))
