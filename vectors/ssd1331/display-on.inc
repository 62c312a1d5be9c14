# Turns the display on, upright: RAM row y, column x is at x, y.
cmd A0 72 AD 8E AF
wait ready
