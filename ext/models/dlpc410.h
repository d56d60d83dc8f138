/* SPDX-License-Identifier: LGPL-2.1-or-later */

/* The DLPC410 and its DMD, a row cycle at a time, for whatever models or
 * simulates the FPGA in front of it. C++ can include this.
 *
 * Times are in nanoseconds, and must not go back from call to call. A cycle's
 * time is its start; the data clock is 400 MHz. Mirrors change sides at the
 * instant of the cycle that resets them. Planes are rows of width / 8 bytes,
 * top first, with the leftmost mirror in bit 7, and 1 for on. */

#pragma once

#include "ext/models/model.h"
#include "ext/models/picture.h"

G_BEGIN_DECLS

typedef struct _DlpDlpc410Core DlpDlpc410Core;

typedef enum
{
  DLP_DLPC410_CORE_COMP_DATA = 1 << 0,
  DLP_DLPC410_CORE_NS_FLIP = 1 << 1,
  DLP_DLPC410_CORE_RST2BLKZ = 1 << 2, /* the pin is high: groups of four */
  DLP_DLPC410_CORE_LOAD4 = 1 << 3, /* it is active: the pin is low */
} DlpDlpc410CoreFlags;

/* The control pins. Bits beyond a bus's width are ignored. */
typedef struct
{
  guint row_md, row_ad, blk_md, blk_ad;
  guint flags;
} DlpDlpc410CoreCycle;

typedef struct
{
  guint dmd_type; /* the DMD_TYPE pins */
  guint row_time;
  guint64 free_at; /* when the last cycle ends */
  guint64 cycles, rows_written, clears, resets;
  guint64 violations;
  guint floating; /* 1 << block, for those whose mirrors lie flat */
  gboolean power_floated;
  const guint8 *memory, *mirrors; /* planes; flat mirrors count as off */
} DlpDlpc410CoreState;

/* It starts initialised, with zeros in memory, flat mirrors and all LEDs on.
 * @warn, which may be NULL, hears of the first violation of each rule. NULL if
 * the DLPC410 cannot drive @dmd. */
DlpDlpc410Core *dlp_dlpc410_core_new (const GstDlpDmdInfo *dmd,
    DlpModelWarnFunc warn, gpointer user_data);

/* One whose violations are warnings of @model, for that model's DMD. */
DlpDlpc410Core *dlp_dlpc410_core_new_for_model (DlpModel *model);

void dlp_dlpc410_core_free (DlpDlpc410Core *core);

/* It belongs to @core, and follows it. */
const DlpDlpc410CoreState *dlp_dlpc410_core_get_state (DlpDlpc410Core *core);

/* @row has width / 8 bytes; it may be NULL if ROW_MD is 0. */
void dlp_dlpc410_core_cycle (DlpDlpc410Core *core, guint64 time,
    const DlpDlpc410CoreCycle *cycle, const guint8 *row);

/* The same from the wires. words[4 * edge + bus] holds lane i in bit i, for the
 * buses A to D, and 32 clock edges (80 for the DLP650LNIR). */
void dlp_dlpc410_core_cycle_lanes (DlpDlpc410Core *core, guint64 time,
    const DlpDlpc410CoreCycle *cycle, const guint16 *words);

/* @count cycles with no operation, back to back. */
void dlp_dlpc410_core_idle (DlpDlpc410Core *core, guint64 time, guint64 count);

/* Bit 0 is red, 1 green and 2 blue. They may change in the middle of cycles. */
void dlp_dlpc410_core_set_leds (DlpDlpc410Core *core, guint64 time, guint leds);

/* Releases ARST: the mirrors lie flat, and it takes no cycles for 220 ms. */
void dlp_dlpc410_core_restart (DlpDlpc410Core *core, guint64 time);

/* Asserts PWR_FLOAT, which nothing undoes. */
void dlp_dlpc410_core_power_float (DlpDlpc410Core *core, guint64 time);

/* Puts a plane in memory and on the mirrors, as someone else has left it. */
void dlp_dlpc410_core_preset (DlpDlpc410Core *core, guint64 time,
    const guint8 *plane);

/* Begins a new exposure; the first begins at time 0. */
void dlp_dlpc410_core_clear_lit (DlpDlpc410Core *core, guint64 time);

/* For each mirror, row by row, how long it has been on under @led (0 to 2) in
 * the exposure so far. Good until the next call on @core. */
const guint64 *dlp_dlpc410_core_get_lit (DlpDlpc410Core *core, guint64 time,
    guint led);

/* The exposure so far in sRGB. @white has the lit time that is full scale for
 * each LED; NULL takes the time for which that LED was on. */
DlpPicture *dlp_dlpc410_core_draw_lit (DlpDlpc410Core *core, guint64 time,
    const guint64 *white);

/* The mirrors as they stand, under @leds. */
DlpPicture *dlp_dlpc410_core_draw_mirrors (DlpDlpc410Core *core, guint leds);

G_DEFINE_AUTOPTR_CLEANUP_FUNC (DlpDlpc410Core, dlp_dlpc410_core_free)

G_END_DECLS
