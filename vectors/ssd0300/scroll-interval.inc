# Numbers the columns, on a display of 16 rows for short frames.
feature scroll intervals
bus spi4    # the frames cost the same on any bus
reset
include column-numbers.inc
cmd A8 0F AF
wait ready
