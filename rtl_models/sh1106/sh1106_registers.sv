// The SH1106's power commands (3, 10 and 18), and their reset values.
module sh1106_registers (
    input logic clk_i,
    input logic rst_ni,

    input logic       execute_i,
    input logic [7:0] opcode_i,
    input logic [7:0] argument_i,

    output logic [7:0] vcomh_o,
    output logic       charge_pump_o,
    output logic [1:0] pump_voltage_o
);

  always_ff @(posedge clk_i or negedge rst_ni) begin
    if (!rst_ni) begin
      vcomh_o        <= 8'h35;
      charge_pump_o  <= 1'b1;
      pump_voltage_o <= 2'b10;
    end else if (execute_i) begin
      casez (opcode_i)
        8'b0011_00??: pump_voltage_o <= opcode_i[1:0];
        8'hAD:        charge_pump_o <= argument_i[0];
        8'hDB:        vcomh_o <= argument_i;
        default:      ;
      endcase
    end
  end

endmodule
