// 4-wire SPI, write only, with no commands. Every pin is sampled by clk, and a bit is taken from the first
// sample in which SCLK is high. With LAG, SDIN comes from that many samples earlier.
module oversampler #(
    parameter int LAG = 0,
    parameter logic [7:0] STUCK = 0
) (
    input logic clk,
    input logic res_n,
    input logic cs_n,
    input logic dc,
    input logic sclk,
    input logic sdin
);
  logic [7:0] ram[1024];
  logic [9:0] pointer;
  logic [6:0] shift;
  logic [2:0] count;
  logic [1:0] sclk_q;
  logic [LAG:0] sdin_q;
  logic cs_n_q, dc_q;

  always_ff @(posedge clk) begin
    sclk_q <= {sclk_q[0], sclk};
    sdin_q <= (LAG + 1)'({sdin_q, sdin});
    {cs_n_q, dc_q} <= {cs_n, dc};
    if (!res_n) {pointer, count} <= '0;
    else if (cs_n_q) count <= '0;
    else if (sclk_q == 2'b01) begin
      shift <= {shift[5:0], sdin_q[LAG]};
      count <= count + 1'b1;
      if (count == 7 && dc_q) begin
        ram[pointer] <= {shift, sdin_q[LAG]} | STUCK;
        pointer <= pointer + 1'b1;
      end
    end
  end
endmodule
