// SSD0300 104 x 48 OLED controller (datasheet rev 1.4). docs/cores.md describes the ports.
module ssd0300 #(
    parameter int ClkHz  = 50_000_000,
    parameter int WakeUs = 0            // from AFh to the first scan; the datasheet asks for none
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
    output logic [103:0] seg_o,
    output logic [ 47:0] com_o,
    output logic         fr_o,
    output logic         dclk_o,

    output logic       px_valid_o,
    output logic [6:0] px_x_o,
    output logic [5:0] px_y_o,
    output logic       px_o,

    output logic [7:0] contrast_o,
    output logic [6:0] vcomh_o,
    output logic       charge_pump_o,
    output logic       internal_vcomh_o,
    output logic [2:0] low_power_o
);

  oled_mono_pkg::display_t display;
  oled_mono_pkg::scroll_t scroll;
  oled_mono_pkg::rotation_t rotation;
  logic rst_n, host_write, host_read, execute;
  logic segment_remap, scroll_activate, scroll_deactivate;
  logic [7:0] host_byte, read_latch, opcode;
  logic [8*ssd0300_pkg::MaxArguments-1:0] arguments;
  logic [2:0] page;
  logic [6:0] segment;
  logic tick, drive_start, bus_execute;
  logic [7:0] bus_opcode;
  logic [2:0] drive_page;
  logic [6:0] drive_clocks;
  logic [103:0] lit, pulsing;

  // The scan direction ignores D[2:0].
  assign opcode  = {bus_opcode[7:3], bus_opcode[7:4] == 4'hC ? 3'b000 : bus_opcode[2:0]};
  assign execute = bus_execute && ssd0300_pkg::is_command(bus_opcode);
  assign seg_o   = lit & pulsing;

  oled_mono_host #(
      .MaxArguments(ssd0300_pkg::MaxArguments),
      .ThreeWireSpi(1'b0)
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
      .argument_count_i(ssd0300_pkg::argument_count(host_byte)),
      .execute_o       (bus_execute),
      .opcode_o        (bus_opcode),
      .arguments_o     (arguments)
  );

  oled_mono_registers #(
      .Rows          (ssd0300_pkg::Rows),
      .ResetContrast (ssd0300_pkg::ResetContrast),
      .ResetFrequency(ssd0300_pkg::ResetFrequency)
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

  ssd0300_registers u_registers (
      .clk_i,
      .rst_ni         (rst_n),
      .execute_i      (execute),
      .opcode_i       (opcode),
      .arguments_i    (arguments),
      .segment_remap_i(segment_remap),
      .scroll_o       (scroll),
      .rotation_o     (rotation),
      .vcomh_o,
      .charge_pump_o,
      .internal_vcomh_o,
      .low_power_o
  );

  ssd0300_pointer u_pointer (
      .clk_i,
      .rst_ni         (rst_n),
      .execute_i      (execute),
      .opcode_i       (opcode),
      .advance_i      (host_write || host_read),
      .segment_remap_i(segment_remap),
      .page_o         (page),
      .segment_o      (segment)
  );

  ssd0300_area_colour u_area_colour (
      .clk_i,
      .rst_ni        (rst_n),
      .execute_i     (execute),
      .opcode_i      (opcode),
      .arguments_i   (arguments),
      .tick_i        (tick),
      .drive_start_i (drive_start),
      .drive_page_i  (drive_page),
      .drive_clocks_o(drive_clocks),
      .pulsing_o     (pulsing)
  );

  // A reversed scan mirrors all 48 rows, whatever the MUX ratio (the offset tables of section 10).
  oled_mono_display #(
      .ClkHz         (ClkHz),
      .WakeUs        (WakeUs),
      .OscillatorKhz (ssd0300_pkg::OscillatorKhz),
      .Columns       (ssd0300_pkg::Columns),
      .Rows          (ssd0300_pkg::Rows),
      .MaxScrollStep (8),
      .VerticalScroll(1'b0)
  ) u_display (
      .clk_i,
      .rst_ni             (rst_n),
      .cl_i,
      .cls_i,
      .display_i          (display),
      .com_swapped_i      (1'b0),
      .mirror_row_i       (6'(ssd0300_pkg::Rows - 1)),
      .drive_clocks_i     (drive_clocks),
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
      .seg_o              (lit),
      .com_o,
      .fr_o,
      .dclk_o,
      .tick_o             (tick),
      .drive_start_o      (drive_start),
      .drive_page_o       (drive_page),
      .px_valid_o,
      .px_segment_o       (px_x_o),
      .px_line_o          (px_y_o),
      .px_o
  );

endmodule
