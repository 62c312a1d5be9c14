# Five different pulse widths. Neighbouring banks differ, and so do the two pages.
cmd 91 27 07 17 2F              # X = 40 clocks, A = 8, B = 24, C = 48; D is always 64
cmd 92 E4 1B D8 02              # A B C D  D C B A  A C B D  C
cmd 93 39 4E 72 01              # B C D A  C D A B  C A D B  B
