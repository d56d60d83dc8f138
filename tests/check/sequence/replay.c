/* SPDX-License-Identifier: LGPL-2.1-or-later */

/* Plays plans on a model of the DMD that knows only the operations, and has
 * its own copy of the figures in TI's documents. */

#include "tests/check/common/check.h"

#include <gst/dlp/dlp.h>

#include <math.h>

#define RESET_NS 4500
#define HOLD_NS 12500
#define DARK (-1)
#define N_FRAMES 3

/* Cheaper than fail_unless, which writes to a file each time. */
#define demand(condition) \
  ((condition) ? (void) 0 \
               : (void) ck_abort_msg ("%s: %s", model->name, #condition))

typedef struct
{
  GstDlpDmd dmd;
  guint n_blocks, block_rows, row_ns, clear_cycles;
} Device;

static const Device devices[] = {
  { GST_DLP_DMD_DLP7000, 16, 48, 40, 1 },
  { GST_DLP_DMD_DLP9500, 15, 72, 40, 3 },
  { GST_DLP_DMD_DLP650LNIR, 16, 50, 100, 3 },
};

/* A plane of a frame is (frame * 3 + channel) * 12 + plane. */
typedef struct
{
  gint memory, mirrors, leaving;
  gint64 loaded, reset; /* when the last of each was over, and began */
  gint64 lit[N_FRAMES * 3 * 12];
} Block;

typedef struct
{
  const gchar *name;
  const Device *device;
  guint group_blocks, n_channels;
  gint64 lag; /* from a reset to the mirrors' move */
  gint64 now, rows_free, block_free, last_reset, last_change;
  GstDlpLeds leds;
  Block blocks[16];
} Model;

static void
light (Model *model, Block *block, gint plane, gint64 time)
{
  if (plane == DARK || time <= 0 || model->leds == 0)
    return;
  demand (model->leds == (model->n_channels == 1 ? 7u : 1u << plane / 12 % 3));
  block->lit[plane] += time;
}

static void
run_until (Model *model, gint64 time)
{
  demand (time >= model->now);
  for (guint i = 0; i < model->device->n_blocks; i++) {
    Block *block = &model->blocks[i];
    gint64 move = CLAMP (block->reset + model->lag, model->now, time);

    light (model, block, block->leaving, move - model->now);
    light (model, block, block->mirrors, time - move);
  }
  model->now = time;
}

static void
write_memory (Model *model, const GstDlpOperation *step, gint plane)
{
  const Device *device = model->device;

  demand (model->now >= model->rows_free);
  model->rows_free = model->now + step->n_cycles * device->row_ns;
  for (guint i = 0; i < step->n_blocks; i++) {
    Block *block = &model->blocks[step->block + i];

    demand (model->now >= block->reset + HOLD_NS);
    block->memory = plane;
    block->loaded = model->rows_free;
  }
}

static void
reset (Model *model, const GstDlpOperation *step)
{
  demand (step->block % model->group_blocks == 0);
  demand (step->n_blocks ==
      MIN (model->group_blocks, model->device->n_blocks - step->block));
  demand (model->now >= model->last_reset + RESET_NS);
  model->last_reset = model->now;
  for (guint i = 0; i < step->n_blocks; i++) {
    Block *block = &model->blocks[step->block + i];

    demand (model->now >= block->loaded);
    block->leaving = block->mirrors;
    block->mirrors = block->memory;
    block->reset = model->now;
  }
}

static void
apply (Model *model, const GstDlpOperation *step, guint frame)
{
  const Device *device = model->device;

  demand (step->block + step->n_blocks <= device->n_blocks);
  demand (step->row == step->block * device->block_rows);
  demand (step->n_rows == step->n_blocks * device->block_rows);
  if (step->type == GST_DLP_OPERATION_RESET ||
      step->type == GST_DLP_OPERATION_CLEAR) {
    demand (step->n_cycles > 0 && model->now >= model->block_free);
    model->block_free = model->now + step->n_cycles * device->row_ns;
  }
  switch (step->type) {
    case GST_DLP_OPERATION_LEDS:
      demand (model->now > model->last_change);
      model->last_change = model->now;
      model->leds = step->leds;
      break;
    case GST_DLP_OPERATION_RESET:
      reset (model, step);
      break;
    case GST_DLP_OPERATION_CLEAR:
      demand (step->n_blocks == 1 && step->n_cycles == device->clear_cycles);
      write_memory (model, step, DARK);
      break;
    case GST_DLP_OPERATION_LOAD:
      demand (step->n_cycles == step->n_rows);
      write_memory (model, step,
          (frame * 3 + step->channel) * 12 + step->plane);
      break;
  }
}

static void
play (Model *model, const GstDlpSequence *sequence)
{
  guint64 n_cycles = gst_dlp_sequence_get_n_cycles (sequence);
  GstDlpOperation step;

  model->last_reset = model->last_change = -HOLD_NS;
  for (guint i = 0; i < G_N_ELEMENTS (model->blocks); i++)
    model->blocks[i] = (Block){ DARK, DARK, DARK, .reset = -HOLD_NS };

  for (guint frame = 0; frame < N_FRAMES; frame++) {
    for (guint i = 0; gst_dlp_sequence_get_operation (sequence, i, &step);
         i++) {
      demand (step.cycle + MAX (step.n_cycles, 1) <=
          n_cycles + (step.type == GST_DLP_OPERATION_RESET));
      run_until (model,
          (frame * n_cycles + step.cycle) * model->device->row_ns);
      apply (model, &step, frame);
    }
  }
  run_until (model, model->now + RESET_NS);
}

/* The worst level is the one with all the planes that err to one side. */
static void
judge_channel (Model *model, const gint64 *lit, guint depth, gdouble white)
{
  gdouble level = white / ((1 << depth) - 1), over = 0;

  for (guint plane = 0; plane < depth; plane++)
    over += MAX (0, lit[plane] / level - (1 << (depth - 1 - plane)));
  demand (level > 0 && over <= 0.25);
}

static void
judge (Model *model, const GstDlpSequence *sequence, guint depth,
    const gdouble shares[3])
{
  gint64 planned[3 * 12] = { 0 };
  gdouble white[3] = { 0 }, all = 0;
  GstDlpSlot slot;

  for (guint i = 0; gst_dlp_sequence_get_slot (sequence, i, &slot); i++) {
    planned[slot.channel * 12 + slot.plane] += slot.duration;
    white[slot.channel] += slot.duration;
    all += slot.duration;
  }
  /* The last frame is cut short; the others must be as the slots say. */
  for (guint i = 0; i < (N_FRAMES - 1) * model->device->n_blocks; i++) {
    const Block *block = &model->blocks[i / (N_FRAMES - 1)];

    demand (!memcmp (block->lit + i % (N_FRAMES - 1) * 3 * 12, planned,
        sizeof planned));
  }
  for (guint c = 0; c < model->n_channels; c++) {
    judge_channel (model, planned + c * 12, depth, white[c]);
    demand (model->n_channels == 1 || fabs (white[c] / all - shares[c]) < 0.02);
  }
  demand (fabs (gst_dlp_sequence_get_efficiency (sequence) -
              all / gst_dlp_sequence_get_duration (sequence)) < 1e-9);
}

static void
try_plan (const Device *device, GstDlpResetMode mode, guint n_channels,
    guint depth, const gdouble shares[3], gint rate)
{
  static const guint group_blocks[] = { 16, 4, 2, 1 };
  g_autofree gchar *name =
      g_strdup_printf ("DMD %d, mode %d, %u x %u planes, %d Hz", device->dmd,
          mode, n_channels, depth, rate);
  g_autoptr (GstDlpSequence) sequence = gst_dlp_sequence_new (device->dmd, mode,
      n_channels == 3 ? GST_DLP_BITPLANES_FORMAT_RGB
                      : GST_DLP_BITPLANES_FORMAT_GRAY,
      depth, shares, rate, 1, NULL);

  fail_unless (sequence != NULL, "%s: no plan", name);
  assert_equals_uint64 (gst_dlp_sequence_get_n_cycles (sequence),
      GST_SECOND / rate / device->row_ns);

  /* The mirrors may move at any moment of a reset. */
  for (gint64 lag = 0; lag <= RESET_NS; lag += RESET_NS) {
    Model model = { name, device, group_blocks[mode], n_channels, lag };

    play (&model, sequence);
    judge (&model, sequence, depth, shares);
  }
}

static void
try_rates (const Device *device, GstDlpResetMode mode, guint n_channels,
    guint depth, GRand *rand)
{
  static const gdouble shares[2][3] = { { 1 / 3., 1 / 3., 1 / 3. },
    { 0.5, 0.2, 0.3 } };
  GstDlpBitplanesFormat format = n_channels == 3
      ? GST_DLP_BITPLANES_FORMAT_RGB
      : GST_DLP_BITPLANES_FORMAT_GRAY;

  for (guint i = 0; i < 2; i++) {
    gint most = gst_dlp_sequence_find_max_rate (device->dmd, mode, format,
        depth, shares[i]);

    fail_if (gst_dlp_sequence_new (device->dmd, mode, format, depth, shares[i],
        most + 1, 1, NULL));
    try_plan (device, mode, n_channels, depth, shares[i], most);
    try_plan (device, mode, n_channels, depth, shares[i], MIN (most, 60));
    for (guint n = 0; n < (depth == 8 ? 12 : 2); n++) {
      try_plan (device, mode, n_channels, depth, shares[i],
          10 * pow (most / 10., g_rand_double (rand)));
    }
  }
}

GST_START_TEST (test_lit_time_is_binary_and_no_rule_is_broken)
{
  g_autoptr (GRand) rand = g_rand_new_with_seed (410);

  for (guint mode = 0; mode <= GST_DLP_RESET_MODE_SINGLE; mode++) {
    for (guint depth = 1; depth <= GST_DLP_MAX_DEPTH; depth++) {
      try_rates (&devices[__i__], mode, 1, depth, rand);
      try_rates (&devices[__i__], mode, 3, depth, rand);
    }
  }
}
GST_END_TEST;

DLP_CHECK_MAIN (sequence_replay,
    ADD_TABLE_TEST (test_lit_time_is_binary_and_no_rule_is_broken, devices))
