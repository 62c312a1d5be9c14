# Every opcode that the command table lacks.
cmd 20..2F 34..3F 80 82..9F A2 A3 A9..AC B8..BF D0..D2 D4 D6..D8 DC..DF E1 E2 E4..ED EF..FF
expect finding unknown-command
