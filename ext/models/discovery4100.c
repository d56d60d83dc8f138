/* SPDX-License-Identifier: LGPL-2.1-or-later */

/* The Discovery 4100's USB side: the FX2, its firmware, and FPGA images. */

#include "ext/models/discovery4100-private.h"

#define TYPE_OUT 0x40
#define TYPE_IN 0xc0

enum
{
  REQUEST_RAM = 0xa0,
  REQUEST_READ_START = 0xb3,
  REQUEST_READ_STOP = 0xb4,
  REQUEST_READ_FLUSH = 0xb7,
  REQUEST_REGISTER = 0xba,
  REQUEST_CONFIGURE = 0xbb,
  REQUEST_CONFIGURED = 0xbc,
  REQUEST_VERSION = 0xbd,
};

#define ENDPOINT_ROWS 0x02
#define ENDPOINT_IMAGE 0x08

#define CPUCS 0xe600
#define OFF_BUS_TIME (1500 * DLP_MODEL_MS)
#define TRIGGER_DELAY (10 * DLP_MODEL_MS)

#define SYNC_WORD 0xaa995566
#define REVERSED_SYNC_WORD 0x5599aa66
#define DEVICE_CODE 0x02896093

static guint16
product (DlpModel *model)
{
  Discovery4100 *self = (Discovery4100 *) model;

  if (dlp_model_now (model) < self->on_bus_at)
    return 0;
  return self->has_firmware ? 0xaf33 : 0xaf32;
}

static void
set_halted (Discovery4100 *self, gboolean halted)
{
  DlpModel *model = &self->model;
  gboolean starts = self->halted && !halted;

  self->halted = halted;
  if (starts && !self->has_reset_vector) {
    dlp_model_warn (model, "the FX2 was started with no code at address 0");
  } else if (starts) {
    self->has_firmware = TRUE;
    self->counters.firmware_loads++;
    self->on_bus_at = dlp_model_now (model) + OFF_BUS_TIME;
    model->generation++;
  }
}

/* The FX2 does this in hardware, with or without firmware. */
static gboolean
load_ram (Discovery4100 *self, gsize address, const guint8 *data, gsize size)
{
  if (address == CPUCS && size == 1) {
    set_halted (self, data[0] & 1);
  } else if (address + size > 0x4000 &&
      (address < 0xe000 || address + size > 0xe200)) {
    dlp_model_warn (&self->model,
        "%zu bytes at 0x%04zX are not in the FX2's internal RAM", size,
        address);
    return FALSE;
  } else if (!self->halted) {
    dlp_model_warn (&self->model,
        "the FX2's CPU must be halted while its RAM is loaded");
  } else if (address == 0 && size > 0) {
    self->has_reset_vector = TRUE;
  }
  return TRUE;
}

static void
drop_design (Discovery4100 *self, gboolean has_prom_design)
{
  self->has_prom_design = has_prom_design;
  self->image = (DlpFpgaImage){ .open = !has_prom_design };
  dlp_apps_fpga_configure (self, FALSE);
  dlp_apps_fpga_restart_dlpc410 (self);
}

static void
take_image (Discovery4100 *self, const guint8 *data, gsize size)
{
  DlpFpgaImage *image = &self->image;

  if (!image->open) {
    dlp_model_warn (&self->model, "an FPGA image came without request 0xBB");
    return;
  }
  for (gsize i = 0; i < size && !self->fpga.configured; i++) {
    /* The FPGA's bus is wired the other way round. */
    for (guint bit = 0; bit < 8; bit++)
      image->word = image->word << 1 | (data[i] >> bit & 1);
    image->synced |= image->word == SYNC_WORD;
    image->unreversed |= image->word == REVERSED_SYNC_WORD;
    if (image->synced && image->word == DEVICE_CODE) {
      dlp_apps_fpga_configure (self, TRUE);
      self->counters.fpga_loads++;
    }
  }
  /* Any length will do, so every transfer may be the last. */
  if (self->fpga.configured) {
    dlp_apps_fpga_restart_dlpc410 (self);
    dlp_apps_fpga_run_generator (self);
  }
}

static gboolean
is_configured (Discovery4100 *self)
{
  const DlpFpgaImage *image = &self->image;

  if (image->open && !self->fpga.configured)
    dlp_model_warn (&self->model, "the FPGA image %s",
        image->synced           ? "lacks the device code of a Virtex-5 LX50"
            : image->unreversed ? "must have the bits of each byte reversed"
                                : "lacks the sync word");
  return self->fpga.configured || self->has_prom_design;
}

/* FALSE if the firmware has no such request. */
static gboolean
run_request (Discovery4100 *self, DlpUsbRequest request, guint8 *data)
{
  switch (request.type << 8 | request.request) {
    case TYPE_OUT << 8 | REQUEST_REGISTER:
      self->image.open &= !self->fpga.configured;
      dlp_apps_fpga_write (self, request.value, dlp_bytes_get_be (data, 2));
      return TRUE;
    case TYPE_IN << 8 | REQUEST_REGISTER:
      dlp_bytes_put_be (data, 2, dlp_apps_fpga_read (self, request.value));
      return TRUE;
    case TYPE_OUT << 8 | REQUEST_CONFIGURE:
      drop_design (self, FALSE);
      return TRUE;
    case TYPE_IN << 8 | REQUEST_CONFIGURED:
      data[0] = REQUEST_CONFIGURED;
      data[1] = is_configured (self);
      return TRUE;
    case TYPE_IN << 8 | REQUEST_VERSION:
      dlp_bytes_put_be (data, 2, 0x0200);
      return TRUE;
    case TYPE_OUT << 8 | REQUEST_READ_START:
    case TYPE_OUT << 8 | REQUEST_READ_STOP:
    case TYPE_OUT << 8 | REQUEST_READ_FLUSH:
      return TRUE;
    default:
      return FALSE;
  }
}

static gboolean
check_firmware (Discovery4100 *self)
{
  if (self->has_firmware && !self->halted)
    return TRUE;
  dlp_model_warn (&self->model,
      "without firmware running, the FX2 knows only request 0xA0");
  return FALSE;
}

static gboolean
usb_control (DlpModel *model, DlpUsbRequest request, guint8 *data, gsize size)
{
  Discovery4100 *self = (Discovery4100 *) model;

  self->counters.control_transfers++;
  dlp_apps_fpga_catch_up (self);
  if (request.type == TYPE_OUT && request.request == REQUEST_RAM)
    return load_ram (self, request.value, data, size);
  if (!check_firmware (self))
    return FALSE;
  if (size == 2 && request.index == 0 && run_request (self, request, data))
    return TRUE;
  dlp_model_warn (model,
      "the firmware has no request 0x%02X of type 0x%02X with index %u and %zu "
      "bytes",
      request.request, request.type, request.index, size);
  return FALSE;
}

static gboolean
usb_bulk_out (DlpModel *model, guint8 endpoint, const guint8 *data, gsize size)
{
  Discovery4100 *self = (Discovery4100 *) model;

  self->counters.bulk_transfers++;
  self->counters.bulk_bytes += size;
  dlp_apps_fpga_catch_up (self);
  if (!check_firmware (self))
    return FALSE;
  if (endpoint != ENDPOINT_ROWS && endpoint != ENDPOINT_IMAGE) {
    dlp_model_warn (model, "there is no OUT endpoint 0x%02X", endpoint);
    return FALSE;
  }
  if (size % PACKET_SIZE != 0)
    dlp_model_warn (model,
        "the end of a bulk transfer was lost: fill each to a multiple of 512 "
        "bytes");
  size -= size % PACKET_SIZE;
  if (endpoint == ENDPOINT_ROWS)
    dlp_apps_fpga_take_rows (self, data, size);
  else
    take_image (self, data, size);
  return TRUE;
}

static void
look (DlpModel *model, DlpModelPictureFunc func, gpointer user_data)
{
  Discovery4100 *self = (Discovery4100 *) model;

  dlp_apps_fpga_catch_up (self);

  g_autoptr (DlpPicture) picture =
      dlp_dlpc410_core_draw_mirrors (self->core, 7);
  func (dlp_model_project (model, picture, NULL), user_data);
}

static gboolean
power_dlpc410 (Discovery4100 *self)
{
  dlp_dlpc410_core_free (self->core);
  self->core = dlp_dlpc410_core_new_for_model (&self->model);
  /* The board has no light of its own, which spares summing lit times. */
  if (self->core)
    dlp_dlpc410_core_set_leds (self->core, 0, 0);
  return self->core != NULL;
}

static gboolean
init (DlpModel *model)
{
  Discovery4100 *self = (Discovery4100 *) model;

  self->fpga.fifo = g_byte_array_new ();
  if (!power_dlpc410 (self))
    return FALSE;
  self->dmd_type = dlp_dlpc410_core_get_state (self->core)->dmd_type;
  self->trigger_delay = model->config.clock ? -1 : TRIGGER_DELAY;
  self->has_firmware = self->has_reset_vector = TRUE;
  self->on_bus_at = DLP_MODEL_LONG_AGO;
  dlp_apps_fpga_configure (self, TRUE);
  dlp_apps_fpga_run_generator (self);
  return TRUE;
}

static void
finalize (DlpModel *model)
{
  Discovery4100 *self = (Discovery4100 *) model;

  dlp_dlpc410_core_free (self->core);
  g_byte_array_unref (self->fpga.fifo);
}

const DlpModelClass dlp_discovery4100_model = {
  .name = "discovery4100",
  .title = "Discovery 4100",
  .size = sizeof (Discovery4100),
  .init = init,
  .finalize = finalize,
  .look = look,
  .vendor = 0x0451,
  .product = product,
  .usb_control = usb_control,
  .usb_bulk_out = usb_bulk_out,
};

DlpDiscovery4100ModelCounters
dlp_discovery4100_model_get_counters (DlpModel *model)
{
  return ((Discovery4100 *) model)->counters;
}

const DlpDlpc410CoreState *
dlp_discovery4100_model_get_dmd (DlpModel *model)
{
  return dlp_dlpc410_core_get_state (((Discovery4100 *) model)->core);
}

void
dlp_discovery4100_model_start_cold (DlpModel *model)
{
  Discovery4100 *self = (Discovery4100 *) model;

  power_dlpc410 (self);
  self->has_firmware = self->halted = self->has_reset_vector = FALSE;
  self->on_bus_at = DLP_MODEL_LONG_AGO;
  model->generation++;
  drop_design (self, TRUE);
}

void
dlp_discovery4100_model_drop_fpga (DlpModel *model)
{
  drop_design ((Discovery4100 *) model, TRUE);
}

void
dlp_discovery4100_model_set_dmd_type (DlpModel *model, guint type)
{
  ((Discovery4100 *) model)->dmd_type = type;
}

void
dlp_discovery4100_model_set_trigger_delay (DlpModel *model, gint64 delay)
{
  ((Discovery4100 *) model)->trigger_delay = delay;
}
