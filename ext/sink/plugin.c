/* SPDX-License-Identifier: LGPL-2.1-or-later */

#ifdef HAVE_PROVIDER
#include "ext/sink/gstdlpdeviceprovider.h"
#endif
#include "ext/sink/gstdlpsink.h"

static gboolean
plugin_init (GstPlugin *plugin)
{
#ifdef HAVE_PROVIDER
  GST_DEVICE_PROVIDER_REGISTER (dlpdeviceprovider, plugin);
#endif
  return GST_ELEMENT_REGISTER (dlpsink, plugin);
}

GST_PLUGIN_DEFINE (GST_VERSION_MAJOR, GST_VERSION_MINOR, dlpsink,
    "Drive DLP projectors and micromirror controllers", plugin_init, VERSION,
    "LGPL", PACKAGE, PACKAGE_ORIGIN)
