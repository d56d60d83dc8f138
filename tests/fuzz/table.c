/* SPDX-License-Identifier: LGPL-2.1-or-later */

#include "gst/format/tablefile.h"
#include "tests/fuzz/fuzz.h"

static void
fuzz (GBytes *input)
{
  GError *error = NULL;
  g_autofree DlpTable *table = dlp_table_parse (input, "table", &error);

  check_outcome (table != NULL, &error);
}
