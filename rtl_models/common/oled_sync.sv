// Two-flop synchroniser for independent bits. It has no reset, so it follows its input while RES#
// is low and shows no false edge when RES# rises.
module oled_sync #(
    parameter int Width = 1
) (
    input  logic             clk_i,
    input  logic [Width-1:0] async_i,
    output logic [Width-1:0] level_o,
    output logic [Width-1:0] previous_o  // level_o one clock ago, for finding edges
);

  logic [Width-1:0] metastable_q;

  always_ff @(posedge clk_i) begin
    metastable_q <= async_i;
    level_o      <= metastable_q;
    previous_o   <= level_o;
  end

endmodule
