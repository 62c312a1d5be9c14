// The delay from display on to the first scan (SSD1306 8.9, tAF).
module oled_wake_timer #(
    parameter int ClkHz  = 50_000_000,
    parameter int WakeUs = 100_000
) (
    input  logic clk_i,
    input  logic display_on_i,  // low in reset
    output logic awake_o
);

  localparam logic [63:0] Clocks = (64'(ClkHz) * 64'(WakeUs) + 64'd999_999) / 64'd1_000_000;
  localparam int Width = $clog2(Clocks + 2);

  logic [Width:0] left_q;  // the top bit sets when the count passes zero

  assign awake_o = display_on_i && left_q[Width];

  always_ff @(posedge clk_i) begin
    if (!display_on_i) left_q <= Clocks[Width:0];
    else if (!left_q[Width]) left_q <= left_q - 1'b1;
  end

endmodule
