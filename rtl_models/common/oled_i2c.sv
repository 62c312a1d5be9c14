// I2C target at 3Ch or 3Dh (SSD1306 8.1.5). The bus is slow enough to sample with the core clock.
// A read returns bytes until the host does not acknowledge.
module oled_i2c #(
    parameter bit ReadsRam = 1'b0  // after a control byte with D/C# set; else a read is of the status
) (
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
    input  logic [7:0] status_i,
    input  logic [7:0] read_data_i,
    output logic       read_done_o   // the host has taken read_data_i
);

  localparam logic [5:0] AddressHigh = 6'b011110;

  // What the byte on the bus is.
  localparam logic [2:0] Ignored = 3'd0;
  localparam logic [2:0] Address = 3'd1;
  localparam logic [2:0] Control = 3'd2;
  localparam logic [2:0] Single = 3'd3;  // after Co = 1: another control byte follows
  localparam logic [2:0] Stream = 3'd4;  // after Co = 0
  localparam logic [2:0] Read = 3'd5;

  logic scl, sda, scl_previous, sda_previous, unused_early_sda;

  oled_sync #(
      .Width(2)
  ) u_sync (
      .clk_i,
      .async_i   ({scl_i, sda_i}),
      .level_o   ({scl, unused_early_sda}),
      .previous_o({scl_previous, sda})
  );

  // SDA may move as SCL falls (a hold time of 0), and their synchronisers may settle a clock apart.
  // SDA is therefore taken a clock later, so that such a move is never a START or a STOP.
  always_ff @(posedge clk_i) sda_previous <= sda;

  logic [2:0] state_q;
  logic [3:0] bit_q;  // clocks of this byte that have risen
  logic start_or_stop, scl_rises, scl_falls, ack_bit, last_bit_rises, addressed, has_payload, reads_ram;
  logic [7:0] reply;

  assign start_or_stop  = scl && scl_previous && sda != sda_previous;
  assign scl_rises      = scl && !scl_previous;
  assign scl_falls      = !scl && scl_previous;
  assign ack_bit        = bit_q[3];
  assign last_bit_rises = scl_rises && &bit_q[2:0];
  assign addressed      = byte_o[7:1] == {AddressHigh, sa0_i};
  assign has_payload    = state_q == Single || state_q == Stream;
  assign reads_ram      = ReadsRam && is_data_o;
  assign reply          = reads_ram ? read_data_i : status_i;

  always_ff @(posedge clk_i) begin
    if (start_or_stop) bit_q <= '0;
    else if (scl_rises) bit_q <= ack_bit ? 4'd0 : bit_q + 4'd1;
    if (scl_rises) byte_o <= {byte_o[6:0], sda};
    valid_o     <= last_bit_rises && has_payload;
    read_done_o <= last_bit_rises && state_q == Read && reads_ram;
  end

  always_ff @(posedge clk_i or negedge rst_ni) begin
    if (!rst_ni) begin
      state_q   <= Ignored;
      is_data_o <= 1'b0;
      sda_low_o <= 1'b0;
    end else begin
      if (scl_falls) begin
        if (ack_bit) sda_low_o <= state_q == Address ? addressed : state_q == Control || has_payload;
        else sda_low_o <= state_q == Read && !reply[~bit_q[2:0]];
      end
      if (scl_rises && ack_bit) begin
        case (state_q)
          Address: state_q <= !addressed ? Ignored : byte_o[0] ? Read : Control;
          Control: {state_q, is_data_o} <= {byte_o[7] ? Single : Stream, byte_o[6]};
          Single:  state_q <= Control;
          Read:    if (sda) state_q <= Ignored;  // the host ends its read
          default: ;
        endcase
      end
      if (start_or_stop) state_q <= enable_i && !sda ? Address : Ignored;
    end
  end

endmodule
