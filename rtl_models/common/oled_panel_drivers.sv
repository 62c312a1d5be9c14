// The SEG, COM and FR registers of a monochrome chip. They move with dclk_o, or go low on sleep.
module oled_panel_drivers #(
    parameter int Columns = 128,
    parameter int Rows    = 64
) (
    input logic clk_i,
    input logic awake_i,  // low in reset

    input logic               tick_i,
    input logic               row_start_i,
    input logic               frame_start_i,
    input logic               drive_start_i,
    input logic [        5:0] com_pin_i,
    input logic [Columns-1:0] line_i,

    output logic [Columns-1:0] seg_o,
    output logic [   Rows-1:0] com_o,
    output logic               fr_o,
    output logic               dclk_o
);

  always_ff @(posedge clk_i) begin
    dclk_o <= tick_i;
    if (!awake_i || row_start_i) seg_o <= '0;
    else if (drive_start_i) seg_o <= line_i;
    if (!awake_i) {com_o, fr_o} <= '0;
    else if (row_start_i) {com_o, fr_o} <= {Rows'(1) << com_pin_i, frame_start_i};
  end

endmodule
