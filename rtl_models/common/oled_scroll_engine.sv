// One horizontal scroll step: rotates a block of the page RAM in place (SSD1306 10.2.1). In each
// page it first reads the columns that wrap round, then sweeps the range through a delay line.
module oled_scroll_engine #(
    parameter int MaxStep = 1
) (
    input logic clk_i,
    input logic rst_ni,

    input logic       start_i,
    input logic       abort_i,
    input logic       left_i,           // towards lower SEG
    input logic [2:0] first_page_i,
    input logic [2:0] last_page_i,
    input logic [6:0] first_segment_i,
    input logic [6:0] last_segment_i,
    input logic [2:0] step_i,           // columns less one, below MaxStep

    output logic       request_o,
    output logic [9:0] address_o,
    input  logic       grant_i,
    input  logic [7:0] read_data_i,
    output logic       write_o,
    output logic [7:0] write_data_o
);

  logic [2:0] page_q;
  logic [6:0] segment_q, wrapping_segment;
  logic [8*MaxStep-1:0] delay_q;
  logic sweeping_q, read_q;

  assign wrapping_segment = left_i ? first_segment_i + 7'(step_i) : last_segment_i - 7'(step_i);
  assign address_o        = {page_q, segment_q};
  assign write_data_o     = 8'(delay_q >> {step_i, 3'b000});

  always_ff @(posedge clk_i) if (read_q) delay_q <= (8 * MaxStep)'({delay_q, read_data_i});

  always_ff @(posedge clk_i or negedge rst_ni) begin
    if (!rst_ni) begin
      {request_o, sweeping_q, read_q, write_o} <= '0;
      page_q    <= '0;
      segment_q <= '0;
    end else if (abort_i) begin
      {request_o, sweeping_q, read_q, write_o} <= '0;
    end else begin
      read_q  <= grant_i;
      write_o <= grant_i && sweeping_q;
      if (start_i && !request_o) begin
        request_o <= first_page_i <= last_page_i && first_segment_i <= last_segment_i;
        page_q    <= first_page_i;
        segment_q <= wrapping_segment;
      end else if (grant_i) begin
        if (segment_q != (left_i ? first_segment_i : last_segment_i)) begin
          segment_q <= left_i ? segment_q - 7'd1 : segment_q + 7'd1;
        end else if (!sweeping_q) begin
          sweeping_q <= 1'b1;
          segment_q  <= left_i ? last_segment_i : first_segment_i;
        end else begin
          sweeping_q <= 1'b0;
          segment_q  <= wrapping_segment;
          page_q     <= page_q + 3'd1;
          request_o  <= page_q < last_page_i;
        end
      end
    end
  end

endmodule
