/* SPDX-License-Identifier: LGPL-2.1-or-later */

#include "tests/check/models/board.h"

static void
note_warning (const gchar *text, gpointer board)
{
  g_ptr_array_add (((Board *) board)->warnings, g_strdup (text));
}

Board *
board_new (const gchar *controller, DlpModelConfig config)
{
  Board *board = g_new0 (Board, 1);

  config.warn = note_warning;
  config.user_data = board;
  board->config = config;
  board->warnings = g_ptr_array_new_with_free_func (g_free);
  board->pictures =
      g_ptr_array_new_with_free_func ((GDestroyNotify) gst_buffer_unref);
  board->model = dlp_model_new (controller, &config);
  fail_unless (board->model != NULL);

  DlpPorts *ports = board->ports = dlp_model_get_ports (board->model);
  board->video = ports->open_video (ports, &(DlpVideoConfig){ 0 }, NULL);
  if (board->video)
    fail_unless (board->video->set_mode (board->video, &config.mode, NULL));
  board->i2c = ports->open_i2c (ports,
      &(DlpI2cConfig){ .address = config.i2c_address }, NULL);
  for (DlpLineRole role = 0; role < DLP_N_LINES; role++)
    board->lines[role] = ports->open_line (ports,
        &(DlpLineConfig){ role, "any", DLP_LINE_AS_IS }, NULL);
  return board;
}

void
board_free (Board *board)
{
  assert_quiet (board);
  dlp_port_close (board->video);
  dlp_port_close (board->i2c);
  for (DlpLineRole role = 0; role < DLP_N_LINES; role++)
    dlp_port_close (board->lines[role]);
  dlp_model_free (board->model);
  g_ptr_array_unref (board->warnings);
  g_ptr_array_unref (board->pictures);
  g_free (board);
}

DlpModelConfig
board_config (const gchar *dmd, guint width, guint height)
{
  return (DlpModelConfig){ gst_dlp_dmd_find_info (dmd), .i2c_address = 0x1b,
    .bus_depth = 8,
    .mode = { width, 14, 4, 12, height, 2, 3, 9,
        (width + 30) * (height + 14) * 60 / 1000 } };
}

gint64
board_now (Board *board)
{
  return board->ports->clock->now (board->ports->clock);
}

void
board_wait (Board *board, gint64 time)
{
  fail_unless (board->ports->clock->sleep (board->ports->clock, time, NULL,
      NULL));
}

void
board_set_line (Board *board, DlpLineRole role, gboolean high)
{
  fail_unless (board->lines[role]->set (board->lines[role], high, NULL));
}

gboolean
board_get_line (Board *board, DlpLineRole role)
{
  gboolean high = FALSE;

  fail_unless (board->lines[role]->get (board->lines[role], &high, NULL));
  return high;
}

gboolean
board_try_write (Board *board, guint8 address, guint32 value)
{
  const guint8 data[] = { address, value >> 24, value >> 16, value >> 8,
    value };

  return board->i2c->write (board->i2c, data, sizeof data, NULL);
}

void
board_write (Board *board, guint8 address, guint32 value)
{
  fail_unless (board_try_write (board, address, value));
}

guint32
board_read (Board *board, guint8 address)
{
  guint8 data[4] = { 0x15, address };

  fail_unless (board->i2c->write (board->i2c, data, 2, NULL));
  fail_unless (board->i2c->read (board->i2c, data, 4, NULL));
  return dlp_bytes_get_be (data, 4);
}

guint32
paint_noise (guint x, guint y)
{
  guint32 hash = (x + 4096 * y + 1) * 2654435761u;

  return (hash ^ hash >> 15) * 2246822519u >> 8;
}

guint32
paint_white (guint x, guint y)
{
  return 0xffffff;
}

guint32
paint_black (guint x, guint y)
{
  return 0;
}

gboolean
board_try_show (Board *board, Paint paint, guint64 *vblank, GError **error)
{
  guint width = board->config.mode.width, height = board->config.mode.height;
  guint32 *pixels = g_new (guint32, width * height);
  g_autoptr (GstBuffer) frame =
      gst_buffer_new_wrapped (pixels, 4 * width * height);
  GstVideoInfo info;

  gst_video_info_set_format (&info, GST_VIDEO_FORMAT_BGRx, width, height);
  for (guint y = 0; y < height; y++) {
    for (guint x = 0; x < width; x++)
      pixels[y * width + x] = GUINT32_TO_LE (paint (x, y));
  }
  return board->video->show (board->video, frame, &info, vblank, NULL, error);
}

guint64
board_show (Board *board, Paint paint)
{
  guint64 vblank = 0;

  fail_unless (board_try_show (board, paint, &vblank, NULL));
  return vblank;
}

static void
keep_picture (GstBuffer *picture, gpointer pictures)
{
  g_ptr_array_add (pictures, picture);
}

guint
board_look (Board *board)
{
  g_ptr_array_set_size (board->pictures, 0);
  dlp_model_look (board->model, keep_picture, board->pictures);
  return board->pictures->len;
}

guint32
board_pixel_of (Board *board, guint picture, guint x, guint y)
{
  guint8 bytes[4];

  assert_equals_int (gst_buffer_extract (board->pictures->pdata[picture],
                         4 * (y * board->config.dmd->width + x), bytes, 4),
      4);
  return dlp_bytes_get_le (bytes, 3);
}

guint32
board_pixel (Board *board, guint x, guint y)
{
  assert_equals_int (board_look (board), 1);
  return board_pixel_of (board, 0, x, y);
}

gboolean
board_shows_flipped (Board *board, Paint paint, gboolean flip_x,
    gboolean flip_y)
{
  guint width = board->config.dmd->width, height = board->config.dmd->height;
  gboolean same = TRUE;
  GstMapInfo map;

  assert_equals_int (board_look (board), 1);
  fail_unless (gst_buffer_map (board->pictures->pdata[0], &map, GST_MAP_READ));
  assert_equals_int (map.size, 4 * width * height);
  for (guint y = 0; y < height && same; y++) {
    for (guint x = 0; x < width && same; x++)
      same =
          (dlp_bytes_get_le (map.data + 4 * (y * width + x), 4) & 0xffffff) ==
          paint (flip_x ? width - 1 - x : x, flip_y ? height - 1 - y : y);
  }
  gst_buffer_unmap (board->pictures->pdata[0], &map);
  return same;
}
