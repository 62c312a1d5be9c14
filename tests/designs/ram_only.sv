// A typical clone: four-wire SPI through synchronisers into a RAM, with no display. `Fault` plants a bug.
module ram_only #(
    parameter int Fault = 0,
    parameter int Mode  = 2   // the addressing mode after a reset
) (
    input logic clk,
    input logic res_n,
    input logic cs_n,
    input logic dc,
    input logic sclk,
    input logic sdin
);
  localparam int LoadsEndColumn = 1, CommandRewinds = 2, PageLacksReset = 3;
  localparam logic [1:0] Horizontal = 0, Vertical = 1, Paged = 2;

  /* verilator lint_off UNUSEDSIGNAL */
  logic [7:0] mem[1024];  // seen only through the binding
  /* verilator lint_on UNUSEDSIGNAL */
  logic [2:0] sclk_q, bits, page, page_start, page_end;
  logic [1:0] cs_q, dc_q, sdin_q, mode, arguments;
  logic [6:0] shift, column, column_start, column_end, page_mode_start;
  logic [7:0] opcode;
  logic remap;

  wire [7:0] word = {shift, sdin_q[1]};
  wire rise = sclk_q[2:1] == 2'b01 && !cs_q[1];
  wire column_wraps = column == column_end;
  wire page_wraps = page == page_end;

  always_ff @(posedge clk) begin
    sclk_q <= {sclk_q[1:0], sclk};
    cs_q <= {cs_q[0], cs_n};
    dc_q <= {dc_q[0], dc};
    sdin_q <= {sdin_q[0], sdin};
    if (rise) shift <= word[6:0];
    if (!res_n || cs_q[1]) bits <= 0;
    else if (rise) bits <= bits + 1;
  end

  always_ff @(posedge clk) begin
    if (!res_n) begin
      {column, column_start, page_mode_start, page_start, arguments, remap} <= '0;
      {column_end, page_end} <= '1;
      mode <= Mode[1:0];
      if (Fault != PageLacksReset) page <= 0;
    end else if (rise && bits == 7) begin
      if (dc_q[1]) begin
        mem[{page, remap ? ~column : column}] <= word;
        if (mode == Paged) column <= column == 127 ? page_mode_start : column + 1;
        else begin
          if (mode == Horizontal || page_wraps) column <= column_wraps ? column_start : column + 1;
          if (mode == Vertical || column_wraps) page <= page_wraps ? page_start : page + 1;
        end
      end else if (arguments != 0) begin
        arguments <= arguments - 1;
        case ({opcode, arguments})
          {8'h20, 2'd1}: mode <= word[1:0];
          {8'h21, 2'd2}: column_start <= word[6:0];
          {8'h21, 2'd1}: {column_end, column} <= {word[6:0], Fault == LoadsEndColumn ? word[6:0] : column_start};
          {8'h22, 2'd2}: page_start <= word[2:0];
          {8'h22, 2'd1}: {page_end, page} <= {word[2:0], page_start};
          default: ;
        endcase
      end else begin
        opcode <= word;
        casez (word)
          8'h0?: {column[3:0], page_mode_start[3:0]} <= {2{word[3:0]}};
          8'h1?: {column[6:4], page_mode_start[6:4]} <= {2{word[2:0]}};
          8'h20, 8'h81, 8'h8D, 8'hA8, 8'hD3, 8'hD5, 8'hD9, 8'hDA, 8'hDB: arguments <= 1;
          8'h21, 8'h22: arguments <= 2;
          8'hA0, 8'hA1: remap <= word[0];
          8'b1011_0???: page <= word[2:0];
          default: if (Fault == CommandRewinds) {page, column} <= '0;
        endcase
      end
    end
  end
endmodule
