/* SPDX-License-Identifier: LGPL-2.1-or-later */

/* Feeds dlpformat with frames painted here, and reads its levels. */

#pragma once

#include "tests/check/common/check.h"

#include <gst/check/gstharness.h>
#include <gst/dlp/dlp.h>
#include <gst/video/video.h>

#include <math.h>

#define PLANES GST_DLP_BITPLANES_MEDIA_TYPE

/* Under the sanitizers, a process for each row of a table would take longer
 * than all the tests. */
#define IN_ONE_PROCESS g_setenv ("CK_FORK", "no", FALSE)

/* Unlike fail_unless(), these cost nothing while they hold. */
#define assert_near(value, wanted, margin) \
  rig_check_near (#value, value, wanted, margin, __FILE__, __LINE__)
#define assert_same(value, wanted) assert_near (value, wanted, 0)

void rig_check_near (const gchar *what, gdouble value, gdouble wanted,
    gdouble margin, const gchar *file, gint line);

typedef struct
{
  GstHarness *harness;
  GstElement *element;
  GstBus *bus;
  GstVideoInfo input;
  guint n_frames;

  /* The last frame that was pulled: planes, or else raw. */
  GstBuffer *output;
  GstMapInfo map;
  GstDlpBitplanesInfo planes;
  GstVideoInfo raw;
  guint width, height;
} Rig;

/* The head of a for loop over the pixels of the last frame. */
#define EACH_PIXEL(rig, x, y) \
  guint x = 0, y = 0; \
  y < (rig)->height; \
  x = x + 1 < (rig)->width ? x + 1 : 0, y += x == 0

/* The code of component @c at a pixel, in the bits that the format has for it.
 * Component 3 is alpha. Higher bits are ignored. */
typedef guint (*Painter) (const Rig *rig, guint c, guint x, guint y);

guint paint_noise (const Rig *rig, guint c, guint x, guint y);
guint paint_white (const Rig *rig, guint c, guint x, guint y);

/* @properties are as in gst-launch; @output is what downstream takes. */
Rig *rig_new (const gchar *properties, const gchar *output);
void rig_free (Rig *rig);
G_DEFINE_AUTOPTR_CLEANUP_FUNC (Rig, rig_free)

void rig_set (Rig *rig, const gchar *properties, ...) G_GNUC_PRINTF (2, 3);

/* @more is further fields of the caps, or NULL. */
void rig_set_input (Rig *rig, const gchar *format, gint width, gint height,
    const gchar *more);

GstBuffer *rig_paint (const Rig *rig, Painter painter);

/* Pushes a frame, at 25 a second, and pulls the result. */
void rig_convert (Rig *rig, GstBuffer *buffer);
void rig_show (Rig *rig, Painter painter);

/* The level of a mirror, or a byte of raw video. */
guint rig_level (const Rig *rig, guint c, guint x, guint y);
gdouble rig_duty (const Rig *rig, guint c, guint x, guint y);
gdouble rig_mean_level (const Rig *rig, guint c, guint left, guint top,
    guint width, guint height);
gboolean rig_output_equals (const Rig *rig, GstBuffer *other);

/* The bus must hold exactly one message of @type, with @part in its text; or
 * for NULL, none. */
void rig_assert_complaint (Rig *rig, GstMessageType type, const gchar *part);

/* IEC 61966-2-1. */
gdouble srgb_to_light (gdouble value);
gdouble light_to_srgb (gdouble light);

/* A Gaussian blur in place, which wraps round at the edges. */
void blur (gdouble *values, gint width, gint height, gdouble sigma);
