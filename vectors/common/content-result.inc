# Two rounds have moved the window left, and put A2 to A5 and then B2 to B5 into column 120.
expect ram page 1 column 7: 10..13
expect ram page 1 column 119: 17..19
expect ram page 2 column 7: 20 23
expect ram page 2 column 117: 27 28 A2 B2 29
expect ram page 3 column 7: 30 33
expect ram page 3 column 117: 37 38 A3 B3 39
expect ram page 4 column 7: 40 43
expect ram page 4 column 117: 47 48 A4 B4 49
expect ram page 5 column 7: 50 53
expect ram page 5 column 117: 57 58 A5 B5 59
expect ram page 6 column 7: 60..63
expect ram page 6 column 119: 67..69
