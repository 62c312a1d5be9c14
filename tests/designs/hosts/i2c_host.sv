// Sends 8D 14 AF and three data bytes, and fails unless each byte is acknowledged. Like many FPGA designs, it
// makes its own reset, and its lines are low until then. A bit takes four clocks.
module i2c_host #(
    parameter bit PushPull = 0,
    parameter bit HastyStop = 0  // SDA falls for the STOP in the clock in which SCL rises
) (
    input  logic clk,
    inout  wire  scl_pad,
    inout  wire  sda_pad,
    input  logic sda_in,
    output logic sda_out
);
  localparam logic [87:0] Bytes = 88'h78_80_8D_80_14_80_AF_40_12_34_56;
  logic [3:0] boot;
  logic scl, sda;
  int tick, slot, index, place;

  assign scl_pad = scl ? 1'bz : 1'b0;
  assign sda_pad = !sda || PushPull ? sda : 1'bz;
  assign sda_out = sda;
  assign slot = tick / 4 - 1;
  assign index = slot / 9;
  assign place = slot % 9;

  always_ff @(posedge clk) begin
    if (boot != 15) begin
      boot <= boot + 1;
      if (boot == 3) {scl, sda} <= 2'b11;
    end else begin
      tick <= tick + 1;
      if (slot < 0) sda <= 0;
      else if (index < 11)
        case (tick % 4)
          0: scl <= 0;
          1: sda <= place == 8 || Bytes[87-8*index-place];
          2: scl <= 1;
          3: if (place == 8 && !PushPull && (sda_in || sda_pad && scl_pad && `INOUT)) $fatal(1, "no ACK");
        endcase
      else if (place == 0) {scl, sda} <= {tick % 4 > 1, tick % 4 <= int'(HastyStop)};
      else if (place == 1) sda <= 1;
      else $finish;
    end
  end
endmodule
