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

    output logic                      execute_o,
    output logic [               7:0] opcode_o,
    output logic [8*MaxArguments-1:0] arguments_o  // the first in the lowest byte
);

  logic [CountWidth-1:0] expected_q, received_q;

  always_ff @(posedge clk_i or negedge rst_ni) begin
    if (!rst_ni) begin
      expected_q  <= '0;
      received_q  <= '0;
      execute_o   <= 1'b0;
      opcode_o    <= '0;
      arguments_o <= '0;
    end else if (!valid_i) begin
      execute_o <= 1'b0;
    end else if (received_q == expected_q) begin
      expected_q <= argument_count_i;
      received_q <= '0;
      execute_o  <= argument_count_i == '0;
      opcode_o   <= byte_i;
    end else begin
      received_q <= received_q + 1'b1;
      execute_o  <= received_q + 1'b1 == expected_q;
      for (int i = 0; i < MaxArguments; i++) begin
        if (received_q == CountWidth'(i)) arguments_o[8*i+:8] <= byte_i;
      end
    end
  end

endmodule
