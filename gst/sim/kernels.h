/* SPDX-License-Identifier: LGPL-2.1-or-later */

/* The inner loops of the eye view. Every tier gives the same bytes. */

#pragma once

#include <glib.h>

/* Rows of levels are read and written in whole groups of this many. */
#define DLP_SIM_GROUP 64

typedef struct
{
  /* Makes a row of levels from that row of 1 to 8 planes, the first of which
   * is the most significant. */
  void (*merge) (guint8 *levels, const guint8 *row, gsize plane_size,
      guint n_planes, guint width);
  void (*look_up) (guint8 *codes, const guint8 *levels, const guint8 table[256],
      guint width);
  /* Makes exactly @width pixels of four bytes, one from each row. */
  void (*interleave) (guint8 *pixels, const guint8 *const rows[4], guint width);
} DlpSimKernels;

extern const DlpSimKernels dlp_sim_kernels_c;

/* NULL if the processor lacks AVX2, or AVX-512 with BW, VBMI and GFNI. */
const DlpSimKernels *dlp_sim_kernels_avx2 (void);
const DlpSimKernels *dlp_sim_kernels_avx512 (void);

/* The best that the processor has and GST_DLP_KERNELS allows. */
const DlpSimKernels *dlp_sim_kernels_pick (void);
