# Starts a scroll of the column numbers, set up to go right every 2 frames, and checks two steps.
wait 1 frames
cmd 2F
wait 2 frames
expect pixels x 0 y 57: 1*63 0*64 1
wait 2 frames
expect pixels x 0 y 57: 1*62 0*64 1*2
