// The SSD1306's command registers and their reset values (table 9-1), but for the RAM pointer.
module ssd1306_registers (
    input logic clk_i,
    input logic rst_ni,

    input logic        execute_i,
    input logic [ 7:0] opcode_i,
    input logic [47:0] arguments_i,

    output oled_mono_pkg::display_t display_o,
    output oled_mono_pkg::scroll_t  scroll_o,
    output logic                    scroll_activate_o,
    output logic                    scroll_deactivate_o,
    output logic                    segment_remap_o,
    output logic [7:0]              contrast_o,
    output logic [2:0]              vcomh_o,
    output logic                    charge_pump_o
);

  // The arguments under the table's names.
  logic [7:0] a, b, c, d, e, f;
  logic unused_argument_bits;

  assign {f, e, d, c, b, a} = arguments_i;
  assign unused_argument_bits = ^{b[7], c[7:3], d[7:3], e[7:6], f};

  assign scroll_activate_o = execute_i && opcode_i == 8'h2F;
  assign scroll_deactivate_o = execute_i && opcode_i == 8'h2E;

  always_ff @(posedge clk_i or negedge rst_ni) begin
    if (!rst_ni) begin
      display_o                 <= '0;
      display_o.com_alternative <= 1'b1;
      display_o.last_row        <= 6'd63;
      display_o.area_rows       <= 7'd64;
      display_o.frequency       <= 4'b1000;
      display_o.phase1          <= 4'd2;
      display_o.phase2          <= 4'd2;
      scroll_o                  <= '0;
      scroll_o.last_segment     <= 7'd127;
      segment_remap_o           <= 1'b0;
      contrast_o                <= 8'h7F;
      vcomh_o                   <= 3'b010;
      charge_pump_o             <= 1'b0;
    end else if (execute_i) begin
      casez (opcode_i)
        8'h26, 8'h27, 8'h29, 8'h2A: begin
          scroll_o.horizontal <= 1'b1;
          scroll_o.left       <= opcode_i == 8'h27 || opcode_i == 8'h2A;
          scroll_o.first_page <= b[2:0];
          scroll_o.interval   <= ssd1306_pkg::scroll_frames(c[2:0]);
          scroll_o.last_page  <= d[2:0];
          scroll_o.step_rows  <= opcode_i[3] ? e[5:0] : 6'd0;
        end
        8'b01??_????: display_o.start_line <= opcode_i[5:0];
        8'h81:        contrast_o <= a;
        8'h8D:        charge_pump_o <= a[2];
        8'hA0, 8'hA1: segment_remap_o <= opcode_i[0];
        8'hA3:        {display_o.area_top, display_o.area_rows} <= {a[5:0], b[6:0]};
        8'hA4, 8'hA5: display_o.all_on <= opcode_i[0];
        8'hA6, 8'hA7: display_o.inverse <= opcode_i[0];
        8'hA8:        display_o.last_row <= a[5:0];
        8'hAE, 8'hAF: display_o.on <= opcode_i[0];
        8'hC0, 8'hC8: display_o.reversed <= opcode_i[3];
        8'hD3:        display_o.offset <= a[5:0];
        8'hD5:        {display_o.frequency, display_o.divide} <= a;
        8'hD9:        {display_o.phase2, display_o.phase1} <= a;
        8'hDA:        {display_o.com_swapped, display_o.com_alternative} <= a[5:4];
        8'hDB:        vcomh_o <= a[6:4];
        default:      ;
      endcase
    end
  end

endmodule
