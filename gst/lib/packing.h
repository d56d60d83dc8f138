/* SPDX-License-Identifier: LGPL-2.1-or-later */

/* Where patterns lie in a packed video frame. A pixel is the word
 * G + 256 R + 65536 B, and a position is a bit of that word. */

#pragma once

#define DLP_CAPS_FIELD_PATTERN_DEPTH "dlp-pattern-depth"
#define DLP_CAPS_FIELD_PATTERNS_PER_FRAME "dlp-patterns-per-frame"

#define DLP_PACK_POSITIONS 24
#define DLP_PACK_MAX_DEPTH 8

static inline int
dlp_pack_capacity (int depth)
{
  return DLP_PACK_POSITIONS / depth;
}

/* Of a pattern's least significant bit. The DLPC350 puts 5 and 7 bits at the
 * top of 6 and 8; the DLPC900 takes them anywhere, so one layout serves both.
 */
static inline int
dlp_pack_position (int depth, int pattern)
{
  return (pattern + 1) * (DLP_PACK_POSITIONS / dlp_pack_capacity (depth)) -
      depth;
}
