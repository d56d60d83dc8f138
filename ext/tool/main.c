/* SPDX-License-Identifier: LGPL-2.1-or-later */

#include "ext/ports/system.h"
#include "ext/tool/ctl.h"

#include <errno.h>
#include <locale.h>
#include <stdio.h>

static void
tell (const gchar *line)
{
  g_printerr ("gst-dlp-ctl: %s\n", line);
}

int
main (int argc, char **argv)
{
  static const DlpMachine machine = DLP_THIS_MACHINE;
  g_autoptr (GString) out = g_string_new (NULL);
  const DlpWorld world = { &machine, dlp_system_ports (), out, tell };

  /* Not the rest of the locale: scripts read our numbers. */
  setlocale (LC_CTYPE, "");
  /* We use no plugin, and a first scan is slow on a small computer. */
  g_setenv ("GST_REGISTRY_DISABLE", "yes", TRUE);
  gst_init (NULL, NULL);

  DlpExit status = dlp_ctl_run (&world, (const gchar *const *) argv);
  if (fputs (out->str, stdout) == EOF || fflush (stdout) != 0) {
    g_printerr ("gst-dlp-ctl: Cannot write the output: %s\n",
        g_strerror (errno));
    return DLP_EXIT_FAILED;
  }
  return status;
}
