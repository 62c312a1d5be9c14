// Reads a row from RAM as a pixel stream, from pin 95 down, remapped and after A4h to A7h.
module ssd1331_row_fetch (
    input logic clk_i,
    input logic awake_i,  // low in reset

    input logic       start_i,
    input logic [1:0] mode_i,
    input logic       column_remap_i,
    input logic       colours_swapped_i,

    output logic [ 6:0] column_o,
    input  logic        grant_i,
    input  logic [15:0] pixel_i,

    output logic        done_o,
    output logic        valid_o,
    output logic [ 6:0] x_o,
    output logic [15:0] pixel_o,
    output logic        odd_o     // the lowest bit of the grey levels of colours A and C
);

  localparam logic [6:0] LastX = 7'(ssd1331_pkg::Columns - 1);

  logic fetching_q, read_q, column_remap_q, colours_swapped_q;
  logic [1:0] mode_q;
  logic [6:0] x_q;
  logic [15:0] ordered;

  assign column_o = column_remap_q ? x_q : LastX - x_q;
  assign odd_o    = mode_q[0];
  assign done_o   = valid_o && x_o == LastX;
  assign ordered  = colours_swapped_q ? {pixel_i[4:0], pixel_i[10:5], pixel_i[15:11]} : pixel_i;

  always_ff @(posedge clk_i) begin
    fetching_q <= awake_i && (start_i || (fetching_q && !(grant_i && x_q == LastX)));
    if (start_i) begin
      {mode_q, column_remap_q, colours_swapped_q} <= {mode_i, column_remap_i, colours_swapped_i};
      x_q <= '0;
    end else if (grant_i) begin
      x_q <= x_q + 7'd1;
    end
    read_q  <= fetching_q && grant_i;
    valid_o <= read_q;
    x_o     <= x_q - 7'd1;
    case (mode_q)
      2'd0:    pixel_o <= ordered;
      2'd1:    pixel_o <= '1;
      2'd2:    pixel_o <= '0;
      default: pixel_o <= ~ordered;
    endcase
  end

endmodule
