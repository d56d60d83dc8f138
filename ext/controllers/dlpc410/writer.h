/* SPDX-License-Identifier: LGPL-2.1-or-later */

/* Turns records into bytes and sends them, always whole, and only shortly
 * before they are due, so that a control never has a long queue before it. */

#pragma once

#include "ext/controllers/dlpc410/records.h"

G_BEGIN_DECLS

typedef struct
{
  DlpController *controller;
  DlpStreamPort *port;
  gint64 lead, timeout; /* microseconds */
  guint8 flags; /* for every record */

  GByteArray *batch;
  GArray *ends; /* of the records in it */
  guint sent;
  gint64 span; /* its length in nanoseconds */

  gint64 runs_out; /* nanoseconds: when the FPGA will have played it all */
  gboolean late; /* the FPGA is taken to be skipping the rest of a frame */
  gboolean stalled;
} Dlpc410Writer;

gboolean dlpc410_writer_open (Dlpc410Writer *self, DlpController *controller,
    GError **error);
void dlpc410_writer_close (Dlpc410Writer *self);

/* @picture is read only for a load. */
void dlpc410_writer_add (Dlpc410Writer *self, Dlpc410Record record,
    const Dlpc410Picture *picture);
gboolean dlpc410_writer_is_full (const Dlpc410Writer *self);

/* Forgets the records of which no byte has been sent. */
void dlpc410_writer_drop (Dlpc410Writer *self);

/* After a failure, the next call goes on from the byte that was reached. */
gboolean dlpc410_writer_send (Dlpc410Writer *self, GCancellable *cancellable,
    GError **error);

/* Waits until at most @lead microseconds are left to play. It yields. */
gboolean dlpc410_writer_wait (Dlpc410Writer *self, gint64 lead,
    GCancellable *cancellable, GError **error);

G_END_DECLS
