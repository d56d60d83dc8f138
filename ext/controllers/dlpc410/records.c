/* SPDX-License-Identifier: LGPL-2.1-or-later */

#include "ext/controllers/dlpc410/records.h"

#include <string.h>

void
dlpc410_record_write_header (const Dlpc410Record *record,
    const GstDlpDmdInfo *dmd, guint8 *to)
{
  static const guint8 blank[DLPC410_WORD] = { 0x89, 'D', 'L', 'P', '4', '1',
    '0', '\n', DLPC410_STREAM_VERSION };

  memcpy (to, blank, sizeof blank);
  to[9] = dlpc410_type_of_dmd (dmd);
  to[10] = record->flags;
  to[11] = record->leds;
  GST_WRITE_UINT32_LE (to + 12, record->cycles);
  GST_WRITE_UINT16_LE (to + 16, record->flags & DLPC410_LOAD ? record->row : 0);
  to[18] = record->blk_md;
  to[19] = record->blk_ad;
}

static void
set_reset (Dlpc410Record *record, GstDlpResetMode mode, guint block)
{
  gboolean single = mode == GST_DLP_RESET_MODE_SINGLE;

  record->blk_md = single ? DLPC410_BLK_MD_RESET : DLPC410_BLK_MD_GROUP;
  /* A quad has the address of its first pair. */
  record->blk_ad = mode == GST_DLP_RESET_MODE_GLOBAL ? DLPC410_BLK_AD_GLOBAL
                                                     : block >> !single;
}

typedef struct
{
  GArray *records;
  Dlpc410Record next;
  guint64 cycle, load_end;
} Builder;

static void
run_until (Builder *self, guint64 cycle)
{
  while (self->cycle < cycle) {
    gboolean loads = self->cycle < self->load_end;
    guint64 end = loads ? MIN (cycle, self->load_end) : cycle;

    self->next.cycles = MIN (end - self->cycle, G_MAXUINT32);
    self->next.flags =
        (self->cycle == 0 ? DLPC410_START : 0) | (loads ? DLPC410_LOAD : 0);
    g_array_append_val (self->records, self->next);
    self->cycle += self->next.cycles;
    self->next.row += loads ? self->next.cycles : 0;
    self->next.blk_md = self->next.blk_ad = 0;
  }
}

GArray *
dlpc410_records_from_plan (const GstDlpSequence *plan, GstDlpResetMode mode,
    guint depth, const GstDlpDmdInfo *dmd, guint *n_opening)
{
  Builder self = { g_array_new (FALSE, FALSE, sizeof (Dlpc410Record)) };
  GstDlpOperation op;

  /* A frame starts under the light that the one before has left on. */
  for (guint i = 0; gst_dlp_sequence_get_operation (plan, i, &op); i++) {
    if (op.type == GST_DLP_OPERATION_LEDS)
      self.next.leds = op.leds;
  }

  *n_opening = 0;
  for (guint i = 0; gst_dlp_sequence_get_operation (plan, i, &op); i++) {
    run_until (&self, op.cycle);
    if (op.type == GST_DLP_OPERATION_LEDS) {
      self.next.leds = op.leds;
    } else if (op.type == GST_DLP_OPERATION_LOAD) {
      self.next.row = op.row;
      self.next.plane = op.channel * depth + op.plane;
      self.load_end = op.cycle + op.n_rows;
    } else if (op.type == GST_DLP_OPERATION_CLEAR) {
      self.next.blk_md = DLPC410_BLK_MD_CLEAR;
      self.next.blk_ad = op.block;
    } else {
      set_reset (&self.next, mode, op.block);
      if (!*n_opening && op.block + op.n_blocks == dmd->n_blocks)
        *n_opening = self.records->len + 1;
    }
  }
  /* At the highest rates, the last reset needs one cycle more than the plan. */
  run_until (&self, MAX (gst_dlp_sequence_get_n_cycles (plan), self.cycle + 1));
  return self.records;
}
