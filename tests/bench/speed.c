/* SPDX-License-Identifier: LGPL-2.1-or-later */

/* Times dlpformat and dlpsim beside their peers.
 *
 *   speed [WORD]   only the rows whose name holds WORD, and their peers */

#include "bench.h"
#include "gst/pixel/kernels.h"

#include <stdio.h>
#include <string.h>
#include <sys/resource.h>

#define OUTPUT_SIZE (1920 * 1080 * 3)
#define LARGE_SIZE (6144 * 3456 * 3)
#define FFMPEG_FRAMES 100
/* Frames between the start and the end of a thread, in the row of two elements.
 */
#define PAIR_FRAMES 50

#define SIZED(format, w, h) \
  "video/x-raw,format=" format ",width=" #w ",height=" #h ",framerate=60/1"
#define HD(format) SIZED (format, 1920, 1080)
#define PLANES "video/x-dlp-bitplanes"
#define PICO SIZED ("BGRx", 640, 360) ",pixel-aspect-ratio=1/1"
#define WHOLE_JOB HD ("I420"), "dlpformat", PLANES

typedef enum
{
  ELEMENT,
  ELEMENT_BY_WALL_CLOCK,
  TWO_ELEMENTS,
  COPY_IN_TURN,
  COPY_IN_CACHE,
  COPY_LARGE,
  ZSCALE,
} Kind;

typedef struct
{
  /* Up to any colon, it is also what other rows call this one. */
  const gchar *name;
  /* As for bench_element_new(). Without them, a row of ELEMENT only compares
   * the row above with another peer. */
  const gchar *source, *launch, *output;
  /* The row to compare with, and the speed that is asked for relative to it. */
  const gchar *peer;
  gdouble target;
  const gchar *tier;
  Kind kind;
  /* For a rate in planes a second. */
  guint n_planes;
  /* Compares the time for a pixel, not for a frame. */
  gboolean per_pixel;
} Work;

#define GAMMA "gamma `videoconvert`"
#define I420 "I420"

static const Work works[] = {
  { "`videoconvert`: I420 to BGRx, nothing else", HD ("I420"), "videoconvert",
      HD ("BGRx") },
  { GAMMA ": `gamma-mode=remap dither=bayer` to linear RGB, no split",
      HD ("I420"), "videoconvert gamma-mode=remap dither=bayer",
      HD ("RGB") ",colorimetry=1:1:1:1" },
  { "`zscale`: FFmpeg, to linear RGB with ordered dither, no split",
      .kind = ZSCALE },
  { "`memcpy`: the output's 6.2 MB, from four frames in turn",
      .kind = COPY_IN_TURN },
  { "cached `memcpy`: the same, always from one frame", .kind = COPY_IN_CACHE },

  { I420 ": to 24 planes with degamma and blue noise, best tier", WHOLE_JOB,
      GAMMA, 3 },
  { "Tier `avx512`", WHOLE_JOB, "`zscale`", 2, "avx512" },
  { "Tier `avx512`", .peer = "`memcpy`", 0.25 },
  { "Tier `avx512`", .peer = "cached `memcpy`" },
  { "Tier `avx2`", WHOLE_JOB, GAMMA, 3.5, "avx2" },
  { "Tier `neon`", WHOLE_JOB, GAMMA, 0, "neon" },
  { "Tier `orc`", WHOLE_JOB, GAMMA, 1.2, "orc" },
  { "Tier `c`", WHOLE_JOB, GAMMA, 0, "c" },

  { "From NV12", HD ("NV12"), "dlpformat", PLANES, I420, 0.8 },
  { "From BGRx", HD ("BGRx"), "dlpformat", PLANES, I420, 0.8 },
  { "From I420_10LE", HD ("I420_10LE"), "dlpformat", PLANES, I420, 0.4 },
  { "From P010_10LE", HD ("P010_10LE"), "dlpformat", PLANES, I420, 0.4 },
  { "From YUY2", HD ("YUY2"), "dlpformat", PLANES, I420 },
  { "From RGB", HD ("RGB"), "dlpformat", PLANES, I420 },
  { "From 720p, scaled up", SIZED ("I420", 1280, 720), "dlpformat dmd=dlp9500",
      PLANES, I420 },
  { "Scaled down to XGA", HD ("I420"), "dlpformat dmd=dlp7000", PLANES, I420 },
  { "Turned by 90 degrees", HD ("I420"), "dlpformat video-direction=90r",
      PLANES, I420 },
  { "From HDR10", HD ("I420_10LE") ",colorimetry=bt2100-pq", "dlpformat",
      PLANES, I420 },
  { "With `led-primaries` and `max-gain`", HD ("I420"),
      "dlpformat led-primaries=<0.7,0.3,0.2,0.7,0.14,0.04> max-gain=4", PLANES,
      I420 },
  { "With `dither=error-diffusion`", HD ("I420"),
      "dlpformat dither=error-diffusion", PLANES, I420 },
  { "To 36 planes", HD ("I420"), "dlpformat depth=12", PLANES, I420 },

  { "Size 640x360", SIZED ("I420", 640, 360), "dlpformat", PLANES, I420,
      .per_pixel = TRUE },
  { "Size 1024x768", SIZED ("I420", 1024, 768), "dlpformat", PLANES, I420,
      .per_pixel = TRUE },
  { "Size 3840x2160", SIZED ("I420", 3840, 2160), "dlpformat", PLANES, I420,
      .per_pixel = TRUE },
  { "Size 6144x3456", SIZED ("I420", 6144, 3456), "dlpformat", PLANES, I420,
      .per_pixel = TRUE },

  { "Size 6144x3456", .peer = "large `memcpy`" },
  { "large `memcpy`: that output's 64 MB", .kind = COPY_LARGE },

  { "XGA GRAY8 to 8 planes", SIZED ("GRAY8", 1024, 768), "dlpformat", PLANES,
      .target = 32552, .n_planes = 8 },
  { "XGA GRAY8 to 1 plane, `mode=pattern`", SIZED ("GRAY8", 1024, 768),
      "dlpformat mode=pattern depth=1", PLANES, .n_planes = 1 },

  { "`videoconvertscale`: 720p I420 to 640x360 BGRx, `method=catrom`",
      SIZED ("I420", 1280, 720), "videoconvertscale method=catrom", PICO },
  { "Pico path: the same, dithered for a 6-bit bus", SIZED ("I420", 1280, 720),
      "dlpformat", PICO ",dlp-bus-depth=6", "`videoconvertscale`", 1.25 },

  { "one thread: by the wall clock", WHOLE_JOB, .kind = ELEMENT_BY_WALL_CLOCK },
  { "Two threads", HD ("I420"), "dlpformat n-threads=2", PLANES, "one thread",
      1.7, .kind = ELEMENT_BY_WALL_CLOCK },
  { "Two threads with an element each", WHOLE_JOB, "one thread",
      .kind = TWO_ELEMENTS },

  { "`dlpsim view=eye` of 24 planes", HD ("I420") " ! dlpformat ! " PLANES,
      "dlpsim", HD ("BGRx"), I420, 0.5 },
};

#define N_WORKS G_N_ELEMENTS (works)

static BenchJob jobs[N_WORKS];
static BenchElement *elements[N_WORKS][2];

static void
copy_output (gpointer data)
{
  static guint8 from[LARGE_SIZE], to[LARGE_SIZE];
  static guint number;
  /* Keeps the compiler from seeing that nobody reads the copy. */
  void *(*volatile copy) (void *, const void *, size_t) = memcpy;
  Kind kind = GPOINTER_TO_INT (data);
  gsize frame = kind == COPY_IN_TURN ? number % BENCH_N_FRAMES : 0;

  if (number++ == 0)
    memset (from, 1, sizeof from);
  copy (to, from + frame * OUTPUT_SIZE,
      kind == COPY_LARGE ? LARGE_SIZE : OUTPUT_SIZE);
}

static gdouble
time_of_children (void)
{
  struct rusage usage;

  getrusage (RUSAGE_CHILDREN, &usage);
  return (GST_TIMEVAL_TO_TIME (usage.ru_utime) +
             GST_TIMEVAL_TO_TIME (usage.ru_stime)) *
      1e-9;
}

/* The processor time that FFmpeg takes for @n_frames, or -1. */
static gdouble
run_ffmpeg (guint n_frames)
{
  g_autofree gchar *command = g_strdup_printf (
      "ffmpeg -v error -nostdin -filter_threads 1 -f lavfi -i "
      "testsrc2=size=1920x1080 -frames:v %u -vf format=yuv420p,loop=-1:%d,"
      "setparams=colorspace=bt709:color_trc=bt709:color_primaries=bt709:"
      "range=tv,zscale=t=linear:dither=ordered,format=gbrp -f null -",
      n_frames, BENCH_N_FRAMES);
  gdouble before = time_of_children ();
  gint status = 1;

  if (!g_spawn_command_line_sync (command, NULL, NULL, &status, NULL) || status)
    return -1;
  return time_of_children () - before;
}

/* The difference leaves out the program's start. */
static gdouble
measure_zscale (gpointer data)
{
  return (run_ffmpeg (BENCH_N_FRAMES + FFMPEG_FRAMES) -
             run_ffmpeg (BENCH_N_FRAMES)) /
      FFMPEG_FRAMES;
}

static gpointer
push_frames (gpointer element)
{
  for (guint i = 0; i < PAIR_FRAMES; i++)
    bench_element_push (element);
  return NULL;
}

static gdouble
measure_two_elements (gpointer data)
{
  BenchElement **pair = data;
  gdouble begin = bench_now (CLOCK_MONOTONIC);
  GThread *thread = g_thread_new ("second", push_frames, pair[1]);

  push_frames (pair[0]);
  g_thread_join (thread);
  return (bench_now (CLOCK_MONOTONIC) - begin) / (2 * PAIR_FRAMES);
}

static gint
short_length (const gchar *name)
{
  return strcspn (name, ":");
}

/* Returns the first work with that name, or short name. */
static guint
find_work (const gchar *name)
{
  gint length = short_length (name);
  guint i = 0;

  while (short_length (works[i].name) != length ||
      strncmp (works[i].name, name, length) != 0)
    i++;
  return i;
}

/* Leaves the job empty if this machine cannot do it. */
static void
prepare (guint index)
{
  const Work *work = &works[index];
  BenchJob *job = &jobs[index];
  BenchElement **pair = elements[index];
  DlpKernels kernels;

  if (job->run || job->measure || !dlp_kernels_init (&kernels, work->tier))
    return;
  g_setenv ("GST_DLP_KERNELS", kernels.name, TRUE);
  for (guint i = 0; work->launch && i <= (work->kind == TWO_ELEMENTS); i++)
    pair[i] = bench_element_new (work->source, work->launch, work->output);

  if (work->kind == ZSCALE)
    job->measure = run_ffmpeg (1) >= 0 ? measure_zscale : NULL;
  else if (work->kind == TWO_ELEMENTS)
    *job = (BenchJob){ .measure = measure_two_elements, .data = pair };
  else if (work->launch)
    *job = (BenchJob){ .run = bench_element_push,
      .data = pair[0],
      .wall_clock = work->kind == ELEMENT_BY_WALL_CLOCK };
  else
    *job =
        (BenchJob){ .run = copy_output, .data = GINT_TO_POINTER (work->kind) };
}

static gdouble
count_pixels (guint index)
{
  return elements[index][0]->width * elements[index][0]->height;
}

static void
print_row (const Work *work)
{
  guint own = find_work (work->name);
  guint peer = work->peer ? find_work (work->peer) : own;
  gdouble seconds = jobs[own].seconds, speed = 0;

  if (seconds == 0)
    return;
  printf ("| %s | %.3f | ", work->name, seconds * 1e3);
  if (work->n_planes) {
    speed = work->n_planes / seconds;
    printf ("%.0f planes/s ", speed);
  } else if (work->peer && jobs[peer].seconds > 0) {
    speed = jobs[peer].seconds / seconds;
    if (work->per_pixel)
      speed *= count_pixels (own) / count_pixels (peer);
    printf ("%.2f × %s%s ", speed, work->peer,
        work->per_pixel ? ", by the pixel" : "");
  }
  if (work->target == 0)
    printf ("| |\n");
  else
    printf ("| %g, %s |\n", work->target,
        speed == 0                  ? "no peer here"
            : speed >= work->target ? "met"
                                    : "missed");
}

int
main (int argc, char **argv)
{
  gst_init (&argc, &argv);
  for (guint i = 0; i < N_WORKS; i++) {
    if (argc > 1 && !strstr (works[i].name, argv[1]))
      continue;
    prepare (find_work (works[i].name));
    if (works[i].peer)
      prepare (find_work (works[i].peer));
  }
  bench_time_jobs (jobs, N_WORKS);

  printf ("| Work, at 1080p unless stated | ms a frame | Speed | Target |\n"
          "|---|--:|---|---|\n");
  for (guint i = 0; i < N_WORKS; i++)
    print_row (&works[i]);
  for (guint i = 0; i < 2 * N_WORKS; i++)
    g_clear_pointer (&elements[i / 2][i % 2], bench_element_free);
  return 0;
}
