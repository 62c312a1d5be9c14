// The 288 pulse-width modulators (7.8). Each keeps its grey level, not its width, and is on while
// that is above the level whose pulse has ended. A row is kept as six planes, one for each bit of
// the levels, so that all the comparators are a few operations on wide words.
module ssd1331_segment_drivers (
    input logic clk_i,
    input logic awake_i,

    input logic        pixel_valid_i,  // the next row, from pin 95 down
    input logic [15:0] pixel_i,
    input logic        odd_i,          // colours A and C are a level above their five bits

    input logic       row_start_i,
    input logic       drive_tick_i,
    input logic [5:0] ended_level_i,

    output logic [287:0] seg_o
);

  localparam int Pins = 3 * ssd1331_pkg::Columns;
  localparam logic [Pins-1:0] PinsB = {ssd1331_pkg::Columns{3'b010}};
  localparam logic [Pins-1:0] PinsAC = ~PinsB;

  logic [6*Pins-1:0] next_planes_q, planes_q;
  logic odd_q;
  logic [6:0] ended_ac_q;  // what the even levels kept for A and C must exceed; may be -1
  logic [5:0] level_a, level_b, level_c;

  assign {level_c, level_b, level_a} = {pixel_i[15:11], 1'b0, pixel_i[10:0], 1'b0};

  always_ff @(posedge clk_i) begin
    ended_ac_q <= 7'(ended_level_i) - 7'(odd_q);
    if (row_start_i) begin
      planes_q <= next_planes_q;
      odd_q    <= odd_i;
    end
  end

  always_ff @(posedge clk_i) begin
    if (pixel_valid_i) begin
      for (int i = 0; i < 6; i++) begin
        next_planes_q[Pins*i+:Pins] <= {next_planes_q[Pins*i+:Pins-3], level_c[i], level_b[i], level_a[i]};
      end
    end
  end

  always_ff @(posedge clk_i) begin
    if (!awake_i || row_start_i) begin
      seg_o <= '0;
    end else if (drive_tick_i) begin : compare
      logic [Pins-1:0] above, ended;
      above = ended_level_i[0] ? '0 : planes_q[0+:Pins] & PinsB;
      for (int i = 1; i < 6; i++) begin
        ended = (ended_level_i[i] ? PinsB : '0) | (ended_ac_q[i] ? PinsAC : '0);
        above = (planes_q[Pins*i+:Pins] & ~ended) | (above & (planes_q[Pins*i+:Pins] | ~ended));
      end
      seg_o <= above | (ended_ac_q[6] ? PinsAC : '0);
    end
  end

endmodule
