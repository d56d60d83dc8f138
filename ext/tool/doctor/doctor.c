/* SPDX-License-Identifier: LGPL-2.1-or-later */

/* The doctor command, and the list of what it found. */

#include "ext/tool/doctor/doctor.h"

#include "ext/tool/report.h"

#include <string.h>

#define INDENT 21
#define TEXT_WIDTH 58

typedef struct
{
  DlpVerdict verdict;
  gchar *text;
} Finding;

struct _DlpFindings
{
  GSList *of_check[DLP_N_CHECKS];
  DlpVerdict worst[DLP_N_CHECKS];
};

void
dlp_findings_add (DlpFindings *findings, DlpCheck check, DlpVerdict verdict,
    const gchar *format, ...)
{
  Finding *finding = g_new (Finding, 1);
  va_list arguments;

  va_start (arguments, format);
  g_autofree gchar *text = g_strdup_vprintf (format, arguments);
  va_end (arguments);

  *finding = (Finding){ verdict, g_utf8_make_valid (text, -1) };
  findings->of_check[check] =
      g_slist_append (findings->of_check[check], finding);
  findings->worst[check] = MAX (findings->worst[check], verdict);
}

static void
free_finding (gpointer finding)
{
  g_free (((Finding *) finding)->text);
  g_free (finding);
}

static void
append_wrapped (GString *out, const gchar *text)
{
  g_auto (GStrv) words = g_strsplit (text, " ", -1);
  gsize column = 0;

  for (GStrv word = words; *word; word++) {
    if (column && column + 1 + strlen (*word) > TEXT_WIDTH) {
      g_string_append_printf (out, "\n%*s", INDENT, "");
      column = 0;
    }
    g_string_append_printf (out, "%s%s", column ? " " : "", *word);
    column += (column > 0) + strlen (*word);
  }
  g_string_append_c (out, '\n');
}

/* Frees the findings. */
static void
report_findings (DlpCtl *ctl, DlpFindings *findings)
{
  static const gchar *const checks[] = { "power", "bus", "chip", "mode",
    "permissions" };
  static const gchar *const verdicts[] = { "skipped", "ok", "warning",
    "failed" };
  GPtrArray *rows = g_ptr_array_new ();

  for (DlpCheck check = 0; check < DLP_N_CHECKS; check++) {
    for (GSList *item = findings->of_check[check]; item; item = item->next) {
      const Finding *finding = item->data;

      if (finding->verdict < MIN (findings->worst[check], DLP_VERDICT_WARNING))
        continue;
      g_ptr_array_add (rows,
          gst_structure_new ("finding", "check", G_TYPE_STRING, checks[check],
              "result", G_TYPE_STRING, verdicts[finding->verdict], "text",
              G_TYPE_STRING, finding->text, NULL));
      g_string_append_printf (ctl->text, "%-12s %-8s", checks[check],
          verdicts[finding->verdict]);
      append_wrapped (ctl->text, finding->text);
    }
    if (findings->worst[check] == DLP_VERDICT_FAILED)
      ctl->exit = DLP_EXIT_FAILED;
    g_slist_free_full (findings->of_check[check], free_finding);
  }
  gst_structure_set (ctl->result, "ok", G_TYPE_BOOLEAN,
      ctl->exit == DLP_EXIT_OK, NULL);
  dlp_report_set_rows (ctl->result, "findings", rows);
}

gboolean
dlp_ctl_doctor (DlpCtl *ctl, GError **error)
{
  g_autoptr (DlpDevice) device = dlp_ctl_new_device (ctl, error);
  DlpFindings findings = { 0 };

  if (!device)
    return FALSE;

  g_autoptr (DlpFacts) facts = ctl->emulate
      ? dlp_facts_gather (device,
            dlp_model_get_ports (dlp_device_get_model (device)), NULL)
      : dlp_facts_gather (device, ctl->world->ports, ctl->world->machine);
  dlp_judge_traps (facts, &findings);
  dlp_judge_basics (facts, &findings);
  report_findings (ctl, &findings);
  return TRUE;
}
