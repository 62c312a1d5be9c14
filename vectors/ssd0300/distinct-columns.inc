# Fills the 96 columns that scroll so that each cell differs from its neighbours.
cmd B0 00 10
data 40..9F
cmd B1 00 10
data 75..16
cmd B2 00 10
data AA..FF 00..09
cmd B3 00 10
data DF..80
cmd B4 00 10
data 14..73
cmd B5 00 10
data 49..00 FF..EA
