// The host's pins (SSD1306 table 8-1) as one stream of commands and data, whatever the bus.
module oled_host_bus #(
    parameter int Width = 8  // of the widest parallel bus; serial bytes are zero-extended
) (
    input logic           clk_i,
    input logic           res_ni,  // the pin, for the flops that a bus strobe clocks
    input logic           rst_ni,
    input oled_pkg::bus_e bus_i,

    input  logic             cs_ni,
    input  logic             dc_i,
    input  logic             e_rd_i,
    input  logic             rw_wr_i,
    input  logic [Width-1:0] d_i,
    output logic [Width-1:0] d_o,
    output logic             d_oe_o,
    output logic             sda_low_o,

    output logic             command_valid_o,
    output logic             data_valid_o,
    output logic [Width-1:0] word_o,
    input  logic [      7:0] status_i,
    input  logic [Width-1:0] read_data_i,
    output logic             read_done_o
);

  logic is_spi, is_parallel;

  assign is_spi      = bus_i == oled_pkg::BusSpi4 || bus_i == oled_pkg::BusSpi3;
  assign is_parallel = bus_i == oled_pkg::Bus6800 || bus_i == oled_pkg::Bus8080;

  logic spi_valid, spi_is_data, i2c_valid, i2c_is_data, parallel_valid, parallel_is_data;
  logic [7:0] spi_byte, i2c_byte;
  logic [Width-1:0] parallel_word;

  oled_spi u_spi (
      .clk_i,
      .res_ni,
      .three_wire_i(bus_i == oled_pkg::BusSpi3),
      .cs_ni       (cs_ni || !is_spi),
      .sclk_i      (d_i[0]),
      .sdin_i      (d_i[1]),
      .dc_i,
      .valid_o     (spi_valid),
      .is_data_o   (spi_is_data),
      .byte_o      (spi_byte)
  );

  oled_i2c u_i2c (
      .clk_i,
      .rst_ni,
      .enable_i (bus_i == oled_pkg::BusI2c),
      .sa0_i    (dc_i),
      .scl_i    (d_i[0]),
      .sda_i    (d_i[1]),
      .sda_low_o,
      .valid_o  (i2c_valid),
      .is_data_o(i2c_is_data),
      .byte_o   (i2c_byte),
      .status_i
  );

  oled_parallel #(
      .Width(Width)
  ) u_parallel (
      .clk_i,
      .res_ni,
      .rst_ni,
      .is_6800_i(bus_i == oled_pkg::Bus6800),
      .cs_ni    (cs_ni || !is_parallel),
      .dc_i,
      .e_rd_i,
      .rw_wr_i,
      .d_i,
      .d_o,
      .d_oe_o,
      .valid_o  (parallel_valid),
      .is_data_o(parallel_is_data),
      .word_o   (parallel_word),
      .status_i,
      .read_data_i,
      .read_done_o
  );

  always_ff @(posedge clk_i or negedge rst_ni) begin
    if (!rst_ni) begin
      {command_valid_o, data_valid_o} <= 2'b00;
      word_o <= '0;
    end else if (spi_valid) begin
      {command_valid_o, data_valid_o} <= {!spi_is_data, spi_is_data};
      word_o <= Width'(spi_byte);
    end else if (i2c_valid) begin
      {command_valid_o, data_valid_o} <= {!i2c_is_data, i2c_is_data};
      word_o <= Width'(i2c_byte);
    end else if (parallel_valid) begin
      {command_valid_o, data_valid_o} <= {!parallel_is_data, parallel_is_data};
      word_o <= parallel_word;
    end else begin
      {command_valid_o, data_valid_o} <= 2'b00;
    end
  end

endmodule
