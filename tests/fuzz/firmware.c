/* SPDX-License-Identifier: LGPL-2.1-or-later */

#include "ext/controllers/dlpc410/firmware.h"
#include "tests/fuzz/fuzz.h"

static void
fuzz (GBytes *input)
{
  GError *error = NULL;
  g_autofree DlpFx2Firmware *firmware =
      dlp_fx2_firmware_parse (input, "firmware", &error);
  check_outcome (firmware != NULL, &error);

  g_autoptr (GBytes) image = dlp_fpga_image_parse (input, "image", &error);
  check_outcome (image != NULL, &error);
}
