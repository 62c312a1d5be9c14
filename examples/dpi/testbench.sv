// Two virtual displays: one on I2C, which acknowledges, and one on the 8080 bus, which is read back.
// +hold=NS sets the data hold time of the 8080 writes, and +sample=NS when a read is sampled.
module testbench;
  timeunit 1ns; timeprecision 1ps;

  logic res_n = 1, scl = 1, host_sda = 1, cs_n = 1, dc = 0, wr_n = 1, rd_n = 1, writing = 0;
  logic [15:0] written = '0;
  int hold = 50, sample = 150;
  tri1 sda, unused_sda;
  wire [15:0] d, unused_d;

  assign sda = host_sda ? 1'bz : 1'b0;
  assign d   = writing ? written : 'z;

  ssd13xx_display #(.BUS("i2c")) serial (.*, .d(unused_d), .sclk('0), .sdin('0), .e('0), .rw('0));
  ssd13xx_display #(.BUS("8080")) parallel (.*, .sda(unused_sda), .sclk('0), .sdin('0), .e('0), .rw('0));

  task automatic i2c_clock(input logic level, output logic seen);
    #500 host_sda = level;
    #1000 scl = 1;
    #1000 seen = sda;
    scl = 0;
  endtask

  // A transfer of one command or data byte.
  task automatic i2c_send(logic is_data, logic [7:0] value);
    logic [23:0] bits = {8'h78, 1'b0, is_data, 6'b0, value};
    logic seen;
    #2000 host_sda = 0;
    #1000 scl = 0;
    for (int i = 23; i >= 0; i--) begin
      i2c_clock(bits[i], seen);
      if (i % 8 == 0) begin
        i2c_clock(1, seen);
        if (seen) $fatal(1, "no acknowledge");
      end
    end
    #500 host_sda = 0;
    #1000 scl = 1;
    #1000 host_sda = 1;
  endtask

  task automatic write_8080(logic is_data, logic [7:0] value);
    #200{cs_n, dc, writing, written} = {1'b0, is_data, 1'b1, 16'(value)};
    #50 wr_n = 0;
    #150 wr_n = 1;
    /* verilator lint_off ZERODLY */  // the delay is known only at run time
    #(hold) writing = 0;
    /* verilator lint_on ZERODLY */
    #50 cs_n = 1;
  endtask

  task automatic read_8080(output logic [7:0] value);
    #200{cs_n, dc} = 2'b01;
    #50 rd_n = 0;
    /* verilator lint_off ZERODLY */  // the delay is known only at run time
    #(sample) value = d[7:0];
    /* verilator lint_on ZERODLY */
    #50 rd_n = 1;
    #50 cs_n = 1;
  endtask

  initial begin
    logic [7:0] value;
    void'($value$plusargs("hold=%d", hold));
    void'($value$plusargs("sample=%d", sample));
    #100 res_n = 0;
    #5000 res_n = 1;

    i2c_send(0, 8'hA1);
    i2c_send(0, 8'hC8);
    i2c_send(1, 8'h01);
    i2c_send(0, 8'hAF);
    $display("pixels %0d %0d %0d", serial.pixel(0, 0) > 0, serial.pixel(0, 1), serial.pixel(1, 0));

    write_8080(1, 8'h5A);
    write_8080(0, 8'h00);
    write_8080(0, 8'h10);
    repeat (2) read_8080(value);  // the first read is a dummy
    $display("read %h", value);

    if (serial.report() + parallel.report() != 0) $fatal(1, "the displays found errors");
    $finish;
  end
endmodule
