// Hosts whose names say nothing, or the wrong thing. Each draws the same few bytes.
package folder_hosts;
  localparam int SetUp = 12, Count = 44;

  function automatic logic [7:0] byte_at(int index);
    logic [95:0] set_up = 96'hAE_D5_80_A8_3F_8D_14_20_00_81_7F_AF;
    return index < SetUp ? set_up[8*(SetUp-1-index)+:8] : 8'(index * 37);
  endfunction
endpackage

// On a connector, copied to the LEDs, beside a PWM output. It needs its reset, and a debounced button.
module on_connector (
    input  logic       pin7,
    input  logic [2:0] knobs,
    output logic [3:0] led,
    output logic [1:8] JA
);
  import folder_hosts::*;
  logic [ 7:0] held;
  logic [ 3:0] pwm;
  logic [19:0] waited;
  logic [ 5:0] phase;
  int          sent;
  logic        was_reset;
  wire         is_sending = was_reset && &waited && sent < Count;

  always_ff @(posedge pin7) begin
    pwm <= pwm + 1;
    if (!knobs[2]) begin
      {held, waited, phase, sent} <= '0;
      was_reset <= 1;
    end else begin
      held <= knobs[0] ? held + 8'(!(&held)) : 0;
      if (&held && !(&waited)) waited <= waited + 1;
      if (is_sending) {sent, phase} <= {sent, phase} + 1;
    end
  end

  wire [7:0] value = byte_at(sent);
  assign JA  = {!is_sending, value[~phase[5:3]], pwm[3], phase[2], sent >= SetUp, waited[19:10] != 1, 2'b11};
  assign led = JA[1:4];
endmodule

// Stops for good at the first byte that is not acknowledged.
module i2c_sender (
    input  logic clk,
    input  logic sda_level,
    output logic scl_low,
    output logic sda_value,
    output logic sda_driven
);
  import folder_hosts::*;
  logic [8:0] tick = 0;
  int slot = -1, sent = 0;
  logic is_refused = 0;
  wire [7:0] value = sent == 0 ? 8'h78 : sent[0] ? (sent / 2 < SetUp ? 8'h80 : 8'hC0) : byte_at(sent / 2 - 1);
  initial {scl_low, sda_value, sda_driven} = 3'b011;

  always_ff @(posedge clk)
    if (!is_refused && sent <= 2 * Count) begin
      tick <= tick + 1;
      if (tick == 128) {sda_driven, sda_value} <= {slot < 8, slot >= 0 && slot < 8 && value[7-slot]};
      if (tick == 256) scl_low <= 0;
      if (tick == 384 && slot == 8) is_refused <= sda_level;
      if (&tick) begin
        scl_low <= 1;
        slot <= slot == 8 ? 0 : slot + 1;
        sent <= sent + int'(slot == 8);
      end
    end else if (!(&tick)) begin  // STOP
      tick <= tick + 1;
      if (tick == 128) {sda_driven, sda_value} <= 2'b10;
      if (tick == 256) scl_low <= 0;
      if (tick == 448) sda_driven <= 0;
    end
endmodule

module split_lines (
    input  logic clk,
    input  logic p,
    input  logic q,
    output logic x,
    output logic y,
    output logic z
);
  i2c_sender sender (clk, q, x, y, z);
endmodule

module shared_lines (
    input logic clk,
    inout wire [3:0] gpio
);
  logic scl_low, sda_value, sda_driven;
  i2c_sender sender (clk, gpio[1], scl_low, sda_value, sda_driven);
  assign gpio[2] = scl_low ? 1'b0 : 1'bz;
  assign gpio[1] = sda_driven && !sda_value ? 1'b0 : 1'bz;
endmodule

// Heeds its button only after a wait, and starts when it is let go.
module on_a_press (
    input  logic clk,
    input  logic a,
    output logic b,
    output logic c,
    output logic e
);
  import folder_hosts::*;
  logic [16:0] waited = 0;
  logic [5:0] phase = 0;
  int sent = 0;
  logic was_down = 0, is_started = 0;

  always_ff @(posedge clk) begin
    was_down <= a;
    if (!waited[16]) waited <= waited + 1;
    else if (was_down && !a) is_started <= 1;
    if (is_started && sent < Count) {sent, phase} <= {sent, phase} + 1;
  end

  wire [7:0] value = byte_at(sent);
  assign {b, c, e} = {phase[2], value[~phase[5:3]], sent >= SetUp};
endmodule
