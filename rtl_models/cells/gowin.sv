// Gowin. Its BUFG, IBUF, OBUF and IOBUF are in xilinx.sv, and its OSCH and GSR in ecp5.sv.

// ODIV_SEL sets the oscillator's rate, and not the output's.
module rPLL #(
    parameter IDIV_SEL = 0, FBDIV_SEL = 0, DYN_SDIV_SEL = 2, PSDA_SEL = "0000", CLKOUTD_SRC = "CLKOUT",
        DYN_IDIV_SEL = "false", DYN_FBDIV_SEL = "false", CLKOUT_BYPASS = "false", CLKOUTP_BYPASS = "false",
        CLKOUTD_BYPASS = "false",
    parameter FCLKIN = 0, DEVICE = 0, ODIV_SEL = 0, DYN_ODIV_SEL = 0, DYN_DA_EN = 0, DUTYDA_SEL = 0,
        CLKOUT_FT_DIR = 0, CLKOUTP_FT_DIR = 0, CLKOUT_DLY_STEP = 0, CLKOUTP_DLY_STEP = 0, CLKFB_SEL = 0,
        CLKOUTD3_SRC = 0
) (
    input wire [5:0] FBDSEL, IDSEL, ODSEL,
    input wire [3:0] PSDA, DUTYDA, FDLY,
    input wire CLKIN, CLKFB, RESET, RESET_P,
    output wire CLKOUT, CLKOUTP, CLKOUTD, CLKOUTD3, LOCK
);
  localparam real RATIO = (FBDIV_SEL + 1.0) / (IDIV_SEL + 1.0);
  localparam real OUT = CLKOUT_BYPASS == "true" ? 1.0 : RATIO, OUTP = CLKOUTP_BYPASS == "true" ? 1.0 : RATIO;
  localparam real OUTD = CLKOUTD_BYPASS == "true" ? 1.0 : (CLKOUTD_SRC == "CLKOUTP" ? OUTP : OUT) / DYN_SDIV_SEL;
  wire reset = RESET | RESET_P;
  initial
    if (DYN_IDIV_SEL == "true" || DYN_FBDIV_SEL == "true")
      $fatal(1, "%m: dividers that are set at run time are not modelled");
  oledcheck_lock u_lock (.reference(CLKIN), .reset(reset), .locked(LOCK));
  oledcheck_clock #(.PORT("CLKOUT"), .RATIO(OUT)) u_clkout (.runs(!reset), .clock(CLKOUT));
  oledcheck_clock #(.PORT("CLKOUTP"), .RATIO(OUTP), .DEGREES(PSDA_SEL > "0100" && PSDA_SEL <= "1100" ? 180.0 : 0.0))
      u_clkoutp (.runs(!reset), .clock(CLKOUTP));
  oledcheck_clock #(.PORT("CLKOUTD"), .RATIO(OUTD)) u_clkoutd (.runs(!reset), .clock(CLKOUTD));
  oledcheck_clock #(.PORT("CLKOUTD3"), .RATIO(OUT / 3.0)) u_clkoutd3 (.runs(!reset), .clock(CLKOUTD3));
endmodule

// ODIV_SEL sets the oscillator's rate, and not the output's.
module PLLVR #(
    parameter IDIV_SEL = 0, FBDIV_SEL = 0, DYN_SDIV_SEL = 2, PSDA_SEL = "0000", CLKOUTD_SRC = "CLKOUT",
        DYN_IDIV_SEL = "false", DYN_FBDIV_SEL = "false", CLKOUT_BYPASS = "false", CLKOUTP_BYPASS = "false",
        CLKOUTD_BYPASS = "false",
    parameter FCLKIN = 0, DEVICE = 0, ODIV_SEL = 0, DYN_ODIV_SEL = 0, DYN_DA_EN = 0, DUTYDA_SEL = 0,
        CLKOUT_FT_DIR = 0, CLKOUTP_FT_DIR = 0, CLKOUT_DLY_STEP = 0, CLKOUTP_DLY_STEP = 0, CLKFB_SEL = 0,
        CLKOUTD3_SRC = 0
) (
    input wire [5:0] FBDSEL, IDSEL, ODSEL,
    input wire [3:0] PSDA, DUTYDA, FDLY,
    input wire CLKIN, CLKFB, RESET, RESET_P, VREN,
    output wire CLKOUT, CLKOUTP, CLKOUTD, CLKOUTD3, LOCK
);
  localparam real RATIO = (FBDIV_SEL + 1.0) / (IDIV_SEL + 1.0);
  localparam real OUT = CLKOUT_BYPASS == "true" ? 1.0 : RATIO, OUTP = CLKOUTP_BYPASS == "true" ? 1.0 : RATIO;
  localparam real OUTD = CLKOUTD_BYPASS == "true" ? 1.0 : (CLKOUTD_SRC == "CLKOUTP" ? OUTP : OUT) / DYN_SDIV_SEL;
  wire reset = RESET | RESET_P;
  initial
    if (DYN_IDIV_SEL == "true" || DYN_FBDIV_SEL == "true")
      $fatal(1, "%m: dividers that are set at run time are not modelled");
  oledcheck_lock u_lock (.reference(CLKIN), .reset(reset), .locked(LOCK));
  oledcheck_clock #(.PORT("CLKOUT"), .RATIO(OUT)) u_clkout (.runs(!reset), .clock(CLKOUT));
  oledcheck_clock #(.PORT("CLKOUTP"), .RATIO(OUTP), .DEGREES(PSDA_SEL > "0100" && PSDA_SEL <= "1100" ? 180.0 : 0.0))
      u_clkoutp (.runs(!reset), .clock(CLKOUTP));
  oledcheck_clock #(.PORT("CLKOUTD"), .RATIO(OUTD)) u_clkoutd (.runs(!reset), .clock(CLKOUTD));
  oledcheck_clock #(.PORT("CLKOUTD3"), .RATIO(OUT / 3.0)) u_clkoutd3 (.runs(!reset), .clock(CLKOUTD3));
endmodule

module OSC #(
    parameter FREQ_DIV = 100, DEVICE = "GW1N-4"
) (
    output wire OSCOUT
);
  localparam bit IS_GW1N4 = DEVICE == "GW1N-4" || DEVICE == "GW1N-4B" || DEVICE == "GW1NR-4" || DEVICE == "GW1NR-4B"
      || DEVICE == "GW1NRF-4B" || DEVICE == "GW1N-4D" || DEVICE == "GW1NR-4D";
  oledcheck_clock #(.PORT("OSCOUT"), .HZ((IS_GW1N4 ? 210.0e6 : 250.0e6) / FREQ_DIV))
      u_oscout (.runs(1'b1), .clock(OSCOUT));
endmodule

module OSCZ #(
    parameter FREQ_DIV = 100,
    parameter S_RATE = 0, DEVICE = 0
) (
    input wire OSCEN,
    output wire OSCOUT
);
  oledcheck_clock #(.PORT("OSCOUT"), .HZ(250.0e6 / FREQ_DIV)) u_oscout (.runs(OSCEN), .clock(OSCOUT));
endmodule

module CLKDIV #(
    parameter DIV_MODE = "2",
    parameter GSREN = 0
) (
    input wire HCLKIN, RESETN, CALIB,
    output wire CLKOUT
);
  localparam int HALVES = DIV_MODE == "3.5" ? 7 : 2 * int'(4'(DIV_MODE));
  oledcheck_divider #(.HALVES(HALVES)) u_divider (.source(HCLKIN), .reset(!RESETN), .clock(CLKOUT));
endmodule

module TBUF (
    output wire O,
    input wire I, OEN
);
  assign O = OEN ? 1'bz : I;
endmodule
