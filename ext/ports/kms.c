/* SPDX-License-Identifier: LGPL-2.1-or-later */

/* Video through DRM/KMS: one mode set, then one page flip a frame. It uses only
 * the primary plane and the calls that every driver has. */

#include "ext/ports/kms.h"

#include <errno.h>
#include <poll.h>
#include <string.h>

#define FLIP_TIMEOUT (5 * G_TIME_SPAN_SECOND)
/* A flip cannot be taken back, so one that is on time is seen through. */
#define FLIP_GRACE (100 * G_TIME_SPAN_MILLISECOND)

typedef struct
{
  DlpVideoPort video;
  gchar *name, *inexact;
  DlpKmsOutput *output;
  DlpKmsCard *card; /* NULL if only looking */
  DlpKmsState *before;
  const DlpVideoMode *mode;
  GstBuffer *copies[2]; /* for frames from other pools */
  GstBuffer *shown, *flipping;
  guint64 vblank;
  gconstpointer cancelled; /* the frame whose flip we left; never followed */
  GstClockTime cancelled_time;
} Kms;

static gboolean
fail_busy (GError **error, const gchar *name)
{
  return dlp_fail (error, DLP_PORT_ERROR_BUSY,
      "%s is in use: a desktop or another program holds DRM master. Stop it "
      "(sudo systemctl stop display-manager), or switch to a text console.",
      name);
}

static gboolean
fail_call (Kms *self, const gchar *action, GError **error)
{
  return errno == EACCES ? fail_busy (error, self->name)
                         : dlp_fail_io (error, errno, action, self->name);
}

static void
on_flip (gint fd, guint sequence, guint seconds, guint microseconds,
    gpointer user_data)
{
  Kms *self = user_data;

  /* The kernel's count has 32 bits, and stays 0 without a vblank interrupt. */
  self->vblank += (guint32) (sequence - self->vblank);
  gst_clear_buffer (&self->shown);
  self->shown = g_steal_pointer (&self->flipping);
}

static gboolean
finish_flip (Kms *self, gint64 timeout, GCancellable *cancellable,
    GError **error)
{
  drmEventContext events = { .version = 2, .page_flip_handler = on_flip };
  gint64 deadline = dlp_deadline (timeout);

  while (self->flipping) {
    gint ready =
        dlp_wait (self->card->fd, POLLIN, deadline, cancellable, error);

    if (ready < 0)
      return FALSE;
    if (ready == 0)
      return dlp_fail (error, DLP_PORT_ERROR_TIMEOUT,
          "%s has stopped refreshing. See what dmesg says of the %s driver.",
          self->name, self->output->info.driver);
    if (drmHandleEvent (self->card->fd, &events) != 0)
      return fail_call (self, "wait for", error);
  }
  return TRUE;
}

static void
take_over (Kms *self)
{
  self->before =
      dlp_kms_take_over (self->card->fd, self->output, &self->inexact);
  if (!self->video.inexact)
    self->video.inexact = self->inexact;
}

static gboolean
kms_set_mode (DlpVideoPort *port, const DlpVideoMode *mode, GError **error)
{
  Kms *self = (Kms *) port;
  DlpKmsOutput *output = self->output;
  g_autoptr (GstBuffer) black = NULL;
  g_autoptr (GstBuffer) spare = NULL;
  GstVideoInfo info;
  guint index = 0;

  while (index < port->n_modes &&
      memcmp (&port->modes[index], mode, sizeof *mode) != 0)
    index++;
  if (index == port->n_modes)
    return dlp_fail (error, DLP_PORT_ERROR_UNSUITABLE,
        "%s has no such %ux%u mode.", self->name, mode->width, mode->height);

  gst_video_info_set_format (&info, port->format, mode->width, mode->height);
  if (!finish_flip (self, FLIP_TIMEOUT, NULL, error) ||
      !(black =
              dlp_kms_buffer_new (self->card, output->fourcc, &info, error)) ||
      !(spare = dlp_kms_buffer_new (self->card, output->fourcc, &info, error)))
    return FALSE;

  if (!self->before)
    take_over (self);
  if (drmModeSetCrtc (self->card->fd, output->crtc,
          dlp_kms_buffer_get_id (black, self->card, mode), 0, 0,
          &output->connector, 1, &output->drm_modes[index]) != 0)
    return fail_call (self, "set the mode of", error);

  self->mode = &port->modes[index];
  self->cancelled = NULL;
  gst_buffer_replace (&self->shown, black);
  gst_buffer_replace (&self->copies[0], black);
  gst_buffer_replace (&self->copies[1], spare);
  return TRUE;
}

static GstBufferPool *
kms_create_pool (DlpVideoPort *port)
{
  Kms *self = (Kms *) port;

  return dlp_kms_pool_new (self->card, self->output->fourcc, port->format);
}

/* Returns the one of our own buffers that is not on screen, filled. */
static GstBuffer *
copy_frame (Kms *self, GstBuffer *frame, const GstVideoInfo *info,
    GError **error)
{
  GstBuffer *copy = self->copies[self->shown == self->copies[0]];
  GstMapInfo map;
  gboolean copied;

  gst_buffer_map (copy, &map, GST_MAP_WRITE);
  copied = dlp_copy_frame (frame, info, map.data,
      gst_buffer_get_video_meta (copy)->stride[0], 0, error);
  gst_buffer_unmap (copy, &map);
  return copied ? copy : NULL;
}

static gboolean
start_flip (Kms *self, GstBuffer *frame, const GstVideoInfo *info,
    GError **error)
{
  if (!dlp_kms_buffer_get_id (frame, self->card, self->mode) &&
      !(frame = copy_frame (self, frame, info, error)))
    return FALSE;
  if (drmModePageFlip (self->card->fd, self->output->crtc,
          dlp_kms_buffer_get_id (frame, self->card, self->mode),
          DRM_MODE_PAGE_FLIP_EVENT, self) != 0)
    return fail_call (self, "show a frame on", error);
  self->flipping = gst_buffer_ref (frame);
  return TRUE;
}

static gboolean
kms_show (DlpVideoPort *port, GstBuffer *frame, const GstVideoInfo *info,
    guint64 *vblank, GCancellable *cancellable, GError **error)
{
  Kms *self = (Kms *) port;

  if (!dlp_check_frame (info, port->format, self->mode, self->name, error))
    return FALSE;

  if (frame != self->cancelled ||
      GST_BUFFER_PTS (frame) != self->cancelled_time) {
    if (g_cancellable_set_error_if_cancelled (cancellable, error) ||
        !finish_flip (self, FLIP_TIMEOUT, cancellable, error) ||
        !start_flip (self, frame, info, error))
      return FALSE;
    finish_flip (self, FLIP_GRACE, NULL, NULL);
  }

  if (!finish_flip (self, FLIP_TIMEOUT, cancellable, error)) {
    self->cancelled = frame;
    self->cancelled_time = GST_BUFFER_PTS (frame);
    return FALSE;
  }
  self->cancelled = NULL;
  if (vblank)
    *vblank = self->vblank;
  return TRUE;
}

static void
kms_close (DlpPort *port)
{
  Kms *self = (Kms *) port;

  if (self->before)
    dlp_kms_restore (self->before);
  if (self->card) {
    /* Buffers still upstream keep the device open, but must not keep it ours.
     */
    drmDropMaster (self->card->fd);
    dlp_kms_card_unref (self->card);
  }
  gst_clear_buffer (&self->flipping);
  gst_clear_buffer (&self->shown);
  gst_clear_buffer (&self->copies[0]);
  gst_clear_buffer (&self->copies[1]);
  dlp_kms_output_free (self->output);
  g_free (self->inexact);
  g_free (self->name);
  g_free (self);
}

static gboolean
claim (Kms *self, GError **error)
{
  self->card = dlp_kms_card_open (self->output->info.device, error);
  if (!self->card)
    return FALSE;
  if (!drmIsMaster (self->card->fd))
    return fail_busy (error, self->name);
  if (!self->output->crtc)
    return dlp_fail (error, DLP_PORT_ERROR_BUSY,
        "%s cannot be driven: other displays use every CRTC. Unplug one.",
        self->name);
  if (!self->output->fourcc)
    return dlp_fail (error, DLP_PORT_ERROR_UNSUITABLE,
        "%s takes no RGB format of 16, 24 or 32 bits.", self->name);

  self->video.set_mode = kms_set_mode;
  self->video.create_pool = kms_create_pool;
  self->video.show = kms_show;
  return TRUE;
}

DlpVideoPort *
dlp_kms_open (const DlpVideoConfig *config, GError **error)
{
  DlpKmsOutput *output = dlp_kms_find_output (config, error);
  Kms *self;

  if (!output)
    return NULL;
  self = g_new0 (Kms, 1);
  self->output = output;
  self->name =
      g_strdup_printf ("%s (%s)", output->info.device, output->info.connector);
  self->video = (DlpVideoPort){ { self->name, kms_close }, output->format,
    output->info.modes, output->info.n_modes, output->info.ddc_device,
    dlp_why_inexact (output->format) };

  if (!config->look_only && !claim (self, error)) {
    dlp_port_close (self);
    return NULL;
  }
  return &self->video;
}
