/* SPDX-License-Identifier: LGPL-2.1-or-later */

/* What the parts of the DLPC900's driver share. */

#pragma once

#include "ext/controllers/display.h"
#include "ext/controllers/dlpc900/plan.h"

G_BEGIN_DECLS

#define DLPC900_VERSION(major, minor, patch) \
  ((guint32) (major) << 24 | (minor) << 16 | (patch))

/* For what we remember of the chip, after a write that may not have arrived. */
#define DLPC900_UNKNOWN (-1)

#define DLPC900_MAX_SINGLE_CLOCK 175000 /* kHz */
#define DLPC900_PORT_DUAL 2

enum
{
  DLPC900_MODE_VIDEO = 0,
  DLPC900_MODE_VIDEO_PATTERN = 2,
};

enum
{
  DLPC900_SOURCE_VIDEO = 0,
  DLPC900_SOURCE_TEST_PATTERN = 1,
  DLPC900_SOURCE_CURTAIN = 3,
};

enum
{
  DLPC900_STATUS_PARKED = 1 << 0,
  DLPC900_STATUS_RUNNING = 1 << 1,
  DLPC900_STATUS_LOCKED = 1 << 3,
};

typedef struct
{
  DlpController controller;
  Dlpc900Link link;
  guint32 firmware;

  /* The chip's state. */
  gint mode, source, receiver, port;
  gint lut_leds; /* those in the plan's entries, if it holds them */
  gboolean parked, locked;
  gboolean running; /* our sequence */
  /* Steps that a flush or a failure may have come before. */
  gboolean owes_stop, owes_cure, owes_receiver_restart;
  guint8 faults;
  guint8 own_currents[3];
  gboolean currents_read;

  /* The stream. */
  gboolean configured;
  Dlpc900Plan plan;
  GstBuffer *black;
  gboolean flowing; /* a frame of patterns is on the cable */
  guint64 next_pattern;
  guint64 vblank; /* that first showed that frame, or 0 */
  guint polls;
  gboolean warned_of_repeats, warned_of_park;
} Dlpc900;

/* modes.c */

extern const DlpKey dlpc900_input_keys[];

gboolean dlpc900_can_park (const Dlpc900 *self);
gboolean dlpc900_set_parked (Dlpc900 *self, gboolean parked, GError **error);
gboolean dlpc900_stop_sequence (Dlpc900 *self, GError **error);
gboolean dlpc900_start_sequence (Dlpc900 *self, GError **error);
gboolean dlpc900_set_mode (Dlpc900 *self, gint mode, GError **error);
/* Whether a change of mode or a wake can leave blocks of mirrors stuck. */
gboolean dlpc900_sticks (const Dlpc900 *self);
/* The cure for that, if it is owed. Setting a mode includes it. */
gboolean dlpc900_free_mirrors (Dlpc900 *self, GError **error);
/* These enter video mode. A NULL @mode is one yet to be chosen. */
gboolean dlpc900_select_source (Dlpc900 *self, gint source, GError **error);
gboolean dlpc900_set_up_input (Dlpc900 *self, const DlpVideoMode *mode,
    GError **error);
/* Ends early, without lock, if a control comes to hide the stream. */
gboolean dlpc900_wait_for_lock (Dlpc900 *self, GCancellable *cancellable,
    GError **error);

/* controls.c */

/* Whether the chip shows a picture of its own, which takes video mode. */
gboolean dlpc900_hides_stream (const Dlpc900 *self,
    const DlpControlState *controls);
gboolean dlpc900_set_curtain (Dlpc900 *self, GstDlpCurtain curtain,
    GError **error);
gboolean dlpc900_set_leds (Dlpc900 *self, const DlpControlState *controls,
    GError **error);
gboolean dlpc900_park (Dlpc900 *self, GError **error);
gboolean dlpc900_apply (DlpController *controller,
    const DlpControlState *wanted, GstDlpControlFlags changed, GError **error);
gboolean dlpc900_read_controls (Dlpc900 *self, GError **error);

/* stream.c */

/* In video pattern mode: brings the look-up table up to date, and runs it if
 * @run and not parked. */
gboolean dlpc900_update_sequence (Dlpc900 *self,
    const DlpControlState *controls, gboolean run, GError **error);
gboolean dlpc900_configure (DlpController *controller, GstCaps *caps,
    GCancellable *cancellable, GError **error);
gboolean dlpc900_show (DlpController *controller, GstBuffer *frame,
    GCancellable *cancellable, GError **error);
void dlpc900_flush (DlpController *controller);
gboolean dlpc900_drain (DlpController *controller, GCancellable *cancellable,
    GError **error);

/* driver.c */

gboolean dlpc900_check_faults (Dlpc900 *self, GError **error);
gboolean dlpc900_check_lock (Dlpc900 *self, GError **error);

G_END_DECLS
