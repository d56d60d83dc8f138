/* SPDX-License-Identifier: LGPL-2.1-or-later */

/* The AVX-512 tier on SIMDe, which does each intrinsic in portable code. */

#define SIMDE_ENABLE_NATIVE_ALIASES
#include <simde/x86/avx512.h>
#include <simde/x86/gfni.h>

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

/* Nor has it these. They touch no byte outside the mask. */
#ifndef _mm512_maskz_loadu_epi8
static __m512i
_mm512_maskz_loadu_epi8 (uint64_t mask, const void *src)
{
  uint8_t bytes[64];

  for (int i = 0; i < 64; i++)
    bytes[i] = mask >> i & 1 ? ((const uint8_t *) src)[i] : 0;
  return _mm512_loadu_si512 (bytes);
}
#endif

#ifndef _mm512_mask_storeu_epi8
static void
_mm512_mask_storeu_epi8 (void *dst, uint64_t mask, __m512i value)
{
  for (int i = 0; i < 64; i++)
    if (mask >> i & 1)
      ((uint8_t *) dst)[i] = simde__m512i_to_private (value).u8[i];
}
#endif

/* NOLINTBEGIN(bugprone-suspicious-include) */
#include "gst/pixel/kernels-avx512-fused.c"
#include "gst/pixel/kernels-avx512.c"
/* NOLINTEND(bugprone-suspicious-include) */
