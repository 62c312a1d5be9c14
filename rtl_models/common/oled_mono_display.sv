// All that the monochrome chips share, from the host's pins to the panel's. A chip's top module
// adds its command lengths, its own registers and its RAM pointer. The defaults are the SSD1306's.
module oled_mono_display #(
    parameter int ClkHz = 50_000_000,
    parameter int WakeUs = 100_000,
    parameter logic [16*16-1:0] OscillatorKhz = '0,
    parameter int Columns = 128,
    parameter int Rows = 64,
    parameter int DriveWidth = 6,

    parameter int MaxArguments = 6,
    parameter logic [7:0] ResetContrast = 8'h7F,
    parameter logic [3:0] ResetFrequency = 4'd8,
    parameter bit ThreeWireSpi = 1'b1,
    parameter bit I2cReadsRam = 1'b0,
    parameter bit WideScanOpcodes = 1'b0,  // C0h and C8h ignore D[2:0]

    parameter bit Scrolls = 1'b1,
    parameter int MaxScrollStep = 1,
    parameter bit VerticalScroll = Scrolls,
    parameter bit ContentScroll = 1'b0,

    parameter bit MirrorsAllRows = 1'b0,  // C8h does, whatever the MUX ratio
    parameter bit ComPadsAlternate = 1'b0,  // in number, between the two sides of the chip
    parameter bit GlassTurned = 1'b1,  // the last SEG and COM are at the top left

    parameter int ColumnWidth = $clog2(Columns)
) (
    // The chip's own ports, under the same names.
    input  logic                   clk_i,
    input  logic                   res_ni,
    input  logic [            2:0] bs_i,
    input  logic                   cs_ni,
    input  logic                   dc_i,
    input  logic                   e_rd_i,
    input  logic                   rw_wr_i,
    input  logic [            7:0] d_i,
    output logic [            7:0] d_o,
    output logic                   d_oe_o,
    output logic                   sda_low_o,
    input  logic                   cl_i,
    input  logic                   cls_i,
    output logic [    Columns-1:0] seg_o,
    output logic [       Rows-1:0] com_o,
    output logic                   fr_o,
    output logic                   dclk_o,
    output logic                   px_valid_o,
    output logic [ColumnWidth-1:0] px_x_o,
    output logic [            5:0] px_y_o,
    output logic                   px_o,
    output logic [            7:0] contrast_o,

    output logic                      rst_no,
    output logic [               7:0] byte_o,
    input  logic [               2:0] argument_count_i,  // if byte_o were an opcode
    output logic [               7:0] opcode_o,
    input  logic                      is_command_i,      // or else opcode_o is dropped
    output logic                      execute_o,
    output logic [8*MaxArguments-1:0] arguments_o,

    input  logic                   ram_locked_i,
    output logic                   write_o,
    output logic                   read_o,
    output logic                   segment_remap_o,
    input  logic [ColumnWidth+2:0] address_i,        // {page, SEG}

    input oled_mono_pkg::scroll_t   scroll_i,
    input oled_mono_pkg::rotation_t rotation_i,
    input logic                     rotate_now_i,  // one step, without waiting for a frame

    input  logic                  com_swapped_i,
    input  logic                  zoom_i,
    input  logic                  dark_i,
    input  logic [DriveWidth-1:0] drive_clocks_i,  // phase 3
    output oled_mono_pkg::scan_t  scan_o
);

  oled_mono_pkg::display_t display;
  logic bus_write, bus_read, bus_execute, fetch_request, fetch_grant, first_row_next;
  logic scroll_activate, scroll_deactivate, scrolling, scroll_step;
  logic scroll_request, scroll_grant, scroll_write;
  logic [5:0] scroll_offset;
  logic [7:0] read_latch, read_data, scroll_data;
  logic [9:0] scroll_address;
  logic [ColumnWidth+2:0] fetch_address;

  assign execute_o = bus_execute && is_command_i;
  assign write_o   = bus_write && !ram_locked_i;
  assign read_o    = bus_read && !ram_locked_i;

  oled_mono_host #(
      .MaxArguments(MaxArguments),
      .ThreeWireSpi(ThreeWireSpi),
      .I2cReadsRam (I2cReadsRam)
  ) u_host (
      .write_o     (bus_write),
      .read_o      (bus_read),
      .read_data_i (read_latch),
      .display_on_i(display.on),
      .execute_o   (bus_execute),
      .*
  );

  oled_mono_registers #(
      .Rows           (Rows),
      .ResetContrast  (ResetContrast),
      .ResetFrequency (ResetFrequency),
      .WideScanOpcodes(WideScanOpcodes)
  ) u_registers (
      .clk_i,
      .rst_ni             (rst_no),
      .execute_i          (execute_o),
      .opcode_i           (opcode_o),
      .argument_i         (arguments_o[7:0]),
      .display_o          (display),
      .scroll_activate_o  (scroll_activate),
      .scroll_deactivate_o(scroll_deactivate),
      .segment_remap_o,
      .contrast_o
  );

  oled_page_ram #(
      .Pages      (Rows / 8),
      .ColumnWidth(ColumnWidth)
  ) u_ram (
      .clk_i,
      .host_write_i    (write_o),
      .host_read_i     (read_o),
      .host_address_i  (address_i),
      .host_data_i     (byte_o),
      .host_latch_o    (read_latch),
      .fetch_request_i (fetch_request),
      .fetch_address_i (fetch_address),
      .fetch_grant_o   (fetch_grant),
      .scroll_request_i(scroll_request),
      .scroll_address_i({scroll_address[9:7], ColumnWidth'(scroll_address[6:0])}),
      .scroll_grant_o  (scroll_grant),
      .scroll_write_i  (scroll_write),
      .scroll_data_i   (scroll_data),
      .read_data_o     (read_data)
  );

  oled_scroll_timer u_scroll_timer (
      .clk_i,
      .rst_ni          (rst_no),
      .activate_i      (Scrolls && scroll_activate),
      .deactivate_i    (scroll_deactivate),
      .interval_i      (scroll_i.interval),
      .step_rows_i     (scroll_i.step_rows),
      .area_rows_i     (scroll_i.area_rows),
      .frame_start_i   (scan_o.frame_start),
      .first_row_next_i(first_row_next),
      .active_o        (scrolling),
      .step_o          (scroll_step),
      .offset_o        (scroll_offset)
  );

  oled_scroll_engine #(
      .MaxStep      (MaxScrollStep),
      .ContentScroll(ContentScroll)
  ) u_scroll_engine (
      .clk_i,
      .rst_ni      (rst_no),
      .scrolling_i (Scrolls && scrolling),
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

  oled_mono_scan #(
      .ClkHz           (ClkHz),
      .WakeUs          (WakeUs),
      .OscillatorKhz   (OscillatorKhz),
      .Columns         (Columns),
      .Rows            (Rows),
      .DriveWidth      (DriveWidth),
      .VerticalScroll  (VerticalScroll),
      .MirrorsAllRows  (MirrorsAllRows),
      .ComPadsAlternate(ComPadsAlternate),
      .GlassTurned     (GlassTurned)
  ) u_scan (
      .rst_ni          (rst_no),
      .display_i       (display),
      .area_top_i      (scroll_i.area_top),
      .area_rows_i     (scroll_i.area_rows),
      .scroll_offset_i (scroll_offset),
      .first_row_next_o(first_row_next),
      .request_o       (fetch_request),
      .address_o       (fetch_address),
      .grant_i         (fetch_grant),
      .read_data_i     (read_data),
      .*
  );

endmodule
