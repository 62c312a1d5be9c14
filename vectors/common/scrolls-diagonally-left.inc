# Starts a scroll of the row numbers, set up to move pages 1 and 2 left and all rows up by 9 every 2 frames.
wait 1 frames
cmd 2F
wait 2 frames
expect pixels x 122 y 63: 1 0 0 1 0 0       # row 9, whose bit 0 has gone round to SEG127
expect pixels x 0 y 63: 1
expect pixels x 121 y 48: 1 0 1 1 0 0 0     # row 24
wait 2 frames
expect pixels x 121 y 57: 1 0 1 1 0 0 0
