# Shows every level along the first of 16 rows: B is the column, C is half of it, and A falls as C rises.
reset
data 00 1F  00 3F  08 5E  08 7E  10 9D  10 BD  18 DC  18 FC  21 1B  21 3B  29 5A  29 7A  31 99  31 B9  39 D8  39 F8
data 42 17  42 37  4A 56  4A 76  52 95  52 B5  5A D4  5A F4  63 13  63 33  6B 52  6B 72  73 91  73 B1  7B D0  7B F0
data 84 0F  84 2F  8C 4E  8C 6E  94 8D  94 AD  9C CC  9C EC  A5 0B  A5 2B  AD 4A  AD 6A  B5 89  B5 A9  BD C8  BD E8
data C6 07  C6 27  CE 46  CE 66  D6 85  D6 A5  DE C4  DE E4  E7 03  E7 23  EF 42  EF 62  F7 81  F7 A1  FF C0  FF E0
cmd A8 0F
include display-on.inc
