// Reads a monochrome row from the page RAM, highest SEG first, as a line and as a pixel stream.
module oled_row_fetch #(
    parameter int Columns     = 128,
    parameter int ColumnWidth = $clog2(Columns)
) (
    input logic clk_i,
    input logic awake_i,  // low in reset

    input logic       start_i,
    input logic [5:0] ram_row_i,
    input logic       all_on_i,
    input logic       inverse_i,
    input logic       dark_i,

    output logic                   request_o,
    output logic [ColumnWidth+2:0] address_o,
    input  logic                   grant_i,
    input  logic [            7:0] read_data_i,

    output logic                   done_o,
    output logic [    Columns-1:0] line_o,
    output logic                   pixel_valid_o,
    output logic [ColumnWidth-1:0] pixel_segment_o,
    output logic                   pixel_o
);

  logic [ColumnWidth-1:0] segment_q;
  logic read_q, all_on_q, inverse_q, dark_q;

  assign address_o = {ram_row_i[5:3], segment_q};
  assign done_o    = pixel_valid_o && pixel_segment_o == '0;

  always_ff @(posedge clk_i) begin
    request_o <= awake_i && (start_i || (request_o && !(grant_i && segment_q == '0)));
    if (start_i) begin
      segment_q <= ColumnWidth'(Columns - 1);
      all_on_q  <= all_on_i;
      inverse_q <= inverse_i;
      dark_q    <= dark_i;
    end else if (grant_i) begin
      segment_q <= segment_q - 1'b1;
    end
    read_q          <= grant_i;
    pixel_valid_o   <= read_q;
    pixel_o         <= !dark_q && (all_on_q || read_data_i[ram_row_i[2:0]] != inverse_q);
    pixel_segment_o <= segment_q + 1'b1;
    if (pixel_valid_o) line_o <= {line_o[Columns-2:0], pixel_o};
  end

endmodule
