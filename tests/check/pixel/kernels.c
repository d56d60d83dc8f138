/* SPDX-License-Identifier: LGPL-2.1-or-later */

/* Holds every tier of kernels to the C reference, byte for byte, on seeded
 * random rows of many lengths and alignments. Prints TAP.
 *
 * Each kernel runs twice on the same numbers. All of its rows are compared
 * afterwards, margins and inputs too, and most rows begin or end at a page that
 * cannot be touched. */

#include "gst/pixel/kernels.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/mman.h>

#define N_ROWS 12
/* A multiple of every page size. */
#define SLOT 65536
#define MARGIN 80
#define MAX_LENGTH 4200
#define N_TRIALS 450

typedef struct
{
  const DlpKernels *kernels;
  uint32_t state;
  int n;
  uint8_t *memory;
  int n_rows;
  struct
  {
    uint8_t *begin, *end;
  } rows[N_ROWS];
} Trial;

static uint32_t
next (Trial *t)
{
  t->state ^= t->state << 13;
  t->state ^= t->state >> 17;
  t->state ^= t->state << 5;
  return t->state;
}

static int
between (Trial *t, int low, int high)
{
  return low + (int) (next (t) % (high - low + 1));
}

/* Random bytes, at a multiple of @alignment. */
static void *
new_row (Trial *t, size_t size, int alignment)
{
  uint8_t *slot = t->memory + (2 * t->n_rows + 1) * SLOT;
  size_t gap =
      between (t, 0, 2) ? 0 : between (t, 0, 64 / alignment) * alignment;
  uint8_t *row = between (t, 0, 2) ? slot + SLOT - size - gap : slot + gap;
  uint8_t *begin = row - slot < MARGIN ? slot : row - MARGIN;
  uint8_t *end =
      row + size + MARGIN > slot + SLOT ? slot + SLOT : row + size + MARGIN;

  for (uint8_t *byte = begin; byte < end; byte++)
    *byte = next (t) >> 8;
  t->rows[t->n_rows].begin = begin;
  t->rows[t->n_rows++].end = end;
  return row;
}

/* Random words, with many at the ends of their range. */
static int16_t *
new_words (Trial *t, int n, int low, int high)
{
  int16_t *words = new_row (t, n * sizeof *words, sizeof *words);

  for (int i = 0; i < n; i++) {
    int kind = between (t, 0, 7);

    words[i] = kind == 0 ? low : kind == 1 ? high : between (t, low, high);
  }
  return words;
}

static int16_t *
new_samples (Trial *t, int n)
{
  return new_words (t, n, INT16_MIN, INT16_MAX);
}

static int
new_weight (Trial *t)
{
  return between (t, 0, 1) ? 16384 * between (t, 0, 2)
                           : 2 * between (t, 0, 16384);
}

static DlpMatrix
new_matrix (Trial *t)
{
  DlpMatrix m;

  m.gain = between (t, 8000, 9600);
  m.offset = between (t, 4000, 4200);
  m.r_from_v = between (t, 11000, 15000);
  m.g_from_u = between (t, -3300, -1300);
  m.g_from_v = between (t, -6700, -3800);
  m.b_from_u = between (t, 14000, 17600);
  return m;
}

static void
try_widen8 (Trial *t)
{
  int step = between (t, 1, 5);
  int16_t *dst = new_samples (t, t->n);

  t->kernels->widen8 (dst, new_row (t, (t->n - 1) * step + 1, 1), step, t->n);
}

static void
try_widen16 (Trial *t)
{
  int step = 2 * between (t, 1, 3), shift = between (t, 0, 7);
  int16_t *dst = new_samples (t, t->n);

  t->kernels->widen16 (dst, new_row (t, (t->n - 1) * step + 2, 1), step, shift,
      t->n);
}

static void
try_blend (Trial *t)
{
  int16_t *dst = new_samples (t, t->n), *a = new_samples (t, t->n);
  int16_t *b = new_samples (t, t->n);

  t->kernels->blend (dst, a, b, new_weight (t), t->n);
}

static void
try_upsample (Trial *t)
{
  int16_t *dst = new_samples (t, 2 * t->n), *src = new_samples (t, t->n + 2);
  int left = new_weight (t);

  t->kernels->upsample (dst, src + 1, left, new_weight (t), t->n);
}

static void
try_filter_rows (Trial *t)
{
  int n_taps = between (t, 1, N_ROWS - 2);
  int16_t *taps = new_words (t, n_taps, -8000 / n_taps, 32000 / n_taps);
  int16_t *dst = new_samples (t, t->n);
  const int16_t *rows[N_ROWS];

  for (int i = 0; i < n_taps; i++)
    rows[i] = i == 0 && between (t, 0, 1) ? dst : new_samples (t, t->n);
  t->kernels->filter_rows (dst, rows, taps, n_taps, t->n);
}

static void
try_filter_columns (Trial *t)
{
  int n = t->n % 1000 + 1, n_blocks = between (t, 1, 4);
  int n_taps = n_blocks * DLP_BLOCK_TAPS, last = between (t, 0, 3 * n);
  int16_t *taps =
      new_words (t, (n + 7) / 8 * 8 * n_taps, -8000 / n_taps, 32000 / n_taps);
  int16_t *dst = new_samples (t, n), *src = new_samples (t, last + n_taps);
  int32_t *starts = new_row (t, n * sizeof *starts, sizeof *starts);
  int stride = between (t, 1, 8);

  for (int i = n - 1; i >= 0; i--, last -= between (t, 0, stride))
    starts[i] = last < 0 ? 0 : last;
  t->kernels->filter_columns (dst, src, starts, taps, n_blocks, n);
}

static void
try_matrix (Trial *t)
{
  DlpMatrix m = new_matrix (t);
  int16_t *y = new_samples (t, t->n), *u = new_samples (t, t->n);

  t->kernels->matrix (y, u, new_samples (t, t->n), &m, t->n);
}

static void
try_range (Trial *t)
{
  DlpMatrix m = new_matrix (t);

  t->kernels->range (new_samples (t, t->n), &m, t->n);
}

static const DlpCurve *
new_curve (Trial *t)
{
  static DlpCurve curve;

  for (int i = 0; i < DLP_CURVE_SEGMENTS; i++) {
    curve.terms[0][i] = between (t, INT16_MIN, INT16_MAX);
    curve.terms[1][i] = between (t, -12000, 12000);
    curve.terms[2][i] = between (t, -2000, 2000);
  }
  dlp_curve_tabulate (&curve);
  return &curve;
}

static void
try_curve (Trial *t)
{
  const DlpCurve *curve = new_curve (t);

  t->kernels->curve (new_words (t, t->n, 0, DLP_CODE_MAX), curve, t->n);
}

static void
try_dither (Trial *t)
{
  static const int depths[] = { 1, 2, 3, 4, 5, 6, 7, 8, 16 };
  int depth = depths[between (t, 0, 8)];
  uint8_t *dst = new_row (t, t->n, 1);
  int16_t *light = new_words (t, t->n, INT16_MIN, 32768 - (65536 >> depth));

  t->kernels->dither (dst, light, new_row (t, 2 * DLP_NOISE_SIZE, 2), depth,
      t->n);
}

static void
try_split (Trial *t)
{
  int depth = between (t, 1, 8), row_size = (t->n + 7) / 8;
  size_t plane_size = row_size + between (t, 0, 40);
  uint8_t *dst = new_row (t, (depth - 1) * plane_size + row_size, 1);

  t->kernels->split (dst, plane_size, new_row (t, t->n, 1), depth, t->n);
}

static void
try_replicate (Trial *t)
{
  int depth = between (t, 1, 7);

  t->kernels->replicate (new_row (t, t->n, 1), depth, t->n);
}

static void
try_packing (Trial *t)
{
  const DlpKernels *k = t->kernels;
  const uint8_t *rows[4];

  for (int i = 0; i < 4; i++)
    rows[i] = new_row (t, t->n, 1);
  k->pack16 (new_row (t, 2 * t->n, 1), rows, t->n);
  k->pack24 (new_row (t, 3 * t->n, 1), rows, t->n);
  k->pack32 (new_row (t, 4 * t->n, 1), rows, t->n);
}

/* The samples that a row stands for, by the reference kernels. */
static void
read_row (int16_t *dst, const DlpRow *row, int i, int n)
{
  static int16_t lines[2][MAX_LENGTH], blended[MAX_LENGTH];
  const DlpKernels *c = &dlp_kernels_c;
  int half = (n + 1) / 2, lower = row->quarters_down > 2;

  if (row->kind == DLP_ROW_RGB_BYTES) {
    c->widen8 (dst, row->bytes[0] + row->places[i], row->step, n);
  } else if (row->kind != DLP_ROW_YUV_BYTES) {
    memcpy (dst, row->samples[i], n * sizeof *dst);
  } else if (i == 0) {
    c->widen8 (dst, row->bytes[0], 1, n);
  } else {
    c->widen8 (lines[0], row->bytes[i], row->step, half);
    c->widen8 (lines[1], row->lower[i], row->step, half);
    c->blend (blended + 1, lines[lower], lines[!lower],
        16384 * (lower ? 4 - row->quarters_down : row->quarters_down), half);
    blended[0] = blended[1];
    blended[half + 1] = blended[half];
    c->upsample (dst, blended + 1, row->cosited ? 0 : 16384,
        row->cosited ? 32768 : 16384, half);
  }
}

static void
make_planes_by_stages (uint8_t *dst, size_t plane_size, const DlpRow *row,
    const DlpShading *shading, const uint16_t *noise, int n)
{
  static int16_t rows[3][MAX_LENGTH];
  static uint8_t levels[MAX_LENGTH];
  const DlpKernels *c = &dlp_kernels_c;
  int yuv = row->kind == DLP_ROW_YUV_BYTES || row->kind == DLP_ROW_YUV_SAMPLES;

  for (int i = 0; i < 3; i++)
    read_row (rows[i], row, i, n);
  if (yuv)
    c->matrix (rows[0], rows[1], rows[2], &shading->matrix, n);
  for (int i = 0; i < 3; i++, dst += shading->depth * plane_size) {
    if (!yuv)
      c->range (rows[i], &shading->matrix, n);
    c->curve (rows[i], shading->curve, n);
    c->dither (levels, rows[i], noise, shading->depth, n);
    c->split (dst, plane_size, levels, shading->depth, n);
  }
}

static DlpRow
new_source (Trial *t)
{
  static int16_t scratch[3][MAX_LENGTH];
  DlpRow row = { between (t, DLP_ROW_YUV_SAMPLES, DLP_ROW_RGB_BYTES) };

  row.step = between (t, 1, 2) + (row.kind == DLP_ROW_RGB_BYTES ? 2 : 0);
  row.quarters_down = between (t, 0, 4);
  row.cosited = between (t, 0, 1);
  for (int i = 0; i < 3; i++) {
    size_t size = i == 0 ? t->n : (t->n - 1) / 2 * row.step + 1;

    if (row.kind == DLP_ROW_YUV_BYTES) {
      row.samples[i] = scratch[i] + 1;
      row.bytes[i] = new_row (t, size, 1);
      row.lower[i] = new_row (t, size, 1);
    } else if (row.kind == DLP_ROW_RGB_BYTES) {
      row.bytes[i] = new_row (t, t->n * row.step, 1);
      row.places[i] = between (t, 0, row.step - 1);
    } else {
      row.samples[i] = new_samples (t, t->n);
    }
  }
  return row;
}

static void
try_make_planes (Trial *t)
{
  DlpRow row = new_source (t);
  DlpShading shading = { new_matrix (t) };
  size_t row_size = (t->n + 7) / 8, plane_size = row_size + between (t, 0, 40);
  const uint16_t *noise = new_row (t, 2 * DLP_NOISE_SIZE, 2);

  shading.curve = new_curve (t);
  shading.depth = between (t, 1, 8);
  (t->kernels->make_planes ? t->kernels->make_planes : make_planes_by_stages) (
      new_row (t, (3 * shading.depth - 1) * plane_size + row_size, 1),
      plane_size, &row, &shading, noise, t->n);
}

static const struct
{
  const char *name;
  void (*run) (Trial *t);
} cases[] = {
  { "widen8", try_widen8 },
  { "widen16", try_widen16 },
  { "blend", try_blend },
  { "upsample", try_upsample },
  { "filter_rows", try_filter_rows },
  { "filter_columns", try_filter_columns },
  { "matrix", try_matrix },
  { "range", try_range },
  { "curve", try_curve },
  { "dither", try_dither },
  { "split", try_split },
  { "replicate", try_replicate },
  { "packing", try_packing },
  { "make_planes", try_make_planes },
};

#define N_CASES ((int) (sizeof cases / sizeof *cases))

static uint8_t *
map_slots (void)
{
  uint8_t *memory = mmap (NULL, (2 * N_ROWS + 1) * SLOT, PROT_NONE,
      MAP_PRIVATE | MAP_ANONYMOUS, -1, 0);

  for (int i = 0; i < N_ROWS; i++) {
    if (memory == MAP_FAILED ||
        mprotect (memory + (2 * i + 1) * SLOT, SLOT, PROT_READ | PROT_WRITE)) {
      puts ("Bail out! No memory.");
      exit (1);
    }
  }
  return memory;
}

/* Returns the first length at which @kernels differ, or 0. */
static int
find_difference (void (*run) (Trial *t), const DlpKernels *kernels,
    uint8_t *const memory[2])
{
  for (int number = 1; number <= N_TRIALS; number++) {
    Trial ours = { &dlp_kernels_c, number * 2654435761u, number, memory[0] };
    Trial theirs;

    /* Every short length, then a few long ones. */
    if (number > 300)
      ours.n = between (&ours, 1, number % 8 ? 700 : MAX_LENGTH);
    theirs = ours;
    theirs.kernels = kernels;
    theirs.memory = memory[1];
    run (&ours);
    run (&theirs);
    for (int i = 0; i < ours.n_rows; i++)
      if (memcmp (ours.rows[i].begin, theirs.rows[i].begin,
              ours.rows[i].end - ours.rows[i].begin) != 0)
        return ours.n;
  }
  return 0;
}

static int
load_tier (DlpKernels *kernels, const char *name)
{
#ifdef DLP_USE_SIMDE
  /* This program has its own copy of that tier, which needs only AVX2. */
  if (strcmp (name, "avx512") == 0 && dlp_kernels_init (kernels, "avx2")) {
    dlp_kernels_add_avx512 (kernels);
    return 1;
  }
#endif
  return dlp_kernels_init (kernels, name);
}

/* The arguments are the tiers to test. Those that cannot run here are skipped.
 */
int
main (int argc, char **argv)
{
  uint8_t *const memory[] = { map_slots (), map_slots () };
  int failed = 0, number = 0;

  setvbuf (stdout, NULL, _IOLBF, 0);
  for (int arg = 1; arg < argc; arg++) {
    DlpKernels kernels;

    if (!load_tier (&kernels, argv[arg])) {
      printf ("ok %d - %s # SKIP not on this processor\n", ++number, argv[arg]);
      continue;
    }
    for (int i = 0; i < N_CASES; i++) {
      int length;

      if (cases[i].run == try_make_planes && !kernels.make_planes)
        continue;
      length = find_difference (cases[i].run, &kernels, memory);
      printf ("%s %d - %s %s\n", length ? "not ok" : "ok", ++number, argv[arg],
          cases[i].name);
      if (length)
        printf ("# differs from C at a length of %d\n", length);
      failed |= length;
    }
  }
  printf ("1..%d\n", number);
  return failed != 0;
}
