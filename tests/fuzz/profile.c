/* SPDX-License-Identifier: LGPL-2.1-or-later */

/* Any profile that is accepted must also start, or be refused, when emulated.
 */

#include "ext/sink/device.h"
#include "tests/fuzz/fuzz.h"

static void
fuzz (GBytes *input)
{
  GError *error = NULL;
  DlpBoard *board = dlp_board_parse (input, "/none/board.ini", NULL, &error);

  if (!check_outcome (board != NULL, &error))
    return;

  g_autoptr (DlpDevice) device =
      dlp_device_new (board, TRUE, &(DlpDeviceListener){ 0 });
  DlpControlState controls = DLP_CONTROL_STATE_INIT;
  if (check_outcome (dlp_device_open (device, DLP_ACCESS_CONTROL, &controls,
                         &error),
          &error))
    check_outcome (dlp_device_close (device, DLP_ON_STOP_PARK, &error), &error);
}
