/* SPDX-License-Identifier: LGPL-2.1-or-later */

/* The resampling of one component along one axis. */

#pragma once

#include "gst/pixel/kernels.h"

#include <glib.h>

typedef struct
{
  /* In pixels of the source, and of the output. */
  gint start, size, out_size;
  /* The component has a sample for every 1 << subsampling pixels... */
  guint subsampling;
  /* ...which lies on the first of them, or else in their middle. */
  gboolean cosited;
} DlpAxis;

typedef struct
{
  DlpAxis axis;
  /* The samples that are read. */
  gint first, count;
  gint n_taps;
  /* For each output: its first sample, counted from @first, and its taps. */
  gint32 *starts;
  gint16 *taps;
} DlpFilter;

void dlp_filter_init (DlpFilter *filter, const DlpAxis *axis);
void dlp_filter_clear (DlpFilter *filter);

/* Whether the outputs are the samples. */
gboolean dlp_filter_is_copy (const DlpFilter *filter);

/* Rearranges the taps for the filter_columns kernel, which may then read up to
 * DLP_BLOCK_TAPS samples past @count. */
void dlp_filter_make_blocks (DlpFilter *filter);
