/* SPDX-License-Identifier: LGPL-2.1-or-later */

/* The DLPC410 stream's reader is the model that stands in for the FPGA. */

#include "ext/models/model.h"
#include "tests/fuzz/fuzz.h"

static void
check_warning (const gchar *text, gpointer unused)
{
  g_assert_true (g_utf8_validate (text, -1, NULL));
}

static void
fuzz (GBytes *input)
{
  const DlpModelConfig config = { gst_dlp_dmd_get_info (GST_DLP_DMD_DLP9500),
    .warn = check_warning };
  g_autoptr (DlpModel) model = dlp_model_new ("dlpc410-stream", &config);
  DlpPorts *ports = dlp_model_get_ports (model);
  DlpStreamPort *port = ports->open_stream (ports, "stream", NULL);
  gsize size;
  const guint8 *data = g_bytes_get_data (input, &size);

  if (size)
    port->write (port, data, size, 1, NULL, NULL);
  dlp_port_close (port);
}
