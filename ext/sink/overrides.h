/* SPDX-License-Identifier: LGPL-2.1-or-later */

/* dlpsink's properties that stand in for keys of the board profile. They are
 * made from the drivers' tables, so the sink knows no chip. */

#pragma once

#include <gst/gst.h>

G_BEGIN_DECLS

/* They all get @property_id. */
void dlp_overrides_install (GObjectClass *klass, guint property_id);

/* @overrides holds the values that have been set. */
void dlp_overrides_set (GstStructure *overrides, GParamSpec *spec,
    const GValue *value);
void dlp_overrides_get (const GstStructure *overrides, GParamSpec *spec,
    GValue *value);

/* For dlp_board_load(). */
GHashTable *dlp_overrides_to_text (const GstStructure *overrides);

G_END_DECLS
