// The commands that are the SSD1306's own, and their reset values (table 9-1).
module ssd1306_registers (
    input logic clk_i,
    input logic rst_ni,

    input logic        execute_i,
    input logic [ 7:0] opcode_i,
    input logic [47:0] arguments_i,

    output oled_mono_pkg::scroll_t   scroll_o,
    output oled_mono_pkg::rotation_t rotation_o,
    output logic                     com_swapped_o,
    output logic [2:0]               vcomh_o,
    output logic                     charge_pump_o
);

  // The arguments under the table's names.
  logic [7:0] a, b, c, d, e, f;
  logic unused_argument_bits;

  assign {f, e, d, c, b, a} = arguments_i;
  assign unused_argument_bits = ^{a[7], b[7], c[7:3], d[7:3], e[7:6], f};

  always_ff @(posedge clk_i or negedge rst_ni) begin
    if (!rst_ni) begin
      scroll_o                <= '0;
      scroll_o.area_rows      <= 7'd64;
      rotation_o              <= '0;
      rotation_o.continuous   <= 1'b1;
      rotation_o.last_segment <= 7'd127;
      com_swapped_o           <= 1'b0;
      vcomh_o                 <= 3'b010;
      charge_pump_o           <= 1'b0;
    end else if (execute_i) begin
      case (opcode_i)
        8'h26, 8'h27, 8'h29, 8'h2A: begin
          scroll_o.horizontal   <= 1'b1;
          scroll_o.interval     <= ssd1306_pkg::scroll_frames(c[2:0]);
          scroll_o.step_rows    <= opcode_i[3] ? e[5:0] : 6'd0;
          rotation_o.left       <= opcode_i == 8'h27 || opcode_i == 8'h2A;
          rotation_o.first_page <= b[2:0];
          rotation_o.last_page  <= d[2:0];
        end
        8'h8D:   charge_pump_o <= a[2];
        8'hA3:   {scroll_o.area_top, scroll_o.area_rows} <= {a[5:0], b[6:0]};
        8'hDA:   com_swapped_o <= a[5];
        8'hDB:   vcomh_o <= a[6:4];
        default: ;
      endcase
    end
  end

endmodule
