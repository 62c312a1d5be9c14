# The column numbers are still in place, and move right at the next frame start.
expect pixels x 0 y 57: 1*64 0*64
wait 1 frames
expect pixels x 0 y 57: 1*63 0*64 1
wait 1 frames
