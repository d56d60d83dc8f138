/* SPDX-License-Identifier: LGPL-2.1-or-later */

#include "tests/check/sim/rig.h"

#include <math.h>

/* The DLP7000 data sheet's table 6, in percent: red, green and blue, and the
 * time on the "on" side, with the colours' shares at 50, 20 and 30. */
static const guint table_6[14][4] = { { 0, 0, 0, 0 }, { 100, 0, 0, 50 },
  { 0, 100, 0, 20 }, { 0, 0, 100, 30 }, { 12, 0, 0, 6 }, { 0, 35, 0, 7 },
  { 0, 0, 60, 18 }, { 100, 100, 0, 70 }, { 0, 100, 100, 50 },
  { 100, 0, 100, 80 }, { 12, 35, 0, 13 }, { 0, 35, 60, 25 }, { 12, 0, 60, 24 },
  { 100, 100, 100, 100 } };

static guint
level_table_6 (guint channel, guint x, guint y)
{
  return lrint (table_6[x][channel] * 40.95);
}

static GstStructure *
pop_wear (Rig *rig)
{
  g_autoptr (GstMessage) message =
      gst_bus_pop_filtered (rig->bus, GST_MESSAGE_ELEMENT);

  if (!message)
    return NULL;
  fail_unless (gst_message_has_name (message, "dlpsim-wear"));
  return gst_structure_copy (gst_message_get_structure (message));
}

static gdouble
get_number (const GstStructure *fields, const gchar *name)
{
  GValue number = G_VALUE_INIT;

  fail_unless (fields && gst_structure_has_field (fields, name), "no %s", name);
  g_value_transform (gst_structure_get_value (fields, name),
      g_value_init (&number, G_TYPE_DOUBLE));
  return g_value_get_double (&number);
}

GST_START_TEST (test_table_6)
{
  g_autoptr (Rig) rig = rig_new ("view=wear transfer=linear share-red=50 "
                                 "share-green=20 share-blue=30",
      "format=GRAY16_LE");

  rig_set_input (rig, 3, 12, 14, 1, 60);
  rig_show (rig, level_table_6);
  for (guint i = 0; i < 14; i++) {
    const guint *row = table_6[i];

    assert_near (100 * rig_sample (rig, 0, i, 0), row[3], 0.02);
    assert_near (gst_dlp_calculate_landed_duty ((gdouble[]){ 50, 20, 30 },
                     (gdouble[]){
                         row[0] / 100., row[1] / 100., row[2] / 100. }),
        row[3] / 100., 1e-12);
  }
}
GST_END_TEST;

/* Each data sheet's worked example. */
static const struct
{
  const gchar *dmd;
  gdouble lumens, watts, array, limit;
} examples[] = {
  { "dlp7000", 2000, 0, 61.7, 65 },
  { "dlp650ne", 3000, 0, 61.7, 70 },
  { "dlp670re", 0, 25, 61.8, 70 },
};

GST_START_TEST (test_worked_temperatures)
{
  const GstDlpDmdInfo *dmd = gst_dlp_dmd_find_info (examples[__i__].dmd);
  g_autofree gchar *properties = g_strconcat ("view=wear message-interval=0 "
                                              "ceramic-temperature=55 dmd=",
      dmd->name, NULL);
  g_autoptr (Rig) rig = rig_new (properties, "format=GRAY8");
  gdouble lumens = examples[__i__].lumens, watts = examples[__i__].watts, other;

  g_object_set (rig->sim, "screen-lumens", lumens, "incident-power", watts,
      NULL);
  rig_set_input (rig, 1, 1, dmd->width, dmd->height, 60);
  rig_show (rig, level_black);

  g_autoptr (GstStructure) wear = pop_wear (rig);
  assert_near (get_number (wear, "array-temperature"), examples[__i__].array,
      0.0501);
  assert_near (get_number (wear, "max-temperature"), examples[__i__].limit, 0);

  /* No figure is made up where the data sheet has no formula. */
  fail_if (gst_dlp_dmd_info_get_array_temperature (dmd, 55, watts, lumens,
      &other));
  fail_if (gst_dlp_dmd_info_get_array_temperature (
      gst_dlp_dmd_find_info ("dlp2000"), 55, 0, 0, &other));
}
GST_END_TEST;

static guint
level_dot (guint channel, guint x, guint y)
{
  return x == 5 && y == 2 ? G_MAXUINT : 0;
}

static void
assert_wear (Rig *rig, gdouble seconds, gdouble mean, gdouble worst, guint x,
    guint y)
{
  g_autoptr (GstStructure) wear = pop_wear (rig);

  assert_near (get_number (wear, "duration") / GST_SECOND, seconds, 0);
  assert_near (get_number (wear, "mean-duty"), mean, 1e-9);
  assert_near (get_number (wear, "worst-duty"), worst, 1e-9);
  fail_if (get_number (wear, "worst-duty") > 1);
  assert_near (get_number (wear, "worst-x"), x, 0);
  assert_near (get_number (wear, "worst-y"), y, 0);
  fail_if (gst_structure_has_field (wear, "array-temperature"));
  fail_if (pop_wear (rig));
}

GST_START_TEST (test_wear_adds_up_over_time)
{
  g_autoptr (Rig) rig = rig_new ("view=wear", "format=RGBx");

  rig_set_input (rig, 3, 2, 10, 4, 2);
  rig_show (rig, level_white);
  fail_if (pop_wear (rig));
  rig_show (rig, level_dot);
  assert_wear (rig, 1, 20.5 / 40, 1, 5, 2);
  /* Always on is red, and balanced is white. */
  fail_unless (rig_sample (rig, 0, 5, 2) > 4 * rig_sample (rig, 2, 5, 2));
  for (guint c = 0; c < 3; c++)
    assert_near (rig_sample (rig, c, 0, 0), 0.95, 0.05);

  /* Parked mirrors rest on neither side, and new caps are the same mirrors. */
  rig_set_input (rig, 1, 8, 10, 4, 1);
  g_object_set (rig->sim, "parked", TRUE, NULL);
  rig_show (rig, level_black);
  assert_wear (rig, 1, 20.5 / 40, 1, 5, 2);

  /* Unlit ones still move. */
  g_object_set (rig->sim, "parked", FALSE, "led-enable", 0, "message-interval",
      G_MAXUINT64, NULL);
  for (guint i = 0; i < 3; i++)
    rig_show (rig, level_black);
  fail_unless (rig_sample (rig, 2, 0, 0) > 2 * rig_sample (rig, 0, 0, 0));
  gst_harness_push_event (rig->harness, gst_event_new_eos ());
  assert_wear (rig, 4, 20.5 / 160, 0.125, 0, 0);

  GstSegment segment;
  gst_segment_init (&segment, GST_FORMAT_TIME);
  gst_harness_push_event (rig->harness, gst_event_new_flush_start ());
  gst_harness_push_event (rig->harness, gst_event_new_flush_stop (TRUE));
  gst_harness_push_event (rig->harness, gst_event_new_segment (&segment));
  g_object_set (rig->sim, "message-interval", (guint64) 0, NULL);
  rig_show (rig, level_white);
  assert_wear (rig, 1, 1, 1, 0, 0);
}
GST_END_TEST;

DLP_CHECK_MAIN (sim_wear, {
  ADD_TEST (test_table_6);
  ADD_TABLE_TEST (test_worked_temperatures, examples);
  ADD_TEST (test_wear_adds_up_over_time);
})
