// Scan-out: the display clock, the order of rows, and the COM and SEG pins.
module ssd1331_scan #(
    parameter int ClkHz  = 50_000_000,
    parameter int WakeUs = 100_000
) (
    input logic clk_i,
    input logic rst_ni,
    input logic cl_i,
    input logic cls_i,

    input ssd1331_pkg::display_t       display_i,
    input logic                  [5:0] scroll_offset_i,
    output logic                       frame_start_o,
    output logic                       first_row_next_o,

    output logic       row_start_o,
    output logic       drive_tick_o,
    input  logic [5:0] ended_level_i,
    input  logic [6:0] drive_clocks_i,

    output logic [12:0] address_o,
    input  logic        grant_i,
    input  logic [15:0] pixel_i,

    output logic [287:0] seg_o,
    output logic [ 63:0] com_o,
    output logic         fr_o,
    output logic         dclk_o,

    output logic        px_valid_o,
    output logic [ 6:0] px_x_o,
    output logic [ 5:0] px_y_o,
    output logic [15:0] px_o
);

  logic tick, awake, fetch, mapped, fetched, drive_start, driving_q, odd;
  logic [5:0] next_row, ram_row, position, com_pin_q;
  logic [6:0] column;

  assign first_row_next_o = next_row == '0;
  assign drive_tick_o     = drive_start || (tick && driving_q);
  assign address_o        = {column, ram_row};

  // The common module's glass has COM63, COM31, COM62, ... from the top.
  assign px_y_o           = ~{com_pin_q[4:0], com_pin_q[5]};

  oled_wake_timer #(
      .ClkHz (ClkHz),
      .WakeUs(WakeUs)
  ) u_wake (
      .clk_i,
      .display_on_i(display_i.on),
      .awake_o     (awake)
  );

  oled_display_clock #(
      .ClkHz        (ClkHz),
      .OscillatorKhz(ssd1331_pkg::OscillatorKhz)
  ) u_clock (
      .clk_i,
      .rst_ni,
      .cl_i,
      .cls_i,
      .frequency_i(display_i.frequency),
      .divide_i   (display_i.divide),
      .tick_o     (tick)
  );

  oled_row_sequencer #(
      .PhaseWidth(7)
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
      .row_start_o,
      .frame_start_o,
      .drive_start_o(drive_start)
  );

  oled_row_map #(
      .ScrollArea(1'b0)
  ) u_row_map (
      .clk_i,
      .start_i         (fetch),
      .row_i           (next_row),
      .start_line_i    (display_i.start_line),
      .display_offset_i(display_i.offset),
      .reversed_i      (display_i.reversed),
      .mirror_row_i    (display_i.last_row),
      .zoom_i          (1'b0),
      .area_top_i      (6'd0),
      .area_rows_i     (7'd64),
      .scroll_offset_i,
      .done_o          (mapped),
      .ram_row_o       (ram_row),
      .position_o      (position)
  );

  ssd1331_row_fetch u_fetch (
      .clk_i,
      .awake_i          (awake),
      .start_i          (mapped),
      .mode_i           (display_i.mode),
      .column_remap_i   (display_i.column_remap),
      .colours_swapped_i(display_i.colours_swapped),
      .column_o         (column),
      .grant_i,
      .pixel_i,
      .done_o           (fetched),
      .valid_o          (px_valid_o),
      .x_o              (px_x_o),
      .pixel_o          (px_o),
      .odd_o            (odd)
  );

  ssd1331_segment_drivers u_segments (
      .clk_i,
      .awake_i      (awake),
      .pixel_valid_i(px_valid_o),
      .pixel_i      (px_o),
      .odd_i        (odd),
      .row_start_i  (row_start_o),
      .drive_tick_i (drive_tick_o),
      .ended_level_i,
      .seg_o
  );

  always_ff @(posedge clk_i) begin
    dclk_o <= tick;
    if (mapped) begin  // table 12
      com_pin_q <= (display_i.com_split ? {position[0], position[5:1]} : position) ^ {display_i.com_swapped, 5'd0};
    end
    if (!awake) {com_o, fr_o, driving_q} <= '0;
    else if (row_start_o) {com_o, fr_o, driving_q} <= {64'd1 << com_pin_q, frame_start_o, 1'b0};
    else if (drive_start) driving_q <= 1'b1;
  end

endmodule
