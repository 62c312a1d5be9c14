# Fills the RAM so that each cell differs from its neighbours, and every bit takes both values.
cmd B0 00 10
data 40..C3
cmd B1 00 10
data 75..00 FF..F2
cmd B2 00 10
data AA..FF 00..2D
cmd B3 00 10
data DF..5C
cmd B4 00 10
data 14..97
cmd B5 00 10
data 49..00 FF..C6
cmd B6 00 10
data 7E..FF 00 01
cmd B7 00 10
data B3..30
