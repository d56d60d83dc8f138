/* SPDX-License-Identifier: LGPL-2.1-or-later */

/* The two files that a cold Discovery 4100 needs. Both parsers take any bytes.
 * @name is for errors, which are GST_RESOURCE_ERROR. */

#pragma once

#include <gst/gst.h>

G_BEGIN_DECLS

#define DLP_FX2_FIRMWARE_MAX_FILE (8 << 20)
#define DLP_FPGA_IMAGE_MAX_FILE (4 << 20)

/* The end of the FX2's upper internal RAM. */
#define DLP_FX2_RAM_END 0xe200

/* Free it with g_free(). */
typedef struct
{
  guint8 bytes[DLP_FX2_RAM_END];
  guint8 used[DLP_FX2_RAM_END];
} DlpFx2Firmware;

/* Takes Intel HEX, or a Windows driver that holds a table of such records. */
DlpFx2Firmware *dlp_fx2_firmware_parse (GBytes *file, const gchar *name,
    GError **error);

/* Takes a .bin or .bit file for the board's FPGA, and returns its bitstream. */
GBytes *dlp_fpga_image_parse (GBytes *file, const gchar *name, GError **error);

G_END_DECLS
