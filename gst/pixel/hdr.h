/* SPDX-License-Identifier: LGPL-2.1-or-later */

/* The curves of BT.2100, and the tone mapping of BT.2390. */

#pragma once

#include <gst/video/video.h>

/* In cd/m2: what becomes a duty of 1, which is BT.2408's reference white... */
#define DLP_HDR_WHITE 203.0
/* ...and the peak of HLG, and of PQ that does not state one. */
#define DLP_HDR_USUAL_PEAK 1000.0

/* From a value of 0 to 1, to cd/m2. */
gdouble dlp_pq_to_luminance (gdouble value);

/* From a value of 0 to 1, to the scene's light of 0 to 1. */
gdouble dlp_hlg_to_scene (gdouble value);

/* What light in a scene of this luminance is multiplied by on the display. */
gdouble dlp_hlg_get_contrast (gdouble scene_luminance);

/* Brings luminances of 0 to @peak into 0 to DLP_HDR_WHITE. */
gdouble dlp_hdr_map_tone (gdouble luminance, gdouble peak);

/* The peak of a PQ stream, in cd/m2. */
gdouble dlp_hdr_get_peak (const GstCaps *caps);
