/* SPDX-License-Identifier: LGPL-2.1-or-later */

/* The syntax of board profiles. GKeyFile would not do: it keeps no line
 * numbers, and takes only clean UTF-8 in the right letter case. */

#pragma once

#include <gst/gst.h>

G_BEGIN_DECLS

#define DLP_PROFILE_MAX_SIZE (64 * 1024)

typedef struct
{
  gchar *name; /* "group.key", in lower case with hyphens */
  gchar *value;
  gchar *place; /* "file, line N" */
} DlpProfileEntry;

/* Gives an array of DlpProfileEntry. @origin names the text in errors. */
GPtrArray *dlp_profile_parse (GBytes *text, const gchar *origin,
    GError **error);

const DlpProfileEntry *dlp_profile_find (const GPtrArray *entries,
    const gchar *name);

G_END_DECLS
