// The SSD1331's tables, and what its command registers tell its other parts.
package ssd1331_pkg;

  localparam int Columns = 96;
  localparam int MaxArguments = 10;  // B8h's 32 go straight to the grey-scale table

  // By B3h A[7:4], from 15 down to 0. The AC table gives only 860 kHz at the reset setting, 13;
  // the rest follow the shape of the SSD1305's curve.
  localparam logic [16*16-1:0] OscillatorKhz = {
    16'd975, 16'd915, 16'd860, 16'd817, 16'd769, 16'd732, 16'd697, 16'd666,
    16'd636, 16'd611, 16'd588, 16'd563, 16'd538, 16'd526, 16'd508, 16'd490
  };

  // The rows of table 9.
  typedef enum logic [2:0] {
    Format256,
    Format1,
    Format2,
    Format9Bit,
    Format16Bit
  } format_e;

  typedef struct packed {
    logic       on;
    logic [1:0] mode;  // A4h to A7h
    logic       com_split;
    logic       reversed;
    logic       com_swapped;
    logic       colours_swapped;
    logic       column_remap;
    logic [5:0] last_row;
    logic [5:0] start_line;
    logic [5:0] offset;
    logic [3:0] frequency;
    logic [3:0] divide;
    logic [3:0] phase2;
    logic [3:0] phase1;
  } display_t;

  typedef struct packed {
    logic [6:0] step_columns;
    logic [5:0] first_row;
    logic [6:0] rows;
    logic [5:0] step_rows;
    logic [1:0] interval;
  } scroll_t;

  // One clock's use of the RAM.
  typedef struct packed {
    logic        read;
    logic        write;
    logic [6:0]  column;
    logic [5:0]  row;
    logic [15:0] pixel;
  } access_t;

  // Table 10.
  function automatic logic [5:0] argument_count(input logic [7:0] opcode);
    case (opcode)
      8'h26, 8'h81, 8'h82, 8'h83, 8'h87, 8'h8A, 8'h8B, 8'h8C, 8'hA0: argument_count = 6'd1;
      8'hA1, 8'hA2, 8'hA8, 8'hAD, 8'hB0, 8'hB1, 8'hB3, 8'hBB, 8'hBE, 8'hFD: argument_count = 6'd1;
      8'h15, 8'h75: argument_count = 6'd2;
      8'h24, 8'h25: argument_count = 6'd4;
      8'h27, 8'hAB: argument_count = 6'd5;
      8'h23:        argument_count = 6'd6;
      8'h21:        argument_count = 6'd7;
      8'h22:        argument_count = 6'd10;
      8'hB8:        argument_count = 6'd32;
      default:      argument_count = 6'd0;
    endcase
  endfunction

  // Argument E of 27h.
  function automatic logic [7:0] scroll_frames(input logic [1:0] code);
    case (code)
      2'b00:   scroll_frames = 8'd6;
      2'b01:   scroll_frames = 8'd10;
      2'b10:   scroll_frames = 8'd100;
      default: scroll_frames = 8'd200;
    endcase
  endfunction

endpackage
