# Marks both ends of the content scroll example's window (pages 2 to 5, columns 8 to 120), and the cells round it.
reset
cmd B1 07 10
data 10..13
cmd B1 07 17
data 17..19
cmd B2 07 10
data 20..23
cmd B2 07 17
data 27..29
cmd B3 07 10
data 30..33
cmd B3 07 17
data 37..39
cmd B4 07 10
data 40..43
cmd B4 07 17
data 47..49
cmd B5 07 10
data 50..53
cmd B5 07 17
data 57..59
cmd B6 07 10
data 60..63
cmd B6 07 17
data 67..69
cmd AF
wait ready
