/* SPDX-License-Identifier: LGPL-2.1-or-later */

/* The doctor works in two steps: it gathers facts, changing nothing, and then
 * judges them, touching nothing. */

#pragma once

#include "ext/sink/finder.h"
#include "ext/tool/ctl.h"

G_BEGIN_DECLS

/* How commands reach the controller. */
typedef enum
{
  DLP_LINK_NONE,
  DLP_LINK_I2C,
  DLP_LINK_USB,
  DLP_LINK_STREAM,
} DlpLink;

/* One thing that was tried. With neither member set, it was not. */
typedef struct
{
  gchar *name; /* of what was found */
  GError *error;
} DlpAttempt;

typedef struct
{
  const DlpBoard *board;

  DlpAttempt lines[DLP_N_LINES];
  gboolean switched_off; /* by PROJ_ON */

  DlpLink link;
  DlpAttempt bus;
  /* By probing a DLPC2607's bus. A probe that fails sets none of them. */
  gboolean eeprom_answers, chip_answers, chip_silent;
  GstStructure *status; /* what the chip tells of itself */
  GError *chip_error;

  DlpAttempt output;
  gboolean output_busy;
  DlpVideoMode mode; /* that the sink would choose; a width of 0 if none */
  GPtrArray *mode_warnings; /* the driver's */
  GError *mode_error;

  /* NULL or empty if not found, and when emulating. */
  gchar *compatible; /* the device tree's, with spaces between */
  gchar *config_path; /* of a Raspberry Pi's config.txt */
  GPtrArray *config; /* its lines that apply, in lower case with no spaces */
} DlpFacts;

/* @machine is NULL when emulating. The facts must not outlive @device. */
DlpFacts *dlp_facts_gather (DlpDevice *device, DlpPorts *ports,
    const DlpMachine *machine);
void dlp_facts_free (DlpFacts *facts);
G_DEFINE_AUTOPTR_CLEANUP_FUNC (DlpFacts, dlp_facts_free)

/* Parts of dlp_facts_gather(). */
void dlp_facts_read_computer (DlpFacts *facts, const DlpMachine *machine);
void dlp_facts_rehearse (DlpFacts *facts, const DlpVideoPort *output);

typedef enum
{
  DLP_CHECK_POWER,
  DLP_CHECK_BUS,
  DLP_CHECK_CHIP,
  DLP_CHECK_MODE,
  DLP_CHECK_PERMISSIONS,
  DLP_N_CHECKS,
} DlpCheck;

typedef enum
{
  DLP_VERDICT_SKIPPED,
  DLP_VERDICT_OK,
  DLP_VERDICT_WARNING,
  DLP_VERDICT_FAILED,
} DlpVerdict;

typedef struct _DlpFindings DlpFindings;

/* A check's skipped and ok findings are left out once it has a worse one. */
void dlp_findings_add (DlpFindings *findings, DlpCheck check,
    DlpVerdict verdict, const gchar *format, ...) G_GNUC_PRINTF (4, 5);

/* What any board is checked for. */
void dlp_judge_basics (const DlpFacts *facts, DlpFindings *findings);

/* The mistakes that are usual with particular boards and computers. */
void dlp_judge_traps (const DlpFacts *facts, DlpFindings *findings);

G_END_DECLS
