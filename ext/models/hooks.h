/* SPDX-License-Identifier: LGPL-2.1-or-later */

/* Faults that tests can give to any model. Each chip's own header has more. */

#pragma once

#include "ext/models/model.h"

G_BEGIN_DECLS

/* A transfer is one read or write on an I2C, USB, HID or stream port. */
typedef enum
{
  DLP_MODEL_FAULT_REFUSE, /* transfers get a NAK or a stall */
  DLP_MODEL_FAULT_TIMEOUT, /* transfers use up their time and fail */
  DLP_MODEL_FAULT_SILENCE, /* HID reads find their report lost */
  DLP_MODEL_FAULT_SHORT_WRITE, /* stream writes take half, rounded up */
  DLP_MODEL_FAULT_SKIP_VBLANK, /* frames come one refresh late */
  /* From a transfer or a frame on, open ports are gone for good, and new ones
   * are missing until the fault is cleared. The chip keeps its state. */
  DLP_MODEL_FAULT_UNPLUG,
  DLP_MODEL_N_FAULTS,
} DlpModelFault;

#define DLP_MODEL_ALWAYS G_MAXUINT

/* Lets @after chances for the fault pass, then takes the next @count. A @count
 * of 0 clears it. */
void dlp_model_inject (DlpModel *model, DlpModelFault fault, guint after,
    guint count);

/* The level that the host last gave to a line. */
gboolean dlp_model_get_line (DlpModel *model, DlpLineRole role);

/* Transfers tried so far. */
guint64 dlp_model_count_transfers (DlpModel *model);

G_END_DECLS
