/* SPDX-License-Identifier: LGPL-2.1-or-later */

/* A test card for video controllers: red, green, blue and white quarters. */

#pragma once

#include "tests/check/common/projector.h"

G_BEGIN_DECLS

/* The quarters from the top left, in reading order, as letters: K is black. */
#define CARD "RGBW"
#define DARK "KKKK"

/* Pushes a frame of the caps that the sink likes best, with @more fields. */
void card_push (Projector *projector, const gchar *quarters, const gchar *more);

/* Starts, and checks that the card comes out as @expected. */
void card_start (Projector *projector, const gchar *expected);

/* Checks the projector's next picture, or what its model shows now. */
void card_expect (Projector *projector, const gchar *quarters);
void card_expect_on_model (Projector *projector, const gchar *quarters);

G_END_DECLS
