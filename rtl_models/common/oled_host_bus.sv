// The host's pins (SSD1306 table 8-1) as one stream of commands and data, whatever the bus.
module oled_host_bus #(
    parameter bit I2cReadsRam = 1'b0
) (
    input logic       clk_i,
    input logic       res_ni,  // the pin, for the flops that a bus strobe clocks
    input logic       rst_ni,
    input logic [2:0] bs_i,

    input  logic       cs_ni,
    input  logic       dc_i,
    input  logic       e_rd_i,
    input  logic       rw_wr_i,
    input  logic [7:0] d_i,
    output logic [7:0] d_o,
    output logic       d_oe_o,
    output logic       sda_low_o,

    output logic       command_valid_o,
    output logic       data_valid_o,
    output logic [7:0] byte_o,           // stands until the next one
    input  logic       display_off_i,
    input  logic [7:0] read_data_i,
    output logic       read_done_o
);

  logic spi_valid, spi_is_data, i2c_valid, i2c_is_data, parallel_valid, parallel_is_data;
  logic i2c_read_done, parallel_read_done;
  logic [7:0] spi_byte, i2c_byte, parallel_byte, status;

  assign status      = {1'b0, display_off_i, 6'd0};  // SSD1306 table 9-2
  assign read_done_o = i2c_read_done || parallel_read_done;

  oled_spi u_spi (
      .clk_i,
      .res_ni,
      .three_wire_i(bs_i[0]),
      .cs_ni,
      .sclk_i      (d_i[0]),
      .sdin_i      (d_i[1]),
      .dc_i,
      .valid_o     (spi_valid),
      .is_data_o   (spi_is_data),
      .byte_o      (spi_byte)
  );

  oled_i2c #(
      .ReadsRam(I2cReadsRam)
  ) u_i2c (
      .clk_i,
      .rst_ni,
      .enable_i   (bs_i[2:1] == 2'b01),
      .sa0_i      (dc_i),
      .scl_i      (d_i[0]),
      .sda_i      (d_i[1]),
      .sda_low_o,
      .valid_o    (i2c_valid),
      .is_data_o  (i2c_is_data),
      .byte_o     (i2c_byte),
      .status_i   (status),
      .read_data_i,
      .read_done_o(i2c_read_done)
  );

  // On a serial bus, the SH1106 lets E and R/W# be tied high (its table 1), which must not be a read.
  oled_parallel u_parallel (
      .clk_i,
      .res_ni,
      .rst_ni,
      .is_6800_i  (bs_i[2:1] != 2'b11),
      .cs_ni      (cs_ni || !bs_i[2]),
      .dc_i,
      .e_rd_i,
      .rw_wr_i,
      .d_i,
      .d_o,
      .d_oe_o,
      .valid_o    (parallel_valid),
      .is_data_o  (parallel_is_data),
      .word_o     (parallel_byte),
      .status_i   (status),
      .read_data_i,
      .read_done_o(parallel_read_done)
  );

  logic valid, is_data;
  logic [7:0] bus_byte;

  // SSD1306 table 7-1.
  assign {valid, is_data, bus_byte} = bs_i[2] ? {parallel_valid, parallel_is_data, parallel_byte} :
                                      bs_i[1] ? {i2c_valid, i2c_is_data, i2c_byte} :
                                                {spi_valid, spi_is_data, spi_byte};

  always_ff @(posedge clk_i or negedge rst_ni) begin
    if (!rst_ni) {command_valid_o, data_valid_o} <= 2'b00;
    else {command_valid_o, data_valid_o} <= {valid && !is_data, valid && is_data};
  end

  always_ff @(posedge clk_i) if (valid) byte_o <= bus_byte;

endmodule
