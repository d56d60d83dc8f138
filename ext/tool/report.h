/* SPDX-License-Identifier: LGPL-2.1-or-later */

/* A command's answer is a GstStructure. These fill it in and print it. */

#pragma once

#include <gst/gst.h>

G_BEGIN_DECLS

/* @text need not be UTF-8. */
void dlp_report_set_text (GstStructure *report, const gchar *name,
    const gchar *text);

/* Takes @rows, an array of GstStructure with no free function. */
void dlp_report_set_rows (GstStructure *report, const gchar *name,
    GPtrArray *rows);

/* The nicks of @flags' bits. */
GStrv dlp_flags_to_nicks (GType type, guint flags);

/* One line for each field. */
void dlp_report_to_text (const GstStructure *report, GString *out);

/* One object on one line. */
void dlp_report_to_json (const GstStructure *report, GString *out);

G_END_DECLS
