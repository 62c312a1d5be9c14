# With A0 and C0 the glass is upright: x 0 to 5 of a row read as its RAM row, lowest bit first.
reset
include ../common/row-numbers-48.inc
cmd AF
wait ready
