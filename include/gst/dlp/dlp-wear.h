/* SPDX-License-Identifier: LGPL-2.1-or-later */

#pragma once

#include <gst/dlp/dlp-dmd.h>

G_BEGIN_DECLS

GST_DLP_API
gdouble gst_dlp_calculate_landed_duty (const gdouble *shares,
    const gdouble *levels);

GST_DLP_API
gboolean gst_dlp_dmd_info_get_array_temperature (const GstDlpDmdInfo *info,
    gdouble ceramic, gdouble lumens, gdouble watts, gdouble *temperature);

G_END_DECLS
