// The SSD0300's scroll and power commands, and their reset values (table 4).
module ssd0300_registers (
    input logic clk_i,
    input logic rst_ni,

    input logic        execute_i,
    input logic [ 7:0] opcode_i,
    input logic [31:0] arguments_i,
    input logic        segment_remap_i,

    output oled_mono_pkg::scroll_t   scroll_o,
    output oled_mono_pkg::rotation_t rotation_o,
    output logic [6:0]               vcomh_o,
    output logic                     charge_pump_o,
    output logic                     internal_vcomh_o,
    output logic [2:0]               low_power_o
);

  // The arguments under the table's names.
  logic [7:0] a, b, c, d;
  logic unused_argument_bits;

  assign {d, c, b, a} = arguments_i;
  assign unused_argument_bits = ^{a[7], b[7:3], c[7:2], d[7:3]};

  logic left_q;
  logic [1:0] interval_q;
  logic [2:0] step_columns_q, first_page_q, last_page_q;

  assign scroll_o.horizontal     = 1'b1;
  assign scroll_o.interval       = ssd0300_pkg::scroll_frames(interval_q);
  assign scroll_o.step_rows      = '0;
  assign scroll_o.area_top       = '0;
  assign scroll_o.area_rows      = '0;

  // Figure 15: the remap at 2Fh chooses the direction and the 96 columns.
  assign rotation_o.left         = left_q;
  assign rotation_o.step_columns = step_columns_q;
  assign rotation_o.first_page   = first_page_q;
  assign rotation_o.last_page    = last_page_q;
  assign rotation_o.from_segment = left_q ? 7'd103 : 7'd0;
  assign rotation_o.to_segment   = left_q ? 7'd8 : 7'd95;

  // A set-up must come before 2Fh, so it has no reset value.
  always_ff @(posedge clk_i) begin
    if (execute_i && opcode_i == 8'h26) begin
      step_columns_q <= a[2:0] - 3'd1;  // A[3:0] is 1 to 8
      first_page_q   <= b[2:0];
      interval_q     <= c[1:0];
      last_page_q    <= d[2:0];
    end
    if (execute_i && opcode_i == 8'h2F) left_q <= segment_remap_i;
  end

  always_ff @(posedge clk_i or negedge rst_ni) begin
    if (!rst_ni) begin
      vcomh_o          <= 7'h3F;
      charge_pump_o    <= 1'b1;
      internal_vcomh_o <= 1'b1;
      low_power_o      <= '0;
    end else if (execute_i) begin
      case (opcode_i)
        8'hAD:   {internal_vcomh_o, charge_pump_o} <= a[1:0];
        8'hD8:   low_power_o <= a[2:0];
        8'hDB:   vcomh_o <= a[6:0];
        default: ;
      endcase
    end
  end

endmodule
