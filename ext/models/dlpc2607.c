/* SPDX-License-Identifier: LGPL-2.1-or-later */

/* The DLPC2607's pins, registers and compound commands. */

#include "ext/models/dlpc2607-private.h"

#include <string.h>

#define PARK_TIME 500
#define QUIET_TIME (100 * DLP_MODEL_MS)
/* These three are not documented. Each is below the shortest wait in use. */
#define START_TIME (250 * DLP_MODEL_MS)
#define SOFT_RESET_TIME (900 * DLP_MODEL_MS)
#define COMMAND_TIME (5 * DLP_MODEL_MS)

#define STATUS_FLASH_BUSY (1 << 10)
#define STATUS_STARTED (1 << 11)
#define STATUS_LED_TIMEOUT (1 << 12)
#define FAULT_LED_TIMEOUT (1 << 18)

enum
{
  COMMAND_VERSION = 0x02,
  COMMAND_GAMMA = 0x26,
  COMMAND_SPLASH = 0xbd,
  COMMAND_SEQUENCE = 0xc1,
  COMMAND_STATUS = 0xc4,
  COMMAND_TEMPERATURE = 0xc5,
  COMMAND_CURRENTS = 0xd3,
};

typedef struct
{
  guint8 first, last;
  const gchar *name;
  guint32 max, boot;
  const gchar *forbidden; /* why it must not be written */
} Register;

#define UNKNOWN(first, last) \
  { \
    first, last, .forbidden = "its contents are not documented" \
  }

static const Register register_map[] = {
  { 0x00, 0x00, "the fault flags", G_MAXUINT32 },
  { 0x03, 0x03, .forbidden = "the status can only be read" },
  { 0x0b, 0x0b, "the source", SOURCE_BT656, SOURCE_SPLASH },
  { 0x0c, 0x0c, "the input size", 35, 1 },
  { 0x0d, 0x0d, "the pixel format", 9, 2 },
  { 0x0e, 0x0e, "the rotation", 1 },
  { 0x0f, 0x10, "a flip", 1 },
  { 0x11, 0x11, "the test pattern", 13 },
  { 0x12, 0x14, "an LED current", 0x400, BOOT_CURRENT },
  { 0x16, 0x16, "the LED enables", 7, 7 },
  { 0x1e, 0x1e, "the sequence sync", 1 },
  { 0x1f, 0x1f, "the soft reset", G_MAXUINT32 },
  { 0x29, 0x29, "the crop", 0x7ff },
  { 0x2a, 0x2a, "the crop", 0x7ff, 0x7ff },
  { 0x2b, 0x2b, "the crop", 0x7ff },
  { 0x2c, 0x2c, "the crop", 0x7ff, 0x7ff },
  { 0x2d, 0x2d, "the park", 1 },
  { 0x38, 0x38, "the compound command", 0xff },
  { 0x39, 0x39, "the command's parameter", G_MAXUINT32 },
  { 0x3a, 0x3a, "the busy flag", 1 },
  { 0x50, 0x50, "the automatic gain", 7, 7 },
  { 0x5e, 0x5e, "the colour adjustment", 1, 1 },
  { 0x5f, 0x73, "a colour coefficient", 0x1ff },
  { 0x7e, 0x7e, "the temporal dither", 2 },
  { 0x82, 0x82, "the sequencer", 1, 1 },
  { 0xa3, 0xa3, "the freeze", 1 },
  { 0xa6, 0xa6, "the curtain", 0x71 },
  { 0xaf, 0xaf, "the input polarity", 0x1e, 0x10 },
  { 0xb5, 0xb5, "the white-point correction", 1 },
  { 0x08, 0x08, .forbidden = "it controls the flash" },
  { 0x74, 0x7b, .forbidden = "it controls the flash" },
  { 0x84, 0x8e, .forbidden = "it sets the DMD's drive and park timing" },
  { 0xfa, 0xff, .forbidden = "it loads the chip's tables" },
  UNKNOWN (0x19, 0x19),
  UNKNOWN (0x1d, 0x1d),
  UNKNOWN (0x21, 0x23),
  UNKNOWN (0x4b, 0x4c),
  UNKNOWN (0x83, 0x83),
  UNKNOWN (0x8f, 0x8f),
  UNKNOWN (0xae, 0xae),
  UNKNOWN (0xb0, 0xb1),
  UNKNOWN (0xc3, 0xc3),
};

static const Register *
find_register (DlpModel *model, guint8 address)
{
  for (guint i = 0; i < G_N_ELEMENTS (register_map); i++) {
    if (address >= register_map[i].first && address <= register_map[i].last)
      return &register_map[i];
  }
  dlp_model_warn (model, "there is no register 0x%02X", address);
  return NULL;
}

/* Tells the holes in a register's range. */
static gboolean
is_defined (guint8 address, guint32 value)
{
  switch (address) {
    case REG_SOURCE:
      return value != 3;
    case REG_SIZE:
      return dlp_dlpc2607_is_size_code (value);
    case REG_GAIN:
      return value >= 6;
    case REG_DITHER:
    case REG_POLARITY:
      return value % 2 == 0;
    case REG_CURTAIN:
      return (value & 0xf) <= 1;
    default:
      return TRUE;
  }
}

/* Loads what the board's flash holds. */
static void
boot (Dlpc2607 *self, gint64 now, gint64 start_time)
{
  static const guint8 primaries[] = { 1, 2, 4, 6, 5, 3, 7 };

  for (guint i = 0; i < G_N_ELEMENTS (register_map); i++) {
    for (guint a = register_map[i].first; a <= register_map[i].last; a++)
      self->registers[a] = register_map[i].boot;
  }
  for (guint i = 0; i < 3 * G_N_ELEMENTS (primaries); i++)
    self->registers[REG_COLOR + 1 + i] = (primaries[i / 3] >> i % 3 & 1) * 256;
  self->registers[REG_FLIP_LONG] = !!self->model.config.optics_flip_x;
  self->registers[REG_FLIP_SHORT] = !!self->model.config.optics_flip_y;
  for (guint c = 0; c < 3; c++)
    self->state.currents[c] = BOOT_CURRENT;
  g_clear_pointer (&self->frozen, g_free);
  self->bus.selected = self->command_runs = self->too_early = FALSE;
  self->quiet_until = now + MIN (QUIET_TIME, start_time);
  self->started_at = now + start_time;
}

static void
finish_command (Dlpc2607 *self)
{
  guint32 *registers = self->registers;

  switch (registers[REG_COMMAND]) {
    case COMMAND_VERSION:
      registers[REG_PARAMETER] = 0x01060003;
      break;
    case COMMAND_STATUS:
      registers[REG_PARAMETER] = 0;
      break;
    case COMMAND_TEMPERATURE:
      registers[REG_PARAMETER] = 350;
      break;
    case COMMAND_CURRENTS:
      memcpy (self->state.currents, registers + REG_CURRENTS,
          sizeof self->state.currents);
      break;
    default:
      break;
  }
  self->command_runs = FALSE;
}

/* Does what time has brought about since the last call. */
static Dlpc2607 *
catch_up (DlpModel *model)
{
  Dlpc2607 *self = (Dlpc2607 *) model;
  gint64 now = dlp_model_now (model);

  dlp_model_warn_while (model, &self->park_late,
      self->state.powered && self->awaits_park &&
          now > self->released_at + PARK_TIME,
      "PARK must be high before the reset ends, or within 500 us of it");
  self->state.started =
      self->state.powered && !self->awaits_park && now >= self->started_at;
  self->state.parked = !self->state.powered ||
      !model->lines[DLP_LINE_PARK].high || self->registers[REG_PARK];
  if (self->command_runs && !self->stuck && now >= self->command_ends) {
    finish_command (self);
    self->registers[REG_BUSY] = 0;
  }
  return self;
}

static void
check_command (Dlpc2607 *self, guint command)
{
  DlpModel *model = &self->model;
  guint32 parameter = self->registers[REG_PARAMETER];
  gboolean in_range = TRUE;

  switch (command) {
    case COMMAND_GAMMA:
      in_range = parameter <= 6;
      break;
    case COMMAND_SEQUENCE:
      in_range = parameter <= 15;
      break;
    case COMMAND_SPLASH:
      in_range = parameter <= 3 || parameter == 9;
      if (self->registers[REG_SOURCE] != SOURCE_SPLASH)
        dlp_model_warn (model,
            "the source must be the splash image before one is loaded");
      break;
    case COMMAND_VERSION:
    case COMMAND_STATUS:
    case COMMAND_TEMPERATURE:
    case COMMAND_CURRENTS:
      break;
    default:
      dlp_model_warn (model, "there is no compound command 0x%02X", command);
  }
  if (!in_range)
    dlp_model_warn (model, "%u is no parameter for compound command 0x%02X",
        parameter, command);
}

static gboolean
start_command (Dlpc2607 *self, guint command)
{
  if (!self->state.started) {
    dlp_model_warn (&self->model,
        "compound command 0x%02X came before INIT_DONE had fallen", command);
    return FALSE;
  }
  if (self->command_runs && !self->stuck) {
    /* Some hosts do without the flag altogether, and get away with it. */
    if (self->command_flagged) {
      dlp_model_warn (&self->model,
          "compound command 0x%02X came while the last one was busy", command);
      return FALSE;
    }
    finish_command (self);
  }
  check_command (self, command);
  self->state.commands++;
  self->command_runs = TRUE;
  self->command_flagged = self->registers[REG_BUSY];
  self->command_ends = dlp_model_now (&self->model) + COMMAND_TIME;
  return TRUE;
}

static void
soft_reset (Dlpc2607 *self)
{
  gint64 now = dlp_model_now (&self->model);

  if (now < MIN (self->register_parked_at, self->pin_parked_at) + PARK_TIME)
    dlp_model_warn (&self->model,
        "the mirrors must be parked 500 us before a soft reset");
  boot (self, now, SOFT_RESET_TIME);
  self->register_parked_at = DLP_MODEL_NEVER;
  self->model.pulses++;
}

static void
write_register (Dlpc2607 *self, guint8 address, guint32 value)
{
  DlpModel *model = &self->model;
  const Register *reg = find_register (model, address);

  self->state.writes++;
  if (!reg)
    return;
  if (reg->forbidden) {
    dlp_model_warn (model, "register 0x%02X must not be written: %s", address,
        reg->forbidden);
    return;
  }
  if (value > reg->max || !is_defined (address, value)) {
    dlp_model_warn (model, "%u (0x%X) is out of range for %s, register 0x%02X",
        value, value, reg->name, address);
    return;
  }

  if (address == REG_RESET) {
    soft_reset (self);
    return;
  }
  if (address == REG_COMMAND && !start_command (self, value))
    return;
  if (address == REG_PARK && value != self->registers[REG_PARK])
    self->register_parked_at = value ? dlp_model_now (model) : DLP_MODEL_NEVER;
  if (address == REG_FREEZE && !value)
    g_clear_pointer (&self->frozen, g_free);
  if (address == REG_FREEZE && value && !self->frozen)
    self->frozen = dlp_dlpc2607_draw_source (self);
  /* Whether ones or zeros clear the flags is not documented, so both do. */
  self->registers[address] = address == REG_FAULTS ? 0 : value;
}

guint32
dlp_dlpc2607_model_get_register (DlpModel *model, guint8 address)
{
  Dlpc2607 *self = catch_up (model);

  if (address != REG_STATUS)
    return self->registers[address];
  return self->id | (self->state.started ? STATUS_STARTED : STATUS_FLASH_BUSY) |
      (self->registers[REG_FAULTS] & FAULT_LED_TIMEOUT ? STATUS_LED_TIMEOUT
                                                       : 0);
}

static guint32
read_register (DlpModel *model, guint8 address)
{
  return find_register (model, address)
      ? dlp_dlpc2607_model_get_register (model, address)
      : 0;
}

static gboolean
acknowledges (Dlpc2607 *self)
{
  return self->state.powered && !self->awaits_park &&
      !dlp_model_warn_while (&self->model, &self->too_early,
          dlp_model_now (&self->model) < self->quiet_until,
          "it was addressed too early: I2C must be idle for 100 ms after PARK "
          "and RESETZ go high");
}

static gboolean
i2c_write (DlpModel *model, const guint8 *data, gsize size)
{
  Dlpc2607 *self = catch_up (model);
  guint32 value;

  if (!acknowledges (self))
    return FALSE;
  if (dlp_pico_bus_write (&self->bus, model, data, size, &value))
    write_register (self, data[0], value);
  return TRUE;
}

static gboolean
i2c_read (DlpModel *model, guint8 *data, gsize size)
{
  Dlpc2607 *self = catch_up (model);

  if (!acknowledges (self))
    return FALSE;
  dlp_pico_bus_read (&self->bus, model, data, size, read_register);
  return TRUE;
}

static void
park_changed (Dlpc2607 *self, gboolean high, gint64 now)
{
  self->pin_parked_at = high ? DLP_MODEL_NEVER : now;
  if (high && self->awaits_park)
    self->started_at = now + self->start_time;
  if (high) {
    self->awaits_park = FALSE;
    self->quiet_until = now + QUIET_TIME;
  }
}

static void
power_changed (Dlpc2607 *self, DlpLineRole role, gint64 now)
{
  DlpModel *model = &self->model;

  self->state.powered = !self->state.powered;
  if (self->state.powered) {
    if (role == DLP_LINE_PROJ_ON && dlp_model_is_wired (model, DLP_LINE_RESETZ))
      dlp_model_warn (model, "RESETZ must stay low until the power is on");
    boot (self, now, self->start_time);
    self->released_at = now;
    self->register_parked_at = DLP_MODEL_NEVER;
    self->awaits_park = !model->lines[DLP_LINE_PARK].high;
    model->pulses++;
  } else if (dlp_model_is_wired (model, DLP_LINE_PARK) &&
      now < self->pin_parked_at + PARK_TIME) {
    /* Where the host has no PARK line, the board's power monitor drives it. */
    dlp_model_warn (model, "PARK must be low for 500 us before %s",
        role == DLP_LINE_PROJ_ON ? "the power goes" : "a reset");
  }
}

static gboolean
has_power (DlpModel *model)
{
  return model->lines[DLP_LINE_PROJ_ON].high &&
      model->lines[DLP_LINE_RESETZ].high;
}

static void
line_changed (DlpModel *model, DlpLineRole role)
{
  Dlpc2607 *self = catch_up (model);

  if (role == DLP_LINE_PARK)
    park_changed (self, model->lines[role].high, model->lines[role].since);
  else if (has_power (model) != self->state.powered)
    power_changed (self, role, model->lines[role].since);
}

static gboolean
init_done (DlpModel *model)
{
  Dlpc2607 *self = catch_up (model);

  return self->state.powered && !self->state.started;
}

static void
frame (DlpModel *model)
{
  Dlpc2607 *self = catch_up (model);

  /* Behind the curtain is where the input is meant to be changed. */
  if (self->state.started && self->registers[REG_SOURCE] == SOURCE_PARALLEL &&
      !(self->registers[REG_CURTAIN] & 1))
    dlp_dlpc2607_model_raise_faults (model, dlp_dlpc2607_check_video (self));
}

static void
look (DlpModel *model, DlpModelPictureFunc func, gpointer user_data)
{
  Dlpc2607 *self = catch_up (model);

  func (self->state.started && !self->state.parked
          ? dlp_dlpc2607_project (self)
          : dlp_model_project (model, NULL, NULL),
      user_data);
}

static gboolean
init (DlpModel *model)
{
  Dlpc2607 *self = (Dlpc2607 *) model;

  self->id = 0x8a;
  self->start_time = START_TIME;
  self->state.powered = has_power (model);
  self->register_parked_at = DLP_MODEL_NEVER;
  self->pin_parked_at =
      model->lines[DLP_LINE_PARK].high ? DLP_MODEL_NEVER : DLP_MODEL_LONG_AGO;
  boot (self, DLP_MODEL_LONG_AGO, 0);
  return TRUE;
}

static void
finalize (DlpModel *model)
{
  g_free (((Dlpc2607 *) model)->frozen);
}

const DlpModelClass dlp_dlpc2607_model = {
  .name = "dlpc2607",
  .title = "DLPC2607",
  .size = sizeof (Dlpc2607),
  .init = init,
  .finalize = finalize,
  .look = look,
  .has_video = TRUE,
  .frame = frame,
  .i2c_write = i2c_write,
  .i2c_read = i2c_read,
  .lines = (1 << DLP_N_LINES) - 1,
  .line_changed = line_changed,
  .init_done = init_done,
};

DlpDlpc2607ModelState
dlp_dlpc2607_model_get_state (DlpModel *model)
{
  return catch_up (model)->state;
}

void
dlp_dlpc2607_model_set_id (DlpModel *model, guint8 id)
{
  catch_up (model)->id = id;
}

void
dlp_dlpc2607_model_set_stuck (DlpModel *model, gboolean stuck)
{
  catch_up (model)->stuck = stuck;
}

void
dlp_dlpc2607_model_set_start_time (DlpModel *model, gint64 time)
{
  catch_up (model)->start_time = time;
}

void
dlp_dlpc2607_model_raise_faults (DlpModel *model, guint32 flags)
{
  guint32 *faults = &catch_up (model)->registers[REG_FAULTS];

  model->pulses += (flags & ~*faults) != 0;
  *faults |= flags;
}
