# Starts a scroll of the row numbers, set up to move rows 40 to 63 by 1 every 2 frames, and checks a step.
wait 1 frames
cmd 2F
wait 3 frames
expect pixels x 122 y 24: 1 0 0 1 1 1       # row 39 stays
expect pixels x 122 y 23: 1 0 1 0 0 1       # 40 shows 41
expect pixels x 122 y 0: 1 0 1 0 0 0        # 63 shows 40
