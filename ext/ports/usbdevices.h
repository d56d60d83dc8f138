/* SPDX-License-Identifier: LGPL-2.1-or-later */

/* What the USB and HID ports share. */

#pragma once

#include "ext/ports/discover.h"

G_BEGIN_DECLS

#define DLP_REPLUG "Check the board's cable and power."

void dlp_usb_info_free (DlpUsbInfo *info);

/* The one device that @list finds for @config. */
DlpUsbInfo *
dlp_choose_usb_device (GPtrArray *(*list) (const DlpUsbConfig *config),
    const DlpUsbConfig *config, GError **error);

G_END_DECLS
