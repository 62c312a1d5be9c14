// A core that drops every data byte, fails an assertion at A6h, and never finishes with A7h.
module moody (
    input logic res_n, cs_n, sclk, sdin, dc
);
  logic [7:0] ram[128];
  logic [6:0] shift;
  logic [2:0] i;
  wire [7:0] word = {shift, sdin};

  always @(posedge sclk or negedge res_n)
    if (!res_n) shift <= 0;
    else if (!cs_n) begin
      shift <= word[6:0];
      assert (word != 8'hA6) else $error("A6h at %0d", $time);
      if (word == 8'hA7) for (i = 0; i <= word[2:0]; i++) ram[0] = ram[0] + 1;
    end
endmodule
