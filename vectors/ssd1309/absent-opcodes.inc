# Every opcode that the command table lacks.
cmd 23..25 28 2B 30..3F 80 82..9F A2 A9..AD B8..BF C1..C7 C9..D2 D4 D6..D8 DD..E2 E4..FC FE FF
expect finding unknown-command
