/* SPDX-License-Identifier: LGPL-2.1-or-later */

#include "ext/sink/emulation.h"

#include "ext/controllers/lines.h"

#include <math.h>

/* 0 for a key that this kind of board lacks. */
static gint
number (const DlpBoard *board, const gchar *name)
{
  return dlp_settings_find_key (board->settings, name)
      ? dlp_settings_get_int (board->settings, name)
      : 0;
}

static DlpVideoMode
make_mode (const DlpBoard *board)
{
  DlpVideoMode mode = {
    .width = dlp_board_get_dmd (board)->width,
    .h_front = number (board, "emulation.h-front"),
    .h_sync = number (board, "emulation.h-sync"),
    .h_back = number (board, "emulation.h-back"),
    .height = dlp_board_get_dmd (board)->height,
    .v_front = number (board, "emulation.v-front"),
    .v_sync = number (board, "emulation.v-sync"),
    .v_back = number (board, "emulation.v-back"),
    .clock = number (board, "emulation.clock"),
    .h_sync_high = number (board, "emulation.sync-high"),
    .v_sync_high = number (board, "emulation.sync-high"),
  };

  dlp_settings_get_size (board->settings, "video.size", &mode.width,
      &mode.height);
  if (mode.clock == 0 &&
      dlp_settings_find_key (board->settings, "video.rate")) {
    gdouble rate = dlp_settings_get_double (board->settings, "video.rate");

    mode.clock = 1;
    mode.clock =
        ceil ((rate > 0 ? rate : 60) / dlp_video_mode_frame_rate (&mode) -
            1e-6);
  }
  return mode;
}

DlpModelConfig
dlp_emulation_config (const DlpBoard *board)
{
  DlpModelConfig config = {
    .dmd = dlp_board_get_dmd (board),
    .optics_flip_x = number (board, "upright.flip-x"),
    .optics_flip_y = number (board, "upright.flip-y"),
    .i2c_address = number (board, "i2c.address"),
    .bus_depth = number (board, "video.bus-depth"),
    .mode = make_mode (board),
  };

  for (DlpLineRole role = 0; role < DLP_N_LINES; role++) {
    if (dlp_line_name (board->settings, role))
      config.wired_lines |= 1 << role;
  }
  return config;
}
