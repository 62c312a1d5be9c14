// The SSD0300's tables.
package ssd0300_pkg;

  localparam int Columns = 104;
  localparam int Rows = 48;
  localparam int MaxArguments = 4;
  localparam logic [7:0] ResetContrast = 8'h80;
  localparam logic [3:0] ResetFrequency = 4'd8;  // not given: the middle of the range

  // By D5h A[7:4], from 15 down to 0. Table 9 gives only 280 kHz after reset; the rest follow the
  // shape of the SSD1305's curve.
  localparam logic [16*16-1:0] OscillatorKhz = {
    16'd410, 16'd385, 16'd361, 16'd343, 16'd323, 16'd308, 16'd293, 16'd280,
    16'd267, 16'd257, 16'd247, 16'd237, 16'd226, 16'd221, 16'd214, 16'd206
  };

  // Table 4.
  function automatic logic [2:0] argument_count(input logic [7:0] opcode);
    case (opcode)
      8'h81, 8'hA8, 8'hAD, 8'hD3, 8'hD5: argument_count = 3'd1;
      8'hD8, 8'hD9, 8'hDA, 8'hDB:        argument_count = 3'd1;
      8'h26, 8'h91, 8'h92, 8'h93:        argument_count = 3'd4;
      default:                           argument_count = 3'd0;
    endcase
  endfunction

  // Start lines above 47 and pages above 5 are not commands.
  function automatic logic is_command(input logic [7:0] opcode);
    casez (opcode)
      8'h7?, 8'b1011_011?: is_command = 1'b0;
      default:             is_command = 1'b1;
    endcase
  endfunction

  // Argument C of the scroll set-up.
  function automatic logic [7:0] scroll_frames(input logic [1:0] code);
    case (code)
      2'b00:   scroll_frames = 8'd12;
      2'b01:   scroll_frames = 8'd64;
      2'b10:   scroll_frames = 8'd128;
      default: scroll_frames = 8'd0;  // 256
    endcase
  endfunction

endpackage
