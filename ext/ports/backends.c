/* SPDX-License-Identifier: LGPL-2.1-or-later */

#include "ext/ports/backends.h"

#include <poll.h>

gpointer
dlp_left_out (const gchar *what, const gchar *option, GError **error)
{
  g_set_error (error, DLP_PORT_ERROR, DLP_PORT_ERROR_UNSUITABLE,
      "This build of gst-dlp cannot use %s. Build it with -D%s=enabled.", what,
      option);
  return NULL;
}

gint64
dlp_deadline (gint64 timeout)
{
  gint64 now = g_get_monotonic_time ();

  return now + CLAMP (timeout, 0, G_MAXINT64 - now);
}

gint
dlp_wait (gint fd, gshort events, gint64 deadline, GCancellable *cancellable,
    GError **error)
{
  struct pollfd fds[] = { { fd, events },
    { g_cancellable_get_fd (cancellable), POLLIN } };
  gint64 left;
  gint ready;

  do {
    left = CLAMP (deadline - g_get_monotonic_time (), 0, G_TIME_SPAN_HOUR);
    ready = ppoll (fds, G_N_ELEMENTS (fds),
        &(struct timespec){
            left / G_USEC_PER_SEC, left % G_USEC_PER_SEC * 1000 },
        NULL);
  } while (ready <= 0 && g_get_monotonic_time () < deadline);

  if (fds[1].fd >= 0)
    g_cancellable_release_fd (cancellable);
  if (g_cancellable_set_error_if_cancelled (cancellable, error))
    return -1;
  return ready > 0 ? fds[0].revents : 0;
}
