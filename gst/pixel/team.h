/* SPDX-License-Identifier: LGPL-2.1-or-later */

/* Threads that wait to run one function together. */

#pragma once

#include <glib.h>

typedef struct _DlpTeam DlpTeam;

/* @member is 0 on the thread that called dlp_team_run(). */
typedef void (*DlpTeamFunc) (gpointer data, guint member);

/* The caller is one of the @size members. There are fewer if the system has no
 * more threads to give. */
DlpTeam *dlp_team_new (guint size, DlpTeamFunc func, gpointer data);
void dlp_team_free (DlpTeam *self);

/* Runs the function on the caller, and on each member that wakes before the
 * caller is done: it must share out the work itself. Returns when all of them
 * have finished. */
void dlp_team_run (DlpTeam *self);
