/* SPDX-License-Identifier: LGPL-2.1-or-later */

#pragma once

#include <gst/gst.h>

#ifdef BUILDING_GST_DLP
#define GST_DLP_API extern __attribute__ ((visibility ("default")))
#else
#define GST_DLP_API extern
#endif
