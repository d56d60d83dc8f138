/* SPDX-License-Identifier: LGPL-2.1-or-later */

#pragma once

#include <gst/gst.h>

G_BEGIN_DECLS

#define GST_TYPE_DLP_DEVICE_PROVIDER (gst_dlp_device_provider_get_type ())
G_DECLARE_FINAL_TYPE (GstDlpDeviceProvider, gst_dlp_device_provider, GST,
    DLP_DEVICE_PROVIDER, GstDeviceProvider)

GST_DEVICE_PROVIDER_REGISTER_DECLARE (dlpdeviceprovider);

/* Tests may attach a DlpMachine to the provider, as object data under this
 * name, to have it searched in place of this computer. */
#define DLP_PROVIDER_MACHINE "dlp-provider-machine"

G_END_DECLS
