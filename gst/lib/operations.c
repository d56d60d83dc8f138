/* SPDX-License-Identifier: LGPL-2.1-or-later */

/* Spells a plan out as loads, clears, resets and LED changes. */

#include "gst/lib/planner.h"

static GstDlpOperation *
add (GArray *list, GstDlpOperationType type, guint64 cycle)
{
  GstDlpOperation operation = { .type = type, .cycle = cycle };

  g_array_append_val (list, operation);
  return &g_array_index (list, GstDlpOperation, list->len - 1);
}

static void
set_blocks (GstDlpOperation *operation, const DlpTiming *timing, guint block,
    guint n_blocks, guint n_cycles)
{
  operation->block = block;
  operation->n_blocks = n_blocks;
  operation->row = block * timing->block_rows;
  operation->n_rows = n_blocks * timing->block_rows;
  operation->n_cycles = n_cycles;
}

static void
add_group (GArray *list, const DlpTiming *timing, const DlpPiece *piece,
    guint group)
{
  guint block = group * timing->group_blocks;
  guint n_blocks = dlp_timing_get_blocks (timing, group);
  guint n_rows = n_blocks * timing->block_rows;
  guint offset = dlp_timing_get_offset (timing, piece->pitch, group);
  guint64 reset = piece->start + offset;

  GstDlpOperation *load = add (list, GST_DLP_OPERATION_LOAD, reset - n_rows);
  load->channel = piece->channel;
  load->plane = piece->plane;
  set_blocks (load, timing, block, n_blocks, n_rows);
  set_blocks (add (list, GST_DLP_OPERATION_RESET, reset), timing, block,
      n_blocks, 1);
  if (!piece->blanked)
    return;

  guint step = timing->dmd->clear_cycles;
  reset = piece->blank_start + offset;
  for (guint i = 0; i < n_blocks; i++) {
    set_blocks (add (list, GST_DLP_OPERATION_CLEAR,
                    reset - piece->blank_lead + i * step),
        timing, block + i, 1, step);
  }
  set_blocks (add (list, GST_DLP_OPERATION_RESET, reset), timing, block,
      n_blocks, 1);
}

static void
add_light (GArray *list, const DlpPlan *plan)
{
  GstDlpLeds lit = GST_DLP_LEDS_NONE;

  for (guint i = 0; i < plan->n_pieces; i++) {
    const DlpPiece *piece = &plan->pieces[i];
    const DlpPiece *next = &plan->pieces[(i + 1) % plan->n_pieces];
    guint64 on = dlp_plan_get_lit_start (plan, piece), off = on + piece->length;

    if (lit == GST_DLP_LEDS_NONE) {
      GstDlpOperation *last =
          i > 0 ? &g_array_index (list, GstDlpOperation, list->len - 1) : NULL;

      /* One colour may come on in the cycle in which another goes off. */
      if (!last || last->cycle != on)
        last = add (list, GST_DLP_OPERATION_LEDS, on);
      last->leds = lit = dlp_plan_get_leds (plan, piece->channel);
    }
    if (piece->timing != GST_DLP_SLOT_TIMING_LEDS) {
      if (next->timing != GST_DLP_SLOT_TIMING_LEDS &&
          next->channel == piece->channel)
        continue;
      off += dlp_timing_get_landing (&plan->timing, piece->pitch);
    }
    add (list, GST_DLP_OPERATION_LEDS, off);
    lit = GST_DLP_LEDS_NONE;
  }
}

static gint
compare_operations (gconstpointer first, gconstpointer second)
{
  const GstDlpOperation *a = first, *b = second;

  if (a->cycle != b->cycle)
    return a->cycle < b->cycle ? -1 : 1;
  return (gint) a->type - (gint) b->type;
}

GArray *
dlp_plan_list_operations (const DlpPlan *plan)
{
  GArray *list = g_array_new (FALSE, FALSE, sizeof (GstDlpOperation));

  if (!plan->timing.dmd)
    return list;

  add_light (list, plan);
  for (guint i = 0; i < plan->n_pieces; i++) {
    for (guint group = 0; group < plan->timing.n_groups; group++)
      add_group (list, &plan->timing, &plan->pieces[i], group);
  }
  g_array_sort (list, compare_operations);
  return list;
}
