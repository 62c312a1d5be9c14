// What the vendors' cells are made of. The harness side is tb/design/build/shim_cells.cpp.

// One output of a PLL (RATIO times the reference of the oledcheck_lock beside it) or an oscillator (HZ).
// The import is pure, so Verilator drops it with an output that nothing uses, which then takes no clock.
module oledcheck_clock #(
    parameter string PORT = "",
    parameter real RATIO = 0.0, HZ = 0.0, DEGREES = 0.0
) (
    input  wire runs,
    output wire clock
);
`ifdef OLEDCHECK_CELL_CLOCKS
  import "DPI-C" pure function int oledcheck_cell_clock(string path, string port, real ratio, real hz);
  localparam int TURN = ($rtoi(DEGREES) % 360 + 360) % 360;
  wire [31:0] slot = oledcheck_cell_clock($sformatf("%m"), PORT, RATIO, HZ);
  // Harness clocks fall together, so their inverses rise together, as a PLL's outputs do.
  assign clock = runs & (oledcheck.cell_clocks[slot[3:0]] ^ (TURN <= 90 || TURN > 270));
`else
  assign clock = 1'b0;
`endif
endmodule

// A PLL's input: it shows the harness each edge, and locks 64 of them after its reset.
module oledcheck_lock (
    input  wire reference, reset,
    output wire locked
);
  logic [6:0] edges = 0;
  assign locked = edges[6] & !reset;
  always @(posedge reference or posedge reset)
    if (reset) edges <= 0;
    else if (!edges[6]) edges <= edges + 1;
`ifdef OLEDCHECK_CELL_CLOCKS
  import "DPI-C" function int oledcheck_cell_reference(string path);
  import "DPI-C" function void oledcheck_cell_edge(int which);
  int number;
  initial number = oledcheck_cell_reference($sformatf("%m"));
  always @(posedge reference) oledcheck_cell_edge(number);
`endif
endmodule

// Divides by HALVES / 2, so by 3.5 too.
module oledcheck_divider #(
    parameter int HALVES = 4
) (
    input  wire source, reset,
    output wire clock
);
  int count = HALVES - 1;
  assign clock = count < HALVES / 2;
  always @(posedge source or negedge source)
    if (reset) count <= HALVES - 1;
    else if (count < HALVES - 1) count <= count + 1;
    else if (source || HALVES % 2 == 1) count <= 0;
endmodule

// Passes whole pulses of a clock.
module oledcheck_gate (
    input  wire source, enable,
    output wire clock
);
  logic is_open;
  always_latch if (!source) is_open = enable;
  assign clock = source & is_open;
endmodule

// Gives `rise` after a rising edge and `fall` after a falling one, with no glitch between them.
module oledcheck_ddr #(
    parameter bit INIT = 0
) (
    input  wire clock, rise, fall,
    output wire q
);
  logic rising = INIT, falling = 0;
  always @(posedge clock) rising <= rise ^ falling;
  always @(negedge clock) falling <= fall ^ rising;
  assign q = rising ^ falling;
endmodule
