/* SPDX-License-Identifier: LGPL-2.1-or-later */

/* A DLPC410 driver and its model with no pipeline, so that a test decides each
 * call. A rule that the model sees broken fails the test. */

#pragma once

#include "ext/models/dlpc410.h"
#include "ext/models/hooks.h"
#include "tests/check/common/projector.h"

typedef struct
{
  DlpDevice *device;
  DlpModel *model;
  const GstDlpDmdInfo *dmd;
  DlpControlState controls;
  gboolean is_open;
  GError *error; /* of the last call that failed */
  GString *progress; /* "code:type " for each message */
} Rig;

/* After @board come names of properties and their text, and then NULL. */
#define rig_new(board, ...) rig_newv (board, (const gchar *[]){ __VA_ARGS__ })
Rig *rig_newv (const gchar *board, const gchar **properties);
void rig_free (Rig *self);

/* Each returns FALSE and keeps the error if the driver fails. */
gboolean rig_open (Rig *self, DlpAccess access);
gboolean rig_configure (Rig *self, const gchar *format, guint depth, gint rate);
gboolean rig_apply (Rig *self);
gboolean rig_show (Rig *self, GstBuffer *frame);
gboolean rig_close (Rig *self, DlpOnStop how);

/* Opens it to play binary patterns. */
gboolean rig_start (Rig *self);

#define assert_works(rig, call) \
  G_STMT_START \
  { \
    gboolean worked = (call); \
    fail_unless (worked, "%s", worked ? "" : (rig)->error->message); \
  } \
  G_STMT_END

#define assert_fails(rig, call, part) \
  G_STMT_START \
  { \
    fail_if (call); \
    assert_contains ((rig)->error->message, part); \
  } \
  G_STMT_END

GstBuffer *make_noise (const GstDlpDmdInfo *dmd, guint n_planes, guint seed);

/* Depth 8. Column x of channel c has the level (x + 85 c) mod 256. */
GstBuffer *make_ramps (const GstDlpDmdInfo *dmd, guint n_channels);

/* In every row, lit time rises with the level, within 0.25 of a level of a
 * straight line that is the same for all rows. */
void assert_ramps (const guint64 *lit, const GstDlpDmdInfo *dmd, guint channel);

/* Whether @mirrors are the plane in @frame, turned as @direction says. */
gboolean mirrors_match (const guint8 *mirrors, const GstDlpDmdInfo *dmd,
    GstBuffer *frame, GstVideoOrientationMethod direction);
gboolean plane_is_filled (const guint8 *plane, const GstDlpDmdInfo *dmd,
    guint8 fill);
gboolean mirrors_are_flat (const DlpDlpc410CoreState *state,
    const GstDlpDmdInfo *dmd);

G_DEFINE_AUTOPTR_CLEANUP_FUNC (Rig, rig_free)
