/* SPDX-License-Identifier: LGPL-2.1-or-later */

/* dlpsink writes a file, the Verilog bridge plays it, and the DLPC410's model
 * sees only the bridge's pins. */

#include "tests/check/dlpc410/rig.h"
#include "tests/fpga/simulator.h"

#include <glib/gstdio.h>

#define WORD 32
#define CLOCKS_IN_CYCLE 8
#define CYCLE_TIME 40
#define START_DELAY 3000 /* as in meson.build */
#define DARK_CYCLES 660

typedef struct
{
  const GstDlpDmdInfo *dmd;
  DlpDlpc410Core *core;
  const DlpDlpc410CoreState *state;
  BridgePins pins;
  guint64 time;
  gboolean faulted;

  guint8 *stream;
  gsize size, taken;
  /* The link has brought the stream up to here, and adds to it each cycle. */
  gsize arrived, bytes_a_cycle;
} Bench;

static void
on_violation (const gchar *text, gpointer unused)
{
  fail ("%s", text);
}

static void
bench_clear (Bench *self)
{
  dlp_dlpc410_core_free (self->core);
  g_free (self->stream);
}
G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC (Bench, bench_clear)

/* Every lane and DVALID must repeat 0, 0, 1, 0 while the DLPC410 starts. */
static void
power_up (Bench *self)
{
  self->dmd = gst_dlp_dmd_get_info (GST_DLP_DMD_DLP7000);
  self->core = dlp_dlpc410_core_new (self->dmd, on_violation, NULL);
  self->state = dlp_dlpc410_core_get_state (self->core);
  self->bytes_a_cycle = CLOCKS_IN_CYCLE * WORD;
  for (guint i = 0; i < 4; i++) {
    self->pins = (BridgePins){ .reset = i < 2, .train = TRUE };
    bridge_tick (&self->pins);
    fail_unless (self->pins.din_a == 0x0000ffff00000000 &&
        self->pins.din_b == self->pins.din_a && self->pins.dvalid == 4);
  }
  self->pins.train = FALSE;
}

static void
record (Bench *self, const gchar *properties, const gchar *fields,
    GstBuffer *const *frames)
{
  g_autofree gchar *line =
      g_strconcat ("board=dlpc410-stream emulate=false ", properties, NULL);
  g_autoptr (Projector) projector = projector_new (NULL, line);
  g_autofree gchar *path = NULL;

  g_close (g_file_open_tmp ("bridge-XXXXXX", &path, NULL), NULL);
  g_object_set (projector->sink, "device", path, "preview-sink", NULL, NULL);
  fail_unless (projector_start (projector));
  g_autoptr (GstCaps) caps = projector_get_caps (projector, fields);
  for (; *frames; frames++)
    projector_push (projector, caps, gst_buffer_ref (*frames));
  projector_end (projector);
  projector_stop (projector);
  fail_unless (g_file_get_contents (path, (gchar **) &self->stream, &self->size,
      NULL));
  g_remove (path);
}

static void
run_cycle (Bench *self)
{
  BridgePins *pins = &self->pins, start;
  guint16 words[4 * 32] = { 0 };

  self->arrived = MIN (self->arrived + self->bytes_a_cycle, self->size);
  for (guint clock = 0; clock < CLOCKS_IN_CYCLE; clock++) {
    pins->word =
        self->taken + WORD <= self->arrived ? self->stream + self->taken : NULL;
    bridge_tick (pins);
    self->taken += pins->word && pins->ready ? WORD : 0;
    self->faulted |= pins->fault;
    if (clock == 0)
      start = *pins;
    if (pins->dvalid != (pins->pwr_float ? 0 : 15) ||
        memcmp (&start.dvalid, &pins->dvalid, 7 * sizeof (unsigned)) != 0)
      fail ("a control pin changed within a row cycle");
    for (guint edge = 0; edge < 4; edge++) {
      words[4 * (4 * clock + edge)] = pins->din_a >> 16 * edge;
      words[4 * (4 * clock + edge) + 1] = pins->din_b >> 16 * edge;
    }
  }

  dlp_dlpc410_core_set_leds (self->core, self->time, start.leds);
  if (start.pwr_float)
    dlp_dlpc410_core_power_float (self->core, self->time);
  else
    dlp_dlpc410_core_cycle_lanes (self->core, self->time,
        &(DlpDlpc410CoreCycle){ start.row_md, start.row_ad, start.blk_md,
            start.blk_ad, start.rst2blkz ? DLP_DLPC410_CORE_RST2BLKZ : 0 },
        words);
  self->time += CYCLE_TIME;
}

static void
run_cycles (Bench *self, guint count)
{
  while (count-- > 0)
    run_cycle (self);
}

#define run_until(self, condition) \
  G_STMT_START \
  { \
    while (!(condition)) { \
      run_cycle (self); \
      if ((self)->time > 25 * GST_MSECOND) \
        fail ("never: " #condition); \
    } \
  } \
  G_STMT_END

static void
run_to_end (Bench *self)
{
  run_until (self, self->taken == self->size);
  run_cycles (self, START_DELAY + DARK_CYCLES);
}

static const struct
{
  const gchar *properties, *fields;
  guint n_channels;
} ramps[] = {
  { "reset-mode=global", "format=GRAY, depth=8, framerate=1900/1", 1 },
  { "reset-mode=dual", "format=GRAY, depth=8, framerate=1000/1", 1 },
  { "reset-mode=single", "format=GRAY, depth=8, framerate=1000/1", 1 },
  { "reset-mode=quad", "format=GRAY, depth=8, framerate=250/1", 1 },
  { "reset-mode=quad", "format=RGB, depth=8, framerate=360/1", 3 },
};

GST_START_TEST (ramps_are_linear)
{
  g_auto (Bench) bench = { 0 };

  power_up (&bench);
  g_autoptr (GstBuffer) frame = make_ramps (bench.dmd, ramps[__i__].n_channels);
  record (&bench, ramps[__i__].properties, ramps[__i__].fields,
      (GstBuffer *[]){ frame, frame, NULL });
  run_to_end (&bench);
  for (guint c = 0; c < ramps[__i__].n_channels; c++)
    assert_ramps (dlp_dlpc410_core_get_lit (bench.core, bench.time, c),
        bench.dmd, c);
  fail_if (bench.faulted);
  fail_unless (mirrors_are_flat (bench.state, bench.dmd));
}
GST_END_TEST;

/* At the bus's full rate; and over a link with a quarter of it, for which the
 * start delay makes up. */
GST_START_TEST (patterns_arrive_on_time)
{
  g_auto (Bench) bench = { 0 };
  GstBuffer *frames[4] = { NULL };
  guint64 last = 0;

  power_up (&bench);
  for (guint i = 0; i < 3; i++)
    frames[i] = make_noise (bench.dmd, 1, i);
  record (&bench, "video-direction=180 on-stop=power-off",
      __i__ ? "format=GRAY, depth=1, framerate=5000/1"
            : "format=GRAY, depth=1, framerate=32552/1",
      frames);
  if (__i__) {
    run_until (&bench, bench.state->resets == 1);
    bench.arrived = bench.taken;
    bench.bytes_a_cycle = 32;
  }

  for (guint i = 0; i < 3; i++) {
    run_until (&bench, bench.state->resets == 1 + 4 * (i + 1));
    fail_unless (mirrors_match (bench.state->mirrors, bench.dmd, frames[i],
        GST_VIDEO_ORIENTATION_180));
    fail_unless (i == 0 || bench.time - last == (__i__ ? 200000 : 769 * 40));
    last = bench.time;
    gst_buffer_unref (frames[i]);
  }
  run_to_end (&bench);
  fail_unless (bench.state->power_floated && !bench.faulted);
}
GST_END_TEST;

/* The offset of the stream's header number @n among those with @flag. */
static gsize
find_header (Bench *self, guint flag, guint n)
{
  gsize at = 0;

  while (!(self->stream[at + 10] & flag) || n-- > 0) {
    at += WORD +
        (self->stream[at + 10] & 2
                ? 128 * GST_READ_UINT32_LE (self->stream + at + 12)
                : 0);
    fail_unless (at < self->size);
  }
  return at;
}

enum
{
  DRY_IN_A_LOAD,
  DRY_BETWEEN_FRAMES,
  BAD_VERSION,
  N_FAULTS,
};

GST_START_TEST (a_fault_is_dark_until_the_next_frame)
{
  g_auto (Bench) bench = { 0 };

  power_up (&bench);
  g_autoptr (GstBuffer) noise = make_noise (bench.dmd, 8, 1);
  g_autoptr (GstBuffer) ramp = make_ramps (bench.dmd, 1);
  /* At this rate a frame ends with a plane still up. */
  record (&bench, "", "format=GRAY, depth=8, framerate=125/1",
      (GstBuffer *[]){ noise, ramp, NULL });
  gsize size = bench.size, load = find_header (&bench, 2, 5);
  if (__i__ == BAD_VERSION)
    bench.stream[load + 8] = 2;
  else
    bench.size =
        __i__ == DRY_IN_A_LOAD ? load + 1000 : find_header (&bench, 1, 2);

  run_until (&bench, bench.faulted);
  assert_equals_int (bench.pins.leds, 0);
  fail_if (plane_is_filled (bench.state->mirrors, bench.dmd, 0));
  run_cycles (&bench, DARK_CYCLES);
  fail_unless (plane_is_filled (bench.state->mirrors, bench.dmd, 0));

  dlp_dlpc410_core_clear_lit (bench.core, bench.time);
  bench.size = size;
  run_to_end (&bench);
  assert_ramps (dlp_dlpc410_core_get_lit (bench.core, bench.time, 0), bench.dmd,
      0);
  fail_if (bench.pins.fault);
}
GST_END_TEST;

/* The sink sets CUT only for a live device, so this does it for the file. */
GST_START_TEST (a_pattern_is_held_or_cut_short)
{
  g_auto (Bench) bench = { 0 };

  power_up (&bench);
  g_autoptr (GstBuffer) frame = make_noise (bench.dmd, 1, 1);
  record (&bench, "reset-mode=global",
      __i__ ? "format=GRAY, depth=1, framerate=1/60"
            : "format=GRAY, depth=1, framerate=0/1",
      (GstBuffer *[]){ frame, NULL });
  gsize park = find_header (&bench, 1, 2), size = bench.size;
  gsize end = __i__ ? find_header (&bench, 2, 1) : park;

  bench.size = end;
  run_to_end (&bench);
  fail_unless (mirrors_match (bench.state->mirrors, bench.dmd, frame, 0));
  assert_equals_int (bench.pins.leds, 7);

  memmove (bench.stream + end, bench.stream + park, size - park);
  bench.stream[end + 10] |= 8;
  bench.size += size - park;
  run_cycles (&bench, __i__ ? 2 : START_DELAY + 2);
  assert_equals_int (bench.pins.leds, 0);
  run_to_end (&bench);
  fail_unless (mirrors_are_flat (bench.state, bench.dmd) && !bench.faulted);
}
GST_END_TEST;

DLP_CHECK_MAIN (bridge, {
  ADD_TABLE_TEST (ramps_are_linear, ramps);
  tcase_add_loop_test (tests, patterns_arrive_on_time, 0, 2);
  tcase_add_loop_test (tests, a_fault_is_dark_until_the_next_frame, 0,
      N_FAULTS);
  tcase_add_loop_test (tests, a_pattern_is_held_or_cut_short, 0, 2);
})
