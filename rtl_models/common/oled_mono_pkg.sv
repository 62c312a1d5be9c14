// What a monochrome chip's command registers tell its scan-out and its scrolling.
package oled_mono_pkg;

  typedef struct packed {
    logic       on;
    logic       all_on;
    logic       inverse;
    logic       reversed;
    logic       com_alternative;
    logic [5:0] last_row;
    logic [5:0] start_line;
    logic [5:0] offset;
    logic [3:0] frequency;
    logic [3:0] divide;
    logic [3:0] phase1;
    logic [3:0] phase2;
  } display_t;

  // What the scan is about to do: each strobe comes a clock before dclk_o.
  typedef struct packed {
    logic       tick;
    logic       frame_start;
    logic       drive_start;
    logic [2:0] drive_page;   // the RAM page of the row, with drive_start
  } scan_t;

  typedef struct packed {
    logic       horizontal;
    logic [7:0] interval;    // frames; 0 is 256
    logic [5:0] step_rows;
    logic [5:0] area_top;
    logic [6:0] area_rows;
  } scroll_t;

  // A block of RAM, and how one horizontal step rotates it.
  typedef struct packed {
    logic       left;          // towards lower SEG
    logic [2:0] step_columns;  // less one
    logic [2:0] first_page;
    logic [2:0] last_page;
    logic [6:0] from_segment;  // the edge that the picture moves away from
    logic [6:0] to_segment;
  } rotation_t;

endpackage
