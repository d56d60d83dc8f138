/* SPDX-License-Identifier: LGPL-2.1-or-later */

/* The DLPC900's commands that set something, and when it takes each. */

#include "ext/models/dlpc900-private.h"

#include <string.h>

#define IDLE_TIME (3 * G_TIME_SPAN_SECOND)
#define COMMAND_IMAGE_DATA 0x1a2b

const Settings dlp_dlpc900_boot_settings = {
  .source = 0x08,
  .swap = 0x08,
  .crop = { 0, 0, 0, 0, 0x80, 0x07, 0x38, 0x04, 0, 0, 0, 0, 0x80, 0x07, 0x38,
      0x04 },
  .pattern_colors = { 0xff, 0x03, 0xff, 0x03, 0xff, 0x03 },
  .leds = 0x08,
  .currents = { 0x97, 0x78, 0x7d },
  .trigger_in = { 105 },
};

static void
apply_erratum (Dlpc900 *self)
{
  self->state.stuck_blocks = self->firmware >= FIRMWARE (4, 0, 0) &&
      self->firmware <= FIRMWARE (5, 0, 0);
}

static ErrorCode
set_mode (Dlpc900 *self, const guint8 *data)
{
  if (data[0] == MODE_VIDEO_PATTERN &&
      (self->settings.mode != MODE_VIDEO || !dlp_dlpc900_is_locked (self)))
    return dlp_dlpc900_refuse (self, ERROR_NOT_ALLOWED,
        "video pattern mode is entered only from video mode, with the source "
        "locked");
  dlp_dlpc900_interrupt_sequence (self, "a change of mode");
  if (data[0] != self->settings.mode)
    apply_erratum (self);
  self->settings.source = dlp_dlpc900_boot_settings.source;
  self->mode_at = dlp_model_now (&self->model);
  return ERROR_NONE;
}

static ErrorCode
set_power (Dlpc900 *self, const guint8 *data)
{
  gint64 now = dlp_model_now (&self->model);

  if (data[0] == 1) {
    self->sequencer.sequence = SEQUENCE_STOPPED;
    self->standby_at = now;
  } else if (data[0] == 0 && self->settings.power == 1) {
    if (now >= self->standby_at + STANDBY_TIME &&
        now < self->standby_at + STANDBY_END)
      dlp_model_warn (&self->model,
          "it must not be woken in the 3 s in which standby parks the mirrors");
    apply_erratum (self);
  }
  return ERROR_NONE;
}

static ErrorCode
set_idle (Dlpc900 *self, const guint8 *data)
{
  gint64 now = dlp_model_now (&self->model);

  if (data[0] && self->sequencer.sequence != SEQUENCE_STOPPED)
    dlp_dlpc900_interrupt_sequence (self, "idle");
  if (data[0] && !self->settings.idle)
    self->idle_at = now;
  if (!data[0] && self->settings.idle && now < self->idle_at + IDLE_TIME)
    dlp_model_warn (&self->model, "idle must stay on for at least 3 s");
  return ERROR_NONE;
}

static ErrorCode
set_park (Dlpc900 *self, const guint8 *data)
{
  if (data[0] || self->settings.park)
    dlp_dlpc900_interrupt_sequence (self, "a park");
  if (!data[0] && self->settings.park)
    self->state.stuck_blocks = FALSE;
  self->state.parks += data[0];
  return ERROR_NONE;
}

static ErrorCode
set_receiver (Dlpc900 *self, const guint8 *data)
{
  if (data[0] != self->settings.receiver) {
    self->receiver_at = dlp_model_now (&self->model);
    self->port_changed &= data[0] != 0;
  }
  return ERROR_NONE;
}

static ErrorCode
set_port (Dlpc900 *self, const guint8 *data)
{
  self->port_changed |=
      self->settings.receiver && (data[0] ^ self->settings.port) & 2;
  return ERROR_NONE;
}

static ErrorCode
check_source (Dlpc900 *self, const guint8 *data)
{
  if ((data[0] & 7) > SOURCE_CURTAIN)
    return dlp_dlpc900_refuse (self, ERROR_PARAMETER, "there is no source %u",
        data[0] & 7);
  return ERROR_NONE;
}

static ErrorCode
check_words (Dlpc900 *self, const guint8 *data, guint count)
{
  for (guint i = 0; i < count; i++) {
    if (dlp_bytes_get_le (data + 2 * i, 2) > 1023)
      return dlp_dlpc900_refuse (self, ERROR_PARAMETER, "colours end at 1023");
  }
  return ERROR_NONE;
}

static ErrorCode
check_curtain (Dlpc900 *self, const guint8 *data)
{
  return check_words (self, data, 3);
}

static ErrorCode
check_pattern_colors (Dlpc900 *self, const guint8 *data)
{
  return check_words (self, data, 6);
}

static ErrorCode
set_pattern (Dlpc900 *self, const guint8 *data)
{
  /* The last number leaves the picture as it is. */
  if (data[0] < 10)
    self->shown_pattern = data[0];
  return ERROR_NONE;
}

static ErrorCode
check_crop (Dlpc900 *self, const guint8 *data)
{
  guint words[8];

  for (guint i = 0; i < 8; i++)
    words[i] = dlp_bytes_get_le (data + 2 * i, 2);
  if (!words[2] || !words[3] || !words[6] || !words[7] ||
      words[4] + words[6] > self->model.width ||
      words[5] + words[7] > self->model.height)
    return dlp_dlpc900_refuse (self, ERROR_PARAMETER,
        "the crop is empty, or goes beyond the DMD");
  return ERROR_NONE;
}

static ErrorCode
set_invert (Dlpc900 *self, const guint8 *data)
{
  self->sequencer.stale |= data[0] != self->settings.invert;
  return ERROR_NONE;
}

static ErrorCode
check_trigger_out (Dlpc900 *self, const guint8 *data)
{
  for (guint edge = 0; edge < 2; edge++) {
    gint delay = (gint16) dlp_bytes_get_le (data + 1 + 2 * edge, 2);

    if (delay < -20 || delay > 20000)
      return dlp_dlpc900_refuse (self, ERROR_SIGNAL_DELAY,
          "a trigger's delay of %d us is not within -20 to 20000", delay);
  }
  return ERROR_NONE;
}

static ErrorCode
check_trigger_in (Dlpc900 *self, const guint8 *data)
{
  if (data[2] > 1)
    return dlp_dlpc900_refuse (self, ERROR_PARAMETER, "there is no edge %u",
        data[2]);
  return ERROR_NONE;
}

enum
{
  VIDEO = 1 << MODE_VIDEO,
  PORT = VIDEO | 1 << MODE_VIDEO_PATTERN,
  ON_THE_FLY = 1 << MODE_ON_THE_FLY,
  PATTERN = 1 << MODE_FLASH | 1 << MODE_VIDEO_PATTERN | ON_THE_FLY,
  ANY = VIDEO | PATTERN,
  STOPPED = 1 << 4, /* the sequence must be */
  WRITE_ONLY = 1 << 5,
};

typedef struct
{
  guint16 code;
  gsize offset, size;
  guint when;
  guint8 max; /* of the first byte */
  ErrorCode (*act) (Dlpc900 *self,
      const guint8 *data); /* before it is stored */
  guint32 firmware; /* the first to have it */
} Command;

#define AT(member) offsetof (Settings, member), sizeof ((Settings *) 0)->member

/* Sources differ on the modes that take idle and the receiver, so all do. */
static const Command commands[] = {
  { 0x0200, AT (power), ANY, 2, set_power },
  { 0x0201, AT (idle), ANY, 1, set_idle },
  { 0x0609, AT (park), ANY, 1, set_park, FIRMWARE (4, 1, 0) },
  { 0x0b01, AT (currents), ANY, 255 },
  { 0x1000, AT (crop), VIDEO, 255, check_crop },
  { 0x1008, AT (flip_x), ANY, 1 },
  { 0x1009, AT (flip_y), ANY, 1 },
  { 0x1100, AT (curtain), VIDEO, 255, check_curtain },
  { 0x1203, AT (pattern), VIDEO, 10, set_pattern },
  { 0x1204, AT (pattern_colors), VIDEO, 255, check_pattern_colors },
  { 0x1a00, AT (source), PORT, 0x1f, check_source },
  { 0x1a01, AT (receiver), ANY, 2, set_receiver },
  { 0x1a02, AT (format), PORT, 2 },
  { 0x1a03, AT (port), PORT, 0x3f, set_port },
  { 0x1a05, AT (polarity), ANY, 1 },
  { 0x1a07, AT (leds), ANY, 0x0f },
  { 0x1a1b, AT (mode), ANY, 3, set_mode },
  { 0x1a1d, AT (trigger_out_1), PATTERN | STOPPED, 1, check_trigger_out },
  { 0x1a1e, AT (trigger_out_2), PATTERN | STOPPED, 1, check_trigger_out },
  { 0x1a24, AT (sequence), PATTERN | WRITE_ONLY, 2,
      dlp_dlpc900_control_sequence },
  { 0x1a25, AT (standby_delay), ANY, 255 },
  { 0x1a2a, AT (upload), ON_THE_FLY | STOPPED | WRITE_ONLY, 17 },
  { 0x1a30, AT (invert), PATTERN | STOPPED, 1, set_invert },
  { 0x1a31, AT (lut), PATTERN | STOPPED, 255, dlp_dlpc900_configure_lut },
  { 0x1a34, AT (entry), PATTERN | STOPPED | WRITE_ONLY, 255,
      dlp_dlpc900_define_entry },
  { 0x1a35, AT (trigger_in), PATTERN | STOPPED, 255, check_trigger_in },
  { 0x1a37, AT (swap), PORT, 0x0b },
  { 0x1a3b, AT (gamma), ANY, 1, NULL, FIRMWARE (6, 0, 0) },
};

static const Command *
find_command (Dlpc900 *self, guint16 code)
{
  for (guint i = 0; i < G_N_ELEMENTS (commands); i++) {
    if (commands[i].code == code && self->firmware >= commands[i].firmware)
      return &commands[i];
  }
  return NULL;
}

static ErrorCode
check_command (Dlpc900 *self, const Command *command, const guint8 *data,
    gsize size)
{
  if (!dlp_dlpc900_mode_is_settled (self))
    return dlp_dlpc900_refuse (self, ERROR_NOT_ALLOWED,
        "command 0x%04X came in the 300 ms that entering video pattern mode "
        "takes",
        command->code);
  if (!(command->when >> self->settings.mode & 1))
    return dlp_dlpc900_refuse (self, ERROR_NOT_ALLOWED,
        "command 0x%04X is not allowed in display mode %u", command->code,
        self->settings.mode);
  if (command->when & STOPPED && self->sequencer.sequence != SEQUENCE_STOPPED)
    return dlp_dlpc900_refuse (self, ERROR_NOT_ALLOWED,
        "the sequence must be stopped before command 0x%04X", command->code);
  if (size != command->size)
    return dlp_dlpc900_refuse (self, ERROR_PARAMETER,
        "command 0x%04X takes %zu bytes, not %zu", command->code, command->size,
        size);
  if (data[0] > command->max)
    return dlp_dlpc900_refuse (self, ERROR_PARAMETER,
        "%u is out of range for command 0x%04X", data[0], command->code);
  return command->act ? command->act (self, data) : ERROR_NONE;
}

ErrorCode
dlp_dlpc900_write (Dlpc900 *self, guint16 code, const guint8 *data, gsize size)
{
  const Command *command = find_command (self, code);

  /* Uploaded images are taken, but not decoded. */
  if (code == COMMAND_IMAGE_DATA && self->settings.mode == MODE_ON_THE_FLY)
    return ERROR_NONE;
  if (!command)
    return dlp_dlpc900_refuse (self, ERROR_UNKNOWN_COMMAND,
        "this firmware has no command 0x%04X to write", code);

  ErrorCode error = check_command (self, command, data, size);
  if (!error)
    memcpy ((guint8 *) &self->settings + command->offset, data, size);
  if (self->settings.power == 2)
    dlp_dlpc900_model_boot (&self->model, MODE_FLASH);
  return error;
}

ErrorCode
dlp_dlpc900_read_setting (Dlpc900 *self, guint16 code, guint8 *data,
    gsize *size)
{
  const Command *command = find_command (self, code);

  if (!command || command->when & WRITE_ONLY)
    return dlp_dlpc900_refuse (self, ERROR_UNKNOWN_COMMAND,
        "this firmware has no command 0x%04X to read", code);
  *size = command->size;
  memcpy (data, dlp_dlpc900_model_get_setting (&self->model, code), *size);
  return ERROR_NONE;
}

const guint8 *
dlp_dlpc900_model_get_setting (DlpModel *model, guint16 command)
{
  Dlpc900 *self = (Dlpc900 *) model;
  const Command *found = find_command (self, command);

  return found ? (guint8 *) &self->settings + found->offset : NULL;
}
