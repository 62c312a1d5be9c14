// SSD1306 128 x 64 OLED controller (datasheet rev 1.1). docs/cores.md describes the ports.
module ssd1306 #(
    parameter int ClkHz  = 50_000_000,
    parameter int WakeUs = 100_000      // from AFh to the first scan
) (
    input logic       clk_i,
    input logic       res_ni,
    input logic [2:0] bs_i,

    input  logic       cs_ni,
    input  logic       dc_i,
    input  logic       e_rd_i,
    input  logic       rw_wr_i,
    input  logic [7:0] d_i,
    output logic [7:0] d_o,
    output logic       d_oe_o,
    output logic       sda_low_o,

    input  logic         cl_i,
    input  logic         cls_i,
    output logic [127:0] seg_o,
    output logic [ 63:0] com_o,
    output logic         fr_o,
    output logic         dclk_o,

    output logic       px_valid_o,
    output logic [6:0] px_x_o,
    output logic [5:0] px_y_o,
    output logic       px_o,

    output logic [7:0] contrast_o,
    output logic [2:0] vcomh_o,
    output logic       charge_pump_o
);

  oled_mono_pkg::display_t display;
  oled_mono_pkg::scroll_t scroll;
  oled_mono_pkg::rotation_t rotation;
  logic rst_n, host_write, host_read, execute;
  logic segment_remap, scroll_activate, scroll_deactivate;
  logic [7:0] host_byte, read_latch, opcode;
  logic [8*ssd1306_pkg::MaxArguments-1:0] arguments;
  logic [2:0] page;
  logic [6:0] segment;
  logic com_swapped, unused_tick, unused_drive_start;
  logic [2:0] unused_drive_page;
  logic [6:0] px_segment;
  logic [5:0] px_line;

  oled_mono_host #(
      .MaxArguments(ssd1306_pkg::MaxArguments)
  ) u_host (
      .clk_i,
      .res_ni,
      .rst_no          (rst_n),
      .bs_i,
      .cs_ni,
      .dc_i,
      .e_rd_i,
      .rw_wr_i,
      .d_i,
      .d_o,
      .d_oe_o,
      .sda_low_o,
      .byte_o          (host_byte),
      .write_o         (host_write),
      .read_o          (host_read),
      .read_data_i     (read_latch),
      .display_on_i    (display.on),
      .argument_count_i(ssd1306_pkg::argument_count(host_byte)),
      .execute_o       (execute),
      .opcode_o        (opcode),
      .arguments_o     (arguments)
  );

  oled_mono_registers #(
      .ResetContrast (ssd1306_pkg::ResetContrast),
      .ResetFrequency(ssd1306_pkg::ResetFrequency)
  ) u_shared_registers (
      .clk_i,
      .rst_ni             (rst_n),
      .execute_i          (execute),
      .opcode_i           (opcode),
      .argument_i         (arguments[7:0]),
      .display_o          (display),
      .scroll_activate_o  (scroll_activate),
      .scroll_deactivate_o(scroll_deactivate),
      .segment_remap_o    (segment_remap),
      .contrast_o
  );

  ssd1306_registers u_registers (
      .clk_i,
      .rst_ni       (rst_n),
      .execute_i    (execute),
      .opcode_i     (opcode),
      .arguments_i  (arguments),
      .scroll_o     (scroll),
      .rotation_o   (rotation),
      .com_swapped_o(com_swapped),
      .vcomh_o,
      .charge_pump_o
  );

  oled_address_pointer u_pointer (
      .clk_i,
      .rst_ni           (rst_n),
      .execute_i        (execute),
      .opcode_i         (opcode),
      .first_argument_i (arguments[6:0]),
      .second_argument_i(arguments[14:8]),
      .advance_i        (host_write || host_read),
      .segment_remap_i  (segment_remap),
      .page_o           (page),
      .segment_o        (segment)
  );

  oled_mono_display #(
      .ClkHz        (ClkHz),
      .WakeUs       (WakeUs),
      .OscillatorKhz(ssd1306_pkg::OscillatorKhz),
      .DriveWidth   (6)
  ) u_display (
      .clk_i,
      .rst_ni             (rst_n),
      .cl_i,
      .cls_i,
      .display_i          (display),
      .com_swapped_i      (com_swapped),
      .mirror_row_i       (display.last_row),
      .drive_clocks_i     (ssd1306_pkg::DriveClocks),
      .scroll_i           (scroll),
      .scroll_activate_i  (scroll_activate),
      .scroll_deactivate_i(scroll_deactivate),
      .rotation_i         (rotation),
      .rotate_now_i       (1'b0),
      .host_write_i       (host_write),
      .host_read_i        (host_read),
      .host_address_i     ({page, segment}),
      .host_data_i        (host_byte),
      .host_latch_o       (read_latch),
      .seg_o,
      .com_o,
      .fr_o,
      .dclk_o,
      .tick_o             (unused_tick),
      .drive_start_o      (unused_drive_start),
      .drive_page_o       (unused_drive_page),
      .px_valid_o,
      .px_segment_o       (px_segment),
      .px_line_o          (px_line),
      .px_o
  );

  // The common module's glass has SEG127 on the left, and COM63, COM31, COM62, ... from the top.
  assign px_x_o = ~px_segment;
  assign px_y_o = ~px_line;

endmodule
