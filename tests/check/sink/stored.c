/* SPDX-License-Identifier: LGPL-2.1-or-later */

/* Files as users have stored them. The samples never change. */

#include "ext/sink/board.h"
#include "tests/check/common/check.h"

#include <gst/check/gstharness.h>

#include <math.h>

GST_START_TEST (a_profile_of_version_1_opens_whole)
{
  static const gchar *const texts[][2] = {
    { "board.description", "A pico engine on 18 lines" },
    { "video.connector", "DPI-1" },
    { "i2c.device", "/dev/i2c-11" },
    { "lines.proj-on", "!GPIO25" },
    { "lines.init-done", "pinctrl-bcm2711:26" },
  };
  g_autoptr (DlpBoard) board =
      dlp_board_load (STORED "profile-1.ini", NULL, NULL);

  fail_unless (board != NULL);
  const DlpSettings *settings = board->settings;
  for (guint i = 0; i < G_N_ELEMENTS (texts); i++)
    assert_equals_string (dlp_settings_get_text (settings, texts[i][0]),
        texts[i][1]);
  assert_equals_string (board->controller->name, "dlpc2607");
  assert_equals_int (dlp_settings_get_int (settings, "upright.flip-y"), TRUE);
  assert_equals_int (dlp_settings_get_int (settings, "video.bus-depth"), 6);
  assert_equals_int (dlp_settings_get_int (settings, "i2c.address"), 0x1d);
  assert_equals_int (dlp_settings_get_int (settings, "leds.max-current"), 200);
  assert_equals_float (dlp_settings_get_double (settings, "video.rate"), 59.94);
}
GST_END_TEST;

/* Two RGB frames of 10x2 at depth 3, written with numpy.packbits. */
GST_START_TEST (a_dump_of_version_1_opens_whole)
{
  GstHarness *harness = gst_harness_new_parse (
      "filesrc blocksize=36 location=\"" STORED "planes-1.bin\" ! "
      "video/x-dlp-bitplanes,format=RGB,depth=3,width=10,height=2,"
      "framerate=60/1 ! dlpsim transfer=linear ! "
      "capsfilter caps=video/x-raw,format=ARGB64");

  gst_harness_play (harness);
  for (guint frame = 0; frame < 2; frame++) {
    g_autoptr (GstBuffer) picture = gst_harness_pull (harness);
    guint16 light[2][10][4];

    assert_equals_int (gst_buffer_extract (picture, 0, light, sizeof light),
        sizeof light);
    for (guint i = 0; i < 2 * 10 * 3; i++) {
      guint y = i / 30, x = i / 3 % 10, channel = i % 3;
      guint level = (x + 3 * y + 2 * channel + 5 * frame) % 8;

      fail_unless (fabs (light[y][x][1 + channel] - level / 7.0 * 65535) < 1);
    }
  }
  gst_harness_teardown (harness);
}
GST_END_TEST;

DLP_CHECK_MAIN (stored, {
  ADD_TEST (a_profile_of_version_1_opens_whole);
  ADD_TEST (a_dump_of_version_1_opens_whole);
})
