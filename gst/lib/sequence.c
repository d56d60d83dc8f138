/* SPDX-License-Identifier: LGPL-2.1-or-later */

/**
 * GstDlpSequence:
 *
 * The plan of one frame: when each plane is loaded, shown and lit, so that its
 * lit time is its binary weight. The same plan serves every frame. It never
 * changes, so any thread may read it.
 *
 * Since: 0.1
 */

#include "gst/lib/planner.h"

#include <gst/dlp/dlp-enumtypes.h>

#include <math.h>

#define RATE_IF_VARIABLE 60
#define LEAST_SHARE 0.01

G_DEFINE_BOXED_TYPE (GstDlpSequence, gst_dlp_sequence, gst_dlp_sequence_ref,
    gst_dlp_sequence_unref)

/**
 * gst_dlp_sequence_error_quark:
 *
 * Gives the domain of #GstDlpSequenceError.
 *
 * Returns: the domain
 *
 * Since: 0.1
 */
GQuark
gst_dlp_sequence_error_quark (void)
{
  return g_quark_from_static_string ("gst-dlp-sequence-error-quark");
}

static gboolean
init_plan (DlpPlan *plan, GstDlpDmd dmd, GstDlpResetMode mode,
    GstDlpBitplanesFormat format, guint depth, const gdouble *shares)
{
  gdouble sum = 0;

  dlp_timing_init (&plan->timing, dmd, mode);
  plan->n_channels = format == GST_DLP_BITPLANES_FORMAT_RGB ? 3 : 1;
  plan->depth = depth;
  for (guint c = 0; c < plan->n_channels; c++) {
    plan->shares[c] = shares && plan->n_channels == 3 ? shares[c] : 1;
    sum += plan->shares[c];
  }
  for (guint c = 0; c < plan->n_channels; c++) {
    plan->shares[c] /= sum;
    if (!(sum > 0 && plan->shares[c] >= LEAST_SHARE - 1e-9))
      return FALSE;
  }
  return TRUE;
}

static gdouble
find_max_rate (DlpPlan *plan)
{
  return 1e9 / plan->timing.cycle_time / dlp_plan_find_shortest (plan);
}

static void
refuse (GstDlpSequence *self, gdouble rate, GError **error)
{
  g_autoptr (GEnumClass) modes = g_type_class_ref (GST_TYPE_DLP_RESET_MODE);
  g_autoptr (GString) text = g_string_new (NULL);
  DlpPlan *plan = &self->plan;

  g_string_printf (text, "%s at depth %u and %g frames/s is too fast",
      plan->n_channels == 3 ? "RGB" : "GRAY", plan->depth, rate);
  if (plan->timing.dmd)
    g_string_append_printf (text, " for the %s with %s reset",
        plan->timing.dmd->name,
        g_enum_get_value (modes, self->mode)->value_nick);
  g_string_append_printf (text, ": use at most %.0f frames/s",
      floor (find_max_rate (plan)));

  while (--plan->depth > 0 && dlp_plan_find_shortest (plan) > self->n_cycles)
    continue;
  if (plan->depth > 0)
    g_string_append_printf (text, ", or depth %u", plan->depth);
  g_set_error_literal (error, GST_DLP_SEQUENCE_ERROR,
      GST_DLP_SEQUENCE_ERROR_TOO_FAST, text->str);
}

/**
 * gst_dlp_sequence_new:
 * @dmd: the device; without published timing, or with none, the plan is ideal
 * @mode: how many blocks a reset moves
 * @format: the channels
 * @depth: planes in each channel, 1 to %GST_DLP_MAX_DEPTH
 * @shares: (array fixed-size=3) (nullable): the lit times of red, green and
 *   blue, in any unit, each at least 1 % of their sum; %NULL for equal ones
 * @fps_n: frame rate numerator; 0, a variable rate, is planned as 60 frames/s
 * @fps_d: frame rate denominator
 * @error: where to put the reason for a refusal, which names the rate and the
 *   depth that would fit
 *
 * Plans a frame.
 *
 * Returns: (transfer full): the plan, or %NULL if there is none
 *
 * Since: 0.1
 */
GstDlpSequence *
gst_dlp_sequence_new (GstDlpDmd dmd, GstDlpResetMode mode,
    GstDlpBitplanesFormat format, guint depth, const gdouble *shares,
    gint fps_n, gint fps_d, GError **error)
{
  g_return_val_if_fail ((guint) mode <= GST_DLP_RESET_MODE_SINGLE, NULL);
  g_return_val_if_fail (depth >= 1 && depth <= GST_DLP_MAX_DEPTH, NULL);
  g_return_val_if_fail (fps_n >= 0 && fps_d > 0, NULL);
  g_return_val_if_fail (error == NULL || *error == NULL, NULL);

  g_autoptr (GstDlpSequence) self = g_atomic_rc_box_new0 (GstDlpSequence);

  self->dmd = dmd;
  self->mode = mode;
  if (!init_plan (&self->plan, dmd, mode, format, depth, shares)) {
    g_set_error_literal (error, GST_DLP_SEQUENCE_ERROR,
        GST_DLP_SEQUENCE_ERROR_SHARES,
        "Each colour's share must be at least 1 % of the three together");
    return NULL;
  }
  if (fps_n == 0) {
    fps_n = RATE_IF_VARIABLE;
    fps_d = 1;
  }
  self->n_cycles = GST_SECOND * fps_d / fps_n / self->plan.timing.cycle_time;
  if (!dlp_plan_fit (&self->plan, self->n_cycles)) {
    refuse (self, (gdouble) fps_n / fps_d, error);
    return NULL;
  }
  self->operations = dlp_plan_list_operations (&self->plan);
  return g_steal_pointer (&self);
}

/**
 * gst_dlp_sequence_find_max_rate:
 * @dmd: the device
 * @mode: how many blocks a reset moves
 * @format: the channels
 * @depth: planes in each channel, 1 to %GST_DLP_MAX_DEPTH
 * @shares: (array fixed-size=3) (nullable): as for gst_dlp_sequence_new()
 *
 * Finds the highest rate that has a plan. Every lower rate has one too.
 *
 * Returns: frames a second; 0 if @shares are not valid
 *
 * Since: 0.1
 */
gdouble
gst_dlp_sequence_find_max_rate (GstDlpDmd dmd, GstDlpResetMode mode,
    GstDlpBitplanesFormat format, guint depth, const gdouble *shares)
{
  g_return_val_if_fail ((guint) mode <= GST_DLP_RESET_MODE_SINGLE, 0);
  g_return_val_if_fail (depth >= 1 && depth <= GST_DLP_MAX_DEPTH, 0);

  DlpPlan plan;

  return init_plan (&plan, dmd, mode, format, depth, shares)
      ? find_max_rate (&plan)
      : 0;
}

/**
 * gst_dlp_sequence_ref:
 * @sequence: a plan
 *
 * Takes a reference.
 *
 * Returns: (transfer full): @sequence
 *
 * Since: 0.1
 */
GstDlpSequence *
gst_dlp_sequence_ref (GstDlpSequence *sequence)
{
  return g_atomic_rc_box_acquire (sequence);
}

static void
clear_sequence (gpointer data)
{
  GstDlpSequence *sequence = data;

  g_clear_pointer (&sequence->operations, g_array_unref);
}

/**
 * gst_dlp_sequence_unref:
 * @sequence: (transfer full): a plan
 *
 * Gives a reference up.
 *
 * Since: 0.1
 */
void
gst_dlp_sequence_unref (GstDlpSequence *sequence)
{
  g_atomic_rc_box_release_full (sequence, clear_sequence);
}

/**
 * gst_dlp_sequence_is_ideal:
 * @sequence: a plan
 *
 * Tells whether the plan is for mirrors that load and move in no time. Such a
 * plan has its slots back to back, no operations, and a cycle of 1 ns.
 *
 * Returns: %TRUE if the device's timing is not known
 *
 * Since: 0.1
 */
gboolean
gst_dlp_sequence_is_ideal (const GstDlpSequence *sequence)
{
  g_return_val_if_fail (sequence != NULL, FALSE);

  return sequence->plan.timing.dmd == NULL;
}

/**
 * gst_dlp_sequence_get_duration:
 * @sequence: a plan
 *
 * Gives the length of a frame, which is rounded down to whole row cycles.
 *
 * Returns: nanoseconds
 *
 * Since: 0.1
 */
GstClockTime
gst_dlp_sequence_get_duration (const GstDlpSequence *sequence)
{
  g_return_val_if_fail (sequence != NULL, 0);

  return sequence->n_cycles * sequence->plan.timing.cycle_time;
}

/**
 * gst_dlp_sequence_get_n_cycles:
 * @sequence: a plan
 *
 * Gives the length of a frame. The next may start then; every rule also holds
 * if it starts later.
 *
 * Returns: row cycles, each #GstDlpDmdInfo.row_time long
 *
 * Since: 0.1
 */
guint64
gst_dlp_sequence_get_n_cycles (const GstDlpSequence *sequence)
{
  g_return_val_if_fail (sequence != NULL, 0);

  return sequence->n_cycles;
}

/**
 * gst_dlp_sequence_get_efficiency:
 * @sequence: a plan
 *
 * Gives the share of the frame for which a white mirror gives light.
 *
 * Returns: 0 to 1
 *
 * Since: 0.1
 */
gdouble
gst_dlp_sequence_get_efficiency (const GstDlpSequence *sequence)
{
  g_return_val_if_fail (sequence != NULL, 0);

  guint64 lit = 0;

  for (guint i = 0; i < sequence->plan.n_pieces; i++)
    lit += sequence->plan.pieces[i].length;
  return (gdouble) lit / sequence->n_cycles;
}

/**
 * gst_dlp_sequence_get_shortest_pulse:
 * @sequence: a plan
 *
 * Tells what the plan asks of the light source. If no slot is timed by the
 * LEDs, a plan of one channel also works with a lamp that is always on.
 *
 * Returns: the shortest slot that the LEDs time, or %GST_CLOCK_TIME_NONE
 *
 * Since: 0.1
 */
GstClockTime
gst_dlp_sequence_get_shortest_pulse (const GstDlpSequence *sequence)
{
  GstClockTime shortest = GST_CLOCK_TIME_NONE;
  GstDlpSlot slot;

  for (guint i = 0; gst_dlp_sequence_get_slot (sequence, i, &slot); i++) {
    if (slot.timing == GST_DLP_SLOT_TIMING_LEDS)
      shortest = MIN (shortest, slot.duration);
  }
  return shortest;
}

/**
 * gst_dlp_sequence_get_n_operations:
 * @sequence: a plan
 *
 * Counts the operations.
 *
 * Returns: their number
 *
 * Since: 0.1
 */
guint
gst_dlp_sequence_get_n_operations (const GstDlpSequence *sequence)
{
  g_return_val_if_fail (sequence != NULL, 0);

  return sequence->operations->len;
}

/**
 * gst_dlp_sequence_get_operation:
 * @sequence: a plan
 * @index: from 0
 * @operation: (out caller-allocates): the operation
 *
 * Reads the operations, in order of cycle and then of type. Loads and clears
 * never overlap, and nor do clears and resets, but a reset or an LED change may
 * fall in any cycle of a load.
 *
 * All end within the frame, with one exception at the very highest rates: the
 * last reset may fall in cycle gst_dlp_sequence_get_n_cycles(), which it can
 * share with the next frame's first row.
 *
 * Returns: %FALSE if @index is past the last one
 *
 * Since: 0.1
 */
gboolean
gst_dlp_sequence_get_operation (const GstDlpSequence *sequence, guint index,
    GstDlpOperation *operation)
{
  g_return_val_if_fail (sequence != NULL && operation != NULL, FALSE);

  if (index >= sequence->operations->len)
    return FALSE;
  *operation = g_array_index (sequence->operations, GstDlpOperation, index);
  return TRUE;
}

/**
 * gst_dlp_sequence_get_n_slots:
 * @sequence: a plan
 *
 * Counts the slots.
 *
 * Returns: their number
 *
 * Since: 0.1
 */
guint
gst_dlp_sequence_get_n_slots (const GstDlpSequence *sequence)
{
  g_return_val_if_fail (sequence != NULL, 0);

  return sequence->plan.n_pieces;
}

/**
 * gst_dlp_sequence_get_slot:
 * @sequence: a plan
 * @index: from 0
 * @slot: (out caller-allocates): the slot
 *
 * Reads the slots, in order of time.
 *
 * Returns: %FALSE if @index is past the last one
 *
 * Since: 0.1
 */
gboolean
gst_dlp_sequence_get_slot (const GstDlpSequence *sequence, guint index,
    GstDlpSlot *slot)
{
  g_return_val_if_fail (sequence != NULL && slot != NULL, FALSE);

  const DlpPlan *plan = &sequence->plan;

  if (index >= plan->n_pieces)
    return FALSE;

  const DlpPiece *piece = &plan->pieces[index];
  *slot = (GstDlpSlot){ piece->channel, piece->plane,
    dlp_plan_get_leds (plan, piece->channel), piece->timing,
    .start = gst_dlp_sequence_get_slot_start (sequence, index, 0),
    .duration = piece->length * plan->timing.cycle_time };
  return TRUE;
}

/**
 * gst_dlp_sequence_get_slot_start:
 * @sequence: a plan
 * @index: a slot
 * @row: a row of mirrors
 *
 * Tells when a slot starts in one row. Unless the reset is global, lower rows
 * get a plane later.
 *
 * Returns: nanoseconds from the start of the frame
 *
 * Since: 0.1
 */
GstClockTime
gst_dlp_sequence_get_slot_start (const GstDlpSequence *sequence, guint index,
    guint row)
{
  g_return_val_if_fail (sequence != NULL, 0);
  g_return_val_if_fail (index < sequence->plan.n_pieces, 0);

  const DlpTiming *timing = &sequence->plan.timing;
  const DlpPiece *piece = &sequence->plan.pieces[index];
  guint64 start = dlp_plan_get_lit_start (&sequence->plan, piece);

  if (piece->timing != GST_DLP_SLOT_TIMING_LEDS) {
    guint group = row / (timing->group_blocks * timing->block_rows);

    start += dlp_timing_get_offset (timing, piece->pitch,
        MIN (group, timing->n_groups - 1));
  }
  return start * timing->cycle_time;
}
