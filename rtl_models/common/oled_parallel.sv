// 6800 and 8080 buses (SSD1306 8.1.1, 8.1.2). An access lasts while CS# and the strobe are both
// active, so either of them may be the one that pulses. A serial bus ties E low: as 6800, that is idle.
module oled_parallel #(
    parameter int Width = 8
) (
    input logic clk_i,
    input logic res_ni,
    input logic rst_ni,
    input logic is_6800_i,

    input  logic             cs_ni,
    input  logic             dc_i,
    input  logic             e_rd_i,
    input  logic             rw_wr_i,
    input  logic [Width-1:0] d_i,
    output logic [Width-1:0] d_o,
    output logic             d_oe_o,

    output logic             valid_o,
    output logic             is_data_o,
    output logic [Width-1:0] word_o,
    input  logic [      7:0] status_i,
    input  logic [Width-1:0] read_data_i,
    output logic             read_done_o   // the host has taken read_data_i
);

  logic write_n, read;

  assign write_n = cs_ni || rw_wr_i || (is_6800_i && !e_rd_i);
  assign read    = !cs_ni && (is_6800_i ? e_rd_i && rw_wr_i : !e_rd_i);

  // Data holds for only 7 ns after a write, so the end of the access clocks it in.
  oled_word_crossing #(
      .Width(Width + 1)
  ) u_crossing (
      .strobe_i(write_n),
      .res_ni,
      .load_i  (1'b1),
      .word_i  ({dc_i, d_i}),
      .clk_i,
      .valid_o,
      .word_o  ({is_data_o, word_o})
  );

  // The bus is driven two to three clocks behind the access, which lies between tDHR and tOH.
  logic reading, was_reading, reads_data_q;

  oled_sync u_read_sync (
      .clk_i,
      .async_i   (read),
      .level_o   (reading),
      .previous_o(was_reading)
  );

  assign d_oe_o = was_reading && rst_ni;
  assign d_o    = reads_data_q ? read_data_i : Width'(status_i);

  always_ff @(posedge clk_i) begin
    // D/C# has been steady for a clock by now, and stays so until the access ends.
    if (reading && !was_reading) reads_data_q <= dc_i;
    read_done_o <= was_reading && !reading && reads_data_q;
  end

endmodule
