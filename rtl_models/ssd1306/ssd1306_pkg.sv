// The SSD1306's tables.
package ssd1306_pkg;

  localparam int MaxArguments = 6;
  localparam logic [5:0] DriveClocks = 6'd50;  // phase 3 (8.3)
  localparam logic [7:0] ResetContrast = 8'h7F;
  localparam logic [3:0] ResetFrequency = 4'd8;

  // By D5h A[7:4], from 15 down to 0. The datasheet gives only 370 kHz at the reset setting, 8;
  // the rest follow the shape of the SSD1305's curve.
  localparam logic [16*16-1:0] OscillatorKhz = {
    16'd542, 16'd508, 16'd478, 16'd454, 16'd427, 16'd407, 16'd387, 16'd370,
    16'd353, 16'd339, 16'd327, 16'd313, 16'd299, 16'd292, 16'd282, 16'd272
  };

  // Table 9-1 and the charge-pump note. Later silicon adds 23h, 2Ch, 2Dh, ADh and D6h.
  function automatic logic [2:0] argument_count(input logic [7:0] opcode);
    case (opcode)
      8'h20, 8'h81, 8'h8D, 8'hA8, 8'hD3, 8'hD5, 8'hD9, 8'hDA, 8'hDB: argument_count = 3'd1;
      8'h23, 8'hAD, 8'hD6:        argument_count = 3'd1;
      8'h21, 8'h22, 8'hA3:        argument_count = 3'd2;
      8'h29, 8'h2A:               argument_count = 3'd5;
      8'h26, 8'h27, 8'h2C, 8'h2D: argument_count = 3'd6;
      default:                    argument_count = 3'd0;
    endcase
  endfunction

  // Argument C of the scroll set-ups.
  function automatic logic [7:0] scroll_frames(input logic [2:0] code);
    case (code)
      3'b000:  scroll_frames = 8'd5;
      3'b001:  scroll_frames = 8'd64;
      3'b010:  scroll_frames = 8'd128;
      3'b011:  scroll_frames = 8'd0;  // 256
      3'b100:  scroll_frames = 8'd3;
      3'b101:  scroll_frames = 8'd4;
      3'b110:  scroll_frames = 8'd25;
      default: scroll_frames = 8'd2;
    endcase
  endfunction

endpackage
