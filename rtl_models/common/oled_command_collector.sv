// Gathers an opcode and its arguments. Only reset ends a command early: it goes on across CS#,
// STOP and data bytes.
module oled_command_collector #(
    parameter int MaxArguments = 6,
    parameter int CountWidth   = $clog2(MaxArguments + 1)
) (
    input logic clk_i,
    input logic rst_ni,

    input logic                  valid_i,
    input logic [           7:0] byte_i,
    input logic [CountWidth-1:0] argument_count_i,  // if byte_i were an opcode

    output logic [CountWidth-1:0] index_o,  // if byte_i were an argument

    // The opcode and the arguments are good only with execute_o.
    output logic                      execute_o,
    output logic [               7:0] opcode_o,
    output logic [8*MaxArguments-1:0] arguments_o  // the first in the lowest byte
);

  localparam int SlotWidth = MaxArguments > 1 ? $clog2(MaxArguments) : 1;

  logic [CountWidth-1:0] expected_q;
  logic is_opcode;

  assign is_opcode = index_o == expected_q;

  always_ff @(posedge clk_i or negedge rst_ni) begin
    if (!rst_ni) begin
      expected_q <= '0;
      index_o    <= '0;
    end else if (valid_i) begin
      if (is_opcode) expected_q <= argument_count_i;
      index_o <= is_opcode ? '0 : index_o + 1'b1;
    end
  end

  always_ff @(posedge clk_i) begin
    execute_o <= valid_i && (is_opcode ? argument_count_i == '0 : index_o + 1'b1 == expected_q);
    if (valid_i && is_opcode) opcode_o <= byte_i;
    for (int i = 0; i < MaxArguments; i++) begin
      if (valid_i && index_o[SlotWidth-1:0] == SlotWidth'(i)) arguments_o[8*i+:8] <= byte_i;
    end
  end

endmodule
