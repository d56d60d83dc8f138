/* SPDX-License-Identifier: LGPL-2.1-or-later */

/* A pool for bit planes. Its buffers begin on a cache line, whatever downstream
 * asks: at sizes such as XGA all planes compete for one set of the cache, and
 * writing parts of lines takes twice as long. It also asks the system for huge
 * pages, without which page faults are most of the time to the first frame. */

#pragma once

#include <gst/gst.h>

G_DECLARE_FINAL_TYPE (GstDlpPlanePool, gst_dlp_plane_pool, GST, DLP_PLANE_POOL,
    GstBufferPool)

GstBufferPool *gst_dlp_plane_pool_new (void);
