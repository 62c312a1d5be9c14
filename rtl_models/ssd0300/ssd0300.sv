// SSD0300 104 x 48 OLED controller (datasheet rev 1.4). docs/internals/cores.md describes the ports.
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
    /* verilator lint_off SYNCASYNCNET */  // a pad is a clock on one bus and data on another
    input  logic [7:0] d_i,
    /* verilator lint_on SYNCASYNCNET */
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

  oled_mono_pkg::scroll_t scroll;
  oled_mono_pkg::rotation_t rotation;
  oled_mono_pkg::scan_t scan;
  logic rst_n, execute, host_write, host_read, segment_remap;
  logic [7:0] host_byte, opcode;
  logic [8*ssd0300_pkg::MaxArguments-1:0] arguments;
  logic [2:0] page;
  logic [6:0] segment, drive_clocks;
  logic [103:0] lit, pulsing;
  logic unused_frame_start;

  assign seg_o              = lit & pulsing;
  assign unused_frame_start = scan.frame_start;

  // A reversed scan mirrors all 48 rows, whatever the MUX ratio (the offset tables of section 10).
  oled_mono_display #(
      .ClkHz          (ClkHz),
      .WakeUs         (WakeUs),
      .OscillatorKhz  (ssd0300_pkg::OscillatorKhz),
      .MaxArguments   (ssd0300_pkg::MaxArguments),
      .ResetContrast  (ssd0300_pkg::ResetContrast),
      .ResetFrequency (ssd0300_pkg::ResetFrequency),
      .Columns        (ssd0300_pkg::Columns),
      .Rows           (ssd0300_pkg::Rows),
      .DriveWidth     (7),
      .ThreeWireSpi   (1'b0),
      .WideScanOpcodes(1'b1),
      .MaxScrollStep  (8),
      .VerticalScroll (1'b0),
      .MirrorsAllRows (1'b1),
      .GlassTurned    (1'b0)
  ) u_display (
      .rst_no          (rst_n),
      .byte_o          (host_byte),
      .argument_count_i(ssd0300_pkg::argument_count(host_byte)),
      .opcode_o        (opcode),
      .is_command_i    (ssd0300_pkg::is_command(opcode)),
      .execute_o       (execute),
      .arguments_o     (arguments),
      .ram_locked_i    (1'b0),
      .write_o         (host_write),
      .read_o          (host_read),
      .segment_remap_o (segment_remap),
      .address_i       ({page, segment}),
      .scroll_i        (scroll),
      .rotation_i      (rotation),
      .rotate_now_i    (1'b0),
      .com_swapped_i   (1'b0),
      .zoom_i          (1'b0),
      .dark_i          (1'b0),
      .drive_clocks_i  (drive_clocks),
      .scan_o          (scan),
      .seg_o           (lit),
      .*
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
      .tick_i        (scan.tick),
      .drive_start_i (scan.drive_start),
      .drive_page_i  (scan.drive_page),
      .drive_clocks_o(drive_clocks),
      .pulsing_o     (pulsing)
  );

endmodule
