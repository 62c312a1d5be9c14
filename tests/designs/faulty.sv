// The bundled SSD1306 with a fault of the vector's choice, made with the contrast command. It notes in
// fault.log, by its own count of cycles, when the fault first shows.
module faulty (
    input logic clk_i, res_ni, cs_ni, dc_i, e_rd_i, rw_wr_i, cl_i, cls_i,
    input logic [2:0] bs_i,
    input logic [7:0] d_i,
    output logic [7:0] d_o, contrast_o,
    output logic [127:0] seg_o,
    output logic [63:0] com_o,
    output logic d_oe_o, sda_low_o, fr_o, dclk_o, px_valid_o, px_o, charge_pump_o,
    output logic [6:0] px_x_o,
    output logic [5:0] px_y_o,
    output logic [2:0] vcomh_o
);
  localparam logic [7:0] WrongWrap = 1, StrayWrite = 2, WrongCom = 3, LateRead = 4, NoAck = 5;
  localparam logic [7:0] BriefStray = 6, WrongSeg = 7, HeldBus = 8, WrongPixel = 9;
  localparam int StrayCycle = 4001;

  logic [63:0] com;
  logic [127:0] seg;
  logic drives, sda_low, pixel;
  logic [15:0] drove_q = '0;
  ssd1306 #(.WakeUs(20)) core (.*, .com_o(com), .seg_o(seg), .d_oe_o(drives), .sda_low_o(sda_low), .px_o(pixel));

  wire [7:0] fault = contrast_o;
  wire is_wrong_pixel = fault == WrongPixel && px_valid_o && px_x_o == 127 && px_y_o == 60;
  assign com_o = fault == WrongCom && com[5] ? com << 1 : com;
  assign seg_o = seg ^ 128'(fault == WrongSeg && com[5]);
  assign px_o = pixel ^ is_wrong_pixel;
  assign sda_low_o = sda_low && fault != NoAck;
  assign d_oe_o = fault == LateRead ? drives && drove_q[4] : drives || (fault == HeldBus && drove_q[2]);

  int cycle = 0;
  always @(posedge clk_i) begin
    cycle   <= cycle + 1;
    drove_q <= {drove_q[14:0], drives};
    if (fault == StrayWrite || fault == BriefStray) begin
      if (cycle + 1 == StrayCycle || (cycle == StrayCycle && fault == BriefStray))
        core.u_display.u_ram.mem[3] <= ~core.u_display.u_ram.mem[3];
    end
  end

  logic noted = 1'b0;
  task automatic note(input int at);
    int log;
    if (!noted && res_ni && cycle > 200) begin
      log = $fopen("fault.log", "w");
      $fdisplay(log, "%0d", at);
      $fclose(log);
      noted = 1'b1;
    end
  endtask

  // The test makes the wrap go one column too far to the right, where the vector has put 00.
  int reads = 0;
  always @(negedge clk_i) begin
    if (fault == WrongWrap && core.u_display.u_ram.mem[128+6] != 0) note(cycle);
    if ((fault == StrayWrite || fault == BriefStray) && cycle == StrayCycle) note(cycle);
    if (com_o != com || seg_o != seg || is_wrong_pixel) note(cycle);
  end
  always @(posedge d_i[0]) if (fault == NoAck && sda_low) note(cycle);
  // On the 8080 bus: tACC is seven cycles, and the first read is a dummy. tOH is 3.5 cycles.
  always @(negedge e_rd_i) begin
    if (res_ni && !cs_ni) reads <= reads + 1;
    if (fault == LateRead && reads == 1) note(cycle + 7);
  end
  always @(posedge e_rd_i) if (fault == HeldBus && reads == 1) note(cycle + 3);
endmodule
