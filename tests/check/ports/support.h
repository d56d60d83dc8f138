/* SPDX-License-Identifier: LGPL-2.1-or-later */

#pragma once

#include "ext/ports/system.h"
#include "tests/check/common/check.h"

#define BRIEF (30 * G_TIME_SPAN_MILLISECOND)
#define FOR_EVER G_TIME_SPAN_HOUR

/* Checks and clears the variable error. */
#define assert_port_error(expected, part) \
  G_STMT_START \
  { \
    fail_unless (g_error_matches (error, DLP_PORT_ERROR, \
                     DLP_PORT_ERROR_##expected), \
        "not " #expected ": %s", error ? error->message : "no error"); \
    assert_contains (error->message, part); \
    g_clear_error (&error); \
  } \
  G_STMT_END

#define assert_cancelled() \
  G_STMT_START \
  { \
    fail_unless (g_error_matches (error, G_IO_ERROR, G_IO_ERROR_CANCELLED)); \
    g_clear_error (&error); \
  } \
  G_STMT_END

static gpointer
sleep_and_cancel (gpointer cancellable)
{
  g_usleep (BRIEF);
  g_cancellable_cancel (cancellable);
  return NULL;
}

/* Join the thread. */
static inline GThread *
cancel_soon (GCancellable *cancellable)
{
  return g_thread_new ("cancel", sleep_and_cancel, cancellable);
}
