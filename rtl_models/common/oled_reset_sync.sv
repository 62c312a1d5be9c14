// Turns RES# into a reset that asserts at once and releases on a clock edge. It lasts three clocks
// at least, so that even a glitch outlasts the false word that clearing a bus toggle announces.
module oled_reset_sync (
    input  logic clk_i,
    input  logic res_ni,
    output logic rst_no
);

  logic [1:0] release_q;

  always_ff @(posedge clk_i or negedge res_ni) begin
    if (!res_ni) {rst_no, release_q} <= 3'b000;
    else {rst_no, release_q} <= {release_q, 1'b1};
  end

endmodule
