/* SPDX-License-Identifier: LGPL-2.1-or-later */

#pragma once

#include <gst/dlp/dlp-bitplanes.h>
#include <gst/dlp/dlp-control.h>
#include <gst/dlp/dlp-dmd.h>
#include <gst/dlp/dlp-enumtypes.h>
#include <gst/dlp/dlp-sequence.h>
#include <gst/dlp/dlp-wear.h>
