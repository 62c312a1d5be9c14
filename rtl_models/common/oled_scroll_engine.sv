// One horizontal scroll step: rotates a block of the page RAM in place (SSD1306 10.2.1). In each
// page it first reads the columns that wrap round, then sweeps the range through a delay line.
module oled_scroll_engine #(
    parameter int MaxStep       = 1,    // columns
    parameter bit ContentScroll = 1'b0  // whether once_i is used
) (
    input logic clk_i,
    input logic rst_ni,

    input logic                     scrolling_i,  // low in reset; cuts a step short
    input logic                     step_i,
    input logic                     once_i,       // a step that needs no scrolling_i
    input oled_mono_pkg::rotation_t rotation_i,

    output logic       request_o,
    output logic [9:0] address_o,
    input  logic       grant_i,
    input  logic [7:0] read_data_i,
    output logic       write_o,
    output logic [7:0] write_data_o
);

  // A content scroll's block comes and goes with its command, so that chip works from a copy.
  oled_mono_pkg::rotation_t job, copy_q;
  logic accept, accepted_q, once_q, start, enabled;

  assign accept  = (step_i || once_i) && !request_o;
  assign job     = ContentScroll ? copy_q : rotation_i;
  assign start   = ContentScroll ? accepted_q : step_i;
  assign enabled = scrolling_i || (ContentScroll && once_q);

  always_ff @(posedge clk_i or negedge rst_ni) begin
    if (!rst_ni) once_q <= 1'b0;
    else if (accept) once_q <= once_i;
  end

  always_ff @(posedge clk_i) begin
    accepted_q <= accept;
    if (accept) copy_q <= rotation_i;
  end

  logic [2:0] page_q, step_columns;
  logic [6:0] segment_q, wrapping_segment;
  logic [8*MaxStep-1:0] delay_q;
  logic sweeping_q, read_q, at_edge, page_ends;

  assign step_columns = MaxStep > 1 ? job.step_columns : 3'd0;
  assign wrapping_segment = MaxStep == 1 ? job.to_segment :
                            job.left ? job.to_segment + 7'(step_columns) : job.to_segment - 7'(step_columns);
  assign at_edge = segment_q == job.to_segment;
  assign page_ends = grant_i && at_edge && sweeping_q;
  assign address_o = {page_q, segment_q};
  assign write_data_o = 8'(delay_q >> {step_columns, 3'b000});

  always_ff @(posedge clk_i) begin
    request_o <= enabled && (request_o ? !(page_ends && page_q == job.last_page) : start);
    if (!request_o || page_ends) begin
      page_q     <= request_o ? page_q + 3'd1 : job.first_page;
      segment_q  <= wrapping_segment;
      sweeping_q <= 1'b0;
    end else if (grant_i) begin
      if (at_edge) {sweeping_q, segment_q} <= {1'b1, job.from_segment};
      else segment_q <= segment_q + (job.left ? -7'd1 : 7'd1);
    end
    read_q  <= grant_i;
    write_o <= grant_i && sweeping_q;
    if (read_q) delay_q <= (8 * MaxStep)'({delay_q, read_data_i});
  end

endmodule
