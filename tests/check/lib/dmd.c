/* SPDX-License-Identifier: LGPL-2.1-or-later */

#include "tests/check/common/check.h"

#include <gst/dlp/dlp.h>

#include <math.h>

GST_START_TEST (every_dmd_has_a_row_under_its_nick)
{
  g_autoptr (GEnumClass) dmds = g_type_class_ref (GST_TYPE_DLP_DMD);

  assert_equals_int (dmds->n_values, 11);
  fail_if (gst_dlp_dmd_get_info (GST_DLP_DMD_NONE));
  fail_if (gst_dlp_dmd_find_info ("dlp1"));
  for (guint i = 1; i < dmds->n_values; i++) {
    const GstDlpDmdInfo *info = gst_dlp_dmd_get_info (dmds->values[i].value);

    assert_equals_string (info->name, dmds->values[i].value_nick);
    fail_unless (gst_dlp_dmd_find_info (info->name) == info);
    fail_if (info->n_blocks && info->height % info->n_blocks);
  }
}
GST_END_TEST;

/* The diagonal in each product's name, and its shape. */
static const struct
{
  const gchar *name;
  gdouble inches, aspect;
} arrays[] = {
  { "dlp1700", 0.17, 3 / 2. },
  { "dlp2000", 0.22, 16 / 9. },
  { "dlp3000", 0.30, 16 / 9. },
  { "DLP7000", 0.70, 4 / 3. },
  { "dlp650ne", 0.65, 16 / 9. },
  { "dlp670re", 0.67, 16 / 10. },
  { "dlp6500", 0.65, 16 / 9. },
  { "dlp9500", 0.95, 16 / 9. },
  { "dlp650lnir", 0.65, 16 / 10. },
};

GST_START_TEST (geometry_gives_the_nominal_array)
{
  const GstDlpDmdInfo *info = gst_dlp_dmd_find_info (arrays[__i__].name);
  gdouble stretch = info->grid == GST_DLP_DMD_GRID_DIAMOND ? G_SQRT2 : 1;
  gdouble width = info->width * info->pitch * stretch;
  gdouble height = info->height * info->pitch / stretch;

  fail_unless (fabs (hypot (width, height) / 25400 - arrays[__i__].inches) <
      0.015);
  fail_unless (fabs (width / height - arrays[__i__].aspect) < 0.001);
}
GST_END_TEST;

GST_START_TEST (load_times_give_the_published_pattern_rates)
{
  const gchar *const names[] = { "dlp7000", "dlp9500", "dlp650lnir" };
  const guint rates[] = { 32552, 23148, 12500 };

  for (guint i = 0; i < G_N_ELEMENTS (names); i++) {
    const GstDlpDmdInfo *info = gst_dlp_dmd_find_info (names[i]);
    assert_equals_int (GST_SECOND / info->height / info->row_time, rates[i]);
  }
}
GST_END_TEST;

DLP_CHECK_MAIN (dmd, {
  ADD_TEST (every_dmd_has_a_row_under_its_nick);
  ADD_TABLE_TEST (geometry_gives_the_nominal_array, arrays);
  ADD_TEST (load_times_give_the_published_pattern_rates);
})
