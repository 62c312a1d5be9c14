// The host's pins (tables 3 and 4) as one stream of commands and data, whatever the bus.
module ssd1331_host_bus (
    input logic clk_i,
    input logic res_ni,  // the pin, for the flops that a bus strobe clocks
    input logic rst_ni,
    input logic is_parallel_i,
    input logic is_6800_i,

    input  logic        cs_ni,
    input  logic        dc_i,
    input  logic        e_rd_i,
    input  logic        rw_wr_i,
    input  logic [15:0] d_i,
    output logic [15:0] d_o,
    output logic        d_oe_o,

    output logic        command_valid_o,
    output logic        data_valid_o,
    output logic [15:0] word_o,
    input  logic [15:0] read_data_i,
    output logic        read_done_o
);

  logic spi_valid, spi_is_data, parallel_valid, parallel_is_data;
  logic [7:0] spi_byte;
  logic [15:0] parallel_word;

  oled_spi u_spi (
      .clk_i,
      .res_ni,
      .three_wire_i(1'b0),
      .cs_ni       (cs_ni || is_parallel_i),
      .sclk_i      (d_i[0]),
      .sdin_i      (d_i[1]),
      .dc_i,
      .valid_o     (spi_valid),
      .is_data_o   (spi_is_data),
      .byte_o      (spi_byte)
  );

  oled_parallel #(
      .Width(16)
  ) u_parallel (
      .clk_i,
      .res_ni,
      .rst_ni,
      .is_6800_i,
      .cs_ni    (cs_ni || !is_parallel_i),
      .dc_i,
      .e_rd_i,
      .rw_wr_i,
      .d_i,
      .d_o,
      .d_oe_o,
      .valid_o  (parallel_valid),
      .is_data_o(parallel_is_data),
      .word_o   (parallel_word),
      .status_i (8'h00),  // the datasheet defines no status bit
      .read_data_i,
      .read_done_o
  );

  always_ff @(posedge clk_i or negedge rst_ni) begin
    if (!rst_ni) {command_valid_o, data_valid_o} <= 2'b00;
    else if (spi_valid) {command_valid_o, data_valid_o} <= {!spi_is_data, spi_is_data};
    else if (parallel_valid) {command_valid_o, data_valid_o} <= {!parallel_is_data, parallel_is_data};
    else {command_valid_o, data_valid_o} <= 2'b00;
  end

  always_ff @(posedge clk_i) begin
    if (spi_valid) word_o <= 16'(spi_byte);
    if (parallel_valid) word_o <= parallel_word;
  end

endmodule
