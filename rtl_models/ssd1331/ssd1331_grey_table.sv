// The grey-scale table (7.6, B8h, B9h), read backwards: it walks up the table as the drive phase
// goes on, and gives the highest grey level whose pulse is over.
module ssd1331_grey_table (
    input logic clk_i,
    input logic rst_ni,

    input logic       command_valid_i,
    input logic [4:0] index_i,          // if byte_i is an argument
    input logic [6:0] byte_i,           // stands until execute_i
    input logic       execute_i,
    input logic [7:0] opcode_i,

    input  logic       row_start_i,
    input  logic       drive_tick_i,
    output logic [5:0] ended_level_o,  // for the next drive_tick_i
    output logic [6:0] longest_o       // GS63
);

  // Two banks of GS1, GS3 ... GS63. Command bytes land in the spare one, which B8h's last puts to use.
  (* no_rw_check *) logic [6:0] mem[64];
  logic bank_q, linear_q;

  always_ff @(posedge clk_i or negedge rst_ni) begin
    if (!rst_ni) begin
      {bank_q, linear_q, longest_o} <= {1'b0, 1'b1, 7'd125};
    end else if (execute_i) begin
      if (opcode_i == 8'hB8) {bank_q, linear_q, longest_o} <= {!bank_q, 1'b0, byte_i};
      if (opcode_i == 8'hB9) {linear_q, longest_o} <= {1'b1, 7'd125};
    end
  end

  // Entry n is the width of level 2n + 1. The walk rests on the first entry whose pulse goes on.
  logic [4:0] entry_q, entry;
  logic [6:0] elapsed_q, stored_q, width, width_below_q;
  logic passed, even_level_ended;

  assign width            = linear_q ? {entry_q, 2'b01} : stored_q;
  assign passed           = width <= elapsed_q;
  assign entry            = row_start_i ? '0 : entry_q + 5'(passed);
  assign even_level_ended = entry_q == '0 || 7'((8'(width_below_q) + 8'(width)) >> 1) <= elapsed_q;

  always_ff @(posedge clk_i) begin
    if (command_valid_i) mem[{!bank_q, index_i}] <= byte_i;
    stored_q <= mem[{bank_q, entry}];
    entry_q  <= entry;
    if (passed) width_below_q <= width;
    if (row_start_i) elapsed_q <= '0;
    else if (drive_tick_i) elapsed_q <= elapsed_q + 7'd1;
    ended_level_o <= {entry_q, 1'b0} - 6'(!even_level_ended);
  end

endmodule
