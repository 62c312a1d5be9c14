// Sends 8D 14 AF and the data byte 55 over 4-wire SPI. `Habit` chooses what else it does.
module habits #(
    parameter int Habit = 0
) (
    input  logic clk, rst, enable,
    output logic res_n = 1, sclk, sdin, dc, led, forgotten
);
  localparam int Plain = 0, LateByte = 1, Asserts = 2, Loops = 3, ShortReset = 4, DcFromSclk = 5, Counts = 6;
  localparam int Wait = 3_000_000;
  localparam logic [39:0] Bytes = {32'h8D_14_AF_55, 8'hE3};

  logic [31:0] blink;
  always @(posedge clk) blink <= blink + 1;
  assign led = blink[31];

  // SCLK first rises at the first edge of the clock, unless there is a reset to wait for.
  int step, waited, start;
  longint ticks;
  wire is_ready = enable && !rst && (Habit != ShortReset || start == 40);
  wire sends_late = Habit == LateByte && waited == Wait;
  always @(posedge clk) begin
    if (is_ready && step < (sends_late ? 80 : 64)) step <= step + 1;
    if (Habit == LateByte && step == 64 && waited < Wait) waited <= waited + 1;
    if (Habit == Counts) ticks <= ticks + 1;
  end
  assign sclk = step[0];
  assign sdin = (step < 80 && Bytes[39-step/2]) ^ (ticks == '1);

  int bits;
  always @(posedge sclk) bits <= bits + 1;
  assign dc = Habit == DcFromSclk ? bits >= 24 : step >= 48 && step < 64;

  always @(negedge clk)
    if (Habit == ShortReset && !rst) begin
      if (start < 40) start <= start + 1;
      res_n <= start >= 2;
    end

  always @(posedge clk)
    if (Habit == Asserts) begin
      assert (!rst);
      unique case (step) 99: $display("never"); endcase
      assert (step != 60) else $error("step 60 at %0d ns", $time);
    end

  logic [3:0] i;
  always @(posedge clk) if (Habit == Loops && step == 60) for (i = 0; i <= step[5:2]; i++) ticks = ticks * 3 + 1;
endmodule
