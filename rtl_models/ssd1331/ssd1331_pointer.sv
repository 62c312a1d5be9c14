// The address window and the pointer that walks it (9.1.1, 9.1.2, 9.1.6).
module ssd1331_pointer (
    input logic clk_i,
    input logic rst_ni,

    input logic       execute_i,
    input logic [7:0] opcode_i,
    input logic [6:0] start_i,
    input logic [6:0] end_i,
    input logic       vertical_i,
    input logic       advance_i,

    output logic [6:0] column_o,
    output logic [5:0] row_o
);

  logic [6:0] column_start_q, column_end_q;
  logic [5:0] row_start_q, row_end_q;

  always_ff @(posedge clk_i or negedge rst_ni) begin
    if (!rst_ni) begin
      {column_o, column_start_q, column_end_q} <= {7'd0, 7'd0, 7'd95};
      {row_o, row_start_q, row_end_q} <= {6'd0, 6'd0, 6'd63};
    end else begin
      if (advance_i && (!vertical_i || row_o == row_end_q)) begin
        column_o <= column_o == column_end_q ? column_start_q : column_o + 7'd1;
      end
      if (advance_i && (vertical_i || column_o == column_end_q)) begin
        row_o <= row_o == row_end_q ? row_start_q : row_o + 6'd1;
      end
      if (execute_i) begin
        if (opcode_i == 8'h15) {column_o, column_start_q, column_end_q} <= {start_i, start_i, end_i};
        if (opcode_i == 8'h75) {row_o, row_start_q, row_end_q} <= {start_i[5:0], start_i[5:0], end_i[5:0]};
      end
    end
  end

endmodule
