/* SPDX-License-Identifier: LGPL-2.1-or-later */

#include <gst/gst.h>

#include "gst/format/gstdlpformat.h"
#include "gst/format/pack/gstdlppack.h"
#include "gst/sim/gstdlpsim.h"

static gboolean
plugin_init (GstPlugin *plugin)
{
  gboolean registered = FALSE;

  registered |= GST_ELEMENT_REGISTER (dlpformat, plugin);
  registered |= GST_ELEMENT_REGISTER (dlppack, plugin);
  registered |= GST_ELEMENT_REGISTER (dlpsim, plugin);

  return registered;
}

GST_PLUGIN_DEFINE (GST_VERSION_MAJOR, GST_VERSION_MINOR, dlp,
    "Prepare and simulate pictures for DLP micromirror devices", plugin_init,
    VERSION, "LGPL", PACKAGE, PACKAGE_ORIGIN)
