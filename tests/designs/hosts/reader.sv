// Writes A5h over 8080 and reads it back, in clocks of 10 ns. It then writes what it sampled `delay` clocks
// after RD# fell, so the result shows in RAM. RD# is low for 160 ns.
module reader (
    input  logic       clk,
    input  logic [7:0] delay,
    input  logic       eager,  // drives D again as RD# rises
    inout  wire  [7:0] data,
    input  logic [7:0] data_in,
    output logic [7:0] data_out,
    output logic       drive,
    output logic       cs_n, dc, wr_n, rd_n
);
  int tick, access, phase;
  logic [7:0] sampled;
  logic is_read, strobe;

  assign access = tick / 50;
  assign phase = tick % 50;
  assign is_read = access inside {5, 6};  // the first is the dummy read
  assign strobe = access > 0 && phase >= 10 && phase < 26;
  assign data = drive ? data_out : 'z;

  always_ff @(posedge clk) begin
    tick <= tick + 1;
    cs_n <= access == 0;
    dc <= access inside {2, 5, 6, 9};
    wr_n <= !(strobe && !is_read);
    rd_n <= !(strobe && is_read);
    drive <= !is_read || eager && phase >= 26;
    case (access)
      2: data_out <= 8'hA5;
      3: data_out <= 8'h00;  // column 0
      4, 8: data_out <= 8'h10;
      7: data_out <= 8'h01;
      9: data_out <= sampled;
      default: data_out <= 8'hE3;
    endcase
    if (access == 6 && phase == 10 + 32'(delay)) sampled <= `SAMPLED;
    if (access == 10) $finish;
  end
endmodule
