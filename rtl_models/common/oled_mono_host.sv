// The host's side of a monochrome chip: reset, the bus that BS selects, and whole commands.
module oled_mono_host #(
    parameter int MaxArguments = 6,
    parameter bit ThreeWireSpi = 1'b1,
    parameter bit I2cReadsRam  = 1'b0
) (
    input  logic       clk_i,
    input  logic       res_ni,
    output logic       rst_no,
    input  logic [2:0] bs_i,

    input  logic       cs_ni,
    input  logic       dc_i,
    input  logic       e_rd_i,
    input  logic       rw_wr_i,
    input  logic [7:0] d_i,
    output logic [7:0] d_o,
    output logic       d_oe_o,
    output logic       sda_low_o,

    output logic [7:0] byte_o,
    output logic       write_o,       // byte_o is for the RAM
    output logic       read_o,        // the host has taken read_data_i
    input  logic [7:0] read_data_i,
    input  logic       display_on_i,

    input  logic [               2:0] argument_count_i,  // if byte_o were an opcode
    output logic                      execute_o,
    output logic [               7:0] opcode_o,
    output logic [8*MaxArguments-1:0] arguments_o
);

  logic command_valid;
  logic [2:0] unused_index;

  oled_reset_sync u_reset (
      .clk_i,
      .res_ni,
      .rst_no
  );

  oled_host_bus #(
      .I2cReadsRam(I2cReadsRam)
  ) u_bus (
      .clk_i,
      .res_ni,
      .rst_ni         (rst_no),
      .bs_i           ({bs_i[2:1], ThreeWireSpi && bs_i[0]}),
      .cs_ni,
      .dc_i,
      .e_rd_i,
      .rw_wr_i,
      .d_i,
      .d_o,
      .d_oe_o,
      .sda_low_o,
      .command_valid_o(command_valid),
      .data_valid_o   (write_o),
      .byte_o,
      .display_off_i  (!display_on_i),
      .read_data_i,
      .read_done_o    (read_o)
  );

  oled_command_collector #(
      .MaxArguments(MaxArguments),
      .CountWidth  (3)
  ) u_collector (
      .clk_i,
      .rst_ni (rst_no),
      .valid_i(command_valid),
      .byte_i (byte_o),
      .argument_count_i,
      .index_o(unused_index),
      .execute_o,
      .opcode_o,
      .arguments_o
  );

endmodule
