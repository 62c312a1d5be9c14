# A normal transfer, which must work whatever came before it. Every data line goes both ways.
cmd B3 04 12
data 55 AA 00 FF 01 80
cmd B4 0B 15
data 96 3C
expect ram page 3 column 36: 55 AA 00 FF 01 80
expect ram page 4 column 91: 96 3C
