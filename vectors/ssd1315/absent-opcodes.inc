# Every opcode that the command table lacks.
cmd 18..1F 24 25 28 2B 30..3F 80 82..8C 8E..9F A2 A9..AC B8..BF C1..C7 C9..D2 D4 D7 D8 DC..E2 E4..FF
expect finding unknown-command
