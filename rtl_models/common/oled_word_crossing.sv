// Catches a word on a bus strobe and announces it in the core clock's domain. Only a toggle is
// synchronised: the word stands still by then, provided that words are four clocks apart.
module oled_word_crossing #(
    parameter int Width = 9
) (
    input logic             strobe_i,
    input logic             res_ni,
    input logic             load_i,
    input logic [Width-1:0] word_i,

    input  logic             clk_i,
    output logic             valid_o,
    output logic [Width-1:0] word_o
);

  logic toggle_q, toggle, toggle_previous;

  always_ff @(posedge strobe_i or negedge res_ni) begin
    if (!res_ni) toggle_q <= 1'b0;
    else if (load_i) toggle_q <= !toggle_q;
  end

  always_ff @(posedge strobe_i) if (load_i) word_o <= word_i;

  oled_sync u_sync (
      .clk_i,
      .async_i   (toggle_q),
      .level_o   (toggle),
      .previous_o(toggle_previous)
  );

  assign valid_o = toggle != toggle_previous;

endmodule
