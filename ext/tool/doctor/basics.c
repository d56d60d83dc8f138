/* SPDX-License-Identifier: LGPL-2.1-or-later */

/* The checks that every board gets. A port's error already names its cure. */

#include "ext/tool/doctor/doctor.h"

/* The lowest rate that shows every frame of ordinary video. */
#define LOW_RATE 29.9

static gboolean
is (const GError *error, DlpPortError code)
{
  return g_error_matches (error, DLP_PORT_ERROR, code);
}

static void
judge_error (DlpFindings *findings, DlpCheck check, const GError *error)
{
  if (is (error, DLP_PORT_ERROR_FORBIDDEN)) {
    dlp_findings_add (findings, check, DLP_VERDICT_SKIPPED,
        "Permission is lacking; see below");
    check = DLP_CHECK_PERMISSIONS;
  }
  dlp_findings_add (findings, check, DLP_VERDICT_FAILED, "%s", error->message);
}

static gboolean
chip_answers (const DlpFacts *facts)
{
  gboolean powered = TRUE;

  if (!facts->status || facts->link == DLP_LINK_STREAM)
    return FALSE;
  gst_structure_get_boolean (facts->status, "powered", &powered);
  return powered;
}

static void
judge_power (const DlpFacts *facts, DlpFindings *findings)
{
  const gchar *proj_on = facts->lines[DLP_LINE_PROJ_ON].name;
  gboolean lines_work = TRUE;

  for (DlpLineRole role = 0; role < DLP_N_LINES; role++) {
    if (facts->lines[role].error) {
      judge_error (findings, DLP_CHECK_POWER, facts->lines[role].error);
      lines_work = FALSE;
    }
  }

  if (facts->switched_off && facts->chip_answers)
    dlp_findings_add (findings, DLP_CHECK_POWER, DLP_VERDICT_WARNING,
        "The controller answers though PROJ_ON (%s) is low, so that line does "
        "not switch it. Check its wiring, or leave proj-on-line empty",
        proj_on);
  else if (facts->switched_off)
    dlp_findings_add (findings, DLP_CHECK_POWER, DLP_VERDICT_WARNING,
        "The board is switched off: PROJ_ON (%s) is low. A pipeline switches "
        "it on, and so does \"gst-dlp-ctl %s\"",
        proj_on,
        dlp_board_get_supported (facts->board) & GST_DLP_CONTROL_PARKED
            ? "unpark"
            : "set led-enable=red+green+blue");
  else if (proj_on)
    dlp_findings_add (findings, DLP_CHECK_POWER, DLP_VERDICT_OK,
        "PROJ_ON (%s) is high", proj_on);
  else if (chip_answers (facts))
    dlp_findings_add (findings, DLP_CHECK_POWER, DLP_VERDICT_OK,
        "The board answers, so it has power");
  else if (lines_work)
    dlp_findings_add (findings, DLP_CHECK_POWER, DLP_VERDICT_SKIPPED,
        "The profile names no line that would tell");
}

/* The driver of a USB or stream board finds the bus as it opens the chip. */
static const GError *
find_bus_error (const DlpFacts *facts)
{
  const GError *error = facts->chip_error;

  if (facts->link == DLP_LINK_I2C)
    return facts->bus.error;
  return is (error, DLP_PORT_ERROR_MISSING) ||
          is (error, DLP_PORT_ERROR_BUSY) ||
          is (error, DLP_PORT_ERROR_FORBIDDEN)
      ? error
      : NULL;
}

static void
judge_bus (const DlpFacts *facts, DlpFindings *findings)
{
  if (find_bus_error (facts))
    judge_error (findings, DLP_CHECK_BUS, find_bus_error (facts));
  else if (facts->link == DLP_LINK_NONE)
    dlp_findings_add (findings, DLP_CHECK_BUS, DLP_VERDICT_SKIPPED,
        "This board is sent no commands");
  else if (facts->link == DLP_LINK_USB)
    dlp_findings_add (findings, DLP_CHECK_BUS, DLP_VERDICT_OK,
        "The board is plugged into USB");
  else if (facts->link == DLP_LINK_STREAM)
    dlp_findings_add (findings, DLP_CHECK_BUS,
        facts->status ? DLP_VERDICT_OK : DLP_VERDICT_SKIPPED,
        "The stream's device %s be opened", facts->status ? "can" : "cannot");
  else if (facts->bus.name)
    dlp_findings_add (findings, DLP_CHECK_BUS, DLP_VERDICT_OK, "Found %s",
        facts->bus.name);
  else
    dlp_findings_add (findings, DLP_CHECK_BUS, DLP_VERDICT_SKIPPED,
        "The bus belongs to the video output, which was not found");
}

static void
judge_chip (const DlpFacts *facts, DlpFindings *findings)
{
  const gchar *name = facts->board->controller->name;
  guint id;

  if (facts->chip_error && !find_bus_error (facts)) {
    judge_error (findings, DLP_CHECK_CHIP, facts->chip_error);
    return;
  }
  if (!chip_answers (facts)) {
    dlp_findings_add (findings, DLP_CHECK_CHIP, DLP_VERDICT_SKIPPED, "%s",
        facts->link == DLP_LINK_NONE || facts->link == DLP_LINK_STREAM
            ? "This kind of board cannot be asked"
            : "It is not asked until power and bus are in order");
    return;
  }

  if (gst_structure_get_uint (facts->status, "chip-id", &id))
    dlp_findings_add (findings, DLP_CHECK_CHIP, DLP_VERDICT_OK,
        "The %s answers, with the id 0x%02X", name, id);
  else
    dlp_findings_add (findings, DLP_CHECK_CHIP, DLP_VERDICT_OK,
        "The %s answers", name);

  const gchar *faults = gst_structure_get_string (facts->status, "faults");
  if (faults && !g_str_equal (faults, "none"))
    dlp_findings_add (findings, DLP_CHECK_CHIP, DLP_VERDICT_WARNING,
        "The %s answers, and reports: %s. Check the video mode, the cable and "
        "the supply",
        name, faults);
}

static void
judge_chosen_mode (const DlpFacts *facts, DlpFindings *findings)
{
  const DlpVideoMode *mode = &facts->mode;
  gdouble rate = dlp_video_mode_frame_rate (mode);

  if (rate == 0)
    dlp_findings_add (findings, DLP_CHECK_MODE, DLP_VERDICT_OK,
        "%ux%u on %s, which does not tell its rate", mode->width, mode->height,
        facts->output.name);
  else if (rate < LOW_RATE)
    dlp_findings_add (findings, DLP_CHECK_MODE, DLP_VERDICT_WARNING,
        "%ux%u on %s has only %.1f Hz, so faster video loses frames. Give the "
        "output a 60 Hz mode",
        mode->width, mode->height, facts->output.name, rate);
  else
    dlp_findings_add (findings, DLP_CHECK_MODE, DLP_VERDICT_OK,
        "%ux%u at %.2f Hz on %s", mode->width, mode->height, rate,
        facts->output.name);
}

static void
judge_mode (const DlpFacts *facts, DlpFindings *findings)
{
  if (facts->link == DLP_LINK_USB &&
      is (facts->output.error, DLP_PORT_ERROR_MISSING))
    dlp_findings_add (findings, DLP_CHECK_MODE, DLP_VERDICT_WARNING,
        "The board may not show on its video cable until a pipeline has "
        "switched its receiver on. For now: %s",
        facts->output.error->message);
  else if (facts->output.error)
    judge_error (findings, DLP_CHECK_MODE, facts->output.error);
  else if (facts->mode_error)
    judge_error (findings, DLP_CHECK_MODE, facts->mode_error);
  else if (facts->mode.width)
    judge_chosen_mode (facts, findings);
  else
    dlp_findings_add (findings, DLP_CHECK_MODE, DLP_VERDICT_SKIPPED,
        "This board is sent no video signal");

  for (guint i = 0; i < facts->mode_warnings->len; i++)
    dlp_findings_add (findings, DLP_CHECK_MODE, DLP_VERDICT_WARNING, "%s",
        (const gchar *) facts->mode_warnings->pdata[i]);
}

static void
judge_permissions (const DlpFacts *facts, DlpFindings *findings)
{
  if (facts->output_busy)
    dlp_findings_add (findings, DLP_CHECK_PERMISSIONS, DLP_VERDICT_FAILED,
        "A desktop or another program holds DRM master on %s. Stop it (sudo "
        "systemctl stop display-manager), or switch to a text console",
        facts->output.name);
  if (facts->output.name || facts->bus.name || facts->status)
    dlp_findings_add (findings, DLP_CHECK_PERMISSIONS, DLP_VERDICT_OK,
        "This user may open every device that was found");
  else
    dlp_findings_add (findings, DLP_CHECK_PERMISSIONS, DLP_VERDICT_SKIPPED,
        "No device could be opened");
}

void
dlp_judge_basics (const DlpFacts *facts, DlpFindings *findings)
{
  judge_power (facts, findings);
  judge_bus (facts, findings);
  judge_chip (facts, findings);
  judge_mode (facts, findings);
  judge_permissions (facts, findings);
}
