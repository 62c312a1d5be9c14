# Writes the number of each of the first 48 RAM rows into that row, in page mode: bits 0 to 5 in columns 0 to 5,
# and a lit column 6.
cmd B0 00 10
data AA CC F0 00 00 00 FF
cmd B1 00 10
data AA CC F0 FF 00 00 FF
cmd B2 00 10
data AA CC F0 00 FF 00 FF
cmd B3 00 10
data AA CC F0 FF FF 00 FF
cmd B4 00 10
data AA CC F0 00 00 FF FF
cmd B5 00 10
data AA CC F0 FF 00 FF FF
