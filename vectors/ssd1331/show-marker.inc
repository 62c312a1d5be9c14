# Shows a red pixel, then a green one, at the start of four black rows. Rows are short.
reset
cmd 15 00 5F 75 00 03 25 00 00 5F 03
wait ready
cmd 15 00 01
repeat 4
data F8 00  07 E0
end
include short-rows.inc
include display-on.inc
