/* SPDX-License-Identifier: LGPL-2.1-or-later */

#include "ext/controllers/dlpc410/fpga.h"

#include <string.h>

#define REQUEST_REGISTER 0xba
#define ENDPOINT_ROWS 0x02
#define CONTROL_TIMEOUT G_TIME_SPAN_SECOND
/* Parking and stopping need not each sit out the same silence. */
#define SILENT_TIMEOUT (100 * G_TIME_SPAN_MILLISECOND)
#define BULK_TIMEOUT (2 * G_TIME_SPAN_SECOND)

#define STROBE_START 0x0001
#define STROBE_EMPTY_FIFO 0x0010

enum
{
  ROW_MD_NONE,
  ROW_MD_NEXT,
  ROW_MD_ADDRESS,
};

#define PACKET_SIZE 512
#define MAX_ROWS 400 /* more would overflow the FIFO, silently */
/* After an odd number of DLP9500 rows, the last pixels need these behind them
 * to get through the FIFO. */
#define ODD_ROW_PUSH 128
/* Unchanged rows up to this many bytes go faster than a new address does. */
#define MAX_GAP 32768

#define SLOWEST_CYCLE 140 /* nanoseconds */
#define SETTLE_CYCLES 200 /* 16 us at the fastest; a reset needs 12.5 */
#define FLOAT_TIME G_TIME_SPAN_MILLISECOND

void
d4100_close (D4100Fpga *fpga)
{
  g_clear_pointer (&fpga->usb, dlp_port_close);
  g_clear_pointer (&fpga->memory, g_free);
  fpga->known_registers = 0;
}

static gboolean
end_transfer (D4100Fpga *fpga, GError *failure, GError **error)
{
  dlp_controller_count (fpga->controller, "usb-transfers", 1);
  fpga->silent =
      g_error_matches (failure, DLP_PORT_ERROR, DLP_PORT_ERROR_TIMEOUT);
  if (failure)
    g_propagate_error (error, failure);
  return !failure;
}

gboolean
d4100_control (D4100Fpga *fpga, DlpUsbRequest request, guint8 *data, gsize size,
    GError **error)
{
  GError *failure = NULL;

  fpga->usb->control (fpga->usb, request, data, size,
      fpga->silent ? SILENT_TIMEOUT : CONTROL_TIMEOUT, &failure);
  return end_transfer (fpga, failure, error);
}

gboolean
d4100_bulk (D4100Fpga *fpga, guint8 endpoint, const guint8 *data, gsize size,
    GCancellable *cancellable, GError **error)
{
  GError *failure = NULL;

  if (fpga->usb->bulk_out (fpga->usb, endpoint, data, size, BULK_TIMEOUT,
          cancellable, &failure))
    dlp_controller_count (fpga->controller, "bytes-sent", size);
  return end_transfer (fpga, failure, error);
}

gboolean
d4100_read (D4100Fpga *fpga, guint address, guint16 *value, GError **error)
{
  guint8 data[2] = { 0 };
  gboolean done = d4100_control (fpga,
      (DlpUsbRequest){ D4100_USB_IN, REQUEST_REGISTER, address }, data, 2,
      error);

  *value = data[0] << 8 | data[1];
  return done;
}

gboolean
d4100_write (D4100Fpga *fpga, guint address, guint16 value, GError **error)
{
  guint64 bit = G_GUINT64_CONSTANT (1) << address;
  guint8 data[2] = { value >> 8, value & 0xff };

  if ((fpga->known_registers & bit) && fpga->registers[address] == value)
    return TRUE;

  fpga->known_registers &= ~bit;
  if (!d4100_control (fpga,
          (DlpUsbRequest){ D4100_USB_OUT, REQUEST_REGISTER, address }, data, 2,
          error))
    return FALSE;
  fpga->registers[address] = value;
  if (address != D4100_REG_STROBES && address != D4100_REG_PULSE)
    fpga->known_registers |= bit;
  return TRUE;
}

/* Nothing tells when the run has ended, and no register may change before. */
static gboolean
run_cycles (D4100Fpga *fpga, guint count, GError **error)
{
  if (!d4100_write (fpga, D4100_REG_CYCLES, count, error) ||
      !d4100_write (fpga, D4100_REG_STROBES, STROBE_START, error))
    return FALSE;
  dlp_controller_wait (fpga->controller, count * SLOWEST_CYCLE / 1000 + 1);
  return TRUE;
}

static gboolean
load_rows (D4100Fpga *fpga, const guint8 *rows, guint count,
    GCancellable *cancellable, GError **error)
{
  const GstDlpDmdInfo *dmd = fpga->controller->dmd;
  gsize size = count * (dmd->width / 8);
  gsize push = dmd->dmd == GST_DLP_DMD_DLP9500 && count % 2 ? ODD_ROW_PUSH : 0;
  gsize filled = GST_ROUND_UP_N (size + push, PACKET_SIZE);
  g_autoptr (GByteArray) packets =
      g_byte_array_set_size (g_byte_array_new (), filled);

  memcpy (packets->data, rows, size);
  memset (packets->data + size, 0, filled - size);
  /* The last load's filling is still in the FIFO. */
  return d4100_write (fpga, D4100_REG_STROBES, STROBE_EMPTY_FIFO, error) &&
      d4100_bulk (fpga, ENDPOINT_ROWS, packets->data, filled, cancellable,
          error) &&
      run_cycles (fpga, count, error);
}

/* Every cycle of a run has the same pins, so the addressed row goes alone. */
static gboolean
load_range (D4100Fpga *fpga, const guint8 *plane, guint first, guint end,
    GCancellable *cancellable, GError **error)
{
  gsize size = fpga->controller->dmd->width / 8;

  for (guint row = first, count; row < end; row += count) {
    gboolean addressed = row == first;

    count = addressed ? 1 : MIN (end - row, MAX_ROWS);
    if (!d4100_write (fpga, D4100_REG_BLK_MD, DLPC410_BLK_MD_NONE, error) ||
        !d4100_write (fpga, D4100_REG_ROW_MD,
            addressed ? ROW_MD_ADDRESS : ROW_MD_NEXT, error) ||
        !d4100_write (fpga, D4100_REG_ROW_AD, addressed ? row : 0, error) ||
        !load_rows (fpga, plane + row * size, count, cancellable, error))
      return FALSE;
  }
  dlp_controller_count (fpga->controller, "rows-sent", end - first);
  return TRUE;
}

gboolean
d4100_load (D4100Fpga *fpga, const Dlpc410Picture *picture,
    GCancellable *cancellable, GError **error)
{
  gsize size = picture->dmd->width / 8;
  guint height = picture->dmd->height, first = 0, end = 0;
  g_autofree guint8 *plane = g_malloc (size * height);
  /* If this stops half-way, the memory is not known. */
  g_autofree guint8 *old = g_steal_pointer (&fpga->memory);

  dlpc410_picture_read (picture, 0, 0, height, plane, size);
  for (guint row = 0; row < height; row++) {
    if (old && memcmp (old + row * size, plane + row * size, size) == 0)
      continue;
    if (first == end || (row - end) * size > MAX_GAP) {
      if (!load_range (fpga, plane, first, end, cancellable, error))
        return FALSE;
      first = row;
    }
    end = row + 1;
  }
  if (!load_range (fpga, plane, first, end, cancellable, error))
    return FALSE;
  fpga->memory = g_steal_pointer (&plane);
  return TRUE;
}

/* With a row mode set, these cycles would write stale data to a row. */
static gboolean
select_no_row (D4100Fpga *fpga, GError **error)
{
  return d4100_write (fpga, D4100_REG_ROW_MD, ROW_MD_NONE, error) &&
      d4100_write (fpga, D4100_REG_ROW_AD, 0, error);
}

gboolean
d4100_prepare_move (D4100Fpga *fpga, guint blk_ad, GError **error)
{
  return select_no_row (fpga, error) &&
      d4100_write (fpga, D4100_REG_BLK_AD, blk_ad, error) &&
      d4100_write (fpga, D4100_REG_BLK_MD, DLPC410_BLK_MD_GROUP, error);
}

gboolean
d4100_settle (D4100Fpga *fpga, GError **error)
{
  return select_no_row (fpga, error) &&
      d4100_write (fpga, D4100_REG_BLK_MD, DLPC410_BLK_MD_NONE, error) &&
      run_cycles (fpga, SETTLE_CYCLES, error);
}

gboolean
d4100_move (D4100Fpga *fpga, guint blk_ad, GError **error)
{
  if (!d4100_prepare_move (fpga, blk_ad, error) || !run_cycles (fpga, 1, error))
    return FALSE;
  if (blk_ad == DLPC410_BLK_AD_FLOAT)
    dlp_controller_wait (fpga->controller, FLOAT_TIME);
  return d4100_settle (fpga, error);
}
