// The SSD1315's tables. Sections that start with 1 are those of its appendix IV.
package ssd1315_pkg;

  localparam int MaxArguments = 7;
  localparam logic [7:0] ResetContrast = 8'h7F;
  localparam logic [3:0] ResetFrequency = 4'd8;

  // K0. K is 2 + 2 + 99 after reset (6.3, table 9-1), so D9h counts single clocks, as 6.6 says,
  // and not the pairs of table 1-1.
  localparam logic [6:0] DriveClocks = 7'd99;

  // By D5h A[7:4], from 15 down to 0. Table 9-1 gives only 688 kHz at the reset setting; the rest
  // follow the shape of the SSD1305's curve.
  localparam logic [16*16-1:0] OscillatorKhz = {
    16'd1007, 16'd945, 16'd888, 16'd844, 16'd794, 16'd756, 16'd719, 16'd688,
    16'd657, 16'd631, 16'd607, 16'd582, 16'd556, 16'd543, 16'd525, 16'd506
  };

  // Table 1-1.
  function automatic logic [2:0] argument_count(input logic [7:0] opcode);
    case (opcode)
      8'h20, 8'h23, 8'h81, 8'h8D, 8'hA8, 8'hAD: argument_count = 3'd1;
      8'hD3, 8'hD5, 8'hD6, 8'hD9, 8'hDA, 8'hDB: argument_count = 3'd1;
      8'h21, 8'h22, 8'hA3:                      argument_count = 3'd2;
      8'h26, 8'h27, 8'h2C, 8'h2D:               argument_count = 3'd6;
      8'h29, 8'h2A:                             argument_count = 3'd7;
      default:                                  argument_count = 3'd0;
    endcase
  endfunction

  // The higher column address ends at 17h (1.2.2).
  function automatic logic is_command(input logic [7:0] opcode);
    is_command = opcode < 8'h18 || opcode > 8'h1F;
  endfunction

  // Argument C of the continuous scroll set-ups.
  function automatic logic [7:0] scroll_frames(input logic [2:0] code);
    case (code)
      3'b000:  scroll_frames = 8'd6;
      3'b001:  scroll_frames = 8'd32;
      3'b010:  scroll_frames = 8'd64;
      3'b011:  scroll_frames = 8'd128;
      3'b100:  scroll_frames = 8'd3;
      3'b101:  scroll_frames = 8'd4;
      3'b110:  scroll_frames = 8'd5;
      default: scroll_frames = 8'd2;
    endcase
  endfunction

endpackage
