// An SSD1306 with only the addressing commands, or with COLOUR an SSD1331 that only takes pixels. No port's
// name says what it is, and two say the opposite. The macros choose its bus, its RAM and a fault.
module nameless (
    input  logic       tick,
    input  logic       btn,   // resets while low
    input  logic       mosi,  // D/C#
    input  logic       dc,    // SDIN, or SDA
    input  logic       p1,    // SCLK, SCL or E
    input  logic       p2,    // CS#
`ifdef PARALLEL
    input  logic [7:0] lanes,
`endif
    output logic       led,   // pulls SDA low
    output logic       lamp
);
  logic [7:0] word;
  logic is_data, turn;
  assign lamp = turn;

`ifdef I2C
  logic scl, sda, listens;
  logic [3:0] bits;
  logic [1:0] bytes;
  always_ff @(posedge tick) begin
    {scl, sda} <= {p1, dc};
    if (!btn) {turn, led, listens} <= 0;
    else if (scl && p1 && sda != dc) {listens, bits, bytes} <= {sda, 6'b0};
    else if (listens && !scl && p1) {bits, word} <= {bits + 1'b1, bits == 8 ? word : {word[6:0], dc}};
    else if (listens && scl && !p1 && bits == 9) {bits, led} <= 0;
    else if (listens && scl && !p1 && bits == 8) begin
      {led, listens} <= {2{bytes != 0 || word == 8'h78}};
      if (bytes == 1) is_data <= word[6];
      if (bytes == 2) turn <= !turn;
      else bytes <= bytes + 1;
    end
  end
`elsif PARALLEL
  always_ff @(negedge p1 or negedge btn)
    if (!btn) turn <= 0;
    else if (!p2) {word, is_data, turn} <= {lanes, mosi, !turn};
`else
`ifdef THREE_WIRE
  localparam int Last = 8;
`else
  localparam int Last = 7;
`endif
  logic [7:0] shift;
  logic [3:0] bits;
  wire idle = p2 || !btn;
  always_ff @(posedge p1 or posedge idle)
    if (idle) bits <= 0;
    else bits <= bits == Last ? 0 : bits + 1;
  always_ff @(posedge p1 or negedge btn)
    if (!btn) turn <= 0;
    else begin
      shift <= {shift[6:0], dc};
      if (bits == Last) {word, is_data, turn} <= {shift[6:0], dc, Last == 8 ? shift[7] : mosi, !turn};
    end
`endif

`ifdef STARTS_HORIZONTAL
  localparam logic PagedAtReset = 0;
`else
  localparam logic PagedAtReset = 1;
`endif
`ifdef WIDE
  localparam int LastColumn = 131;
`else
  localparam int LastColumn = 127;
`endif
  logic [2:0] turns, page;
  logic [7:0] column, opcode;
  logic [13:0] count;
  logic [1:0] left;
  logic is_paged;
  wire has_word = btn && turns[2] != turns[1];
  always_ff @(posedge tick) begin
    turns <= {turns[1:0], turn};
    if (!btn) {turns, page, column, left, count, is_paged} <= {30'b0, PagedAtReset};
    else if (has_word && is_data) begin
      count  <= count + 1;
      column <= column == LastColumn ? 0 : column + 1;
      if (column == LastColumn && !is_paged) page <= page + 1;
    end else if (has_word && left != 0) begin
      left <= left - 1;
      if (opcode == 8'h20) is_paged <= word[1];
      if (opcode == 8'h21 && left == 2) column <= word;
      if (opcode == 8'h22 && left == 2) page <= word[2:0];
    end else if (has_word) begin
      opcode <= word;
      left   <= word == 8'h20 ? 1 : word == 8'h21 || word == 8'h22 ? 2 : 0;
      if (word[7:4] == 0) column[3:0] <= word[3:0];
      if (word[7:4] == 1) column[7:4] <= word[3:0];
      if (word[7:3] == 5'b10110) page <= word[2:0];
    end
  end

  wire writes = has_word && is_data;
  logic [7:0] framebuffer[1024];  // a decoy
`ifdef BY_COLUMN
  logic [7:0] a[128][8];
  always_ff @(posedge tick) if (writes) a[column][page] <= word;
`elsif ROW_WORDS
  logic [127:0] a[64];
  always_ff @(posedge tick) if (writes) for (int i = 0; i < 8; i++) a[page*8+i][127-column] <= word[i];
`elsif BANKS
  logic [7:0] odd[512], even[512];
  always_ff @(posedge tick)
    if (writes && column[0]) odd[{page, column[6:1]}] <= word;
    else if (writes) even[{page, column[6:1]}] <= word;
`elsif COLOUR
  logic [7:0] a[96*64*2];
  always_ff @(posedge tick) if (writes) a[count] <= word;
`elsif SCATTERED
  logic [7:0] a[350], b[350], c[350];
  wire [9:0] at = {page, column[6:0]};
  always_ff @(posedge tick)
    if (writes && at % 3 == 0) a[at/3] <= word;
    else if (writes && at % 3 == 1) b[at/3] <= word;
    else if (writes) c[at/3] <= word;
`else
  logic [7:0] a[8*(LastColumn+1)];
  wire [10:0] at = page * (LastColumn + 1) + column;
`ifdef STUCK_BIT
  always_ff @(posedge tick) if (writes) a[at] <= word & 8'hDF;
`elsif ONE_LATE
  always_ff @(posedge tick) if (writes) a[at+1] <= word;
`else
  always_ff @(posedge tick) if (writes) a[at] <= word;
`endif
`endif
endmodule
