// A clone that is always in horizontal mode and knows no remap. Its RAM is two banks, written late, and its
// pixel port has a clock of its own.
module ssd1306 #(
    parameter LENGTHS = ""
) (
    input clk, pixel_clock, rst,
    input [3:0] spi,  // CS, SCLK, SDIN, D/C#
    output reg [6:0] x,
    output reg [5:0] y,
    output lit
);
  reg [1:0] arguments_of[0:255];
  initial $readmemh(LENGTHS, arguments_of);

  reg [7:0] shift, word;
  reg [2:0] count;
  reg is_data, turn;
  always @(posedge spi[2] or negedge spi[3] or posedge rst)
    if (rst || !spi[3]) count <= 0;
    else count <= count + 1;
  always @(posedge spi[2] or posedge rst)
    if (rst) turn <= 0;
    else if (spi[3]) begin
      shift <= {shift[6:0], spi[1]};
      if (count == 7) {word, is_data, turn} <= {shift[6:0], spi[1], spi[0], !turn};
    end

  wire clock;
  VENDOR_BUFFER buffer (.I(clk), .O(clock));

  reg [7:0] even[0:7][0:63], odd[0:7][0:63];
  reg [7:0] opcode, first;
  reg [11:0] turns;
  reg [6:0] column, column_start, column_end;
  reg [2:0] page, page_start, page_end;
  reg [1:0] left;
  reg on, inverse;
`ifdef LOADS_END
  wire [7:0] pointer = word;
`else
  wire [7:0] pointer = first;
`endif
  always @(posedge clock) begin
    turns <= {turns[10:0], turn};
    if (rst) begin
      {turns, column, column_start, page, page_start, left, on, inverse} <= 0;
      {column_end, page_end} <= ~0;
    end else if (turns[11] != turns[10]) begin
      if (is_data) begin
        if (column[0]) odd[page][column[6:1]] <= word;
        else even[page][column[6:1]] <= word;
        column <= column == column_end ? column_start : column + 1;
        if (column == column_end) page <= page == page_end ? page_start : page + 1;
      end else if (left == 0) begin
        opcode <= word;
        left <= arguments_of[word];
        if (word[7:1] == 8'hAE >> 1) on <= word[0];
        if (word[7:1] == 8'hA6 >> 1) inverse <= word[0];
      end else begin
        left  <= left - 1;
        first <= word;
        if (left == 1 && opcode == 8'h21) {column, column_start, column_end} <= {pointer[6:0], first[6:0], word[6:0]};
        if (left == 1 && opcode == 8'h22) {page, page_start, page_end} <= {pointer[2:0], first[2:0], word[2:0]};
      end
    end
  end

  always @(posedge pixel_clock) {y, x} <= {y, x} + 1;
  wire [7:0] shown = x[0] ? odd[y[5:3]][x[6:1]] : even[y[5:3]][x[6:1]];
  assign lit = on && shown[y[2:0]] != inverse;
endmodule
