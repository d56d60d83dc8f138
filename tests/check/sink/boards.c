/* SPDX-License-Identifier: LGPL-2.1-or-later */

#include "tests/check/common/projector.h"

static DlpBoard *
parse (const gchar *text, GError **error)
{
  g_autoptr (GBytes) bytes = g_bytes_new (text, strlen (text));

  return dlp_board_parse (bytes, "/boards/mine.ini", NULL, error);
}

GST_START_TEST (every_built_in_profile_loads_and_has_a_model)
{
  g_auto (GStrv) names = dlp_board_list ();

  fail_unless (g_strv_contains ((const gchar *const *) names, "pico-kit"));
  for (guint i = 0; names[i]; i++) {
    g_autoptr (Projector) projector = projector_new (NULL, "");

    g_object_set (projector->sink, "board", names[i], NULL);
    fail_unless (projector_start (projector), "%s", names[i]);
  }
}
GST_END_TEST;

static const gchar *const spellings[] = {
  "[board]\nbase=dlpdlcr2000evm\n[i2c]\naddress=29\ndevice=bus\n"
  "[upright]\nflip-y=true\n",
  "\ufeffMy projector: v2\r\n\r\n[ Board ]\r\nBASE = \"DLPDLCR2000EVM\"\r\n"
  "[I2C] ; strapped\r\n\tAddress : 0x1D # high\r\nDevice='/boards/bus'\r\n"
  "[upright]\r\nFlip_Y = Yes",
  "[upright]\rflip y=1\r[i2c]\raddress=029\r[board]\rversion=1\r"
  "base=dlpdlcr2000evm\r[i2c]\rdevice = bus  \r",
};

GST_START_TEST (profiles_read_alike_however_they_are_saved)
{
  g_autoptr (DlpBoard) board = parse (spellings[__i__], NULL);

  fail_unless (board != NULL);
  assert_equals_string (board->controller->name, "dlpc2607");
  assert_equals_int (dlp_settings_get_int (board->settings, "i2c.address"), 29);
  assert_equals_string (dlp_settings_get_text (board->settings, "i2c.device"),
      "/boards/bus");
  fail_unless (dlp_settings_get_int (board->settings, "upright.flip-x"));
  fail_unless (dlp_settings_get_int (board->settings, "upright.flip-y"));
}
GST_END_TEST;

#define EVM "[board]\nbase=dlpdlcr2000evm\n"

GST_START_TEST (mistakes_are_named_with_their_line)
{
  static const gchar *const mistakes[][2] = {
    { EVM "\n[i2c]\nadress=0x1b",
        "line 5: [i2c] has no key \"adress\"; it has device" },
    { EVM "[12c]\naddress=0x1b",
        "line 4: \"address\" is in [12c], but the groups" },
    { EVM "[i2c]\naddress=1b",
        "line 4: address must be a whole number from 8 to 119, not \"1b\"" },
    { EVM "[leds]\nmax-current=1001",
        "line 4: max-current must be a whole number from 0 to 1000" },
    { EVM "[leds]\nmax-current=nan", "line 4: max-current must be" },
    { EVM "[video]\nrate=59,94",
        "line 4: rate must be a number, with a point" },
    { EVM "[video]\nsize=640", "line 4: size must be a size such as" },
    { EVM "[upright]\nflip-x=%s%n",
        "line 4: flip-x must be true or false, not \"%s%n\"" },
    { EVM "[chip]\ngain=of", "line 4: gain must be one of auto, on, off" },
    { EVM "dmd=dlp7000",
        "line 3: dmd must be one that the dlpc2607 drives: dlp2000" },
    { EVM "Base=pico-kit",
        "line 3: base is already set at /boards/mine.ini, line 2" },
    { EVM "[video", "line 3: expected [group] or key = value" },
    { EVM "version=2\nnew-key=1", "line 3: this profile is of version 2" },
    { "dmd=dlp2000", "line 1: a key must follow a group" },
    { "[board]\nbase=evm", "line 2: base must be one of" },
    { "[board]\ncontroller=dlpc2608",
        "line 2: controller must be one of dlpc2607" },
    { "[board]\ndmd=dlp2000\ncontroler=dlpc2607",
        "line 3: found board.controler" },
    { "[board]\ncontroller=dlpc2607", "dmd must be one that" },
    { "", "names no controller" },
  };

  for (guint i = 0; i < G_N_ELEMENTS (mistakes); i++) {
    g_autoptr (GError) error = NULL;

    fail_if (parse (mistakes[i][0], &error), "%s", mistakes[i][0]);
    assert_contains (error->message, "mine.ini");
    assert_contains (error->message, mistakes[i][1]);
  }
}
GST_END_TEST;

GST_START_TEST (bad_settings_fail_the_start_with_one_error)
{
  static const gchar *const settings[][2] = {
    { "", "dlpdlcr2000evm, dlpdlcr2000evm-rpi" },
    { "board=evm", "No board is named \"evm\"" },
    { "board=/nonexistent/evm.ini", "Cannot read the board profile" },
    { "board=dlp650ne-video i2c-device=/dev/null",
        "has no use for i2c-device" },
    { "board=pico-kit dmd=dlp2000", "drives: dlp1700" },
    { "board=pico-kit video-size=big", "Bad value for video-size" },
    { "board=dlpdlcr2000evm video-size=1024x768",
        "has no mode for this board" },
    { "board=pico-kit emulate=false", "set emulate=true" },
    { "board=pico-kit led-red=0.5", "no led-red control" },
    { "board=pico-kit test-pattern=white", "no white test pattern" },
    { "board=dlpdlcr2000evm video-direction=90r",
        "set other directions on dlpformat" },
    { "board=dlpdlcr2000evm led-blue=-0.5", "led-blue must be from 0 to 1" },
  };

  for (guint i = 0; i < G_N_ELEMENTS (settings); i++) {
    g_autoptr (Projector) projector = projector_new (NULL, settings[i][0]);

    fail_if (projector_start (projector), "%s", settings[i][0]);
    projector_expect_error (projector, settings[i][1]);
  }
}
GST_END_TEST;

GST_START_TEST (a_missing_device_is_never_emulated_instead)
{
  g_autoptr (Projector) projector = projector_new (NULL,
      "board=dlp650ne-video emulate=false device=/nonexistent/card0");

  g_object_set (projector->sink, "preview-sink", NULL, NULL);
  fail_if (projector_start (projector));
  projector_expect_error (projector, "without the board, set emulate=true");
}
GST_END_TEST;

GST_START_TEST (overrides_read_back_and_can_be_unset)
{
  g_autoptr (Projector) projector = projector_new (NULL,
      "board=dlpdlcr2000evm i2c-address=0x1d dmd=dlp3000 refresh-rate=49.5");
  g_autofree gchar *device = NULL;
  gint address;

  g_object_set (projector->sink, "device", "/dev/\xff", "video-size", "1x1",
      "video-size", NULL, "proj-on-line", "", NULL);
  g_object_get (projector->sink, "device", &device, "i2c-address", &address,
      NULL);
  assert_equals_string (device, "/dev/\xff");
  assert_equals_int (address, 0x1d);

  fail_unless (projector_start (projector));
  const DlpBoard *board = dlp_device_get_board (projector->device);
  assert_equals_string (dlp_board_get_dmd (board)->name, "dlp3000");
  assert_equals_float (dlp_settings_get_double (board->settings, "video.rate"),
      49.5);
  fail_if (dlp_settings_get_text (board->settings, "lines.proj-on"));
}
GST_END_TEST;

DLP_CHECK_MAIN (boards, {
  ADD_TEST (every_built_in_profile_loads_and_has_a_model);
  ADD_TABLE_TEST (profiles_read_alike_however_they_are_saved, spellings);
  ADD_TEST (mistakes_are_named_with_their_line);
  ADD_TEST (bad_settings_fail_the_start_with_one_error);
  ADD_TEST (a_missing_device_is_never_emulated_instead);
  ADD_TEST (overrides_read_back_and_can_be_unset);
})
