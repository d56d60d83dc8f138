/* SPDX-License-Identifier: LGPL-2.1-or-later */

/* An FPGA that plays the stream of docs/dlpc410-stream.md into a DLPC410. */

#include "ext/models/dlpc410-stream.h"

#include "ext/models/modelclass.h"

#include <string.h>

#define WORD 32
#define MAX_ROW 256
#define MAGIC "\211DLP410\n"
#define SETTLE_CYCLES 320

enum
{
  FLAG_START = 0x01,
  FLAG_LOAD = 0x02,
  FLAG_HOLD = 0x04,
  FLAG_QUAD = 0x10,
  FLAG_POWER_FLOAT = 0x20,
  FLAGS_KNOWN = 0x3f,
};

typedef struct
{
  DlpModel model;
  DlpDlpc410Core *core;
  const DlpDlpc410CoreState *dmd;
  DlpDlpc410StreamModelState state;

  guint8 unit[MAX_ROW]; /* the header or row that is coming in */
  gsize filled;
  DlpDlpc410CoreCycle pins; /* for the next cycle */
  guint rows_left;
  gboolean holds, hunts, faulty;

  /* A top-row mirror that is on in every plane tells how bright white is. */
  gboolean white_stored, white_shown;
  guint64 white[3];
  guint64 rows_since_start;
} Bridge;

static void
set_leds (Bridge *self, guint leds)
{
  self->state.leds = leds;
  dlp_dlpc410_core_set_leds (self->core, self->state.time, leds);
}

/* One cycle with the pins as they are set, and the rest idle. */
static void
run (Bridge *self, guint64 cycles)
{
  DlpDlpc410CoreCycle *pins = &self->pins;
  guint64 row_time = self->dmd->row_time;

  if (pins->blk_md == 1 && pins->blk_ad == 0)
    self->white_stored = FALSE;
  else if (pins->blk_md > 1 && (pins->blk_ad == 0 || pins->blk_md == 3))
    self->white_shown =
        pins->blk_ad % 8 == 0 ? self->white_stored : self->white_shown;
  self->white_stored |= pins->row_md == 2 && pins->row_ad == 0;
  for (guint led = 0; self->white_shown && led < 3; led++)
    self->white[led] += (self->state.leds >> led & 1) * cycles * row_time;

  dlp_dlpc410_core_cycle (self->core, self->state.time, pins, self->unit);
  if (cycles > 1)
    dlp_dlpc410_core_idle (self->core, self->state.time + row_time, cycles - 1);
  self->state.time += cycles * row_time;
  *pins = (DlpDlpc410CoreCycle){ .flags = pins->flags };
}

static void
operate (Bridge *self, guint blk_md, guint blk_ad, guint cycles)
{
  self->pins = (DlpDlpc410CoreCycle){ 0, 0, blk_md, blk_ad, self->pins.flags };
  run (self, cycles);
}

static void
go_dark (Bridge *self)
{
  set_leds (self, 0);
  operate (self, 0, 0, SETTLE_CYCLES);
  for (guint block = 0; block < self->model.config.dmd->n_blocks; block++)
    operate (self, 1, block, 3);
  operate (self, 3, 8, SETTLE_CYCLES);
  self->rows_left = self->rows_since_start = 0;
  self->holds = self->hunts = TRUE;
}

/* NULL if the header is good. */
static const gchar *
find_fault (Bridge *self, const guint8 *header)
{
  static const guint8 zeros[WORD - 20];
  guint64 cycles = GST_READ_UINT32_LE (header + 12);

  if (memcmp (header, MAGIC, 8) != 0)
    return "lacks the signature";
  if (header[8] != 1)
    return "is of a version other than 1";
  if (header[9] != self->dmd->dmd_type)
    return "is for another DMD";
  if (header[10] & ~FLAGS_KNOWN || header[11] > 7 || header[18] > 3 ||
      header[19] > 15 || memcmp (header + 20, zeros, sizeof zeros) != 0)
    return "has a reserved bit set";
  if (cycles == 0)
    return "has no cycles";
  if (header[10] & FLAG_LOAD &&
      GST_READ_UINT16_LE (header + 16) + cycles > self->model.height)
    return "loads rows that the DMD lacks";
  return NULL;
}

static void
take_header (Bridge *self, const guint8 *header)
{
  const gchar *fault = find_fault (self, header);
  guint flags = header[10], cycles = GST_READ_UINT32_LE (header + 12);

  if (fault && (!self->hunts || memcmp (header, MAGIC, 8) == 0))
    dlp_model_warn_while (&self->model, &self->faulty, TRUE, "a record %s",
        fault);
  if (fault && !self->hunts)
    go_dark (self);
  if (fault || (self->hunts && !(flags & FLAG_START))) {
    self->state.skipped++;
    return;
  }

  self->hunts = self->faulty = FALSE;
  self->holds = flags & FLAG_HOLD;
  self->state.records++;
  if (flags & FLAG_START) {
    self->state.starts++;
    self->rows_since_start = 0;
    memset (self->white, 0, sizeof self->white);
    dlp_dlpc410_core_clear_lit (self->core, self->state.time);
  }
  set_leds (self, header[11]);
  self->pins = (DlpDlpc410CoreCycle){ 0, 0, header[18], header[19],
    flags & FLAG_QUAD ? DLP_DLPC410_CORE_RST2BLKZ : 0 };

  if (flags & FLAG_POWER_FLOAT) {
    dlp_dlpc410_core_power_float (self->core, self->state.time);
  } else if (flags & FLAG_LOAD) {
    self->pins.row_md = 2;
    self->pins.row_ad = GST_READ_UINT16_LE (header + 16);
    self->rows_left = cycles;
  } else {
    run (self, cycles);
  }
}

static void
take_row (Bridge *self)
{
  run (self, 1);
  self->pins.row_md = 1;
  self->rows_left--;
  self->rows_since_start++;
}

static gsize
stream_write (DlpModel *model, const guint8 *data, gsize size)
{
  Bridge *self = (Bridge *) model;

  for (gsize at = 0; at < size;) {
    gsize whole =
        self->rows_left ? GST_ROUND_UP_N (model->width / 8, WORD) : WORD;
    gsize part = MIN (size - at, whole - self->filled);

    memcpy (self->unit + self->filled, data + at, part);
    at += part;
    self->filled = (self->filled + part) % whole;
    if (self->filled == 0 && self->rows_left)
      take_row (self);
    else if (self->filled == 0)
      take_header (self, self->unit);
  }
  return size;
}

void
dlp_dlpc410_stream_model_run_dry (DlpModel *model)
{
  Bridge *self = (Bridge *) model;
  gsize part = self->filled % WORD;

  if (self->holds && !self->rows_left)
    return;
  self->state.underruns++;
  go_dark (self);
  memmove (self->unit, self->unit + self->filled - part, part);
  self->filled = part;
}

static void
stream_closed (DlpModel *model)
{
  dlp_dlpc410_stream_model_run_dry (model);
  ((Bridge *) model)->filled = 0;
}

static void
look (DlpModel *model, DlpModelPictureFunc func, gpointer user_data)
{
  Bridge *self = (Bridge *) model;
  /* A single plane is shown as it stands, with no trace of the one before. */
  g_autoptr (DlpPicture) picture = self->rows_since_start <= model->height
      ? dlp_dlpc410_core_draw_mirrors (self->core, self->state.leds)
      : dlp_dlpc410_core_draw_lit (self->core, self->state.time, self->white);

  func (dlp_model_project (model, picture, NULL), user_data);
}

static gboolean
init (DlpModel *model)
{
  Bridge *self = (Bridge *) model;

  self->core = dlp_dlpc410_core_new_for_model (model);
  if (!self->core)
    return FALSE;
  self->dmd = dlp_dlpc410_core_get_state (self->core);
  self->holds = self->hunts = TRUE;
  set_leds (self, 0);
  return TRUE;
}

static void
finalize (DlpModel *model)
{
  dlp_dlpc410_core_free (((Bridge *) model)->core);
}

const DlpModelClass dlp_dlpc410_stream_model = {
  .name = "dlpc410-stream",
  .title = "DLPC410 stream",
  .size = sizeof (Bridge),
  .init = init,
  .finalize = finalize,
  .look = look,
  .stream_write = stream_write,
  .stream_closed = stream_closed,
};

DlpDlpc410StreamModelState
dlp_dlpc410_stream_model_get_state (DlpModel *model)
{
  return ((Bridge *) model)->state;
}

const DlpDlpc410CoreState *
dlp_dlpc410_stream_model_get_dmd (DlpModel *model)
{
  return ((Bridge *) model)->dmd;
}

const guint64 *
dlp_dlpc410_stream_model_get_lit (DlpModel *model, guint led)
{
  Bridge *self = (Bridge *) model;

  return dlp_dlpc410_core_get_lit (self->core, self->state.time, led);
}
