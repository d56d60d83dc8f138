/* SPDX-License-Identifier: LGPL-2.1-or-later */

/* Makes a libFuzzer target of the function fuzz(). */

#pragma once

#include <gst/gst.h>

static void fuzz (GBytes *input);

/* A step gives a result or an error that can be shown, and never both. */
static inline gboolean
check_outcome (gboolean done, GError **error)
{
  g_assert_true (done == (*error == NULL));
  g_assert_true (done || g_utf8_validate ((*error)->message, -1, NULL));
  g_assert_true (done || (*error)->message[0]);
  g_clear_error (error);
  return done;
}

int LLVMFuzzerTestOneInput (const guint8 *data, size_t size);

int
LLVMFuzzerTestOneInput (const guint8 *data, size_t size)
{
  g_autoptr (GBytes) input = g_bytes_new_static (data, size);

  if (!gst_is_initialized ()) {
    g_setenv ("GST_REGISTRY_DISABLE", "yes", TRUE);
    gst_init (NULL, NULL);
    g_log_set_always_fatal (G_LOG_LEVEL_WARNING | G_LOG_LEVEL_CRITICAL);
  }
  fuzz (input);
  return 0;
}
