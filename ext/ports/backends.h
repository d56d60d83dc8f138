/* SPDX-License-Identifier: LGPL-2.1-or-later */

/* What the system's ports share. Not for use outside this folder. */

#pragma once

#include "ext/ports/ports.h"

G_BEGIN_DECLS

/* Sets @error for a part that the meson option @option left out. NULL. */
gpointer dlp_left_out (const gchar *what, const gchar *option, GError **error);

/* The monotonic time at which @timeout has passed. */
gint64 dlp_deadline (gint64 timeout);

/* Waits for poll() @events on @fd, which may be -1. Returns those that came, 0
 * at the deadline, or -1 if cancelled. */
gint dlp_wait (gint fd, gshort events, gint64 deadline,
    GCancellable *cancellable, GError **error);

G_END_DECLS
