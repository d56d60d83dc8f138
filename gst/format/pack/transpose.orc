# SPDX-License-Identifier: LGPL-2.1-or-later

# The steps of dlp_gather_c.
.function dlp_orc_transpose
.dest 8 pixels uint8_t
.source 1 row0 uint8_t
.source 1 row1 uint8_t
.source 1 row2 uint8_t
.source 1 row3 uint8_t
.source 1 row4 uint8_t
.source 1 row5 uint8_t
.source 1 row6 uint8_t
.source 1 row7 uint8_t
.const 8 ones 0x00aa00aa00aa00aaL
.const 8 twos 0x0000cccc0000ccccL
.const 8 fours 0x00000000f0f0f0f0L
.temp 2 first
.temp 2 second
.temp 4 low
.temp 4 high
.temp 8 square
.temp 8 differ

mergebw first, row0, row1
mergebw second, row2, row3
mergewl low, first, second
mergebw first, row4, row5
mergebw second, row6, row7
mergewl high, first, second
mergelq square, low, high

shruq differ, square, 7
xorq differ, differ, square
andq differ, differ, ones
xorq square, square, differ
shlq differ, differ, 7
xorq square, square, differ

shruq differ, square, 14
xorq differ, differ, square
andq differ, differ, twos
xorq square, square, differ
shlq differ, differ, 14
xorq square, square, differ

shruq differ, square, 28
xorq differ, differ, square
andq differ, differ, fours
xorq square, square, differ
shlq differ, differ, 28
xorq square, square, differ

swapq pixels, square
