# Numbers all 64 RAM rows.
# With A0 and C0 the glass is upside down: scan position c is y = 63 - c, and x 122..127 read as that number.
include row-numbers-48.inc
cmd B6 00 10
data AA CC F0 00 FF FF FF
cmd B7 00 10
data AA CC F0 FF FF FF FF
