/* SPDX-License-Identifier: LGPL-2.1-or-later */

/* The values of all controls, for those who implement GstDlpControl. */

#pragma once

#include <gst/dlp/dlp.h>

G_BEGIN_DECLS

typedef struct
{
  GstDlpLeds led_enable;
  gdouble led_level[3]; /* red, green, blue; -1 is the device's own */
  gboolean parked;
  GstVideoOrientationMethod direction;
  gboolean freeze;
  GstDlpCurtain curtain;
  GstDlpTestPattern test_pattern;
} DlpControlState;

#define DLP_CONTROL_STATE_INIT \
  { \
    .led_enable = GST_DLP_LEDS_ALL, .led_level = { -1, -1, -1 } \
  }

#define DLP_CONTROLS_LED_LEVELS \
  (GST_DLP_CONTROL_LED_RED | GST_DLP_CONTROL_LED_GREEN | \
      GST_DLP_CONTROL_LED_BLUE)
#define DLP_CONTROLS_ALL ((GST_DLP_CONTROL_TEST_PATTERN << 1) - 1)

/* A control's property id is its flag plus this, clear of an element's own. */
#define DLP_CONTROL_PROPERTY_BASE 0x10000

/* The name of the lowest control in @controls. */
const gchar *dlp_control_name (GstDlpControlFlags controls);

/* What to add to the news that the lowest of @controls is unsupported. */
static inline const gchar *
dlp_control_hint (GstDlpControlFlags controls)
{
  return controls & -controls & DLP_CONTROLS_LED_LEVELS
      ? ". If its chip sets currents, the profile needs [leds] max-current"
      : "";
}

void dlp_control_override_properties (GObjectClass *klass);

/* For set_property: calls the interface's set and posts any error. */
void dlp_control_set_property (GstDlpControl *control, guint property_id,
    const GValue *value);

void dlp_control_state_get (const DlpControlState *state,
    GstDlpControlFlags which, GValue *value);
void dlp_control_state_set (DlpControlState *state, GstDlpControlFlags which,
    const GValue *value);

GstDlpControlFlags dlp_control_state_diff (const DlpControlState *a,
    const DlpControlState *b);

/* The controls that are not at their defaults. */
GstDlpControlFlags dlp_control_state_in_use (const DlpControlState *state);

/* Refuses values that mean nothing, such as a quarter turn, and the use of
 * controls outside @supported. */
gboolean dlp_control_state_check (const DlpControlState *state,
    GstDlpControlFlags supported, GError **error);

static inline gboolean
dlp_direction_flips_x (GstVideoOrientationMethod direction)
{
  return direction == GST_VIDEO_ORIENTATION_HORIZ ||
      direction == GST_VIDEO_ORIENTATION_180;
}

static inline gboolean
dlp_direction_flips_y (GstVideoOrientationMethod direction)
{
  return direction == GST_VIDEO_ORIENTATION_VERT ||
      direction == GST_VIDEO_ORIENTATION_180;
}

static inline GstDlpLeds
dlp_curtain_leds (GstDlpCurtain curtain)
{
  return curtain - GST_DLP_CURTAIN_BLACK;
}

G_END_DECLS
