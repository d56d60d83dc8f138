/* SPDX-License-Identifier: LGPL-2.1-or-later */

#include "ext/ports/ports.h"

GQuark
dlp_port_error_quark (void)
{
  return g_quark_from_static_string ("gst-dlp-port-error-quark");
}

void
dlp_port_close (gpointer port)
{
  if (port)
    ((DlpPort *) port)->close (port);
}

gdouble
dlp_video_mode_line_rate (const DlpVideoMode *mode)
{
  return mode->clock * 1000.0 /
      (mode->width + mode->h_front + mode->h_sync + mode->h_back);
}

gdouble
dlp_video_mode_frame_rate (const DlpVideoMode *mode)
{
  return dlp_video_mode_line_rate (mode) /
      (mode->height + mode->v_front + mode->v_sync + mode->v_back);
}
