/* SPDX-License-Identifier: LGPL-2.1-or-later */

/* A model, shown to the guest's kernel as a real device. */

#pragma once

#include "ext/models/hooks.h"

#include <linux/uhid.h>

typedef struct
{
  const gchar *name, *controller, *dmd;
  guint wired_lines;
  gboolean optics_flip_x;
  /* Makes the device, and returns the descriptor that serve() reads. */
  gint (*plug) (DlpModel *model);
  /* Called when there is something to read, and now and then in between. It may
   * put another descriptor, or -1, in place of @fd. */
  void (*serve) (DlpModel *model, gint *fd, gboolean readable);
  /* Carries out a command of its own, and prints any result. */
  void (*obey) (DlpModel *model, const gchar *command, guint value);
} RigBoard;

extern const RigBoard rig_dlpc2607_board, rig_evm_board, rig_dlpc900_board,
    rig_discovery4100_board, rig_cold_discovery4100_board;

/* Held around every use of the model. */
extern GMutex rig_lock;

/* Adds a line, with the time, to the log that the cases read. */
void rig_log (const gchar *format, ...) G_GNUC_PRINTF (1, 2);
void rig_log_bytes (const gchar *what, const guint8 *data, gsize size);

/* Ends the program, naming @what, unless @done. */
void rig_require (gboolean done, const gchar *what);

gint rig_uhid_create (guint16 vendor, guint16 product, const guint8 *descriptor,
    gsize size);
void rig_uhid_send (gint fd, const struct uhid_event *event);
void rig_uhid_input (gint fd, const guint8 *report, gsize size);
