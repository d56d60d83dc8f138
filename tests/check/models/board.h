/* SPDX-License-Identifier: LGPL-2.1-or-later */

/* A model on the bench: its ports, what it has warned of, and its screen. */

#pragma once

#include "ext/models/bytes.h"
#include "ext/models/hooks.h"
#include "tests/check/common/check.h"

typedef struct
{
  DlpModelConfig config;
  DlpModel *model;
  DlpPorts *ports;
  DlpVideoPort *video;
  DlpI2cPort *i2c;
  DlpLinePort *lines[DLP_N_LINES];
  GPtrArray *warnings;
  GPtrArray *pictures; /* of the last look */
} Board;

/* Opens the video, the I2C port and the wired lines, where the chip has them.
 */
Board *board_new (const gchar *controller, DlpModelConfig config);
/* Fails if a warning was not expected. */
void board_free (Board *board);
G_DEFINE_AUTOPTR_CLEANUP_FUNC (Board, board_free)

/* An 8-bit board at address 0x1b, fed about 60 Hz with both syncs low. */
DlpModelConfig board_config (const gchar *dmd, guint width, guint height);

gint64 board_now (Board *board);
void board_wait (Board *board, gint64 time);
void board_set_line (Board *board, DlpLineRole role, gboolean high);
gboolean board_get_line (Board *board, DlpLineRole role);

/* The framing of the DLPC100 and DLPC2607. FALSE is a NAK. */
gboolean board_try_write (Board *board, guint8 address, guint32 value);
void board_write (Board *board, guint8 address, guint32 value);
guint32 board_read (Board *board, guint8 address);

/* Colours are 0xRRGGBB. */
typedef guint32 (*Paint) (guint x, guint y);
guint32 paint_noise (guint x, guint y);
guint32 paint_white (guint x, guint y);
guint32 paint_black (guint x, guint y);

gboolean board_try_show (Board *board, Paint paint, guint64 *vblank,
    GError **error);
/* Returns the vblank. */
guint64 board_show (Board *board, Paint paint);

/* Returns the number of pictures. */
guint board_look (Board *board);
guint32 board_pixel_of (Board *board, guint picture, guint x, guint y);
/* These look first. */
guint32 board_pixel (Board *board, guint x, guint y);
gboolean board_shows_flipped (Board *board, Paint paint, gboolean flip_x,
    gboolean flip_y);
#define board_shows(board, paint) \
  board_shows_flipped (board, paint, FALSE, FALSE)
#define board_is_dark(board) board_shows (board, paint_black)

/* There must have been one warning since the last call, containing @part. */
#define assert_warned(board, part) \
  G_STMT_START \
  { \
    fail_unless ((board)->warnings->len == 1, \
        "%u warnings, not one of \"%s\"", (board)->warnings->len, part); \
    assert_contains ((gchar *) (board)->warnings->pdata[0], part); \
    g_ptr_array_set_size ((board)->warnings, 0); \
  } \
  G_STMT_END

#define assert_quiet(board) \
  fail_unless ((board)->warnings->len == 0, "unexpected warning: %s", \
      (board)->warnings->len ? (gchar *) (board)->warnings->pdata[0] : "")

/* @call, which is given &error, must fail with that DlpPortError. */
#define assert_port_error(call, code) \
  G_STMT_START \
  { \
    g_autoptr (GError) error = NULL; \
    fail_if (call); \
    fail_unless (g_error_matches (error, DLP_PORT_ERROR, \
        DLP_PORT_ERROR_##code)); \
  } \
  G_STMT_END
