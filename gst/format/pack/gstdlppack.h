/* SPDX-License-Identifier: LGPL-2.1-or-later */

#pragma once

#include <gst/base/gstbasetransform.h>

G_BEGIN_DECLS

#define GST_TYPE_DLP_PACK (gst_dlp_pack_get_type ())
G_DECLARE_FINAL_TYPE (GstDlpPack, gst_dlp_pack, GST, DLP_PACK, GstBaseTransform)

GST_ELEMENT_REGISTER_DECLARE (dlppack);

G_END_DECLS
