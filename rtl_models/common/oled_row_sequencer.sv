// Counts the three phases of a row and the rows of a frame (SSD1306 8.3, 8.6). The next row is
// fetched during phase 3, when the SEG drivers have taken the present one.
module oled_row_sequencer #(
    parameter int PhaseWidth = 6
) (
    input logic clk_i,
    input logic awake_i,  // low in reset
    input logic tick_i,

    input logic [           5:0] last_row_i,
    input logic [           3:0] phase1_i,    // in display clocks; 0 acts as 1
    input logic [           3:0] phase2_i,
    input logic [PhaseWidth-1:0] phase3_i,

    output logic       fetch_o,
    output logic [5:0] next_row_o,
    input  logic       fetched_i,

    // Each comes with tick_i.
    output logic row_start_o,
    output logic frame_start_o,
    output logic drive_start_o
);

  localparam logic [2:0] Asleep = 3'd0;
  localparam logic [2:0] FirstFetch = 3'd1;
  localparam logic [2:0] Phase1 = 3'd2;
  localparam logic [2:0] Phase2 = 3'd3;
  localparam logic [2:0] Phase3 = 3'd4;

  logic [2:0] state_q;
  logic [PhaseWidth-1:0] left_q;
  logic phase_ends;

  assign phase_ends    = tick_i && left_q[PhaseWidth-1:1] == '0;
  assign row_start_o   = phase_ends && state_q == Phase3;
  assign frame_start_o = row_start_o && next_row_o == '0;
  assign drive_start_o = phase_ends && state_q == Phase2;

  always_ff @(posedge clk_i) begin
    if (!awake_i) begin
      state_q    <= Asleep;
      left_q     <= '0;
      next_row_o <= '0;
      fetch_o    <= 1'b0;
    end else begin
      fetch_o <= state_q == Asleep || drive_start_o;
      if (tick_i && !phase_ends) left_q <= left_q - 1'b1;
      case (state_q)
        Asleep:     state_q <= FirstFetch;
        FirstFetch: if (fetched_i) state_q <= Phase3;
        Phase1:     if (phase_ends) {state_q, left_q} <= {Phase2, PhaseWidth'(phase2_i)};
        Phase2:     if (phase_ends) {state_q, left_q} <= {Phase3, phase3_i};
        default:    if (phase_ends) {state_q, left_q} <= {Phase1, PhaseWidth'(phase1_i)};
      endcase
      if (drive_start_o) next_row_o <= next_row_o >= last_row_i ? 6'd0 : next_row_o + 6'd1;
    end
  end

endmodule
