/* SPDX-License-Identifier: LGPL-2.1-or-later */

/* Builds the emulated counterpart of a board. */

#pragma once

#include "ext/models/model.h"
#include "ext/sink/board.h"

G_BEGIN_DECLS

/* How the board is built, in virtual time. The caller adds where to warn. */
DlpModelConfig dlp_emulation_config (const DlpBoard *board);

G_END_DECLS
