/* SPDX-License-Identifier: LGPL-2.1-or-later */

#include "gst/format/pack/packcaps.h"

#include "gst/lib/packing.h"

/* Sets @to, which is zero-filled, to the rates in @from times @n / @d. */
static void
scale_rates (GValue *to, const GValue *from, gint n, gint d)
{
  if (GST_VALUE_HOLDS_FRACTION (from)) {
    gint from_n = gst_value_get_fraction_numerator (from), to_n, to_d;
    gint from_d = gst_value_get_fraction_denominator (from);

    /* The top of an open range stays open. */
    if (from_n == G_MAXINT && from_d == 1)
      n = d = 1;
    if (!gst_util_fraction_multiply (from_n, from_d, n, d, &to_n, &to_d))
      gst_util_double_to_fraction (MIN ((gdouble) from_n * n / from_d / d,
                                       G_MAXINT),
          &to_n, &to_d);
    gst_value_set_fraction (g_value_init (to, GST_TYPE_FRACTION), to_n, to_d);
  } else if (GST_VALUE_HOLDS_FRACTION_RANGE (from)) {
    g_auto (GValue) min = G_VALUE_INIT, max = G_VALUE_INIT;

    scale_rates (&min, gst_value_get_fraction_range_min (from), n, d);
    scale_rates (&max, gst_value_get_fraction_range_max (from), n, d);
    if (gst_value_compare (&min, &max) == GST_VALUE_LESS_THAN)
      gst_value_set_fraction_range (g_value_init (to, GST_TYPE_FRACTION_RANGE),
          &min, &max);
    else
      gst_value_init_and_copy (to, &min);
  } else if (GST_VALUE_HOLDS_LIST (from)) {
    g_value_init (to, GST_TYPE_LIST);
    for (guint i = 0; i < gst_value_list_get_size (from); i++) {
      GValue rate = G_VALUE_INIT;

      scale_rates (&rate, gst_value_list_get_value (from, i), n, d);
      gst_value_list_append_and_take_value (to, &rate);
    }
  } else {
    gst_value_init_and_copy (to, from);
  }
}

static GstStructure *
describe_patterns (gint depth)
{
  g_autoptr (GstCaps) caps = gst_caps_from_string (DLP_PACK_SINK_CAPS);
  GstStructure *fields = gst_caps_steal_structure (caps, 0);

  gst_structure_set (fields, "depth", G_TYPE_INT, depth, NULL);
  return fields;
}

static GstStructure *
describe_frames (gint depth, gint count)
{
  g_autoptr (GstCaps) caps = gst_caps_from_string (DLP_PACK_SRC_CAPS);
  GstStructure *fields = gst_caps_steal_structure (caps, 0);

  gst_structure_set (fields, GST_DLP_CAPS_FIELD_PATTERN, G_TYPE_BOOLEAN, TRUE,
      DLP_CAPS_FIELD_PATTERN_DEPTH, G_TYPE_INT, depth,
      DLP_CAPS_FIELD_PATTERNS_PER_FRAME, G_TYPE_INT, count, NULL);
  return fields;
}

/* @like, with the size of @from and its rate times @n / @d. */
static GstStructure *
carry_over (const GstStructure *like, const GstStructure *from, gint n, gint d)
{
  static const gchar *const kept[] = { "width", "height",
    GST_DLP_CAPS_FIELD_DMD };
  GstStructure *to = gst_structure_copy (like);
  GValue rates = G_VALUE_INIT;

  for (guint i = 0; i < G_N_ELEMENTS (kept); i++) {
    if (gst_structure_has_field (from, kept[i]))
      gst_structure_set_value (to, kept[i],
          gst_structure_get_value (from, kept[i]));
  }
  scale_rates (&rates, gst_structure_get_value (from, "framerate"), n, d);
  gst_structure_take_value (to, "framerate", &rates);
  return to;
}

GstCaps *
dlp_pack_caps_transform (GstPadDirection direction, const GstCaps *caps,
    gint count)
{
  gboolean packs = direction == GST_PAD_SINK;
  GstCaps *result = gst_caps_new_empty ();

  for (gint depth = 1;
       depth <= DLP_PACK_MAX_DEPTH && count <= dlp_pack_capacity (depth);
       depth++) {
    gint n = count ? count : dlp_pack_capacity (depth);
    GstStructure *patterns = describe_patterns (depth);
    GstStructure *frames = describe_frames (depth, n);
    g_autoptr (GstStructure) other = packs ? frames : patterns;
    g_autoptr (GstCaps) own =
        gst_caps_new_full (packs ? patterns : frames, NULL);
    g_autoptr (GstCaps) common = gst_caps_intersect_full ((GstCaps *) caps, own,
        GST_CAPS_INTERSECT_FIRST);

    for (guint i = 0; i < gst_caps_get_size (common); i++)
      result = gst_caps_merge_structure (result,
          carry_over (other, gst_caps_get_structure (common, i), packs ? 1 : n,
              packs ? n : 1));
  }
  return result;
}
