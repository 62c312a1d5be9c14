// SH1106 132 x 64 OLED controller (datasheet V2.2). docs/internals/cores.md describes the ports.
module sh1106 #(
    parameter int ClkHz  = 50_000_000,
    parameter int WakeUs = 0            // from AFh to the first scan; the datasheet asks for none
) (
    input logic       clk_i,
    input logic       res_ni,
    input logic [2:0] bs_i,    // IM2 to IM0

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
    output logic [131:0] seg_o,
    output logic [ 63:0] com_o,
    output logic         fr_o,
    output logic         dclk_o,

    output logic       px_valid_o,
    output logic [7:0] px_x_o,
    output logic [5:0] px_y_o,
    output logic       px_o,

    output logic [7:0] contrast_o,
    output logic [7:0] vcomh_o,
    output logic       charge_pump_o,
    output logic [1:0] pump_voltage_o
);

  oled_mono_pkg::scan_t unused_scan;
  logic rst_n, execute, host_write, host_read, segment_remap;
  logic [7:0] host_byte, opcode, argument, segment;
  logic [2:0] page;

  // The even COM pads are on one side and the odd ones on the other (command 17).
  oled_mono_display #(
      .ClkHz           (ClkHz),
      .WakeUs          (WakeUs),
      .OscillatorKhz   (sh1106_pkg::OscillatorKhz),
      .MaxArguments    (sh1106_pkg::MaxArguments),
      .ResetContrast   (sh1106_pkg::ResetContrast),
      .ResetFrequency  (sh1106_pkg::ResetFrequency),
      .Columns         (sh1106_pkg::Columns),
      .I2cReadsRam     (1'b1),
      .WideScanOpcodes (1'b1),
      .Scrolls         (1'b0),
      .ComPadsAlternate(1'b1)
  ) u_display (
      .rst_no          (rst_n),
      .byte_o          (host_byte),
      .argument_count_i(sh1106_pkg::argument_count(host_byte)),
      .opcode_o        (opcode),
      .is_command_i    (1'b1),
      .execute_o       (execute),
      .arguments_o     (argument),
      .ram_locked_i    (1'b0),
      .write_o         (host_write),
      .read_o          (host_read),
      .segment_remap_o (segment_remap),
      .address_i       ({page, segment}),
      .scroll_i        ('0),
      .rotation_i      ('0),
      .rotate_now_i    (1'b0),
      .com_swapped_i   (1'b0),
      .zoom_i          (1'b0),
      .dark_i          (1'b0),
      .drive_clocks_i  (sh1106_pkg::DriveClocks),
      .scan_o          (unused_scan),
      .*
  );

  sh1106_registers u_registers (
      .clk_i,
      .rst_ni    (rst_n),
      .execute_i (execute),
      .opcode_i  (opcode),
      .argument_i(argument),
      .vcomh_o,
      .charge_pump_o,
      .pump_voltage_o
  );

  sh1106_pointer u_pointer (
      .clk_i,
      .rst_ni         (rst_n),
      .execute_i      (execute),
      .opcode_i       (opcode),
      .write_i        (host_write),
      .read_i         (host_read),
      .segment_remap_i(segment_remap),
      .page_o         (page),
      .segment_o      (segment)
  );

endmodule
