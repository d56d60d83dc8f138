/* SPDX-License-Identifier: LGPL-2.1-or-later */

/* The DLPC900's HID messages, and the status that it reports in them. */

#include "ext/models/dlpc900-private.h"

#include <string.h>

#define FLAG_READ 0x80
#define FLAG_REPLY 0x40
#define FLAG_FAILED 0x20
#define HEADER_SIZE 4
#define MAX_REPLY (3 * DLP_HID_REPORT_SIZE)
#define MAX_QUEUED (64 * DLP_HID_REPORT_SIZE)

#define REPLY_TIME (4 * DLP_MODEL_MS)
#define MODE_TIME (300 * DLP_MODEL_MS)
#define LOCK_TIME (1500 * DLP_MODEL_MS)

enum
{
  COMMAND_ERROR_CODE = 0x0100,
  COMMAND_ERROR_TEXT = 0x0101,
  COMMAND_POWER = 0x0200,
  COMMAND_VERSIONS = 0x0205,
  COMMAND_IDENTITY = 0x0206,
  COMMAND_HARDWARE_STATUS = 0x1a0a,
  COMMAND_SYSTEM_STATUS = 0x1a0b,
  COMMAND_MAIN_STATUS = 0x1a0c,
  COMMAND_MODE = 0x1a1b,
  COMMAND_TIMING = 0x1a3c,
  /* TI's documents give both. */
  COMMAND_EXPOSURES = 0x1a41,
  COMMAND_EXPOSURES_TOO = 0x1a42,
  COMMAND_BOOT_LOADER = 0x3001,
};

ErrorCode
dlp_dlpc900_refuse (Dlpc900 *self, ErrorCode code, const gchar *format, ...)
{
  va_list args;

  va_start (args, format);
  g_vsnprintf (self->error_text, sizeof self->error_text, format, args);
  va_end (args);
  dlp_model_warn (&self->model, "%s (error %u)", self->error_text, code);
  return code;
}

gboolean
dlp_dlpc900_mode_is_settled (Dlpc900 *self)
{
  return self->settings.mode != MODE_VIDEO_PATTERN ||
      dlp_model_now (&self->model) >= self->mode_at + MODE_TIME;
}

gboolean
dlp_dlpc900_is_locked (Dlpc900 *self)
{
  DlpModel *model = &self->model;
  guint mode = self->settings.mode;
  /* Video pattern mode does not survive a change of the receiver's input. */
  gboolean listens = mode == MODE_VIDEO ||
      (mode == MODE_VIDEO_PATTERN && self->receiver_at <= self->mode_at);

  return listens && self->settings.receiver && model->video_running &&
      self->lock_time >= 0 &&
      dlp_model_now (model) >=
      MAX (model->video_since, self->receiver_at) + self->lock_time;
}

static guint8
main_status (Dlpc900 *self)
{
  DlpDlpc900ModelState state = dlp_dlpc900_model_get_state (&self->model);
  gboolean dark = state.parked || state.standby;

  return dark | (state.running || (state.mode == MODE_VIDEO && !dark)) << 1 |
      state.locked << 3 | state.locked << 4;
}

static void
write_words (guint8 *data, const guint16 *words, guint count)
{
  for (guint i = 0; i < count; i++)
    dlp_bytes_put_le (data + 2 * i, 2, words[i]);
}

static void
write_timing (const DlpVideoMode *m, guint8 *data)
{
  const guint16 words[] = { m->width + m->h_front + m->h_sync + m->h_back,
    m->height + m->v_front + m->v_sync + m->v_back, m->width, m->height,
    m->h_sync + m->h_back, m->v_sync + m->v_back, 0, m->clock, m->clock >> 16 };

  write_words (data, words, G_N_ELEMENTS (words));
}

/* Returns the size of the answer, or 0 if @code asks for no status. */
static gsize
read_status (Dlpc900 *self, guint16 code, guint8 *data)
{
  switch (code) {
    case COMMAND_ERROR_CODE:
      data[0] = self->error;
      return 1;
    case COMMAND_ERROR_TEXT:
      memcpy (data, self->error_text, ERROR_TEXT_SIZE);
      return ERROR_TEXT_SIZE;
    case COMMAND_VERSIONS:
      for (guint i = 0; i < 4; i++)
        dlp_bytes_put_le (data + 4 * i, 4, self->firmware);
      return 16;
    case COMMAND_IDENTITY:
      data[0] = self->dmd_id;
      g_strlcpy ((gchar *) data + 1, "emulated", 32);
      return 33;
    case COMMAND_HARDWARE_STATUS:
      /* Initialised, and reserved bit 5 as real boards have it. */
      data[0] = (0x21 | self->sequencer.status) ^ self->faults;
      return 1;
    case COMMAND_SYSTEM_STATUS:
      data[0] = 1;
      return 1;
    case COMMAND_MAIN_STATUS:
      data[0] = main_status (self);
      return 1;
    case COMMAND_MODE:
      data[0] = dlp_dlpc900_mode_is_settled (self) ? self->settings.mode : 0;
      return 1;
    case COMMAND_TIMING:
      if (dlp_dlpc900_is_locked (self))
        write_timing (&self->model.config.mode, data);
      return 18;
    case COMMAND_EXPOSURES:
    case COMMAND_EXPOSURES_TOO:
      write_words (data, dlp_dlpc900_min_exposures, 8);
      return 32;
    default:
      return 0;
  }
}

static ErrorCode
run_command (Dlpc900 *self, guint16 code, gsize size, guint8 *answer,
    gsize *answer_size)
{
  if (code <= 0xff || code == COMMAND_BOOT_LOADER)
    return dlp_dlpc900_refuse (self, ERROR_UNKNOWN_COMMAND,
        "command 0x%04X must never be sent: it is for the flash or the boot "
        "loader",
        code);
  if (self->failing_code && code == self->failing_command) {
    g_strlcpy (self->error_text, "injected failure", ERROR_TEXT_SIZE);
    return self->failing_code;
  }
  if (!(self->message[0] & FLAG_READ))
    return dlp_dlpc900_write (self, code, self->message + HEADER_SIZE + 2,
        size);
  *answer_size = read_status (self, code, answer);
  return *answer_size
      ? ERROR_NONE
      : dlp_dlpc900_read_setting (self, code, answer, answer_size);
}

/* FALSE if it is too busy to take the message in. */
static gboolean
check_standby (Dlpc900 *self, guint16 code)
{
  gboolean wakes = code == COMMAND_POWER && !(self->message[0] & FLAG_READ) &&
      self->message[HEADER_SIZE + 2] == 0;

  if (wakes || self->settings.power != 1 ||
      dlp_model_now (&self->model) >= self->standby_at + STANDBY_END)
    return TRUE;
  dlp_model_warn (&self->model,
      "for two minutes after standby it must be sent nothing but power = 0");
  return FALSE;
}

static void
take_message (Dlpc900 *self, gsize length)
{
  guint16 code = dlp_bytes_get_le (self->message + HEADER_SIZE, 2);
  guint8 flags = self->message[0];
  guint8 reply[MAX_REPLY] = { flags, self->message[1] };
  gsize size = 0;

  self->state.commands++;
  if (!check_standby (self, code))
    return;

  ErrorCode error =
      run_command (self, code, length - 2, reply + HEADER_SIZE, &size);
  if (error || (code != COMMAND_ERROR_CODE && code != COMMAND_ERROR_TEXT))
    self->error = error;
  if (flags & FLAG_REPLY && self->replies->len < MAX_QUEUED) {
    reply[0] |= error ? FLAG_FAILED : 0;
    dlp_bytes_put_le (reply + 2, 2, size);
    g_byte_array_append (self->replies, reply,
        GST_ROUND_UP_64 (HEADER_SIZE + size));
    self->replied_at = dlp_model_now (&self->model);
  }
}

static gboolean
check_header (Dlpc900 *self, const guint8 *report)
{
  DlpModel *model = &self->model;
  guint length = dlp_bytes_get_le (report + 2, 2);

  if (self->replies->len > 0 &&
      dlp_model_now (model) < self->replied_at + REPLY_TIME)
    dlp_model_warn (model,
        "each reply must be collected before the next command");
  if (report[0] & ~(FLAG_READ | FLAG_REPLY) || report[0] == FLAG_READ)
    dlp_model_warn (model, "a message has flags 0x%02X, not 0x00, 0x40 or 0xC0",
        report[0]);
  else if (length < 2 || HEADER_SIZE + length > MAX_MESSAGE)
    dlp_model_warn (model, "a message has length %u, not 2 to 508", length);
  else
    return TRUE;
  return FALSE;
}

static void
hid_write (DlpModel *model, const guint8 *report)
{
  Dlpc900 *self = (Dlpc900 *) model;

  if (self->received == 0 && !check_header (self, report))
    return;
  memcpy (self->message + self->received, report, DLP_HID_REPORT_SIZE);
  self->received += DLP_HID_REPORT_SIZE;

  gsize length = dlp_bytes_get_le (self->message + 2, 2);
  if (self->received >= HEADER_SIZE + length) {
    self->received = 0;
    take_message (self, length);
  }
}

static gboolean
hid_read (DlpModel *model, guint8 *report)
{
  GByteArray *replies = ((Dlpc900 *) model)->replies;

  if (replies->len == 0)
    return FALSE;
  memcpy (report, replies->data, DLP_HID_REPORT_SIZE);
  g_byte_array_remove_range (replies, 0, DLP_HID_REPORT_SIZE);
  return TRUE;
}

static void
hid_closed (DlpModel *model)
{
  g_byte_array_set_size (((Dlpc900 *) model)->replies, 0);
}

static guint16
product (DlpModel *model)
{
  return 0xc900;
}

static gboolean
init (DlpModel *model)
{
  Dlpc900 *self = (Dlpc900 *) model;

  self->replies = g_byte_array_new ();
  self->firmware = FIRMWARE (6, 2, 0);
  self->dmd_id = 1;
  self->lock_time = LOCK_TIME;
  dlp_dlpc900_model_boot (model, MODE_FLASH);
  return model->width == 1920 && model->height == 1080;
}

static void
finalize (DlpModel *model)
{
  g_byte_array_unref (((Dlpc900 *) model)->replies);
}

const DlpModelClass dlp_dlpc900_model = {
  .name = "dlpc900",
  .title = "DLPC900",
  .size = sizeof (Dlpc900),
  .init = init,
  .finalize = finalize,
  .look = dlp_dlpc900_look,
  .has_video = TRUE,
  .frame = dlp_dlpc900_frame,
  .vendor = 0x0451,
  .product = product,
  .hid_write = hid_write,
  .hid_read = hid_read,
  .hid_closed = hid_closed,
};

DlpDlpc900ModelState
dlp_dlpc900_model_get_state (DlpModel *model)
{
  Dlpc900 *self = (Dlpc900 *) model;

  self->state.mode = self->settings.mode;
  self->state.locked = dlp_dlpc900_is_locked (self);
  self->state.running = self->sequencer.sequence == SEQUENCE_RUNNING;
  self->state.parked = self->settings.park;
  self->state.standby = self->settings.power == 1;
  self->state.entries = self->sequencer.entries;
  return self->state;
}

void
dlp_dlpc900_model_boot (DlpModel *model, guint mode)
{
  Dlpc900 *self = (Dlpc900 *) model;

  self->settings = dlp_dlpc900_boot_settings;
  self->settings.mode = mode;
  memset (&self->sequencer, 0, sizeof self->sequencer);
  self->sequencer.sequence = mode ? SEQUENCE_RUNNING : SEQUENCE_STOPPED;
  /* Healthy boards have this set at boot, and after every stop. */
  self->sequencer.status = STATUS_ABORTED;
  self->shown_pattern = self->state.n_entries = 0;
  self->state.stuck_blocks = self->port_changed = FALSE;
  self->mode_at = DLP_MODEL_LONG_AGO;
}

void
dlp_dlpc900_model_set_firmware (DlpModel *model, guint major, guint minor,
    guint patch)
{
  ((Dlpc900 *) model)->firmware = FIRMWARE (major, minor, patch);
}

void
dlp_dlpc900_model_set_dmd_id (DlpModel *model, guint8 id)
{
  ((Dlpc900 *) model)->dmd_id = id;
}

void
dlp_dlpc900_model_set_lock_time (DlpModel *model, gint64 time)
{
  ((Dlpc900 *) model)->lock_time = time;
}

void
dlp_dlpc900_model_set_faults (DlpModel *model, guint8 bits)
{
  ((Dlpc900 *) model)->faults = bits;
}

void
dlp_dlpc900_model_fail_command (DlpModel *model, guint16 command, guint8 code)
{
  ((Dlpc900 *) model)->failing_command = command;
  ((Dlpc900 *) model)->failing_code = code;
}
