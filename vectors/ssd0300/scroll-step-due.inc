# The column numbers are still in place, and move one column at the next frame start.
expect pixels x 0 y 6: 0*64 1*32
wait 1 frames
expect pixels x 0 y 6: 1 0*64 1*31
wait 1 frames
