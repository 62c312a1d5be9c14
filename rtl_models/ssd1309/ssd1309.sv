// SSD1309 128 x 64 OLED controller (datasheet rev 1.1). docs/internals/cores.md describes the ports.
module ssd1309 #(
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
    /* verilator lint_off SYNCASYNCNET */  // a pad is a clock on one bus and data on another
    input  logic [7:0] d_i,
    /* verilator lint_on SYNCASYNCNET */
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
    output logic [3:0] vcomh_o,
    output logic [1:0] gpio_o,
    output logic       lock_o
);

  oled_mono_pkg::scroll_t scroll;
  oled_mono_pkg::rotation_t rotation;
  oled_mono_pkg::scan_t unused_scan;
  logic rst_n, execute, host_write, host_read, segment_remap, com_swapped, content_scroll;
  logic [7:0] host_byte, opcode;
  logic [8*ssd1309_pkg::MaxArguments-1:0] arguments;
  logic [2:0] page;
  logic [6:0] segment;

  // 10.22: while locked, only FDh is a command. Every other byte stands alone and is dropped.
  oled_mono_display #(
      .ClkHz         (ClkHz),
      .WakeUs        (WakeUs),
      .OscillatorKhz (ssd1309_pkg::OscillatorKhz),
      .MaxArguments  (ssd1309_pkg::MaxArguments),
      .ResetContrast (ssd1309_pkg::ResetContrast),
      .ResetFrequency(ssd1309_pkg::ResetFrequency),
      .DriveWidth    (7),
      .ContentScroll (1'b1)
  ) u_display (
      .rst_no          (rst_n),
      .byte_o          (host_byte),
      .argument_count_i(lock_o ? 3'(host_byte == 8'hFD) : ssd1309_pkg::argument_count(host_byte)),
      .opcode_o        (opcode),
      .is_command_i    (!lock_o || opcode == 8'hFD),
      .execute_o       (execute),
      .arguments_o     (arguments),
      .ram_locked_i    (lock_o),
      .write_o         (host_write),
      .read_o          (host_read),
      .segment_remap_o (segment_remap),
      .address_i       ({page, segment}),
      .scroll_i        (scroll),
      .rotation_i      (rotation),
      .rotate_now_i    (content_scroll),
      .com_swapped_i   (com_swapped),
      .zoom_i          (1'b0),
      .dark_i          (1'b0),
      .drive_clocks_i  (ssd1309_pkg::DriveClocks),
      .scan_o          (unused_scan),
      .*
  );

  ssd1309_registers u_registers (
      .clk_i,
      .rst_ni          (rst_n),
      .execute_i       (execute),
      .opcode_i        (opcode),
      .arguments_i     (arguments),
      .scroll_o        (scroll),
      .rotation_o      (rotation),
      .content_scroll_o(content_scroll),
      .com_swapped_o   (com_swapped),
      .vcomh_o,
      .gpio_o,
      .lock_o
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

endmodule
