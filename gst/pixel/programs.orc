# SPDX-License-Identifier: LGPL-2.1-or-later
# The ORC tier's programs. kernels-orc.c makes kernels of them.

.function dlp_orc_widen_bytes
.dest 2 d int16_t
.source 1 s uint8_t
.temp 2 t

convubw t, s
shlw t, t, 8
xorw d, t, 0x8000


# Takes the bits in the mask, after moving each word up.
.function dlp_orc_widen_words
.dest 2 d int16_t
.source 2 s uint8_t
.param 2 up
.param 2 mask
.temp 2 t

shlw t, s, up
andw t, t, mask
xorw d, t, 0x8000


.function dlp_orc_widen_longs
.dest 2 d int16_t
.source 4 s uint8_t
.param 4 down
.param 2 up
.temp 4 l
.temp 2 t

shrul l, s, down
convlw t, l
shlw t, t, up
xorw d, t, 0x8000


.function dlp_orc_blend
.dest 2 d int16_t
.source 2 a int16_t
.source 2 b int16_t
.param 2 negated_weight
.temp 2 t
.temp 2 u

mulhsw t, a, negated_weight
mulhsw u, b, negated_weight
addw t, t, a
subw d, t, u


.function dlp_orc_upsample
.dest 4 d int16_t
.source 2 before int16_t
.source 2 middle int16_t
.source 2 after int16_t
.param 2 negated_left
.param 2 negated_right
.temp 2 even
.temp 2 odd
.temp 2 t

mulhsw even, middle, negated_left
addw even, even, middle
mulhsw t, before, negated_left
subw even, even, t
mulhsw odd, middle, negated_right
addw odd, odd, middle
mulhsw t, after, negated_right
subw odd, odd, t
mergewl d, even, odd


.function dlp_orc_add_two_rows
.dest 4 sum int32_t
.source 2 a int16_t
.source 2 b int16_t
.param 2 tap_a
.param 2 tap_b
.temp 4 t
.temp 4 u

mulswl t, a, tap_a
mulswl u, b, tap_b
addl t, t, u
addl sum, sum, t


.function dlp_orc_round_taps
.dest 2 d int16_t
.source 4 sum int32_t
.temp 4 t

addl t, sum, 8192
shrsl t, t, 14
convssslw d, t


.function dlp_orc_matrix
.dest 2 y int16_t
.dest 2 u int16_t
.dest 2 v int16_t
.param 2 gain
.param 2 offset
.param 2 r_from_v
.param 2 g_from_u
.param 2 g_from_v
.param 2 b_from_u
.param 2 top
.temp 2 luma
.temp 2 cb
.temp 2 cr
.temp 2 t

loadw cb, u
loadw cr, v
mulhsw luma, y, gain
addw luma, luma, offset
mulhsw t, cr, r_from_v
addw t, t, luma
maxsw t, t, 0
minsw y, t, top
mulhsw t, cb, b_from_u
addw t, t, luma
maxsw t, t, 0
minsw v, t, top
mulhsw cb, cb, g_from_u
mulhsw cr, cr, g_from_v
addw t, cb, cr
addw t, t, luma
maxsw t, t, 0
minsw u, t, top


.function dlp_orc_range
.dest 2 row int16_t
.param 2 gain
.param 2 offset
.param 2 top
.temp 2 t

mulhsw t, row, gain
addw t, t, offset
maxsw t, t, 0
minsw row, t, top


# Two-dimensional, so that the noise can repeat.
.function dlp_orc_dither
.flags 2d
.dest 1 d uint8_t
.source 2 light int16_t
.source 2 noise uint16_t
.param 2 depth
.temp 2 t

shruw t, noise, depth
addw t, t, light
xorw t, t, 0x8000
convhwb d, t


# One of the three steps that transpose eight bytes' bits. Of each two bytes,
# the first's bits in the mask change places with the second's outside it.
.function dlp_orc_swap_bits
.dest 1 first uint8_t
.dest 1 second uint8_t
.source 2 pair uint8_t
.param 2 distance
.param 2 mask
.temp 2 next
.temp 2 changes
.temp 2 t

shruw next, pair, 8
shruw changes, next, distance
xorw changes, changes, pair
andw changes, changes, mask
xorw t, pair, changes
convwb first, t
shlw changes, changes, distance
xorw t, next, changes
convwb second, t


.function dlp_orc_pack32
.dest 4 pixels uint8_t
.source 1 a uint8_t
.source 1 b uint8_t
.source 1 c uint8_t
.source 1 d uint8_t
.temp 2 low
.temp 2 high

mergebw low, a, b
mergebw high, c, d
mergewl pixels, low, high
