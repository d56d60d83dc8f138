/* SPDX-License-Identifier: LGPL-2.1-or-later */

#include "gst/lib/controlstate.h"

const gchar *
dlp_control_name (GstDlpControlFlags controls)
{
  g_autoptr (GFlagsClass) flags = g_type_class_ref (GST_TYPE_DLP_CONTROL_FLAGS);

  return g_flags_get_first_value (flags, controls)->value_nick;
}

void
dlp_control_override_properties (GObjectClass *klass)
{
  for (guint which = 1; which & DLP_CONTROLS_ALL; which <<= 1)
    g_object_class_override_property (klass, DLP_CONTROL_PROPERTY_BASE + which,
        dlp_control_name (which));
}

void
dlp_control_set_property (GstDlpControl *control, guint property_id,
    const GValue *value)
{
  g_autoptr (GError) error = NULL;

  if (GST_DLP_CONTROL_GET_IFACE (control)->set (control,
          property_id - DLP_CONTROL_PROPERTY_BASE, value, &error))
    return;

  gint code = error->domain == GST_RESOURCE_ERROR ? error->code
                                                  : GST_RESOURCE_ERROR_SETTINGS;
  gst_element_message_full (GST_ELEMENT (control), GST_MESSAGE_ERROR,
      GST_RESOURCE_ERROR, code, g_strdup (error->message), NULL, __FILE__,
      GST_FUNCTION, __LINE__);
}

static guint
level_index (GstDlpControlFlags which)
{
  return g_bit_nth_lsf (which / GST_DLP_CONTROL_LED_RED, -1);
}

void
dlp_control_state_get (const DlpControlState *state, GstDlpControlFlags which,
    GValue *value)
{
  switch (which) {
    case GST_DLP_CONTROL_LED_ENABLE:
      g_value_set_flags (value, state->led_enable);
      break;
    case GST_DLP_CONTROL_LED_RED:
    case GST_DLP_CONTROL_LED_GREEN:
    case GST_DLP_CONTROL_LED_BLUE:
      g_value_set_double (value, state->led_level[level_index (which)]);
      break;
    case GST_DLP_CONTROL_PARKED:
      g_value_set_boolean (value, state->parked);
      break;
    case GST_DLP_CONTROL_VIDEO_DIRECTION:
      g_value_set_enum (value, state->direction);
      break;
    case GST_DLP_CONTROL_FREEZE:
      g_value_set_boolean (value, state->freeze);
      break;
    case GST_DLP_CONTROL_CURTAIN:
      g_value_set_enum (value, state->curtain);
      break;
    case GST_DLP_CONTROL_TEST_PATTERN:
      g_value_set_enum (value, state->test_pattern);
      break;
  }
}

void
dlp_control_state_set (DlpControlState *state, GstDlpControlFlags which,
    const GValue *value)
{
  switch (which) {
    case GST_DLP_CONTROL_LED_ENABLE:
      state->led_enable = g_value_get_flags (value);
      break;
    case GST_DLP_CONTROL_LED_RED:
    case GST_DLP_CONTROL_LED_GREEN:
    case GST_DLP_CONTROL_LED_BLUE:
      state->led_level[level_index (which)] = g_value_get_double (value);
      break;
    case GST_DLP_CONTROL_PARKED:
      state->parked = g_value_get_boolean (value);
      break;
    case GST_DLP_CONTROL_VIDEO_DIRECTION:
      state->direction = g_value_get_enum (value);
      break;
    case GST_DLP_CONTROL_FREEZE:
      state->freeze = g_value_get_boolean (value);
      break;
    case GST_DLP_CONTROL_CURTAIN:
      state->curtain = g_value_get_enum (value);
      break;
    case GST_DLP_CONTROL_TEST_PATTERN:
      state->test_pattern = g_value_get_enum (value);
      break;
  }
}

GstDlpControlFlags
dlp_control_state_diff (const DlpControlState *a, const DlpControlState *b)
{
  GstDlpControlFlags changed = 0;

  if (a->led_enable != b->led_enable)
    changed |= GST_DLP_CONTROL_LED_ENABLE;
  for (guint led = 0; led < 3; led++) {
    if (a->led_level[led] != b->led_level[led])
      changed |= GST_DLP_CONTROL_LED_RED << led;
  }
  if (a->parked != b->parked)
    changed |= GST_DLP_CONTROL_PARKED;
  if (a->direction != b->direction)
    changed |= GST_DLP_CONTROL_VIDEO_DIRECTION;
  if (a->freeze != b->freeze)
    changed |= GST_DLP_CONTROL_FREEZE;
  if (a->curtain != b->curtain)
    changed |= GST_DLP_CONTROL_CURTAIN;
  if (a->test_pattern != b->test_pattern)
    changed |= GST_DLP_CONTROL_TEST_PATTERN;
  return changed;
}

GstDlpControlFlags
dlp_control_state_in_use (const DlpControlState *state)
{
  static const DlpControlState defaults = DLP_CONTROL_STATE_INIT;

  return dlp_control_state_diff (state, &defaults);
}

gboolean
dlp_control_state_check (const DlpControlState *state,
    GstDlpControlFlags supported, GError **error)
{
  GstDlpControlFlags lacking = dlp_control_state_in_use (state) & ~supported;

  if (lacking) {
    g_set_error (error, GST_DLP_CONTROL_ERROR,
        GST_DLP_CONTROL_ERROR_UNSUPPORTED,
        "This device has no %s control: leave it at its default%s",
        dlp_control_name (lacking), dlp_control_hint (lacking));
    return FALSE;
  }
  if (state->direction != GST_VIDEO_ORIENTATION_IDENTITY &&
      !dlp_direction_flips_x (state->direction) &&
      !dlp_direction_flips_y (state->direction)) {
    g_set_error_literal (error, GST_DLP_CONTROL_ERROR,
        GST_DLP_CONTROL_ERROR_UNSUPPORTED,
        "video-direction must be identity, horiz, vert or 180 here: set other "
        "directions on dlpformat");
    return FALSE;
  }
  for (guint led = 0; led < 3; led++) {
    gdouble level = state->led_level[led];

    if (level != -1 && !(level >= 0 && level <= 1)) {
      g_set_error (error, GST_DLP_CONTROL_ERROR, GST_DLP_CONTROL_ERROR_RANGE,
          "%s must be from 0 to 1, or -1 for the device's own, not %g",
          dlp_control_name (GST_DLP_CONTROL_LED_RED << led), level);
      return FALSE;
    }
  }
  return TRUE;
}
