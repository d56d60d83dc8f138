/* SPDX-License-Identifier: LGPL-2.1-or-later */

#include "ext/sink/gstdlpdeviceprovider.h"
#include "ext/sink/gstdlpsink.h"

static gboolean
plugin_init (GstPlugin *plugin)
{
  GST_DEVICE_PROVIDER_REGISTER (dlpdeviceprovider, plugin);
  return GST_ELEMENT_REGISTER (dlpsink, plugin);
}

GST_PLUGIN_DEFINE (GST_VERSION_MAJOR, GST_VERSION_MINOR, dlpsink,
    "Drive DLP projectors and micromirror controllers", plugin_init, VERSION,
    "LGPL", PACKAGE, PACKAGE_ORIGIN)
