/* SPDX-License-Identifier: LGPL-2.1-or-later */

/* The records of a DLPC410 stream, which docs/dlpc410-stream.md defines. */

#pragma once

#include "ext/controllers/dlpc410/common.h"

G_BEGIN_DECLS

#define DLPC410_STREAM_VERSION 1
#define DLPC410_WORD 32 /* a header is one; rows are filled to whole ones */

enum
{
  DLPC410_START = 1 << 0,
  DLPC410_LOAD = 1 << 1,
  DLPC410_HOLD = 1 << 2,
  DLPC410_CUT = 1 << 3,
  DLPC410_QUAD = 1 << 4,
  DLPC410_POWER_FLOAT = 1 << 5,
};

/* A run of row cycles. The block operation is in the first. */
typedef struct
{
  guint32 cycles;
  guint8 flags, leds, blk_md, blk_ad;
  guint16 row;
  guint16 plane; /* where the rows come from; not in the stream */
} Dlpc410Record;

void dlpc410_record_write_header (const Dlpc410Record *record,
    const GstDlpDmdInfo *dmd, guint8 *to);

/* One frame, as an array of Dlpc410Record. Its first @n_opening bring every
 * block its first plane, and so end the last slot of the frame before. */
GArray *dlpc410_records_from_plan (const GstDlpSequence *plan,
    GstDlpResetMode mode, guint depth, const GstDlpDmdInfo *dmd,
    guint *n_opening);

G_END_DECLS
