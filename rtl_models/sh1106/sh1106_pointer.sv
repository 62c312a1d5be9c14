// The SH1106's RAM pointer (commands 1, 2 and 12) and read-modify-write (19 and 20). The column
// counts up to the last one and stays there.
module sh1106_pointer (
    input logic clk_i,
    input logic rst_ni,

    input logic       execute_i,
    input logic [7:0] opcode_i,

    input  logic       write_i,
    input  logic       read_i,
    input  logic       segment_remap_i,
    output logic [2:0] page_o,
    output logic [7:0] segment_o
);

  localparam logic [7:0] LastColumn = 8'(sh1106_pkg::Columns - 1);

  logic modifying_q, advance;
  logic [7:0] column_q, return_column_q;

  // Figure 8: a column of RAM belongs to one SEG, and the remap changes its address.
  assign segment_o = segment_remap_i ? LastColumn - column_q : column_q;
  assign advance   = (write_i || (read_i && !modifying_q)) && column_q < LastColumn;

  always_ff @(posedge clk_i or negedge rst_ni) begin
    if (!rst_ni) begin
      page_o          <= '0;
      column_q        <= '0;
      modifying_q     <= 1'b0;
      return_column_q <= '0;
    end else begin
      if (advance) column_q <= column_q + 8'd1;
      if (execute_i) begin
        casez (opcode_i)
          8'h0?:        column_q[3:0] <= opcode_i[3:0];
          8'h1?:        column_q[7:4] <= opcode_i[3:0];
          8'b1011_0???: page_o <= opcode_i[2:0];
          8'hE0:        {modifying_q, return_column_q} <= {1'b1, column_q};
          8'hEE:        if (modifying_q) {modifying_q, column_q} <= {1'b0, return_column_q};
          default:      ;
        endcase
      end
    end
  end

endmodule
