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

  logic left_q;
  logic [2:0] interval_q, first_page_q, last_page_q;
  logic [5:0] step_rows_q, area_top_q;
  logic [6:0] area_rows_q;

  assign scroll_o.horizontal     = 1'b1;
  assign scroll_o.interval       = ssd1306_pkg::scroll_frames(interval_q);
  assign scroll_o.step_rows      = step_rows_q;
  assign scroll_o.area_top       = area_top_q;
  assign scroll_o.area_rows      = area_rows_q;
  assign rotation_o.left         = left_q;
  assign rotation_o.step_columns = '0;
  assign rotation_o.first_page   = first_page_q;
  assign rotation_o.last_page    = last_page_q;
  assign rotation_o.from_segment = {7{left_q}};
  assign rotation_o.to_segment   = {7{!left_q}};

  // A set-up must come before 2Fh (10.2.4), so it has no reset value.
  always_ff @(posedge clk_i) begin
    if (execute_i && (opcode_i == 8'h26 || opcode_i == 8'h27 || opcode_i == 8'h29 || opcode_i == 8'h2A)) begin
      left_q       <= opcode_i[3] ^ opcode_i[0];  // 27h and 2Ah
      first_page_q <= b[2:0];
      interval_q   <= c[2:0];
      last_page_q  <= d[2:0];
      step_rows_q  <= opcode_i[3] ? e[5:0] : 6'd0;
    end
  end

  always_ff @(posedge clk_i or negedge rst_ni) begin
    if (!rst_ni) begin
      area_top_q    <= '0;
      area_rows_q   <= 7'd64;
      com_swapped_o <= 1'b0;
      vcomh_o       <= 3'b010;
      charge_pump_o <= 1'b0;
    end else if (execute_i) begin
      case (opcode_i)
        8'h8D:   charge_pump_o <= a[2];
        8'hA3:   {area_top_q, area_rows_q} <= {a[5:0], b[6:0]};
        8'hDA:   com_swapped_o <= a[5];
        8'hDB:   vcomh_o <= a[6:4];
        default: ;
      endcase
    end
  end

endmodule
