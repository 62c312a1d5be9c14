// Powers up as zeros, with the chip selected until its own reset ends. It pulses `reset`, sleeps, and then
// sends three commands and a data byte, in the forms of several buses at once.
module sleeper (
    input  logic fast, clk, enable,
    output logic reset, cs_n, sclk, sclk9, sdin, strobe,
    output logic [8:0] word
);
  localparam int Sleep = 100_000;
  localparam logic [35:0] Words = {9'h0E3, 9'h0E3, 9'h0AF, 9'h15A};
  logic [2:0] booted;
  int tick, index, phase;
  logic sending;

  assign sending = tick >= Sleep && index < 4;
  assign index = (tick - Sleep) / 24;
  assign phase = (tick - Sleep) % 24;

  always_ff @(posedge fast) booted <= {booted[1:0], enable};

  always_ff @(posedge clk)
    if (booted[2]) begin
      tick <= tick + 1;
      reset <= tick >= 10 && tick < 20;
      cs_n <= !sending;
      if (sending) word <= Words[9*(3-index)+:9];
      sdin <= sending && phase inside {[2 : 19]} && word[9-phase/2];
      sclk <= sending && phase inside {[4 : 19]} && phase[0];
      sclk9 <= sending && phase inside {[2 : 19]} && phase[0];
      strobe <= sending && phase == 10;
      if (index == 5) $finish;
    end
endmodule
