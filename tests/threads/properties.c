/* SPDX-License-Identifier: LGPL-2.1-or-later */

/* Changes every mutable property from other threads during play, seeks and
 * state changes. */

#include "tests/check/common/check.h"

#include <gst/dlp/dlp.h>

#define ROUNDS 12
#define RACE_EXIT_STATUS 66
#define SOURCE "videotestsrc ! video/x-raw,width=64,height=36 ! "
#define EMULATED \
  " emulate=true preview-sink=fakesink still-warning=0.001 sync=false"

static const gchar *const pipelines[] = {
  SOURCE
  "dlpformat ! video/x-dlp-bitplanes,width=48,height=32 ! dlpsim ! fakesink",
  SOURCE "dlpformat ! dlpsim view=camera ! fakesink",
  SOURCE "dlpformat ! dlpsim view=wear ! fakesink",
  SOURCE "dlpformat ! video/x-dlp-bitplanes,format=GRAY ! dlppack ! fakesink",
  SOURCE "dlpformat ! dlpsink board=dlpdlcr2000evm" EMULATED,
  SOURCE "dlpformat ! dlpsink board=pico-kit" EMULATED,
  SOURCE "dlpformat ! dlpsink board=discovery4100" EMULATED,
};

typedef struct
{
  GPtrArray *elements;
  guint seed;
  gint stop;
  guint changes;
} Meddler;

/* Text and other types get their default. */
static void
draw_value (GRand *random, GParamSpec *spec, GValue *value)
{
  /* Near the default, so that sizes and thread counts stay small. */
  gint step = g_rand_int_range (random, -2, 3);

  g_param_value_set_default (spec, g_value_init (value, spec->value_type));
  if (G_IS_PARAM_SPEC_ENUM (spec)) {
    const GEnumClass *choices = G_PARAM_SPEC_ENUM (spec)->enum_class;
    g_value_set_enum (value,
        choices->values[g_rand_int (random) % choices->n_values].value);
  } else if (G_IS_PARAM_SPEC_FLAGS (spec)) {
    g_value_set_flags (value, g_rand_int (random));
  } else if (G_IS_PARAM_SPEC_BOOLEAN (spec)) {
    g_value_set_boolean (value, step > 0);
  } else if (G_IS_PARAM_SPEC_INT (spec)) {
    g_value_set_int (value, g_value_get_int (value) + step);
  } else if (G_IS_PARAM_SPEC_UINT (spec)) {
    g_value_set_uint (value, g_value_get_uint (value) + ABS (step));
  } else if (G_IS_PARAM_SPEC_UINT64 (spec)) {
    g_value_set_uint64 (value, g_value_get_uint64 (value) + ABS (step));
  } else if (G_IS_PARAM_SPEC_DOUBLE (spec)) {
    g_value_set_double (value, g_value_get_double (value) + step * 0.75);
  }
  g_param_value_validate (spec, value);
}

static void
meddle_with (Meddler *self, GRand *random, GObject *element)
{
  guint n_specs;
  g_autofree GParamSpec **specs =
      g_object_class_list_properties (G_OBJECT_GET_CLASS (element), &n_specs);

  for (guint i = 0; i < n_specs; i++) {
    GParamSpec *target = g_param_spec_get_redirect_target (specs[i]);
    GParamSpec *spec = target ? target : specs[i];
    g_auto (GValue) value = G_VALUE_INIT, seen = G_VALUE_INIT;

    g_object_get_property (element, spec->name, &seen);
    if (spec->flags & GST_PARAM_MUTABLE_PLAYING) {
      draw_value (random, spec, &value);
      /* Half go back to the default, so that the stream often runs. */
      if (g_rand_boolean (random))
        g_param_value_set_default (spec, &value);
      g_object_set_property (element, spec->name, &value);
      self->changes++;
    }
  }
  if (GST_IS_DLP_CONTROL (element))
    gst_dlp_control_set_freeze (GST_DLP_CONTROL (element), FALSE, NULL);
}

static gpointer
meddle (gpointer data)
{
  Meddler *self = data;
  g_autoptr (GRand) random = g_rand_new_with_seed (self->seed);

  do {
    for (guint i = 0; i < self->elements->len; i++)
      meddle_with (self, random, self->elements->pdata[i]);
    g_usleep (2000);
  } while (!g_atomic_int_get (&self->stop));
  return NULL;
}

static GPtrArray *
find_our_elements (GstElement *pipeline)
{
  GPtrArray *elements = g_ptr_array_new ();

  for (GList *child = GST_BIN_CHILDREN (pipeline); child; child = child->next) {
    if (g_str_has_prefix (G_OBJECT_TYPE_NAME (child->data), "GstDlp"))
      g_ptr_array_add (elements, child->data);
  }
  return elements;
}

static void
restore_defaults (gpointer element, gpointer unused)
{
  guint n_specs;
  g_autofree GParamSpec **specs =
      g_object_class_list_properties (G_OBJECT_GET_CLASS (element), &n_specs);

  for (guint i = 0; i < n_specs; i++) {
    if (specs[i]->flags & GST_PARAM_MUTABLE_PLAYING)
      g_object_set_property (element, specs[i]->name,
          g_param_spec_get_default_value (specs[i]));
  }
}

GST_START_TEST (properties_change_from_other_threads)
{
  static const GstState states[] = { GST_STATE_PAUSED, GST_STATE_READY,
    GST_STATE_NULL };
  g_autoptr (GstElement) pipeline =
      gst_object_ref_sink (gst_parse_launch (pipelines[__i__], NULL));
  g_autoptr (GPtrArray) elements = find_our_elements (pipeline);

  /* Many mixes are errors, such as a pattern larger than the DMD. */
  gst_pipeline_set_auto_flush_bus (GST_PIPELINE (pipeline), FALSE);
  gst_bus_set_flushing (GST_ELEMENT_BUS (pipeline), TRUE);

  for (guint round = 0; round < ROUNDS; round++) {
    Meddler meddlers[] = { { elements, 2 * round },
      { elements, 2 * round + 1 } };

    /* Each round begins with a stream that runs, whatever the last left. */
    gst_element_set_state (pipeline, GST_STATE_NULL);
    g_ptr_array_foreach (elements, restore_defaults, NULL);
    gst_element_set_state (pipeline, GST_STATE_PLAYING);
    assert_equals_int (gst_element_get_state (pipeline, NULL, NULL,
                           60 * GST_SECOND),
        GST_STATE_CHANGE_SUCCESS);

    GThread *threads[] = { g_thread_new ("meddler", meddle, &meddlers[0]),
      g_thread_new ("meddler", meddle, &meddlers[1]) };
    g_usleep (20000);
    gst_element_seek_simple (pipeline, GST_FORMAT_TIME, GST_SEEK_FLAG_FLUSH,
        round * GST_SECOND);
    g_usleep (10000);
    gst_element_set_state (pipeline, states[round % G_N_ELEMENTS (states)]);
    gst_element_set_state (pipeline, GST_STATE_PLAYING);
    g_usleep (10000);

    for (guint i = 0; i < G_N_ELEMENTS (threads); i++) {
      g_atomic_int_set (&meddlers[i].stop, TRUE);
      g_thread_join (threads[i]);
      fail_unless (meddlers[i].changes > 0);
    }
  }
  gst_element_set_state (pipeline, GST_STATE_NULL);
}
GST_END_TEST;

static gpointer
add_one (gpointer counter)
{
  ++*(volatile gint *) counter;
  return NULL;
}

/* The locks and suppressions beside this file must not blind the sanitizer. */
GST_START_TEST (a_race_is_seen)
{
  gint counter = 0;
  GThread *thread = g_thread_new ("racer", add_one, &counter);

  g_usleep (100000);
  add_one (&counter);
  g_thread_join (thread);
}
GST_END_TEST;

DLP_CHECK_MAIN (threads, {
  ADD_TABLE_TEST (properties_change_from_other_threads, pipelines);
  tcase_add_exit_test (tests, a_race_is_seen, RACE_EXIT_STATUS);
})
