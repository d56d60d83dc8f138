/* SPDX-License-Identifier: LGPL-2.1-or-later */

/* Times dlppack beside a copy of its output, and the chain that ends in it. */

#include "bench.h"
#include "gst/pixel/kernels.h"

#include <stdio.h>
#include <string.h>

#define N_PATTERNS 24
#define FRAME_SIZE ((gsize) 1920 * 1080 * 4)
#define PLANE_SIZE (FRAME_SIZE / 32)
#define MAX_TIERS 4
#define SIZE "width=1920,height=1080,framerate=1440/1"
#define GRAY "video/x-raw,format=GRAY8," SIZE
#define PACKED "video/x-raw,format=BGRx"

/* Two frames' worth, so that a plane is not packed straight from the cache. */
static GstBuffer *planes[2 * N_PATTERNS];

static void
copy_frame (gpointer memory)
{
  static guint number;
  /* Keeps the compiler from seeing that nobody reads the copy. */
  void *(*volatile copy) (void *, const void *, size_t) = memcpy;

  copy (memory, (guint8 *) memory + (1 + number++ % 2) * FRAME_SIZE,
      FRAME_SIZE);
}

static void
pack_frame (gpointer harness)
{
  static guint number;

  for (guint i = 0; i < N_PATTERNS; i++)
    gst_harness_push (harness,
        gst_buffer_ref (planes[number++ % G_N_ELEMENTS (planes)]));
  gst_buffer_unref (gst_harness_pull (harness));
}

static void
run_chain (gpointer data)
{
  BenchElement *chain = data;
  guint before = gst_harness_buffers_received (chain->harness);

  for (guint i = 0; i < N_PATTERNS; i++)
    bench_element_push (chain);
  if (gst_harness_buffers_received (chain->harness) != before + 1)
    g_error ("%d patterns did not make one frame", N_PATTERNS);
}

static void
print_row (const gchar *name, const gchar *tier, const BenchJob *job,
    const BenchJob *peer)
{
  printf ("| %s%s | %.2f | %.1f | %.0f |\n", name, tier, job->seconds * 1000,
      job->seconds / peer->seconds, N_PATTERNS / job->seconds);
}

int
main (int argc, char **argv)
{
  g_autofree guint8 *memory = g_malloc (3 * FRAME_SIZE);
  BenchJob jobs[1 + 2 * MAX_TIERS] = { { copy_frame, .data = memory } };
  gint n = 0;

  gst_init (&argc, &argv);
  for (gsize i = 0; i < 3 * FRAME_SIZE; i++)
    memory[i] = (guint32) (i * 2654435761u) >> 24;
  for (guint i = 0; i < G_N_ELEMENTS (planes); i++)
    planes[i] = gst_buffer_new_memdup (memory + i * PLANE_SIZE, PLANE_SIZE);

  for (; n < MAX_TIERS && dlp_kernels_get_tier (n); n++) {
    g_setenv ("GST_DLP_KERNELS", dlp_kernels_get_tier (n), TRUE);

    GstHarness *alone = gst_harness_new ("dlppack");
    gst_harness_set_caps_str (alone,
        "video/x-dlp-bitplanes,format=GRAY,depth=1," SIZE, PACKED);
    jobs[1 + 2 * n] = (BenchJob){ pack_frame, .data = alone };
    jobs[2 + 2 * n] = (BenchJob){ run_chain,
      .data = bench_element_new (GRAY,
          "dlpformat mode=pattern depth=1 ! dlppack", PACKED) };
  }
  bench_time_jobs (jobs, 1 + 2 * n);

  puts ("| 24 patterns of 1920x1080 | ms | Times `memcpy` | Patterns a second |"
        "\n|---|--:|--:|--:|");
  print_row ("`memcpy` of the output's 8.3 MB", "", jobs, jobs);
  for (gint i = n - 1; i >= 0; i--) {
    print_row ("`dlppack`, tier ", dlp_kernels_get_tier (i), &jobs[1 + 2 * i],
        jobs);
    gst_harness_teardown (jobs[1 + 2 * i].data);
  }
  for (gint i = n - 1; i >= 0; i--) {
    print_row ("GRAY8 through `dlpformat` and `dlppack`, tier ",
        dlp_kernels_get_tier (i), &jobs[2 + 2 * i], jobs);
    bench_element_free (jobs[2 + 2 * i].data);
  }
  return 0;
}
