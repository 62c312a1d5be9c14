// Lattice ECP5 and MachXO2.

// The loop makes the output that is fed back CLKFB_DIV / CLKI_DIV times the input.
module EHXPLLL #(
    parameter CLKI_DIV = 1, CLKFB_DIV = 1, FEEDBK_PATH = "CLKOP", PLLRST_ENA = "DISABLED",
        STDBY_ENABLE = "DISABLED", CLKOP_DIV = 8, CLKOP_ENABLE = "ENABLED", CLKOS_DIV = 8,
        CLKOS_ENABLE = "ENABLED", CLKOS2_DIV = 8, CLKOS2_ENABLE = "ENABLED", CLKOS3_DIV = 8,
        CLKOS3_ENABLE = "ENABLED",
    parameter CLKOP_CPHASE = 0, CLKOP_FPHASE = 0, CLKOS_CPHASE = 0, CLKOS_FPHASE = 0, CLKOS2_CPHASE = 0,
        CLKOS2_FPHASE = 0, CLKOS3_CPHASE = 0, CLKOS3_FPHASE = 0, CLKOP_TRIM_POL = 0, CLKOP_TRIM_DELAY = 0,
        CLKOS_TRIM_POL = 0, CLKOS_TRIM_DELAY = 0, PLL_LOCK_MODE = 0, DPHASE_SOURCE = 0, INTFB_WAKE = 0,
        OUTDIVIDER_MUXA = 0, OUTDIVIDER_MUXB = 0, OUTDIVIDER_MUXC = 0, OUTDIVIDER_MUXD = 0,
        PLL_LOCK_DELAY = 0, REFIN_RESET = 0, SYNC_ENABLE = 0, INT_LOCK_STICKY = 0
) (
    input wire CLKI, CLKFB, PHASESEL1, PHASESEL0, PHASEDIR, PHASESTEP, STDBY, PLLWAKESYNC, RST, ENCLKOP,
        ENCLKOS, ENCLKOS2, ENCLKOS3, PHASELOADREG,
    output wire CLKOP, CLKOS, CLKOS2, CLKOS3, LOCK, INTLOCK, REFCLK, CLKINTFB
);
  localparam real FED_BACK = FEEDBK_PATH == "CLKOS" || FEEDBK_PATH == "INT_OS" ? CLKOS_DIV
                           : FEEDBK_PATH == "CLKOS2" || FEEDBK_PATH == "INT_OS2" ? CLKOS2_DIV
                           : FEEDBK_PATH == "CLKOS3" || FEEDBK_PATH == "INT_OS3" ? CLKOS3_DIV : CLKOP_DIV;
  localparam real VCO = FED_BACK * CLKFB_DIV / CLKI_DIV;
  wire reset = RST & (PLLRST_ENA == "ENABLED") | STDBY & (STDBY_ENABLE == "ENABLED");
  oledcheck_lock u_lock (.reference(CLKI), .reset(reset), .locked(LOCK));
  oledcheck_clock #(.PORT("CLKOP"), .RATIO(VCO / CLKOP_DIV))
      u_clkop (.runs(!reset & (CLKOP_ENABLE == "ENABLED" | ENCLKOP)), .clock(CLKOP));
  oledcheck_clock #(.PORT("CLKOS"), .RATIO(VCO / CLKOS_DIV))
      u_clkos (.runs(!reset & (CLKOS_ENABLE == "ENABLED" | ENCLKOS)), .clock(CLKOS));
  oledcheck_clock #(.PORT("CLKOS2"), .RATIO(VCO / CLKOS2_DIV))
      u_clkos2 (.runs(!reset & (CLKOS2_ENABLE == "ENABLED" | ENCLKOS2)), .clock(CLKOS2));
  oledcheck_clock #(.PORT("CLKOS3"), .RATIO(VCO / CLKOS3_DIV))
      u_clkos3 (.runs(!reset & (CLKOS3_ENABLE == "ENABLED" | ENCLKOS3)), .clock(CLKOS3));
  assign INTLOCK = LOCK, REFCLK = CLKI, CLKINTFB = 1'b0;
endmodule

module OSCG #(
    parameter DIV = 128
) (
    output wire OSC
);
  oledcheck_clock #(.PORT("OSC"), .HZ(310.0e6 / DIV)) u_osc (.runs(1'b1), .clock(OSC));
endmodule

// Two vendors use this name: OSC is the MachXO2's output, and OSCOUT is Gowin's.
module OSCH #(
    parameter NOM_FREQ = "2.08", FREQ_DIV = 96
) (
    input wire STDBY,
    output wire OSC, SEDSTDBY, OSCOUT
);
  // NOM_FREQ is megahertz as text.
  function automatic real hertz(logic [63:0] text);
    int digits = 0, scale = 0;
    for (int i = 7; i >= 0; i--)
      if (text[8*i+:8] == ".") scale = 1;
      else if (text[8*i+:8] >= "0" && text[8*i+:8] <= "9") begin
        digits = 10 * digits + int'(text[8*i+:4]);
        scale = 10 * scale;
      end
    return 1.0e6 * digits / (scale == 0 ? 1 : scale);
  endfunction
  oledcheck_clock #(.PORT("OSC"), .HZ(hertz(64'(NOM_FREQ)))) u_osc (.runs(!STDBY), .clock(OSC));
  oledcheck_clock #(.PORT("OSCOUT"), .HZ(250.0e6 / FREQ_DIV)) u_oscout (.runs(1'b1), .clock(OSCOUT));
  assign SEDSTDBY = STDBY;
endmodule

module BB (
    input wire I, T,
    output wire O,
    inout wire B
);
  assign B = T ? 1'bz : I;
  assign O = B;
endmodule

module BBPU (
    input wire I, T,
    output wire O,
    inout wire B
);
  assign B = T ? 1'bz : I;
  assign O = B;
  pullup (B);
endmodule

module IB (
    input wire I,
    output wire O
);
  assign O = I;
endmodule

module OB (
    input wire I,
    output wire O
);
  assign O = I;
endmodule

module OBZ (
    input wire I, T,
    output wire O
);
  assign O = T ? 1'bz : I;
endmodule

module DCCA (
    input wire CLKI,
    input tri1 CE,
    output wire CLKO
);
  oledcheck_gate u_gate (.source(CLKI), .enable(CE), .clock(CLKO));
endmodule

module ODDRX1F #(
    parameter GSR = 0
) (
    input wire SCLK, RST, D0, D1,
    output wire Q
);
  logic second = 0;
  always @(posedge SCLK) second <= D1 & !RST;
  oledcheck_ddr u_ddr (.clock(SCLK), .rise(D0 & !RST), .fall(second), .q(Q));
endmodule

// It drives the configuration flash's clock, which is no port of the design.
module USRMCLK (
    input wire USRMCLKI, USRMCLKTS
);
endmodule

// Registers start at their initial values, and a later global reset is not modelled. GSRI is Gowin's name.
module GSR (
    input wire GSR, GSRI
);
endmodule
