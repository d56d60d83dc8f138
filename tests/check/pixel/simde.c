/* SPDX-License-Identifier: LGPL-2.1-or-later */

/* The AVX-512 tier on SIMDe, which does each intrinsic in portable code. */

#define SIMDE_ENABLE_NATIVE_ALIASES
#include <simde/x86/avx512.h>

/* SIMDe 0.7.4 has the first alias wrong, and lacks the second. */
#undef _mm512_madd_epi16
#define _mm512_madd_epi16 simde_mm512_madd_epi16

#ifndef _mm512_srai_epi32
static __m512i
_mm512_srai_epi32 (__m512i value, int count)
{
  simde__m512i_private lanes = simde__m512i_to_private (value);

  for (int i = 0; i < 16; i++)
    lanes.i32[i] >>= count;
  return simde__m512i_from_private (lanes);
}
#endif

#include "gst/pixel/kernels-avx512.c" /* NOLINT(bugprone-suspicious-include) */
