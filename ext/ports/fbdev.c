/* SPDX-License-Identifier: LGPL-2.1-or-later */

/* Video through a frame buffer device, in the mode that it already has. */

#include "ext/ports/backends.h"

#include <errno.h>
#include <fcntl.h>
#include <linux/fb.h>
#include <string.h>
#include <sys/ioctl.h>
#include <sys/mman.h>
#include <unistd.h>

typedef struct
{
  DlpVideoPort video;
  gchar *path;
  gint fd;
  struct fb_var_screeninfo screen;
  struct fb_fix_screeninfo layout;
  DlpVideoMode mode;
  guint8 *map;
  gsize map_size;
  guint8 *before; /* the rows that were on screen; NULL until a mode is set */
  gsize before_offset;
} Fbdev;

/* Offsets count bits of a little-endian pixel. */
static const struct
{
  guint bits, red, green, blue, green_bits;
  GstVideoFormat format;
} formats[] = {
  { 32, 16, 8, 0, 8, GST_VIDEO_FORMAT_BGRx },
  { 32, 0, 8, 16, 8, GST_VIDEO_FORMAT_RGBx },
  { 32, 8, 16, 24, 8, GST_VIDEO_FORMAT_xRGB },
  { 32, 24, 16, 8, 8, GST_VIDEO_FORMAT_xBGR },
  { 24, 16, 8, 0, 8, GST_VIDEO_FORMAT_BGR },
  { 24, 0, 8, 16, 8, GST_VIDEO_FORMAT_RGB },
  { 16, 11, 5, 0, 6, GST_VIDEO_FORMAT_RGB16 },
  { 16, 0, 5, 11, 6, GST_VIDEO_FORMAT_BGR16 },
};

static GstVideoFormat
find_format (const struct fb_var_screeninfo *screen)
{
  for (guint i = 0; i < G_N_ELEMENTS (formats); i++)
    if (screen->bits_per_pixel == formats[i].bits &&
        screen->red.offset == formats[i].red &&
        screen->green.offset == formats[i].green &&
        screen->blue.offset == formats[i].blue &&
        screen->green.length == formats[i].green_bits)
      return formats[i].format;
  return GST_VIDEO_FORMAT_UNKNOWN;
}

static DlpVideoMode
convert_mode (const struct fb_var_screeninfo *screen)
{
  return (DlpVideoMode){
    .width = screen->xres,
    .h_front = screen->right_margin,
    .h_sync = screen->hsync_len,
    .h_back = screen->left_margin,
    .height = screen->yres,
    .v_front = screen->lower_margin,
    .v_sync = screen->vsync_len,
    .v_back = screen->upper_margin,
    /* From picoseconds. */
    .clock = screen->pixclock
        ? (1000000000 + screen->pixclock / 2) / screen->pixclock
        : 0,
    .h_sync_high = (screen->sync & FB_SYNC_HOR_HIGH_ACT) != 0,
    .v_sync_high = (screen->sync & FB_SYNC_VERT_HIGH_ACT) != 0,
  };
}

static gsize
row_size (const Fbdev *self)
{
  return (gsize) self->screen.xres * self->screen.bits_per_pixel / 8;
}

/* From the first visible byte to the last. */
static gsize
visible_size (const Fbdev *self)
{
  return (gsize) (self->screen.yres - 1) * self->layout.line_length +
      row_size (self);
}

/* The bits to set in each pixel, where the display honours alpha. */
static guint32
opaque_bits (const Fbdev *self)
{
  return self->screen.bits_per_pixel == 32 && self->screen.transp.length == 8
      ? 0xffU << self->screen.transp.offset
      : 0;
}

/* The first visible pixel. The console may pan at any time. */
static guint8 *
find_origin (Fbdev *self, GError **error)
{
  struct fb_var_screeninfo now;
  guint64 offset;

  if (ioctl (self->fd, FBIOGET_VSCREENINFO, &now) != 0) {
    dlp_fail_io (error, errno, "read the mode of", self->path);
    return NULL;
  }
  offset = (guint64) now.yoffset * self->layout.line_length +
      (guint64) now.xoffset * now.bits_per_pixel / 8;
  if (now.xres != self->screen.xres || now.yres != self->screen.yres ||
      now.xres_virtual != self->screen.xres_virtual ||
      find_format (&now) != self->video.format ||
      offset + visible_size (self) > self->layout.smem_len) {
    dlp_fail (error, DLP_PORT_ERROR_BUSY,
        "Another program changed the mode of %s. Stop it, and start again.",
        self->path);
    return NULL;
  }
  return self->map + (self->map_size - self->layout.smem_len) + offset;
}

static gboolean
fbdev_set_mode (DlpVideoPort *port, const DlpVideoMode *mode, GError **error)
{
  Fbdev *self = (Fbdev *) port;
  guint8 *origin;

  if (mode->width != self->mode.width || mode->height != self->mode.height)
    return dlp_fail (error, DLP_PORT_ERROR_UNSUITABLE,
        "%s is set to %ux%u, not %ux%u. Change that with fbset.", self->path,
        self->mode.width, self->mode.height, mode->width, mode->height);
  if (!(origin = find_origin (self, error)))
    return FALSE;

  if (!self->before) {
    self->before = g_memdup2 (origin, visible_size (self));
    self->before_offset = origin - self->map;
  }
  for (guint y = 0; y < mode->height; y++, origin += self->layout.line_length) {
    memset (origin, 0, row_size (self));
    for (guint x = 0; opaque_bits (self) && x < mode->width; x++)
      GST_WRITE_UINT32_LE (origin + 4 * x, opaque_bits (self));
  }
  ioctl (self->fd, FBIOBLANK, FB_BLANK_UNBLANK);
  return TRUE;
}

/* The kernel limits this wait to a few frames. Many drivers lack it. */
static gboolean
wait_for_vsync (Fbdev *self, GError **error)
{
  if (ioctl (self->fd, FBIO_WAITFORVSYNC, &(guint32){ 0 }) == 0 ||
      errno != EBUSY)
    return TRUE;
  return dlp_fail (error, DLP_PORT_ERROR_BUSY,
      "%s is not on screen: a desktop or another program holds DRM master. "
      "Stop it, or switch to a text console.",
      self->path);
}

static gboolean
fbdev_show (DlpVideoPort *port, GstBuffer *frame, const GstVideoInfo *info,
    guint64 *vblank, GCancellable *cancellable, GError **error)
{
  Fbdev *self = (Fbdev *) port;
  guint8 *origin;

  if (vblank)
    *vblank = 0;
  if (!dlp_check_frame (info, port->format, self->before ? &self->mode : NULL,
          self->path, error) ||
      g_cancellable_set_error_if_cancelled (cancellable, error) ||
      !wait_for_vsync (self, error) || !(origin = find_origin (self, error)) ||
      !dlp_copy_frame (frame, info, origin, self->layout.line_length,
          opaque_bits (self), error))
    return FALSE;
  /* Some drivers send what was drawn only now and then. */
  fsync (self->fd);
  return TRUE;
}

static void
fbdev_close (DlpPort *port)
{
  Fbdev *self = (Fbdev *) port;

  if (self->before && find_origin (self, NULL)) {
    memcpy (self->map + self->before_offset, self->before, visible_size (self));
    fsync (self->fd);
  }
  if (self->map != MAP_FAILED)
    munmap (self->map, self->map_size);
  if (self->fd >= 0)
    close (self->fd);
  g_free (self->before);
  g_free (self->path);
  g_free (self);
}

static gboolean
read_screen (Fbdev *self, gboolean look_only, GError **error)
{
  self->fd = open (self->path, (look_only ? O_RDONLY : O_RDWR) | O_CLOEXEC);
  if (self->fd < 0)
    return dlp_fail_open (error, errno, self->path,
        "Enable the display's driver, or name another device.");
  if (ioctl (self->fd, FBIOGET_VSCREENINFO, &self->screen) != 0 ||
      ioctl (self->fd, FBIOGET_FSCREENINFO, &self->layout) != 0)
    return dlp_fail_io (error, errno, "read the mode of", self->path);

  self->mode = convert_mode (&self->screen);
  self->video.format = find_format (&self->screen);
  if (self->video.format == GST_VIDEO_FORMAT_UNKNOWN ||
      self->layout.type != FB_TYPE_PACKED_PIXELS || self->screen.yres == 0 ||
      self->layout.line_length < row_size (self))
    return dlp_fail (error, DLP_PORT_ERROR_UNSUITABLE,
        "%s has a pixel layout (%u bits) that is not RGB565, RGB888 or "
        "XRGB8888. Try: fbset -fb %s -depth 32",
        self->path, self->screen.bits_per_pixel, self->path);
  self->video.inexact = self->layout.visual == FB_VISUAL_DIRECTCOLOR
      ? "the frame buffer has a colour map"
      : dlp_why_inexact (self->video.format);
  return TRUE;
}

static gboolean
claim (Fbdev *self, GError **error)
{
  if (!dlp_claim (self->fd, self->path, error) || !wait_for_vsync (self, error))
    return FALSE;
  /* The mapping starts at a page, which the memory need not. */
  self->map_size =
      self->layout.smem_start % getpagesize () + self->layout.smem_len;
  self->map = mmap (NULL, self->map_size, PROT_READ | PROT_WRITE, MAP_SHARED,
      self->fd, 0);
  if (self->map == MAP_FAILED)
    return dlp_fail_io (error, errno, "map", self->path);

  self->video.set_mode = fbdev_set_mode;
  self->video.show = fbdev_show;
  return TRUE;
}

DlpVideoPort *
dlp_fbdev_open (const DlpVideoConfig *config, GError **error)
{
  Fbdev *self = g_new0 (Fbdev, 1);

  self->path = g_strdup (config->device ? config->device : "/dev/fb0");
  self->map = MAP_FAILED;
  self->video = (DlpVideoPort){ { self->path, fbdev_close },
    .modes = &self->mode, .n_modes = 1 };
  if (!read_screen (self, config->look_only, error) ||
      (!config->look_only && !claim (self, error))) {
    dlp_port_close (self);
    return NULL;
  }
  return &self->video;
}
