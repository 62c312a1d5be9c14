# Starts a scroll of the row numbers, set up to go a column right and a row up every 5 frames, and checks a step.
wait 1 frames
cmd 2F
wait 7 frames
expect pixels x 120 y 63: 1 0 0 0 0 0 1
expect pixels x 120 y 0: 1 0 0 0 0 0 0
