/* SPDX-License-Identifier: LGPL-2.1-or-later */

/* ORC falls back to slow C without a word if it cannot compile a program. This
 * compiles each one in the file named, and says so. Prints TAP. */

#include <glib.h>
#include <orc/orc.h>
#include <orc/orcparse.h>

#include <stdio.h>
#include <stdlib.h>

int
main (int argc, char **argv)
{
  g_autofree gchar *text = NULL;
  OrcProgram **programs;
  int n_programs, failed = 0;

  if (argc != 2 || !g_file_get_contents (argv[1], &text, NULL, NULL))
    return 2;

  orc_init ();
  n_programs = orc_parse (text, &programs);
  for (int i = 0; i < n_programs; i++) {
    int compiled =
        ORC_COMPILE_RESULT_IS_SUCCESSFUL (orc_program_compile (programs[i]));

    printf ("%s %d - %s compiles\n", compiled ? "ok" : "not ok", i + 1,
        orc_program_get_name (programs[i]));
    failed |= !compiled;
    orc_program_free (programs[i]);
  }
  free (programs);
  printf ("1..%d\n", n_programs);
  return failed || n_programs == 0;
}
