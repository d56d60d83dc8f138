/* SPDX-License-Identifier: LGPL-2.1-or-later */

/* A pipeline that ends in an emulated dlpsink, with its model, its pictures and
 * its messages within a test's reach. */

#pragma once

#include "ext/sink/device.h"
#include "ext/sink/gstdlpsink.h"
#include "tests/check/common/check.h"

G_BEGIN_DECLS

typedef struct _Projector Projector;
struct _Projector
{
  DlpSinkHook hook;
  GstElement *pipeline, *source, *sink;
  GstDlpControl *control;
  /* From when the device is about to open until it has closed. To touch the
   * model while a frame or a poll may be under way, lock it. */
  DlpDevice *device;
  DlpModel *model;
  void (*before_open) (Projector *self);
  void (*after_close) (Projector *self);
  gpointer user_data;

  GstElement *preview;
  GAsyncQueue *errors, *warnings, *notices;
  gchar *profile;
};

/* @upstream is a launch line whose first element is named "source"; NULL is an
 * appsrc. @properties are dlpsink's, after "emulate=true sync=false". */
Projector *projector_new (const gchar *upstream, const gchar *properties);

/* Stops, and fails the test if an error or a warning was not taken. */
void projector_free (Projector *self);

/* Sets board to a file that holds this text. */
void projector_set_profile (Projector *self, const gchar *format, ...)
    G_GNUC_PRINTF (2, 3);

/* Goes to PLAYING without waiting for a frame; FALSE if that fails. */
gboolean projector_start (Projector *self);
void projector_stop (Projector *self);

/* The caps that the open sink likes best, with the fields in @more. */
GstCaps *projector_get_caps (Projector *self, const gchar *more);

/* For an appsrc. Takes @frame. NULL @caps keeps the last. */
void projector_push (Projector *self, const GstCaps *caps, GstBuffer *frame);

/* Ends an appsrc's stream, and waits for the end of any. */
void projector_end (Projector *self);

/* Waits for the next picture: one comes for each frame and each control. */
GstSample *projector_pull (Projector *self);
gboolean projector_has_picture (Projector *self);

/* Each waits for the next message of its kind. Most check that it
 * holds @part; the last skips notices of other names. expect_error also stops
 * the pipeline, and checks that the error was the only one. */
GError *projector_take_error (Projector *self, const gchar *part);
void projector_expect_error (Projector *self, const gchar *part);
void projector_expect_warning (Projector *self, const gchar *part);
GstStructure *projector_take_notice (Projector *self, const gchar *name);

guint64 projector_get_count (Projector *self, const gchar *counter);

/* 0xRRGGBB of a picture. */
guint32 picture_get_pixel (GstSample *picture, guint x, guint y);

G_DEFINE_AUTOPTR_CLEANUP_FUNC (Projector, projector_free)

G_END_DECLS
