/* SPDX-License-Identifier: LGPL-2.1-or-later */

/* Fits the planes of a frame into time. docs/sequences.md gives the method.
 * All times here are in row cycles. */

#pragma once

#include <gst/dlp/dlp-sequence.h>

/* Each colour comes round at most this often in a frame. */
#define DLP_PLAN_MAX_ROUNDS 16
#define DLP_PLAN_MAX_PIECES (3 * (2 * DLP_PLAN_MAX_ROUNDS + GST_DLP_MAX_DEPTH))

/* A group is the blocks that are reset together. A sweep resets each group in
 * turn, from the top, at least a pitch apart. */
typedef struct
{
  const GstDlpDmdInfo *dmd; /* NULL for ideal mirrors, which take no time */
  guint cycle_time; /* nanoseconds */
  guint n_groups;
  guint group_blocks; /* the last group may have fewer */
  guint block_rows;
  guint busy; /* from a reset to the next of any group */
  guint hold; /* from a reset to a change of that group's memory */
  guint clear; /* of a whole group */
  guint pulse; /* the shortest pulse of light */
} DlpTiming;

/* One showing of a plane: part @index of the @count that it is cut into. */
typedef struct
{
  guint channel, plane, index, count;

  GstDlpSlotTiming timing;
  guint64 start; /* of the sweep that brings it */
  guint64 length;
  guint pitch;
  gboolean blanked; /* a sweep of cleared blocks follows it */
  guint64 blank_start;
  guint64 blank_lead; /* from a group's first clear to its reset */
} DlpPiece;

typedef struct
{
  DlpTiming timing;
  guint n_channels, depth;
  gdouble shares[3]; /* they add up to 1 */

  guint n_rounds;
  guint n_pieces;
  DlpPiece pieces[DLP_PLAN_MAX_PIECES];
} DlpPlan;

void dlp_timing_init (DlpTiming *timing, GstDlpDmd dmd, GstDlpResetMode mode);
guint dlp_timing_get_blocks (const DlpTiming *timing, guint group);

/* From the start of a sweep to the reset of @group. */
guint dlp_timing_get_offset (const DlpTiming *timing, guint pitch, guint group);

/* From the start of a sweep until every mirror has landed. */
guint dlp_timing_get_landing (const DlpTiming *timing, guint pitch);

/* These need the first four fields of @plan, and fill in the rest. */
guint64 dlp_plan_find_shortest (DlpPlan *plan);
gboolean dlp_plan_fit (DlpPlan *plan, guint64 n_cycles);

/* When the top row starts to give light. */
guint64 dlp_plan_get_lit_start (const DlpPlan *plan, const DlpPiece *piece);

struct _GstDlpSequence
{
  GstDlpDmd dmd;
  GstDlpResetMode mode;
  guint64 n_cycles;
  DlpPlan plan;
  GArray *operations;
};

static inline GstDlpLeds
dlp_plan_get_leds (const DlpPlan *plan, guint channel)
{
  return plan->n_channels == 1 ? GST_DLP_LEDS_ALL : 1 << channel;
}

/* An array of GstDlpOperation, in order of time. */
GArray *dlp_plan_list_operations (const DlpPlan *plan);
