# Four pixels to read, in a window of 2 x 2 with the pointer at its start.
reset
cmd 15 05 06 75 02 03
data A5 5A  5A A5  FF FF  00 00
