// A display for any testbench: libssd13xx behind the chip's pins. It answers ACK and reads, and checks the
// host's commands and timing. Pins that BUS does not use are ignored. SDA needs a pull-up outside.
module ssd13xx_display #(
    parameter string CHIP = "ssd1306",
    parameter string BUS = "spi4",
    parameter bit SA0 = 1'b0
) (
    input logic res_n,
    input logic cs_n,
    input logic dc,
    input logic sclk,
    input logic sdin,
    input logic scl,
    inout wire sda,
    input logic e,
    input logic rw,
    input logic wr_n,
    input logic rd_n,
    inout wire [15:0] d
);
  timeunit 1ps; timeprecision 1ps;
  // Inlined, its delays would be in the time unit of its parent (seen in version 5.006).
  /* verilator no_inline_module */

  import "DPI-C" function chandle ssd13xx_dpi_open(string chip, string bus, bit sa0);
  import "DPI-C" function void ssd13xx_dpi_close(chandle handle);
  import "DPI-C" function int unsigned ssd13xx_dpi_pins(chandle handle, longint time_ps, int unsigned levels);
  import "DPI-C" function longint ssd13xx_dpi_access_time(chandle handle);
  import "DPI-C" function int ssd13xx_dpi_pixel(chandle handle, int unsigned x, int unsigned y);
  import "DPI-C" function int unsigned ssd13xx_dpi_report(chandle handle, string instance_name);

  chandle model = ssd13xx_dpi_open(CHIP, BUS, SA0);
  string name = $sformatf("%m");
  logic [15:0] read_data = '0;
  logic reading = 1'b0, sda_low = 1'b0;
  int unsigned reads_begun = 0, reads_ready = 0;
  longint access_time;

  // In the order of the pin bits in ssd13xx.h.
  wire [26:0] levels = {rd_n, wr_n, rw, e, sda, scl, sdin, sclk, dc, cs_n, res_n, d};

  // A pixel of the glass as 24'hRRGGBB, or -1 if it is unknown.
  function automatic int pixel(int unsigned x, int unsigned y);
    return ssd13xx_dpi_pixel(model, x, y);
  endfunction

  // Prints the findings, and returns how many are errors.
  function automatic int unsigned report();
    return ssd13xx_dpi_report(model, name);
  endfunction

  // Read data is wrong until tACC, so a host that samples early is found out.
  assign d = reading ? read_data ^ {16{reads_ready != reads_begun}} : 'z;
  assign sda = sda_low ? 1'b0 : 1'bz;

  /* verilator lint_off ZERODLY */  // the delay is known only at run time
  always @(reads_begun) reads_ready <= #(access_time) reads_begun;
  /* verilator lint_on ZERODLY */

  initial begin
    logic was_reading;
    if (model == null) $fatal(1, "there is no chip '%s' with a bus '%s'", CHIP, BUS);
    access_time = ssd13xx_dpi_access_time(model);
    #1;  // the levels at power-up are no edges
    forever begin
      was_reading = reading;
      {sda_low, reading, read_data} = 18'(ssd13xx_dpi_pins(model, $time, 32'(levels)));
      if (reading && !was_reading) reads_begun++;
      @(levels);
    end
  end

  final ssd13xx_dpi_close(model);
endmodule
