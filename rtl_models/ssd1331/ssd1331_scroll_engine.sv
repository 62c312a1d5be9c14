// Rotates rows of RAM in place for a scroll step (9.2.7). It carries a pixel to its new column,
// picks up the one that was there, and so on round the ring; a row is one ring or several.
module ssd1331_scroll_engine (
    input logic clk_i,

    input logic       active_i,     // low in reset; cuts a step short
    input logic       start_i,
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
  logic [6:0] column_q, ring_q, moved_q;
  logic [5:0] row_q, next_row;
  logic [7:0] target;  // negative if it wraps
  logic [15:0] carried_q, picked_q;

  assign busy_o   = state_q != Idle;
  assign access_o = {state_q == Read, state_q == Write && carrying_q, column_q, row_q, carried_q};
  assign row_ends = moved_q == 7'(ssd1331_pkg::Columns - 1);
  assign next_row = row_q + 6'd1;
  assign target   = 8'(column_q) - 8'(step_i);

  always_ff @(posedge clk_i) begin
    if (!active_i) state_q <= Idle;
    else begin
      case (state_q)
        Idle:    if (start_i && step_i != '0 && rows_i != '0) state_q <= Read;
        Read:    if (grant_i) state_q <= PickUp;
        PickUp:  state_q <= Write;
        default: if (grant_i) state_q <= row_ends && next_row == first_row_i + rows_i[5:0] ? Idle : Read;
      endcase
    end
  end

  always_ff @(posedge clk_i) begin
    if (state_q == PickUp) {carried_q, picked_q} <= {picked_q, pixel_i};
    if (!busy_o || (state_q == Write && grant_i && row_ends)) begin
      {column_q, ring_q, moved_q, carrying_q} <= '0;
      row_q <= busy_o ? next_row : first_row_i;
    end else if (state_q == Write && grant_i) begin
      moved_q <= moved_q + 7'(carrying_q);
      if (carrying_q && column_q == ring_q) begin
        {column_q, ring_q, carrying_q} <= {ring_q + 7'd1, ring_q + 7'd1, 1'b0};
      end else begin
        column_q   <= target[7] ? target[6:0] + 7'(ssd1331_pkg::Columns) : target[6:0];
        carrying_q <= 1'b1;
      end
    end
  end

endmodule
