# Page 0 holds the number of each of the 96 columns that scroll, so y = 6 is lit from column 64 on.
cmd 2E B0 00 10
data 00..5F
