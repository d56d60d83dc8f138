/* SPDX-License-Identifier: LGPL-2.1-or-later */

#include "gst/sim/settings.h"

/* A property's id is where its field lies; ids start at 1. */
#define ID(field) (G_STRUCT_OFFSET (DlpSimSettings, field) + 1)

#define FLAGS (G_PARAM_READWRITE | G_PARAM_CONSTRUCT | G_PARAM_STATIC_STRINGS)
#define BEFORE_START (FLAGS | GST_PARAM_MUTABLE_READY)
#define ANY_TIME (FLAGS | GST_PARAM_MUTABLE_PLAYING | GST_PARAM_CONTROLLABLE)

static const GEnumValue views[] = {
  { DLP_SIM_VIEW_EYE, "The light of a whole frame, as an eye sees it", "eye" },
  { DLP_SIM_VIEW_MIRRORS, "A part of the array, magnified", "mirrors" },
  { DLP_SIM_VIEW_PLANES, "A contact sheet of the planes", "planes" },
  { DLP_SIM_VIEW_SUBFRAMES, "Slow motion: a frame for each slot", "subframes" },
  { DLP_SIM_VIEW_CAMERA, "What a camera or a moving eye records", "camera" },
  { DLP_SIM_VIEW_WEAR, "A map of the landed duty cycle", "wear" },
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

static const struct
{
  guint id;
  const gchar *name, *nick, *blurb;
  gdouble least, most, usual;
  GParamFlags flags;
} doubles[] = {
  { ID (shares[0]), "share-red", "Red share",
      "Red's part of the frame, relative to the other shares", 0, 100, 1,
      BEFORE_START },
  { ID (shares[1]), "share-green", "Green share",
      "Green's part of the frame, relative to the other shares", 0, 100, 1,
      BEFORE_START },
  { ID (shares[2]), "share-blue", "Blue share",
      "Blue's part of the frame, relative to the other shares", 0, 100, 1,
      BEFORE_START },
  { ID (contrast), "contrast", "Contrast",
      "Eye, mirrors: white's light over black's (below 1 = black is black)", 0,
      1e6, 0, ANY_TIME },
  { ID (exposure), "exposure", "Exposure",
      "Camera: how long each row is exposed, in frames", 1e-5, 16, 1,
      ANY_TIME },
  { ID (phase), "phase", "Phase",
      "Camera: when the top row's exposure starts, in frames", 0, 1, 0,
      ANY_TIME },
  { ID (rolling_shutter), "rolling-shutter", "Rolling shutter",
      "Camera: time to read out all rows, in frames (0 = global shutter)", 0,
      16, 0, ANY_TIME },
  { ID (pan_speed), "pan-speed", "Panning speed",
      "Camera: how fast it turns to the right, in mirrors a frame",
      -GST_DLP_MAX_SIZE, GST_DLP_MAX_SIZE, 0, ANY_TIME },
  { ID (gain), "gain", "Gain",
      "Camera: brightness (1 = on average that of the eye view)", 0, 1000, 1,
      ANY_TIME },
  { ID (ceramic_temperature), "ceramic-temperature", "Ceramic temperature",
      "Wear: at the package's test point, in degrees Celsius", -50, 150, 25,
      ANY_TIME },
  { ID (screen_lumens), "screen-lumens", "Screen lumens",
      "Wear: the light on the screen, in lumens", 0, 1e5, 0, ANY_TIME },
  { ID (incident_power), "incident-power", "Incident power",
      "Wear: the light that falls on the DMD, in watts", 0, 1000, 0, ANY_TIME },
};

static void
install_numbers (GObjectClass *klass)
{
  for (guint i = 0; i < G_N_ELEMENTS (doubles); i++) {
    g_object_class_install_property (klass, doubles[i].id,
        g_param_spec_double (doubles[i].name, doubles[i].nick, doubles[i].blurb,
            doubles[i].least, doubles[i].most, doubles[i].usual,
            doubles[i].flags));
  }
  g_object_class_install_property (klass, ID (crossover_time),
      g_param_spec_uint64 ("crossover-time", "Crossover time",
          "Eye, mirrors: light lost each time a mirror turns on, in "
          "nanoseconds",
          0, GST_MSECOND, 0, BEFORE_START));
  g_object_class_install_property (klass, ID (led_primaries),
      gst_param_spec_array ("led-primaries", "LED primaries",
          "CIE x and y of the red, green and blue LEDs (empty = those of sRGB)",
          g_param_spec_double ("xy", "x or y", "A coordinate", 0, 1, 0,
              G_PARAM_READWRITE | G_PARAM_STATIC_STRINGS),
          BEFORE_START));
  g_object_class_install_property (klass, ID (stuck_mirrors),
      g_param_spec_int ("stuck-mirrors", "Stuck mirrors",
          "How many mirrors never move; half are on and half off", 0, G_MAXINT,
          0, BEFORE_START));
  g_object_class_install_property (klass, ID (center_x),
      g_param_spec_int ("center-x", "Centre column",
          "Mirrors: the column in the middle of the picture (-1 = the array's "
          "middle)",
          -1, GST_DLP_MAX_SIZE, -1, ANY_TIME));
  g_object_class_install_property (klass, ID (center_y),
      g_param_spec_int ("center-y", "Centre row",
          "Mirrors: the row in the middle of the picture (-1 = the array's "
          "middle)",
          -1, GST_DLP_MAX_SIZE, -1, ANY_TIME));
  g_object_class_install_property (klass, ID (zoom),
      g_param_spec_int ("zoom", "Zoom",
          "Mirrors: pixels from one mirror to the next", 2, 1000, 24,
          ANY_TIME));
  g_object_class_install_property (klass, ID (message_interval),
      g_param_spec_uint64 ("message-interval", "Message interval",
          "Wear: nanoseconds of the stream between messages (0 = every frame)",
          0, G_MAXUINT64, GST_SECOND, ANY_TIME));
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
  g_object_class_install_property (klass, ID (reset_mode),
      g_param_spec_enum ("reset-mode", "Reset mode",
          "How many blocks of mirrors move together", GST_TYPE_DLP_RESET_MODE,
          GST_DLP_RESET_MODE_QUAD, BEFORE_START));
  install_numbers (klass);
}

static guint
get_n_stored (const DlpSimNumbers *numbers)
{
  return MIN (numbers->length, G_N_ELEMENTS (numbers->values));
}

void
dlp_sim_settings_set (DlpSimSettings *settings, guint property_id,
    const GValue *value)
{
  gpointer field = G_STRUCT_MEMBER_P (settings, property_id - 1);

  if (G_VALUE_HOLDS_ENUM (value)) {
    *(gint *) field = g_value_get_enum (value);
  } else if (G_VALUE_HOLDS_INT (value)) {
    *(gint *) field = g_value_get_int (value);
  } else if (G_VALUE_HOLDS_UINT64 (value)) {
    *(guint64 *) field = g_value_get_uint64 (value);
  } else if (G_VALUE_HOLDS_DOUBLE (value)) {
    *(gdouble *) field = g_value_get_double (value);
  } else {
    DlpSimNumbers *numbers = field;

    numbers->length = gst_value_array_get_size (value);
    for (guint i = 0; i < get_n_stored (numbers); i++)
      numbers->values[i] =
          g_value_get_double (gst_value_array_get_value (value, i));
  }
}

void
dlp_sim_settings_get (const DlpSimSettings *settings, guint property_id,
    GValue *value)
{
  gconstpointer field = G_STRUCT_MEMBER_P (settings, property_id - 1);

  if (G_VALUE_HOLDS_ENUM (value)) {
    g_value_set_enum (value, *(const gint *) field);
  } else if (G_VALUE_HOLDS_INT (value)) {
    g_value_set_int (value, *(const gint *) field);
  } else if (G_VALUE_HOLDS_UINT64 (value)) {
    g_value_set_uint64 (value, *(const guint64 *) field);
  } else if (G_VALUE_HOLDS_DOUBLE (value)) {
    g_value_set_double (value, *(const gdouble *) field);
  } else {
    const DlpSimNumbers *numbers = field;

    for (guint i = 0; i < get_n_stored (numbers); i++) {
      GValue number = G_VALUE_INIT;

      g_value_set_double (g_value_init (&number, G_TYPE_DOUBLE),
          numbers->values[i]);
      gst_value_array_append_and_take_value (value, &number);
    }
  }
}
