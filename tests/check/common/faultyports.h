/* SPDX-License-Identifier: LGPL-2.1-or-later */

/* Ports that pass everything on to others, but fail an operation or garble
 * replies. */

#pragma once

#include "ext/ports/ports.h"

G_BEGIN_DECLS

#define FAULT_TEXT "The test's fault"

typedef struct
{
  DlpPorts ports;
  DlpPorts *inner;
  guint fail_at; /* the operation's number, from 1; 0 for none */
  gboolean lasting; /* all that follow it fail too */
  const guint8 *noise; /* XORed into replies until it is used up */
  gsize noise_size;
  guint operations;
  guint open_ports;
  const gchar *failed; /* what failed first */
} FaultyPorts;

void faulty_ports_init (FaultyPorts *self, DlpPorts *inner);

G_END_DECLS
