/* SPDX-License-Identifier: LGPL-2.1-or-later */

/* An emulated LightCrafter 6500 with a tap on its USB cable. Its frames carry
 * no pixels, to save time. */

#pragma once

#include "ext/models/dlpc900.h"
#include "ext/sink/device.h"
#include "tests/check/common/check.h"

#define VIDEO "video/x-raw, format=BGRx, width=1920, height=1080"
#define PACKED(depth, count) \
  VIDEO ", dlp-pattern=true, dlp-pattern-depth=" #depth \
        ", dlp-patterns-per-frame=" #count
/* A profile for 1080p at 120 Hz: 2060 by 1120 clocks, 276.9 MHz. */
#define AT_120_HZ \
  "[video]\nrate = 120\n[emulation]\nh-front = 48\nh-sync = 32\n" \
  "h-back = 60\nv-front = 1\nv-back = 34\n"

typedef struct
{
  DlpPorts ports;
  DlpDevice *device;
  DlpModel *model;
  DlpControlState controls;
  GstBuffer *frame;
  GCancellable *cancellable;
  GError *error; /* of the last call */

  /* Each write, as "[1A1B 02]". Then warnings and notices, a line each. */
  GString *writes, *warnings, *notices;
  guint64 vblank; /* add to it to make the next frame late */
  guint flush_in; /* commands, the last of which has its wait cancelled */
  guint absent_for; /* tries for which the video output is missing */
} Wire;

/* @profile is added to the built-in one. The chip is never polled. */
Wire *wire_new (const gchar *profile);
/* Fails the test if a warning, the model's included, was not taken. */
void wire_free (Wire *self);

gboolean wire_open (Wire *self, DlpAccess access);
gboolean wire_configure (Wire *self, const gchar *caps);
gboolean wire_show (Wire *self);
gboolean wire_apply (Wire *self);
gboolean wire_drain (Wire *self);
gboolean wire_close (Wire *self, DlpOnStop how);
/* Opens, configures and shows a frame. */
gboolean wire_play (Wire *self, const gchar *caps);

/* Checks that @log has the parts, divided by "*", in order, and empties it. */
void wire_take (GString *log, const gchar *parts);

#define assert_done(wire, call) \
  fail_unless (call, "%s", (wire)->error ? (wire)->error->message : "")
#define assert_refused(wire, call, part) \
  do { \
    fail_if (call); \
    assert_contains ((wire)->error->message, part); \
  } while (0)
#define STATE(wire) dlp_dlpc900_model_get_state ((wire)->model)

G_DEFINE_AUTOPTR_CLEANUP_FUNC (Wire, wire_free)
