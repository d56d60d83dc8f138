/* SPDX-License-Identifier: LGPL-2.1-or-later */

/* The registers and the FIFO of the Discovery 4100's stock FPGA design. */

#include "ext/models/discovery4100-private.h"

#include <string.h>

enum
{
  REG_STROBES = 0x03,
  REG_DMD_TYPE = 0x10,
  REG_ROW_MD = 0x14,
  REG_ROW_AD = 0x15,
  REG_CONTROL = 0x16,
  REG_BLK_MD = 0x17,
  REG_BLK_AD = 0x18,
  REG_GPIO = 0x19,
  REG_CYCLES = 0x20,
  REG_TRIGGERED = 0x21,
  REG_PULSE = 0x22,
  REG_GENERATOR = 0x24,
};

#define STROBE_START (1 << 0)
#define STROBE_EMPTY (1 << 4)
#define CONTROL_COMP_DATA (1 << 1)
#define CONTROL_NS_FLIP (1 << 2)
#define CONTROL_POWERED (1 << 4)
#define CONTROL_TRIGGER (1 << 5)
#define CONTROL_RST2BLKZ (1 << 6)
#define CONTROL_LOAD4 (1 << 7)

#define FIFO_SIZE 65536
#define CYCLE_GAP 40
/* One USB microframe, in microseconds. */
#define CONTROL_TRANSFER_TIME 125

typedef struct
{
  gboolean readable;
  guint16 writable, reset;
} Register;

static const Register register_map[] = {
  [0x00] = { TRUE, 0, 0xac02 },
  [0x01] = { TRUE, 0, 0x230d },
  [0x02] = { TRUE, 0xffff, 0xeecc },
  [REG_STROBES] = { FALSE, 0x1f },
  [REG_DMD_TYPE] = { TRUE },
  [0x11] = { TRUE, 0, 7 },
  [REG_ROW_MD] = { TRUE, 3 },
  [REG_ROW_AD] = { TRUE, 0x7ff },
  [REG_CONTROL] = { TRUE, 0xff, 0x18 },
  [REG_BLK_MD] = { TRUE, 3 },
  [REG_BLK_AD] = { TRUE, 15 },
  [REG_GPIO] = { TRUE, 7 },
  [REG_CYCLES] = { TRUE, 0xffff },
  [REG_TRIGGERED] = { TRUE },
  [REG_PULSE] = { FALSE, 1 },
  [REG_GENERATOR] = { TRUE, 7, 3 },
  [0x25] = { TRUE, 0xff },
  [0x26] = { TRUE, 0xff },
};

static Register
find_register (guint address)
{
  return address < G_N_ELEMENTS (register_map) ? register_map[address]
                                               : (Register){ 0 };
}

/* Hosts count on transfers being slow, and the clock does not tell how slow. */
static gint64
board_time (Discovery4100 *self)
{
  return dlp_model_now (&self->model) +
      self->counters.control_transfers * CONTROL_TRANSFER_TIME;
}

/* The next time at which the DLPC410 can be given something, in nanoseconds. */
static guint64
core_time (Discovery4100 *self)
{
  return MAX ((guint64) board_time (self) * 1000, self->fpga.run_ends);
}

static gboolean
has_two_fifos (Discovery4100 *self)
{
  return self->model.config.dmd->dmd == GST_DLP_DMD_DLP9500;
}

static void
empty_fifo (DlpAppsFpga *fpga)
{
  g_byte_array_set_size (fpga->fifo, 0);
  fpga->fifo_taken = fpga->rows_taken = 0;
}

void
dlp_apps_fpga_configure (Discovery4100 *self, gboolean configured)
{
  self->fpga.configured = configured;
  self->fpga.edge_at = DLP_MODEL_NEVER;
  for (guint i = 0; i < G_N_ELEMENTS (register_map); i++)
    self->fpga.registers[i] = register_map[i].reset;
  empty_fifo (&self->fpga);
}

void
dlp_apps_fpga_run_generator (Discovery4100 *self)
{
  guint row_size = self->model.width / 8, size = row_size * self->model.height;
  guint8 *plane = g_malloc (size);

  for (guint i = 0; i < size; i++)
    plane[i] = (i % row_size / 8 + i / row_size / 64) % 2 ? 0x00 : 0xff;
  dlp_dlpc410_core_preset (self->core, core_time (self), plane);
  g_free (plane);
}

void
dlp_apps_fpga_restart_dlpc410 (Discovery4100 *self)
{
  dlp_dlpc410_core_restart (self->core, core_time (self));
}

static gboolean
check_configured (Discovery4100 *self)
{
  if (!self->fpga.configured)
    dlp_model_warn (&self->model,
        "the FPGA was written to, but holds no design that listens");
  return self->fpga.configured;
}

void
dlp_apps_fpga_take_rows (Discovery4100 *self, const guint8 *data, gsize size)
{
  static const guint8 zeros[PACKET_SIZE];
  DlpAppsFpga *fpga = &self->fpga;
  gsize left = fpga->fifo->len - fpga->fifo_taken;
  gsize room = FIFO_SIZE * (has_two_fifos (self) ? 2 : 1) - left;

  if (!check_configured (self) || size == 0)
    return;
  if (left > 0 && left < PACKET_SIZE &&
      memcmp (fpga->fifo->data + fpga->fifo_taken, zeros, left) == 0)
    dlp_model_warn (&self->model,
        "the last load's filling is still in the FIFO: empty it before each");
  if (size > room)
    dlp_model_warn (&self->model,
        "the FIFO overflowed: load at most 400 rows at a time");
  g_byte_array_remove_range (fpga->fifo, 0, fpga->fifo_taken);
  fpga->fifo_taken = 0;
  g_byte_array_append (fpga->fifo, data, MIN (size, room));
}

/* Every cycle takes a row, wanted or not. What is not there stays stale. */
static void
take_row (Discovery4100 *self, gboolean wanted)
{
  DlpAppsFpga *fpga = &self->fpga;
  gsize size = self->model.width / 8, left = fpga->fifo->len - fpga->fifo_taken;
  gsize readable = MIN (size, left);

  if (left < size) {
    if (wanted)
      dlp_model_warn (&self->model,
          "the FIFO ran dry while ROW_MD was not 0: a row got stale data");
  } else if (has_two_fifos (self) && fpga->rows_taken % 2 == 0 &&
      left < size + 128) {
    readable -= 8;
    if (wanted)
      dlp_model_warn (&self->model,
          "an odd number of DLP9500 rows needs 128 bytes after the last, or "
          "its last 64 mirrors get stale data");
  }
  if (left > 0) {
    memcpy (fpga->row, fpga->fifo->data + fpga->fifo_taken, readable);
    fpga->fifo_taken += MIN (size, left);
    fpga->rows_taken++;
  }
}

static void
run_cycles (Discovery4100 *self, guint count)
{
  DlpAppsFpga *fpga = &self->fpga;
  guint control = fpga->registers[REG_CONTROL];
  guint period = dlp_dlpc410_core_get_state (self->core)->row_time + CYCLE_GAP;
  const DlpDlpc410CoreCycle cycle = { fpga->registers[REG_ROW_MD],
    fpga->registers[REG_ROW_AD], fpga->registers[REG_BLK_MD],
    fpga->registers[REG_BLK_AD],
    (control & CONTROL_COMP_DATA ? DLP_DLPC410_CORE_COMP_DATA : 0) |
        (control & CONTROL_NS_FLIP ? DLP_DLPC410_CORE_NS_FLIP : 0) |
        (control & CONTROL_RST2BLKZ ? DLP_DLPC410_CORE_RST2BLKZ : 0) |
        (control & CONTROL_LOAD4 ? DLP_DLPC410_CORE_LOAD4 : 0) };
  gboolean hidden = dlp_model_warn_while (&self->model, &fpga->generator_hides,
      fpga->registers[REG_GENERATOR] & 1,
      "row cycles do not reach the DMD while the test pattern generator is on");
  guint64 time = core_time (self);

  for (guint i = 0; i < count; i++, time += period) {
    take_row (self, cycle.row_md != 0);
    if (!hidden)
      dlp_dlpc410_core_cycle (self->core, time, &cycle, fpga->row);
  }
  fpga->run_ends = time;
  if (cycle.row_md)
    self->counters.most_rows = MAX (self->counters.most_rows, count);
}

void
dlp_discovery4100_model_trigger (DlpModel *model)
{
  Discovery4100 *self = (Discovery4100 *) model;

  self->fpga.edge_at = DLP_MODEL_NEVER;
  if (self->fpga.registers[REG_CONTROL] & CONTROL_TRIGGER) {
    self->fpga.registers[REG_TRIGGERED] = 1;
    self->counters.triggers++;
    run_cycles (self, 1);
  }
}

void
dlp_apps_fpga_catch_up (Discovery4100 *self)
{
  if (board_time (self) >= self->fpga.edge_at)
    dlp_discovery4100_model_trigger (&self->model);
}

static void
control_changed (Discovery4100 *self, guint before, guint control)
{
  if (!(control & CONTROL_POWERED))
    dlp_dlpc410_core_power_float (self->core, core_time (self));
  if (control & ~before & CONTROL_TRIGGER) {
    self->fpga.registers[REG_TRIGGERED] = 0;
    self->fpga.edge_at = self->trigger_delay < 0
        ? DLP_MODEL_NEVER
        : board_time (self) + self->trigger_delay;
  }
}

void
dlp_apps_fpga_write (Discovery4100 *self, guint address, guint16 value)
{
  DlpAppsFpga *fpga = &self->fpga;
  guint16 writable = find_register (address).writable;

  if (!check_configured (self))
    return;
  if (!writable) {
    dlp_model_warn (&self->model, "there is no register 0x%02X to write",
        address);
    return;
  }
  if (value & ~writable)
    dlp_model_warn (&self->model, "0x%04X has bits that register 0x%02X lacks",
        value, address);
  if ((guint64) board_time (self) * 1000 < fpga->host_run_ends)
    dlp_model_warn (&self->model,
        "a register was written before the run of row cycles had ended");

  guint before = fpga->registers[address];
  fpga->registers[address] = value & writable;
  if (address == REG_STROBES && value & STROBE_EMPTY)
    empty_fifo (fpga);
  if (address == REG_STROBES && value & STROBE_START) {
    run_cycles (self, fpga->registers[REG_CYCLES]);
    fpga->host_run_ends = fpga->run_ends;
  }
  if (address == REG_CONTROL)
    control_changed (self, before, value);
  if (address == REG_PULSE)
    self->counters.frame_pulses += value & 1;
  if (address == REG_GENERATOR && value & 1)
    dlp_apps_fpga_run_generator (self);
}

guint16
dlp_discovery4100_model_get_register (DlpModel *model, guint8 address)
{
  Discovery4100 *self = (Discovery4100 *) model;

  dlp_apps_fpga_catch_up (self);
  if (!self->fpga.configured)
    return address;
  if (!find_register (address).readable)
    return 0xdead;
  if (address == REG_DMD_TYPE)
    return self->dmd_type;
  return self->fpga.registers[address] << (address == REG_GPIO ? 2 : 0);
}

guint16
dlp_apps_fpga_read (Discovery4100 *self, guint address)
{
  if (!find_register (address).readable)
    dlp_model_warn (&self->model, "there is no register 0x%02X to read",
        address);
  return dlp_discovery4100_model_get_register (&self->model, address);
}
