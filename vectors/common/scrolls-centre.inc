# Starts a scroll of the row numbers, set up to move rows 10 to 29 by 13 every 2 frames, and checks two steps.
wait 1 frames
cmd 2F
wait 2 frames
expect pixels x 122 y 54: 0 0 1 0 0 1       # row 9 stays
expect pixels x 122 y 53: 0 1 0 1 1 1       # 10 shows 23
expect pixels x 122 y 34: 0 1 0 1 1 0       # 29 shows 22
expect pixels x 122 y 33: 0 1 1 1 1 0       # 30 stays
wait 3 frames
expect pixels x 122 y 53: 0 1 0 0 0 0       # 10 shows 16
