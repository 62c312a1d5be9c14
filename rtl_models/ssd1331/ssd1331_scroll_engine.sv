// Rotates rows of RAM in place for a scroll step (9.2.7). It carries a pixel to its new column,
// picks up the one that was there, and so on round the ring; a row is one ring or several.
module ssd1331_scroll_engine (
    input logic clk_i,
    input logic rst_ni,

    input logic       start_i,
    input logic       abort_i,
    input logic [6:0] step_i,
    input logic [5:0] first_row_i,
    input logic [6:0] rows_i,

    output logic                        busy_o,
    output ssd1331_pkg::access_t        access_o,
    input  logic                        grant_i,
    input  logic                 [15:0] pixel_i
);

  localparam logic [1:0] Idle = 2'd0;
  localparam logic [1:0] Read = 2'd1;
  localparam logic [1:0] PickUp = 2'd2;
  localparam logic [1:0] Write = 2'd3;

  logic [1:0] state_q;
  logic carrying_q, row_ends;
  logic [6:0] column_q, ring_q, moved_q, rows_left_q;
  logic [5:0] row_q;
  logic [15:0] carried_q, picked_q;

  function automatic logic [6:0] wrap(input logic [7:0] column);
    wrap = 7'(column >= 8'(ssd1331_pkg::Columns) ? column - 8'(ssd1331_pkg::Columns) : column);
  endfunction

  assign busy_o   = state_q != Idle;
  assign access_o = {state_q == Read, state_q == Write && carrying_q, column_q, row_q, carried_q};
  assign row_ends = moved_q == 7'(ssd1331_pkg::Columns - 1);

  always_ff @(posedge clk_i or negedge rst_ni) begin
    if (!rst_ni) state_q <= Idle;
    else if (abort_i) state_q <= Idle;
    else begin
      case (state_q)
        Idle:    if (start_i && step_i != '0 && rows_i != '0) state_q <= Read;
        Read:    if (grant_i) state_q <= PickUp;
        PickUp:  state_q <= Write;
        default: if (grant_i) state_q <= row_ends && rows_left_q == 7'd1 ? Idle : Read;
      endcase
    end
  end

  always_ff @(posedge clk_i) begin
    if (start_i) begin
      {column_q, ring_q, moved_q, carrying_q} <= '0;
      {row_q, rows_left_q} <= {first_row_i, rows_i};
    end else if (state_q == PickUp) begin
      {carried_q, picked_q} <= {picked_q, pixel_i};
    end else if (state_q == Write && grant_i) begin
      moved_q <= moved_q + 7'(carrying_q);
      if (row_ends) begin
        {column_q, ring_q, moved_q, carrying_q} <= '0;
        {row_q, rows_left_q} <= {row_q + 6'd1, rows_left_q - 7'd1};
      end else if (carrying_q && column_q == ring_q) begin
        {column_q, ring_q, carrying_q} <= {ring_q + 7'd1, ring_q + 7'd1, 1'b0};
      end else begin
        {column_q, carrying_q} <= {wrap(8'(column_q) + 8'd96 - 8'(step_i)), 1'b1};
      end
    end
  end

endmodule
