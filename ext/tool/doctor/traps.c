/* SPDX-License-Identifier: LGPL-2.1-or-later */

/* The mistakes that are usual with particular boards and computers. */

#include "ext/tool/doctor/doctor.h"

#include <math.h>
#include <string.h>

#define STOCK_BEAGLEBONE_RATE 23.5
#define LONGEST_CONFIG_LINE 98

static void
board_is_off (const DlpFacts *facts, DlpFindings *findings)
{
  if (!facts->chip_silent || !facts->eeprom_answers)
    return;
  if (facts->switched_off)
    dlp_findings_add (findings, DLP_CHECK_BUS, DLP_VERDICT_OK,
        "The board's EEPROM answers at 0x57; its controller is switched off");
  else
    dlp_findings_add (findings, DLP_CHECK_POWER, DLP_VERDICT_FAILED,
        "The board's EEPROM answers at 0x57 but its controller does not at "
        "0x%02X, so the bus works and the projector is off. Plug 5 V, 3 A into "
        "its own jack, and see that PROJ_ON_EXT (P2.15) is wired and high",
        dlp_settings_get_int (facts->board->settings, "i2c.address"));
}

/* The first line of config.txt that @pattern matches, or NULL. */
static const gchar *
find_line (const DlpFacts *facts, const gchar *pattern)
{
  for (guint i = 0; i < facts->config->len; i++) {
    if (g_regex_match_simple (pattern, facts->config->pdata[i], 0, 0))
      return facts->config->pdata[i];
  }
  return NULL;
}

static gboolean
has_kms_dpi (const DlpFacts *facts)
{
  return find_line (facts, "^dtoverlay=vc4-kms-dpi") != NULL;
}

static void
legacy_dpi_under_kms (const DlpFacts *facts, DlpFindings *findings)
{
  const gchar *legacy = find_line (facts, "^(enable_dpi_lcd|dpi_[a-z_]+)=");

  if (!legacy || !find_line (facts, "^dtoverlay=vc4-kms-v3d"))
    return;
  dlp_findings_add (findings, DLP_CHECK_MODE,
      has_kms_dpi (facts) ? DLP_VERDICT_WARNING : DLP_VERDICT_FAILED,
      "%s has legacy DPI settings (%.*s), which do nothing under vc4-kms-v3d. "
      "Remove them%s",
      facts->config_path, (gint) strcspn (legacy, "="), legacy,
      has_kms_dpi (facts) ? ""
                          : ", and add dtoverlay=vc4-kms-dpi-generic with the "
                            "timing in raspberry-pi.md");
}

/* The last word counts, and a parameter with no value is on. */
static gboolean
parameter_is_on (const DlpFacts *facts, const gchar *names)
{
  g_autofree gchar *named =
      g_strdup_printf ("^dtparam=(.*,)?(%s)([=,]|$)", names);
  g_autofree gchar *off = g_strdup_printf ("[=,](%s)=(off|no|false|0)", names);
  gboolean on = FALSE;

  for (guint i = 0; i < facts->config->len; i++) {
    if (g_regex_match_simple (named, facts->config->pdata[i], 0, 0))
      on = !g_regex_match_simple (off, facts->config->pdata[i], 0, 0);
  }
  return on;
}

static void
buses_on_dpi_pins (const DlpFacts *facts, DlpFindings *findings)
{
  static const struct
  {
    const gchar *name, *spellings, *pins;
  } buses[] = {
    { "i2c_arm", "i2c_arm|i2c1?", "2 and 3" },
    { "spi", "spi", "7 to 11" },
  };

  if (!find_line (facts, "^dtoverlay=(vc4-kms-)?dpi"))
    return;
  for (guint i = 0; i < G_N_ELEMENTS (buses); i++) {
    if (parameter_is_on (facts, buses[i].spellings))
      dlp_findings_add (findings, DLP_CHECK_MODE, DLP_VERDICT_WARNING,
          "%s turns %s on, which takes GPIO %s from the video. Set "
          "dtparam=%s=off",
          facts->config_path, buses[i].name, buses[i].pins, buses[i].name);
  }
}

static void
timing_cut_short (const DlpFacts *facts, DlpFindings *findings)
{
  const gchar *line = find_line (facts,
      "^(?=dtoverlay=vc4-kms-dpi|dtparam=)"
      ".{" G_STRINGIFY (LONGEST_CONFIG_LINE) "}.");

  if (line)
    dlp_findings_add (findings, DLP_CHECK_MODE, DLP_VERDICT_WARNING,
        "%s has a line of over %d characters, and the firmware drops its end "
        "(%.80s). Spread the timing over several dtparam= lines",
        facts->config_path, LONGEST_CONFIG_LINE, line + LONGEST_CONFIG_LINE);
}

static void
slanted_on_pi4 (const DlpFacts *facts, DlpFindings *findings)
{
  if (facts->mode.width == 854)
    dlp_findings_add (findings, DLP_CHECK_MODE, DLP_VERDICT_FAILED,
        "A mode 854 wide gives a slanted picture on a Raspberry Pi 4. In "
        "config.txt use 640x360, which is one pixel for each mirror, or "
        "864x480");
}

static void
stock_beaglebone_mode (const DlpFacts *facts, DlpFindings *findings)
{
  if (fabs (dlp_video_mode_frame_rate (&facts->mode) - STOCK_BEAGLEBONE_RATE) <
      0.5)
    dlp_findings_add (findings, DLP_CHECK_MODE, DLP_VERDICT_WARNING,
        "This is the stock DLPDLCR2000 overlay's 23.5 Hz mode. For 60 Hz, "
        "change the overlay's timing as beaglebone.md shows");
}

static void
output_is_hdmi (const DlpFacts *facts, DlpFindings *findings)
{
  if (facts->output.name && strstr (facts->output.name, "HDMI") &&
      !dlp_settings_get_text (facts->board->settings, "video.connector"))
    dlp_findings_add (findings, DLP_CHECK_MODE, DLP_VERDICT_FAILED,
        "The video would go to %s, as there is no parallel output. Load the "
        "overlay for it (see beaglebone.md or raspberry-pi.md), or name the "
        "connector if HDMI is meant",
        facts->output.name);
}

static gboolean
status_says (const DlpFacts *facts, const gchar *field, gboolean value)
{
  gboolean found;

  return facts->status &&
      gst_structure_get_boolean (facts->status, field, &found) &&
      found == value;
}

static void
started_cold (const DlpFacts *facts, DlpFindings *findings)
{
  const DlpSettings *settings = facts->board->settings;

  if (status_says (facts, "firmware-loaded", FALSE) &&
      !dlp_settings_get_text (settings, "start.firmware"))
    dlp_findings_add (findings, DLP_CHECK_CHIP, DLP_VERDICT_FAILED,
        "The board has had no firmware since it was switched on. Set firmware "
        "and fpga-image to TI's files, as discovery4100.md shows");
  else if (status_says (facts, "firmware-loaded", FALSE))
    dlp_findings_add (findings, DLP_CHECK_CHIP, DLP_VERDICT_WARNING,
        "The board has no firmware yet, so its DMD cannot be checked. A "
        "pipeline loads it, and so does \"gst-dlp-ctl park\"");
  else if (status_says (facts, "fpga-configured", FALSE))
    dlp_findings_add (findings, DLP_CHECK_CHIP,
        dlp_settings_get_text (settings, "start.fpga-image")
            ? DLP_VERDICT_WARNING
            : DLP_VERDICT_FAILED,
        "The FPGA lacks the design for USB. A pipeline loads it if fpga-image "
        "is set to TI's file, as discovery4100.md shows");
}

static void
power_floated (const DlpFacts *facts, DlpFindings *findings)
{
  if (status_says (facts, "power-floated", TRUE))
    dlp_findings_add (findings, DLP_CHECK_POWER, DLP_VERDICT_FAILED,
        "The DMD is parked for power-off, which software cannot undo. Press "
        "SW2, or switch the board off and on");
}

static const struct
{
  const gchar *controller;
  const gchar *computer; /* a part of its compatible strings; NULL for any */
  void (*judge) (const DlpFacts *facts, DlpFindings *findings);
} traps[] = {
  { "dlpc2607", NULL, board_is_off },
  { "dlpc2607", DLP_COMPATIBLE_PI, legacy_dpi_under_kms },
  { "dlpc2607", DLP_COMPATIBLE_PI, buses_on_dpi_pins },
  { "dlpc2607", DLP_COMPATIBLE_PI, timing_cut_short },
  { "dlpc2607", DLP_COMPATIBLE_PI, output_is_hdmi },
  { "dlpc2607", "brcm,bcm2711", slanted_on_pi4 },
  { "dlpc2607", DLP_COMPATIBLE_BEAGLEBONE, output_is_hdmi },
  { "dlpc2607", NULL, stock_beaglebone_mode },
  { "discovery4100", NULL, started_cold },
  { "discovery4100", NULL, power_floated },
};

void
dlp_judge_traps (const DlpFacts *facts, DlpFindings *findings)
{
  for (guint i = 0; i < G_N_ELEMENTS (traps); i++) {
    if (g_str_equal (traps[i].controller, facts->board->controller->name) &&
        (!traps[i].computer ||
            (facts->compatible &&
                strstr (facts->compatible, traps[i].computer))))
      traps[i].judge (facts, findings);
  }
}
