// The SH1106's tables. Its datasheet numbers the commands, not the sections.
package sh1106_pkg;

  localparam int Columns = 132;
  localparam int MaxArguments = 1;
  localparam logic [5:0] DriveClocks = 6'd50;  // 54 a row (fFRM), less pre-charge and discharge
  localparam logic [7:0] ResetContrast = 8'h80;
  localparam logic [3:0] ResetFrequency = 4'd5;

  // By D5h A[7:4], from 15 down to 0: 360 kHz at the reset setting, and 5% of that a step (command 15).
  localparam logic [16*16-1:0] OscillatorKhz = {
    16'd540, 16'd522, 16'd504, 16'd486, 16'd468, 16'd450, 16'd432, 16'd414,
    16'd396, 16'd378, 16'd360, 16'd342, 16'd324, 16'd306, 16'd288, 16'd270
  };

  function automatic logic [2:0] argument_count(input logic [7:0] opcode);
    case (opcode)
      8'h81, 8'hA8, 8'hAD, 8'hD3, 8'hD5, 8'hD9, 8'hDA, 8'hDB: argument_count = 3'd1;
      default: argument_count = 3'd0;
    endcase
  endfunction

endpackage
