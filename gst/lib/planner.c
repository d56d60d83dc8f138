/* SPDX-License-Identifier: LGPL-2.1-or-later */

#include "gst/lib/planner.h"

#include <math.h>

/* Nanoseconds. LED drivers do not make much shorter pulses well. */
#define SHORTEST_PULSE 1000

/* Colours come round at least this often a second, if they can. */
#define ROUND_RATE 240

#define NEVER G_MAXUINT64

static guint
to_cycles (guint time, guint cycle_time)
{
  return (time + cycle_time - 1) / cycle_time;
}

void
dlp_timing_init (DlpTiming *timing, GstDlpDmd dmd, GstDlpResetMode mode)
{
  const GstDlpDmdInfo *info = gst_dlp_dmd_get_info (dmd);

  *timing = (DlpTiming){ .cycle_time = 1, .n_groups = 1, .pulse = 1 };
  if (!info || info->n_blocks == 0)
    return;

  timing->dmd = info;
  timing->cycle_time = info->row_time;
  timing->group_blocks = mode == GST_DLP_RESET_MODE_GLOBAL
      ? info->n_blocks
      : 1u << (GST_DLP_RESET_MODE_SINGLE - mode);
  timing->n_groups = (info->n_blocks - 1) / timing->group_blocks + 1;
  timing->block_rows = info->height / info->n_blocks;
  timing->busy = to_cycles (info->reset_time, info->row_time);
  timing->hold =
      to_cycles (info->reset_time + info->settle_time, info->row_time);
  timing->clear = timing->group_blocks * info->clear_cycles;
  timing->pulse = to_cycles (SHORTEST_PULSE, info->row_time);
}

guint
dlp_timing_get_blocks (const DlpTiming *timing, guint group)
{
  if (!timing->dmd)
    return 0;
  return MIN (timing->group_blocks,
      timing->dmd->n_blocks - group * timing->group_blocks);
}

static guint
get_rows (const DlpTiming *timing, guint group)
{
  return dlp_timing_get_blocks (timing, group) * timing->block_rows;
}

guint
dlp_timing_get_offset (const DlpTiming *timing, guint pitch, guint group)
{
  guint offset = 0;

  for (guint i = 1; i <= group; i++)
    offset += MAX (pitch, get_rows (timing, i));
  return offset;
}

guint
dlp_timing_get_landing (const DlpTiming *timing, guint pitch)
{
  return dlp_timing_get_offset (timing, pitch, timing->n_groups - 1) +
      timing->busy;
}

/* The least time from the start of a sweep to that of one with a new plane. */
static guint
get_period (const DlpTiming *timing, guint pitch)
{
  guint rows = get_rows (timing, 0);
  guint sweep = dlp_timing_get_offset (timing, pitch, timing->n_groups - 1) +
      MAX (pitch, rows);

  return MAX (sweep, timing->hold + rows);
}

/* A piece shorter than a load is ended by a sweep that overlaps its own. Finds
 * the least pitch at which the two sweeps' resets keep clear of each other and
 * the clears fall between the loads. One that is longer than the piece always
 * does. */
static void
interleave_sweeps (const DlpTiming *timing, DlpPiece *piece)
{
  guint rows = get_rows (timing, 0), length = piece->length;

  for (guint pitch = MAX (rows + 1, 2 * timing->busy);; pitch++) {
    guint rest = length % pitch, whole = length - rest;
    guint clear = timing->hold > whole ? timing->hold - whole : 1;

    if (rest >= timing->busy && rest + timing->busy <= pitch &&
        clear + timing->clear <= MIN (rest, pitch - rows)) {
      piece->pitch = pitch;
      piece->blank_lead = rest - clear;
      return;
    }
  }
}

/* Each round shows, in each colour, a piece of the top plane and as much again
 * of the others: plane 1 in every second round, plane 2 in every fourth, and
 * so on. The last round takes all that are too light to be cut. */
static void
cut_planes (DlpPlan *plan, guint n_rounds)
{
  plan->n_rounds = n_rounds;
  plan->n_pieces = 0;
  for (guint round = 0; round < n_rounds; round++) {
    guint partner = 1 + g_bit_nth_lsf (round + 1, -1);

    for (guint channel = 0; channel < plan->n_channels; channel++) {
      for (guint plane = 0; plane < plan->depth; plane++) {
        if (plane == 0 || plane == partner ||
            (plane > partner && round == n_rounds - 1)) {
          plan->pieces[plan->n_pieces++] = (DlpPiece){ channel, plane,
            .index = round >> plane, .count = MAX (n_rounds >> plane, 1) };
        }
      }
    }
  }
}

/* In levels of white. */
static gdouble
get_weight (const DlpPlan *plan, const DlpPiece *piece)
{
  return plan->shares[piece->channel] * (1 << (plan->depth - 1 - piece->plane));
}

static gboolean
is_pulsed (const DlpPlan *plan, const DlpPiece *piece, guint n_pulsed)
{
  return piece->plane + n_pulsed >= plan->depth;
}

static guint
get_least_length (const DlpTiming *timing, gboolean pulsed)
{
  return pulsed ? timing->pulse : timing->hold + timing->clear;
}

static gboolean
size_piece (const DlpPlan *plan, DlpPiece *piece, guint n_pulsed, gdouble level)
{
  const DlpTiming *timing = &plan->timing;
  gboolean pulsed = is_pulsed (plan, piece, n_pulsed);
  guint64 whole = llround (level * get_weight (plan, piece));

  piece->length =
      whole / piece->count + (piece->index < whole % piece->count ? 1 : 0);
  if (piece->length < get_least_length (timing, pulsed))
    return FALSE;

  piece->pitch = timing->busy;
  piece->blank_lead = timing->clear;
  if (pulsed) {
    piece->timing = GST_DLP_SLOT_TIMING_LEDS;
  } else if (piece->length >= get_period (timing, piece->pitch)) {
    piece->timing = GST_DLP_SLOT_TIMING_MIRRORS;
  } else {
    piece->timing = GST_DLP_SLOT_TIMING_CLEAR;
    if (timing->n_groups > 1)
      interleave_sweeps (timing, piece);
  }
  return TRUE;
}

/* Light may be on during a sweep only if what it takes away and what it brings
 * are both timed by that sweep, under the same LEDs, or dark. */
static gboolean
needs_blank (const DlpPiece *piece, const DlpPiece *next)
{
  if (piece->timing == GST_DLP_SLOT_TIMING_LEDS)
    return next->timing != GST_DLP_SLOT_TIMING_LEDS;
  return piece->timing == GST_DLP_SLOT_TIMING_CLEAR ||
      next->timing == GST_DLP_SLOT_TIMING_LEDS ||
      next->channel != piece->channel || next->pitch != piece->pitch;
}

/* Places the pieces, with @level cycles for one level of white and the lowest
 * @n_pulsed planes timed by the LEDs. Gives the cycles that the frame needs. */
static guint64
lay_out (DlpPlan *plan, guint n_pulsed, gdouble level)
{
  const DlpTiming *timing = &plan->timing;
  guint first_load = get_rows (timing, 0);
  guint64 now = first_load, lights_out = 0;

  for (guint i = 0; i < plan->n_pieces; i++) {
    if (!size_piece (plan, &plan->pieces[i], n_pulsed, level))
      return NEVER;
  }
  for (guint i = 0; i < plan->n_pieces; i++) {
    DlpPiece *piece = &plan->pieces[i];
    guint period = get_period (timing, piece->pitch);
    guint landing = dlp_timing_get_landing (timing, piece->pitch);

    piece->start = now;
    if (piece->timing == GST_DLP_SLOT_TIMING_LEDS) {
      lights_out = now + landing + piece->length;
      now = MAX (lights_out, now + period);
    } else {
      now += piece->length;
    }
    piece->blanked =
        needs_blank (piece, &plan->pieces[(i + 1) % plan->n_pieces]);
    if (piece->blanked) {
      piece->blank_start = now;
      lights_out = now + landing;
      now += period;
    }
  }
  /* A frame that ends in the dark is over before the next one starts. */
  return MAX (now - first_load, lights_out + (timing->dmd ? 1 : 0));
}

/* A frame grows with the level, except that it shrinks where a piece becomes
 * as long as a load. So it is shortest at one of these levels: for @index below
 * the number of pieces such a point, and else the least level of all. */
static gdouble
get_turning_point (const DlpPlan *plan, guint n_pulsed, guint index)
{
  const DlpTiming *timing = &plan->timing;
  gdouble level = 0;

  for (guint i = 0; i < plan->n_pieces; i++) {
    const DlpPiece *piece = &plan->pieces[i];
    gdouble length = i == index
        ? get_period (timing, timing->busy)
        : get_least_length (timing, is_pulsed (plan, piece, n_pulsed));

    level = MAX (level, length * piece->count / get_weight (plan, piece));
  }
  return level;
}

/* The greatest level that fits, or 0. */
static gdouble
find_level (DlpPlan *plan, guint n_pulsed, guint64 n_cycles)
{
  gdouble fits = 0, too_long = (n_cycles + 1.0) / ((1 << plan->depth) - 1);

  for (guint i = 0; i <= plan->n_pieces; i++) {
    gdouble level = get_turning_point (plan, n_pulsed, i);

    if (level > fits && lay_out (plan, n_pulsed, level) <= n_cycles)
      fits = level;
  }
  for (guint step = 0; fits > 0 && fits < too_long && step < 52; step++) {
    gdouble level = (fits + too_long) / 2;

    if (lay_out (plan, n_pulsed, level) <= n_cycles)
      fits = level;
    else
      too_long = level;
  }
  return fits;
}

/* Ideal mirrors need no sweeps, which is to say that every plane is pulsed. */
static guint
get_fewest_pulsed (const DlpPlan *plan)
{
  return plan->timing.dmd ? 0 : plan->depth;
}

guint64
dlp_plan_find_shortest (DlpPlan *plan)
{
  guint64 shortest = NEVER;

  cut_planes (plan, 1);
  for (guint n = get_fewest_pulsed (plan); n <= plan->depth; n++) {
    for (guint i = 0; i <= plan->n_pieces; i++) {
      guint64 n_cycles = lay_out (plan, n, get_turning_point (plan, n, i));

      shortest = MIN (shortest, n_cycles);
    }
  }
  return shortest;
}

/* Uses steady light if that fits, and else the pulses that give most light. */
static gboolean
fit_pieces (DlpPlan *plan, guint64 n_cycles)
{
  gdouble best_level = 0;
  guint best = 0;

  for (guint n = get_fewest_pulsed (plan); n <= plan->depth; n++) {
    gdouble level = find_level (plan, n, n_cycles);

    if (level > best_level) {
      best_level = level;
      best = n;
      if (n == 0)
        break;
    }
  }
  if (best_level == 0)
    return FALSE;

  /* What rounding has left over goes to the last piece, if it ends the frame.
   */
  guint64 spare = n_cycles - lay_out (plan, best, best_level);
  DlpPiece *last = &plan->pieces[plan->n_pieces - 1];
  if (!last->blanked &&
      (last->timing == GST_DLP_SLOT_TIMING_MIRRORS || !plan->timing.dmd))
    last->length += spare;
  return TRUE;
}

gboolean
dlp_plan_fit (DlpPlan *plan, guint64 n_cycles)
{
  guint64 frame_time = n_cycles * plan->timing.cycle_time;
  guint n_rounds = 1;

  while (plan->n_channels * plan->depth > 1 && n_rounds < DLP_PLAN_MAX_ROUNDS &&
      frame_time / n_rounds > GST_SECOND / ROUND_RATE)
    n_rounds *= 2;

  for (; n_rounds > 0; n_rounds /= 2) {
    cut_planes (plan, n_rounds);
    if (fit_pieces (plan, n_cycles))
      return TRUE;
  }
  return FALSE;
}

guint64
dlp_plan_get_lit_start (const DlpPlan *plan, const DlpPiece *piece)
{
  if (piece->timing != GST_DLP_SLOT_TIMING_LEDS)
    return piece->start;
  return piece->start + dlp_timing_get_landing (&plan->timing, piece->pitch);
}
