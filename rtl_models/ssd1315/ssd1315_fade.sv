// Fade out and blinking (23h; appendix IV, 1.4.1). The datasheet gives the time of a step but not
// its size: here it is a sixteenth of the contrast.
module ssd1315_fade (
    input logic clk_i,

    input logic [5:0] setting_i,      // 0 in reset
    input logic       frame_start_i,
    input logic [7:0] contrast_i,

    output logic [7:0] contrast_o,
    output logic       dark_o
);

  localparam logic [4:0] Full = 5'd16;

  logic enabled, blinks, step, rises, rising_q;
  logic [3:0] interval;
  logic [4:0] level_q;
  logic [6:0] frames_q;

  assign {enabled, blinks, interval} = setting_i;
  assign step   = frames_q >= {interval, 3'b111};  // 8 to 128 frames
  assign dark_o = enabled && level_q == '0;
  assign rises  = blinks && (dark_o || (rising_q && level_q != Full));

  always_ff @(posedge clk_i) begin
    if (!enabled) begin
      frames_q <= '0;
      level_q  <= Full;
      rising_q <= 1'b0;
    end else if (frame_start_i) begin
      frames_q <= step ? 7'd0 : frames_q + 7'd1;
      if (step) rising_q <= rises;
      if (step && (rises || !dark_o)) level_q <= rises ? level_q + 5'd1 : level_q - 5'd1;
    end
    contrast_o <= level_q[4] ? contrast_i : 8'((12'(contrast_i) * 12'(level_q[3:0])) >> 4);
  end

endmodule
