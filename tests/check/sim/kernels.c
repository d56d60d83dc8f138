/* SPDX-License-Identifier: LGPL-2.1-or-later */

#include "gst/sim/kernels.h"
#include "tests/check/common/check.h"

#define MAX_WIDTH 600
#define ROOM GST_ROUND_UP_N (MAX_WIDTH, DLP_SIM_GROUP)

/* Exactly as large as asked, so that the sanitizer sees any overrun. */
static guint8 *
random_bytes (GRand *rand, gsize size)
{
  guint8 *bytes = g_malloc (size);

  for (gsize i = 0; i < size; i++)
    bytes[i] = g_rand_int (rand);
  return bytes;
}

static void
compare (const DlpSimKernels *fast, GRand *rand, guint width, guint n_planes)
{
  const DlpSimKernels *tiers[] = { &dlp_sim_kernels_c, fast };
  gsize row_size = (width + 7) / 8;
  g_autofree guint8 *planes = random_bytes (rand, row_size * n_planes);
  g_autofree guint8 *table = random_bytes (rand, 256);
  g_autofree guint8 *noise = random_bytes (rand, ROOM + 1);
  g_autofree guint8 *pixels = g_malloc (2 * 4 * width);

  for (guint i = 0; i < 2; i++) {
    guint8 levels[ROOM] = { 0 }, codes[ROOM];

    tiers[i]->merge (levels, planes, row_size, n_planes, width);
    tiers[i]->look_up (codes, levels, table, width);
    tiers[i]->interleave (pixels + i * 4 * width,
        (const guint8 *[]){ levels, noise, codes, noise + 1 }, width);
  }
  fail_if (memcmp (pixels, pixels + 4 * width, 4 * width),
      "tiers differ at width %u with %u planes", width, n_planes);
}

static const DlpSimKernels *(*const fast_tiers[]) (void) = {
  dlp_sim_kernels_avx2, dlp_sim_kernels_avx512
};

GST_START_TEST (test_tier_equals_c)
{
  g_autoptr (GRand) rand = g_rand_new_with_seed (1);
  const DlpSimKernels *fast = fast_tiers[__i__]();

  for (guint width = 1; fast && width <= MAX_WIDTH; width++) {
    for (guint n_planes = 1; n_planes <= 8; n_planes++)
      compare (fast, rand, width, n_planes);
  }
}
GST_END_TEST;

GST_START_TEST (test_tier_can_be_forced)
{
  g_setenv ("GST_DLP_KERNELS", "c", TRUE);
  fail_unless (dlp_sim_kernels_pick () == &dlp_sim_kernels_c);
  g_setenv ("GST_DLP_KERNELS", "avx2", TRUE);
  if (dlp_sim_kernels_avx2 ())
    fail_unless (dlp_sim_kernels_pick () == dlp_sim_kernels_avx2 ());
  g_unsetenv ("GST_DLP_KERNELS");
  if (dlp_sim_kernels_avx512 ())
    fail_unless (dlp_sim_kernels_pick () == dlp_sim_kernels_avx512 ());
}
GST_END_TEST;

DLP_CHECK_MAIN (sim_kernels, ADD_TABLE_TEST (test_tier_equals_c, fast_tiers);
                ADD_TEST (test_tier_can_be_forced))
