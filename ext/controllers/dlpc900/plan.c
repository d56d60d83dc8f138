/* SPDX-License-Identifier: LGPL-2.1-or-later */

#include "ext/controllers/dlpc900/plan.h"

#include "gst/lib/packing.h"

#include <math.h>

#define MAX_TIME 0xffffff
#define ENTRY_NEW_FRAME 0x80
/* Lets a stream of 60 frames a second onto a display of 59.94. */
#define RATE_TOLERANCE 1.005

enum
{
  PULSE_EACH_PATTERN,
  PULSE_EACH_FRAME,
  PULSE_NEVER,
};

DLP_DEFINE_ENUM (GstDlpSinkTriggerOut2, pulse,
    { PULSE_EACH_PATTERN, "At the start of each pattern", "pattern" },
    { PULSE_EACH_FRAME, "At the first pattern of each video frame", "frame" },
    { PULSE_NEVER, "Never", "none" })

/* clang-format off */
const DlpKey dlpc900_plan_keys[] = {
  { "pattern.margin", DLP_KEY_DOUBLE, "10", 0, 99, .property = "pattern-margin",
    .blurb = "The percentage of a video frame that packed patterns leave free" },
  { "pattern.exposure", DLP_KEY_INT, "0", 0, MAX_TIME,
    .property = "pattern-exposure",
    .blurb = "Microseconds of light for a packed pattern (0 = fill the frame)" },
  { "pattern.dark-time", DLP_KEY_INT, "0", 0, MAX_TIME,
    .property = "pattern-dark-time",
    .blurb = "Microseconds of darkness after each packed pattern" },
  { "trigger-out-1.invert", DLP_KEY_BOOLEAN, "false" },
  { "trigger-out-1.rise-delay", DLP_KEY_INT, "0", -20, 20000 },
  { "trigger-out-1.fall-delay", DLP_KEY_INT, "0", -20, 20000 },
  { "trigger-out-2.invert", DLP_KEY_BOOLEAN, "false" },
  { "trigger-out-2.rise-delay", DLP_KEY_INT, "0", -20, 20000 },
  { "trigger-out-2.fall-delay", DLP_KEY_INT, "0", -20, 20000 },
  { "trigger-out-2.pulse", DLP_KEY_ENUM, "pattern", .enum_type = pulse_get_type,
    .property = "trigger-out-2", .blurb = "When trigger output 2 pulses" },
  { NULL },
};
/* clang-format on */

/* Microseconds on the DLP6500, from depth 1. */
static const gint min_exposures[DLP_PACK_MAX_DEPTH] = { 105, 304, 394, 823,
  1215, 1487, 1998, 4046 };

#define refuse(error, ...) \
  (g_set_error (error, GST_CORE_ERROR, GST_CORE_ERROR_NEGOTIATION, \
       __VA_ARGS__), \
      FALSE)

static gboolean
read_packing (Dlpc900Plan *plan, const GstStructure *fields, GError **error)
{
  if (gst_structure_get_int (fields, DLP_CAPS_FIELD_PATTERN_DEPTH,
          &plan->depth) &&
      gst_structure_get_int (fields, DLP_CAPS_FIELD_PATTERNS_PER_FRAME,
          &plan->count) &&
      plan->depth >= 1 && plan->depth <= DLP_PACK_MAX_DEPTH &&
      plan->count >= 1 && plan->count <= dlp_pack_capacity (plan->depth))
    return TRUE;
  return refuse (error,
      "Packed frames need " DLP_CAPS_FIELD_PATTERN_DEPTH " from 1 to 8 and "
      "as many " DLP_CAPS_FIELD_PATTERNS_PER_FRAME " as fit in 24 bits, not "
      "%d and %d: correct the caps, or use dlppack",
      plan->depth, plan->count);
}

static gboolean
check_rate (const Dlpc900Plan *plan, const GstStructure *fields, GError **error)
{
  gdouble refresh = G_USEC_PER_SEC / plan->period;
  gint n = 0, d = 1;

  gst_structure_get_fraction (fields, "framerate", &n, &d);
  if ((gdouble) n / d <= refresh * RATE_TOLERANCE)
    return TRUE;
  return refuse (error,
      "The stream has %.6g patterns a second, but %d of depth %d in each frame "
      "at %.5g Hz make %.6g: lower the framerate or the depth, or use a faster "
      "video mode",
      (gdouble) n / d * plan->count, plan->count, plan->depth, refresh,
      refresh * plan->count);
}

static gboolean
share_period (Dlpc900Plan *plan, const DlpSettings *settings, GError **error)
{
  gdouble margin = dlp_settings_get_double (settings, "pattern.margin");
  gint least = min_exposures[plan->depth - 1];

  plan->dark_time = dlp_settings_get_int (settings, "pattern.dark-time");
  plan->exposure = dlp_settings_get_int (settings, "pattern.exposure");
  if (plan->exposure == 0) {
    gdouble usable = plan->period * (100 - margin) / 100;

    plan->exposure =
        (gint) MIN (usable / plan->count + 1e-6, MAX_TIME) - plan->dark_time;
    if (plan->exposure >= least)
      return TRUE;
    return refuse (error,
        "%d patterns of depth %d need %d us (each at least %d us of light and "
        "%d us dark), but a frame of %.0f us less a margin of %g %% has %.0f "
        "us: lower pattern-margin, pattern-dark-time, patterns-per-frame or "
        "the depth",
        plan->count, plan->depth, plan->count * (least + plan->dark_time),
        least, plan->dark_time, plan->period, margin, usable);
  }

  gint total = plan->count * (plan->exposure + plan->dark_time);
  if (plan->exposure < least)
    return refuse (error,
        "pattern-exposure is %d us, but depth %d needs at least %d us: raise "
        "it, or lower the depth",
        plan->exposure, plan->depth, least);
  if (total > plan->period)
    return refuse (error,
        "%d patterns of %d us of light and %d us dark take %d us, but a frame "
        "lasts %.1f us: lower pattern-exposure, pattern-dark-time or "
        "patterns-per-frame",
        plan->count, plan->exposure, plan->dark_time, total, plan->period);
  return TRUE;
}

gboolean
dlpc900_plan_init (Dlpc900Plan *plan, const DlpSettings *settings,
    const GstCaps *caps, const DlpVideoMode *mode, GError **error)
{
  const GstStructure *fields = gst_caps_get_structure (caps, 0);
  gdouble refresh = dlp_video_mode_frame_rate (mode);

  *plan = (Dlpc900Plan){ .period = refresh > 0 ? G_USEC_PER_SEC / refresh : 0 };
  if (!gst_structure_has_field (fields, DLP_CAPS_FIELD_PATTERN_DEPTH) &&
      !gst_structure_has_field (fields, DLP_CAPS_FIELD_PATTERNS_PER_FRAME))
    return TRUE;

  if (refresh <= 0)
    return refuse (error,
        "Packed patterns need the display's timing, which this output does "
        "not tell: set device to a /dev/dri/cardN");
  return read_packing (plan, fields, error) &&
      check_rate (plan, fields, error) && share_period (plan, settings, error);
}

static gint
get_trigger_key (const DlpSettings *settings, gint output, const gchar *key)
{
  g_autofree gchar *name = g_strdup_printf ("trigger-out-%d.%s", output, key);

  return dlp_settings_get_int (settings, name);
}

static gboolean
send_trigger (const DlpSettings *settings, gint output, Dlpc900Link *link,
    GError **error)
{
  guint8 data[5] = { get_trigger_key (settings, output, "invert") };

  GST_WRITE_UINT16_LE (data + 1,
      get_trigger_key (settings, output, "rise-delay"));
  GST_WRITE_UINT16_LE (data + 3,
      get_trigger_key (settings, output, "fall-delay"));
  return dlpc900_write (link,
      output == 1 ? DLPC900_TRIGGER_OUT_1 : DLPC900_TRIGGER_OUT_2, data, error);
}

gboolean
dlpc900_plan_send (const Dlpc900Plan *plan, const DlpSettings *settings,
    GstDlpLeds leds, Dlpc900Link *link, GError **error)
{
  gint pulse = get_trigger_key (settings, 2, "pulse");

  if (!dlpc900_write_byte (link, DLPC900_INVERT, 0, error) ||
      !send_trigger (settings, 1, link, error) ||
      !send_trigger (settings, 2, link, error))
    return FALSE;

  for (gint i = 0; i < plan->count; i++) {
    guint8 entry[12] = { i };

    GST_WRITE_UINT24_LE (entry + 2, plan->exposure);
    entry[5] = (plan->depth - 1) << 1 | leds << 4 | (i ? 0 : ENTRY_NEW_FRAME);
    GST_WRITE_UINT24_LE (entry + 6, plan->dark_time);
    /* A set bit suppresses the pulse. */
    entry[9] = pulse == PULSE_NEVER || (pulse == PULSE_EACH_FRAME && i > 0);
    GST_WRITE_UINT16_LE (entry + 10, dlp_pack_position (plan->depth, i) << 11);
    if (!dlpc900_write (link, DLPC900_LUT_ENTRY, entry, error))
      return FALSE;
  }
  return TRUE;
}
