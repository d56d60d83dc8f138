/* SPDX-License-Identifier: LGPL-2.1-or-later */

/* Buffers in memory that the display scans out, and a pool of them. */

#include "ext/ports/kms.h"

#include <errno.h>
#include <string.h>
#include <sys/mman.h>

/* Lives as long as the GstMemory that wraps it. */
typedef struct
{
  DlpKmsCard *card;
  struct drm_mode_create_dumb dumb;
  guint32 id;
  gpointer data;
} Framebuffer;

static GQuark
framebuffer_quark (void)
{
  return g_quark_from_static_string ("gst-dlp-framebuffer");
}

static void
free_framebuffer (gpointer data)
{
  Framebuffer *fb = data;

  if (fb->data != MAP_FAILED)
    munmap (fb->data, fb->dumb.size);
  if (fb->id)
    drmModeRmFB (fb->card->fd, fb->id);
  if (fb->dumb.handle)
    drmIoctl (fb->card->fd, DRM_IOCTL_MODE_DESTROY_DUMB,
        &(struct drm_mode_destroy_dumb){ fb->dumb.handle });
  dlp_kms_card_unref (fb->card);
  g_free (fb);
}

/* Leaves errno set on failure. */
static gboolean
allocate (Framebuffer *fb, guint32 fourcc)
{
  struct drm_mode_map_dumb map = { 0 };
  gint fd = fb->card->fd;

  if (drmIoctl (fd, DRM_IOCTL_MODE_CREATE_DUMB, &fb->dumb) != 0)
    return FALSE;
  map.handle = fb->dumb.handle;
  if (drmModeAddFB2 (fd, fb->dumb.width, fb->dumb.height, fourcc,
          (guint32[4]){ fb->dumb.handle }, (guint32[4]){ fb->dumb.pitch },
          (guint32[4]){ 0 }, &fb->id, 0) != 0 ||
      drmIoctl (fd, DRM_IOCTL_MODE_MAP_DUMB, &map) != 0)
    return FALSE;
  /* The offset does not fit a 32-bit off_t. */
  fb->data = mmap64 (NULL, fb->dumb.size, PROT_READ | PROT_WRITE, MAP_SHARED,
      fd, map.offset);
  return fb->data != MAP_FAILED;
}

GstBuffer *
dlp_kms_buffer_new (DlpKmsCard *card, guint32 fourcc, const GstVideoInfo *info,
    GError **error)
{
  Framebuffer *fb = g_new0 (Framebuffer, 1);
  GstBuffer *buffer;

  fb->card = dlp_kms_card_ref (card);
  fb->data = MAP_FAILED;
  fb->dumb.width = info->width;
  fb->dumb.height = info->height;
  fb->dumb.bpp = 8 * GST_VIDEO_INFO_COMP_PSTRIDE (info, 0);
  if (!allocate (fb, fourcc)) {
    dlp_fail_io (error, errno, "allocate a frame on", card->path);
    free_framebuffer (fb);
    return NULL;
  }
  /* Not every driver clears video memory. */
  memset (fb->data, 0, fb->dumb.size);

  buffer = gst_buffer_new_wrapped_full (GST_MEMORY_FLAG_NO_SHARE, fb->data,
      fb->dumb.size, 0, (gsize) fb->dumb.pitch * info->height, fb,
      free_framebuffer);
  gst_mini_object_set_qdata (GST_MINI_OBJECT (gst_buffer_peek_memory (buffer,
                                 0)),
      framebuffer_quark (), fb, NULL);
  gst_buffer_add_video_meta_full (buffer, GST_VIDEO_FRAME_FLAG_NONE,
      GST_VIDEO_INFO_FORMAT (info), info->width, info->height, 1,
      (gsize[GST_VIDEO_MAX_PLANES]){ 0 },
      (gint[GST_VIDEO_MAX_PLANES]){ fb->dumb.pitch });
  return buffer;
}

guint32
dlp_kms_buffer_get_id (GstBuffer *buffer, const DlpKmsCard *card,
    const DlpVideoMode *mode)
{
  GstVideoMeta *meta = gst_buffer_get_video_meta (buffer);
  GstMemory *memory;
  Framebuffer *fb;

  if (!meta || gst_buffer_n_memory (buffer) != 1)
    return 0;
  memory = gst_buffer_peek_memory (buffer, 0);
  fb = gst_mini_object_get_qdata (GST_MINI_OBJECT (memory),
      framebuffer_quark ());
  return fb && fb->card == card && fb->dumb.width == mode->width &&
          fb->dumb.height == mode->height && memory->offset == 0 &&
          meta->offset[0] == 0 && (guint) meta->stride[0] == fb->dumb.pitch
      ? fb->id
      : 0;
}

G_DECLARE_FINAL_TYPE (DlpKmsPool, dlp_kms_pool, DLP, KMS_POOL, GstBufferPool)

struct _DlpKmsPool
{
  GstBufferPool parent;
  DlpKmsCard *card;
  guint32 fourcc;
  GstVideoFormat format;
  GstVideoInfo info; /* with the stride and size of our buffers */
  gboolean scans_out;
};

G_DEFINE_FINAL_TYPE (DlpKmsPool, dlp_kms_pool, GST_TYPE_BUFFER_POOL)

static const gchar **
pool_get_options (GstBufferPool *pool)
{
  static const gchar *options[] = { GST_BUFFER_POOL_OPTION_VIDEO_META, NULL };

  return options;
}

static gboolean
pool_set_config (GstBufferPool *pool, GstStructure *config)
{
  DlpKmsPool *self = DLP_KMS_POOL (pool);
  g_autoptr (GstBuffer) sample = NULL;
  GstCaps *caps;
  guint min, max;

  if (!gst_buffer_pool_config_get_params (config, &caps, NULL, &min, &max) ||
      !caps || !gst_video_info_from_caps (&self->info, caps) ||
      GST_VIDEO_INFO_FORMAT (&self->info) != self->format)
    return FALSE;

  /* Only an allocation tells the driver's pitch. A producer that cannot follow
   * it gets ordinary memory. */
  sample = dlp_kms_buffer_new (self->card, self->fourcc, &self->info, NULL);
  self->scans_out = sample &&
      (gst_buffer_get_size (sample) == self->info.size ||
          gst_buffer_pool_config_has_option (config,
              GST_BUFFER_POOL_OPTION_VIDEO_META));
  if (self->scans_out) {
    self->info.stride[0] = gst_buffer_get_video_meta (sample)->stride[0];
    self->info.size = gst_buffer_get_size (sample);
  }

  gst_buffer_pool_config_set_params (config, caps, self->info.size, min, max);
  return GST_BUFFER_POOL_CLASS (dlp_kms_pool_parent_class)
      ->set_config (pool, config);
}

static GstFlowReturn
pool_alloc_buffer (GstBufferPool *pool, GstBuffer **buffer,
    GstBufferPoolAcquireParams *params)
{
  DlpKmsPool *self = DLP_KMS_POOL (pool);
  GstVideoInfo *info = &self->info;

  *buffer = self->scans_out
      ? dlp_kms_buffer_new (self->card, self->fourcc, info, NULL)
      : NULL;
  /* Video memory is scarce on small boards; a copy beats a failure. */
  if (!*buffer) {
    *buffer = gst_buffer_new_allocate (NULL, info->size, NULL);
    gst_buffer_add_video_meta_full (*buffer, GST_VIDEO_FRAME_FLAG_NONE,
        self->format, info->width, info->height, 1, info->offset, info->stride);
  }
  return GST_FLOW_OK;
}

static void
pool_finalize (GObject *object)
{
  dlp_kms_card_unref (DLP_KMS_POOL (object)->card);
  G_OBJECT_CLASS (dlp_kms_pool_parent_class)->finalize (object);
}

static void
dlp_kms_pool_class_init (DlpKmsPoolClass *klass)
{
  GstBufferPoolClass *pool_class = GST_BUFFER_POOL_CLASS (klass);

  G_OBJECT_CLASS (klass)->finalize = pool_finalize;
  pool_class->get_options = pool_get_options;
  pool_class->set_config = pool_set_config;
  pool_class->alloc_buffer = pool_alloc_buffer;
}

static void
dlp_kms_pool_init (DlpKmsPool *self)
{
}

GstBufferPool *
dlp_kms_pool_new (DlpKmsCard *card, guint32 fourcc, GstVideoFormat format)
{
  DlpKmsPool *self = g_object_new (dlp_kms_pool_get_type (), NULL);

  self->card = dlp_kms_card_ref (card);
  self->fourcc = fourcc;
  self->format = format;
  return gst_object_ref_sink (self);
}
