# Every opcode that the command table lacks.
cmd 00..14 16..20 28..2D 30..74 76..80 84..86 88 89 8D..9F A3 A9 AA B2 B4..B7 BA BF..E2 E4..FC FE FF
expect finding unknown-command
