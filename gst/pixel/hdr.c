/* SPDX-License-Identifier: LGPL-2.1-or-later */

#include "gst/pixel/hdr.h"

#include <math.h>

#define PQ_PEAK 10000.0
#define PQ_M1 (2610.0 / 16384)
#define PQ_M2 (2523.0 / 4096 * 128)
#define PQ_C1 (3424.0 / 4096)
#define PQ_C2 (2413.0 / 4096 * 32)
#define PQ_C3 (2392.0 / 4096 * 32)

#define HLG_A 0.17883277
#define HLG_SYSTEM_GAMMA 1.2

gdouble
dlp_pq_to_luminance (gdouble value)
{
  gdouble root = pow (value, 1 / PQ_M2);

  return PQ_PEAK *
      pow (MAX (root - PQ_C1, 0) / (PQ_C2 - PQ_C3 * root), 1 / PQ_M1);
}

static gdouble
luminance_to_pq (gdouble luminance)
{
  gdouble root = pow (luminance / PQ_PEAK, PQ_M1);

  return pow ((PQ_C1 + PQ_C2 * root) / (1 + PQ_C3 * root), PQ_M2);
}

gdouble
dlp_hlg_to_scene (gdouble value)
{
  gdouble b = 1 - 4 * HLG_A, c = 0.5 - HLG_A * log (4 * HLG_A);

  return value <= 0.5 ? value * value / 3
                      : (exp ((value - c) / HLG_A) + b) / 12;
}

gdouble
dlp_hlg_get_contrast (gdouble scene_luminance)
{
  return pow (scene_luminance, HLG_SYSTEM_GAMMA - 1);
}

/* The EETF, with both black levels 0. */
gdouble
dlp_hdr_map_tone (gdouble luminance, gdouble peak)
{
  gdouble range = luminance_to_pq (peak);
  gdouble value = luminance_to_pq (luminance) / range;
  gdouble top = luminance_to_pq (DLP_HDR_WHITE) / range;
  gdouble knee = 1.5 * top - 0.5, t;

  if (value <= knee)
    return luminance;
  if (value >= 1)
    return DLP_HDR_WHITE;
  t = (value - knee) / (1 - knee);
  return dlp_pq_to_luminance (range *
      (knee + t * (t - 1) * (t - 1) * (1 - knee) +
          t * t * (3 - 2 * t) * (top - knee)));
}

gdouble
dlp_hdr_get_peak (const GstCaps *caps)
{
  GstVideoContentLightLevel content;
  GstVideoMasteringDisplayInfo display;
  gdouble peak = 0;

  if (gst_video_mastering_display_info_from_caps (&display, caps))
    peak = display.max_display_mastering_luminance / 10000.0;
  /* No HDR display is so dim: the figure was written in the wrong unit. */
  if (peak < 100)
    peak = 0;
  /* What the mastering display could not show, nobody meant to be seen. */
  if (gst_video_content_light_level_from_caps (&content, caps) &&
      content.max_content_light_level > 0 &&
      (peak == 0 || content.max_content_light_level < peak))
    peak = content.max_content_light_level;
  return peak > 0 ? CLAMP (peak, DLP_HDR_WHITE, PQ_PEAK) : DLP_HDR_USUAL_PEAK;
}
