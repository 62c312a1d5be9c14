module beam_counter #(
    parameter WIDTH  = 2,
    parameter HEIGHT = 2
) (
    input clock,
    output reg [8:0] across = 0,
    output reg [8:0] down = 0
);
  always @(posedge clock) begin
    across <= across == WIDTH - 1 ? 0 : across + 1;
    if (across == WIDTH - 1) down <= down == HEIGHT - 1 ? 0 : down + 1;
  end
endmodule
