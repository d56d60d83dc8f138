/* SPDX-License-Identifier: LGPL-2.1-or-later */

/* The mistakes that are usual with the DLPDLCR2000EVM on a BeagleBone or a
 * Raspberry Pi. */

#include "ext/tool/doctor/doctor.h"

#include <math.h>
#include <string.h>

#define STOCK_BEAGLEBONE_RATE 23.5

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

static void
i2c_on_dpi_pins (const DlpFacts *facts, DlpFindings *findings)
{
  gboolean on = FALSE;

  /* The last word counts, and a parameter with no value is on. */
  for (guint i = 0; i < facts->config->len; i++) {
    const gchar *line = facts->config->pdata[i];

    if (g_regex_match_simple ("^dtparam=(.*,)?i2c(_arm|1)?([=,]|$)", line, 0,
            0))
      on = !g_regex_match_simple ("i2c(_arm|1)?=(off|no|false|0)", line, 0, 0);
  }
  if (on)
    dlp_findings_add (findings, DLP_CHECK_MODE, DLP_VERDICT_WARNING,
        "%s turns i2c_arm on, which takes GPIO 2 and 3 from VSYNC and HSYNC. "
        "Set dtparam=i2c_arm=off",
        facts->config_path);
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
        "raise "
        "its clock-frequency from 5900000 as beaglebone.md shows");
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

static const struct
{
  const gchar *controller;
  const gchar *computer; /* a part of its compatible strings; NULL for any */
  void (*judge) (const DlpFacts *facts, DlpFindings *findings);
} traps[] = {
  { "dlpc2607", NULL, board_is_off },
  { "dlpc2607", "raspberrypi,", legacy_dpi_under_kms },
  { "dlpc2607", "raspberrypi,", i2c_on_dpi_pins },
  { "dlpc2607", "raspberrypi,", output_is_hdmi },
  { "dlpc2607", "brcm,bcm2711", slanted_on_pi4 },
  { "dlpc2607", "ti,am33xx", output_is_hdmi },
  { "dlpc2607", NULL, stock_beaglebone_mode },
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
