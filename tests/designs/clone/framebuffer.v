// A clone of the simplest kind: no reset, no CS#, no commands, RAM written bit by bit from the bus clock,
// and a video signal at twice the size. Its port list ends in a comma, which Yosys allows.
`include "video.vh"

module top (
    input  video_clock,
    input  bit_clock,
    input  bit_in,
    input  is_data,
    output hsync_n,
    output vsync,
    output visible,
    output lit,
);
  parameter FAULT = "none";

  reg bits[0:8191];
  reg [12:0] next = 0;
  always @(posedge bit_clock)
    if (is_data) begin
      bits[{next[12:3], ~next[2:0]}] <= bit_in;
      next <= next + 1;
    end else if (FAULT == "rewinds") next <= 0;

  wire [8:0] across, down;
  beam_counter #(`LINE_CLOCKS, `FRAME_LINES) beam (video_clock, across, down);

  // The picture starts 8 clocks and 4 lines into the visible area.
  wire [8:0] x = across - 8;
  wire [8:0] y = down - 4;
  wire is_narrow = FAULT == "narrow" && x[0];
  assign hsync_n = !(across >= 276 && across < 284);
  assign vsync = down == 138;
  assign visible = across < 272 && down < 136;
  assign lit = x < 256 && y < 128 && !is_narrow && bits[{y[6:4], x[7:1], y[3:1]}];
endmodule
