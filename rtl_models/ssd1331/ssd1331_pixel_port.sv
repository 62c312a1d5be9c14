// Packs the host's words into pixels, and unpacks pixels for its reads (table 9, figure 11).
module ssd1331_pixel_port (
    input logic                 clk_i,
    input logic                 rst_ni,
    input ssd1331_pkg::format_e format_i,

    input  logic        command_i,
    input  logic        write_i,
    input  logic [15:0] word_i,
    input  logic        read_i,     // the host has taken word_o
    output logic [15:0] word_o,

    output logic        ram_write_o,
    output logic [15:0] ram_pixel_o,
    output logic        ram_read_o,
    input  logic [15:0] ram_pixel_i   // a clock after ram_read_o
);

  logic [1:0] last_word, written_q, read_q;  // words of this pixel so far
  logic primed_q, load_q;
  logic [8:0] previous_q;
  logic [4:0] earlier_q;
  logic [15:0] latch_q;

  always_comb begin
    case (format_i)
      ssd1331_pkg::Format1, ssd1331_pkg::Format9Bit: last_word = 2'd1;
      ssd1331_pkg::Format2: last_word = 2'd2;
      default: last_word = 2'd0;
    endcase
  end

  assign ram_write_o = write_i && written_q == last_word;
  assign ram_read_o  = read_i && (!primed_q || read_q == last_word);

  always_ff @(posedge clk_i or negedge rst_ni) begin
    if (!rst_ni) begin
      {written_q, primed_q} <= '0;
    end else if (command_i) begin
      {written_q, primed_q} <= '0;
    end else if (write_i) begin
      written_q <= ram_write_o ? 2'd0 : written_q + 2'd1;
      primed_q  <= 1'b0;
    end else if (read_i) begin
      primed_q <= 1'b1;
    end
  end

  always_ff @(posedge clk_i) begin
    if (write_i) {earlier_q, previous_q} <= {previous_q[5:1], word_i[8:0]};
    if (read_i) read_q <= ram_read_o ? 2'd0 : read_q + 2'd1;
    load_q <= ram_read_o;
    if (load_q) latch_q <= ram_pixel_i;
  end

  always_comb begin
    case (format_i)
      ssd1331_pkg::Format256: begin
        ram_pixel_o = {word_i[7:5], {2{word_i[7]}}, word_i[4:2], {3{word_i[4]}}, word_i[1:0], {3{word_i[1]}}};
        word_o      = 16'({latch_q[15:13], latch_q[10:8], latch_q[4:3]});
      end
      ssd1331_pkg::Format1: begin
        ram_pixel_o = {previous_q[7:0], word_i[7:0]};
        word_o      = {8'd0, read_q[0] ? latch_q[7:0] : latch_q[15:8]};
      end
      ssd1331_pkg::Format2: begin
        ram_pixel_o = {earlier_q, previous_q[5:0], word_i[5:1]};
        word_o      = {10'd0, read_q[0] ? latch_q[10:5] : {read_q[1] ? latch_q[4:0] : latch_q[15:11], 1'b0}};
      end
      ssd1331_pkg::Format9Bit: begin
        ram_pixel_o = {previous_q[8:4], previous_q[2:0], word_i[8:1]};
        word_o      = {7'd0, read_q[0] ? {latch_q[7:0], 1'b0} : {latch_q[15:11], 1'b0, latch_q[10:8]}};
      end
      default: begin
        ram_pixel_o = word_i;
        word_o      = latch_q;
      end
    endcase
  end

endmodule
