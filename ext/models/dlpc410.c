/* SPDX-License-Identifier: LGPL-2.1-or-later */

#include "ext/models/dlpc410.h"

#include "ext/models/littime.h"
#include "ext/models/modelclass.h"

#include <string.h>

#define RESET_TIME 4500
#define SETTLED_AFTER 12500
#define INIT_TIME 220000000
#define TWO_CLOCKS 5
#define MAX_BLOCKS 16
#define MAX_ROW_SIZE 240
#define NO_ROW G_MININT

/* Not from the catalogue, which is what plans are made with. */
typedef struct
{
  GstDlpDmd dmd;
  guint type, width, n_blocks, block_rows, edges;
  guint clear_no_ops; /* not known for the DLP650LNIR */
} Dmd;

static const Dmd dmds[] = {
  { GST_DLP_DMD_DLP7000, 1, 1024, 16, 48, 32, 0 },
  { GST_DLP_DMD_DLP9500, 0, 1920, 15, 72, 32, 2 },
  { GST_DLP_DMD_DLP650LNIR, 7, 1280, 16, 50, 80, 0 },
};

typedef enum
{
  RULE_ORDER,
  RULE_OVERLAP,
  RULE_GAP,
  RULE_INIT,
  RULE_POWER_FLOAT,
  RULE_POINTER,
  RULE_ROW,
  RULE_BLOCK,
  RULE_LOAD_SETTLING,
  RULE_CLEAR_SETTLING,
  RULE_LOAD_CLEARING,
  RULE_CLEAR_NO_OPS,
  RULE_RESET_ACTIVE,
  RULE_RESET_UNFINISHED,
} Rule;

static const gchar *const rules[] = {
  [RULE_ORDER] = "an event came earlier than the one before it",
  [RULE_OVERLAP] = "a row cycle began before the last had ended",
  [RULE_GAP] = "the gap between row cycles is not an even number of clocks",
  [RULE_INIT] = "a row cycle came in the 220 ms of initialisation",
  [RULE_POWER_FLOAT] = "a row cycle came after power float, which is final",
  [RULE_POINTER] = "the row pointer was stepped before it was set",
  [RULE_ROW] = "the row pointer is outside the DMD; it does not wrap",
  [RULE_BLOCK] = "BLK_AD names a block that the DMD lacks",
  [RULE_LOAD_SETTLING] = "a row was loaded within 12.5 us of its block's reset",
  [RULE_CLEAR_SETTLING] = "a block was cleared within 12.5 us of its reset",
  [RULE_LOAD_CLEARING] = "a row was loaded in the cycle of a clear",
  [RULE_CLEAR_NO_OPS] = "two no-op cycles must follow a clear on this DMD",
  [RULE_RESET_ACTIVE] = "a reset or float within 4.5 us of a reset was lost",
  [RULE_RESET_UNFINISHED] = "RST_ACTIVE falls only if cycles follow a reset",
};

typedef struct
{
  guint64 settled_at;
  guint64 counted[3]; /* led_time when its light was last collected */
  DlpLitTime lit;
} Block;

struct _DlpDlpc410Core
{
  DlpDlpc410CoreState state;
  const Dmd *dmd;
  DlpModelWarnFunc warn;
  gpointer user_data;
  guint reported; /* 1 << Rule */

  guint height;
  gsize row_size, block_size;
  guint8 *memory, *mirrors;
  Block blocks[MAX_BLOCKS];

  guint64 now, ready_at;
  gint pointer;
  guint no_ops_due;
  guint resetting; /* the blocks of the last reset */
  guint64 reset_ends, reset_cycle;

  guint leds;
  guint64 led_time[3]; /* in this exposure */
  guint64 *sums[3];
};

static void
violate (DlpDlpc410Core *core, Rule rule)
{
  core->state.violations++;
  if (core->warn && !(core->reported >> rule & 1)) {
    gchar text[160];

    g_snprintf (text, sizeof text, "%s (at %" G_GUINT64_FORMAT " ns)",
        rules[rule], core->now);
    core->warn (text, core->user_data);
  }
  core->reported |= 1 << rule;
}

static guint
all_blocks (DlpDlpc410Core *core)
{
  return (1 << core->dmd->n_blocks) - 1;
}

static void
advance (DlpDlpc410Core *core, guint64 time)
{
  if (time < core->now) {
    violate (core, RULE_ORDER);
    return;
  }
  for (guint led = 0; led < 3; led++)
    core->led_time[led] += core->leds >> led & 1 ? time - core->now : 0;
  core->now = time;
}

/* Credits a block's mirrors with the light since they last moved. */
static void
collect_light (DlpDlpc410Core *core, guint index, gboolean spread)
{
  Block *block = &core->blocks[index];
  guint64 times[3], *sums[3];

  for (guint led = 0; led < 3; led++) {
    times[led] = core->led_time[led] - block->counted[led];
    block->counted[led] = core->led_time[led];
    sums[led] = core->sums[led] + 8 * index * core->block_size;
  }
  if (times[0] || times[1] || times[2])
    dlp_lit_time_add (&block->lit, core->mirrors + index * core->block_size,
        times, sums);
  if (spread)
    dlp_lit_time_spread (&block->lit, sums);
}

static void
move_mirrors (DlpDlpc410Core *core, guint blocks, gboolean flat)
{
  for (guint b = 0; b < core->dmd->n_blocks; b++) {
    gsize offset = b * core->block_size;

    if (!(blocks >> b & 1))
      continue;
    collect_light (core, b, FALSE);
    if (flat)
      memset (core->mirrors + offset, 0, core->block_size);
    else
      memcpy (core->mirrors + offset, core->memory + offset, core->block_size);
  }
  core->state.floating = (core->state.floating & ~blocks) | (flat ? blocks : 0);
}

/* FALSE if the chip does not act on them. */
static gboolean
begin_cycles (DlpDlpc410Core *core, guint64 time, guint64 count)
{
  advance (core, time);
  if (time < core->state.free_at)
    violate (core, RULE_OVERLAP);
  else if (core->state.cycles && (time - core->state.free_at) % TWO_CLOCKS)
    violate (core, RULE_GAP);
  core->state.free_at = time + count * core->state.row_time;
  core->state.cycles += count;

  if (core->state.power_floated)
    violate (core, RULE_POWER_FLOAT);
  else if (time < core->ready_at)
    violate (core, RULE_INIT);
  else
    return TRUE;
  return FALSE;
}

static void
clear_block (DlpDlpc410Core *core, guint block)
{
  if (core->now < core->blocks[block].settled_at)
    violate (core, RULE_CLEAR_SETTLING);
  memset (core->memory + block * core->block_size, 0, core->block_size);
  core->no_ops_due = core->dmd->clear_no_ops;
  core->state.clears++;
}

static void
reset_blocks (DlpDlpc410Core *core, guint blocks, gboolean flat)
{
  gboolean too_soon = core->now < core->reset_ends;

  if (too_soon ||
      (core->resetting && core->state.cycles == core->reset_cycle + 1)) {
    /* A request that is merely held loses nothing. */
    if (flat || blocks & ~core->resetting)
      violate (core, too_soon ? RULE_RESET_ACTIVE : RULE_RESET_UNFINISHED);
    return;
  }
  move_mirrors (core, blocks, flat);
  if (flat)
    return;
  for (guint b = 0; b < core->dmd->n_blocks; b++) {
    if (blocks >> b & 1)
      core->blocks[b].settled_at = core->now + SETTLED_AFTER;
  }
  core->resetting = blocks;
  core->reset_ends = core->now + RESET_TIME;
  core->reset_cycle = core->state.cycles;
  core->state.resets++;
}

static void
operate_on_blocks (DlpDlpc410Core *core, guint mode, guint address, guint flags)
{
  if (mode != 3 && address >= core->dmd->n_blocks)
    violate (core, RULE_BLOCK);
  else if (mode == 1)
    clear_block (core, address);
  else if (mode == 2)
    reset_blocks (core, 1 << address, FALSE);
  else if (address >= 8)
    reset_blocks (core, all_blocks (core), address >= 12);
  else if (flags & DLP_DLPC410_CORE_RST2BLKZ)
    reset_blocks (core, 0xf << address / 2 * 4 & all_blocks (core), FALSE);
  else
    reset_blocks (core, 0x3 << address * 2 & all_blocks (core), FALSE);
}

static void
write_row (DlpDlpc410Core *core, guint y, const guint8 *row, gboolean invert)
{
  guint8 *memory = core->memory + y * core->row_size;

  if (core->now < core->blocks[y / core->dmd->block_rows].settled_at)
    violate (core, RULE_LOAD_SETTLING);
  memcpy (memory, row, core->row_size);
  for (gsize i = 0; invert && i < core->row_size; i++)
    memory[i] = ~memory[i];
  core->state.rows_written++;
}

static void
operate_on_row (DlpDlpc410Core *core, guint mode, guint address, guint flags,
    const guint8 *row)
{
  gboolean flip = flags & DLP_DLPC410_CORE_NS_FLIP;
  guint group = flags & DLP_DLPC410_CORE_LOAD4 ? 4 : 1;
  gint last = core->height / group - 1;

  if (mode == 1 && core->pointer == NO_ROW) {
    violate (core, RULE_POINTER);
    return;
  }
  if (mode == 1)
    core->pointer = CLAMP (core->pointer + (flip ? -1 : 1), -1, last + 1);
  else if (mode == 2)
    core->pointer = address;
  else
    core->pointer = flip ? last : 0;

  if (core->pointer < 0 || core->pointer > last) {
    violate (core, RULE_ROW);
    return;
  }
  for (guint i = 0; i < group; i++)
    write_row (core, core->pointer * group + i, row,
        flags & DLP_DLPC410_CORE_COMP_DATA);
}

void
dlp_dlpc410_core_cycle (DlpDlpc410Core *core, guint64 time,
    const DlpDlpc410CoreCycle *cycle, const guint8 *row)
{
  guint row_md = cycle->row_md & 3, blk_md = cycle->blk_md & 3;

  if (!begin_cycles (core, time, 1))
    return;
  if (core->no_ops_due > 0) {
    core->no_ops_due--;
    if (row_md || blk_md)
      violate (core, RULE_CLEAR_NO_OPS);
  }
  if (row_md && blk_md == 1)
    violate (core, RULE_LOAD_CLEARING);
  /* A reset comes too soon for the row in its own cycle. */
  if (blk_md)
    operate_on_blocks (core, blk_md, cycle->blk_ad & 15, cycle->flags);
  if (row_md)
    operate_on_row (core, row_md, cycle->row_ad & 0x7ff, cycle->flags, row);
}

/* Below 0, or past the row's end, if the lane shows on no mirror. */
static gint
column_of_lane (const Dmd *dmd, gint edge, gint bus, gint lane)
{
  gint column = 32 * edge + 16 * (bus % 2) + lane;

  if (dmd->dmd == GST_DLP_DMD_DLP9500)
    return bus < 2 ? column - 64 : column + 960;
  if (bus >= 2)
    return -1;
  if (dmd->dmd == GST_DLP_DMD_DLP7000)
    return column;
  if (lane % 2 == 0)
    return -1;
  return edge / 8 * 128 + edge % 4 * 32 + 16 * bus + lane - 1 + edge / 4 % 2;
}

void
dlp_dlpc410_core_cycle_lanes (DlpDlpc410Core *core, guint64 time,
    const DlpDlpc410CoreCycle *cycle, const guint16 *words)
{
  guint8 row[MAX_ROW_SIZE] = { 0 };

  for (guint i = 0; cycle->row_md & 3 && i < 4 * core->dmd->edges; i++) {
    for (guint lane = 0; words[i] >> lane; lane++) {
      guint x = column_of_lane (core->dmd, i / 4, i % 4, lane);

      if (x < core->dmd->width)
        row[x / 8] |= (words[i] >> lane & 1) << (7 - x % 8);
    }
  }
  dlp_dlpc410_core_cycle (core, time, cycle, row);
}

void
dlp_dlpc410_core_idle (DlpDlpc410Core *core, guint64 time, guint64 count)
{
  if (count > 0 && begin_cycles (core, time, count))
    core->no_ops_due -= MIN (count, core->no_ops_due);
}

void
dlp_dlpc410_core_set_leds (DlpDlpc410Core *core, guint64 time, guint leds)
{
  advance (core, time);
  core->leds = leds & 7;
}

void
dlp_dlpc410_core_restart (DlpDlpc410Core *core, guint64 time)
{
  advance (core, time);
  move_mirrors (core, all_blocks (core), TRUE);
  core->ready_at = time + INIT_TIME;
  core->pointer = NO_ROW;
  core->no_ops_due = core->resetting = 0;
}

void
dlp_dlpc410_core_power_float (DlpDlpc410Core *core, guint64 time)
{
  advance (core, time);
  move_mirrors (core, all_blocks (core), TRUE);
  core->state.power_floated = TRUE;
}

void
dlp_dlpc410_core_preset (DlpDlpc410Core *core, guint64 time,
    const guint8 *plane)
{
  advance (core, time);
  memcpy (core->memory, plane, core->height * core->row_size);
  move_mirrors (core, all_blocks (core), core->state.power_floated);
}

void
dlp_dlpc410_core_clear_lit (DlpDlpc410Core *core, guint64 time)
{
  advance (core, time);
  for (guint b = 0; b < core->dmd->n_blocks; b++) {
    core->blocks[b].lit.n_planes = 0;
    memset (core->blocks[b].counted, 0, sizeof core->blocks[b].counted);
  }
  for (guint led = 0; led < 3; led++) {
    if (core->led_time[led])
      memset (core->sums[led], 0,
          sizeof (guint64) * core->dmd->width * core->height);
    core->led_time[led] = 0;
  }
}

const guint64 *
dlp_dlpc410_core_get_lit (DlpDlpc410Core *core, guint64 time, guint led)
{
  advance (core, time);
  for (guint b = 0; b < core->dmd->n_blocks; b++)
    collect_light (core, b, TRUE);
  return core->sums[led];
}

DlpPicture *
dlp_dlpc410_core_draw_lit (DlpDlpc410Core *core, guint64 time,
    const guint64 *white)
{
  DlpPicture *picture =
      dlp_picture_new (core->dmd->width, core->height, DLP_RGB (0, 0, 0));
  const guint8 *codes = dlp_light_table ();
  gdouble scale[3];

  dlp_dlpc410_core_get_lit (core, time, 0);
  for (guint led = 0; led < 3; led++)
    scale[led] = (gdouble) DLP_LIGHT_TABLE_MAX /
        MAX (white ? white[led] : core->led_time[led], 1);
  for (guint i = 0; i < picture->width * picture->height; i++) {
    guint8 rgb[3];

    for (guint led = 0; led < 3; led++)
      rgb[led] = codes[(guint) MIN (core->sums[led][i] * scale[led],
          DLP_LIGHT_TABLE_MAX)];
    picture->pixels[i] = DLP_RGB (rgb[0], rgb[1], rgb[2]);
  }
  return picture;
}

DlpPicture *
dlp_dlpc410_core_draw_mirrors (DlpDlpc410Core *core, guint leds)
{
  const DlpPixel colors[] = { DLP_RGB (0, 0, 0), dlp_pixel_from_mask (leds) };
  DlpPicture *picture =
      dlp_picture_new (core->dmd->width, core->height, colors[0]);

  for (guint i = 0; i < picture->width * picture->height; i++)
    picture->pixels[i] = colors[core->mirrors[i / 8] >> (7 - i % 8) & 1];
  return picture;
}

static DlpDlpc410Core *
new_core (const Dmd *dmd)
{
  DlpDlpc410Core *core = g_new0 (DlpDlpc410Core, 1);

  core->dmd = dmd;
  core->height = dmd->n_blocks * dmd->block_rows;
  core->row_size = dmd->width / 8;
  core->block_size = core->row_size * dmd->block_rows;
  core->state.memory = core->memory = g_malloc0 (core->height * core->row_size);
  core->state.mirrors = core->mirrors =
      g_malloc0 (core->height * core->row_size);
  core->state.dmd_type = dmd->type;
  core->state.row_time = dmd->edges * TWO_CLOCKS / 4;
  core->state.floating = all_blocks (core);
  core->pointer = NO_ROW;
  core->leds = 7;
  for (guint led = 0; led < 3; led++)
    core->sums[led] = g_new0 (guint64, (gsize) dmd->width * core->height);
  for (guint b = 0; b < dmd->n_blocks; b++) {
    core->blocks[b].lit.size = core->block_size;
    core->blocks[b].lit.planes =
        g_malloc (DLP_LIT_TIME_PLANES * core->block_size);
  }
  return core;
}

DlpDlpc410Core *
dlp_dlpc410_core_new (const GstDlpDmdInfo *dmd, DlpModelWarnFunc warn,
    gpointer user_data)
{
  for (guint i = 0; dmd && i < G_N_ELEMENTS (dmds); i++) {
    if (dmds[i].dmd == dmd->dmd) {
      DlpDlpc410Core *core = new_core (&dmds[i]);

      core->warn = warn;
      core->user_data = user_data;
      return core;
    }
  }
  return NULL;
}

static void
warn_model (const gchar *text, gpointer model)
{
  dlp_model_warn (model, "%s", text);
}

DlpDlpc410Core *
dlp_dlpc410_core_new_for_model (DlpModel *model)
{
  return dlp_dlpc410_core_new (model->config.dmd, warn_model, model);
}

void
dlp_dlpc410_core_free (DlpDlpc410Core *core)
{
  if (!core)
    return;
  for (guint b = 0; b < core->dmd->n_blocks; b++)
    g_free (core->blocks[b].lit.planes);
  for (guint led = 0; led < 3; led++)
    g_free (core->sums[led]);
  g_free (core->memory);
  g_free (core->mirrors);
  g_free (core);
}

const DlpDlpc410CoreState *
dlp_dlpc410_core_get_state (DlpDlpc410Core *core)
{
  return &core->state;
}
