// The commands that all the monochrome chips decode alike (SSD1306 table 9-1).
module oled_mono_registers #(
    parameter int         Rows            = 64,
    parameter logic [7:0] ResetContrast   = 8'h7F,
    parameter logic [3:0] ResetFrequency  = 4'd8,
    parameter bit         WideScanOpcodes = 1'b0    // C0h and C8h ignore D[2:0]
) (
    input logic clk_i,
    input logic rst_ni,

    input logic       execute_i,
    input logic [7:0] opcode_i,
    input logic [7:0] argument_i,

    output oled_mono_pkg::display_t display_o,
    output logic                    scroll_activate_o,
    output logic                    scroll_deactivate_o,
    output logic                    segment_remap_o,
    output logic [7:0]              contrast_o
);

  assign scroll_activate_o   = execute_i && opcode_i == 8'h2F;
  assign scroll_deactivate_o = execute_i && opcode_i == 8'h2E;

  always_ff @(posedge clk_i or negedge rst_ni) begin
    if (!rst_ni) begin
      display_o                 <= '0;
      display_o.com_alternative <= 1'b1;
      display_o.last_row        <= 6'(Rows - 1);
      display_o.frequency       <= ResetFrequency;
      display_o.phase1          <= 4'd2;
      display_o.phase2          <= 4'd2;
      segment_remap_o           <= 1'b0;
      contrast_o                <= ResetContrast;
    end else if (execute_i) begin
      casez (opcode_i)
        8'b01??_????: display_o.start_line <= opcode_i[5:0];
        8'h81:        contrast_o <= argument_i;
        8'hA0, 8'hA1: segment_remap_o <= opcode_i[0];
        8'hA4, 8'hA5: display_o.all_on <= opcode_i[0];
        8'hA6, 8'hA7: display_o.inverse <= opcode_i[0];
        8'hA8:        display_o.last_row <= argument_i[5:0];
        8'hAE, 8'hAF: display_o.on <= opcode_i[0];
        8'hC?:        if (WideScanOpcodes || opcode_i[2:0] == '0) display_o.reversed <= opcode_i[3];
        8'hD3:        display_o.offset <= argument_i[5:0];
        8'hD5:        {display_o.frequency, display_o.divide} <= argument_i;
        8'hD9:        {display_o.phase2, display_o.phase1} <= argument_i;
        8'hDA:        display_o.com_alternative <= argument_i[4];
        default:      ;
      endcase
    end
  end

endmodule
