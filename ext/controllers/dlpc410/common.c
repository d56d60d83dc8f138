/* SPDX-License-Identifier: LGPL-2.1-or-later */

#include "ext/controllers/dlpc410/common.h"

#include <string.h>

static const GstDlpDmd dmd_types[] = {
  [0] = GST_DLP_DMD_DLP9500,
  [1] = GST_DLP_DMD_DLP7000,
  [7] = GST_DLP_DMD_DLP650LNIR,
};

guint
dlpc410_type_of_dmd (const GstDlpDmdInfo *dmd)
{
  guint type = 0;

  while (type < G_N_ELEMENTS (dmd_types) && dmd_types[type] != dmd->dmd)
    type++;
  return type;
}

const GstDlpDmdInfo *
dlpc410_dmd_of_type (guint type)
{
  return type < G_N_ELEMENTS (dmd_types)
      ? gst_dlp_dmd_get_info (dmd_types[type])
      : NULL;
}

GstCaps *
dlpc410_make_caps (const GstDlpDmdInfo *dmd, GstDlpBitplanesFormat format,
    guint depth)
{
  GstDlpBitplanesInfo info;

  gst_dlp_bitplanes_info_init (&info, format, depth, dmd->width, dmd->height);
  GstCaps *caps = gst_dlp_bitplanes_info_to_caps (&info);
  gst_caps_set_simple (caps, "framerate", GST_TYPE_FRACTION_RANGE, 0, 1,
      G_MAXINT, 1, GST_DLP_CAPS_FIELD_DMD, G_TYPE_STRING, dmd->name, NULL);
  return caps;
}

gboolean
dlpc410_check_access (DlpController *controller, GstDlpControlFlags changed,
    GError **error)
{
  if (controller->access == DLP_ACCESS_PLAY ||
      !(changed & DLPC410_HOST_CONTROLS))
    return TRUE;
  g_set_error (error, GST_DLP_CONTROL_ERROR, GST_DLP_CONTROL_ERROR_UNSUPPORTED,
      "On this board %s is done to the frames by the host: set it on dlpsink",
      dlp_control_name (changed & DLPC410_HOST_CONTROLS));
  return FALSE;
}

void
dlpc410_frames_update (Dlpc410Frames *frames, GstBuffer *frame, gboolean freeze)
{
  if (frame)
    gst_buffer_replace (&frames->latest, frame);
  if (!freeze || !frames->shown)
    gst_buffer_replace (&frames->shown, frames->latest);
}

void
dlpc410_frames_release (Dlpc410Frames *frames)
{
  Dlpc410Frames held = *frames;

  if (!held.latest)
    return;
  frames->latest = gst_buffer_copy_deep (held.latest);
  frames->shown = held.shown == held.latest ? gst_buffer_ref (frames->latest)
                                            : gst_buffer_copy_deep (held.shown);
  dlpc410_frames_clear (&held);
}

void
dlpc410_frames_clear (Dlpc410Frames *frames)
{
  gst_clear_buffer (&frames->latest);
  gst_clear_buffer (&frames->shown);
}

gboolean
dlpc410_picture_set (Dlpc410Picture *picture, DlpController *controller,
    const DlpControlState *controls, GstBuffer *frame, GError **error)
{
  gboolean lit = !controls->parked && controls->curtain > GST_DLP_CURTAIN_BLACK;

  dlpc410_picture_clear (picture);
  picture->dmd = controller->dmd;
  picture->fill = lit ? 0xff : 0;
  if (!frame || dlpc410_hides_frames (controls))
    return TRUE;

  if (!gst_buffer_map (frame, &picture->map, GST_MAP_READ)) {
    g_set_error_literal (error, GST_STREAM_ERROR, GST_STREAM_ERROR_FAILED,
        "A frame cannot be read: send it in system memory");
    return FALSE;
  }
  picture->frame = gst_buffer_ref (frame);
  dlp_controller_get_flips (controller, controls, &picture->flip_x,
      &picture->flip_y);
  return TRUE;
}

void
dlpc410_picture_clear (Dlpc410Picture *picture)
{
  if (picture->frame)
    gst_buffer_unmap (picture->frame, &picture->map);
  gst_clear_buffer (&picture->frame);
  picture->fill = 0;
}

/* Every DMD's row is a multiple of 8 bytes. */
static void
mirror_row (guint8 *to, const guint8 *from, gsize size)
{
  for (gsize i = 0; i < size; i += 8) {
    guint64 word;

    memcpy (&word, from + size - 8 - i, 8);
    word = GUINT64_SWAP_LE_BE (dlpc410_reverse_bits (word));
    memcpy (to + i, &word, 8);
  }
}

void
dlpc410_picture_read (const Dlpc410Picture *picture, guint plane, guint row,
    guint n_rows, guint8 *to, gsize stride)
{
  gsize size = picture->dmd->width / 8, height = picture->dmd->height;

  if (picture->frame && !picture->flip_x && !picture->flip_y &&
      stride == size) {
    memcpy (to, picture->map.data + (plane * height + row) * size,
        n_rows * size);
    return;
  }
  for (guint y = row; y < row + n_rows; y++, to += stride) {
    gsize offset =
        (plane * height + (picture->flip_y ? height - 1 - y : y)) * size;

    if (!picture->frame)
      memset (to, picture->fill, size);
    else if (picture->flip_x)
      mirror_row (to, picture->map.data + offset, size);
    else
      memcpy (to, picture->map.data + offset, size);
    if (stride > size)
      memset (to + size, 0, stride - size);
  }
}
