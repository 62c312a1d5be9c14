# Writes each RAM row's own number into it, in page mode: bits 0 to 5 in columns 0 to 5, and a lit column 6.
# With A0 and C0 the glass is upside down: scan position c is y = 63 - c, and x 122..127 read as that number.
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
cmd B6 00 10
data AA CC F0 00 FF FF FF
cmd B7 00 10
data AA CC F0 FF FF FF FF
