/* SPDX-License-Identifier: LGPL-2.1-or-later */

#include "tests/check/common/check.h"

#include <gst/dlp/dlp.h>

#define PLANES "video/x-dlp-bitplanes, "

GST_START_TEST (layout_follows_the_stored_format)
{
  g_autoptr (GstCaps) caps = gst_caps_from_string (PLANES
      "format=RGB, depth=5, width=17, height=3, framerate=30/1");
  GstDlpBitplanesInfo info;

  fail_unless (gst_dlp_bitplanes_info_from_caps (&info, caps));
  assert_equals_int (info.row_size, 3);
  assert_equals_int (info.size, 135);
  assert_equals_int (gst_dlp_bitplanes_info_get_offset (&info, 1, 2, 1), 66);

  g_autoptr (GstCaps) again = gst_dlp_bitplanes_info_to_caps (&info);
  fail_unless (gst_caps_is_equal (caps, again));
}
GST_END_TEST;

static const gchar *const bad_caps[] = {
  "video/x-raw, format=RGB, depth=8, width=8, height=8",
  PLANES "format=YUV, depth=8, width=8, height=8",
  PLANES "depth=8, width=8, height=8",
  PLANES "format=GRAY, depth=0, width=8, height=8",
  PLANES "format=GRAY, depth=13, width=8, height=8",
  PLANES "format=GRAY, depth=8, width=-8, height=8",
  PLANES "format=GRAY, depth=8, width=8, height=16385",
  PLANES "format=GRAY, depth=[1,8], width=8, height=8",
  PLANES "format=GRAY, depth=8, width=8, height=8, framerate=-1/1",
  "ANY",
  "EMPTY",
};

GST_START_TEST (other_caps_are_refused)
{
  g_autoptr (GstCaps) caps = gst_caps_from_string (bad_caps[__i__]);
  GstDlpBitplanesInfo info;

  fail_if (gst_dlp_bitplanes_info_from_caps (&info, caps));
}
GST_END_TEST;

DLP_CHECK_MAIN (bitplanes, {
  ADD_TEST (layout_follows_the_stored_format);
  ADD_TABLE_TEST (other_caps_are_refused, bad_caps);
})
