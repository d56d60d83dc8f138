/* SPDX-License-Identifier: LGPL-2.1-or-later */

/* The ports of the machine that we run on. */

#pragma once

#include "ext/ports/ports.h"

G_BEGIN_DECLS

/* Never freed. A kind of port that was left out of the build fails to open. */
DlpPorts *dlp_system_ports (void);

G_END_DECLS
