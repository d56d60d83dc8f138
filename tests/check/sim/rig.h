/* SPDX-License-Identifier: LGPL-2.1-or-later */

/* Feeds dlpsim with planes made here, and reads its pictures. */

#pragma once

#include "tests/check/common/check.h"

#include <gst/check/gstharness.h>
#include <gst/dlp/dlp.h>

#define assert_near(value, wanted, margin) \
  G_STMT_START \
  { \
    gdouble value_ = (value), wanted_ = (wanted); \
    if (!(ABS (value_ - wanted_) <= (margin))) \
      ck_abort_msg ("%s is %.6f, not %.6f", #value, value_, wanted_); \
  } \
  G_STMT_END

/* A mirror's level, of which the low bits are used. */
typedef guint (*LevelFunc) (guint channel, guint x, guint y);

guint level_noise (guint channel, guint x, guint y);
guint level_white (guint channel, guint x, guint y);
guint level_black (guint channel, guint x, guint y);

typedef struct
{
  GstHarness *harness;
  GstElement *sim;
  GstBus *bus;
  GstDlpBitplanesInfo layout;
  guint n_frames;
  GstVideoFrame picture; /* the last that was pulled */
} Rig;

/* @properties are as in gst-launch; @output is added to "video/x-raw". */
Rig *rig_new (const gchar *properties, const gchar *output);

/* The same, with 16-bit samples that are the light itself. */
Rig *rig_new_linear (const gchar *properties, const gchar *output);
void rig_free (Rig *rig);
G_DEFINE_AUTOPTR_CLEANUP_FUNC (Rig, rig_free)

void rig_set_input (Rig *rig, guint n_channels, guint depth, guint width,
    guint height, gint fps);
GstBuffer *make_planes (const GstDlpBitplanesInfo *layout, LevelFunc level);
GstFlowReturn rig_push (Rig *rig, LevelFunc level);
void rig_pull (Rig *rig);
void rig_show (Rig *rig, LevelFunc level);

/* A sample of the picture, from 0 to 1. */
gdouble rig_sample (const Rig *rig, guint channel, guint x, guint y);

/* The duty that @level gives a mirror. */
gdouble rig_duty (const Rig *rig, LevelFunc level, guint channel, guint x,
    guint y);

/* Takes the first error or warning from the bus, which must hold @part. */
void rig_assert_complaint (Rig *rig, GstMessageType type, const gchar *part);
