// Counts frames to each scroll step, and keeps the vertical offset (SSD1306 10.2).
module oled_scroll_timer (
    input logic clk_i,
    input logic rst_ni,

    input logic       activate_i,
    input logic       deactivate_i,
    input logic [8:0] interval_i,    // frames a step
    input logic [5:0] step_rows_i,
    input logic [6:0] area_rows_i,

    input logic frame_start_i,
    input logic first_row_next_i,  // the row being fetched opens the next frame

    output logic       step_o,
    output logic [5:0] offset_o  // for the row being fetched
);

  logic active_q, due_q;
  logic [8:0] frame_q;  // the number of the next frame, from 1
  logic [6:0] offset_q, next_offset_q;

  // Row 0 is fetched before its frame starts, so it looks ahead to the step.
  assign offset_o = due_q && first_row_next_i ? next_offset_q[5:0] : offset_q[5:0];

  always_ff @(posedge clk_i or negedge rst_ni) begin
    if (!rst_ni) begin
      {active_q, due_q, step_o} <= '0;
      frame_q       <= 9'd1;
      offset_q      <= '0;
      next_offset_q <= '0;
    end else if (activate_i || deactivate_i) begin
      {active_q, due_q, step_o} <= {activate_i, 2'b00};
      frame_q       <= 9'd1;
      offset_q      <= '0;
      next_offset_q <= 7'(step_rows_i);
    end else if (active_q) begin
      due_q  <= frame_q >= interval_i;
      step_o <= frame_start_i && due_q;
      if (frame_start_i) frame_q <= due_q ? 9'd1 : frame_q + 9'd1;
      if (step_o) begin
        offset_q      <= next_offset_q;
        next_offset_q <= next_offset_q + 7'(step_rows_i);
      end else begin  // modulo the area's height, a subtraction a clock
        if (offset_q >= area_rows_i) offset_q <= offset_q - area_rows_i;
        if (next_offset_q >= area_rows_i) next_offset_q <= next_offset_q - area_rows_i;
      end
    end
  end

endmodule
