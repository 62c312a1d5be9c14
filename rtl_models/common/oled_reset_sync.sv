// Turns RES# into a reset that asserts at once and releases on a clock edge.
module oled_reset_sync (
    input  logic clk_i,
    input  logic res_ni,
    output logic rst_no
);

  logic metastable_q;

  always_ff @(posedge clk_i or negedge res_ni) begin
    if (!res_ni) {rst_no, metastable_q} <= 2'b00;
    else {rst_no, metastable_q} <= {metastable_q, 1'b1};
  end

endmodule
