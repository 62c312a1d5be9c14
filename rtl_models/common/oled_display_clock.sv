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

  logic [PhaseWidth-1:0] increment_q, phase_q;
  logic [3:0] count_q;
  logic overflow_q;

  always_ff @(posedge clk_i or negedge rst_ni) begin
    if (!rst_ni) begin
      increment_q <= '0;
      phase_q     <= '0;
      overflow_q  <= 1'b0;
      count_q     <= '0;
      tick_o      <= 1'b0;
    end else begin
      if (cls_i) begin
        increment_q           <= increments[PhaseWidth*frequency_i+:PhaseWidth];
        {overflow_q, phase_q} <= {1'b0, phase_q} + {1'b0, increment_q};
      end
      tick_o <= 1'b0;
      if (cls_i ? overflow_q : cl && !cl_previous) begin
        tick_o  <= count_q >= divide_i;
        count_q <= count_q >= divide_i ? 4'd0 : count_q + 4'd1;
      end
    end
  end

endmodule
