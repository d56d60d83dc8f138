/* SPDX-License-Identifier: LGPL-2.1-or-later */

/* A board's power and control lines, any of which may be unwired. */

#pragma once

#include "ext/controllers/controller.h"

G_BEGIN_DECLS

/* PROJ_ON, LED_ENABLE and the start-up times. */
extern const DlpKey dlp_power_keys[];
/* RESETZ, PARK and INIT_DONE. */
extern const DlpKey dlp_reset_keys[];

typedef struct
{
  DlpLinePort *port[DLP_N_LINES]; /* NULL if unwired */
  gboolean
      high[DLP_N_LINES]; /* as last seen or set; unwired outputs are high */
} DlpLines;

/* The profile's entry for a line, or NULL. */
const gchar *dlp_line_name (const DlpSettings *settings, DlpLineRole role);

/* Claims the lines, and changes none. Unless access is to play, a line that a
 * running pipeline holds counts as unwired. */
gboolean dlp_lines_open (DlpLines *lines, DlpController *controller,
    GError **error);
void dlp_lines_close (DlpLines *lines);

/* Does nothing with an unwired line. */
gboolean dlp_lines_set (DlpLines *lines, DlpLineRole role, gboolean high,
    GError **error);

/* A key of the [power] group, in microseconds. */
gint64 dlp_power_time (DlpController *controller, const gchar *name);

G_END_DECLS
