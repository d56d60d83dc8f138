/* SPDX-License-Identifier: LGPL-2.1-or-later */

/* A plan as text and as a drawing. */

#include "gst/lib/planner.h"

#include <gst/dlp/dlp-enumtypes.h>

/* The drawing, in pixels. Coordinates are whole hundredths of one, since
 * printf would write a fraction with the locale's decimal mark. */
#define FINE 100
#define MARGIN 70
#define CHART_WIDTH 1000
#define MIRRORS_HEIGHT 128
#define LANE_HEIGHT 14
#define LANE_PITCH 20
#define CHART_PITCH 270
#define HEADER_HEIGHT 74

/* The close-up spans this many loads of the whole array. */
#define CLOSE_UP_LOADS 10

static const gchar *
get_nick (GType type, gint value)
{
  g_autoptr (GEnumClass) values = g_type_class_ref (type);

  return g_enum_get_value (values, value)->value_nick;
}

static gchar *
get_title (const GstDlpSequence *self)
{
  const DlpPlan *plan = &self->plan;

  return g_strdup_printf ("%s, %s%s, %s at depth %u, %.5g frames/s",
      self->dmd ? get_nick (GST_TYPE_DLP_DMD, self->dmd) : "Any DMD",
      plan->timing.dmd ? get_nick (GST_TYPE_DLP_RESET_MODE, self->mode)
                       : "ideal timing",
      plan->timing.dmd ? " reset" : "", plan->n_channels == 3 ? "RGB" : "GRAY",
      plan->depth, 1e9 / gst_dlp_sequence_get_duration (self));
}

static void
describe_hardware (GString *text, const GstDlpSequence *self)
{
  const DlpPlan *plan = &self->plan;
  GstClockTime pulse = gst_dlp_sequence_get_shortest_pulse (self);
  guint counts[GST_DLP_OPERATION_LOAD + 1] = { 0 };
  GstDlpOperation operation;
  DlpPlan fastest = *plan;

  for (guint i = 0; gst_dlp_sequence_get_operation (self, i, &operation); i++)
    counts[operation.type]++;

  g_string_append_printf (text,
      "Highest rate: %" G_GUINT64_FORMAT " frames/s\n"
      "Frame:        %" G_GUINT64_FORMAT " row cycles of %u ns\n"
      "Operations:   %u loads, %u clears, %u resets, %u LED changes\n",
      GST_SECOND / plan->timing.cycle_time / dlp_plan_find_shortest (&fastest),
      self->n_cycles, plan->timing.cycle_time, counts[GST_DLP_OPERATION_LOAD],
      counts[GST_DLP_OPERATION_CLEAR], counts[GST_DLP_OPERATION_RESET],
      counts[GST_DLP_OPERATION_LEDS]);
  if (GST_CLOCK_TIME_IS_VALID (pulse))
    g_string_append_printf (text, "Light:        pulses, down to %.2f us\n",
        pulse / 1e3);
  else
    g_string_append (text, "Light:        no plane is timed by the LEDs\n");
}

/**
 * gst_dlp_sequence_to_string:
 * @sequence: a plan
 *
 * Describes a plan for people: its figures and a table of its slots. The
 * wording may change.
 *
 * Returns: (transfer full): lines of text
 *
 * Since: 0.1
 */
gchar *
gst_dlp_sequence_to_string (const GstDlpSequence *sequence)
{
  static const gchar *const names[] = { "red", "green", "blue" };

  g_return_val_if_fail (sequence != NULL, NULL);

  const DlpPlan *plan = &sequence->plan;
  g_autofree gchar *title = get_title (sequence);
  GString *text = g_string_new (NULL);
  GstDlpSlot slot;

  g_string_printf (text,
      "%s\nEfficiency:   %.1f %%\nRounds:       %u a frame\n", title,
      100 * gst_dlp_sequence_get_efficiency (sequence), plan->n_rounds);
  if (plan->timing.dmd)
    describe_hardware (text, sequence);

  g_string_append (text,
      "\nSlot  Channel  Bit    Start, us   Length, us  Timed by\n");
  for (guint i = 0; gst_dlp_sequence_get_slot (sequence, i, &slot); i++) {
    g_string_append_printf (text, "%4u  %-7s  %3u  %11.2f  %11.2f  %s\n", i,
        plan->n_channels == 3 ? names[slot.channel] : "gray",
        plan->depth - 1 - slot.plane, slot.start / 1e3, slot.duration / 1e3,
        get_nick (GST_TYPE_DLP_SLOT_TIMING, slot.timing));
  }
  return g_string_free (text, FALSE);
}

/* One chart: a stretch of time from left to right. */
typedef struct
{
  GString *svg;
  const GstDlpSequence *sequence;
  gdouble from, to; /* nanoseconds */
  guint top;
} Chart;

static const gchar *
get_colour (GstDlpLeds leds)
{
  return leds == GST_DLP_LEDS_RED  ? "#e5484d"
      : leds == GST_DLP_LEDS_GREEN ? "#30a46c"
      : leds == GST_DLP_LEDS_BLUE  ? "#3e7bfa"
                                   : "#d9a514";
}

static void
add_text (GString *svg, gint x, gint y, const gchar *style, const gchar *text)
{
  g_string_append_printf (svg,
      "<text x=\"%d\" y=\"%d\" class=\"%s\">%s</text>\n", x * FINE, y * FINE,
      style, text);
}

/* Draws what lies within the chart, never too thin to see. Gives the pixel in
 * the middle if there is room for a label, and else 0. */
static gint
add_bar (const Chart *chart, gdouble start, gdouble duration, gdouble top,
    gdouble height, const gchar *colour, gboolean pale)
{
  gdouble scale = CHART_WIDTH / (chart->to - chart->from);
  gdouble left = MARGIN + (MAX (start, chart->from) - chart->from) * scale;
  gdouble right =
      MARGIN + (MIN (start + duration, chart->to) - chart->from) * scale;

  if (right <= left)
    return 0;
  g_string_append_printf (chart->svg,
      "<rect x=\"%.0f\" y=\"%.0f\" width=\"%.0f\" height=\"%.0f\" "
      "fill=\"%s\"%s/>\n",
      left * FINE, (chart->top + top) * FINE, MAX (right - left, 0.5) * FINE,
      height * FINE, colour, pale ? " opacity=\".65\"" : "");
  return right - left > 9 ? (gint) (left + right + 1) / 2 : 0;
}

static void
draw_slots (const Chart *chart, gdouble frame_start)
{
  const DlpTiming *timing = &chart->sequence->plan.timing;
  guint n_blocks = timing->dmd ? timing->dmd->n_blocks : 1;
  gdouble block_height = (gdouble) MIRRORS_HEIGHT / n_blocks;
  GstDlpSlot slot;

  for (guint i = 0; gst_dlp_sequence_get_slot (chart->sequence, i, &slot);
       i++) {
    for (guint group = 0; group < timing->n_groups; group++) {
      guint block = group * timing->group_blocks;
      gdouble height =
          block_height * MAX (dlp_timing_get_blocks (timing, group), 1);
      gint middle = add_bar (chart,
          frame_start +
              gst_dlp_sequence_get_slot_start (chart->sequence, i,
                  block * timing->block_rows),
          slot.duration, block * block_height, height, get_colour (slot.leds),
          i % 2);

      if (middle > 0 && group == 0) {
        g_autofree gchar *bit = g_strdup_printf ("%u",
            chart->sequence->plan.depth - 1 - slot.plane);

        add_text (chart->svg, middle, chart->top - 4, "mid", bit);
      }
    }
  }
}

static guint
get_lane_top (GstDlpOperationType type)
{
  return MIRRORS_HEIGHT + 6 + type * LANE_PITCH;
}

static void
draw_operations (const Chart *chart, gdouble frame_start)
{
  const GstDlpSequence *self = chart->sequence;
  gdouble cycle_time = self->plan.timing.cycle_time;
  guint64 next_change = self->n_cycles;
  GstDlpOperation step;

  /* Backwards, so that the end of each stretch of light is known. */
  for (guint i = self->operations->len - 1;
       gst_dlp_sequence_get_operation (self, i, &step); i--) {
    const gchar *colour = "#444";
    guint64 n_cycles = step.n_cycles;

    if (step.type == GST_DLP_OPERATION_LEDS) {
      colour = get_colour (step.leds);
      n_cycles = step.leds ? next_change - step.cycle : 0;
      next_change = step.cycle;
      /* Light that is still on lasts into the next frame's first load. */
      if (step.cycle + n_cycles == self->n_cycles)
        n_cycles += self->plan.pieces[0].start;
    } else if (step.type == GST_DLP_OPERATION_LOAD) {
      colour = get_colour (dlp_plan_get_leds (&self->plan, step.channel));
    }
    add_bar (chart, frame_start + step.cycle * cycle_time,
        n_cycles * cycle_time, get_lane_top (step.type), LANE_HEIGHT, colour,
        FALSE);
  }
}

static void
draw_chart (const Chart *chart, const gchar *heading)
{
  static const gchar *const lanes[] = { "LEDs", "resets", "clears", "loads" };
  gdouble frame = gst_dlp_sequence_get_duration (chart->sequence);
  gdouble span = chart->to - chart->from;
  guint n_lanes = chart->sequence->plan.timing.dmd ? G_N_ELEMENTS (lanes) : 0;

  add_text (chart->svg, MARGIN, chart->top - 22, "bold", heading);
  add_text (chart->svg, MARGIN - 8, chart->top - 4, "end", "bit");
  add_text (chart->svg, MARGIN - 8, chart->top + 11, "end", "top row");
  add_text (chart->svg, MARGIN - 8, chart->top + MIRRORS_HEIGHT - 2, "end",
      "last row");
  add_bar (chart, chart->from, span, 0, MIRRORS_HEIGHT, "#16181d", FALSE);
  for (guint lane = 0; lane < n_lanes; lane++) {
    add_text (chart->svg, MARGIN - 8, chart->top + get_lane_top (lane) + 11,
        "end", lanes[lane]);
    add_bar (chart, chart->from, span, get_lane_top (lane), LANE_HEIGHT, "#eee",
        FALSE);
  }
  for (guint tick = 0; tick <= 10; tick++) {
    g_autofree gchar *time = g_strdup_printf ("%.*f", span < 1e5 ? 1 : 0,
        (chart->from + span * tick / 10) / 1e3);

    add_text (chart->svg, MARGIN + CHART_WIDTH * tick / 10,
        chart->top + get_lane_top (n_lanes) + 10, "mid", time);
  }
  for (gint other = -1; other <= 1; other++) {
    draw_slots (chart, other * frame);
    draw_operations (chart, other * frame);
  }
}

/**
 * gst_dlp_sequence_to_svg:
 * @sequence: a plan
 *
 * Draws a plan: what each row shows over the frame, and the operations. A long
 * frame also gets a close-up of its end, where the shortest slots are.
 *
 * Returns: (transfer full): an SVG document
 *
 * Since: 0.1
 */
gchar *
gst_dlp_sequence_to_svg (const GstDlpSequence *sequence)
{
  g_return_val_if_fail (sequence != NULL, NULL);

  const GstDlpDmdInfo *dmd = sequence->plan.timing.dmd;
  gdouble frame = gst_dlp_sequence_get_duration (sequence);
  gdouble close_up = dmd ? CLOSE_UP_LOADS * dmd->height * dmd->row_time : frame;
  gboolean both = 2 * close_up < frame;
  guint width = CHART_WIDTH + MARGIN + 30;
  guint height = HEADER_HEIGHT - 30 + (both ? 2 : 1) * CHART_PITCH;
  Chart chart = { g_string_new (NULL), sequence, 0, frame, HEADER_HEIGHT };
  g_autofree gchar *title = get_title (sequence);
  g_autofree gchar *header = g_strdup_printf ("%s: %.1f %% lit", title,
      100 * gst_dlp_sequence_get_efficiency (sequence));

  g_string_printf (chart.svg,
      "<svg xmlns=\"http://www.w3.org/2000/svg\" width=\"%u\" height=\"%u\" "
      "viewBox=\"0 0 %u %u\" font-family=\"sans-serif\" font-size=\"%u\">\n"
      "<style>.mid{text-anchor:middle}.end{text-anchor:end}"
      ".bold{font-weight:bold}</style>\n"
      "<rect width=\"100%%\" height=\"100%%\" fill=\"#fff\"/>\n",
      width, height, width * FINE, height * FINE, 12 * FINE);
  add_text (chart.svg, MARGIN, 24, "bold", header);
  draw_chart (&chart, "One frame, in microseconds");
  if (both) {
    chart.from = frame - close_up;
    chart.top += CHART_PITCH;
    draw_chart (&chart, "The end of the frame");
  }
  g_string_append (chart.svg, "</svg>\n");
  return g_string_free (chart.svg, FALSE);
}
