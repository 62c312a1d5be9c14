// Scan-out of a monochrome chip: from the page RAM to the SEG and COM pins and the pixel port.
// oled_mono_display explains the parameters.
module oled_mono_scan #(
    parameter int ClkHz = 50_000_000,
    parameter int WakeUs = 100_000,
    parameter logic [16*16-1:0] OscillatorKhz = '0,
    parameter int Columns = 128,
    parameter int Rows = 64,
    parameter int DriveWidth = 7,
    parameter bit VerticalScroll = 1'b1,
    parameter bit MirrorsAllRows = 1'b0,
    parameter bit ComPadsAlternate = 1'b0,
    parameter bit GlassTurned = 1'b1,
    parameter int ColumnWidth = $clog2(Columns)
) (
    input logic clk_i,
    input logic rst_ni,
    input logic cl_i,
    input logic cls_i,

    input oled_mono_pkg::display_t display_i,
    input logic                    com_swapped_i,
    input logic                    zoom_i,
    input logic                    dark_i,
    input logic [DriveWidth-1:0]   drive_clocks_i,

    input  logic [5:0] area_top_i,
    input  logic [6:0] area_rows_i,
    input  logic [5:0] scroll_offset_i,
    output logic       first_row_next_o,

    output logic                   request_o,
    output logic [ColumnWidth+2:0] address_o,
    input  logic                   grant_i,
    input  logic [            7:0] read_data_i,

    output logic [Columns-1:0]   seg_o,
    output logic [   Rows-1:0]   com_o,
    output logic                 fr_o,
    output logic                 dclk_o,
    output oled_mono_pkg::scan_t scan_o,

    output logic                   px_valid_o,
    output logic [ColumnWidth-1:0] px_x_o,
    output logic [            5:0] px_y_o,
    output logic                   px_o
);

  logic tick, awake, fetch, mapped, fetched, row_start, frame_start, drive_start;
  logic [5:0] next_row, ram_row, position, alternated, com_pin_q, glass_line;
  logic [ColumnWidth-1:0] pixel_segment;
  logic [Columns-1:0] line;

  assign first_row_next_o   = next_row == '0;
  assign scan_o.tick        = tick;
  assign scan_o.frame_start = frame_start;
  assign scan_o.drive_start = drive_start;
  assign scan_o.drive_page  = ram_row[5:3];
  assign px_x_o             = GlassTurned ? ColumnWidth'(Columns - 1) - pixel_segment : pixel_segment;
  assign px_y_o             = GlassTurned ? 6'(Rows - 1) - glass_line : glass_line;

  oled_display_clock #(
      .ClkHz        (ClkHz),
      .OscillatorKhz(OscillatorKhz)
  ) u_clock (
      .clk_i,
      .rst_ni,
      .cl_i,
      .cls_i,
      .frequency_i(display_i.frequency),
      .divide_i   (display_i.divide),
      .tick_o     (tick)
  );

  oled_wake_timer #(
      .ClkHz (ClkHz),
      .WakeUs(WakeUs)
  ) u_wake (
      .clk_i,
      .display_on_i(display_i.on),
      .awake_o     (awake)
  );

  oled_row_sequencer #(
      .PhaseWidth(DriveWidth)
  ) u_sequencer (
      .clk_i,
      .awake_i      (awake),
      .tick_i       (tick),
      .last_row_i   (display_i.last_row),
      .phase1_i     (display_i.phase1),
      .phase2_i     (display_i.phase2),
      .phase3_i     (drive_clocks_i),
      .fetch_o      (fetch),
      .next_row_o   (next_row),
      .fetched_i    (fetched),
      .row_start_o  (row_start),
      .frame_start_o(frame_start),
      .drive_start_o(drive_start)
  );

  oled_row_map #(
      .Rows      (Rows),
      .ScrollArea(VerticalScroll)
  ) u_row_map (
      .clk_i,
      .start_i         (fetch),
      .row_i           (next_row),
      .start_line_i    (display_i.start_line),
      .display_offset_i(display_i.offset),
      .reversed_i      (display_i.reversed),
      .mirror_row_i    (MirrorsAllRows ? 6'(Rows - 1) : display_i.last_row),
      .zoom_i,
      .area_top_i,
      .area_rows_i,
      .scroll_offset_i (VerticalScroll ? scroll_offset_i : 6'd0),
      .done_o          (mapped),
      .ram_row_o       (ram_row),
      .position_o      (position)
  );

  // SSD1306 table 10-3, and its inverse for a glass whose lines alternate between the COM halves.
  if (Rows == 64) begin : g_rotate
    assign alternated = {position[0], position[5:1]};
    assign glass_line = {com_pin_q[4:0], com_pin_q[5]};
  end else begin : g_add
    localparam logic [5:0] Half = 6'(Rows / 2);
    assign alternated = position[0] ? (position >> 1) + Half : position >> 1;
    assign glass_line = com_pin_q < Half ? {com_pin_q[4:0], 1'b0} : {com_pin_q[4:0] - Half[4:0], 1'b1};
  end

  always_ff @(posedge clk_i) begin
    if (mapped) com_pin_q <= (display_i.com_alternative ? alternated : position) ^ {com_swapped_i, 5'd0};
  end

  oled_row_fetch #(
      .Columns(Columns)
  ) u_fetch (
      .clk_i,
      .awake_i        (awake),
      .start_i        (mapped),
      .ram_row_i      (ram_row),
      .all_on_i       (display_i.all_on),
      .inverse_i      (display_i.inverse),
      .dark_i,
      .request_o,
      .address_o,
      .grant_i,
      .read_data_i,
      .done_o         (fetched),
      .line_o         (line),
      .pixel_valid_o  (px_valid_o),
      .pixel_segment_o(pixel_segment),
      .pixel_o        (px_o)
  );

  oled_panel_drivers #(
      .Columns(Columns),
      .Rows   (Rows)
  ) u_drivers (
      .clk_i,
      .awake_i      (awake),
      .tick_i       (tick),
      .row_start_i  (row_start),
      .frame_start_i(frame_start),
      .drive_start_i(drive_start),
      .com_pin_i    (ComPadsAlternate ? glass_line : com_pin_q),
      .line_i       (line),
      .seg_o,
      .com_o,
      .fr_o,
      .dclk_o
  );

endmodule
