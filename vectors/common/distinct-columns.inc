# Fills a 128 x 64 RAM so that each cell differs from its neighbours, and every bit takes both values.
cmd B0 00 10
data 40..BF
cmd B1 00 10
data 75..00 FF..F6
cmd B2 00 10
data AA..FF 00..29
cmd B3 00 10
data DF..60
cmd B4 00 10
data 14..93
cmd B5 00 10
data 49..00 FF..CA
cmd B6 00 10
data 7E..FD
cmd B7 00 10
data B3..34
