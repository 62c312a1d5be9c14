// I2C target at 3Ch or 3Dh (SSD1306 8.1.5). The bus is slow enough to sample with the core clock.
// A read returns the status byte until the host does not acknowledge.
module oled_i2c (
    input logic clk_i,
    input logic rst_ni,
    input logic enable_i,

    input  logic sa0_i,
    input  logic scl_i,
    input  logic sda_i,
    output logic sda_low_o,

    output logic       valid_o,
    output logic       is_data_o,
    output logic [7:0] byte_o,
    input  logic [7:0] status_i
);

  localparam logic [5:0] AddressHigh = 6'b011110;
  localparam logic [3:0] AckBit = 4'd8;

  // What the byte on the bus is.
  localparam logic [2:0] Ignored = 3'd0;
  localparam logic [2:0] Address = 3'd1;
  localparam logic [2:0] Control = 3'd2;
  localparam logic [2:0] Single = 3'd3;  // after Co = 1: another control byte follows
  localparam logic [2:0] Stream = 3'd4;  // after Co = 0
  localparam logic [2:0] Status = 3'd5;

  logic scl, sda, scl_previous, sda_previous;

  oled_sync #(
      .Width(2)
  ) u_sync (
      .clk_i,
      .async_i   ({scl_i, sda_i}),
      .level_o   ({scl, sda}),
      .previous_o({scl_previous, sda_previous})
  );

  logic [2:0] state_q;
  logic [3:0] bit_q;  // clocks of this byte that have risen
  logic [7:0] status_q;
  logic       acknowledge_q;

  always_ff @(posedge clk_i or negedge rst_ni) begin
    if (!rst_ni) begin
      state_q       <= Ignored;
      bit_q         <= '0;
      status_q      <= '0;
      acknowledge_q <= 1'b0;
      sda_low_o     <= 1'b0;
      valid_o       <= 1'b0;
      is_data_o     <= 1'b0;
      byte_o        <= '0;
    end else if (enable_i) begin
      valid_o <= 1'b0;
      if (scl && scl_previous && sda != sda_previous) begin  // START or STOP
        state_q   <= sda ? Ignored : Address;
        bit_q     <= '0;
        sda_low_o <= 1'b0;
      end else if (state_q == Ignored) begin
        sda_low_o <= 1'b0;
      end else if (!scl && scl_previous) begin
        if (bit_q == AckBit) sda_low_o <= acknowledge_q;
        else sda_low_o <= state_q == Status && !status_q[~bit_q[2:0]];
      end else if (scl && !scl_previous && bit_q == AckBit) begin
        bit_q    <= '0;
        status_q <= status_i;
        if (!acknowledge_q && sda) state_q <= Ignored;  // the host ends its read
      end else if (scl && !scl_previous) begin
        bit_q  <= bit_q + 4'd1;
        byte_o <= {byte_o[6:0], sda};
        if (bit_q == 4'd7) begin  // byte_o[6:0] is D7 to D1 here, and sda is D0
          acknowledge_q <= state_q != Status;
          valid_o       <= state_q == Single || state_q == Stream;
          case (state_q)
            Address: begin
              if (byte_o[6:0] != {AddressHigh, sa0_i}) state_q <= Ignored;
              else state_q <= sda ? Status : Control;
            end
            Control: begin
              state_q   <= byte_o[6] ? Single : Stream;
              is_data_o <= byte_o[5];
            end
            Single:  state_q <= Control;
            default: ;
          endcase
        end
      end
    end
  end

endmodule
