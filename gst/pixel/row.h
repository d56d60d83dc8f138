/* SPDX-License-Identifier: LGPL-2.1-or-later */

/* Scratch rows: zeroed, aligned, with a margin on either side. */

#pragma once

#include <glib.h>

#define DLP_ROW_MARGIN 64

/* The row lasts as long as @owner, an array that frees with g_free(). */
static inline gpointer
dlp_row_new (GPtrArray *owner, gsize size)
{
  guint8 *block = g_malloc0 (size + 3 * DLP_ROW_MARGIN);

  g_ptr_array_add (owner, block);
  return block + 2 * DLP_ROW_MARGIN - (guintptr) block % DLP_ROW_MARGIN;
}
