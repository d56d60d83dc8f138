/* SPDX-License-Identifier: LGPL-2.1-or-later */

#pragma once

#include <gst/base/gstbasetransform.h>

G_BEGIN_DECLS

#define GST_TYPE_DLP_SIM (gst_dlp_sim_get_type ())
G_DECLARE_FINAL_TYPE (GstDlpSim, gst_dlp_sim, GST, DLP_SIM, GstBaseTransform)

GST_ELEMENT_REGISTER_DECLARE (dlpsim);

G_END_DECLS
