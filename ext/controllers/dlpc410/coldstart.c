/* SPDX-License-Identifier: LGPL-2.1-or-later */

/* After each power-up the Discovery 4100 needs firmware for its USB chip and,
 * on most boards, a design for its FPGA. */

#include "ext/controllers/dlpc410/firmware.h"
#include "ext/controllers/dlpc410/fpga.h"
#include "gst/lib/textfile.h"

#define VENDOR 0x0451
#define PRODUCT_COLD 0xaf32
#define PRODUCT_RUNNING 0xaf33

#define REQUEST_RAM 0xa0
#define FX2_CPUCS 0xe600 /* 1 halts the CPU */
#define RAM_CHUNK 1024
#define RETURN_TIMEOUT (10 * G_TIME_SPAN_SECOND)
#define RETURN_POLL (100 * G_TIME_SPAN_MILLISECOND)

#define REQUEST_CONFIGURE 0xbb
#define REQUEST_IS_CONFIGURED 0xbc
#define ENDPOINT_IMAGE 0x08
#define IMAGE_CHUNK 63488
#define CONFIGURED_POLLS 10
#define CONFIGURED_POLL (200 * G_TIME_SPAN_MILLISECOND)
/* The DLPC410 takes about 220 ms to start, and nothing shows when it has. */
#define DLPC410_START (250 * G_TIME_SPAN_MILLISECOND)

static gboolean
connect_board (D4100Fpga *fpga, const DlpUsbConfig *config, GError **error)
{
  DlpPorts *ports = fpga->controller->ports;

  fpga->usb = ports->open_usb (ports, config, error);
  return fpga->usb != NULL;
}

gboolean
d4100_has_firmware (D4100Fpga *fpga)
{
  return fpga->usb->product == PRODUCT_RUNNING;
}

static DlpFx2Firmware *
read_firmware (const gchar *path, GError **error)
{
  if (!path) {
    g_set_error_literal (error, GST_RESOURCE_ERROR, GST_RESOURCE_ERROR_SETTINGS,
        "The Discovery 4100 has no firmware since it was switched on: set "
        "firmware to D4100Loader.sys, and fpga-image to D4100_GUI_FPGA.bin, "
        "both from TI's D4100 Explorer");
    return NULL;
  }
  g_autoptr (GBytes) file =
      dlp_file_read (path, "firmware", DLP_FX2_FIRMWARE_MAX_FILE, error);
  return file ? dlp_fx2_firmware_parse (file, path, error) : NULL;
}

static GBytes *
read_image (const gchar *path, GError **error)
{
  if (!path) {
    g_set_error_literal (error, GST_RESOURCE_ERROR, GST_RESOURCE_ERROR_SETTINGS,
        "The Discovery 4100's FPGA lacks the design for USB: set fpga-image to "
        "D4100_GUI_FPGA.bin from TI's D4100 Explorer");
    return NULL;
  }
  g_autoptr (GBytes) file =
      dlp_file_read (path, "FPGA image", DLP_FPGA_IMAGE_MAX_FILE, error);
  return file ? dlp_fpga_image_parse (file, path, error) : NULL;
}

static gboolean
write_ram (D4100Fpga *fpga, guint address, guint8 *data, gsize size,
    GError **error)
{
  return d4100_control (fpga,
      (DlpUsbRequest){ D4100_USB_OUT, REQUEST_RAM, address }, data, size,
      error);
}

static gboolean
send_firmware (D4100Fpga *fpga, DlpFx2Firmware *firmware, GError **error)
{
  if (!write_ram (fpga, FX2_CPUCS, (guint8[]){ 1 }, 1, error))
    return FALSE;
  for (guint at = 0, size; at < DLP_FX2_RAM_END; at += MAX (size, 1)) {
    size = 0;
    while (size < RAM_CHUNK && at + size < DLP_FX2_RAM_END &&
        firmware->used[at + size])
      size++;
    if (size && !write_ram (fpga, at, firmware->bytes + at, size, error))
      return FALSE;
  }
  /* It may leave the bus before it answers; what counts is that it returns. */
  write_ram (fpga, FX2_CPUCS, (guint8[]){ 0 }, 1, NULL);
  return TRUE;
}

/* Any error may pass: udev sets the rights a moment after the node appears. */
static gboolean
await_return (D4100Fpga *fpga, GError **error)
{
  g_autofree gchar *location = g_strdup (fpga->usb->location);
  const DlpUsbConfig config = { VENDOR, { PRODUCT_RUNNING }, location };
  gint64 deadline = dlp_controller_now (fpga->controller) + RETURN_TIMEOUT;
  g_autoptr (GError) failure = NULL;

  d4100_close (fpga);
  do {
    g_clear_error (&failure);
    dlp_controller_wait (fpga->controller, RETURN_POLL);
    if (connect_board (fpga, &config, &failure))
      return TRUE;
  } while (dlp_controller_now (fpga->controller) < deadline);

  if (g_error_matches (failure, DLP_PORT_ERROR, DLP_PORT_ERROR_MISSING))
    g_set_error_literal (error, DLP_PORT_ERROR, DLP_PORT_ERROR_TIMEOUT,
        "The board did not come back after it was given its firmware: check "
        "that firmware names the Discovery 4100's, and switch it off and on");
  else
    g_propagate_error (error, g_steal_pointer (&failure));
  return FALSE;
}

static gboolean
send_image (D4100Fpga *fpga, GBytes *image, GError **error)
{
  gsize size;
  const guint8 *data = g_bytes_get_data (image, &size);
  g_autoptr (GByteArray) chunk =
      g_byte_array_set_size (g_byte_array_new (), IMAGE_CHUNK);

  if (!d4100_control (fpga, (DlpUsbRequest){ D4100_USB_OUT, REQUEST_CONFIGURE },
          (guint8[2]){ 0 }, 2, error))
    return FALSE;
  for (gsize at = 0; at < size; at += IMAGE_CHUNK) {
    g_autofree gchar *text =
        g_strdup_printf ("Configuring the FPGA: %zu %%", 100 * at / size);

    if (at > 0 && at % (5 * IMAGE_CHUNK) == 0)
      dlp_controller_progress (fpga->controller, GST_PROGRESS_TYPE_CONTINUE,
          "fpga-image", text);
    for (gsize i = 0; i < IMAGE_CHUNK; i++)
      chunk->data[i] = at + i < size ? dlpc410_reverse_bits (data[at + i]) : 0;
    if (!d4100_bulk (fpga, ENDPOINT_IMAGE, chunk->data, IMAGE_CHUNK, NULL,
            error))
      return FALSE;
  }
  return TRUE;
}

/* An unconfigured FPGA gives each register's address for its value, so nothing
 * else that it says can be believed before this. */
static gboolean
probe_design (D4100Fpga *fpga, gboolean *ready, GError **error)
{
  guint16 design;
  gboolean done = d4100_read (fpga, D4100_REG_DESIGN, &design, error);

  *ready = design == D4100_DESIGN;
  return done;
}

static gboolean
await_design (D4100Fpga *fpga, GError **error)
{
  guint8 reply[2] = { 0 };
  gboolean ready;

  for (guint i = 0; i < CONFIGURED_POLLS && !reply[1]; i++) {
    dlp_controller_wait (fpga->controller, CONFIGURED_POLL);
    if (!d4100_control (fpga,
            (DlpUsbRequest){ D4100_USB_IN, REQUEST_IS_CONFIGURED }, reply, 2,
            error))
      return FALSE;
  }
  dlp_controller_wait (fpga->controller, DLPC410_START);
  if (!probe_design (fpga, &ready, error))
    return FALSE;
  if (!ready)
    g_set_error (error, DLP_PORT_ERROR, DLP_PORT_ERROR_UNSUITABLE,
        "%s: set fpga-image to an intact D4100_GUI_FPGA.bin",
        reply[1] ? "The FPGA's new design is not the one for USB"
                 : "The FPGA did not accept its image");
  return ready;
}

static gboolean
end_progress (D4100Fpga *fpga, const gchar *code, gboolean done)
{
  dlp_controller_progress (fpga->controller,
      done ? GST_PROGRESS_TYPE_COMPLETE : GST_PROGRESS_TYPE_ERROR, code,
      done ? "Done" : "Failed");
  return done;
}

gboolean
d4100_open (D4100Fpga *fpga, gboolean *ready, GError **error)
{
  DlpController *controller = fpga->controller;
  const DlpSettings *settings = controller->settings;
  const DlpUsbConfig config = { VENDOR, { PRODUCT_RUNNING, PRODUCT_COLD },
    dlp_settings_get_text (settings, "usb.port") };
  const gchar *image_path =
      dlp_settings_get_text (settings, "start.fpga-image");
  g_autoptr (GBytes) image = NULL;

  *ready = FALSE;
  if (!connect_board (fpga, &config, error))
    return FALSE;
  if (controller->access == DLP_ACCESS_INSPECT)
    return !d4100_has_firmware (fpga) || probe_design (fpga, ready, error);

  if (!d4100_has_firmware (fpga)) {
    g_autofree DlpFx2Firmware *firmware =
        read_firmware (dlp_settings_get_text (settings, "start.firmware"),
            error);

    if (!firmware || (image_path && !(image = read_image (image_path, error))))
      return FALSE;
    dlp_controller_progress (controller, GST_PROGRESS_TYPE_START, "firmware",
        "Loading the Discovery 4100's firmware");
    if (!end_progress (fpga, "firmware",
            send_firmware (fpga, firmware, error) &&
                await_return (fpga, error)))
      return FALSE;
  }

  if (!probe_design (fpga, ready, error))
    return FALSE;
  if (*ready)
    return TRUE;
  if (!image && !(image = read_image (image_path, error)))
    return FALSE;
  dlp_controller_progress (controller, GST_PROGRESS_TYPE_START, "fpga-image",
      "Configuring the FPGA");
  *ready = send_image (fpga, image, error) && await_design (fpga, error);
  return end_progress (fpga, "fpga-image", *ready);
}
