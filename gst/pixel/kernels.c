/* SPDX-License-Identifier: LGPL-2.1-or-later */

/* Chooses the kernels for this processor. */

#include "gst/pixel/kernels.h"

#include <string.h>

#if defined(HAVE_NEON) && defined(__arm__)
#include <sys/auxv.h>
#endif

typedef struct
{
  const char *name;
  void (*add) (DlpKernels *kernels);
} Tier;

#define MAX_TIERS 4

/* Each tier builds on those before it. */
static int
list_tiers (Tier *tiers)
{
  int n = 0;

  tiers[n++] = (Tier){ "c", NULL };
#ifdef HAVE_ORC_TIER
  tiers[n++] = (Tier){ "orc", dlp_kernels_add_orc };
#endif
#ifdef HAVE_AVX2
  if (__builtin_cpu_supports ("avx2"))
    tiers[n++] = (Tier){ "avx2", dlp_kernels_add_avx2 };
#endif
#ifdef HAVE_AVX512
  if (__builtin_cpu_supports ("avx512bw") &&
      __builtin_cpu_supports ("avx512vbmi") && __builtin_cpu_supports ("gfni"))
    tiers[n++] = (Tier){ "avx512", dlp_kernels_add_avx512 };
#endif
#ifdef HAVE_NEON
#ifdef __arm__
  if (getauxval (AT_HWCAP) & HWCAP_ARM_NEON)
#endif
    tiers[n++] = (Tier){ "neon", dlp_kernels_add_neon };
#endif
  return n;
}

int
dlp_kernels_init (DlpKernels *kernels, const char *name)
{
  Tier tiers[MAX_TIERS];
  int n = list_tiers (tiers);

  *kernels = dlp_kernels_c;
  for (int i = 0; i < n; i++) {
    if (tiers[i].add)
      tiers[i].add (kernels);
    kernels->name = tiers[i].name;
    if (name && strcmp (name, kernels->name) == 0)
      return 1;
  }
  return name == NULL;
}

const char *
dlp_kernels_get_tier (int index)
{
  Tier tiers[MAX_TIERS];

  return index < list_tiers (tiers) ? tiers[index].name : NULL;
}
