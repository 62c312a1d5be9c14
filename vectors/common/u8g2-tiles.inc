# The first and last tiles of the glass, placed as u8g2 places them.
cmd 40 10 00 B0
data 01 00 01 01 80 00 00 80
cmd 40 17 08 B7
data 80 80 00 80 00 00 00 80
wait ready
wait 2 frames
expect pixels x 0 y 0: 1 0 1 1 0 0 0 0
expect pixels x 0 y 7: 0 0 0 0 1 0 0 1
expect pixels x 120 y 63: 1 1 0 1 0 0 0 1
