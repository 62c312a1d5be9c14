// The command registers and their reset values (table 10).
module ssd1331_registers (
    input logic clk_i,
    input logic rst_ni,

    input logic        execute_i,
    input logic [ 7:0] opcode_i,
    input logic [36:0] arguments_i,

    output ssd1331_pkg::display_t       display_o,
    output ssd1331_pkg::scroll_t        scroll_o,
    output logic                  [1:0] depth_o,
    output logic                        vertical_o,
    output logic                        fill_o,
    output logic                        reverse_copy_o,

    output logic [23:0] contrast_o,  // colour A in the lowest byte
    output logic [23:0] precharge_o,
    output logic [23:0] dim_contrast_o,
    output logic [ 4:0] dim_precharge_o,
    output logic        dim_o,
    output logic [ 3:0] master_current_o,
    output logic        master_config_o,
    output logic [ 7:0] power_save_o,
    output logic [ 4:0] precharge_level_o,
    output logic [ 4:0] vcomh_o,
    output logic        lock_o
);

  logic [7:0] a;

  assign a = arguments_i[7:0];

  always_ff @(posedge clk_i or negedge rst_ni) begin
    if (!rst_ni) begin
      display_o           <= '0;
      display_o.last_row  <= 6'd63;
      display_o.frequency <= 4'hD;
      display_o.phase2    <= 4'd7;
      display_o.phase1    <= 4'd4;
      scroll_o            <= '0;
      depth_o             <= 2'b01;
      vertical_o          <= 1'b0;
      fill_o              <= 1'b0;
      reverse_copy_o      <= 1'b0;
      contrast_o          <= 24'h808080;
      precharge_o         <= 24'h808080;
      dim_contrast_o      <= '0;
      dim_precharge_o     <= '0;
      dim_o               <= 1'b0;
      master_current_o    <= 4'hF;
      master_config_o     <= 1'b1;
      power_save_o        <= 8'h1A;
      precharge_level_o   <= 5'h1F;
      vcomh_o             <= 5'h1F;
      lock_o              <= 1'b0;
    end else if (execute_i) begin
      case (opcode_i)
        8'h26: {reverse_copy_o, fill_o} <= {a[4], a[0]};
        8'h27: begin
          scroll_o.step_columns <= a[6:0];
          scroll_o.first_row    <= arguments_i[8+:6];
          scroll_o.rows         <= arguments_i[16+:7];
          scroll_o.step_rows    <= arguments_i[24+:6];
          scroll_o.interval     <= arguments_i[32+:2];
        end
        8'h81: contrast_o[7:0] <= a;
        8'h82: contrast_o[15:8] <= a;
        8'h83: contrast_o[23:16] <= a;
        8'h87: master_current_o <= a[3:0];
        8'h8A: precharge_o[7:0] <= a;
        8'h8B: precharge_o[15:8] <= a;
        8'h8C: precharge_o[23:16] <= a;
        8'hA0: begin
          vertical_o                <= a[0];
          display_o.column_remap    <= a[1];
          display_o.colours_swapped <= a[2];
          display_o.com_swapped     <= a[3];
          display_o.reversed        <= a[4];
          display_o.com_split       <= a[5];
          depth_o                   <= a[7:6];
        end
        8'hA1: display_o.start_line <= a[5:0];
        8'hA2: display_o.offset <= a[5:0];
        8'hA4, 8'hA5, 8'hA6, 8'hA7: display_o.mode <= opcode_i[1:0];
        8'hA8: display_o.last_row <= a[5:0];
        8'hAB: {dim_precharge_o, dim_contrast_o} <= arguments_i[36:8];
        8'hAC: {display_o.on, dim_o} <= 2'b11;
        8'hAD: master_config_o <= a[0];
        8'hAE: {display_o.on, dim_o} <= 2'b00;
        8'hAF: {display_o.on, dim_o} <= 2'b10;
        8'hB0: power_save_o <= a;
        8'hB1: {display_o.phase2, display_o.phase1} <= a;
        8'hB3: {display_o.frequency, display_o.divide} <= a;
        8'hBB: precharge_level_o <= a[5:1];
        8'hBE: vcomh_o <= a[5:1];
        8'hFD: lock_o <= a[2];
        default: ;
      endcase
    end
  end

endmodule
