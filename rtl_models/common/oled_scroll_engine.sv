// One horizontal scroll step: rotates a block of the page RAM in place (SSD1306 10.2.1). In each
// page it first reads the columns that wrap round, then sweeps the range through a delay line.
module oled_scroll_engine #(
    parameter int MaxStep = 1  // columns
) (
    input logic clk_i,
    input logic rst_ni,

    input logic                     start_i,
    input logic                     stop_i,
    input oled_mono_pkg::rotation_t rotation_i,  // taken at start_i

    output logic       request_o,
    output logic [9:0] address_o,
    input  logic       grant_i,
    input  logic [7:0] read_data_i,
    output logic       write_o,
    output logic [7:0] write_data_o
);

  oled_mono_pkg::rotation_t job_q;
  logic [2:0] page_q;
  logic [6:0] segment_q, sweep_start, sweep_end, wrapping_segment;
  logic [8*MaxStep-1:0] delay_q;
  logic accept, starting_q, sweeping_q, read_q;

  assign accept = start_i && !stop_i && !request_o;
  assign sweep_start = job_q.left ? job_q.last_segment : job_q.first_segment;
  assign sweep_end = job_q.left ? job_q.first_segment : job_q.last_segment;
  assign wrapping_segment = job_q.left ? job_q.first_segment + 7'(job_q.step_columns) :
                                         job_q.last_segment - 7'(job_q.step_columns);
  assign address_o = {page_q, segment_q};
  assign write_data_o = 8'(delay_q >> {job_q.step_columns, 3'b000});

  always_ff @(posedge clk_i) begin
    if (accept) job_q <= rotation_i;
    if (read_q) delay_q <= (8 * MaxStep)'({delay_q, read_data_i});
  end

  always_ff @(posedge clk_i or negedge rst_ni) begin
    if (!rst_ni) begin
      {starting_q, request_o, sweeping_q, read_q, write_o} <= '0;
      page_q    <= '0;
      segment_q <= '0;
    end else if (stop_i && job_q.continuous) begin
      {starting_q, request_o, sweeping_q, read_q, write_o} <= '0;
    end else begin
      starting_q <= accept;
      read_q     <= grant_i;
      write_o    <= grant_i && sweeping_q;
      if (starting_q) begin
        request_o <= job_q.first_page <= job_q.last_page &&
                     job_q.first_segment <= job_q.last_segment;
        page_q    <= job_q.first_page;
        segment_q <= wrapping_segment;
      end else if (grant_i) begin
        if (segment_q != sweep_end) begin
          segment_q <= job_q.left ? segment_q - 7'd1 : segment_q + 7'd1;
        end else if (!sweeping_q) begin
          sweeping_q <= 1'b1;
          segment_q  <= sweep_start;
        end else begin
          sweeping_q <= 1'b0;
          segment_q  <= wrapping_segment;
          page_q     <= page_q + 3'd1;
          request_o  <= page_q < job_q.last_page;
        end
      end
    end
  end

endmodule
