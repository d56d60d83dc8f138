/* SPDX-License-Identifier: LGPL-2.1-or-later */

#pragma once

#include <gst/dlp/dlp-prelude.h>
#include <gst/video/video.h>

G_BEGIN_DECLS

/**
 * GstDlpLeds:
 * @GST_DLP_LEDS_NONE: no LED
 * @GST_DLP_LEDS_RED: the red LED
 * @GST_DLP_LEDS_GREEN: the green LED
 * @GST_DLP_LEDS_BLUE: the blue LED
 *
 * A set of LEDs.
 *
 * Since: 0.1
 */
typedef enum /*< flags >*/
{
  GST_DLP_LEDS_NONE = 0,
  GST_DLP_LEDS_RED = 1 << 0,
  GST_DLP_LEDS_GREEN = 1 << 1,
  GST_DLP_LEDS_BLUE = 1 << 2,
} GstDlpLeds;

/**
 * GST_DLP_LEDS_ALL: (value 7)
 *
 * The red, green and blue LEDs.
 *
 * Since: 0.1
 */
#define GST_DLP_LEDS_ALL \
  (GST_DLP_LEDS_RED | GST_DLP_LEDS_GREEN | GST_DLP_LEDS_BLUE)

/**
 * GstDlpCurtain:
 * @GST_DLP_CURTAIN_NONE: the picture shows
 * @GST_DLP_CURTAIN_BLACK: black
 * @GST_DLP_CURTAIN_RED: red
 * @GST_DLP_CURTAIN_GREEN: green
 * @GST_DLP_CURTAIN_YELLOW: yellow
 * @GST_DLP_CURTAIN_BLUE: blue
 * @GST_DLP_CURTAIN_MAGENTA: magenta
 * @GST_DLP_CURTAIN_CYAN: cyan
 * @GST_DLP_CURTAIN_WHITE: white
 *
 * A solid colour that hides the picture. A colour's value is
 * %GST_DLP_CURTAIN_BLACK plus the #GstDlpLeds that make it.
 *
 * Since: 0.1
 */
typedef enum
{
  GST_DLP_CURTAIN_NONE,
  GST_DLP_CURTAIN_BLACK,
  GST_DLP_CURTAIN_RED,
  GST_DLP_CURTAIN_GREEN,
  GST_DLP_CURTAIN_YELLOW,
  GST_DLP_CURTAIN_BLUE,
  GST_DLP_CURTAIN_MAGENTA,
  GST_DLP_CURTAIN_CYAN,
  GST_DLP_CURTAIN_WHITE,
} GstDlpCurtain;

/**
 * GstDlpTestPattern:
 * @GST_DLP_TEST_PATTERN_NONE: the stream shows
 * @GST_DLP_TEST_PATTERN_CHECKERBOARD: a checkerboard
 * @GST_DLP_TEST_PATTERN_ANSI_CHECKERBOARD: four squares by four
 * @GST_DLP_TEST_PATTERN_BLACK: solid black
 * @GST_DLP_TEST_PATTERN_WHITE: solid white
 * @GST_DLP_TEST_PATTERN_RED: solid red
 * @GST_DLP_TEST_PATTERN_GREEN: solid green
 * @GST_DLP_TEST_PATTERN_BLUE: solid blue
 * @GST_DLP_TEST_PATTERN_VERTICAL_LINES: thin white columns
 * @GST_DLP_TEST_PATTERN_HORIZONTAL_LINES: thin white rows
 * @GST_DLP_TEST_PATTERN_FINE_VERTICAL_LINES: every other column
 * @GST_DLP_TEST_PATTERN_FINE_HORIZONTAL_LINES: every other row
 * @GST_DLP_TEST_PATTERN_DIAGONAL_LINES: diagonal lines
 * @GST_DLP_TEST_PATTERN_VERTICAL_RAMP: gray that changes from row to row
 * @GST_DLP_TEST_PATTERN_HORIZONTAL_RAMP: gray that changes along each row
 * @GST_DLP_TEST_PATTERN_GRID: a grid
 * @GST_DLP_TEST_PATTERN_RGB_RAMP: ramps of red, green and blue
 * @GST_DLP_TEST_PATTERN_COLOR_BARS: colour bars
 *
 * Pictures that a controller makes by itself. No controller has them all.
 *
 * Since: 0.1
 */
typedef enum
{
  GST_DLP_TEST_PATTERN_NONE,
  GST_DLP_TEST_PATTERN_CHECKERBOARD,
  GST_DLP_TEST_PATTERN_ANSI_CHECKERBOARD,
  GST_DLP_TEST_PATTERN_BLACK,
  GST_DLP_TEST_PATTERN_WHITE,
  GST_DLP_TEST_PATTERN_RED,
  GST_DLP_TEST_PATTERN_GREEN,
  GST_DLP_TEST_PATTERN_BLUE,
  GST_DLP_TEST_PATTERN_VERTICAL_LINES,
  GST_DLP_TEST_PATTERN_HORIZONTAL_LINES,
  GST_DLP_TEST_PATTERN_FINE_VERTICAL_LINES,
  GST_DLP_TEST_PATTERN_FINE_HORIZONTAL_LINES,
  GST_DLP_TEST_PATTERN_DIAGONAL_LINES,
  GST_DLP_TEST_PATTERN_VERTICAL_RAMP,
  GST_DLP_TEST_PATTERN_HORIZONTAL_RAMP,
  GST_DLP_TEST_PATTERN_GRID,
  GST_DLP_TEST_PATTERN_RGB_RAMP,
  GST_DLP_TEST_PATTERN_COLOR_BARS,
} GstDlpTestPattern;

/**
 * GstDlpControlFlags:
 * @GST_DLP_CONTROL_LED_ENABLE: #GstDlpControl:led-enable
 * @GST_DLP_CONTROL_LED_RED: #GstDlpControl:led-red
 * @GST_DLP_CONTROL_LED_GREEN: #GstDlpControl:led-green
 * @GST_DLP_CONTROL_LED_BLUE: #GstDlpControl:led-blue
 * @GST_DLP_CONTROL_PARKED: #GstDlpControl:parked
 * @GST_DLP_CONTROL_VIDEO_DIRECTION: #GstVideoDirection:video-direction
 * @GST_DLP_CONTROL_FREEZE: #GstDlpControl:freeze
 * @GST_DLP_CONTROL_CURTAIN: #GstDlpControl:curtain
 * @GST_DLP_CONTROL_TEST_PATTERN: #GstDlpControl:test-pattern
 *
 * A set of controls. Each one's nick is the name of its property.
 *
 * Since: 0.1
 */
typedef enum /*< flags >*/
{
  GST_DLP_CONTROL_LED_ENABLE = 1 << 0,
  GST_DLP_CONTROL_LED_RED = 1 << 1,
  GST_DLP_CONTROL_LED_GREEN = 1 << 2,
  GST_DLP_CONTROL_LED_BLUE = 1 << 3,
  GST_DLP_CONTROL_PARKED = 1 << 4,
  GST_DLP_CONTROL_VIDEO_DIRECTION = 1 << 5,
  GST_DLP_CONTROL_FREEZE = 1 << 6,
  GST_DLP_CONTROL_CURTAIN = 1 << 7,
  GST_DLP_CONTROL_TEST_PATTERN = 1 << 8,
} GstDlpControlFlags;

/**
 * GstDlpControlError:
 * @GST_DLP_CONTROL_ERROR_UNSUPPORTED: the device lacks the control or the value
 * @GST_DLP_CONTROL_ERROR_RANGE: the value is outside the control's range
 *
 * Why a control was refused. A device that fails gives a #GstResourceError.
 *
 * Since: 0.1
 */
typedef enum
{
  GST_DLP_CONTROL_ERROR_UNSUPPORTED,
  GST_DLP_CONTROL_ERROR_RANGE,
} GstDlpControlError;

#define GST_DLP_CONTROL_ERROR (gst_dlp_control_error_quark ())
GST_DLP_API
GQuark gst_dlp_control_error_quark (void);

#define GST_TYPE_DLP_CONTROL (gst_dlp_control_get_type ())
GST_DLP_API
G_DECLARE_INTERFACE (GstDlpControl, gst_dlp_control, GST, DLP_CONTROL,
    GstElement)

/**
 * GstDlpControlInterface:
 * @parent: the parent interface
 * @get_supported: gives the controls that the device has
 * @set: puts one control's value, which is in range, into effect and stores it
 *
 * What an element implements, besides the properties.
 *
 * Since: 0.1
 */
struct _GstDlpControlInterface
{
  GTypeInterface parent;

  GstDlpControlFlags (*get_supported) (GstDlpControl *control);
  gboolean (*set) (GstDlpControl *control, GstDlpControlFlags which,
      const GValue *value, GError **error);

  /*< private >*/
  gpointer _gst_reserved[GST_PADDING];
};

GST_DLP_API
GstDlpControlFlags gst_dlp_control_get_supported (GstDlpControl *control);

GST_DLP_API
gboolean gst_dlp_control_set_led_enable (GstDlpControl *control,
    GstDlpLeds leds, GError **error);

GST_DLP_API
gboolean gst_dlp_control_set_led_red (GstDlpControl *control, gdouble level,
    GError **error);

GST_DLP_API
gboolean gst_dlp_control_set_led_green (GstDlpControl *control, gdouble level,
    GError **error);

GST_DLP_API
gboolean gst_dlp_control_set_led_blue (GstDlpControl *control, gdouble level,
    GError **error);

GST_DLP_API
gboolean gst_dlp_control_set_parked (GstDlpControl *control, gboolean parked,
    GError **error);

GST_DLP_API
gboolean gst_dlp_control_set_video_direction (GstDlpControl *control,
    GstVideoOrientationMethod direction, GError **error);

GST_DLP_API
gboolean gst_dlp_control_set_freeze (GstDlpControl *control, gboolean freeze,
    GError **error);

GST_DLP_API
gboolean gst_dlp_control_set_curtain (GstDlpControl *control,
    GstDlpCurtain curtain, GError **error);

GST_DLP_API
gboolean gst_dlp_control_set_test_pattern (GstDlpControl *control,
    GstDlpTestPattern pattern, GError **error);

G_END_DECLS
