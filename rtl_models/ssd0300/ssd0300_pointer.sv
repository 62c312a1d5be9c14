// The SSD0300's RAM pointer (section 8, GDDRAM). It has page addressing only, and no start column.
module ssd0300_pointer (
    input logic clk_i,
    input logic rst_ni,

    input logic       execute_i,
    input logic [7:0] opcode_i,

    input  logic       advance_i,
    input  logic       segment_remap_i,
    output logic [2:0] page_o,
    output logic [6:0] segment_o
);

  localparam logic [6:0] LastColumn = 7'(ssd0300_pkg::Columns - 1);

  logic [6:0] column_q;

  assign segment_o = segment_remap_i ? LastColumn - column_q : column_q;

  always_ff @(posedge clk_i or negedge rst_ni) begin
    if (!rst_ni) begin
      page_o   <= '0;
      column_q <= '0;
    end else begin
      if (advance_i) column_q <= column_q == LastColumn ? 7'd0 : column_q + 7'd1;
      if (execute_i) begin
        casez (opcode_i)
          8'h0?:        column_q[3:0] <= opcode_i[3:0];
          8'h1?:        column_q[6:4] <= opcode_i[2:0];
          8'b1011_0???: page_o <= opcode_i[2:0];
          default:      ;
        endcase
      end
    end
  end

endmodule
