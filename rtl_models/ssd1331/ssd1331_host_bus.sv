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
    output logic [15:0] word_o,           // on SPI, only the low byte counts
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
      .cs_ni,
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
      .cs_ni,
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

  logic valid, is_data;

  assign {valid, is_data} = is_parallel_i ? {parallel_valid, parallel_is_data} : {spi_valid, spi_is_data};

  always_ff @(posedge clk_i or negedge rst_ni) begin
    if (!rst_ni) {command_valid_o, data_valid_o} <= 2'b00;
    else {command_valid_o, data_valid_o} <= {valid && !is_data, valid && is_data};
  end

  always_ff @(posedge clk_i) begin
    if (valid) word_o <= {parallel_word[15:8], is_parallel_i ? parallel_word[7:0] : spi_byte};
  end

endmodule
