// Intel (Altera).

module altpll #(
    parameter width_clock = 6, clk0_multiply_by = 1, clk0_divide_by = 1, clk1_multiply_by = 1,
        clk1_divide_by = 1, clk2_multiply_by = 1, clk2_divide_by = 1, clk3_multiply_by = 1,
        clk3_divide_by = 1, clk4_multiply_by = 1, clk4_divide_by = 1, clk5_multiply_by = 1,
        clk5_divide_by = 1, port_clk0 = "PORT_CONNECTIVITY", port_clk1 = "PORT_CONNECTIVITY",
        port_clk2 = "PORT_CONNECTIVITY", port_clk3 = "PORT_CONNECTIVITY", port_clk4 = "PORT_CONNECTIVITY",
        port_clk5 = "PORT_CONNECTIVITY",
    parameter bandwidth_type = 0, compensate_clock = 0, inclk0_input_frequency = 0,
        inclk1_input_frequency = 0, intended_device_family = 0, lpm_hint = 0, lpm_type = 0,
        operation_mode = 0, pll_type = 0, self_reset_on_loss_lock = 0, gate_lock_signal = 0,
        gate_lock_counter = 0, invalid_lock_multiplier = 0, valid_lock_multiplier = 0,
        using_fbmimicbidir_port = 0, width_phasecounterselect = 0, clk0_duty_cycle = 0,
        clk0_phase_shift = 0, port_clkena0 = 0, clk1_duty_cycle = 0, clk1_phase_shift = 0, port_clkena1 = 0,
        clk2_duty_cycle = 0, clk2_phase_shift = 0, port_clkena2 = 0, clk3_duty_cycle = 0,
        clk3_phase_shift = 0, port_clkena3 = 0, clk4_duty_cycle = 0, clk4_phase_shift = 0, port_clkena4 = 0,
        clk5_duty_cycle = 0, clk5_phase_shift = 0, port_clkena5 = 0, port_clk6 = 0, port_clk7 = 0,
        port_clk8 = 0, port_clk9 = 0, port_extclk0 = 0, port_extclk1 = 0, port_extclk2 = 0,
        port_extclk3 = 0, port_activeclock = 0, port_areset = 0, port_clkbad0 = 0, port_clkbad1 = 0,
        port_clkloss = 0, port_clkswitch = 0, port_configupdate = 0, port_fbin = 0, port_fbout = 0,
        port_inclk0 = 0, port_inclk1 = 0, port_locked = 0, port_pfdena = 0, port_phasecounterselect = 0,
        port_phasedone = 0, port_phasestep = 0, port_phaseupdown = 0, port_pllena = 0, port_scanaclr = 0,
        port_scanclk = 0, port_scanclkena = 0, port_scandata = 0, port_scandataout = 0, port_scandone = 0,
        port_scanread = 0, port_scanwrite = 0
) (
    input wire [1:0] inclk,
    input tri1 pllena,
    input wire [5:0] clkena,
    input wire [3:0] extclkena, phasecounterselect,
    inout wire fbmimicbidir,
    output wire [width_clock-1:0] clk,
    output wire [1:0] clkbad,
    output wire [3:0] extclk,
    input wire areset, clkswitch, configupdate, fbin, pfdena, phasestep, phaseupdown, scanaclr, scanclk,
        scanclkena, scandata, scanread, scanwrite,
    output wire locked, activeclock, clkloss, enable0, enable1, fbout, fref, icdrclk, phasedone,
        scandataout, scandone, sclkout0, sclkout1, vcooverrange, vcounderrange
);
  wire reset = areset | !pllena;
  wire made0, made1, made2, made3, made4, made5;
  oledcheck_lock u_lock (.reference(inclk[0]), .reset(reset), .locked(locked));
  oledcheck_clock #(.PORT("clk[0]"), .RATIO(1.0 * (port_clk0 != "PORT_UNUSED") * clk0_multiply_by / clk0_divide_by))
      u_clk0 (.runs(!reset), .clock(made0));
  oledcheck_clock #(.PORT("clk[1]"), .RATIO(1.0 * (port_clk1 != "PORT_UNUSED") * clk1_multiply_by / clk1_divide_by))
      u_clk1 (.runs(!reset), .clock(made1));
  oledcheck_clock #(.PORT("clk[2]"), .RATIO(1.0 * (port_clk2 != "PORT_UNUSED") * clk2_multiply_by / clk2_divide_by))
      u_clk2 (.runs(!reset), .clock(made2));
  oledcheck_clock #(.PORT("clk[3]"), .RATIO(1.0 * (port_clk3 != "PORT_UNUSED") * clk3_multiply_by / clk3_divide_by))
      u_clk3 (.runs(!reset), .clock(made3));
  oledcheck_clock #(.PORT("clk[4]"), .RATIO(1.0 * (port_clk4 != "PORT_UNUSED") * clk4_multiply_by / clk4_divide_by))
      u_clk4 (.runs(!reset), .clock(made4));
  oledcheck_clock #(.PORT("clk[5]"), .RATIO(1.0 * (port_clk5 != "PORT_UNUSED") * clk5_multiply_by / clk5_divide_by))
      u_clk5 (.runs(!reset), .clock(made5));
  assign clk = width_clock'({made5, made4, made3, made2, made1, made0});
  assign {clkbad, extclk, activeclock, clkloss, enable0, enable1, fbout, fref, icdrclk, phasedone,
          scandataout, scandone, sclkout0, sclkout1, vcooverrange, vcounderrange} = '0;
endmodule

module altera_pll #(
    parameter number_of_clocks = 1, reference_clock_frequency = "1.0MHz", output_clock_frequency0 = "0MHz",
        output_clock_frequency1 = "0MHz", output_clock_frequency2 = "0MHz",
        output_clock_frequency3 = "0MHz", output_clock_frequency4 = "0MHz",
        output_clock_frequency5 = "0MHz", output_clock_frequency6 = "0MHz",
        output_clock_frequency7 = "0MHz", output_clock_frequency8 = "0MHz",
        output_clock_frequency9 = "0MHz", output_clock_frequency10 = "0MHz",
        output_clock_frequency11 = "0MHz", output_clock_frequency12 = "0MHz",
        output_clock_frequency13 = "0MHz", output_clock_frequency14 = "0MHz",
        output_clock_frequency15 = "0MHz", output_clock_frequency16 = "0MHz",
        output_clock_frequency17 = "0MHz",
    parameter fractional_vco_multiplier = 0, operation_mode = 0, pll_type = 0, pll_subtype = 0,
        phase_shift0 = 0, duty_cycle0 = 0, phase_shift1 = 0, duty_cycle1 = 0, phase_shift2 = 0,
        duty_cycle2 = 0, phase_shift3 = 0, duty_cycle3 = 0, phase_shift4 = 0, duty_cycle4 = 0,
        phase_shift5 = 0, duty_cycle5 = 0, phase_shift6 = 0, duty_cycle6 = 0, phase_shift7 = 0,
        duty_cycle7 = 0, phase_shift8 = 0, duty_cycle8 = 0, phase_shift9 = 0, duty_cycle9 = 0,
        phase_shift10 = 0, duty_cycle10 = 0, phase_shift11 = 0, duty_cycle11 = 0, phase_shift12 = 0,
        duty_cycle12 = 0, phase_shift13 = 0, duty_cycle13 = 0, phase_shift14 = 0, duty_cycle14 = 0,
        phase_shift15 = 0, duty_cycle15 = 0, phase_shift16 = 0, duty_cycle16 = 0, phase_shift17 = 0,
        duty_cycle17 = 0
) (
    output wire [number_of_clocks-1:0] outclk,
    input wire refclk, rst, fbclk,
    output wire locked, fboutclk
);
  // A rate is text, such as "50.000000 MHz".
  function automatic real hertz(logic [191:0] text);
    real digits = 0.0, scale = 0.0, unit = 1.0;
    for (int i = 23; i >= 0; i--)
      if (text[8*i+:8] == ".") scale = 1.0;
      else if ((text[8*i+:8] | 8'h20) == "m") unit = 1.0e6;
      else if ((text[8*i+:8] | 8'h20) == "k") unit = 1.0e3;
      else if (text[8*i+:8] >= "0" && text[8*i+:8] <= "9") begin
        digits = 10.0 * digits + text[8*i+:4];
        scale = 10.0 * scale;
      end
    return unit * digits / (scale == 0.0 ? 1.0 : scale);
  endfunction
  localparam real REFERENCE = hertz(192'(reference_clock_frequency));
  wire made0, made1, made2, made3, made4, made5, made6, made7, made8;
  oledcheck_lock u_lock (.reference(refclk), .reset(rst), .locked(locked));
  oledcheck_clock #(.PORT("outclk[0]"), .RATIO(hertz(192'(output_clock_frequency0)) / REFERENCE))
      u_outclk0 (.runs(!rst), .clock(made0));
  oledcheck_clock #(.PORT("outclk[1]"), .RATIO(hertz(192'(output_clock_frequency1)) / REFERENCE))
      u_outclk1 (.runs(!rst), .clock(made1));
  oledcheck_clock #(.PORT("outclk[2]"), .RATIO(hertz(192'(output_clock_frequency2)) / REFERENCE))
      u_outclk2 (.runs(!rst), .clock(made2));
  oledcheck_clock #(.PORT("outclk[3]"), .RATIO(hertz(192'(output_clock_frequency3)) / REFERENCE))
      u_outclk3 (.runs(!rst), .clock(made3));
  oledcheck_clock #(.PORT("outclk[4]"), .RATIO(hertz(192'(output_clock_frequency4)) / REFERENCE))
      u_outclk4 (.runs(!rst), .clock(made4));
  oledcheck_clock #(.PORT("outclk[5]"), .RATIO(hertz(192'(output_clock_frequency5)) / REFERENCE))
      u_outclk5 (.runs(!rst), .clock(made5));
  oledcheck_clock #(.PORT("outclk[6]"), .RATIO(hertz(192'(output_clock_frequency6)) / REFERENCE))
      u_outclk6 (.runs(!rst), .clock(made6));
  oledcheck_clock #(.PORT("outclk[7]"), .RATIO(hertz(192'(output_clock_frequency7)) / REFERENCE))
      u_outclk7 (.runs(!rst), .clock(made7));
  oledcheck_clock #(.PORT("outclk[8]"), .RATIO(hertz(192'(output_clock_frequency8)) / REFERENCE))
      u_outclk8 (.runs(!rst), .clock(made8));
  assign outclk = number_of_clocks'({made8, made7, made6, made5, made4, made3, made2, made1, made0});
  assign fboutclk = refclk;
endmodule

module ALT_IOBUF #(
    parameter io_standard = 0, current_strength = 0, slew_rate = 0, slow_slew_rate = 0, location = 0,
        enable_bus_hold = 0, weak_pull_up_resistor = 0, termination = 0, input_termination = 0,
        output_termination = 0
) (
    input wire i, oe,
    output wire o,
    inout wire io
);
  assign io = oe ? i : 1'bz;
  assign o = io;
endmodule

module \global (
    input wire in,
    output wire out
);
  assign out = in;
endmodule

module GLOBAL (
    input wire in,
    output wire out
);
  assign out = in;
endmodule

// The harness defines OLEDCHECK_MEMORY_FILES as an `if` and an `else` for each init_file that it found.
module altsyncram #(
    parameter operation_mode = "BIDIR_DUAL_PORT", init_file = "UNUSED", address_reg_b = "CLOCK1",
        width_eccstatus = 3, width_a = 1, widthad_a = 1, width_byteena_a = 1,
        outdata_reg_a = "UNREGISTERED", outdata_aclr_a = "NONE", clock_enable_input_a = "NORMAL",
        clock_enable_output_a = "NORMAL", read_during_write_mode_port_a = "NEW_DATA_NO_NBE_READ",
        width_b = 1, widthad_b = 1, width_byteena_b = 1, outdata_reg_b = "UNREGISTERED",
        outdata_aclr_b = "NONE", clock_enable_input_b = "NORMAL", clock_enable_output_b = "NORMAL",
        read_during_write_mode_port_b = "NEW_DATA_NO_NBE_READ",
    parameter address_aclr_a = 0, address_aclr_b = 0, byte_size = 0, byteena_aclr_a = 0, byteena_aclr_b = 0,
        byteena_reg_b = 0, clock_enable_core_a = 0, clock_enable_core_b = 0, enable_ecc = 0,
        ecc_pipeline_stage_enabled = 0, implement_in_les = 0, indata_aclr_a = 0, indata_aclr_b = 0,
        indata_reg_b = 0, init_file_layout = 0, intended_device_family = 0, lpm_hint = 0, lpm_type = 0,
        maximum_depth = 0, numwords_a = 0, numwords_b = 0, power_up_uninitialized = 0, ram_block_type = 0,
        rdcontrol_aclr_b = 0, rdcontrol_reg_b = 0, read_during_write_mode_mixed_ports = 0,
        wrcontrol_aclr_a = 0, wrcontrol_aclr_b = 0, wrcontrol_wraddress_reg_b = 0
) (
    input wire clock0, clock1,
    // In Verilator 5.006, a pulled input keeps its default if it comes from another, as in Quartus's wrappers.
    // Those connect every input, so a design that has one gets no defaults.
`ifdef OLEDCHECK_QUARTUS_WRAPPERS
    input wire clocken0, clocken1, clocken2, clocken3, rden_a, rden_b,
    input wire aclr0, aclr1, wren_a, wren_b, addressstall_a, addressstall_b,
    input wire [width_byteena_a-1:0] byteena_a,
    input wire [width_byteena_b-1:0] byteena_b,
`else
    input tri1 clocken0, clocken1, clocken2, clocken3, rden_a, rden_b,
    input tri0 aclr0, aclr1, wren_a, wren_b, addressstall_a, addressstall_b,
    input tri1 [width_byteena_a-1:0] byteena_a,
    input tri1 [width_byteena_b-1:0] byteena_b,
`endif
    input wire [widthad_a-1:0] address_a,
    input wire [widthad_b-1:0] address_b,
    input wire [width_a-1:0] data_a,
    input wire [width_b-1:0] data_b,
    output wire [width_a-1:0] q_a,
    output wire [width_b-1:0] q_b,
    output wire [width_eccstatus-1:0] eccstatus
);
  logic [width_a-1:0] words[2**widthad_a];
  assign eccstatus = 0;
  wire lacks_enables = !clocken3;  // an instance that has no wrapper, in such a design
  initial begin
    foreach (words[i]) words[i] = 0;
`ifdef OLEDCHECK_MEMORY_FILES
    `OLEDCHECK_MEMORY_FILES
`endif
    if (init_file != "UNUSED" && init_file != "")
      $fatal(1, "%m: no file '%0s' is near the sources; put it beside them", init_file);
  end

  logic [width_a-1:0] read_a = 0, held_a = 0;
  wire in_clock_a = clock0;
  wire out_clock_a = outdata_reg_a == "CLOCK1" ? clock1 : clock0;
  wire clear_a = outdata_aclr_a == "CLEAR0" && aclr0 || outdata_aclr_a == "CLEAR1" && aclr1;
  wire writes_a = wren_a && operation_mode != "ROM";
  always @(posedge in_clock_a)
    if (lacks_enables ||
        clock_enable_input_a == "BYPASS" || clocken0)
      for (int i = 0; i < width_a; i++) begin
        automatic int place = width_a * int'(address_a) + i;
        automatic bit is_new = writes_a && (lacks_enables || byteena_a[i*width_byteena_a/width_a]);
        if (rden_a || lacks_enables)
          read_a[i] <= is_new && read_during_write_mode_port_a != "OLD_DATA" ? data_a[i]
              : words[place/width_a][place%width_a];
        if (is_new) words[place/width_a][place%width_a] <= data_a[i];
      end
  always @(posedge out_clock_a or posedge clear_a)
    if (clear_a) held_a <= 0;
    else if (lacks_enables ||
             clock_enable_output_a == "BYPASS" || (outdata_reg_a == "CLOCK1" ? clocken1 : clocken0))
      held_a <= read_a;
  assign q_a = outdata_reg_a == "UNREGISTERED" ? read_a : held_a;

  logic [width_b-1:0] read_b = 0, held_b = 0;
  wire in_clock_b = address_reg_b == "CLOCK0" ? clock0 : clock1;
  wire out_clock_b = outdata_reg_b == "CLOCK1" ? clock1 : clock0;
  wire clear_b = outdata_aclr_b == "CLEAR0" && aclr0 || outdata_aclr_b == "CLEAR1" && aclr1;
  wire writes_b = wren_b && operation_mode == "BIDIR_DUAL_PORT";
  always @(posedge in_clock_b)
    if (lacks_enables ||
        clock_enable_input_b == "BYPASS" || (address_reg_b == "CLOCK0" ? clocken0 : clocken1))
      for (int i = 0; i < width_b; i++) begin
        automatic int place = width_b * int'(address_b) + i;
        automatic bit is_new = writes_b && (lacks_enables || byteena_b[i*width_byteena_b/width_b]);
        if (rden_b || lacks_enables)
          read_b[i] <= is_new && read_during_write_mode_port_b != "OLD_DATA" ? data_b[i]
              : words[place/width_a][place%width_a];
        if (is_new) words[place/width_a][place%width_a] <= data_b[i];
      end
  always @(posedge out_clock_b or posedge clear_b)
    if (clear_b) held_b <= 0;
    else if (lacks_enables ||
             clock_enable_output_b == "BYPASS" || (outdata_reg_b == "CLOCK1" ? clocken1 : clocken0))
      held_b <= read_b;
  assign q_b = outdata_reg_b == "UNREGISTERED" ? read_b : held_b;
endmodule
