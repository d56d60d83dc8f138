/* SPDX-License-Identifier: LGPL-2.1-or-later */

#include "gst/sim/controller.h"

#include "gst/sim/canvas.h"
#include "gst/sim/patterns.h"

#include <math.h>

/* Enough for every 8-bit sRGB code to have a level of its own. */
#define VIDEO_DEPTH 12

#define MADE_NOTHING 0
#define MADE_VIDEO 1
#define MADE_PATTERN(pattern, leds) ((guint) (pattern) << 3 | (leds))

struct _DlpSimController
{
  GstDlpBitplanesInfo layout;

  GstVideoInfo video;
  guint16 *degamma; /* code to level; NULL if the stream is bit planes */
  gpointer unpacked;

  GstBuffer *newest;
  GstBuffer *shown; /* older than the newest while frozen */
  GstMapInfo map;

  guint16 *levels; /* one row */
  guint8 *made; /* planes that are not the stream's own */
  guint made_from; /* what those show: one of the MADE_ values */
  guint8 *flipped;
};

static gboolean
unpacks_wide (const GstVideoInfo *video)
{
  return GST_VIDEO_INFO_COMP_DEPTH (video, 0) > 8;
}

static gboolean
set_up_video (DlpSimController *self, const GstCaps *caps)
{
  const GstVideoInfo *video = &self->video;

  if (!gst_video_info_from_caps (&self->video, caps) ||
      !gst_dlp_bitplanes_info_init (&self->layout,
          GST_VIDEO_INFO_IS_GRAY (video) ? GST_DLP_BITPLANES_FORMAT_GRAY
                                         : GST_DLP_BITPLANES_FORMAT_RGB,
          VIDEO_DEPTH, video->width, video->height))
    return FALSE;
  self->layout.fps_n = video->fps_n;
  self->layout.fps_d = video->fps_d;

  guint white = unpacks_wide (video) ? G_MAXUINT16 : G_MAXUINT8;
  self->degamma = g_new (guint16, white + 1);
  for (guint code = 0; code <= white; code++) {
    self->degamma[code] = lrint (((1 << VIDEO_DEPTH) - 1) *
        gst_video_transfer_function_decode (GST_VIDEO_TRANSFER_SRGB,
            (gdouble) code / white));
  }
  self->unpacked = g_new (guint16, 4 * video->width);
  return TRUE;
}

DlpSimController *
dlp_sim_controller_new (const GstCaps *caps)
{
  DlpSimController *self = g_new0 (DlpSimController, 1);

  if (!gst_dlp_bitplanes_info_from_caps (&self->layout, caps) &&
      !set_up_video (self, caps)) {
    g_free (self);
    return NULL;
  }
  self->levels = g_new0 (guint16, 8 * self->layout.row_size);
  return self;
}

void
dlp_sim_controller_free (DlpSimController *self)
{
  gst_clear_buffer (&self->newest);
  gst_clear_buffer (&self->shown);
  g_free (self->degamma);
  g_free (self->unpacked);
  g_free (self->levels);
  g_free (self->made);
  g_free (self->flipped);
  g_free (self);
}

const GstDlpBitplanesInfo *
dlp_sim_controller_get_layout (const DlpSimController *self)
{
  return &self->layout;
}

gboolean
dlp_sim_controller_takes_video (const DlpSimController *self)
{
  return self->degamma != NULL;
}

static void
show_newest (DlpSimController *self)
{
  if (gst_buffer_replace (&self->shown, self->newest) &&
      self->made_from == MADE_VIDEO)
    self->made_from = MADE_NOTHING;
}

gboolean
dlp_sim_controller_feed (DlpSimController *self, GstBuffer *frame,
    gboolean freeze, GError **error)
{
  gsize size = gst_buffer_get_size (frame);
  gsize wanted = self->degamma ? self->video.size : self->layout.size;

  if (self->degamma ? size < wanted && !gst_buffer_get_video_meta (frame)
                    : size != wanted) {
    g_set_error (error, GST_STREAM_ERROR, GST_STREAM_ERROR_FORMAT,
        "A frame has %" G_GSIZE_FORMAT " bytes where its caps need "
        "%" G_GSIZE_FORMAT ": send one whole frame in each buffer",
        size, wanted);
    return FALSE;
  }
  gst_buffer_replace (&self->newest, frame);
  if (!freeze || !self->shown)
    show_newest (self);
  return TRUE;
}

static void
detach (GstBuffer **frame)
{
  g_autoptr (GstBuffer) original = *frame;

  *frame = original ? gst_buffer_copy_deep (original) : NULL;
}

void
dlp_sim_controller_detach (DlpSimController *self)
{
  detach (&self->newest);
  detach (&self->shown);
}

/* Splits the row of levels into row @y of the planes that we make. */
static void
split_row (DlpSimController *self, guint channel, guint y)
{
  const GstDlpBitplanesInfo *layout = &self->layout;

  if (!self->made)
    self->made = g_malloc (layout->size);

  guint8 *row = self->made +
      gst_dlp_bitplanes_info_get_offset (layout, channel, layout->depth - 1, y);
  for (gsize byte = 0; byte < layout->row_size; byte++) {
    guint64 halves[2] = { 0, 0 };

    for (guint i = 0; i < 8; i++) {
      guint level = self->levels[8 * byte + i];

      halves[0] = halves[0] << 8 | (level & 0xff);
      halves[1] = halves[1] << 8 | level >> 8;
    }
    /* The product gathers the low bit of each byte in its top byte. */
    for (guint bit = 0; bit < layout->depth; bit++) {
      guint64 bits =
          halves[bit / 8] >> bit % 8 & G_GUINT64_CONSTANT (0x0101010101010101);

      *(row + byte - bit * layout->plane_size) =
          bits * G_GUINT64_CONSTANT (0x0102040810204080) >> 56;
    }
  }
}

static gboolean
make_from_video (DlpSimController *self)
{
  const GstVideoFormatInfo *format = self->video.finfo;
  const guint8 *narrow = self->unpacked;
  const guint16 *wide = self->unpacked;
  gboolean is_wide = unpacks_wide (&self->video);
  GstVideoFrame frame;

  if (self->made_from == MADE_VIDEO)
    return TRUE;
  if (!gst_video_frame_map (&frame, &self->video, self->shown, GST_MAP_READ))
    return FALSE;
  for (guint y = 0; y < self->layout.height; y++) {
    format->unpack_func (format, 0, self->unpacked, frame.data,
        frame.info.stride, 0, y, self->layout.width);
    for (guint c = 0; c < self->layout.n_channels; c++) {
      for (guint x = 0, i = 1 + c; x < self->layout.width; x++, i += 4)
        self->levels[x] = self->degamma[is_wide ? wide[i] : narrow[i]];
      split_row (self, c, y);
    }
  }
  gst_video_frame_unmap (&frame);
  self->made_from = MADE_VIDEO;
  return TRUE;
}

/* With one channel the LEDs make a solid colour, and others become gray. */
static void
make_pattern (DlpSimController *self, GstDlpTestPattern pattern,
    GstDlpLeds leds)
{
  const GstDlpBitplanesInfo *layout = &self->layout;
  guint width = layout->width, height = layout->height;

  if (self->made_from == MADE_PATTERN (pattern, leds))
    return;
  self->made_from = MADE_PATTERN (pattern, leds);

  for (guint c = 0; c < layout->n_channels; c++) {
    for (guint y = 0; y < height; y++) {
      for (guint x = 0; x < width; x++) {
        gfloat duty;

        if (leds != GST_DLP_LEDS_ALL) {
          duty = layout->n_channels == 1 ? leds != 0 : leds >> c & 1;
        } else if (layout->n_channels == 3) {
          duty = dlp_sim_pattern_duty (pattern, c, x, y, width, height);
        } else {
          DlpSimLight light;

          for (guint i = 0; i < 3; i++)
            light[i] = dlp_sim_pattern_duty (pattern, i, x, y, width, height);
          duty = dlp_sim_luminance (light);
        }
        self->levels[x] = lroundf (duty * ((1 << layout->depth) - 1));
      }
      split_row (self, c, y);
    }
  }
}

static inline guint8
reverse_bits (guint8 bits)
{
  bits = bits << 4 | bits >> 4;
  bits = (bits & 0x33) << 2 | (bits >> 2 & 0x33);
  return (bits & 0x55) << 1 | (bits >> 1 & 0x55);
}

/* In three passes, of which the compiler can vectorise the last two. */
static void
reverse_row (guint8 *to, const guint8 *from, guint width)
{
  gsize n_bytes = (width + 7) / 8, i = 0;
  guint spare = 8 * n_bytes - width;

  for (; i + 8 <= n_bytes; i += 8) {
    guint64 eight;

    memcpy (&eight, from + n_bytes - 8 - i, sizeof eight);
    eight = GUINT64_SWAP_LE_BE (eight);
    memcpy (to + i, &eight, sizeof eight);
  }
  for (; i < n_bytes; i++)
    to[i] = from[n_bytes - 1 - i];
  for (i = 0; i < n_bytes; i++)
    to[i] = reverse_bits (to[i]);
  if (spare == 0)
    return;
  for (i = 0; i + 1 < n_bytes; i++)
    to[i] = to[i] << spare | to[i + 1] >> (8 - spare);
  to[i] <<= spare;
}

static const guint8 *
flip (DlpSimController *self, const guint8 *planes,
    GstVideoOrientationMethod direction)
{
  const GstDlpBitplanesInfo *layout = &self->layout;

  if (direction == GST_VIDEO_ORIENTATION_IDENTITY)
    return planes;
  if (!self->flipped)
    self->flipped = g_malloc (layout->size);

  for (gsize plane = 0; plane < layout->size; plane += layout->plane_size) {
    for (guint y = 0; y < layout->height; y++) {
      guint from_y =
          dlp_direction_flips_y (direction) ? layout->height - 1 - y : y;
      const guint8 *from = planes + plane + from_y * layout->row_size;
      guint8 *to = self->flipped + plane + y * layout->row_size;

      if (dlp_direction_flips_x (direction))
        reverse_row (to, from, layout->width);
      else
        memcpy (to, from, layout->row_size);
    }
  }
  return self->flipped;
}

gboolean
dlp_sim_controller_begin (DlpSimController *self,
    const DlpControlState *controls, DlpSimDrive *drive)
{
  GstDlpLeds leds = GST_DLP_LEDS_ALL;

  if (!controls->freeze)
    show_newest (self);
  if (!self->shown)
    return FALSE;

  if (controls->curtain != GST_DLP_CURTAIN_NONE) {
    leds = dlp_curtain_leds (controls->curtain);
    make_pattern (self, GST_DLP_TEST_PATTERN_WHITE, leds);
  } else if (controls->test_pattern != GST_DLP_TEST_PATTERN_NONE) {
    leds = dlp_sim_pattern_leds (controls->test_pattern);
    make_pattern (self, controls->test_pattern, leds);
  } else if (!(self->degamma ? make_from_video (self)
                             : gst_buffer_map (self->shown, &self->map,
                                   GST_MAP_READ))) {
    return FALSE;
  }
  drive->planes = flip (self, self->map.data ? self->map.data : self->made,
      controls->direction);

  if (self->layout.n_channels == 3 || leds == GST_DLP_LEDS_NONE)
    leds = GST_DLP_LEDS_ALL;
  leds &= controls->parked ? GST_DLP_LEDS_NONE : controls->led_enable;
  for (guint c = 0; c < 3; c++)
    drive->led[c] = leds >> c & 1 ? fabs (controls->led_level[c]) : 0;
  drive->parked = controls->parked;
  return TRUE;
}

void
dlp_sim_controller_end (DlpSimController *self)
{
  if (self->map.data)
    gst_buffer_unmap (self->shown, &self->map);
  self->map.data = NULL;
}
