/* SPDX-License-Identifier: LGPL-2.1-or-later */

#include <gst/dlp/dlp-dmd.h>

#define OPTICS (GST_DLP_DMD_FIGURES_PITCH | GST_DLP_DMD_FIGURES_TILT)

/* docs/dmds.md gives the source of each figure. */
/* clang-format off */
static const GstDlpDmdInfo catalogue[] = {
  { GST_DLP_DMD_DLP1700, "dlp1700", 480, 320,
    .pitch = 7.6, .tilt = 12, .unconfirmed = OPTICS },
  { GST_DLP_DMD_DLP2000, "dlp2000", 640, 360,
    .pitch = 7.56, .tilt = 12, .unconfirmed = OPTICS },
  { GST_DLP_DMD_DLP3000, "dlp3000", 608, 684, GST_DLP_DMD_GRID_DIAMOND,
    .pitch = 7.637, .tilt = 12, .unconfirmed = OPTICS },
  { GST_DLP_DMD_VGA024, "vga024", 456, 684, GST_DLP_DMD_GRID_DIAMOND },
  /* Crossover is from revision G of the data sheet; revision D has 16 us,
   * which is longer than the reset and settling times together. */
  { GST_DLP_DMD_DLP7000, "dlp7000", 1024, 768,
    .pitch = 13.68, .tilt = 12, .fill_factor = 0.92, .efficiency = 0.68,
    .border = 10,
    .n_blocks = 16, .row_time = 40, .clear_cycles = 1,
    .reset_time = 4500, .settle_time = 8000, .crossover_time = 4000,
    .thermal_resistance = 0.9, .electrical_power = 2.0,
    .absorbed_per_lumen = 0.00274, .max_temperature = 65 },
  /* Watts a lumen are from the worked example; the text has 0.00293. */
  { GST_DLP_DMD_DLP650NE, "dlp650ne", 1920, 1080,
    .pitch = 7.56, .tilt = 12, .efficiency = 0.66, .border = 14,
    .crossover_time = 2500,
    .thermal_resistance = 0.6, .electrical_power = 2.9,
    .absorbed_per_lumen = 0.00274, .max_temperature = 70 },
  { GST_DLP_DMD_DLP670RE, "dlp670re", 1920, 1200,
    .pitch = 7.56, .tilt = 12, .border = 14, .crossover_time = 2500,
    .thermal_resistance = 0.5, .electrical_power = 3.0,
    .absorptivity = 0.42, .max_temperature = 70 },
  { GST_DLP_DMD_DLP6500, "dlp6500", 1920, 1080,
    .pitch = 7.56, .tilt = 12, .unconfirmed = OPTICS },
  { GST_DLP_DMD_DLP9500, "dlp9500", 1920, 1080,
    .pitch = 10.8, .tilt = 12,
    .n_blocks = 15, .row_time = 40, .clear_cycles = 3,
    .reset_time = 4500, .settle_time = 8000, .unconfirmed = OPTICS },
  /* No settling or clearing time is published: these are the DLP9500's. */
  { GST_DLP_DMD_DLP650LNIR, "dlp650lnir", 1280, 800,
    .pitch = 10.8, .tilt = 12,
    .n_blocks = 16, .row_time = 100, .clear_cycles = 3,
    .reset_time = 4500, .settle_time = 8000,
    .unconfirmed = OPTICS | GST_DLP_DMD_FIGURES_TIMING },
};
/* clang-format on */

/**
 * gst_dlp_dmd_get_info:
 * @dmd: a device
 *
 * Looks a DMD up in the catalogue.
 *
 * Returns: (transfer none) (nullable): its facts; %NULL for %GST_DLP_DMD_NONE
 *
 * Since: 0.1
 */
const GstDlpDmdInfo *
gst_dlp_dmd_get_info (GstDlpDmd dmd)
{
  for (guint i = 0; i < G_N_ELEMENTS (catalogue); i++) {
    if (catalogue[i].dmd == dmd)
      return &catalogue[i];
  }
  return NULL;
}

/**
 * gst_dlp_dmd_find_info:
 * @name: (nullable): a name such as "dlp7000", in any letter case
 *
 * Looks a DMD up by its name.
 *
 * Returns: (transfer none) (nullable): its facts; %NULL if none has that name
 *
 * Since: 0.1
 */
const GstDlpDmdInfo *
gst_dlp_dmd_find_info (const gchar *name)
{
  for (guint i = 0; name && i < G_N_ELEMENTS (catalogue); i++) {
    if (g_ascii_strcasecmp (catalogue[i].name, name) == 0)
      return &catalogue[i];
  }
  return NULL;
}
