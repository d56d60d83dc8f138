/* SPDX-License-Identifier: LGPL-2.1-or-later */

#pragma once

#include <gst/dlp/dlp-prelude.h>

G_BEGIN_DECLS

/**
 * GstDlpDmd:
 * @GST_DLP_DMD_NONE: no particular device
 * @GST_DLP_DMD_DLP1700: 0.17 inch HVGA
 * @GST_DLP_DMD_DLP2000: 0.2 inch nHD
 * @GST_DLP_DMD_DLP3000: 0.3 inch WVGA, diamond grid
 * @GST_DLP_DMD_VGA024: 0.24 inch VGA, diamond grid
 * @GST_DLP_DMD_DLP7000: 0.7 inch XGA
 * @GST_DLP_DMD_DLP650NE: 0.65 inch 1080p, for display
 * @GST_DLP_DMD_DLP670RE: 0.67 inch WUXGA
 * @GST_DLP_DMD_DLP6500: 0.65 inch 1080p
 * @GST_DLP_DMD_DLP9500: 0.95 inch 1080p
 * @GST_DLP_DMD_DLP650LNIR: 0.65 inch WXGA, near infrared
 *
 * The micromirror devices in the catalogue.
 *
 * Since: 0.1
 */
typedef enum
{
  GST_DLP_DMD_NONE,
  GST_DLP_DMD_DLP1700,
  GST_DLP_DMD_DLP2000,
  GST_DLP_DMD_DLP3000,
  GST_DLP_DMD_VGA024,
  GST_DLP_DMD_DLP7000,
  GST_DLP_DMD_DLP650NE,
  GST_DLP_DMD_DLP670RE,
  GST_DLP_DMD_DLP6500,
  GST_DLP_DMD_DLP9500,
  GST_DLP_DMD_DLP650LNIR,
} GstDlpDmd;

/**
 * GstDlpDmdGrid:
 * @GST_DLP_DMD_GRID_SQUARE: rows and columns are one pitch apart
 * @GST_DLP_DMD_GRID_DIAMOND: mirrors stand on a corner; columns are twice as
 *   far apart as rows, and odd rows lie half a column to the right
 *
 * How the mirrors are laid out.
 *
 * Since: 0.1
 */
typedef enum
{
  GST_DLP_DMD_GRID_SQUARE,
  GST_DLP_DMD_GRID_DIAMOND,
} GstDlpDmdGrid;

/**
 * GstDlpDmdFigures:
 * @GST_DLP_DMD_FIGURES_PITCH: the pitch
 * @GST_DLP_DMD_FIGURES_TILT: the tilt
 * @GST_DLP_DMD_FIGURES_TIMING: the blocks, and the times of loads and resets
 *
 * Groups of figures in a #GstDlpDmdInfo.
 *
 * Since: 0.1
 */
typedef enum /*< flags >*/
{
  GST_DLP_DMD_FIGURES_PITCH = 1 << 0,
  GST_DLP_DMD_FIGURES_TILT = 1 << 1,
  GST_DLP_DMD_FIGURES_TIMING = 1 << 2,
} GstDlpDmdFigures;

/**
 * GstDlpDmdInfo:
 * @dmd: the device
 * @name: its value for `dmd` properties
 * @width: columns of mirrors
 * @height: rows of mirrors
 * @grid: their layout
 * @pitch: distance between neighbouring mirrors, in micrometres
 * @tilt: degrees to either side
 * @fill_factor: share of the array's area that is mirror
 * @efficiency: share of the light that a white field passes on
 * @border: mirrors on each side of the array that are always off
 * @n_blocks: groups of rows that can be reset separately
 * @row_time: nanoseconds to load one row at the highest clock
 * @clear_cycles: row cycles that clearing a block takes
 * @reset_time: nanoseconds for which a reset keeps the reset driver busy
 * @settle_time: nanoseconds after that in which the memory must not change
 * @crossover_time: nanoseconds that a mirror takes to change sides
 * @thermal_resistance: from array to ceramic, in kelvins a watt
 * @electrical_power: watts that the array dissipates in the dark
 * @absorbed_per_lumen: watts absorbed for each lumen on the screen
 * @absorptivity: share of the incident light that is absorbed
 * @max_temperature: highest long-term array temperature, in degrees Celsius
 * @unconfirmed: the figures that do not come from the maker's documents
 *
 * The facts of one DMD. A figure that is not known is 0.
 *
 * Since: 0.1
 */
typedef struct _GstDlpDmdInfo GstDlpDmdInfo;

struct _GstDlpDmdInfo
{
  GstDlpDmd dmd;
  const gchar *name;

  guint width;
  guint height;
  GstDlpDmdGrid grid;
  gdouble pitch;
  gdouble tilt;
  gdouble fill_factor;
  gdouble efficiency;
  guint border;

  guint n_blocks;
  guint row_time;
  guint clear_cycles;
  guint reset_time;
  guint settle_time;
  guint crossover_time;

  gdouble thermal_resistance;
  gdouble electrical_power;
  gdouble absorbed_per_lumen;
  gdouble absorptivity;
  gdouble max_temperature;

  GstDlpDmdFigures unconfirmed;

  /*< private >*/
  gpointer _gst_reserved[GST_PADDING];
};

GST_DLP_API
const GstDlpDmdInfo *gst_dlp_dmd_get_info (GstDlpDmd dmd);

GST_DLP_API
const GstDlpDmdInfo *gst_dlp_dmd_find_info (const gchar *name);

G_END_DECLS
