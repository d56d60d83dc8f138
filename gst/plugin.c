/* SPDX-License-Identifier: LGPL-2.1-or-later */

#include <gst/gst.h>

#ifdef HAVE_FORMAT
#include "gst/format/gstdlpformat.h"
#endif
#ifdef HAVE_SIM
#include "gst/sim/gstdlpsim.h"
#endif

static gboolean
plugin_init (GstPlugin *plugin)
{
  gboolean registered = FALSE;

#ifdef HAVE_FORMAT
  registered |= GST_ELEMENT_REGISTER (dlpformat, plugin);
#endif
#ifdef HAVE_SIM
  registered |= GST_ELEMENT_REGISTER (dlpsim, plugin);
#endif

  return registered;
}

GST_PLUGIN_DEFINE (GST_VERSION_MAJOR, GST_VERSION_MINOR, dlp,
    "Prepare and simulate pictures for DLP micromirror devices", plugin_init,
    VERSION, "LGPL", PACKAGE, PACKAGE_ORIGIN)
