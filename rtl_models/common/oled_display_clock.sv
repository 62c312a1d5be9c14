// The oscillator or the CL pin, divided down to a strobe per display clock (SSD1306 8.3).
module oled_display_clock #(
    parameter int ClkHz = 50_000_000,
    parameter logic [16*16-1:0] OscillatorKhz = '0  // 16 bits a setting, setting 0 lowest
) (
    input logic clk_i,
    input logic rst_ni,

    input logic       cl_i,
    input logic       cls_i,
    input logic [3:0] frequency_i,
    input logic [3:0] divide_i,     // the ratio less one

    output logic tick_o
);

  localparam int PhaseWidth = 24;

  logic [16*PhaseWidth-1:0] increments;

  for (genvar i = 0; i < 16; i++) begin : g_increment
    localparam logic [63:0] Hz = 64'd1000 * OscillatorKhz[16*i+:16];
    assign increments[PhaseWidth*i+:PhaseWidth] = PhaseWidth'((Hz << PhaseWidth) / 64'(ClkHz));
  end

  logic cl, cl_previous;

  oled_sync u_sync (
      .clk_i,
      .async_i   (cl_i),
      .level_o   (cl),
      .previous_o(cl_previous)
  );

  logic [PhaseWidth-1:0] increment, phase_q;
  logic [3:0] left_q;
  logic overflow_q, source_tick;

  assign increment   = increments[PhaseWidth*frequency_i+:PhaseWidth];
  assign source_tick = cls_i ? overflow_q : cl && !cl_previous;

  // Any phase would do, but a four-state simulator needs a known one.
  always_ff @(posedge clk_i or negedge rst_ni) begin
    if (!rst_ni) begin
      {overflow_q, phase_q} <= '0;
      {tick_o, left_q}      <= '0;
    end else begin
      {overflow_q, phase_q} <= {1'b0, phase_q} + {1'b0, increment};
      tick_o                <= source_tick && left_q == '0;
      if (source_tick) left_q <= left_q == '0 ? divide_i : left_q - 4'd1;
    end
  end

endmodule
