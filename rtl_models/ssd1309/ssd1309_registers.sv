// The commands that are the SSD1309's own, and their reset values (tables 9-1 to 9-5).
module ssd1309_registers (
    input logic clk_i,
    input logic rst_ni,

    input logic        execute_i,
    input logic [ 7:0] opcode_i,
    input logic [55:0] arguments_i,

    output oled_mono_pkg::scroll_t   scroll_o,
    output oled_mono_pkg::rotation_t rotation_o,
    output logic                     content_scroll_o,
    output logic                     com_swapped_o,
    output logic [3:0]               vcomh_o,
    output logic [1:0]               gpio_o,
    output logic                     lock_o
);

  // The arguments under the tables' names.
  logic [7:0] a, b, c, d, e, f, g;
  logic unused_argument_bits;

  assign {g, f, e, d, c, b, a} = arguments_i;
  assign unused_argument_bits = ^{a[7:6], b[7], c[7:3], d[7:3], e[7:6], f[7], g[7]};

  // All six scroll commands name their block alike. 2Ch and 2Dh rotate it at once (10.28), and
  // leave the continuous set-up alone.
  oled_mono_pkg::rotation_t named, set_up_q;
  logic left;

  assign content_scroll_o   = execute_i && (opcode_i == 8'h2C || opcode_i == 8'h2D);
  assign left               = opcode_i[2] ? opcode_i[0] : opcode_i[1];  // 27h, 2Ah and 2Dh
  assign named.left         = left;
  assign named.step_columns = '0;
  assign named.first_page   = b[2:0];
  assign named.last_page    = d[2:0];
  assign named.from_segment = left ? g[6:0] : f[6:0];
  assign named.to_segment   = left ? f[6:0] : g[6:0];
  assign rotation_o         = content_scroll_o ? named : set_up_q;

  logic horizontal_q;
  logic [2:0] interval_q;
  logic [5:0] step_rows_q, area_top_q;
  logic [6:0] area_rows_q;

  assign scroll_o.horizontal = horizontal_q;
  assign scroll_o.interval   = ssd1309_pkg::scroll_frames(interval_q);
  assign scroll_o.step_rows  = step_rows_q;
  assign scroll_o.area_top   = area_top_q;
  assign scroll_o.area_rows  = area_rows_q;

  // A set-up must come before 2Fh (10.26), so it has no reset value.
  always_ff @(posedge clk_i) begin
    if (execute_i && (opcode_i == 8'h26 || opcode_i == 8'h27 || opcode_i == 8'h29 || opcode_i == 8'h2A)) begin
      horizontal_q <= !opcode_i[3] || a[0];
      interval_q   <= c[2:0];
      step_rows_q  <= opcode_i[3] ? e[5:0] : 6'd0;
      set_up_q     <= named;
    end
  end

  always_ff @(posedge clk_i or negedge rst_ni) begin
    if (!rst_ni) begin
      area_top_q    <= '0;
      area_rows_q   <= 7'd64;
      com_swapped_o <= 1'b0;
      vcomh_o       <= 4'b1101;
      gpio_o        <= 2'b10;
      lock_o        <= 1'b0;
    end else if (execute_i) begin
      case (opcode_i)
        8'hA3:   {area_top_q, area_rows_q} <= {a[5:0], b[6:0]};
        8'hDA:   com_swapped_o <= a[5];
        8'hDB:   vcomh_o <= a[5:2];
        8'hDC:   gpio_o <= a[1:0];
        8'hFD:   lock_o <= a[2];
        default: ;
      endcase
    end
  end

endmodule
