// Lattice iCE40.

module SB_HFOSC #(
    parameter CLKHF_DIV = "0b00",
    parameter TRIM_EN = 0
) (
    input wire CLKHFPU, CLKHFEN, TRIM0, TRIM1, TRIM2, TRIM3, TRIM4, TRIM5, TRIM6, TRIM7, TRIM8, TRIM9,
    output wire CLKHF
);
  localparam int DIVIDE = CLKHF_DIV == "0b11" ? 8 : CLKHF_DIV == "0b10" ? 4 : CLKHF_DIV == "0b01" ? 2 : 1;
  oledcheck_clock #(.PORT("CLKHF"), .HZ(48.0e6 / DIVIDE)) u_clkhf (.runs(CLKHFPU & CLKHFEN), .clock(CLKHF));
endmodule

module SB_LFOSC (
    input wire CLKLFPU, CLKLFEN,
    output wire CLKLF
);
  oledcheck_clock #(.PORT("CLKLF"), .HZ(10.0e3)) u_clklf (.runs(CLKLFPU & CLKLFEN), .clock(CLKLF));
endmodule

// DIVQ divides the output only where the feedback is taken before it.
module oledcheck_ice40_pll #(
    parameter string NAME_A = "PLLOUT",
    parameter FEEDBACK_PATH = "SIMPLE", SELECT_A = "GENCLK", SELECT_B = "GENCLK",
        SHIFTREG_DIV_MODE = 0, DIVR = 0, DIVF = 0, DIVQ = 0
) (
    input wire reference, reset_n, bypass,
    output wire a, b, locked
);
  localparam int SHIFT = SHIFTREG_DIV_MODE == 0 ? 4 : SHIFTREG_DIV_MODE == 1 ? 7 : 5;
  localparam real LOOP = (DIVF + 1.0) / (DIVR + 1.0);
  localparam real RATIO = FEEDBACK_PATH == "SIMPLE" ? LOOP / 2.0 ** DIVQ
                        : FEEDBACK_PATH == "PHASE_AND_DELAY" ? LOOP * SHIFT : LOOP;
  localparam real BY_A = SELECT_A == "GENCLK" ? 1 : SELECT_A == "GENCLK_HALF" ? 2 : SHIFT;
  localparam real BY_B = SELECT_B == "GENCLK" ? 1 : SELECT_B == "GENCLK_HALF" ? 2 : SHIFT;
  wire made_a, made_b;
  oledcheck_lock u_lock (.reference(reference), .reset(!reset_n), .locked(locked));
  oledcheck_clock #(.PORT(NAME_A), .RATIO(RATIO / BY_A)) u_a (.runs(reset_n), .clock(made_a));
  oledcheck_clock #(.PORT("PLLOUTB"), .RATIO(RATIO / BY_B)) u_b (.runs(reset_n), .clock(made_b));
  assign a = bypass ? reference : made_a;
  assign b = bypass ? reference : made_b;
endmodule

module SB_PLL40_CORE #(
    parameter FEEDBACK_PATH = "SIMPLE", SHIFTREG_DIV_MODE = 0, DIVR = 0, DIVF = 0, DIVQ = 0,
        PLLOUT_SELECT = "GENCLK",
    parameter DELAY_ADJUSTMENT_MODE_FEEDBACK = 0, DELAY_ADJUSTMENT_MODE_RELATIVE = 0, FDA_FEEDBACK = 0,
        FDA_RELATIVE = 0, FILTER_RANGE = 0, TEST_MODE = 0, EXTERNAL_DIVIDE_FACTOR = 0, ENABLE_ICEGATE = 0
) (
    input tri1 RESETB,
    input wire [7:0] DYNAMICDELAY,
    input wire REFERENCECLK, EXTFEEDBACK, BYPASS, LATCHINPUTVALUE, SDI, SCLK,
    output wire PLLOUTCORE, PLLOUTGLOBAL, LOCK, SDO
);
  oledcheck_ice40_pll #(
      .FEEDBACK_PATH(FEEDBACK_PATH), .SHIFTREG_DIV_MODE(SHIFTREG_DIV_MODE),
      .DIVR(DIVR), .DIVF(DIVF), .DIVQ(DIVQ),
      .SELECT_A(PLLOUT_SELECT)
  ) oledcheck_pll (
      .reference(REFERENCECLK), .reset_n(RESETB), .bypass(BYPASS), .locked(LOCK), .a(PLLOUTCORE), .b()
  );
  assign PLLOUTGLOBAL = PLLOUTCORE;
  assign SDO = 1'b0;
endmodule

module SB_PLL40_PAD #(
    parameter FEEDBACK_PATH = "SIMPLE", SHIFTREG_DIV_MODE = 0, DIVR = 0, DIVF = 0, DIVQ = 0,
        PLLOUT_SELECT = "GENCLK",
    parameter DELAY_ADJUSTMENT_MODE_FEEDBACK = 0, DELAY_ADJUSTMENT_MODE_RELATIVE = 0, FDA_FEEDBACK = 0,
        FDA_RELATIVE = 0, FILTER_RANGE = 0, TEST_MODE = 0, EXTERNAL_DIVIDE_FACTOR = 0, ENABLE_ICEGATE = 0
) (
    input tri1 RESETB,
    input wire [7:0] DYNAMICDELAY,
    input wire PACKAGEPIN, EXTFEEDBACK, BYPASS, LATCHINPUTVALUE, SDI, SCLK,
    output wire PLLOUTCORE, PLLOUTGLOBAL, LOCK, SDO
);
  oledcheck_ice40_pll #(
      .FEEDBACK_PATH(FEEDBACK_PATH), .SHIFTREG_DIV_MODE(SHIFTREG_DIV_MODE),
      .DIVR(DIVR), .DIVF(DIVF), .DIVQ(DIVQ),
      .SELECT_A(PLLOUT_SELECT)
  ) oledcheck_pll (
      .reference(PACKAGEPIN), .reset_n(RESETB), .bypass(BYPASS), .locked(LOCK), .a(PLLOUTCORE), .b()
  );
  assign PLLOUTGLOBAL = PLLOUTCORE;
  assign SDO = 1'b0;
endmodule

module SB_PLL40_2_PAD #(
    parameter FEEDBACK_PATH = "SIMPLE", SHIFTREG_DIV_MODE = 0, DIVR = 0, DIVF = 0, DIVQ = 0,
        PLLOUT_SELECT_PORTA = "GENCLK", PLLOUT_SELECT_PORTB = "GENCLK",
    parameter DELAY_ADJUSTMENT_MODE_FEEDBACK = 0, DELAY_ADJUSTMENT_MODE_RELATIVE = 0, FDA_FEEDBACK = 0,
        FDA_RELATIVE = 0, FILTER_RANGE = 0, TEST_MODE = 0, EXTERNAL_DIVIDE_FACTOR = 0,
        ENABLE_ICEGATE_PORTA = 0, ENABLE_ICEGATE_PORTB = 0
) (
    input tri1 RESETB,
    input wire [7:0] DYNAMICDELAY,
    input wire PACKAGEPIN, EXTFEEDBACK, BYPASS, LATCHINPUTVALUE, SDI, SCLK,
    output wire PLLOUTCOREA, PLLOUTGLOBALA, PLLOUTCOREB, PLLOUTGLOBALB, LOCK, SDO
);
  oledcheck_ice40_pll #(
      .FEEDBACK_PATH(FEEDBACK_PATH), .SHIFTREG_DIV_MODE(SHIFTREG_DIV_MODE),
      .DIVR(DIVR), .DIVF(DIVF), .DIVQ(DIVQ),
      .SELECT_B(PLLOUT_SELECT_PORTB)
  ) oledcheck_pll (
      .reference(PACKAGEPIN), .reset_n(RESETB), .bypass(BYPASS), .locked(LOCK), .a(), .b(PLLOUTCOREB)
  );
  assign PLLOUTCOREA = PACKAGEPIN;
  assign PLLOUTGLOBALA = PLLOUTCOREA, PLLOUTGLOBALB = PLLOUTCOREB;
  assign SDO = 1'b0;
endmodule

module SB_PLL40_2F_CORE #(
    parameter FEEDBACK_PATH = "SIMPLE", SHIFTREG_DIV_MODE = 0, DIVR = 0, DIVF = 0, DIVQ = 0,
        PLLOUT_SELECT_PORTA = "GENCLK", PLLOUT_SELECT_PORTB = "GENCLK",
    parameter DELAY_ADJUSTMENT_MODE_FEEDBACK = 0, DELAY_ADJUSTMENT_MODE_RELATIVE = 0, FDA_FEEDBACK = 0,
        FDA_RELATIVE = 0, FILTER_RANGE = 0, TEST_MODE = 0, EXTERNAL_DIVIDE_FACTOR = 0,
        ENABLE_ICEGATE_PORTA = 0, ENABLE_ICEGATE_PORTB = 0
) (
    input tri1 RESETB,
    input wire [7:0] DYNAMICDELAY,
    input wire REFERENCECLK, EXTFEEDBACK, BYPASS, LATCHINPUTVALUE, SDI, SCLK,
    output wire PLLOUTCOREA, PLLOUTGLOBALA, PLLOUTCOREB, PLLOUTGLOBALB, LOCK, SDO
);
  oledcheck_ice40_pll #(
      .FEEDBACK_PATH(FEEDBACK_PATH), .SHIFTREG_DIV_MODE(SHIFTREG_DIV_MODE),
      .DIVR(DIVR), .DIVF(DIVF), .DIVQ(DIVQ),
      .NAME_A("PLLOUTA"), .SELECT_A(PLLOUT_SELECT_PORTA), .SELECT_B(PLLOUT_SELECT_PORTB)
  ) oledcheck_pll (
      .reference(REFERENCECLK), .reset_n(RESETB), .bypass(BYPASS), .locked(LOCK), .a(PLLOUTCOREA), .b(PLLOUTCOREB)
  );
  assign PLLOUTGLOBALA = PLLOUTCOREA, PLLOUTGLOBALB = PLLOUTCOREB;
  assign SDO = 1'b0;
endmodule

module SB_PLL40_2F_PAD #(
    parameter FEEDBACK_PATH = "SIMPLE", SHIFTREG_DIV_MODE = 0, DIVR = 0, DIVF = 0, DIVQ = 0,
        PLLOUT_SELECT_PORTA = "GENCLK", PLLOUT_SELECT_PORTB = "GENCLK",
    parameter DELAY_ADJUSTMENT_MODE_FEEDBACK = 0, DELAY_ADJUSTMENT_MODE_RELATIVE = 0, FDA_FEEDBACK = 0,
        FDA_RELATIVE = 0, FILTER_RANGE = 0, TEST_MODE = 0, EXTERNAL_DIVIDE_FACTOR = 0,
        ENABLE_ICEGATE_PORTA = 0, ENABLE_ICEGATE_PORTB = 0
) (
    input tri1 RESETB,
    input wire [7:0] DYNAMICDELAY,
    input wire PACKAGEPIN, EXTFEEDBACK, BYPASS, LATCHINPUTVALUE, SDI, SCLK,
    output wire PLLOUTCOREA, PLLOUTGLOBALA, PLLOUTCOREB, PLLOUTGLOBALB, LOCK, SDO
);
  oledcheck_ice40_pll #(
      .FEEDBACK_PATH(FEEDBACK_PATH), .SHIFTREG_DIV_MODE(SHIFTREG_DIV_MODE),
      .DIVR(DIVR), .DIVF(DIVF), .DIVQ(DIVQ),
      .NAME_A("PLLOUTA"), .SELECT_A(PLLOUT_SELECT_PORTA), .SELECT_B(PLLOUT_SELECT_PORTB)
  ) oledcheck_pll (
      .reference(PACKAGEPIN), .reset_n(RESETB), .bypass(BYPASS), .locked(LOCK), .a(PLLOUTCOREA), .b(PLLOUTCOREB)
  );
  assign PLLOUTGLOBALA = PLLOUTCOREA, PLLOUTGLOBALB = PLLOUTCOREB;
  assign SDO = 1'b0;
endmodule

module SB_GB (
    input wire USER_SIGNAL_TO_GLOBAL_BUFFER,
    output wire GLOBAL_BUFFER_OUTPUT
);
  assign GLOBAL_BUFFER_OUTPUT = USER_SIGNAL_TO_GLOBAL_BUFFER;
endmodule

// PIN_TYPE has two bits each for the output enable, the output and the input.
module SB_IO #(
    parameter PIN_TYPE = 6'b0, PULLUP = 1'b0, NEG_TRIGGER = 1'b0,
    parameter IO_STANDARD = 0
) (
    inout wire PACKAGE_PIN,
    input tri1 CLOCK_ENABLE,
    input wire LATCH_INPUT_VALUE, INPUT_CLK, OUTPUT_CLK, OUTPUT_ENABLE, D_OUT_0, D_OUT_1,
    output wire D_IN_0, D_IN_1
);
  localparam logic [5:0] TYPE = 6'(PIN_TYPE);
  wire in_clock = INPUT_CLK ^ 1'(NEG_TRIGGER), out_clock = OUTPUT_CLK ^ 1'(NEG_TRIGGER);
  logic in_0 = 0, in_1 = 0, out_0 = 0, enable = 0, held;
  wire both;
  always @(posedge in_clock) if (CLOCK_ENABLE) in_0 <= PACKAGE_PIN;
  always @(negedge in_clock) if (CLOCK_ENABLE) in_1 <= PACKAGE_PIN;
  always @(posedge out_clock) if (CLOCK_ENABLE) {out_0, enable} <= {D_OUT_0, OUTPUT_ENABLE};
  oledcheck_ddr u_ddr (
      .clock(out_clock), .rise(CLOCK_ENABLE ? D_OUT_0 : out_0), .fall(CLOCK_ENABLE ? D_OUT_1 : both), .q(both)
  );
  wire taken = TYPE[0] ? PACKAGE_PIN : in_0;
  always_latch if (!LATCH_INPUT_VALUE) held = taken;
  assign D_IN_0 = TYPE[1] ? held : taken, D_IN_1 = in_1;
  wire level = TYPE[3:2] == 0 ? both : TYPE[3:2] == 2 ? D_OUT_0 : out_0 ^ TYPE[3];
  if (TYPE[5:4] == 1) assign PACKAGE_PIN = level;
  else if (TYPE[5]) assign PACKAGE_PIN = (TYPE[4] ? enable : OUTPUT_ENABLE) ? level : 1'bz;
  if (PULLUP != 0 && TYPE[5]) pullup (PACKAGE_PIN);
endmodule

module SB_GB_IO #(
    parameter PIN_TYPE = 6'b0, PULLUP = 1'b0, NEG_TRIGGER = 1'b0,
    parameter IO_STANDARD = 0
) (
    inout wire PACKAGE_PIN,
    input tri1 CLOCK_ENABLE,
    input wire LATCH_INPUT_VALUE, INPUT_CLK, OUTPUT_CLK, OUTPUT_ENABLE, D_OUT_0, D_OUT_1,
    output wire GLOBAL_BUFFER_OUTPUT, D_IN_0, D_IN_1
);
  SB_IO #(.PIN_TYPE(PIN_TYPE), .PULLUP(PULLUP), .NEG_TRIGGER(NEG_TRIGGER)) u_io (.*);
  assign GLOBAL_BUFFER_OUTPUT = PACKAGE_PIN;
endmodule

// Each output sinks current while it is on, and is shown high while it is off.
module SB_RGBA_DRV #(
    parameter CURRENT_MODE = 0, RGB0_CURRENT = 0, RGB1_CURRENT = 0, RGB2_CURRENT = 0
) (
    input wire CURREN, RGBLEDEN, RGB0PWM, RGB1PWM, RGB2PWM,
    output wire RGB0, RGB1, RGB2
);
  assign {RGB2, RGB1, RGB0} = ~({RGB2PWM, RGB1PWM, RGB0PWM} & {3{CURREN & RGBLEDEN}});
endmodule

module SB_RAM40_4K #(
    parameter READ_MODE = 0, WRITE_MODE = 0, INIT_0 = 256'b0, INIT_1 = 256'b0, INIT_2 = 256'b0,
        INIT_3 = 256'b0, INIT_4 = 256'b0, INIT_5 = 256'b0, INIT_6 = 256'b0, INIT_7 = 256'b0,
        INIT_8 = 256'b0, INIT_9 = 256'b0, INIT_A = 256'b0, INIT_B = 256'b0, INIT_C = 256'b0,
        INIT_D = 256'b0, INIT_E = 256'b0, INIT_F = 256'b0
) (
    output wire [15:0] RDATA,
    input wire [10:0] RADDR, WADDR,
    input wire [15:0] MASK, WDATA,
    input tri1 RCLKE, WCLKE,
    input wire RCLK, RE, WCLK, WE
);
  localparam logic [4095:0] INIT = {
    256'(INIT_F), 256'(INIT_E), 256'(INIT_D), 256'(INIT_C),
    256'(INIT_B), 256'(INIT_A), 256'(INIT_9), 256'(INIT_8),
    256'(INIT_7), 256'(INIT_6), 256'(INIT_5), 256'(INIT_4),
    256'(INIT_3), 256'(INIT_2), 256'(INIT_1), 256'(INIT_0)
  };
  logic [15:0] words[256], word = 0;
  initial for (int i = 0; i < 256; i++) words[i] = INIT[16*i+:16];
  assign RDATA = word;

  // In mode n, a port has 16 >> n data bits, spread evenly over the 16, and n more address bits.
  function automatic int first_pin(int mode);
    return mode == 3 ? 3 : mode == 2 ? 1 : 0;
  endfunction
  function automatic int lane(int mode, logic [2:0] high_address);
    return int'(high_address) % (1 << mode);
  endfunction

  always @(posedge WCLK)
    if (WE && WCLKE)
      for (int i = 0; i < 16; i += 1 << WRITE_MODE)
        if (WRITE_MODE != 0 || !MASK[i])
          words[WADDR[7:0]][i+lane(WRITE_MODE, WADDR[10:8])] <= WDATA[i+first_pin(WRITE_MODE)];
  always @(posedge RCLK)
    if (RE && RCLKE)
      for (int i = 0; i < 16; i += 1 << READ_MODE)
        word[i+first_pin(READ_MODE)] <= words[RADDR[7:0]][i+lane(READ_MODE, RADDR[10:8])];
endmodule
