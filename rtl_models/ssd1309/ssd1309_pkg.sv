// The SSD1309's tables.
package ssd1309_pkg;

  localparam int MaxArguments = 7;
  localparam logic [6:0] DriveClocks = 7'd65;  // K0 (8.3)
  localparam logic [7:0] ResetContrast = 8'h7F;
  localparam logic [3:0] ResetFrequency = 4'd7;  // table 9-5; 10.16 misprints 8

  // By D5h A[7:4], from 15 down to 0. Table 13-1 gives only 450 kHz at the reset setting; the rest
  // follow the shape of the SSD1305's curve.
  localparam logic [16*16-1:0] OscillatorKhz = {
    16'd690, 16'd647, 16'd608, 16'd578, 16'd544, 16'd518, 16'd493, 16'd471,
    16'd450, 16'd432, 16'd416, 16'd398, 16'd381, 16'd372, 16'd359, 16'd347
  };

  // Tables 9-1 to 9-5.
  function automatic logic [2:0] argument_count(input logic [7:0] opcode);
    case (opcode)
      8'h20, 8'h81, 8'hA8, 8'hD3, 8'hD5:        argument_count = 3'd1;
      8'hD9, 8'hDA, 8'hDB, 8'hDC, 8'hFD:        argument_count = 3'd1;
      8'h21, 8'h22, 8'hA3:                      argument_count = 3'd2;
      8'h26, 8'h27, 8'h29, 8'h2A, 8'h2C, 8'h2D: argument_count = 3'd7;
      default:                                  argument_count = 3'd0;
    endcase
  endfunction

  // Argument C of the continuous scroll set-ups (table 9-2).
  function automatic logic [7:0] scroll_frames(input logic [2:0] code);
    case (code)
      3'b000:  scroll_frames = 8'd5;
      3'b001:  scroll_frames = 8'd64;
      3'b010:  scroll_frames = 8'd128;
      3'b011:  scroll_frames = 8'd0;  // 256
      3'b100:  scroll_frames = 8'd2;
      3'b101:  scroll_frames = 8'd3;
      3'b110:  scroll_frames = 8'd4;
      default: scroll_frames = 8'd1;
    endcase
  endfunction

endpackage
