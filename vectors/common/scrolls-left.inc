# Starts a scroll of the column numbers, set up to go left every 2 frames, and checks two steps.
wait 1 frames
cmd 2F
wait 2 frames
expect pixels x 0 y 57: 0 1*64 0*63
wait 2 frames
expect pixels x 0 y 57: 0*2 1*64 0*62
