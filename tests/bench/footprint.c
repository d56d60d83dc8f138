/* SPDX-License-Identifier: LGPL-2.1-or-later */

/* Measures how soon dlpformat starts, its latency and its memory. */

#include "bench.h"

#include <gst/video/video.h>

#include <malloc.h>
#include <stdio.h>
#include <sys/wait.h>
#include <unistd.h>

#define N_STARTS 9
#define N_FRAMES 100000
#define PLANES "video/x-dlp-bitplanes"

static gssize
heap_size (void)
{
  struct mallinfo2 heap = mallinfo2 ();

  return heap.uordblks + heap.hblkhd;
}

static GstCaps *
new_caps (gint width, gint height)
{
  GstVideoInfo info;

  gst_video_info_set_format (&info, GST_VIDEO_FORMAT_I420, width, height);
  return gst_video_info_to_caps (&info);
}

static GstBuffer *
new_frame (gint width, gint height)
{
  gsize size = width * height * 3 / 2;
  GstBuffer *frame = gst_buffer_new_allocate (NULL, size, NULL);

  gst_buffer_memset (frame, 0, 100, size);
  return frame;
}

/* Returns with the first frame's planes waiting in the harness. */
static GstHarness *
start (const gchar *launch, GstCaps *caps, GstBuffer *frame)
{
  GstHarness *harness = gst_harness_new_parse (launch);

  gst_harness_set_sink_caps_str (harness, PLANES);
  gst_harness_set_src_caps (harness, caps);
  if (gst_harness_push (harness, gst_buffer_ref (frame)) != GST_FLOW_OK)
    g_error ("%s does not run", launch);
  return harness;
}

/* In a new process, which has neither loaded the plugin nor made a table. */
static gdouble
time_first_frame (clockid_t clock)
{
  gdouble seconds = 0;
  int ends[2];

  if (pipe (ends) != 0)
    g_error ("No pipe");
  if (fork () == 0) {
    GstBuffer *frame;
    GstCaps *caps;

    gst_init (NULL, NULL);
    frame = new_frame (1920, 1080);
    caps = new_caps (1920, 1080);
    seconds = -bench_now (clock);
    start ("dlpformat", caps, frame);
    seconds += bench_now (clock);
    _exit (write (ends[1], &seconds, sizeof seconds) != sizeof seconds);
  }
  close (ends[1]);
  if (read (ends[0], &seconds, sizeof seconds) != sizeof seconds)
    g_error ("No first frame");
  close (ends[0]);
  wait (NULL);
  return seconds;
}

/* The heap that a running element holds, beyond its output buffer. */
static gssize
measure_memory (guint n_threads, gint width, gint height)
{
  g_autofree gchar *launch =
      g_strdup_printf ("dlpformat n-threads=%u", n_threads);
  g_autoptr (GstBuffer) frame = new_frame (width, height);
  gssize before = heap_size (), used;
  GstHarness *harness = start (launch, new_caps (width, height), frame);

  used = heap_size () - before - width * height * 3;
  gst_harness_teardown (harness);
  return used;
}

static void
print_memory (gint width, gint height)
{
  gssize one = measure_memory (1, width, height);
  gssize each = measure_memory (2, width, height) - one;

  printf (
      "| Memory beyond the pooled buffers, %dx%d | %zd kB, and %zd kB "
      "(%.0f rows of output) for each further thread | a few rows a thread |\n",
      width, height, one / 1000, each / 1000, each / (width * 3.0));
}

static void
print_long_run (void)
{
  g_autoptr (GstBuffer) frame = new_frame (64, 36);
  GstHarness *harness = start ("dlpformat", new_caps (64, 36), frame);
  gssize before = 0;

  printf (
      "| Frames held back, and latency declared | %u, and %.0f ms | none |\n",
      1 - gst_harness_buffers_received (harness),
      gst_harness_query_latency (harness) * 1e-6);
  gst_harness_set_drop_buffers (harness, TRUE);
  /* The first frames fill the pool. */
  for (gint i = -BENCH_N_FRAMES; i < N_FRAMES; i++) {
    if (i == 0)
      before = heap_size ();
    if (gst_harness_push (harness, gst_buffer_ref (frame)) != GST_FLOW_OK)
      g_error ("Frame %d does not pass", i);
  }
  printf ("| Growth of the heap over %d frames | %zd bytes | none |\n",
      N_FRAMES, heap_size () - before);
  gst_harness_teardown (harness);
}

int
main (int argc, char **argv)
{
  gdouble wall[N_STARTS], processor[N_STARTS];

  for (guint i = 0; i < N_STARTS; i++) {
    wall[i] = time_first_frame (CLOCK_MONOTONIC);
    processor[i] = time_first_frame (CLOCK_PROCESS_CPUTIME_ID);
  }
  printf ("| I420 to 24 planes | Measured | Target |\n|---|---|---|\n"
          "| From loading the plugin to the first 1080p frame | %.1f ms, with "
          "%.1f ms of processor time | "
          "under 20 ms |\n",
      bench_median (wall, N_STARTS) * 1e3,
      bench_median (processor, N_STARTS) * 1e3);

  gst_init (&argc, &argv);
  print_long_run ();
  print_memory (1920, 1080);
  print_memory (6144, 3456);
  return 0;
}
