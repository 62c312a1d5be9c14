# The first and last eight columns of upright glass, which begins at column 2.
cmd B0 10 02
data 01 00 01 01 80 00 00 80
cmd B7 17 0A
data 80 80 00 80 00 00 00 80
wait ready
wait 2 frames
expect pixels x 0 y 0: 1 0 1 1 0 0 0 0
expect pixels x 0 y 7: 0 0 0 0 1 0 0 1
expect pixels x 120 y 63: 1 1 0 1 0 0 0 1
