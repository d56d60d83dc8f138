/* SPDX-License-Identifier: LGPL-2.1-or-later */

/* What the benchmark programs share: a timer and an element to time. */

#pragma once

#include <gst/check/gstharness.h>

#include <time.h>

/* Different frames are taken in turn, so that none stays in the near caches. */
#define BENCH_N_FRAMES 4

typedef struct
{
  /* Does the work once. Jobs without either function are passed over. */
  void (*run) (gpointer data);
  /* Or does it in its own way, and returns the seconds that it takes once. */
  gdouble (*measure) (gpointer data);
  gpointer data;
  /* Else the calling thread's processor time is counted. */
  gboolean wall_clock;

  /* The result: the median time of one run. */
  gdouble seconds;
} BenchJob;

/* Times the jobs in turn, round after round, so that all meet the same load.
 * Takes about half a second for each. */
void bench_time_jobs (BenchJob *jobs, guint n_jobs);

gdouble bench_now (clockid_t clock);

/* Sorts @values. */
gdouble bench_median (gdouble *values, guint n_values);

typedef struct
{
  GstHarness *harness;
  GstBuffer *frames[BENCH_N_FRAMES];
  guint n_pushed;
  gint width, height;
} BenchElement;

/* Starts @launch, whose output has the caps @output and is dropped. Its frames
 * are those of "videotestsrc ! @source": caps, and maybe more elements. */
BenchElement *bench_element_new (const gchar *source, const gchar *launch,
    const gchar *output);
void bench_element_free (BenchElement *self);

/* Pushes one frame through a BenchElement: a BenchJob's run function. */
void bench_element_push (gpointer element);
