// 3-wire and 4-wire SPI, modes 0 and 3 (SSD1306 8.1.3, 8.1.4). SCLK pulses are too short to
// sample, so SCLK clocks the shift register.
module oled_spi (
    input logic clk_i,
    input logic res_ni,
    input logic three_wire_i,

    input logic cs_ni,
    input logic sclk_i,
    input logic sdin_i,
    input logic dc_i,

    output logic       valid_o,
    output logic       is_data_o,
    output logic [7:0] byte_o
);

  logic [3:0] count_q;
  logic [7:0] shift_q;
  logic       last_bit;

  assign last_bit = three_wire_i ? count_q[3] : &count_q[2:0];

  // CS# high drops a part of a byte, and keeps other devices' clocks from counting.
  always_ff @(posedge sclk_i or negedge res_ni or posedge cs_ni) begin
    if (!res_ni) count_q <= '0;
    else if (cs_ni) count_q <= '0;
    else count_q <= three_wire_i && last_bit ? 4'd0 : count_q + 4'd1;
  end

  always_ff @(posedge sclk_i) shift_q <= {shift_q[6:0], sdin_i};

  oled_word_crossing #(
      .Width(9)
  ) u_crossing (
      .strobe_i(sclk_i),
      .res_ni,
      .load_i  (last_bit),
      .word_i  ({three_wire_i ? shift_q[7] : dc_i, shift_q[6:0], sdin_i}),
      .clk_i,
      .valid_o,
      .word_o  ({is_data_o, byte_o})
  );

endmodule
