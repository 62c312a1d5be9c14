// The commands that are the SSD1315's own, and their reset values (appendix IV, table 1-1).
module ssd1315_registers (
    input logic clk_i,
    input logic rst_ni,

    input logic        execute_i,
    input logic [ 7:0] opcode_i,
    input logic [55:0] arguments_i,

    output oled_mono_pkg::scroll_t   scroll_o,
    output oled_mono_pkg::rotation_t rotation_o,
    output logic                     content_scroll_o,
    output logic                     com_swapped_o,
    output logic [5:0]               fade_o,
    output logic                     zoom_o,
    output logic [1:0]               vcomh_o,
    output logic [1:0]               iref_o,
    output logic                     charge_pump_o,
    output logic [1:0]               pump_voltage_o
);

  // The arguments under the table's names.
  logic [7:0] a, b, c, d, e, f, g;
  logic unused_argument_bits;

  assign {g, f, e, d, c, b, a} = arguments_i;
  assign unused_argument_bits = ^{a[6], b[7], c[7:3], d[7:3], e[7], f[7], g[7]};

  // 29h and 2Ah put the vertical offset before the columns. 2Ch and 2Dh rotate their block at once
  // (1.3.6), and leave the continuous set-up alone.
  oled_mono_pkg::rotation_t named, set_up_q;
  logic vertical, left;
  logic [6:0] first_column, last_column;

  assign vertical           = opcode_i == 8'h29 || opcode_i == 8'h2A;
  assign left               = vertical ? opcode_i[1] : opcode_i[0];  // 27h, 2Ah and 2Dh
  assign first_column       = vertical ? f[6:0] : e[6:0];
  assign last_column        = vertical ? g[6:0] : f[6:0];
  assign content_scroll_o   = execute_i && (opcode_i == 8'h2C || opcode_i == 8'h2D);
  assign named.left         = left;
  assign named.step_columns = '0;
  assign named.first_page   = b[2:0];
  assign named.last_page    = d[2:0];
  assign named.from_segment = left ? last_column : first_column;
  assign named.to_segment   = left ? first_column : last_column;
  assign rotation_o         = content_scroll_o ? named : set_up_q;

  logic horizontal_q;
  logic [2:0] interval_q;
  logic [5:0] step_rows_q, area_top_q;
  logic [6:0] area_rows_q;

  assign scroll_o.horizontal = horizontal_q;
  assign scroll_o.interval   = ssd1315_pkg::scroll_frames(interval_q);
  assign scroll_o.step_rows  = step_rows_q;
  assign scroll_o.area_top   = area_top_q;
  assign scroll_o.area_rows  = area_rows_q;

  // A set-up must come before 2Fh (1.3.4), and each is whole, so no reset value could show.
  always_ff @(posedge clk_i) begin
    if (execute_i && (vertical || opcode_i == 8'h26 || opcode_i == 8'h27)) begin
      horizontal_q <= !vertical || a[0];
      interval_q   <= c[2:0];
      step_rows_q  <= vertical ? e[5:0] : 6'd0;
      set_up_q     <= named;
    end
  end

  always_ff @(posedge clk_i or negedge rst_ni) begin
    if (!rst_ni) begin
      area_top_q     <= '0;
      area_rows_q    <= 7'd64;
      com_swapped_o  <= 1'b0;
      fade_o         <= '0;
      zoom_o         <= 1'b0;
      vcomh_o        <= 2'b10;
      iref_o         <= '0;
      charge_pump_o  <= 1'b0;
      pump_voltage_o <= '0;
    end else if (execute_i) begin
      case (opcode_i)
        8'h23:   fade_o <= a[5:0];
        8'h8D:   {charge_pump_o, pump_voltage_o} <= {a[2], a[7], a[0]};
        8'hA3:   {area_top_q, area_rows_q} <= {a[5:0], b[6:0]};
        8'hAD:   iref_o <= a[5:4];
        8'hD6:   zoom_o <= a[0];
        8'hDA:   com_swapped_o <= a[5];
        8'hDB:   vcomh_o <= a[5:4];
        default: ;
      endcase
    end
  end

endmodule
