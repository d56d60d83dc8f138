/* SPDX-License-Identifier: LGPL-2.1-or-later */

/* The contract between a chip's driver and those who use it. A driver holds the
 * protocol alone and makes no system call: it reaches the chip through ports.
 * Calls never overlap, except where the driver yields.
 *
 * Errors are worded for the user: DLP_PORT_ERROR for the device,
 * GST_DLP_CONTROL_ERROR for a control, GST_RESOURCE_ERROR for settings,
 * GST_CORE_ERROR_NEGOTIATION for caps, GST_STREAM_ERROR for frames. */

#pragma once

#include "ext/controllers/settings.h"
#include "ext/ports/ports.h"
#include "gst/lib/controlstate.h"

G_BEGIN_DECLS

typedef struct _DlpController DlpController;
typedef struct _DlpDisplay DlpDisplay;

typedef enum
{
  DLP_ACCESS_PLAY, /* take the device over, to show frames */
  DLP_ACCESS_CONTROL, /* switch it on if need be; change only what is asked */
  DLP_ACCESS_INSPECT, /* change nothing; may be followed by stop() */
} DlpAccess;

typedef enum
{
  DLP_ON_STOP_PARK,
  DLP_ON_STOP_BLANK,
  DLP_ON_STOP_HOLD,
  DLP_ON_STOP_POWER_OFF,
} DlpOnStop;

/* A driver may leave out any function but get_supported, open, get_caps,
 * configure and show. */
typedef struct
{
  const gchar *name; /* in board profiles */
  gsize size; /* of its struct, which begins with a DlpController */
  GstDlpDmd dmds[4]; /* those that it drives */
  const DlpKey *keys[8]; /* tables of its profile keys, then NULL */

  GstDlpControlFlags (*get_supported) (const DlpSettings *settings);

  /* Opens ports, powers up and identifies the chip, as access allows. To play,
   * it is followed by apply() of every control; otherwise it reads the controls
   * back as far as it can. On failure it undoes what it did to the device. */
  gboolean (*open) (DlpController *self, GError **error);
  /* Puts the controls in @changed into effect at once, with or without frames.
   * self->controls still holds the old ones. */
  gboolean (*apply) (DlpController *self, const DlpControlState *wanted,
      GstDlpControlFlags changed, GError **error);
  /* Adds fields for people to read: ids, versions, faults. */
  gboolean (*describe) (DlpController *self, GstStructure *status,
      GError **error);
  /* Called every poll_interval while open to play, with or without frames. */
  gboolean (*poll) (DlpController *self, GError **error);

  /* What it can show, best first. Asked once, after open(). */
  GstCaps *(*get_caps) (DlpController *self);
  /* If cancelled, it is called again or the stream ends. */
  gboolean (*configure) (DlpController *self, GstCaps *caps,
      GCancellable *cancellable, GError **error);
  GstBufferPool *(*create_pool) (DlpController *self);
  /* Returns once the frame, whose size has been checked, is up. If cancelled,
   * it is called again with the same frame, unless flush() comes first. */
  gboolean (*show) (DlpController *self, GstBuffer *frame,
      GCancellable *cancellable, GError **error);
  /* The next frame does not follow from the last. */
  void (*flush) (DlpController *self);
  /* The stream has ended: sees what was shown through to the device. */
  gboolean (*drain) (DlpController *self, GCancellable *cancellable,
      GError **error);
  /* Swaps any frame that it holds for a copy. */
  void (*release) (DlpController *self);

  /* Leaves the device as asked, or as near as it can. After a failure it goes
   * on with the steps that may still make the device safe. */
  gboolean (*stop) (DlpController *self, DlpOnStop how, GError **error);
  /* Closes ports and frees memory; after a failed open() too. */
  void (*close) (DlpController *self);
} DlpControllerClass;

/* The user of a driver. */
typedef struct _DlpHost DlpHost;
struct _DlpHost
{
  GstObject *owner; /* the source of messages; may be NULL */
  void (*post) (DlpHost *host, GstMessage *message);
  void (*count) (DlpHost *host, const gchar *counter, guint64 more);
  void (*yield) (DlpHost *host);
};

struct _DlpController
{
  const DlpControllerClass *klass;
  const DlpSettings *settings;
  DlpPorts *ports;
  DlpHost *host;
  DlpAccess access;
  /* From the profile; open() may put in the one that the chip reports. */
  const GstDlpDmdInfo *dmd;
  DlpControlState controls; /* in effect */
  GstDlpControlFlags unsure; /* those whose last change failed */

  /* Set by the driver. */
  DlpDisplay *display; /* of a video controller; closed for it */
  gboolean switched_on; /* by open(), so a failed start switches it off */
  gint64 poll_interval; /* microseconds; 0 for no polling */
  GstClockTime delay; /* from show() to light */
  gboolean paced; /* a frame is up for its own time only, so skip preroll */
};

/* All drivers, then NULL. */
extern const DlpControllerClass *const dlp_controllers[];

DlpController *dlp_controller_new (const DlpControllerClass *klass,
    const DlpSettings *settings, DlpPorts *ports, DlpHost *host,
    DlpAccess access);
void dlp_controller_free (DlpController *self);

/* Checks @wanted and applies what differs, and the controls in @force too. */
gboolean dlp_controller_apply (DlpController *self,
    const DlpControlState *wanted, GstDlpControlFlags force, GError **error);

/* For drivers. */

gint64 dlp_controller_now (DlpController *self);

/* A wait that the chip needs, and that a flush must not cut short. */
void dlp_controller_wait (DlpController *self, gint64 microseconds);

/* Lets a waiting apply() or poll() run. For loops that may last long. */
void dlp_controller_yield (DlpController *self);

void dlp_controller_warn (DlpController *self, const gchar *format, ...)
    G_GNUC_PRINTF (2, 3);

/* Posts an element message, and takes @fields. */
void dlp_controller_post (DlpController *self, GstStructure *fields);
void dlp_controller_progress (DlpController *self, GstProgressType type,
    const gchar *code, const gchar *text);

/* Adds to a field of the sink's stats. */
void dlp_controller_count (DlpController *self, const gchar *counter,
    guint64 more);

/* The flips that give @controls' direction through this board's optics. */
void dlp_controller_get_flips (DlpController *self,
    const DlpControlState *controls, gboolean *flip_x, gboolean *flip_y);

/* The reverse: the direction that the chip's flips give. */
GstVideoOrientationMethod dlp_controller_get_direction (DlpController *self,
    gboolean flip_x, gboolean flip_y);

/* Sets GST_DLP_CONTROL_ERROR_UNSUPPORTED and returns FALSE. */
gboolean dlp_controller_refuse_test_pattern (DlpController *self,
    GstDlpTestPattern pattern, GError **error);

gboolean dlp_caps_are_patterns (const GstCaps *caps);

/* For steps that go on after a failure: keeps only the first error. */
static inline GError **
dlp_first_error (GError **error)
{
  return error && !*error ? error : NULL;
}

G_END_DECLS
