/* SPDX-License-Identifier: LGPL-2.1-or-later */

#include "tests/check/dlpc410/rig.h"

static void
take_message (GstMessage *message, gpointer data)
{
  Rig *self = data;

  if (GST_MESSAGE_TYPE (message) == GST_MESSAGE_WARNING) {
    g_autoptr (GError) warning = NULL;

    gst_message_parse_warning (message, &warning, NULL);
    fail ("%s", warning->message);
  } else if (GST_MESSAGE_TYPE (message) == GST_MESSAGE_PROGRESS) {
    static const gchar *const types[] = { "start", "continue", "complete",
      "canceled", "error" };
    g_autofree gchar *code = NULL;
    GstProgressType type;

    gst_message_parse_progress (message, &type, &code, NULL);
    g_string_append_printf (self->progress, "%s:%s ", code, types[type]);
  }
  gst_message_unref (message);
}

Rig *
rig_newv (const gchar *board, const gchar **properties)
{
  g_autoptr (GHashTable) overrides = g_hash_table_new (g_str_hash, g_str_equal);
  Rig *self = g_new0 (Rig, 1);

  for (; *properties; properties += 2)
    g_hash_table_insert (overrides, (gpointer) properties[0],
        (gpointer) properties[1]);

  DlpBoard *loaded = dlp_board_load (board, overrides, &self->error);
  assert_works (self, loaded != NULL);
  self->dmd = dlp_board_get_dmd (loaded);
  self->device = dlp_device_new (loaded, TRUE,
      &(DlpDeviceListener){ .user_data = self, .post = take_message });
  self->model = dlp_device_get_model (self->device);
  self->controls = (DlpControlState) DLP_CONTROL_STATE_INIT;
  self->progress = g_string_new (NULL);
  return self;
}

void
rig_free (Rig *self)
{
  if (self->is_open)
    rig_close (self, DLP_ON_STOP_PARK);
  dlp_device_free (self->device);
  g_clear_error (&self->error);
  g_string_free (self->progress, TRUE);
  g_free (self);
}

static GError **
fresh_error (Rig *self)
{
  g_clear_error (&self->error);
  return &self->error;
}

gboolean
rig_open (Rig *self, DlpAccess access)
{
  self->is_open = dlp_device_open (self->device, access, &self->controls,
      fresh_error (self));
  return self->is_open;
}

gboolean
rig_configure (Rig *self, const gchar *format, guint depth, gint rate)
{
  g_autoptr (GstCaps) caps = gst_caps_new_simple (GST_DLP_BITPLANES_MEDIA_TYPE,
      "format", G_TYPE_STRING, format, "depth", G_TYPE_INT, depth, "width",
      G_TYPE_INT, self->dmd->width, "height", G_TYPE_INT, self->dmd->height,
      "framerate", GST_TYPE_FRACTION, rate, 1, NULL);

  return dlp_device_configure (self->device, caps, &(DlpDeviceTiming){ 0 },
      NULL, fresh_error (self));
}

gboolean
rig_start (Rig *self)
{
  return rig_open (self, DLP_ACCESS_PLAY) &&
      rig_configure (self, "GRAY", 1, 1000);
}

gboolean
rig_apply (Rig *self)
{
  return dlp_device_apply (self->device, &self->controls, 0,
      fresh_error (self));
}

gboolean
rig_show (Rig *self, GstBuffer *frame)
{
  return dlp_device_show (self->device, frame, NULL, fresh_error (self));
}

gboolean
rig_close (Rig *self, DlpOnStop how)
{
  self->is_open = FALSE;
  return dlp_device_close (self->device, how, fresh_error (self));
}

GstBuffer *
make_noise (const GstDlpDmdInfo *dmd, guint n_planes, guint seed)
{
  g_autoptr (GRand) random = g_rand_new_with_seed (seed);
  gsize n_words = (gsize) n_planes * dmd->height * dmd->width / 32;
  guint32 *words = g_new (guint32, n_words);

  for (gsize i = 0; i < n_words; i++)
    words[i] = g_rand_int (random);
  return gst_buffer_new_wrapped (words, 4 * n_words);
}

GstBuffer *
make_ramps (const GstDlpDmdInfo *dmd, guint n_channels)
{
  gsize row_size = dmd->width / 8, plane_size = row_size * dmd->height;
  guint8 *planes = g_malloc0 (plane_size * 8 * n_channels);

  for (guint p = 0; p < 8 * n_channels; p++) {
    guint8 *plane = planes + p * plane_size;

    for (guint x = 0; x < dmd->width; x++)
      plane[x / 8] |= ((x + p / 8 * 85) >> (7 - p % 8) & 1) << (7 - x % 8);
    for (guint y = 1; y < dmd->height; y++)
      memcpy (plane + y * row_size, plane, row_size);
  }
  return gst_buffer_new_wrapped (planes, plane_size * 8 * n_channels);
}

void
assert_ramps (const guint64 *lit, const GstDlpDmdInfo *dmd, guint channel)
{
  gdouble step = lit[255 - 85 * channel] / 255.0;

  fail_unless (step > 0);
  for (guint y = 0; y < dmd->height; y++, lit += dmd->width) {
    if (y > 0 && memcmp (lit, lit - dmd->width, dmd->width * sizeof *lit) == 0)
      continue;
    for (guint x = 0; x < dmd->width; x++) {
      guint level = (x + 85 * channel) % 256;

      if (ABS (lit[x] / step - level) > 0.25 ||
          (x > 0 && level > 0 && lit[x] <= lit[x - 1]))
        fail ("level %u of row %u is lit as %g", level, y, lit[x] / step);
    }
  }
}

gboolean
mirrors_match (const guint8 *mirrors, const GstDlpDmdInfo *dmd,
    GstBuffer *frame, GstVideoOrientationMethod direction)
{
  gboolean both = direction == GST_VIDEO_ORIENTATION_180;
  gboolean flip_x = both || direction == GST_VIDEO_ORIENTATION_HORIZ;
  gboolean flip_y = both || direction == GST_VIDEO_ORIENTATION_VERT;
  gsize size = dmd->width / 8;
  guint8 row[240], reversed[256] = { 0 };

  for (guint i = 0; i < 256 * 8; i++)
    reversed[i / 8] |= (i / 8 >> i % 8 & 1) << (7 - i % 8);
  for (guint y = 0; y < dmd->height; y++) {
    const guint8 *seen = mirrors + (flip_y ? dmd->height - 1 - y : y) * size;

    for (gsize i = 0; flip_x && i < size; i++)
      row[i] = reversed[seen[size - 1 - i]];
    if (gst_buffer_memcmp (frame, y * size, flip_x ? row : seen, size) != 0)
      return FALSE;
  }
  return TRUE;
}

gboolean
plane_is_filled (const guint8 *plane, const GstDlpDmdInfo *dmd, guint8 fill)
{
  return plane[0] == fill &&
      memcmp (plane, plane + 1, dmd->width / 8 * dmd->height - 1) == 0;
}

gboolean
mirrors_are_flat (const DlpDlpc410CoreState *state, const GstDlpDmdInfo *dmd)
{
  return state->floating == (1u << dmd->n_blocks) - 1;
}
