/* SPDX-License-Identifier: LGPL-2.1-or-later */

#include "bench.h"

#include <stdlib.h>

#define N_ROUNDS 15
#define ROUND_SECONDS 0.025

gdouble
bench_now (clockid_t clock)
{
  struct timespec time;

  clock_gettime (clock, &time);
  return time.tv_sec + time.tv_nsec * 1e-9;
}

static int
compare (const void *a, const void *b)
{
  gdouble x = *(const gdouble *) a, y = *(const gdouble *) b;

  return (x > y) - (x < y);
}

gdouble
bench_median (gdouble *values, guint n_values)
{
  qsort (values, n_values, sizeof *values, compare);
  return values[n_values / 2];
}

/* Runs @job for @seconds at least, and returns the time of one run. */
static gdouble
repeat (const BenchJob *job, gdouble seconds)
{
  clockid_t clock = job->wall_clock ? CLOCK_MONOTONIC : CLOCK_THREAD_CPUTIME_ID;
  gdouble begin = bench_now (clock), elapsed;
  guint n = 0;

  /* Reading a processor clock is a system call, so it is done seldom. */
  do {
    for (guint end = n + n / 4 + 1; n < end; n++)
      job->run (job->data);
    elapsed = bench_now (clock) - begin;
  } while (elapsed < seconds);
  return elapsed / n;
}

void
bench_time_jobs (BenchJob *jobs, guint n_jobs)
{
  g_autofree gdouble *times = g_new0 (gdouble, n_jobs * N_ROUNDS);

  for (guint round = 0; round < N_ROUNDS; round++) {
    for (guint i = 0; i < n_jobs; i++) {
      gdouble *time = &times[i * N_ROUNDS + round];

      if (jobs[i].measure) {
        *time = jobs[i].measure (jobs[i].data);
      } else if (jobs[i].run) {
        /* The job before has emptied the caches. */
        repeat (&jobs[i], ROUND_SECONDS / 4);
        *time = repeat (&jobs[i], ROUND_SECONDS);
      }
    }
  }
  for (guint i = 0; i < n_jobs; i++)
    jobs[i].seconds = bench_median (times + i * N_ROUNDS, N_ROUNDS);
}

/* Returns the caps of the frames. */
static GstCaps *
make_frames (BenchElement *self, const gchar *source)
{
  g_autofree gchar *launch = g_strdup_printf (
      "videotestsrc pattern=colors ! %s ! identity drop-allocation=true",
      source);
  GstHarness *harness = gst_harness_new_parse (launch);
  g_autoptr (GstBuffer) frame = NULL;
  GstCaps *caps;

  gst_harness_set_blocking_push_mode (harness);
  gst_harness_play (harness);
  frame = gst_harness_pull (harness);
  if (!frame)
    g_error ("%s gives no frame", launch);
  caps = gst_pad_get_current_caps (harness->sinkpad);
  for (guint i = 0; i < BENCH_N_FRAMES; i++) {
    self->frames[i] = gst_buffer_copy_deep (frame);
    /* Only a stream's first frame has this flag. */
    GST_BUFFER_FLAG_UNSET (self->frames[i], GST_BUFFER_FLAG_DISCONT);
  }
  gst_harness_teardown (harness);
  return caps;
}

BenchElement *
bench_element_new (const gchar *source, const gchar *launch,
    const gchar *output)
{
  BenchElement *self = g_new0 (BenchElement, 1);
  GstCaps *caps = make_frames (self, source);

  gst_structure_get (gst_caps_get_structure (caps, 0), "width", G_TYPE_INT,
      &self->width, "height", G_TYPE_INT, &self->height, NULL);
  self->harness = gst_harness_new_parse (launch);
  gst_harness_set_drop_buffers (self->harness, TRUE);
  gst_harness_set_sink_caps_str (self->harness, output);
  gst_harness_set_src_caps (self->harness, caps);
  bench_element_push (self);
  return self;
}

void
bench_element_free (BenchElement *self)
{
  gst_harness_teardown (self->harness);
  for (guint i = 0; i < BENCH_N_FRAMES; i++)
    gst_buffer_unref (self->frames[i]);
  g_free (self);
}

void
bench_element_push (gpointer element)
{
  BenchElement *self = element;
  GstBuffer *frame = self->frames[self->n_pushed++ % BENCH_N_FRAMES];
  GstFlowReturn flow = gst_harness_push (self->harness, gst_buffer_ref (frame));

  if (flow != GST_FLOW_OK)
    g_error ("A frame does not pass: %s", gst_flow_get_name (flow));
}
