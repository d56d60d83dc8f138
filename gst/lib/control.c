/* SPDX-License-Identifier: LGPL-2.1-or-later */

/**
 * GstDlpControl:
 *
 * Sets the light and the mirrors of a projector, real or simulated. Each
 * control is a property, whose failure is an error message on the bus, and a
 * function, whose failure is a #GError. Both may be used from any thread and in
 * any state: they act at once on an open device, and otherwise when it opens.
 *
 * Since: 0.1
 */

#include "gst/lib/controlstate.h"

#include <math.h>

G_DEFINE_INTERFACE_WITH_CODE (GstDlpControl, gst_dlp_control, GST_TYPE_ELEMENT,
    g_type_interface_add_prerequisite (g_define_type_id,
        GST_TYPE_VIDEO_DIRECTION))

/**
 * gst_dlp_control_error_quark:
 *
 * Gives the domain of #GstDlpControlError.
 *
 * Returns: the domain
 *
 * Since: 0.1
 */
GQuark
gst_dlp_control_error_quark (void)
{
  return g_quark_from_static_string ("gst-dlp-control-error-quark");
}

static GParamSpec *
level_spec (const gchar *name, const gchar *nick, GParamFlags flags)
{
  return g_param_spec_double (name, nick,
      "Current, from 0 to 1 of the board's safe maximum (-1 = the device's "
      "own)",
      -1, 1, -1, flags);
}

static void
gst_dlp_control_default_init (GstDlpControlInterface *iface)
{
  const GParamFlags flags = G_PARAM_READWRITE | G_PARAM_STATIC_STRINGS |
      GST_PARAM_MUTABLE_PLAYING | GST_PARAM_CONTROLLABLE;

  /**
   * GstDlpControl:led-enable:
   *
   * The LEDs that may light.
   *
   * Since: 0.1
   */
  g_object_interface_install_property (iface,
      g_param_spec_flags ("led-enable", "LED enable", "The LEDs that may light",
          GST_TYPE_DLP_LEDS, GST_DLP_LEDS_ALL, flags));

  /**
   * GstDlpControl:led-red:
   *
   * The red LED's current.
   *
   * Since: 0.1
   */
  g_object_interface_install_property (iface,
      level_spec ("led-red", "Red LED", flags));

  /**
   * GstDlpControl:led-green:
   *
   * The green LED's current.
   *
   * Since: 0.1
   */
  g_object_interface_install_property (iface,
      level_spec ("led-green", "Green LED", flags));

  /**
   * GstDlpControl:led-blue:
   *
   * The blue LED's current.
   *
   * Since: 0.1
   */
  g_object_interface_install_property (iface,
      level_spec ("led-blue", "Blue LED", flags));

  /**
   * GstDlpControl:parked:
   *
   * Mirrors flat and light off; always recoverable.
   *
   * Since: 0.1
   */
  g_object_interface_install_property (iface,
      g_param_spec_boolean ("parked", "Parked", "Mirrors flat and light off",
          FALSE, flags));

  /**
   * GstDlpControl:freeze:
   *
   * Holds the picture while the stream goes on.
   *
   * Since: 0.1
   */
  g_object_interface_install_property (iface,
      g_param_spec_boolean ("freeze", "Freeze",
          "Hold the picture while the stream goes on", FALSE, flags));

  /**
   * GstDlpControl:curtain:
   *
   * A solid colour that hides the picture.
   *
   * Since: 0.1
   */
  g_object_interface_install_property (iface,
      g_param_spec_enum ("curtain", "Curtain",
          "A solid colour that hides the picture", GST_TYPE_DLP_CURTAIN,
          GST_DLP_CURTAIN_NONE, flags));

  /**
   * GstDlpControl:test-pattern:
   *
   * A picture of the controller's own, in place of the stream.
   *
   * Since: 0.1
   */
  g_object_interface_install_property (iface,
      g_param_spec_enum ("test-pattern", "Test pattern",
          "A picture of the controller's own, in place of the stream",
          GST_TYPE_DLP_TEST_PATTERN, GST_DLP_TEST_PATTERN_NONE, flags));
}

/**
 * gst_dlp_control_get_supported:
 * @control: an element
 *
 * Tells which controls the device has. The device need not be open.
 *
 * Returns: the controls
 *
 * Since: 0.1
 */
GstDlpControlFlags
gst_dlp_control_get_supported (GstDlpControl *control)
{
  g_return_val_if_fail (GST_IS_DLP_CONTROL (control), 0);

  return GST_DLP_CONTROL_GET_IFACE (control)->get_supported (control);
}

/* Takes a number, since every control's value converts from one. */
static gboolean
set_control (GstDlpControl *control, const gchar *name, gdouble number,
    GError **error)
{
  g_return_val_if_fail (GST_IS_DLP_CONTROL (control), FALSE);
  g_return_val_if_fail (error == NULL || *error == NULL, FALSE);

  g_autoptr (GFlagsClass) controls =
      g_type_class_ref (GST_TYPE_DLP_CONTROL_FLAGS);
  GstDlpControlFlags which = g_flags_get_value_by_nick (controls, name)->value;
  GParamSpec *spec =
      g_object_class_find_property (G_OBJECT_GET_CLASS (control), name);
  g_auto (GValue) value = G_VALUE_INIT;

  g_value_init (&value, spec->value_type);
  if (G_VALUE_HOLDS_DOUBLE (&value))
    g_value_set_double (&value, number);
  else if (G_VALUE_HOLDS_BOOLEAN (&value))
    g_value_set_boolean (&value, number != 0);
  else if (G_VALUE_HOLDS_ENUM (&value))
    g_value_set_enum (&value, (gint) number);
  else
    g_value_set_flags (&value, (guint) number);

  /* Between -1 and 0, a level means nothing. */
  if (isnan (number) || (number < 0 && number > -1) ||
      g_param_value_validate (spec, &value)) {
    g_set_error (error, GST_DLP_CONTROL_ERROR, GST_DLP_CONTROL_ERROR_RANGE,
        "%g is outside the range of %s", number, name);
    return FALSE;
  }
  if (!(gst_dlp_control_get_supported (control) & which) &&
      !g_param_value_defaults (spec, &value)) {
    g_set_error (error, GST_DLP_CONTROL_ERROR,
        GST_DLP_CONTROL_ERROR_UNSUPPORTED, "This device has no %s control%s",
        name, dlp_control_hint (which));
    return FALSE;
  }
  if (!GST_DLP_CONTROL_GET_IFACE (control)->set (control, which, &value, error))
    return FALSE;

  g_object_notify (G_OBJECT (control), name);
  return TRUE;
}

/**
 * gst_dlp_control_set_led_enable:
 * @control: an element
 * @leds: the LEDs that may light
 * @error: where to put the reason for a failure
 *
 * Sets #GstDlpControl:led-enable.
 *
 * Returns: %TRUE on success
 *
 * Since: 0.1
 */
gboolean
gst_dlp_control_set_led_enable (GstDlpControl *control, GstDlpLeds leds,
    GError **error)
{
  return set_control (control, "led-enable", leds, error);
}

/**
 * gst_dlp_control_set_led_red:
 * @control: an element
 * @level: 0 to 1 of the board's safe maximum, or -1 for the device's own
 * @error: where to put the reason for a failure
 *
 * Sets #GstDlpControl:led-red.
 *
 * Returns: %TRUE on success
 *
 * Since: 0.1
 */
gboolean
gst_dlp_control_set_led_red (GstDlpControl *control, gdouble level,
    GError **error)
{
  return set_control (control, "led-red", level, error);
}

/**
 * gst_dlp_control_set_led_green:
 * @control: an element
 * @level: 0 to 1 of the board's safe maximum, or -1 for the device's own
 * @error: where to put the reason for a failure
 *
 * Sets #GstDlpControl:led-green.
 *
 * Returns: %TRUE on success
 *
 * Since: 0.1
 */
gboolean
gst_dlp_control_set_led_green (GstDlpControl *control, gdouble level,
    GError **error)
{
  return set_control (control, "led-green", level, error);
}

/**
 * gst_dlp_control_set_led_blue:
 * @control: an element
 * @level: 0 to 1 of the board's safe maximum, or -1 for the device's own
 * @error: where to put the reason for a failure
 *
 * Sets #GstDlpControl:led-blue.
 *
 * Returns: %TRUE on success
 *
 * Since: 0.1
 */
gboolean
gst_dlp_control_set_led_blue (GstDlpControl *control, gdouble level,
    GError **error)
{
  return set_control (control, "led-blue", level, error);
}

/**
 * gst_dlp_control_set_parked:
 * @control: an element
 * @parked: %TRUE to park, %FALSE to bring the picture back
 * @error: where to put the reason for a failure
 *
 * Sets #GstDlpControl:parked.
 *
 * Returns: %TRUE on success
 *
 * Since: 0.1
 */
gboolean
gst_dlp_control_set_parked (GstDlpControl *control, gboolean parked,
    GError **error)
{
  return set_control (control, "parked", parked, error);
}

/**
 * gst_dlp_control_set_video_direction:
 * @control: an element
 * @direction: a flip or a half turn, relative to upright
 * @error: where to put the reason for a failure
 *
 * Sets #GstVideoDirection:video-direction.
 *
 * Returns: %TRUE on success
 *
 * Since: 0.1
 */
gboolean
gst_dlp_control_set_video_direction (GstDlpControl *control,
    GstVideoOrientationMethod direction, GError **error)
{
  return set_control (control, "video-direction", direction, error);
}

/**
 * gst_dlp_control_set_freeze:
 * @control: an element
 * @freeze: %TRUE to hold the picture
 * @error: where to put the reason for a failure
 *
 * Sets #GstDlpControl:freeze.
 *
 * Returns: %TRUE on success
 *
 * Since: 0.1
 */
gboolean
gst_dlp_control_set_freeze (GstDlpControl *control, gboolean freeze,
    GError **error)
{
  return set_control (control, "freeze", freeze, error);
}

/**
 * gst_dlp_control_set_curtain:
 * @control: an element
 * @curtain: a colour, or none
 * @error: where to put the reason for a failure
 *
 * Sets #GstDlpControl:curtain.
 *
 * Returns: %TRUE on success
 *
 * Since: 0.1
 */
gboolean
gst_dlp_control_set_curtain (GstDlpControl *control, GstDlpCurtain curtain,
    GError **error)
{
  return set_control (control, "curtain", curtain, error);
}

/**
 * gst_dlp_control_set_test_pattern:
 * @control: an element
 * @pattern: a pattern, or none
 * @error: where to put the reason for a failure
 *
 * Sets #GstDlpControl:test-pattern.
 *
 * Returns: %TRUE on success
 *
 * Since: 0.1
 */
gboolean
gst_dlp_control_set_test_pattern (GstDlpControl *control,
    GstDlpTestPattern pattern, GError **error)
{
  return set_control (control, "test-pattern", pattern, error);
}
