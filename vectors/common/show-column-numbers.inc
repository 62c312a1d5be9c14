# Page 0 holds each column's own number. With A0 and C0, SEG n is x = 127 - n, and bit 6 of page 0 is y = 57.
reset
data 00..7F
cmd AF
wait ready
expect pixels x 0 y 57: 1*64 0*64
