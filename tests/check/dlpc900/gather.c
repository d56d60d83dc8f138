/* SPDX-License-Identifier: LGPL-2.1-or-later */

/* Checks the tiers named against the kernel's definition, bit by bit. Prints
 * TAP, and uses no GLib, so that it can be cross-compiled. */

#include "gst/format/pack/gather.h"
#include "gst/pixel/kernels.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#ifdef DLP_USE_SIMDE
#define SIMDE_ENABLE_NATIVE_ALIASES
#include <simde/x86/avx512.h>
#define dlp_gather_avx512 gather_on_simde
void gather_on_simde (uint8_t *dst, const uint8_t *const *rows, int n);
/* NOLINTNEXTLINE(bugprone-suspicious-include) */
#include "gst/format/pack/gather-avx512.c"
#endif

#define MAX_BYTES 260
#define GUARD 64

static uint8_t
next_byte (void)
{
  static uint32_t state = 900;

  state = state * 1664525 + 1013904223;
  return state >> 24;
}

/* Rows end where their memory does, for the sanitizer to see. */
static int
check (DlpGather gather, int n, int offset)
{
  _Alignas(64) uint8_t got[8 * MAX_BYTES + 2 * GUARD], wanted[sizeof got];
  uint8_t *rows[8];

  memset (got, 0xa5, sizeof got);
  memset (wanted, 0xa5, sizeof got);
  memset (wanted + offset, 0, 8 * (size_t) n);
  for (int k = 0; k < 8; k++) {
    rows[k] = calloc (n, 1);
    for (int i = 0; i < n; i++)
      rows[k][i] = next_byte ();
    for (int x = 0; x < 8 * n; x++)
      wanted[offset + x] |= (rows[k][x / 8] >> (7 - x % 8) & 1) << k;
  }
  gather (got + offset, (const uint8_t *const *) rows, n);
  for (int k = 0; k < 8; k++)
    free (rows[k]);
  return memcmp (got, wanted, sizeof got) == 0;
}

static DlpGather
find_tier (const char *name)
{
#ifdef DLP_USE_SIMDE
  return gather_on_simde;
#elif defined(DLP_EVERY_TIER_RUNS)
  return dlp_gather_for_tier (name);
#else
  DlpKernels kernels;

  return dlp_kernels_init (&kernels, name) ? dlp_gather_for_tier (name) : NULL;
#endif
}

int
main (int argc, char **argv)
{
  int failed = argc < 2;

  printf ("1..%d\n", argc - 1);
  for (int i = 1; i < argc; i++) {
    DlpGather gather = find_tier (argv[i]);
    int good = (gather == dlp_gather_c) == (strcmp (argv[i], "c") == 0);

    for (int n = 1; gather && n <= MAX_BYTES; n++)
      good &= check (gather, n, GUARD) & check (gather, n, n % GUARD);
    printf ("%s %d - %s%s\n", good ? "ok" : "not ok", i, argv[i],
        gather ? "" : " # SKIP this processor lacks it");
    failed |= !good;
  }
  return failed;
}
