// Area colour (91h to 93h, D8h): how long phase 3 lasts, and when in it each SEG pulse ends.
module ssd0300_area_colour (
    input logic clk_i,
    input logic rst_ni,

    input logic        execute_i,
    input logic [ 7:0] opcode_i,
    input logic [31:0] arguments_i,

    input logic       tick_i,
    input logic       drive_start_i,
    input logic [2:0] drive_page_i,   // the RAM page of the row, at drive_start_i

    output logic [  6:0] drive_clocks_o,
    output logic [103:0] pulsing_o
);

  localparam int Banks = 13;  // in a page, 8 SEGs each
  localparam logic [5:0] ResetWidth = 6'd49;  // K = 54 (table 9), less phases 1 and 2

  // A width is the pulse's display clocks less one.
  logic [5:0] background_q, width_a_q, width_b_q, width_c_q;
  logic [2*Banks-1:0] page0_colours_q, page1_colours_q;
  logic enabled_q, unused_argument_bits;

  assign unused_argument_bits = ^arguments_i[31:30];
  assign drive_clocks_o = enabled_q ? 7'd64 :
                          {1'b0, background_q > ResetWidth ? background_q : ResetWidth} + 7'd1;

  always_ff @(posedge clk_i or negedge rst_ni) begin
    if (!rst_ni) begin
      background_q <= ResetWidth;
      enabled_q    <= 1'b0;
    end else if (execute_i) begin
      if (opcode_i == 8'h91) background_q <= arguments_i[5:0];
      if (opcode_i == 8'hD8) enabled_q <= &arguments_i[5:4];
    end
  end

  // The datasheet gives these no reset value.
  always_ff @(posedge clk_i) begin
    if (execute_i) begin
      case (opcode_i)
        8'h91: begin
          width_a_q <= arguments_i[13:8];
          width_b_q <= arguments_i[21:16];
          width_c_q <= arguments_i[29:24];
        end
        8'h92:   page0_colours_q <= arguments_i[2*Banks-1:0];
        8'h93:   page1_colours_q <= arguments_i[2*Banks-1:0];
        default: ;
      endcase
    end
  end

  logic [5:0] elapsed_q;
  logic [2:0] page_q;
  logic [3:0] colour_ends;
  logic [2*Banks-1:0] colours;
  logic [Banks-1:0] pulsing_q;

  // Colour D lasts for the whole phase.
  assign colour_ends = {1'b0, elapsed_q == width_c_q, elapsed_q == width_b_q, elapsed_q == width_a_q};
  assign colours = page_q[0] ? page1_colours_q : page0_colours_q;

  for (genvar bank = 0; bank < Banks; bank++) begin : g_bank
    assign pulsing_o[8*bank+:8] = {8{pulsing_q[bank]}};
  end

  always_ff @(posedge clk_i) begin
    if (drive_start_i) begin
      elapsed_q <= '0;
      page_q    <= drive_page_i;
      pulsing_q <= '1;
    end else if (tick_i) begin
      elapsed_q <= elapsed_q + 6'd1;
      if (enabled_q && page_q < 3'd2) begin
        for (int bank = 0; bank < Banks; bank++) begin
          if (colour_ends[colours[2*bank+:2]]) pulsing_q[bank] <= 1'b0;
        end
      end else if (elapsed_q == background_q) begin
        pulsing_q <= '0;
      end
    end
  end

endmodule
