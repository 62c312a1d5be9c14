# Writes the number of each RAM row into that row: bits 0 to 5 in columns 2 to 7, and a lit column 8.
# With A0 and C0 the glass is upside down: scan position c is y = 63 - c, and x 122..127 read as that number.
cmd B0 02 10
data AA CC F0 00 00 00 FF
cmd B1 02 10
data AA CC F0 FF 00 00 FF
cmd B2 02 10
data AA CC F0 00 FF 00 FF
cmd B3 02 10
data AA CC F0 FF FF 00 FF
cmd B4 02 10
data AA CC F0 00 00 FF FF
cmd B5 02 10
data AA CC F0 FF 00 FF FF
cmd B6 02 10
data AA CC F0 00 FF FF FF
cmd B7 02 10
data AA CC F0 FF FF FF FF
