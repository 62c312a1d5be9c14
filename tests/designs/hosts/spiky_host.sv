// Sends AEh A6h over I2C from a 100 MHz clock, 3 us to a bit. SCL is high for `high` cycles of each, and `spike`
// puts 20 ns on SDA (1) or SCL (2) in one of them.
module spiky_host (
    input  logic       clk,
    input  logic [8:0] high,
    input  logic [1:0] spike,
    output logic       scl,
    output logic       sda
);
  // Idle, START, four bytes with their acknowledges, STOP, idle.
  localparam logic [39:0] Bits = {2'b10, 8'h78, 1'b1, 8'h00, 1'b1, 8'hAE, 1'b1, 8'hA6, 1'b1, 2'b01};

  logic [8:0] tick = 0;
  logic [5:0] left = 39;
  logic scl_q = 1, sda_q = 1;
  wire is_spike = left == 17 && (tick == 250 || tick == 251);
  wire is_clocked = left != 0 && left < 38;

  always_ff @(posedge clk) begin
    tick <= tick == 299 ? 0 : tick + 1;
    if (tick == 299 && left != 0) left <= left - 1;
    scl_q <= !is_clocked || tick >= 300 - high;
    if (tick == 70) sda_q <= Bits[left];
  end

  assign scl = scl_q ^ (is_spike && spike == 2);
  assign sda = sda_q ^ (is_spike && spike == 1);
endmodule
