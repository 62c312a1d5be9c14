// A partial SSD1306: four-wire SPI, the addressing commands and the RAM. It has no display.
// One fault is planted, for docs/guides/getting-started.md to find.
module mini_oled (
    input logic clk_i,
    input logic rst_ni,
    input logic sck_i,
    input logic mosi_i,
    input logic cs_ni,
    input logic dc_i
);
  localparam logic [1:0] Horizontal = 0, Vertical = 1, Paged = 2;

  // The receiver runs on SCLK itself: at 50 MHz, clk_i would miss a 20 ns pulse or a 15 ns set-up time.
  logic [2:0] bit_count;
  logic [6:0] shift;
  logic [7:0] word;
  logic is_data, word_toggle;
  wire idle = cs_ni || !rst_ni;

  always_ff @(posedge sck_i or posedge idle) begin
    if (idle) bit_count <= 0;
    else bit_count <= bit_count + 1;
  end

  always_ff @(posedge sck_i) begin
    shift <= {shift[5:0], mosi_i};
    if (bit_count == 7) {is_data, word} <= {dc_i, shift, mosi_i};
  end

  always_ff @(posedge sck_i or negedge rst_ni) begin
    if (!rst_ni) word_toggle <= 0;
    else if (bit_count == 7) word_toggle <= !word_toggle;
  end

  // A word stays for eight periods of SCLK, so only the toggle needs a synchroniser.
  logic [2:0] toggle_sync;
  wire has_word = toggle_sync[2] != toggle_sync[1];

  always_ff @(posedge clk_i or negedge rst_ni) begin
    if (!rst_ni) toggle_sync <= 0;
    else toggle_sync <= {toggle_sync[1:0], word_toggle};
  end

  logic [7:0] opcode;
  logic [1:0] mode, arguments_left;
  logic [6:0] column, column_start, column_end, page_mode_start;
  logic [2:0] page, page_start, page_end;

  wire column_wraps = column == column_end;
  wire page_wraps = page == page_end;
  wire [6:0] next_column = column_wraps ? 7'd0 : column + 1;  // Planted fault: 7'd0 should be column_start.
  wire [2:0] next_page = page_wraps ? page_start : page + 1;

  always_ff @(posedge clk_i or negedge rst_ni) begin
    if (!rst_ni) begin
      {column, column_start, page_mode_start, page, page_start, opcode, arguments_left} <= '0;
      {column_end, page_end} <= '1;
      mode <= Paged;
    end else if (has_word && is_data) begin  // datasheet 10.1.3
      if (mode == Paged) column <= column == 127 ? page_mode_start : column + 1;
      if (mode == Horizontal || (mode == Vertical && page_wraps)) column <= next_column;
      if (mode == Vertical || (mode == Horizontal && column_wraps)) page <= next_page;
    end else if (has_word && arguments_left != 0) begin
      arguments_left <= arguments_left - 1;
      case ({opcode, arguments_left})
        {8'h20, 2'd1}: mode <= word[1:0];
        {8'h21, 2'd2}: column_start <= word[6:0];
        {8'h21, 2'd1}: {column_end, column} <= {word[6:0], column_start};
        {8'h22, 2'd2}: page_start <= word[2:0];
        {8'h22, 2'd1}: {page_end, page} <= {word[2:0], page_start};
        default: ;
      endcase
    end else if (has_word) begin
      opcode <= word;
      casez (word)
        8'h0?: {column[3:0], page_mode_start[3:0]} <= {2{word[3:0]}};
        8'h1?: {column[6:4], page_mode_start[6:4]} <= {2{word[2:0]}};
        8'h20: arguments_left <= 1;
        8'h21, 8'h22: arguments_left <= 2;
        8'b1011_0???: page <= word[2:0];
        default: ;
      endcase
    end
  end

  /* verilator lint_off UNUSEDSIGNAL */
  logic [7:0] ram[1024];  // seen only through the binding
  /* verilator lint_on UNUSEDSIGNAL */

  always_ff @(posedge clk_i) begin
    if (has_word && is_data) ram[{page, column}] <= word;
  end
endmodule
