/* SPDX-License-Identifier: LGPL-2.1-or-later */

#include "gst/sim/patterns.h"

#define LINE_PITCH 8
#define SQUARE_SIZE 32

GstDlpLeds
dlp_sim_pattern_leds (GstDlpTestPattern pattern)
{
  switch (pattern) {
    case GST_DLP_TEST_PATTERN_BLACK:
      return GST_DLP_LEDS_NONE;
    case GST_DLP_TEST_PATTERN_RED:
      return GST_DLP_LEDS_RED;
    case GST_DLP_TEST_PATTERN_GREEN:
      return GST_DLP_LEDS_GREEN;
    case GST_DLP_TEST_PATTERN_BLUE:
      return GST_DLP_LEDS_BLUE;
    default:
      return GST_DLP_LEDS_ALL;
  }
}

static gfloat
ramp (guint place, guint size)
{
  return size > 1 ? (gfloat) place / (size - 1) : 0;
}

gfloat
dlp_sim_pattern_duty (GstDlpTestPattern pattern, guint channel, guint x,
    guint y, guint width, guint height)
{
  /* White, yellow, cyan, green, magenta, red, blue, black. */
  static const guint8 bars[] = { 7, 3, 6, 2, 5, 1, 4, 0 };

  switch (pattern) {
    case GST_DLP_TEST_PATTERN_CHECKERBOARD:
      return (x / SQUARE_SIZE + y / SQUARE_SIZE) % 2 == 0;
    case GST_DLP_TEST_PATTERN_ANSI_CHECKERBOARD:
      return (4 * x / width + 4 * y / height) % 2 == 0;
    case GST_DLP_TEST_PATTERN_VERTICAL_LINES:
      return x % LINE_PITCH == 0;
    case GST_DLP_TEST_PATTERN_HORIZONTAL_LINES:
      return y % LINE_PITCH == 0;
    case GST_DLP_TEST_PATTERN_FINE_VERTICAL_LINES:
      return x % 2 == 0;
    case GST_DLP_TEST_PATTERN_FINE_HORIZONTAL_LINES:
      return y % 2 == 0;
    case GST_DLP_TEST_PATTERN_DIAGONAL_LINES:
      return (x + y) % LINE_PITCH == 0;
    case GST_DLP_TEST_PATTERN_VERTICAL_RAMP:
      return ramp (y, height);
    case GST_DLP_TEST_PATTERN_HORIZONTAL_RAMP:
      return ramp (x, width);
    case GST_DLP_TEST_PATTERN_GRID:
      return x % SQUARE_SIZE == 0 || y % SQUARE_SIZE == 0 || x == width - 1 ||
          y == height - 1;
    case GST_DLP_TEST_PATTERN_RGB_RAMP:
      return 3 * y / height == channel ? ramp (x, width) : 0;
    case GST_DLP_TEST_PATTERN_COLOR_BARS:
      return bars[8 * x / width] >> channel & 1;
    default:
      return dlp_sim_pattern_leds (pattern) >> channel & 1;
  }
}
