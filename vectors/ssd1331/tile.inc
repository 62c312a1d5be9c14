# A 6 x 6 tile of different pixels at the top left, with FFFF in the rest of the 13 x 13 corner.
reset
cmd 15 00 0C 75 00 0C
data FF*338
cmd 15 00 05 75 00 05
data 80..C7
