/* SPDX-License-Identifier: LGPL-2.1-or-later */

/* How fast one core makes a DLPC410 stream, and how much USB traffic a pattern
 * takes on the Discovery 4100. */

#include "ext/models/discovery4100.h"
#include "ext/sink/device.h"
#include "tests/bench/bench.h"

#include <string.h>

#define WIDTH 1024
#define HEIGHT 768
#define ROW_SIZE 128
#define PLANE_SIZE (ROW_SIZE * HEIGHT)
#define LVDS_GBITS 25.6
#define KERNEL_BUFFER (1 << 20)

/* TI's sequence for a frame: 4 register writes for the row mode; 5 loads of 3
 * writes and a bulk transfer; and a reset of 4 writes and 6 cycles of 2. The
 * loads are of 1, 47 and three times 240 rows, each filled to 512 bytes. */
#define TI_TRANSFERS (4 + 5 * 4 + 4 + 6 * 2)
#define TI_BYTES (512 + 6144 + 3 * 30720)

typedef struct
{
  DlpDevice *device;
  GstBuffer *frames[BENCH_N_FRAMES];
  guint n_shown;
} Player;

/* Stands in for a device's driver, which copies each byte once. */
static guint8 kernel_buffer[KERNEL_BUFFER];
static guint64 bytes_written;

static gssize
copy_out (DlpStreamPort *port, const guint8 *data, gsize size, gint64 timeout,
    GCancellable *cancellable, GError **error)
{
  size = MIN (size, KERNEL_BUFFER);
  memcpy (kernel_buffer, data, size);
  bytes_written += size;
  return size;
}

static gboolean
sync_nothing (DlpStreamPort *port, GError **error)
{
  return TRUE;
}

static void
close_nothing (DlpPort *port)
{
}

static DlpStreamPort *
open_copier (DlpPorts *ports, const gchar *path, GError **error)
{
  static DlpStreamPort port = { { "memory", close_nothing }, FALSE, copy_out,
    sync_nothing, sync_nothing };

  return &port;
}

static void
start (Player *self, const gchar *board, guint depth, gint rate,
    GstVideoOrientationMethod direction)
{
  DlpControlState controls = DLP_CONTROL_STATE_INIT;
  g_autoptr (GError) error = NULL;
  GstDlpBitplanesInfo info;

  gst_dlp_bitplanes_info_init (&info, GST_DLP_BITPLANES_FORMAT_GRAY, depth,
      WIDTH, HEIGHT);
  info.fps_n = rate;
  g_autoptr (GstCaps) caps = gst_dlp_bitplanes_info_to_caps (&info);

  *self = (Player){ dlp_device_new (dlp_board_load (board, NULL, NULL), TRUE,
      &(DlpDeviceListener){ 0 }) };
  /* The model's clock stays, so that waiting for the FPGA takes no time. */
  dlp_model_get_ports (dlp_device_get_model (self->device))->open_stream =
      open_copier;
  controls.direction = direction;
  if (!dlp_device_open (self->device, DLP_ACCESS_PLAY, &controls, &error) ||
      !dlp_device_configure (self->device, caps, &(DlpDeviceTiming){ 0 }, NULL,
          &error))
    g_error ("%s", error->message);
  for (guint i = 0; i < BENCH_N_FRAMES; i++) {
    self->frames[i] = gst_buffer_new_allocate (NULL, info.size, NULL);
    gst_buffer_memset (self->frames[i], 0, 1 + i, info.size);
  }
}

static void
show (gpointer data)
{
  Player *self = data;
  g_autoptr (GError) error = NULL;

  if (!dlp_device_show (self->device,
          self->frames[self->n_shown++ % BENCH_N_FRAMES], NULL, &error))
    g_error ("%s", error->message);
}

static void
finish (Player *self)
{
  dlp_device_close (self->device, DLP_ON_STOP_PARK, NULL);
  dlp_device_free (self->device);
  for (guint i = 0; i < BENCH_N_FRAMES; i++)
    gst_buffer_unref (self->frames[i]);
}

static void
copy_frame (gpointer data)
{
  Player *self = data;

  gst_buffer_extract (self->frames[self->n_shown++ % BENCH_N_FRAMES], 0,
      kernel_buffer, KERNEL_BUFFER);
}

static void
time_stream (void)
{
  static const struct
  {
    const gchar *title;
    gint rate;
    GstVideoOrientationMethod direction;
  } works[] = {
    { "60 frames/s", 60 },
    { "1,900 frames/s", 1900 },
    { "1,900 frames/s, flipped both ways", 1900, GST_VIDEO_ORIENTATION_180 },
  };
  const guint n = G_N_ELEMENTS (works);
  Player players[G_N_ELEMENTS (works)];
  BenchJob jobs[G_N_ELEMENTS (works) + 1] = { 0 };

  for (guint i = 0; i < n; i++) {
    start (&players[i], "dlpc410-stream", 8, works[i].rate, works[i].direction);
    jobs[i] = (BenchJob){ show, .data = &players[i] };
  }
  jobs[n] = (BenchJob){ copy_frame, .data = &players[0] };
  bench_time_jobs (jobs, n + 1);

  gdouble copy_gbits = 8 * 8e-9 * PLANE_SIZE / jobs[n].seconds;
  g_print (
      "| XGA 8-bit gray, planned for | MB a frame | Frames/s made | Gbit/s "
      "| Against the LVDS bus | Against memcpy |\n"
      "|---|---|---|---|---|---|\n");
  for (guint i = 0; i < n; i++) {
    bytes_written = 0;
    show (&players[i]);
    gdouble gbits = 8e-9 * bytes_written / jobs[i].seconds;
    g_print ("| %s | %.2f | %.0f | %.1f | %.2f | %.2f |\n", works[i].title,
        bytes_written / 1e6, 1 / jobs[i].seconds, gbits, gbits / LVDS_GBITS,
        gbits / copy_gbits);
    finish (&players[i]);
  }
}

static void
count_usb (const gchar *title, guint n_rows)
{
  Player player;

  start (&player, "discovery4100", 1, 0, GST_VIDEO_ORIENTATION_IDENTITY);
  DlpModel *model = dlp_device_get_model (player.device);
  gst_buffer_memset (player.frames[1], n_rows * ROW_SIZE, 1, PLANE_SIZE);
  show (&player);
  guint64 transfers = dlp_model_count_transfers (model);
  guint64 bytes = dlp_discovery4100_model_get_counters (model).bulk_bytes;
  show (&player);
  transfers = dlp_model_count_transfers (model) - transfers;
  bytes = dlp_discovery4100_model_get_counters (model).bulk_bytes - bytes;
  g_print ("| %s | %u | %u | %.2f |\n", title, (guint) transfers, (guint) bytes,
      (gdouble) transfers / TI_TRANSFERS);
  finish (&player);
}

int
main (int argc, char **argv)
{
  gst_init (&argc, &argv);
  time_stream ();
  g_print ("\n| XGA pattern over USB | Transfers | Bulk bytes | Transfers "
           "against TI's |\n|---|---|---|---|\n"
           "| TI's sequence | %d | %d | 1.00 |\n",
      TI_TRANSFERS, TI_BYTES);
  count_usb ("Every row changed", HEIGHT);
  count_usb ("48 rows changed", 48);
  count_usb ("No row changed", 0);
  return 0;
}
