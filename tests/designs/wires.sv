// Shows what reaches its pads, and misbehaves on demand.
module ssd1306 (
    input  logic [15:0] d,
    input  logic [ 3:0] bs,
    input  logic        cs_n,
    input  logic        dc,
    input  logic        e_rd,
    input  logic        rw_wr,
    input  logic        cl,
    input  logic        finish,
    input  logic        fatal,
    input  logic        ring,
    output logic [23:0] seen
);
  logic [127:0] lines[64];
  logic loop;

  initial begin
    for (int i = 0; i < 64; i++) lines[i] = '0;
    lines[19][5] = 1'b1;
  end
  assign seen = {bs, cs_n, dc, e_rd, rw_wr, d};
  assign loop = ring && !loop;
  always @(posedge cl) begin
    if (finish) $finish;
    if (fatal) $fatal(1, "out of cheese");
  end
endmodule
