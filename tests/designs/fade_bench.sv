// Prints the SSD1315 core's faded contrast and whether it is dark, a line a frame: +frames=N of them
// under 23h's argument +setting=HEX, and then one with fading off.
module fade_bench;
  logic clk_i = 0, frame_start_i = 0, dark_o;
  logic [5:0] setting_i = 0;
  logic [7:0] contrast_i = 8'hCF, contrast_o;
  int frames;

  ssd1315_fade fade (.*);

  task automatic frame;
    for (int i = 0; i < 3; i++) begin
      frame_start_i = i == 0;
      #1 clk_i = 1;
      #1 clk_i = 0;
    end
    $display("frame %0d %0d", contrast_o, dark_o);
  endtask

  initial begin
    frame();
    if ($value$plusargs("setting=%h", setting_i) && $value$plusargs("frames=%d", frames)) repeat (frames) frame();
    setting_i = 0;
    frame();
    $finish;
  end
endmodule
