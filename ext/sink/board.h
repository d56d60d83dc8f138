/* SPDX-License-Identifier: LGPL-2.1-or-later */

/* Boards: a controller, a DMD and the settings that a profile gives them. */

#pragma once

#include "ext/controllers/controller.h"

G_BEGIN_DECLS

typedef struct
{
  gchar *name;
  const DlpControllerClass *controller;
  DlpSettings *settings;
} DlpBoard;

/* The keys that every board has. */
extern const DlpKey dlp_board_keys[];

/* The names of the built-in profiles, sorted. */
GStrv dlp_board_list (void);

/* @name is a built-in profile or a file's path; NULL gets an error that lists
 * the profiles. @overrides, which may be NULL, maps the names of dlpsink's
 * properties to text. */
DlpBoard *dlp_board_load (const gchar *name, GHashTable *overrides,
    GError **error);

/* The same for a profile in memory. @path is where it came from. */
DlpBoard *dlp_board_parse (GBytes *text, const gchar *path,
    GHashTable *overrides, GError **error);

void dlp_board_free (DlpBoard *board);

GstDlpControlFlags dlp_board_get_supported (const DlpBoard *board);
const GstDlpDmdInfo *dlp_board_get_dmd (const DlpBoard *board);

/* The keys of all controllers that have a property: one for each property. */
GPtrArray *dlp_board_list_overridable_keys (void);

G_DEFINE_AUTOPTR_CLEANUP_FUNC (DlpBoard, dlp_board_free)

G_END_DECLS
