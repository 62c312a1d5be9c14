// Real inout pads and a two-dimensional RAM. Any fall of SCL makes it pull SDA low or let go, in turn.
module top #(
    parameter logic [7:0] Answer = 8'h00,
    parameter             Table  = ""
) (
    input logic       clk,
    input logic       scl,
    input logic       write,
    input logic       rd_n,
    inout wire        sda,
    inout wire  [7:0] data
);
  logic [7:0] ram[8][128];
  logic [7:0] loaded[2];
  logic [7:0] page;
  logic pull = 1'b0;

  initial $readmemh(Table, loaded);
  always_ff @(negedge scl) pull <= !pull;
  always_ff @(posedge clk) begin
    if (write) ram[2][5] <= data;
    page <= {7'b0, sda};
  end

  assign sda  = pull ? 1'b0 : 1'bz;
  assign data = rd_n ? 'z : Answer;
endmodule
