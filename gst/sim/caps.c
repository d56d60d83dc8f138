/* SPDX-License-Identifier: LGPL-2.1-or-later */

#include "gst/sim/caps.h"

#include "gst/sim/canvas.h"
#include "gst/sim/controller.h"

#define VIDEO_CAPS(formats) \
  "video/x-raw, format = (string) " formats ", width = (int) [ 1, 16384 ], " \
  "height = (int) [ 1, 16384 ], framerate = (fraction) [ 0, max ]"

/* For the views that leave them open. */
#define USUAL_WIDTH 1280
#define USUAL_HEIGHT 720
#define USUAL_SLOW_RATE 30

static GstStaticPadTemplate sink_template =
    GST_STATIC_PAD_TEMPLATE ("sink", GST_PAD_SINK, GST_PAD_ALWAYS,
        GST_STATIC_CAPS (GST_DLP_BITPLANES_CAPS
            "; " VIDEO_CAPS (DLP_SIM_CONTROLLER_FORMATS)));

static GstStaticPadTemplate src_template =
    GST_STATIC_PAD_TEMPLATE ("src", GST_PAD_SRC, GST_PAD_ALWAYS,
        GST_STATIC_CAPS (VIDEO_CAPS (DLP_SIM_CANVAS_FORMATS)));

void
dlp_sim_caps_add_templates (GstElementClass *klass)
{
  gst_element_class_add_static_pad_template (klass, &sink_template);
  gst_element_class_add_static_pad_template (klass, &src_template);
}

const GstDlpDmdInfo *
dlp_sim_caps_get_dmd (const DlpSimSettings *settings, const GstStructure *input)
{
  if (settings->dmd != GST_DLP_DMD_NONE)
    return gst_dlp_dmd_get_info (settings->dmd);
  return gst_dlp_dmd_find_info (gst_structure_get_string (input,
      GST_DLP_CAPS_FIELD_DMD));
}

static void
copy_field (GstCaps *to, const GstStructure *from, const gchar *name)
{
  const GValue *value = gst_structure_get_value (from, name);

  if (value)
    gst_caps_set_value (to, name, value);
}

static void
set_size (GstCaps *caps, guint width, guint height)
{
  gst_caps_set_simple (caps, "width", G_TYPE_INT, width, "height", G_TYPE_INT,
      height, NULL);
}

/* A diamond grid is drawn with two pixels a column, unless downstream asks for
 * one wide pixel a mirror. */
static GstCaps *
set_diamond_sizes (GstCaps *caps, const GstDlpDmdInfo *dmd)
{
  GstCaps *plain = gst_caps_copy (caps);

  set_size (caps, 2 * dmd->width, dmd->height);
  set_size (plain, dmd->width, dmd->height);
  return gst_caps_merge (caps, plain);
}

static gboolean
has_any_size (const DlpSimSettings *settings)
{
  return settings->view == DLP_SIM_VIEW_MIRRORS ||
      settings->view == DLP_SIM_VIEW_PLANES;
}

static GstCaps *
output_for (const DlpSimSettings *settings, const GstStructure *input)
{
  g_autoptr (GstCaps) all = gst_static_pad_template_get_caps (&src_template);
  const GstDlpDmdInfo *dmd = dlp_sim_caps_get_dmd (settings, input);
  GstCaps *caps = gst_caps_copy (all);

  if (settings->view == DLP_SIM_VIEW_SUBFRAMES)
    gst_caps_set_simple (caps, "framerate", GST_TYPE_FRACTION_RANGE, 1,
        G_MAXINT, G_MAXINT, 1, NULL);
  else
    copy_field (caps, input, "framerate");
  if (has_any_size (settings))
    return caps;
  if (dlp_sim_is_diamond (dmd))
    return set_diamond_sizes (caps, dmd);
  if (dmd) {
    set_size (caps, dmd->width, dmd->height);
  } else {
    copy_field (caps, input, "width");
    copy_field (caps, input, "height");
  }
  return caps;
}

static GstCaps *
input_for (const DlpSimSettings *settings, const GstStructure *output)
{
  g_autoptr (GstCaps) all = gst_static_pad_template_get_caps (&sink_template);
  const GstDlpDmdInfo *dmd = gst_dlp_dmd_get_info (settings->dmd);
  GstCaps *caps = gst_caps_copy (all);

  if (settings->view != DLP_SIM_VIEW_SUBFRAMES)
    copy_field (caps, output, "framerate");
  if (dmd) {
    set_size (caps, dmd->width, dmd->height);
    gst_caps_set_simple (caps, GST_DLP_CAPS_FIELD_DMD, G_TYPE_STRING, dmd->name,
        NULL);
  } else if (!has_any_size (settings)) {
    copy_field (caps, output, "width");
    copy_field (caps, output, "height");
  }
  return caps;
}

static GstCaps *
map_structures (const DlpSimSettings *settings, const GstCaps *caps,
    GstCaps *(*map) (const DlpSimSettings *, const GstStructure *) )
{
  GstCaps *result = gst_caps_new_empty ();

  for (guint i = 0; i < gst_caps_get_size (caps); i++)
    result = gst_caps_merge (result,
        map (settings, gst_caps_get_structure (caps, i)));
  return result;
}

GstCaps *
dlp_sim_caps_to_output (const DlpSimSettings *settings, const GstCaps *input)
{
  return map_structures (settings, input, output_for);
}

GstCaps *
dlp_sim_caps_to_input (const DlpSimSettings *settings, const GstCaps *output)
{
  return map_structures (settings, output, input_for);
}

/* Picks our best format of those offered, whatever order downstream
 * gave: a gray format would lose the LEDs' colours. */
static GstCaps *
pick_format (GstCaps *offered)
{
  g_autoptr (GstCaps) all = gst_static_pad_template_get_caps (&src_template);
  const GValue *formats =
      gst_structure_get_value (gst_caps_get_structure (all, 0), "format");

  for (guint i = 0; i < gst_value_list_get_size (formats); i++) {
    g_autoptr (GstCaps) one = gst_caps_copy (all);

    gst_caps_set_value (one, "format", gst_value_list_get_value (formats, i));
    if (gst_caps_can_intersect (offered, one))
      return gst_caps_intersect_full (offered, one, GST_CAPS_INTERSECT_FIRST);
  }
  return gst_caps_ref (offered);
}

static void
describe_colour (const DlpSimSettings *settings, GstCaps *caps)
{
  GstVideoInfo info;

  if (gst_structure_has_field (gst_caps_get_structure (caps, 0),
          "colorimetry") ||
      !gst_video_info_from_caps (&info, caps))
    return;

  info.colorimetry.primaries = GST_VIDEO_COLOR_PRIMARIES_BT709;
  info.colorimetry.transfer = settings->transfer == DLP_SIM_TRANSFER_SRGB
      ? GST_VIDEO_TRANSFER_SRGB
      : GST_VIDEO_TRANSFER_GAMMA10;
  g_autofree gchar *name = gst_video_colorimetry_to_string (&info.colorimetry);
  gst_caps_set_simple (caps, "colorimetry", G_TYPE_STRING, name, NULL);
}

GstCaps *
dlp_sim_caps_fixate_output (const DlpSimSettings *settings,
    const GstCaps *input, GstCaps *output)
{
  g_autoptr (GstCaps) offered = output;
  GstCaps *caps =
      gst_caps_make_writable (gst_caps_truncate (pick_format (offered)));
  GstStructure *fields = gst_caps_get_structure (caps, 0);
  gint fps_n = 0, fps_d = 1;

  if (gst_structure_has_field (fields, "pixel-aspect-ratio"))
    gst_structure_fixate_field_nearest_fraction (fields, "pixel-aspect-ratio",
        1, 1);
  if (gst_structure_has_field (fields, "interlace-mode"))
    gst_structure_fixate_field_string (fields, "interlace-mode", "progressive");
  gst_structure_get_fraction (gst_caps_get_structure (input, 0), "framerate",
      &fps_n, &fps_d);
  if (fps_n == 0 && settings->view == DLP_SIM_VIEW_SUBFRAMES)
    fps_n = USUAL_SLOW_RATE;
  gst_structure_fixate_field_nearest_fraction (fields, "framerate", fps_n,
      fps_d);
  gst_structure_fixate_field_nearest_int (fields, "width", USUAL_WIDTH);
  gst_structure_fixate_field_nearest_int (fields, "height", USUAL_HEIGHT);
  caps = gst_caps_fixate (caps);
  describe_colour (settings, caps);
  return caps;
}
