# Every opcode that the command table lacks.
cmd 20..25 27..2D 30..3F 70..80 82..90 94..9F A2 A3 A9..AC B6..BF D0..D2 D4 D6 D7 DC..E2 E4..FF
expect finding unknown-command
