# The shortest row that 9.1.15 and 9.1.17 allow: 1 + 1 + 63 display clocks.
cmd B1 11
cmd B8 01 03 05 07 09 0B 0D 0F 11 13 15 17 19 1B 1D 1F 21 23 25 27 29 2B 2D 2F 31 33 35 37 39 3B 3D 3F
