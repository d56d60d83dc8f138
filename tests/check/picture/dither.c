/* SPDX-License-Identifier: LGPL-2.1-or-later */

/* The grain of the dithers. Independent coin tosses are the yardstick. */

#include "tests/check/format/rig.h"

#define SIZE 64
#define SIGMA 1.5

static const guint codes[] = { 5, 31, 77, 128, 200, 250 };
static guint code;

static guint
paint_flat (const Rig *rig, guint c, guint x, guint y)
{
  return code;
}

static Rig *
start_field (guint index, const gchar *properties)
{
  Rig *rig = rig_new ("degamma=none depth=1", PLANES);

  code = codes[index];
  rig_set (rig, "%s", properties);
  rig_set_input (rig, "GRAY8", SIZE, SIZE, NULL);
  return rig;
}

/* The error in the mean of the next @n frames, over that of coin tosses. */
static gdouble
measure (Rig *rig, guint n, gdouble sigma)
{
  gdouble duty = code / 255.0, error[SIZE * SIZE] = { 0 }, sum = 0;

  for (guint frame = 0; frame < n; frame++) {
    rig_show (rig, paint_flat);
    for (EACH_PIXEL (rig, x, y))
      error[y * SIZE + x] += (rig_duty (rig, 0, x, y) - duty) / n;
  }
  if (sigma > 0)
    blur (error, SIZE, SIZE, sigma);
  for (guint i = 0; i < SIZE * SIZE; i++)
    sum += error[i] * error[i] / (SIZE * SIZE);
  /* A blur divides the variance of white noise by 4 pi sigma^2. */
  return sqrt (sum * n / (duty * (1 - duty)) *
      (sigma > 0 ? 4 * G_PI * sigma * sigma : 1));
}

GST_START_TEST (blue_noise_is_even_in_space_and_in_time)
{
  g_autoptr (Rig) rig = start_field (__i__, "");
  gboolean sparse = code < 30 || code > 225;

  for (guint frame = 0; frame < 9; frame++)
    assert_near (measure (rig, 1, SIGMA), 0, sparse ? 0.8 : 0.35);
  assert_near (measure (rig, 8, SIGMA), 0, sparse ? 0.3 : 0.17);
  assert_near (measure (rig, 8, 0), 0, sparse ? 0.95 : 0.7);
}
GST_END_TEST;

GST_START_TEST (diffusion_keeps_the_light_with_less_grain)
{
  g_autoptr (Rig) rig = start_field (__i__, "dither=error-diffusion");
  g_autoptr (Rig) blue = start_field (__i__, "");
  g_autoptr (GstBuffer) first = NULL;

  assert_near (measure (rig, 1, SIGMA), 0, measure (blue, 1, SIGMA) * 1.1);
  assert_near (rig_mean_level (rig, 0, 0, 0, SIZE, SIZE), code / 255.0, 0.005);

  first = gst_buffer_copy_deep (rig->output);
  rig_show (rig, paint_flat);
  fail_if (rig_output_equals (rig, first));
  rig_set (rig, "temporal=false");
  rig_show (rig, paint_flat);
  fail_unless (rig_output_equals (rig, first));
}
GST_END_TEST;

static guint
paint_spots (const Rig *rig, guint c, guint x, guint y)
{
  return (x + 3 * y) % 7 ? paint_noise (rig, c, x, y) : x % 2 * 255;
}

GST_START_TEST (diffusion_picks_a_near_level_and_spares_the_extremes)
{
  g_autoptr (Rig) rig = rig_new ("degamma=none dither=error-diffusion", PLANES);

  rig_set_input (rig, "RGB", 33, 20, NULL);
  for (guint depth = 1; depth <= GST_DLP_MAX_DEPTH; depth++) {
    rig_set (rig, "depth=%u", depth);
    rig_show (rig, paint_spots);
    for (EACH_PIXEL (rig, x, y)) {
      guint value = paint_spots (rig, 2, x, y) % 256;

      assert_near (rig_level (rig, 2, x, y), value * (exp2 (depth) - 1) / 255,
          value % 255 ? 1.25 : 0);
    }
  }
}
GST_END_TEST;

DLP_CHECK_MAIN (dither, IN_ONE_PROCESS;
                ADD_TABLE_TEST (blue_noise_is_even_in_space_and_in_time, codes);
                ADD_TABLE_TEST (diffusion_keeps_the_light_with_less_grain,
                    codes);
                ADD_TEST (diffusion_picks_a_near_level_and_spares_the_extremes))
