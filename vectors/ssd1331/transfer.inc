# A normal transfer, which must work whatever came before it. Every data line goes both ways.
cmd 15 24 27 75 13 14
data 55 AA  AA 55  00 00  FF FF  80 01  96 3C
expect ram row 19 column 36: 55AA AA55 0000 FFFF
expect ram row 20 column 36: 8001 963C
