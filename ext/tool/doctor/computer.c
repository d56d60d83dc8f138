/* SPDX-License-Identifier: LGPL-2.1-or-later */

/* Which computer this is, and what a Raspberry Pi's config.txt says. */

#include "ext/tool/doctor/doctor.h"
#include "gst/lib/textfile.h"

#include <string.h>

#define MAX_FILE_SIZE (256 * 1024)
#define MAX_INCLUDES 16

/* The model filters of config.txt, and what a model that passes one has in its
 * device tree. */
static const struct
{
  const gchar *filter, *compatible;
} models[] = {
  { "[pi0]", "raspberrypi,model-zero" },
  { "[pi0w]", "-w brcm" },
  { "[pi02]", "raspberrypi,model-zero-2" },
  { "[pi1]", "brcm,bcm2835" },
  { "[pi2]", "raspberrypi,2-" },
  { "[pi3]", "raspberrypi,3-" },
  { "[pi3+]", "-plus brcm,bcm2837" },
  { "[pi4]", "brcm,bcm2711" },
  { "[pi400]", "raspberrypi,400" },
  { "[cm4]", "raspberrypi,4-compute-module" },
  { "[pi5]", "brcm,bcm2712" },
  { "[pi500]", "raspberrypi,500" },
  { "[cm5]", "raspberrypi,5-compute-module" },
};

typedef struct
{
  DlpFacts *facts;
  gboolean applies;
  guint includes;
} Reader;

/* Sections under any other filter are passed over: better to miss a trap than
 * to blame a line that does nothing. */
static gboolean
passes_filter (const gchar *filter, const gchar *compatible)
{
  for (guint i = 0; i < G_N_ELEMENTS (models); i++) {
    if (g_str_equal (filter, models[i].filter))
      return strstr (compatible, models[i].compatible) != NULL;
  }
  return g_str_equal (filter, "[all]");
}

static gchar *
squeeze (const gchar *line)
{
  GString *squeezed = g_string_new (NULL);

  for (; *line && *line != '#'; line++) {
    if (!g_ascii_isspace (*line))
      g_string_append_c (squeezed, g_ascii_tolower (*line));
  }
  return g_string_free (squeezed, FALSE);
}

static gboolean
read_config (Reader *reader, const gchar *path)
{
  g_autoptr (GBytes) text = dlp_file_read (path, "file", MAX_FILE_SIZE, NULL);
  g_auto (GStrv) lines = text ? dlp_text_to_lines (text, path, NULL) : NULL;
  g_autofree gchar *folder = g_path_get_dirname (path);

  for (GStrv line = lines; line && *line; line++) {
    g_autofree gchar *entry = squeeze (*line);

    if (*entry == '[') {
      reader->applies = passes_filter (entry, reader->facts->compatible);
    } else if (!reader->applies) {
      continue;
    } else if (!g_str_has_prefix (g_strstrip (*line), "include ")) {
      g_ptr_array_add (reader->facts->config, g_steal_pointer (&entry));
    } else if (reader->includes++ < MAX_INCLUDES) {
      g_autofree gchar *included = g_build_filename (folder,
          g_strchug (*line + strlen ("include ")), NULL);

      read_config (reader, included);
    }
  }
  return lines != NULL;
}

void
dlp_facts_read_computer (DlpFacts *facts, const DlpMachine *machine)
{
  /* Where the first exists, the second only says that it has moved. */
  static const gchar *const configs[] = { "boot/firmware/config.txt",
    "boot/config.txt" };
  Reader reader = { facts, .applies = TRUE };

  facts->compatible = dlp_read_compatible (machine);
  if (!facts->compatible || !strstr (facts->compatible, DLP_COMPATIBLE_PI))
    return;

  for (guint i = 0; i < G_N_ELEMENTS (configs) && !facts->config_path; i++) {
    g_autofree gchar *config =
        g_build_filename (machine->root, configs[i], NULL);

    if (read_config (&reader, config))
      facts->config_path = g_steal_pointer (&config);
  }
}
