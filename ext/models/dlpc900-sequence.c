/* SPDX-License-Identifier: LGPL-2.1-or-later */

/* The DLPC900's pattern LUT, and its way through it from frame to frame. */

#include "ext/models/dlpc900-private.h"

#include <string.h>

/* In microseconds, for depths 1 to 8 on the DLP6500. */
const guint16 dlp_dlpc900_min_exposures[8] = { 105, 304, 394, 823, 1215, 1487,
  1998, 4046 };

ErrorCode
dlp_dlpc900_define_entry (Dlpc900 *self, const guint8 *data)
{
  guint index = dlp_bytes_get_le (data, 2);
  const DlpDlpc900ModelEntry entry = {
    .exposure = dlp_bytes_get_le (data + 2, 3),
    .dark_time = dlp_bytes_get_le (data + 6, 3),
    .depth = 1 + (data[5] >> 1 & 7) + (data[9] & 2 ? 8 : 0),
    .position = data[11] >> 3,
    .leds = data[5] >> 4 & 7,
    .new_frame = data[5] >> 7,
    .trigger_out_2 = !(data[9] & 1),
  };
  guint min_exposure = dlp_dlpc900_min_exposures[MIN (entry.depth, 8) - 1];

  if (index >= MAX_ENTRIES)
    return dlp_dlpc900_refuse (self, ERROR_PATTERN_NUMBER,
        "entry %u is beyond the LUT's 400", index);
  if (data[9] > (self->firmware >= FIRMWARE (6, 0, 0) ? 3 : 1))
    return dlp_dlpc900_refuse (self, ERROR_PATTERN,
        "entry %u sets reserved bits in byte 9", index);
  if (entry.position + entry.depth > 24)
    return dlp_dlpc900_refuse (self, ERROR_BIT_POSITION,
        "entry %u takes %u bits from position %u, past the 24th", index,
        entry.depth, entry.position);
  if (entry.exposure < min_exposure)
    return dlp_dlpc900_refuse (self, ERROR_EXPOSURE,
        "entry %u is exposed for %u us; depth %u needs %u", index,
        entry.exposure, entry.depth, min_exposure);
  self->sequencer.sent[index] = entry;
  self->sequencer.stale = TRUE;
  return ERROR_NONE;
}

ErrorCode
dlp_dlpc900_configure_lut (Dlpc900 *self, const guint8 *data)
{
  Sequencer *sequencer = &self->sequencer;
  guint count = dlp_bytes_get_le (data, 2);

  if (count == 0 || count > MAX_ENTRIES)
    return dlp_dlpc900_refuse (self, ERROR_PATTERN_NUMBER,
        "a LUT has 1 to 400 entries, not %u", count);
  for (guint i = 0; i < count; i++) {
    if (sequencer->sent[i].depth == 0)
      return dlp_dlpc900_refuse (self, ERROR_PATTERN,
          "entry %u of the LUT was never defined", i);
  }
  memcpy (sequencer->entries, sequencer->sent, sizeof sequencer->entries);
  sequencer->inverted = self->settings.invert;
  sequencer->stale = FALSE;
  self->state.n_entries = count;
  return ERROR_NONE;
}

/* Finds the entries that the next frame shows, and returns how many it was
 * meant to. Sources differ on whether the first entry must ask for a frame. */
static guint
plan_frame (Dlpc900 *self)
{
  Sequencer *sequencer = &self->sequencer;
  const DlpDlpc900ModelEntry *entries = sequencer->entries + sequencer->next;
  gdouble period = dlp_model_frame_period (&self->model), time = 0;
  guint count = 0;

  sequencer->shown_from = sequencer->next;
  sequencer->n_shown = 0;
  do {
    time += entries[count].exposure + entries[count].dark_time;
    sequencer->n_shown += time <= period;
    count++;
  } while (sequencer->next + count < self->state.n_entries &&
      count < sequencer->left && !entries[count].new_frame);

  if (dlp_model_warn_while (&self->model, &sequencer->overruns, time > period,
          "the sequence aborts: its patterns take %.0f us of a frame of %.1f "
          "us",
          time, period))
    sequencer->status |=
        STATUS_FORCED_SWAP | STATUS_ABORTED | STATUS_SEQUENCER_ERROR;
  return count;
}

static void
stop (Sequencer *sequencer)
{
  sequencer->sequence = SEQUENCE_STOPPED;
  sequencer->status |= STATUS_ABORTED;
}

void
dlp_dlpc900_sequence_frame (Dlpc900 *self)
{
  Sequencer *sequencer = &self->sequencer;

  if (sequencer->sequence != SEQUENCE_RUNNING)
    return;
  if (sequencer->left == 0) {
    stop (sequencer);
    return;
  }

  guint count = plan_frame (self);
  const DlpDlpc900ModelEntry *shown =
      sequencer->entries + sequencer->shown_from;
  for (guint i = 0; i < sequencer->n_shown; i++) {
    self->state.trigger_out_pulses[0] += i == 0 || shown[i - 1].dark_time > 0;
    self->state.trigger_out_pulses[1] += shown[i].trigger_out_2;
  }
  self->state.patterns += sequencer->n_shown;
  if (sequencer->overruns) {
    self->state.aborts++;
  } else {
    sequencer->next = (sequencer->next + count) % self->state.n_entries;
    sequencer->left -= count;
  }
}

static ErrorCode
start (Dlpc900 *self)
{
  Sequencer *sequencer = &self->sequencer;
  guint32 patterns = dlp_bytes_get_le (self->settings.lut + 2, 4);

  if (self->settings.idle || self->settings.park || self->settings.power)
    return dlp_dlpc900_refuse (self, ERROR_NOT_ALLOWED,
        "idle, park and standby must be off before the sequence starts");
  if (self->state.n_entries == 0 && self->settings.mode != MODE_FLASH)
    return dlp_dlpc900_refuse (self, ERROR_PATTERN,
        "the LUT must be configured, after any change of mode or park, before "
        "the sequence starts");
  if (sequencer->stale)
    dlp_model_warn (&self->model,
        "entries and inversion take effect only if command 0x1A31 follows "
        "them");
  if (self->state.stuck_blocks && self->firmware >= FIRMWARE (4, 1, 0))
    dlp_model_warn (&self->model,
        "this firmware leaves blocks of mirrors stuck, unless a park and an "
        "unpark follow a change of mode or a wake");

  sequencer->status = sequencer->next = 0;
  sequencer->overruns = FALSE;
  sequencer->left = patterns ? patterns : G_MAXUINT64;
  if (self->settings.mode == MODE_VIDEO_PATTERN)
    plan_frame (self);
  return ERROR_NONE;
}

ErrorCode
dlp_dlpc900_control_sequence (Dlpc900 *self, const guint8 *data)
{
  Sequencer *sequencer = &self->sequencer;
  ErrorCode error = ERROR_NONE;

  if (data[0] == SEQUENCE_STOPPED) {
    stop (sequencer);
  } else if (sequencer->sequence != SEQUENCE_STOPPED) {
    sequencer->sequence = data[0];
  } else if (data[0] == SEQUENCE_RUNNING) {
    error = start (self);
    sequencer->sequence = error ? SEQUENCE_STOPPED : SEQUENCE_RUNNING;
  }
  return error;
}

void
dlp_dlpc900_interrupt_sequence (Dlpc900 *self, const gchar *what)
{
  if (self->sequencer.sequence != SEQUENCE_STOPPED) {
    dlp_model_warn (&self->model, "the sequence must be stopped before %s",
        what);
    stop (&self->sequencer);
  }
  self->state.n_entries = 0;
}
