# Shows C, B, A, black, white, grey and a mixed colour at the top left.
reset
data F8 00  07 E0  00 1F  00 00  FF FF  84 10  12 34
include display-on.inc
