# Shows a first column in which row n holds the bytes 2n and 2n + 1.
reset
cmd 15 00 00
data 00..7F
include display-on.inc
