/* SPDX-License-Identifier: LGPL-2.1-or-later */

#include <gst/dlp/dlp-wear.h>

/**
 * gst_dlp_calculate_landed_duty:
 * @shares: (array fixed-size=3) (nullable): the times of red, green and blue,
 *   in any unit; %NULL for equal ones
 * @levels: (array fixed-size=3): a mirror's red, green and blue, from 0 to 1 in
 *   linear light
 *
 * Works out a mirror's landed duty cycle as TI's data sheets do, with no time
 * for switching. A mirror wears least at 0.5.
 *
 * Returns: the share of the time that it rests on the "on" side
 *
 * Since: 0.1
 */
gdouble
gst_dlp_calculate_landed_duty (const gdouble *shares, const gdouble *levels)
{
  g_return_val_if_fail (levels != NULL, 0);

  gdouble on = 0, all = 0;

  for (guint c = 0; c < 3; c++) {
    gdouble share = shares ? shares[c] : 1;

    on += share * levels[c];
    all += share;
  }
  g_return_val_if_fail (all > 0, 0);
  return on / all;
}

/**
 * gst_dlp_dmd_info_get_array_temperature:
 * @info: a DMD
 * @ceramic: degrees Celsius, measured at the package's test point
 * @lumens: light on the screen, or 0
 * @watts: light that falls on the DMD, or 0
 * @temperature: (out): the array's, in degrees Celsius
 *
 * Works out the temperature of the mirrors as the device's data sheet does.
 * Some take @lumens and some @watts; give both if both are known.
 *
 * Returns: %FALSE if the device has no thermal figures, or none for the kind of
 *   illumination that was given
 *
 * Since: 0.1
 */
gboolean
gst_dlp_dmd_info_get_array_temperature (const GstDlpDmdInfo *info,
    gdouble ceramic, gdouble lumens, gdouble watts, gdouble *temperature)
{
  g_return_val_if_fail (info != NULL && temperature != NULL, FALSE);
  g_return_val_if_fail (lumens >= 0 && watts >= 0, FALSE);

  gdouble absorbed =
      MAX (lumens * info->absorbed_per_lumen, watts * info->absorptivity);

  if (info->thermal_resistance == 0 || (absorbed == 0 && lumens + watts > 0))
    return FALSE;
  *temperature =
      ceramic + (info->electrical_power + absorbed) * info->thermal_resistance;
  return TRUE;
}
