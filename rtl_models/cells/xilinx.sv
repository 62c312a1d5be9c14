// Xilinx 7-series.

module MMCME2_BASE #(
    parameter CLKFBOUT_MULT_F = 5.0, DIVCLK_DIVIDE = 1, CLKOUT0_DIVIDE_F = 1.0, CLKOUT1_DIVIDE = 1,
        CLKOUT2_DIVIDE = 1, CLKOUT3_DIVIDE = 1, CLKOUT4_DIVIDE = 1, CLKOUT5_DIVIDE = 1, CLKOUT6_DIVIDE = 1,
        CLKOUT0_PHASE = 0.0, CLKOUT1_PHASE = 0.0, CLKOUT2_PHASE = 0.0, CLKOUT3_PHASE = 0.0,
        CLKOUT4_PHASE = 0.0, CLKOUT5_PHASE = 0.0, CLKOUT6_PHASE = 0.0, CLKOUT4_CASCADE = "FALSE",
    parameter BANDWIDTH = 0, CLKFBOUT_PHASE = 0, CLKIN1_PERIOD = 0, REF_JITTER1 = 0, STARTUP_WAIT = 0,
        CLKOUT0_DUTY_CYCLE = 0, CLKOUT1_DUTY_CYCLE = 0, CLKOUT2_DUTY_CYCLE = 0, CLKOUT3_DUTY_CYCLE = 0,
        CLKOUT4_DUTY_CYCLE = 0, CLKOUT5_DUTY_CYCLE = 0, CLKOUT6_DUTY_CYCLE = 0
) (
    input wire CLKIN1, CLKFBIN, RST, PWRDWN,
    output wire CLKOUT0, CLKOUT1, CLKOUT2, CLKOUT3, CLKOUT4, CLKOUT5, CLKOUT6, CLKFBOUT, LOCKED, CLKFBOUTB,
        CLKOUT0B, CLKOUT1B, CLKOUT2B, CLKOUT3B
);
  localparam real VCO = 1.0 * CLKFBOUT_MULT_F / DIVCLK_DIVIDE;
  wire reset = RST | PWRDWN;
  oledcheck_lock u_lock (.reference(CLKIN1), .reset(reset), .locked(LOCKED));
  oledcheck_clock #(.PORT("CLKOUT0"), .RATIO(VCO / CLKOUT0_DIVIDE_F), .DEGREES(CLKOUT0_PHASE))
      u_clkout0 (.runs(!reset), .clock(CLKOUT0));
  oledcheck_clock #(.PORT("CLKOUT1"), .RATIO(VCO / CLKOUT1_DIVIDE), .DEGREES(CLKOUT1_PHASE))
      u_clkout1 (.runs(!reset), .clock(CLKOUT1));
  oledcheck_clock #(.PORT("CLKOUT2"), .RATIO(VCO / CLKOUT2_DIVIDE), .DEGREES(CLKOUT2_PHASE))
      u_clkout2 (.runs(!reset), .clock(CLKOUT2));
  oledcheck_clock #(.PORT("CLKOUT3"), .RATIO(VCO / CLKOUT3_DIVIDE), .DEGREES(CLKOUT3_PHASE))
      u_clkout3 (.runs(!reset), .clock(CLKOUT3));
  oledcheck_clock #(.PORT("CLKOUT4"), .RATIO(VCO / CLKOUT4_DIVIDE / (CLKOUT4_CASCADE == "TRUE" ? CLKOUT6_DIVIDE : 1)),
      .DEGREES(CLKOUT4_PHASE))
      u_clkout4 (.runs(!reset), .clock(CLKOUT4));
  oledcheck_clock #(.PORT("CLKOUT5"), .RATIO(VCO / CLKOUT5_DIVIDE), .DEGREES(CLKOUT5_PHASE))
      u_clkout5 (.runs(!reset), .clock(CLKOUT5));
  oledcheck_clock #(.PORT("CLKOUT6"), .RATIO(VCO / CLKOUT6_DIVIDE), .DEGREES(CLKOUT6_PHASE))
      u_clkout6 (.runs(!reset), .clock(CLKOUT6));
  oledcheck_clock #(.PORT("CLKFBOUT"), .RATIO(1.0 / DIVCLK_DIVIDE))
      u_clkfbout (.runs(!reset), .clock(CLKFBOUT));
  assign CLKOUT0B = !CLKOUT0, CLKOUT1B = !CLKOUT1;
  assign CLKOUT2B = !CLKOUT2, CLKOUT3B = !CLKOUT3, CLKFBOUTB = !CLKFBOUT;
endmodule

module MMCME2_ADV #(
    parameter CLKFBOUT_MULT_F = 5.0, DIVCLK_DIVIDE = 1, CLKOUT0_DIVIDE_F = 1.0, CLKOUT1_DIVIDE = 1,
        CLKOUT2_DIVIDE = 1, CLKOUT3_DIVIDE = 1, CLKOUT4_DIVIDE = 1, CLKOUT5_DIVIDE = 1, CLKOUT6_DIVIDE = 1,
        CLKOUT0_PHASE = 0.0, CLKOUT1_PHASE = 0.0, CLKOUT2_PHASE = 0.0, CLKOUT3_PHASE = 0.0,
        CLKOUT4_PHASE = 0.0, CLKOUT5_PHASE = 0.0, CLKOUT6_PHASE = 0.0, CLKOUT4_CASCADE = "FALSE",
    parameter BANDWIDTH = 0, CLKFBOUT_PHASE = 0, CLKIN1_PERIOD = 0, REF_JITTER1 = 0, STARTUP_WAIT = 0,
        CLKOUT0_DUTY_CYCLE = 0, CLKOUT1_DUTY_CYCLE = 0, CLKOUT2_DUTY_CYCLE = 0, CLKOUT3_DUTY_CYCLE = 0,
        CLKOUT4_DUTY_CYCLE = 0, CLKOUT5_DUTY_CYCLE = 0, CLKOUT6_DUTY_CYCLE = 0, CLKIN2_PERIOD = 0,
        REF_JITTER2 = 0, COMPENSATION = 0, IS_CLKINSEL_INVERTED = 0, IS_PWRDWN_INVERTED = 0,
        IS_RST_INVERTED = 0, IS_PSEN_INVERTED = 0, IS_PSINCDEC_INVERTED = 0, SS_EN = 0, SS_MODE = 0,
        SS_MOD_PERIOD = 0, CLKFBOUT_USE_FINE_PS = 0, CLKOUT0_USE_FINE_PS = 0, CLKOUT1_USE_FINE_PS = 0,
        CLKOUT2_USE_FINE_PS = 0, CLKOUT3_USE_FINE_PS = 0, CLKOUT4_USE_FINE_PS = 0, CLKOUT5_USE_FINE_PS = 0,
        CLKOUT6_USE_FINE_PS = 0
) (
    input tri1 CLKINSEL,
    input wire [6:0] DADDR,
    input wire [15:0] DI,
    output wire [15:0] DO,
    input wire CLKIN1, CLKFBIN, RST, PWRDWN, CLKIN2, DCLK, DEN, DWE, PSCLK, PSEN, PSINCDEC,
    output wire CLKOUT0, CLKOUT1, CLKOUT2, CLKOUT3, CLKOUT4, CLKOUT5, CLKOUT6, CLKFBOUT, LOCKED, CLKFBOUTB,
        CLKOUT0B, CLKOUT1B, CLKOUT2B, CLKOUT3B, DRDY, PSDONE, CLKINSTOPPED, CLKFBSTOPPED
);
  localparam real VCO = 1.0 * CLKFBOUT_MULT_F / DIVCLK_DIVIDE;
  wire reset = RST | PWRDWN;
  oledcheck_lock u_lock (.reference(CLKINSEL ? CLKIN1 : CLKIN2), .reset(reset), .locked(LOCKED));
  oledcheck_clock #(.PORT("CLKOUT0"), .RATIO(VCO / CLKOUT0_DIVIDE_F), .DEGREES(CLKOUT0_PHASE))
      u_clkout0 (.runs(!reset), .clock(CLKOUT0));
  oledcheck_clock #(.PORT("CLKOUT1"), .RATIO(VCO / CLKOUT1_DIVIDE), .DEGREES(CLKOUT1_PHASE))
      u_clkout1 (.runs(!reset), .clock(CLKOUT1));
  oledcheck_clock #(.PORT("CLKOUT2"), .RATIO(VCO / CLKOUT2_DIVIDE), .DEGREES(CLKOUT2_PHASE))
      u_clkout2 (.runs(!reset), .clock(CLKOUT2));
  oledcheck_clock #(.PORT("CLKOUT3"), .RATIO(VCO / CLKOUT3_DIVIDE), .DEGREES(CLKOUT3_PHASE))
      u_clkout3 (.runs(!reset), .clock(CLKOUT3));
  oledcheck_clock #(.PORT("CLKOUT4"), .RATIO(VCO / CLKOUT4_DIVIDE / (CLKOUT4_CASCADE == "TRUE" ? CLKOUT6_DIVIDE : 1)),
      .DEGREES(CLKOUT4_PHASE))
      u_clkout4 (.runs(!reset), .clock(CLKOUT4));
  oledcheck_clock #(.PORT("CLKOUT5"), .RATIO(VCO / CLKOUT5_DIVIDE), .DEGREES(CLKOUT5_PHASE))
      u_clkout5 (.runs(!reset), .clock(CLKOUT5));
  oledcheck_clock #(.PORT("CLKOUT6"), .RATIO(VCO / CLKOUT6_DIVIDE), .DEGREES(CLKOUT6_PHASE))
      u_clkout6 (.runs(!reset), .clock(CLKOUT6));
  oledcheck_clock #(.PORT("CLKFBOUT"), .RATIO(1.0 / DIVCLK_DIVIDE))
      u_clkfbout (.runs(!reset), .clock(CLKFBOUT));
  assign CLKOUT0B = !CLKOUT0, CLKOUT1B = !CLKOUT1;
  assign CLKOUT2B = !CLKOUT2, CLKOUT3B = !CLKOUT3, CLKFBOUTB = !CLKFBOUT;
  assign {DO, DRDY, PSDONE, CLKINSTOPPED, CLKFBSTOPPED} = '0;
endmodule

module PLLE2_BASE #(
    parameter CLKFBOUT_MULT = 5, DIVCLK_DIVIDE = 1, CLKOUT0_DIVIDE = 1, CLKOUT1_DIVIDE = 1,
        CLKOUT2_DIVIDE = 1, CLKOUT3_DIVIDE = 1, CLKOUT4_DIVIDE = 1, CLKOUT5_DIVIDE = 1, CLKOUT0_PHASE = 0.0,
        CLKOUT1_PHASE = 0.0, CLKOUT2_PHASE = 0.0, CLKOUT3_PHASE = 0.0, CLKOUT4_PHASE = 0.0,
        CLKOUT5_PHASE = 0.0,
    parameter BANDWIDTH = 0, CLKFBOUT_PHASE = 0, CLKIN1_PERIOD = 0, REF_JITTER1 = 0, STARTUP_WAIT = 0,
        CLKOUT0_DUTY_CYCLE = 0, CLKOUT1_DUTY_CYCLE = 0, CLKOUT2_DUTY_CYCLE = 0, CLKOUT3_DUTY_CYCLE = 0,
        CLKOUT4_DUTY_CYCLE = 0, CLKOUT5_DUTY_CYCLE = 0
) (
    input wire CLKIN1, CLKFBIN, RST, PWRDWN,
    output wire CLKOUT0, CLKOUT1, CLKOUT2, CLKOUT3, CLKOUT4, CLKOUT5, CLKFBOUT, LOCKED
);
  localparam real VCO = 1.0 * CLKFBOUT_MULT / DIVCLK_DIVIDE;
  wire reset = RST | PWRDWN;
  oledcheck_lock u_lock (.reference(CLKIN1), .reset(reset), .locked(LOCKED));
  oledcheck_clock #(.PORT("CLKOUT0"), .RATIO(VCO / CLKOUT0_DIVIDE), .DEGREES(CLKOUT0_PHASE))
      u_clkout0 (.runs(!reset), .clock(CLKOUT0));
  oledcheck_clock #(.PORT("CLKOUT1"), .RATIO(VCO / CLKOUT1_DIVIDE), .DEGREES(CLKOUT1_PHASE))
      u_clkout1 (.runs(!reset), .clock(CLKOUT1));
  oledcheck_clock #(.PORT("CLKOUT2"), .RATIO(VCO / CLKOUT2_DIVIDE), .DEGREES(CLKOUT2_PHASE))
      u_clkout2 (.runs(!reset), .clock(CLKOUT2));
  oledcheck_clock #(.PORT("CLKOUT3"), .RATIO(VCO / CLKOUT3_DIVIDE), .DEGREES(CLKOUT3_PHASE))
      u_clkout3 (.runs(!reset), .clock(CLKOUT3));
  oledcheck_clock #(.PORT("CLKOUT4"), .RATIO(VCO / CLKOUT4_DIVIDE), .DEGREES(CLKOUT4_PHASE))
      u_clkout4 (.runs(!reset), .clock(CLKOUT4));
  oledcheck_clock #(.PORT("CLKOUT5"), .RATIO(VCO / CLKOUT5_DIVIDE), .DEGREES(CLKOUT5_PHASE))
      u_clkout5 (.runs(!reset), .clock(CLKOUT5));
  oledcheck_clock #(.PORT("CLKFBOUT"), .RATIO(1.0 / DIVCLK_DIVIDE))
      u_clkfbout (.runs(!reset), .clock(CLKFBOUT));
endmodule

module PLLE2_ADV #(
    parameter CLKFBOUT_MULT = 5, DIVCLK_DIVIDE = 1, CLKOUT0_DIVIDE = 1, CLKOUT1_DIVIDE = 1,
        CLKOUT2_DIVIDE = 1, CLKOUT3_DIVIDE = 1, CLKOUT4_DIVIDE = 1, CLKOUT5_DIVIDE = 1, CLKOUT0_PHASE = 0.0,
        CLKOUT1_PHASE = 0.0, CLKOUT2_PHASE = 0.0, CLKOUT3_PHASE = 0.0, CLKOUT4_PHASE = 0.0,
        CLKOUT5_PHASE = 0.0,
    parameter BANDWIDTH = 0, CLKFBOUT_PHASE = 0, CLKIN1_PERIOD = 0, REF_JITTER1 = 0, STARTUP_WAIT = 0,
        CLKOUT0_DUTY_CYCLE = 0, CLKOUT1_DUTY_CYCLE = 0, CLKOUT2_DUTY_CYCLE = 0, CLKOUT3_DUTY_CYCLE = 0,
        CLKOUT4_DUTY_CYCLE = 0, CLKOUT5_DUTY_CYCLE = 0, CLKIN2_PERIOD = 0, REF_JITTER2 = 0,
        COMPENSATION = 0, IS_CLKINSEL_INVERTED = 0, IS_PWRDWN_INVERTED = 0, IS_RST_INVERTED = 0
) (
    input tri1 CLKINSEL,
    input wire [6:0] DADDR,
    input wire [15:0] DI,
    output wire [15:0] DO,
    input wire CLKIN1, CLKFBIN, RST, PWRDWN, CLKIN2, DCLK, DEN, DWE,
    output wire CLKOUT0, CLKOUT1, CLKOUT2, CLKOUT3, CLKOUT4, CLKOUT5, CLKFBOUT, LOCKED, DRDY
);
  localparam real VCO = 1.0 * CLKFBOUT_MULT / DIVCLK_DIVIDE;
  wire reset = RST | PWRDWN;
  oledcheck_lock u_lock (.reference(CLKINSEL ? CLKIN1 : CLKIN2), .reset(reset), .locked(LOCKED));
  oledcheck_clock #(.PORT("CLKOUT0"), .RATIO(VCO / CLKOUT0_DIVIDE), .DEGREES(CLKOUT0_PHASE))
      u_clkout0 (.runs(!reset), .clock(CLKOUT0));
  oledcheck_clock #(.PORT("CLKOUT1"), .RATIO(VCO / CLKOUT1_DIVIDE), .DEGREES(CLKOUT1_PHASE))
      u_clkout1 (.runs(!reset), .clock(CLKOUT1));
  oledcheck_clock #(.PORT("CLKOUT2"), .RATIO(VCO / CLKOUT2_DIVIDE), .DEGREES(CLKOUT2_PHASE))
      u_clkout2 (.runs(!reset), .clock(CLKOUT2));
  oledcheck_clock #(.PORT("CLKOUT3"), .RATIO(VCO / CLKOUT3_DIVIDE), .DEGREES(CLKOUT3_PHASE))
      u_clkout3 (.runs(!reset), .clock(CLKOUT3));
  oledcheck_clock #(.PORT("CLKOUT4"), .RATIO(VCO / CLKOUT4_DIVIDE), .DEGREES(CLKOUT4_PHASE))
      u_clkout4 (.runs(!reset), .clock(CLKOUT4));
  oledcheck_clock #(.PORT("CLKOUT5"), .RATIO(VCO / CLKOUT5_DIVIDE), .DEGREES(CLKOUT5_PHASE))
      u_clkout5 (.runs(!reset), .clock(CLKOUT5));
  oledcheck_clock #(.PORT("CLKFBOUT"), .RATIO(1.0 / DIVCLK_DIVIDE))
      u_clkfbout (.runs(!reset), .clock(CLKFBOUT));
  assign {DO, DRDY} = '0;
endmodule

module BUFG (
    output wire O,
    input wire I
);
  assign O = I;
endmodule

module BUFH (
    output wire O,
    input wire I
);
  assign O = I;
endmodule

module BUFIO (
    output wire O,
    input wire I
);
  assign O = I;
endmodule

module IBUF #(
    parameter IOSTANDARD = 0, CAPACITANCE = 0, IBUF_LOW_PWR = 0, IBUF_DELAY_VALUE = 0, IFD_DELAY_VALUE = 0
) (
    output wire O,
    input wire I
);
  assign O = I;
endmodule

module IBUFG #(
    parameter IOSTANDARD = 0, CAPACITANCE = 0, IBUF_LOW_PWR = 0, IBUF_DELAY_VALUE = 0, IFD_DELAY_VALUE = 0
) (
    output wire O,
    input wire I
);
  assign O = I;
endmodule

module OBUF #(
    parameter IOSTANDARD = 0, CAPACITANCE = 0, DRIVE = 0, SLEW = 0
) (
    output wire O,
    input wire I
);
  assign O = I;
endmodule

module IBUFDS #(
    parameter IOSTANDARD = 0, CAPACITANCE = 0, IBUF_LOW_PWR = 0, IBUF_DELAY_VALUE = 0, IFD_DELAY_VALUE = 0,
        DIFF_TERM = 0, DQS_BIAS = 0
) (
    output wire O,
    input wire I, IB
);
  assign O = I;
endmodule

module IBUFGDS #(
    parameter IOSTANDARD = 0, CAPACITANCE = 0, IBUF_LOW_PWR = 0, IBUF_DELAY_VALUE = 0, IFD_DELAY_VALUE = 0,
        DIFF_TERM = 0, DQS_BIAS = 0
) (
    output wire O,
    input wire I, IB
);
  assign O = I;
endmodule

module OBUFDS #(
    parameter IOSTANDARD = 0, CAPACITANCE = 0, DRIVE = 0, SLEW = 0
) (
    output wire O, OB,
    input wire I
);
  assign O = I, OB = !I;
endmodule

module OBUFT #(
    parameter IOSTANDARD = 0, CAPACITANCE = 0, DRIVE = 0, SLEW = 0
) (
    output wire O,
    input wire I, T
);
  assign O = T ? 1'bz : I;
endmodule

// OEN is Gowin's name for T.
module IOBUF #(
    parameter IOSTANDARD = 0, CAPACITANCE = 0, DRIVE = 0, SLEW = 0, IBUF_LOW_PWR = 0
) (
    output wire O,
    inout wire IO,
    input wire I,
    input tri0 T, OEN
);
  assign IO = T | OEN ? 1'bz : I;
  assign O = IO;
endmodule

module BUFGCE #(
    parameter CE_TYPE = 0, SIM_DEVICE = 0
) (
    output wire O,
    input wire CE, I
);
  oledcheck_gate u_gate (.source(I), .enable(CE), .clock(O));
endmodule

module BUFGCTRL #(
    parameter INIT_OUT = 0, PRESELECT_I0 = 0, PRESELECT_I1 = 0, SIM_DEVICE = 0
) (
    output wire O,
    input wire CE0, CE1, I0, I1, IGNORE0, IGNORE1, S0, S1
);
  wire first, second;
  oledcheck_gate u_first (.source(I0), .enable(S0 & CE0), .clock(first));
  oledcheck_gate u_second (.source(I1), .enable(S1 & CE1), .clock(second));
  assign O = first | second;
endmodule

module BUFGMUX #(
    parameter CLK_SEL_TYPE = 0
) (
    output wire O,
    input wire I0, I1, S
);
  BUFGCTRL u_select (.O, .I0, .I1, .S0(!S), .S1(S), .CE0(1'b1), .CE1(1'b1), .IGNORE0(1'b0), .IGNORE1(1'b0));
endmodule

module BUFGMUX_CTRL #(
    parameter CLK_SEL_TYPE = 0
) (
    output wire O,
    input wire I0, I1, S
);
  BUFGCTRL u_select (.O, .I0, .I1, .S0(!S), .S1(S), .CE0(1'b1), .CE1(1'b1), .IGNORE0(1'b0), .IGNORE1(1'b0));
endmodule

// R and S act at the next edge, whatever SRTYPE says.
module ODDR #(
    parameter DDR_CLK_EDGE = "OPPOSITE_EDGE", INIT = 1'b0,
    parameter SRTYPE = 0
) (
    output wire Q,
    input wire C,
    input tri1 CE,
    input tri0 D1, D2, R, S
);
  logic second = 1'(INIT);
  wire rise = R ? 1'b0 : S ? 1'b1 : CE ? D1 : Q;
  wire fall = R ? 1'b0 : S ? 1'b1 : !CE ? Q : DDR_CLK_EDGE == "SAME_EDGE" ? second : D2;
  always @(posedge C) if (CE) second <= D2;
  oledcheck_ddr #(.INIT(1'(INIT))) u_ddr (.clock(C), .rise, .fall, .q(Q));
endmodule
