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

  oled_pkg::bus_e bus;
  oled_mono_pkg::display_t display;
  oled_mono_pkg::scroll_t scroll;
  logic rst_n, command_valid, data_valid, read_done, execute;
  logic segment_remap, scroll_activate, scroll_deactivate;
  logic [7:0] host_byte, read_latch, opcode;
  logic [8*ssd1306_pkg::MaxArguments-1:0] arguments;
  logic [2:0] page;
  logic [6:0] segment;

  // Table 7-1.
  always_comb begin
    case (bs_i)
      3'b000:  bus = oled_pkg::BusSpi4;
      3'b001:  bus = oled_pkg::BusSpi3;
      3'b010:  bus = oled_pkg::BusI2c;
      3'b100:  bus = oled_pkg::Bus6800;
      3'b110:  bus = oled_pkg::Bus8080;
      default: bus = oled_pkg::BusNone;
    endcase
  end

  oled_reset_sync u_reset (
      .clk_i,
      .res_ni,
      .rst_no(rst_n)
  );

  oled_host_bus u_bus (
      .clk_i,
      .res_ni,
      .rst_ni         (rst_n),
      .bus_i          (bus),
      .cs_ni,
      .dc_i,
      .e_rd_i,
      .rw_wr_i,
      .d_i,
      .d_o,
      .d_oe_o,
      .sda_low_o,
      .command_valid_o(command_valid),
      .data_valid_o   (data_valid),
      .word_o         (host_byte),
      .status_i       ({1'b0, !display.on, 6'd0}),  // table 9-2
      .read_data_i    (read_latch),
      .read_done_o    (read_done)
  );

  oled_command_collector #(
      .MaxArguments(ssd1306_pkg::MaxArguments)
  ) u_collector (
      .clk_i,
      .rst_ni          (rst_n),
      .valid_i         (command_valid),
      .byte_i          (host_byte),
      .argument_count_i(ssd1306_pkg::argument_count(host_byte)),
      .execute_o       (execute),
      .opcode_o        (opcode),
      .arguments_o     (arguments)
  );

  ssd1306_registers u_registers (
      .clk_i,
      .rst_ni             (rst_n),
      .execute_i          (execute),
      .opcode_i           (opcode),
      .arguments_i        (arguments),
      .display_o          (display),
      .scroll_o           (scroll),
      .scroll_activate_o  (scroll_activate),
      .scroll_deactivate_o(scroll_deactivate),
      .segment_remap_o    (segment_remap),
      .contrast_o,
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
      .advance_i        (data_valid || read_done),
      .segment_remap_i  (segment_remap),
      .page_o           (page),
      .segment_o        (segment)
  );

  oled_mono_display #(
      .ClkHz        (ClkHz),
      .WakeUs       (WakeUs),
      .OscillatorKhz(ssd1306_pkg::OscillatorKhz),
      .DriveClocks  (ssd1306_pkg::DriveClocks)
  ) u_display (
      .clk_i,
      .rst_ni             (rst_n),
      .cl_i,
      .cls_i,
      .display_i          (display),
      .scroll_i           (scroll),
      .scroll_activate_i  (scroll_activate),
      .scroll_deactivate_i(scroll_deactivate),
      .host_write_i       (data_valid),
      .host_read_i        (read_done),
      .host_address_i     ({page, segment}),
      .host_data_i        (host_byte),
      .host_latch_o       (read_latch),
      .seg_o,
      .com_o,
      .fr_o,
      .dclk_o,
      .px_valid_o,
      .px_x_o,
      .px_y_o,
      .px_o
  );

endmodule
