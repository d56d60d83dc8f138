/* SPDX-License-Identifier: LGPL-2.1-or-later */

#include "gst/sim/settings.h"

/* A property's id is where its field lies; ids start at 1. */
#define ID(field) (G_STRUCT_OFFSET (DlpSimSettings, field) + 1)

#define FLAGS (G_PARAM_READWRITE | G_PARAM_CONSTRUCT | G_PARAM_STATIC_STRINGS)
#define BEFORE_START (FLAGS | GST_PARAM_MUTABLE_READY)

static const GEnumValue views[] = {
  { DLP_SIM_VIEW_EYE, "The light of a whole frame, as an eye sees it", "eye" },
  { 0 },
};

static const GEnumValue transfers[] = {
  { DLP_SIM_TRANSFER_SRGB, "sRGB, for a monitor", "srgb" },
  { DLP_SIM_TRANSFER_LINEAR, "Linear: full scale is a duty of 1", "linear" },
  { 0 },
};

static GType
register_enum (const gchar *name, const GEnumValue *values)
{
  GType type = g_enum_register_static (name, values);

  gst_type_mark_as_plugin_api (type, 0);
  return type;
}

void
dlp_sim_settings_install (GObjectClass *klass)
{
  g_object_class_install_property (klass, ID (dmd),
      g_param_spec_enum ("dmd", "DMD",
          "The device, which fixes size, geometry and timing (none = any size)",
          GST_TYPE_DLP_DMD, GST_DLP_DMD_NONE, BEFORE_START));
  g_object_class_install_property (klass, ID (view),
      g_param_spec_enum ("view", "View", "What to show",
          register_enum ("GstDlpSimView", views), DLP_SIM_VIEW_EYE,
          BEFORE_START));
  g_object_class_install_property (klass, ID (transfer),
      g_param_spec_enum ("transfer", "Transfer",
          "How light is coded in the output",
          register_enum ("GstDlpSimTransfer", transfers), DLP_SIM_TRANSFER_SRGB,
          BEFORE_START));
}

void
dlp_sim_settings_set (DlpSimSettings *settings, guint property_id,
    const GValue *value)
{
  gpointer field = G_STRUCT_MEMBER_P (settings, property_id - 1);

  *(gint *) field = g_value_get_enum (value);
}

void
dlp_sim_settings_get (const DlpSimSettings *settings, guint property_id,
    GValue *value)
{
  gconstpointer field = G_STRUCT_MEMBER_P (settings, property_id - 1);

  g_value_set_enum (value, *(const gint *) field);
}
