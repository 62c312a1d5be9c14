// Counts frames to each scroll step, and keeps the vertical offset (SSD1306 10.2).
module oled_scroll_timer #(
    parameter bit ScrollArea = 1'b1  // without one, the offset wraps at 64
) (
    input logic clk_i,
    input logic rst_ni,

    input logic       activate_i,
    input logic       deactivate_i,
    input logic [7:0] interval_i,    // frames a step; 0 is 256
    input logic [5:0] step_rows_i,   // below area_rows_i
    input logic [6:0] area_rows_i,

    input logic frame_start_i,
    input logic first_row_next_i,  // the row being fetched opens the next frame

    output logic       active_o,
    output logic       step_o,   // counts only with active_o
    output logic [5:0] offset_o  // for the row being fetched
);

  logic [7:0] frames_left_q;
  logic [5:0] offset_q, next_offset_q;
  logic [6:0] sum;
  logic restart, due;

  assign restart  = activate_i || !active_o;
  assign due      = active_o && frames_left_q == 8'd1;
  assign sum      = 7'(offset_q) + 7'(step_rows_i);

  // Row 0 is fetched before its frame starts, so it looks ahead to the step.
  assign offset_o = due && first_row_next_i ? next_offset_q : offset_q;

  always_ff @(posedge clk_i or negedge rst_ni) begin
    if (!rst_ni) active_o <= 1'b0;
    else if (activate_i || deactivate_i) active_o <= activate_i;
  end

  always_ff @(posedge clk_i) begin
    step_o <= frame_start_i && due;
    if (restart || step_o) frames_left_q <= interval_i;
    else if (frame_start_i) frames_left_q <= frames_left_q - 8'd1;
    if (restart) offset_q <= '0;
    else if (step_o) offset_q <= next_offset_q;
    next_offset_q <= ScrollArea && sum >= area_rows_i ? sum[5:0] - area_rows_i[5:0] : sum[5:0];
  end

endmodule
