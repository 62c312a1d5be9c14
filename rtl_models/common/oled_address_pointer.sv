// The RAM pointer of the 128 x 64 chips, and the commands that set it (SSD1306 10.1.1 to 10.1.5,
// 10.1.13). Each of them works in every addressing mode, as shipping drivers expect.
module oled_address_pointer (
    input logic clk_i,
    input logic rst_ni,

    input logic       execute_i,
    input logic [7:0] opcode_i,
    input logic [6:0] first_argument_i,
    input logic [6:0] second_argument_i,

    input  logic       advance_i,
    input  logic       segment_remap_i,
    output logic [2:0] page_o,
    output logic [6:0] segment_o
);

  localparam logic [6:0] LastColumn = 7'd127;

  logic page_mode_q, vertical_q;  // A[1:0] of 20h
  logic [2:0] first_page_q, last_page_q;
  logic [6:0] column_q, first_column_q, last_column_q;
  logic [6:0] start_column_q;  // where page mode returns to
  logic column_wraps, page_wraps;

  assign column_wraps = column_q == last_column_q;
  assign page_wraps   = page_o == last_page_q;
  assign segment_o    = column_q ^ {7{segment_remap_i}};

  always_ff @(posedge clk_i or negedge rst_ni) begin
    if (!rst_ni) begin
      page_mode_q    <= 1'b1;
      vertical_q     <= 1'b0;
      page_o         <= '0;
      first_page_q   <= '0;
      last_page_q    <= 3'd7;
      column_q       <= '0;
      first_column_q <= '0;
      last_column_q  <= LastColumn;
      start_column_q <= '0;
    end else begin
      if (advance_i) begin
        if (page_mode_q) begin
          column_q <= column_wraps ? start_column_q : column_q + 7'd1;
        end else begin
          if (!vertical_q || page_wraps) column_q <= column_wraps ? first_column_q : column_q + 7'd1;
          if (vertical_q || column_wraps) page_o <= page_wraps ? first_page_q : page_o + 3'd1;
        end
      end
      if (execute_i) begin
        casez (opcode_i)
          8'h0?: begin
            start_column_q[3:0] <= opcode_i[3:0];
            column_q            <= {start_column_q[6:4], opcode_i[3:0]};
          end
          8'h1?: begin
            start_column_q[6:4] <= opcode_i[2:0];
            column_q            <= {opcode_i[2:0], start_column_q[3:0]};
          end
          8'h20: {page_mode_q, vertical_q} <= first_argument_i[1:0];
          8'h21: begin
            column_q       <= first_argument_i;
            start_column_q <= first_argument_i;
            first_column_q <= first_argument_i;
            last_column_q  <= second_argument_i;
          end
          8'h22: begin
            page_o       <= first_argument_i[2:0];
            first_page_q <= first_argument_i[2:0];
            last_page_q  <= second_argument_i[2:0];
          end
          8'b1011_0???: page_o <= opcode_i[2:0];
          default: ;
        endcase
      end
    end
  end

endmodule
