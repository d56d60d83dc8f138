/* SPDX-License-Identifier: LGPL-2.1-or-later */

/* The doctor, on computers that are sound but for one thing. */

#include "ext/models/discovery4100.h"
#include "ext/models/dlpc2607.h"
#include "ext/models/dlpc900.h"
#include "tests/check/tool/computer.h"

#define CONFIG "boot/firmware/config.txt"
#define KMS "dtoverlay=vc4-kms-v3d\n"
#define DPI KMS "dtoverlay=vc4-kms-dpi-generic\n"
#define LEGACY "enable_dpi_lcd=1\ndpi_group=2\n"

/* @expected has the check and result of every warning and failure, in order;
 * @advice is part of what is said. Returns the whole answer. */
static const gchar *
examine_with (Computer *computer, const gchar *options, const gchar *expected,
    const gchar *advice)
{
  g_autofree gchar *arguments = g_strconcat ("--json doctor", options, NULL);
  const gchar *answer = computer_run (computer, arguments,
      strstr (expected, "failed") ? DLP_EXIT_FAILED : DLP_EXIT_OK);
  g_auto (GStrv) parts = g_regex_split_simple (
      "\"check\": \"(\\w+)\", \"result\": \"(warning|failed)\"", answer, 0, 0);
  g_autoptr (GString) found = g_string_new (NULL);

  for (GStrv part = parts + 1; *part; part += 3)
    g_string_append_printf (found, "%s%s %s", found->len ? ", " : "", part[0],
        part[1]);
  fail_unless (g_str_equal (found->str, expected), "Expected \"%s\" in %s",
      expected, answer);
  assert_contains (answer, advice);
  return answer;
}

static const gchar *
examine (Computer *computer, const gchar *expected, const gchar *advice)
{
  return examine_with (computer, "", expected, advice);
}

static Computer *
new_running_evm (const gchar *compatible)
{
  Computer *computer = computer_new (compatible,
      strstr (compatible, "raspberrypi") ? "dlpdlcr2000evm-rpi"
                                         : "dlpdlcr2000evm");

  computer_run (computer, "unpark", DLP_EXIT_OK);
  return computer;
}

static const gchar *const hosts[] = { BEAGLEBONE, PI_3, PI_4 };

GST_START_TEST (the_manuals_set_up_is_sound)
{
  g_autoptr (Computer) computer = new_running_evm (hosts[__i__]);
  guint writes = dlp_dlpc2607_model_get_state (computer->model).writes;
  g_autofree gchar *page = NULL;

  fail_unless (g_file_get_contents (STORED "../../docs/raspberry-pi.md", &page,
      NULL, NULL));
  g_auto (GStrv) blocks =
      g_regex_split_simple ("```(?:ini)?\n", strstr (page, "```ini"), 0, 0);
  assert_contains (blocks[1], "vc4-kms-dpi-generic");
  computer_write (computer, CONFIG, blocks[1]);

  const gchar *answer = examine (computer, "", "with the id 0x8A");
  assert_contains (answer, "640x360 at 60.00 Hz");
  fail_if (strstr (answer, "skipped"));
  assert_equals_int (dlp_dlpc2607_model_get_state (computer->model).writes,
      writes);
}
GST_END_TEST;

GST_START_TEST (other_sound_boards_pass_unprobed)
{
  g_auto (GStrv) boards = dlp_board_list ();

  for (GStrv board = boards; *board; board++) {
    if (g_str_has_prefix (*board, "dlpdlcr2000evm"))
      continue;

    /* What would be traps for the EVM. */
    g_autoptr (Computer) computer = computer_new (PI_4, *board);
    computer->output = "/dev/dri/card1 (HDMI-A-1)";
    computer_write (computer, CONFIG, DPI LEGACY "dtparam=i2c_arm=on\n");
    fail_if (strstr (examine (computer, "", "\"ok\": true"), "not found"));
    assert_equals_int (computer->probes, 0);
  }
}
GST_END_TEST;

GST_START_TEST (power)
{
  g_autoptr (Computer) computer = computer_new (BEAGLEBONE, "dlpdlcr2000evm");

  examine (computer, "power warning", "gst-dlp-ctl unpark");
  fail_if (dlp_model_get_line (computer->model, DLP_LINE_PROJ_ON));

  computer_run (computer, "unpark", DLP_EXIT_OK);
  dlp_model_inject (computer->model, DLP_MODEL_FAULT_REFUSE, 0,
      DLP_MODEL_ALWAYS);
  examine (computer, "power failed, chip failed",
      "EEPROM answers at 0x57 but its controller does not at 0x1B");

  computer->bus_is_cut = TRUE;
  fail_if (strstr (examine (computer, "chip failed", "refused"), "EEPROM"));
}
GST_END_TEST;

GST_START_TEST (proj_on_that_switches_nothing)
{
  g_autoptr (Computer) computer = computer_new (PI_4, "dlpdlcr2000evm-rpi");

  computer_unwire_lines (computer);
  examine (computer, "power warning", "leave proj-on-line empty");
  examine_with (computer, " --proj-on-line=", "", "The board answers");
}
GST_END_TEST;

GST_START_TEST (chip)
{
  g_autoptr (Computer) computer = new_running_evm (BEAGLEBONE);

  dlp_dlpc2607_model_raise_faults (computer->model, 1 << 5);
  examine (computer, "chip warning", "formatter starved");
  dlp_dlpc2607_model_set_id (computer->model, 0x82);
  examine (computer, "chip failed", "0x82");
}
GST_END_TEST;

static const struct
{
  const gchar *board;
  Part part;
  DlpPortError code;
  const gchar *expected;
} refusals[] = {
  { NULL, PART_LINE, DLP_PORT_ERROR_MISSING, "power failed" },
  { NULL, PART_BUS, DLP_PORT_ERROR_MISSING, "bus failed" },
  { NULL, PART_BUS, DLP_PORT_ERROR_BUSY, "bus failed" },
  { NULL, PART_VIDEO, DLP_PORT_ERROR_MISSING, "mode failed" },
  { NULL, PART_LINE, DLP_PORT_ERROR_FORBIDDEN, "permissions failed" },
  { NULL, PART_BUS, DLP_PORT_ERROR_FORBIDDEN, "permissions failed" },
  { NULL, PART_VIDEO, DLP_PORT_ERROR_FORBIDDEN, "permissions failed" },
  { "discovery4100", PART_BUS, DLP_PORT_ERROR_MISSING, "bus failed" },
  { "discovery4100", PART_BUS, DLP_PORT_ERROR_FORBIDDEN, "permissions failed" },
  { "dlpc410-stream", PART_BUS, DLP_PORT_ERROR_MISSING, "bus failed" },
  { "lightcrafter6500", PART_BUS, DLP_PORT_ERROR_BUSY, "bus failed" },
  /* Its receiver is off until a pipeline starts. */
  { "lightcrafter6500", PART_VIDEO, DLP_PORT_ERROR_MISSING, "mode warning" },
};

GST_START_TEST (a_port_that_cannot_be_opened)
{
  g_autoptr (Computer) computer = refusals[__i__].board
      ? computer_new (NULL, refusals[__i__].board)
      : new_running_evm (BEAGLEBONE);

  computer_refuse (computer, refusals[__i__].part, refusals[__i__].code);
  examine (computer, refusals[__i__].expected, "The port's own advice");
}
GST_END_TEST;

GST_START_TEST (a_desktop)
{
  g_autoptr (Computer) computer = new_running_evm (PI_4);

  computer->has_desktop = TRUE;
  examine (computer, "permissions failed", "DRM master");
  computer->output = "/dev/dri/card12 (DPI-1)";
  examine (computer, "", "card12");
}
GST_END_TEST;

static const struct
{
  const gchar *host;
  guint width, height, clock;
  const gchar *expected, *advice;
} modes[] = {
  { BEAGLEBONE, 640, 360, 5900, "mode warning, mode warning", "23.5 Hz mode" },
  { BEAGLEBONE, 640, 360, 7000, "mode warning", "only 27.9 Hz" },
  { PI_4, 854, 480, 26000, "mode failed", "slanted" },
  { PI_3, 854, 480, 26000, "", "854x480 at 59.54 Hz" },
  { PI_4, 864, 480, 26000, "", "864x480" },
  { PI_3, 854, 480, 32000, "mode warning", "frame rate is 73.28 Hz" },
  { PI_4, 800, 600, 30000, "mode failed", "it offers 800x600" },
};

GST_START_TEST (mode)
{
  g_autoptr (Computer) computer = new_running_evm (modes[__i__].host);

  computer->mode.width = modes[__i__].width;
  computer->mode.height = modes[__i__].height;
  computer->mode.clock = modes[__i__].clock;
  examine (computer, modes[__i__].expected, modes[__i__].advice);
}
GST_END_TEST;

GST_START_TEST (no_parallel_output)
{
  g_autoptr (Computer) computer = new_running_evm (hosts[__i__]);

  computer->output = "/dev/dri/card1 (HDMI-A-1)";
  examine (computer, "mode failed", "Load the overlay");
  examine_with (computer, " --connector=HDMI-A-1", "", "HDMI-A-1");
}
GST_END_TEST;

#define LONG_LINE \
  "dtparam=hactive=640,hfp=14,hsync=4,hbp=12,vactive=360,vfp=2,vsync=3,vbp=9," \
  "clock-frequency=15000000"
G_STATIC_ASSERT (sizeof LONG_LINE - 1 == 98);

/* On a Pi 4. */
static const struct
{
  const gchar *text, *expected, *advice;
} configs[] = {
  { KMS LEGACY, "mode failed", "(enable_dpi_lcd), which do nothing" },
  { DPI LEGACY, "mode warning", "Remove them\"" },
  { "\xef\xbb\xbf"
    "dtoverlay = vc4-kms-v3d\r\n\r\n DPI_Mode = 87 # custom\r\n",
      "mode failed", "(dpi_mode)" },
  { KMS "include legacy.txt\n", "mode failed", "legacy DPI" },
  { KMS "[pi3]\n[all]\n" LEGACY, "mode failed", "legacy DPI" },
  { KMS "[pi4]\n" LEGACY, "mode failed", "legacy DPI" },
  { KMS "[pi3]\n" LEGACY, "", "" },
  { KMS "#enable_dpi_lcd=1\n", "", "" },
  { "dtoverlay=vc4-fkms-v3d\n" LEGACY, "", "" },
  { KMS "include config.txt\ninclude absent.txt\n", "", "" },
  { DPI "dtparam=i2c_arm=on\n", "mode warning", "dtparam=i2c_arm=off" },
  { DPI "dtparam=audio=off,i2c\n", "mode warning", "GPIO 2 and 3" },
  { DPI "dtparam=i2c_arm=off,spi=on\n", "mode warning", "dtparam=spi=off" },
  { DPI "dtparam=i2c_arm=on\ndtparam=i2c_arm=off\n", "", "" },
  { DPI "dtparam=i2c_arm_baudrate=100000\n", "", "" },
  { KMS "dtparam=i2c_arm=on\n", "", "" },
  { DPI LONG_LINE "\n", "", "" },
  { DPI LONG_LINE ",de-invert\n", "mode warning", "(,de-invert)" },
};

GST_START_TEST (config_txt)
{
  g_autoptr (Computer) computer = new_running_evm (PI_4);

  computer_write (computer, "boot/firmware/legacy.txt", LEGACY);
  computer_write (computer, CONFIG, configs[__i__].text);
  examine (computer, configs[__i__].expected, configs[__i__].advice);
}
GST_END_TEST;

GST_START_TEST (config_txt_has_moved)
{
  g_autoptr (Computer) computer = new_running_evm (PI_3);

  computer_write (computer, "boot/config.txt", KMS LEGACY);
  examine (computer, "mode failed", "boot/config.txt");
  computer_write (computer, CONFIG, DPI);
  examine (computer, "", "");
}
GST_END_TEST;

GST_START_TEST (discovery4100)
{
  g_autoptr (Computer) computer = computer_new (NULL, "discovery4100");

  computer_run (computer, "off", DLP_EXIT_OK);
  examine (computer, "power failed", "SW2");

  dlp_discovery4100_model_drop_fpga (computer->model);
  examine (computer, "chip failed", "The FPGA lacks");
  examine_with (computer, " --fpga-image=a", "chip warning", "The FPGA lacks");

  dlp_discovery4100_model_start_cold (computer->model);
  examine (computer, "chip failed", "Set firmware");
  examine_with (computer, " --firmware=a", "chip warning", "no firmware yet");
}
GST_END_TEST;

GST_START_TEST (lightcrafter6500)
{
  g_autoptr (Computer) computer = computer_new (NULL, "lightcrafter6500");

  examine (computer, "", "1920x1080 at 60.00 Hz");
  fail_unless (dlp_dlpc900_model_get_state (computer->model).running);

  computer->mode.height = 1200;
  examine (computer, "mode failed", "it offers 1920x1200");
  computer->mode.height = 1080;
  dlp_dlpc900_model_set_faults (computer->model, 0x80);
  examine (computer, "chip warning", "sequencer error");
  dlp_dlpc900_model_set_dmd_id (computer->model, 2);
  examine (computer, "chip failed", "DLP9000");
}
GST_END_TEST;

DLP_CHECK_MAIN (doctor, {
  ADD_TABLE_TEST (the_manuals_set_up_is_sound, hosts);
  ADD_TEST (other_sound_boards_pass_unprobed);
  ADD_TEST (power);
  ADD_TEST (proj_on_that_switches_nothing);
  ADD_TEST (chip);
  ADD_TABLE_TEST (a_port_that_cannot_be_opened, refusals);
  ADD_TEST (a_desktop);
  ADD_TABLE_TEST (mode, modes);
  ADD_TABLE_TEST (no_parallel_output, hosts);
  ADD_TABLE_TEST (config_txt, configs);
  ADD_TEST (config_txt_has_moved);
  ADD_TEST (discovery4100);
  ADD_TEST (lightcrafter6500);
})
