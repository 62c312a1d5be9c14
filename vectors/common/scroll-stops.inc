# Starts a scroll of page 0, set up to step every 2 frames, then stops it and writes the page again.
wait 1 frames
cmd 2F
wait 3 frames
cmd 2E B0 00 10
data 7F..00
wait 3 frames
expect ram page 0 column 0: 7F..00
expect pixels x 0 y 57: 0*64 1*64
