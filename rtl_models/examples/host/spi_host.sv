// Resets an SSD1306 module, sets it up over 4-wire SPI, and sends a bordered chequerboard for ever.
// SCLK is a quarter of the clock, so the clock may be up to 40 MHz.
module spi_host #(
    parameter int ResetClocks = 256  // RES# is low this long, and the first byte waits as long again
) (
    input  logic clk_i,
    input  logic rst_i,
    output logic res_no,
    output logic cs_no,
    output logic dc_o,
    output logic sclk_o,
    output logic sdin_o
);
  localparam int SetupBytes = 8;
  localparam logic [8*SetupBytes-1:0] Setup = {
    16'h20_00,  // horizontal addressing
    16'hA1_C8,  // upright on the common modules
    16'h8D_14,  // charge pump on
    8'hA6,  // a set bit is lit
    8'hAF  // display on
  };

  logic [$clog2(2*ResetClocks+1)-1:0] wait_q;
  logic [3:0] setup_q;  // bytes of Setup that have been sent
  logic [2:0] page_q, bit_q;
  logic [6:0] column_q;
  logic [1:0] phase_q;
  logic [7:0] pixels, word;
  logic awake, is_data;

  assign awake   = 32'(wait_q) == 2 * ResetClocks;
  assign is_data = 32'(setup_q) == SetupBytes;
  assign word    = is_data ? pixels : Setup[8*(SetupBytes-1-32'(setup_q))+:8];

  always_comb begin
    pixels = {8{page_q[0] ^ column_q[3]}};
    if (column_q == 0 || column_q == 127) pixels = '1;
    if (page_q == 0) pixels[0] = 1'b1;
    if (page_q == 7) pixels[7] = 1'b1;
  end

  always_ff @(posedge clk_i) begin
    if (rst_i) begin
      {wait_q, setup_q, page_q, column_q, bit_q, phase_q} <= '0;
      {res_no, cs_no, dc_o, sclk_o, sdin_o} <= 5'b11000;
    end else if (!awake) begin
      wait_q <= wait_q + 1'b1;
      res_no <= 32'(wait_q) >= ResetClocks;
    end else begin
      // Data moves as SCLK falls, two clocks from either rising edge.
      {cs_no, dc_o, sclk_o, sdin_o} <= {1'b0, is_data, phase_q[1], word[~bit_q]};
      {bit_q, phase_q} <= {bit_q, phase_q} + 1'b1;
      if (&{bit_q, phase_q}) begin
        if (is_data) {page_q, column_q} <= {page_q, column_q} + 1'b1;
        else setup_q <= setup_q + 1'b1;
      end
    end
  end
endmodule
