// Finds a scanned row's RAM row and its position among the COM lines (SSD1306 tables 10-1 and
// 10-2, 10.2.5), an addition a clock. The results stand from done_o until the next start_i.
module oled_row_map #(
    parameter int Rows = 64
) (
    input logic clk_i,
    input logic rst_ni,

    input logic       start_i,
    input logic [5:0] row_i,
    input logic [5:0] start_line_i,
    input logic [5:0] display_offset_i,
    input logic       reversed_i,
    input logic [5:0] mirror_row_i,      // the row that a reversed scan puts first
    input logic [5:0] area_top_i,
    input logic [6:0] area_rows_i,
    input logic [5:0] scroll_offset_i,   // below area_rows_i

    output logic       done_o,
    output logic [5:0] ram_row_o,
    output logic [5:0] position_o
);

  // (a + b) mod Rows, for a sum below 2 * Rows.
  function automatic logic [5:0] add_rows(input logic [6:0] a, input logic [6:0] b);
    add_rows = 6'(a + b >= 7'(Rows) ? a + b - 7'(Rows) : a + b);
  endfunction

  logic [1:0] stage_q;
  logic [6:0] moved_q, plain_position_q;
  logic [7:0] area_end_q;
  logic [5:0] area_row_q;

  always_ff @(posedge clk_i or negedge rst_ni) begin
    if (!rst_ni) {done_o, stage_q} <= '0;
    else {done_o, stage_q} <= {stage_q, start_i};
  end

  always_ff @(posedge clk_i) begin
    if (start_i) begin
      moved_q          <= 7'(row_i) + 7'(scroll_offset_i);
      area_end_q       <= 8'(area_top_i) + 8'(area_rows_i);
      plain_position_q <= 7'(add_rows(7'(row_i), 7'(Rows) - 7'(display_offset_i)));
    end
    if (stage_q[0]) begin
      if (row_i < area_top_i || 8'(row_i) >= area_end_q) area_row_q <= row_i;
      else area_row_q <= 6'(8'(moved_q) >= area_end_q ? moved_q - area_rows_i : moved_q);
      if (reversed_i) position_o <= add_rows(7'(mirror_row_i), 7'(Rows) - plain_position_q);
      else position_o <= plain_position_q[5:0];
    end
    if (stage_q[1]) ram_row_o <= add_rows(7'(area_row_q), 7'(start_line_i));
  end

endmodule
