/* SPDX-License-Identifier: LGPL-2.1-or-later */

#include "gst/format/pool.h"

#ifdef __linux__
#include <sys/mman.h>
#endif

/* The usual size, and a multiple of every size of small pages. */
#define HUGE_PAGE (2 << 20)
#define CACHE_LINE 64

struct _GstDlpPlanePool
{
  GstBufferPool parent;
};

G_DEFINE_TYPE (GstDlpPlanePool, gst_dlp_plane_pool, GST_TYPE_BUFFER_POOL)

#define PARENT GST_BUFFER_POOL_CLASS (gst_dlp_plane_pool_parent_class)

static gboolean
set_config (GstBufferPool *pool, GstStructure *config)
{
  GstAllocationParams params = { 0 };
  GstAllocator *allocator = NULL;

  gst_buffer_pool_config_get_allocator (config, &allocator, &params);
  params.align |= CACHE_LINE - 1;
  gst_buffer_pool_config_set_allocator (config, allocator, &params);
  return PARENT->set_config (pool, config);
}

/* Only a hint: it does not matter if the system refuses. */
static void
ask_for_huge_pages (guint8 *data, gsize size)
{
#ifdef MADV_HUGEPAGE
  gsize lead = -(guintptr) data % HUGE_PAGE;

  if (size >= lead + HUGE_PAGE)
    madvise (data + lead, (size - lead) / HUGE_PAGE * HUGE_PAGE, MADV_HUGEPAGE);
#endif
}

static GstFlowReturn
alloc_buffer (GstBufferPool *pool, GstBuffer **buffer,
    GstBufferPoolAcquireParams *params)
{
  GstFlowReturn flow = PARENT->alloc_buffer (pool, buffer, params);
  GstMapInfo map;

  if (flow == GST_FLOW_OK &&
      gst_memory_is_type (gst_buffer_peek_memory (*buffer, 0),
          GST_ALLOCATOR_SYSMEM) &&
      gst_buffer_map (*buffer, &map, GST_MAP_READ)) {
    ask_for_huge_pages (map.data, map.size);
    gst_buffer_unmap (*buffer, &map);
  }
  return flow;
}

static void
gst_dlp_plane_pool_class_init (GstDlpPlanePoolClass *klass)
{
  GST_BUFFER_POOL_CLASS (klass)->set_config = set_config;
  GST_BUFFER_POOL_CLASS (klass)->alloc_buffer = alloc_buffer;
}

static void
gst_dlp_plane_pool_init (GstDlpPlanePool *self)
{
}

GstBufferPool *
gst_dlp_plane_pool_new (void)
{
  return gst_object_ref_sink (g_object_new (gst_dlp_plane_pool_get_type (),
      NULL));
}
