// Finds a scanned row's RAM row and its position among the COM lines (SSD1306 tables 10-1 and
// 10-2, 10.2.5), an addition a clock. row_i must stand from start_i until done_o.
module oled_row_map #(
    parameter int Rows       = 64,
    parameter bit ScrollArea = 1'b1  // without one, all rows scroll
) (
    input logic clk_i,

    input logic       start_i,
    input logic [5:0] row_i,
    input logic [5:0] start_line_i,
    input logic [5:0] display_offset_i,
    input logic       reversed_i,
    input logic [5:0] mirror_row_i,      // the row that a reversed scan puts first
    input logic       zoom_i,            // two scanned rows show each row of the picture
    input logic [5:0] area_top_i,
    input logic [6:0] area_rows_i,
    input logic [5:0] scroll_offset_i,   // below area_rows_i

    output logic       done_o,
    output logic [5:0] ram_row_o,  // stands until the next start_i
    output logic [5:0] position_o  // with done_o
);

  localparam bit Wraps = Rows == 64;  // six bits take the modulo by themselves

  logic [1:0] stage_q;
  logic [6:0] moved_q, area_end_q, sum;
  logic [5:0] picture_row, area_row_q, plain_position_q;

  assign picture_row = zoom_i ? row_i >> 1 : row_i;
  assign sum         = {1'b0, ScrollArea ? area_row_q : moved_q[5:0]} + 7'(start_line_i);
  assign position_o  = reversed_i ? mirror_row_i - plain_position_q : plain_position_q;

  always_ff @(posedge clk_i) begin
    stage_q    <= {stage_q[0], start_i};
    done_o     <= stage_q[ScrollArea];

    moved_q    <= 7'(picture_row) + 7'(scroll_offset_i);
    area_end_q <= 7'(area_top_i) + area_rows_i;
    if (picture_row < area_top_i || 7'(picture_row) >= area_end_q) area_row_q <= picture_row;
    else area_row_q <= moved_q >= area_end_q ? moved_q[5:0] - area_rows_i[5:0] : moved_q[5:0];
    if (stage_q[ScrollArea]) ram_row_o <= !Wraps && sum >= 7'(Rows) ? sum[5:0] - 6'(Rows) : sum[5:0];

    if (!Wraps && row_i < display_offset_i) plain_position_q <= row_i - display_offset_i + 6'(Rows);
    else plain_position_q <= row_i - display_offset_i;
  end

endmodule
