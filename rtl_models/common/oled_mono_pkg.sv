// What a monochrome chip's command registers tell its scan-out and its scrolling.
package oled_mono_pkg;

  typedef struct packed {
    logic       on;
    logic       all_on;
    logic       inverse;
    logic       reversed;
    logic       com_alternative;
    logic       com_swapped;
    logic [5:0] last_row;
    logic [5:0] start_line;
    logic [5:0] offset;
    logic [5:0] area_top;
    logic [6:0] area_rows;
    logic [3:0] frequency;
    logic [3:0] divide;
    logic [3:0] phase1;
    logic [3:0] phase2;
  } display_t;

  typedef struct packed {
    logic       horizontal;
    logic       left;
    logic [2:0] first_page;
    logic [2:0] last_page;
    logic [6:0] first_segment;
    logic [6:0] last_segment;
    logic [2:0] step_columns;  // less one
    logic [5:0] step_rows;
    logic [8:0] interval;      // frames
  } scroll_t;

endpackage
