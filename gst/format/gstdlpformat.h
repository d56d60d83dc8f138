/* SPDX-License-Identifier: LGPL-2.1-or-later */

#pragma once

#include <gst/base/gstbasetransform.h>

G_BEGIN_DECLS

#define GST_TYPE_DLP_FORMAT (gst_dlp_format_get_type ())
G_DECLARE_FINAL_TYPE (GstDlpFormat, gst_dlp_format, GST, DLP_FORMAT,
    GstBaseTransform)

GST_ELEMENT_REGISTER_DECLARE (dlpformat);

G_END_DECLS
