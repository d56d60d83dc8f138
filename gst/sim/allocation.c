/* SPDX-License-Identifier: LGPL-2.1-or-later */

#include "gst/sim/allocation.h"

#include <gst/dlp/dlp.h>

/* The newest frame, a frozen one, and one for upstream to fill. */
#define MIN_INPUT_BUFFERS 3

void
dlp_sim_allocation_propose (GstQuery *query)
{
  GstCaps *caps;
  GstDlpBitplanesInfo layout;
  GstVideoInfo video;

  gst_query_parse_allocation (query, &caps, NULL);
  if (caps && gst_dlp_bitplanes_info_from_caps (&layout, caps)) {
    gst_query_add_allocation_pool (query, NULL, layout.size, MIN_INPUT_BUFFERS,
        0);
  } else if (caps && gst_video_info_from_caps (&video, caps)) {
    gst_query_add_allocation_pool (query, NULL, video.size, MIN_INPUT_BUFFERS,
        0);
    gst_query_add_allocation_meta (query, GST_VIDEO_META_API_TYPE, NULL);
  }
}

gboolean
dlp_sim_allocation_decide (GstQuery *query)
{
  g_autoptr (GstBufferPool) pool = NULL;
  guint size = 0, min = 0, max = 0;
  GstCaps *caps;
  GstVideoInfo info;

  gst_query_parse_allocation (query, &caps, NULL);
  if (!caps || !gst_video_info_from_caps (&info, caps))
    return FALSE;
  if (gst_query_get_n_allocation_pools (query) > 0)
    gst_query_parse_nth_allocation_pool (query, 0, &pool, &size, &min, &max);
  else
    gst_query_add_allocation_pool (query, NULL, 0, 0, 0);
  if (!pool)
    pool = gst_video_buffer_pool_new ();
  size = MAX (size, info.size);

  GstStructure *config = gst_buffer_pool_get_config (pool);
  gst_buffer_pool_config_set_params (config, caps, size, min, max);
  if (gst_query_find_allocation_meta (query, GST_VIDEO_META_API_TYPE, NULL))
    gst_buffer_pool_config_add_option (config,
        GST_BUFFER_POOL_OPTION_VIDEO_META);
  gst_buffer_pool_set_config (pool, config);

  gst_query_set_nth_allocation_pool (query, 0, pool, size, min, max);
  return TRUE;
}
