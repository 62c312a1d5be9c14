// Everything behind the commands of a monochrome chip: RAM, scrolling and scan-out.
module oled_mono_display #(
    parameter int ClkHz = 50_000_000,
    parameter int WakeUs = 100_000,
    parameter logic [16*16-1:0] OscillatorKhz = '0,
    parameter int Columns = 128,
    parameter int Rows = 64,
    parameter int DriveWidth = 7,
    parameter int MaxScrollStep = 1,
    parameter bit VerticalScroll = 1'b1,
    parameter bit ContentScroll = 1'b0
) (
    input logic clk_i,
    input logic rst_ni,
    input logic cl_i,
    input logic cls_i,

    input oled_mono_pkg::display_t display_i,
    input logic                    com_swapped_i,
    input logic [5:0]              mirror_row_i,    // the row that a reversed scan puts first
    input logic [DriveWidth-1:0]   drive_clocks_i,  // phase 3

    input oled_mono_pkg::scroll_t   scroll_i,
    input logic                     scroll_activate_i,
    input logic                     scroll_deactivate_i,
    input oled_mono_pkg::rotation_t rotation_i,
    input logic                     rotate_now_i,  // one step, without waiting for a frame

    input  logic       host_write_i,
    input  logic       host_read_i,
    input  logic [9:0] host_address_i,
    input  logic [7:0] host_data_i,
    output logic [7:0] host_latch_o,

    output logic [Columns-1:0] seg_o,
    output logic [   Rows-1:0] com_o,
    output logic               fr_o,
    output logic               dclk_o,

    // For a chip that shortens its SEG pulses: each comes a clock before dclk_o.
    output logic       tick_o,
    output logic       drive_start_o,
    output logic [2:0] drive_page_o,

    output logic       px_valid_o,
    output logic [6:0] px_segment_o,
    output logic [5:0] px_line_o,     // on a glass whose lines alternate between the COM halves
    output logic       px_o
);

  logic awake, fetch, mapped, fetched, row_start, frame_start;
  logic fetch_request, fetch_grant;
  logic scrolling, scroll_step, scroll_request, scroll_grant, scroll_write;
  logic [5:0] next_row, ram_row, position, scroll_offset, alternated, com_pin_q;
  logic [7:0] read_data, scroll_data;
  logic [9:0] fetch_address, scroll_address;
  logic [Columns-1:0] line;

  oled_page_ram #(
      .Pages(Rows / 8)
  ) u_ram (
      .clk_i,
      .host_write_i,
      .host_read_i,
      .host_address_i,
      .host_data_i,
      .host_latch_o,
      .fetch_request_i (fetch_request),
      .fetch_address_i (fetch_address),
      .fetch_grant_o   (fetch_grant),
      .scroll_request_i(scroll_request),
      .scroll_address_i(scroll_address),
      .scroll_grant_o  (scroll_grant),
      .scroll_write_i  (scroll_write),
      .scroll_data_i   (scroll_data),
      .read_data_o     (read_data)
  );

  oled_scroll_timer u_scroll_timer (
      .clk_i,
      .rst_ni,
      .activate_i      (scroll_activate_i),
      .deactivate_i    (scroll_deactivate_i),
      .interval_i      (scroll_i.interval),
      .step_rows_i     (scroll_i.step_rows),
      .area_rows_i     (scroll_i.area_rows),
      .frame_start_i   (frame_start),
      .first_row_next_i(next_row == '0),
      .active_o        (scrolling),
      .step_o          (scroll_step),
      .offset_o        (scroll_offset)
  );

  oled_scroll_engine #(
      .MaxStep      (MaxScrollStep),
      .ContentScroll(ContentScroll)
  ) u_scroll_engine (
      .clk_i,
      .rst_ni,
      .scrolling_i (scrolling),
      .step_i      (scroll_step && scroll_i.horizontal),
      .once_i      (rotate_now_i),
      .rotation_i,
      .request_o   (scroll_request),
      .address_o   (scroll_address),
      .grant_i     (scroll_grant),
      .read_data_i (read_data),
      .write_o     (scroll_write),
      .write_data_o(scroll_data)
  );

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
      .tick_o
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
      .tick_i       (tick_o),
      .last_row_i   (display_i.last_row),
      .phase1_i     (display_i.phase1),
      .phase2_i     (display_i.phase2),
      .phase3_i     (drive_clocks_i),
      .fetch_o      (fetch),
      .next_row_o   (next_row),
      .fetched_i    (fetched),
      .row_start_o  (row_start),
      .frame_start_o(frame_start),
      .drive_start_o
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
      .mirror_row_i,
      .area_top_i      (scroll_i.area_top),
      .area_rows_i     (scroll_i.area_rows),
      .scroll_offset_i (VerticalScroll ? scroll_offset : 6'd0),
      .done_o          (mapped),
      .ram_row_o       (ram_row),
      .position_o      (position)
  );

  // SSD1306 table 10-3, and its inverse for the glass.
  if (Rows == 64) begin : g_rotate
    assign alternated = {position[0], position[5:1]};
    assign px_line_o  = {com_pin_q[4:0], com_pin_q[5]};
  end else begin : g_add
    localparam logic [5:0] Half = 6'(Rows / 2);
    assign alternated = position[0] ? (position >> 1) + Half : position >> 1;
    assign px_line_o  = com_pin_q < Half ? {com_pin_q[4:0], 1'b0} : {com_pin_q[4:0] - Half[4:0], 1'b1};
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
      .request_o      (fetch_request),
      .address_o      (fetch_address),
      .grant_i        (fetch_grant),
      .read_data_i    (read_data),
      .done_o         (fetched),
      .line_o         (line),
      .pixel_valid_o  (px_valid_o),
      .pixel_segment_o(px_segment_o),
      .pixel_o        (px_o)
  );

  assign drive_page_o = ram_row[5:3];

  oled_panel_drivers #(
      .Columns(Columns),
      .Rows   (Rows)
  ) u_drivers (
      .clk_i,
      .awake_i      (awake),
      .tick_i       (tick_o),
      .row_start_i  (row_start),
      .frame_start_i(frame_start),
      .drive_start_i(drive_start_o),
      .com_pin_i    (com_pin_q),
      .line_i       (line),
      .seg_o,
      .com_o,
      .fr_o,
      .dclk_o
  );

endmodule
