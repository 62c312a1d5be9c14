// The 96 x 64 x 16-bit RAM, with one read port and one write port. The host goes first, then the
// engines, which read on one clock in three at most, and then the scan.
module ssd1331_ram (
    input logic clk_i,

    input  ssd1331_pkg::access_t        host_i,
    input  ssd1331_pkg::access_t        engine_i,
    output logic                        engine_grant_o,
    input  logic                 [12:0] fetch_address_i,  // {column, row}
    output logic                        fetch_grant_o,

    output logic [15:0] pixel_o  // a clock after the grant
);

  // A pixel that is scanned as it is written may show either value.
  (* no_rw_check *) logic [15:0] mem[ssd1331_pkg::Columns*64];

  logic [12:0] host_address, engine_address, write_address, read_address;

  assign engine_grant_o = !host_i.read && !host_i.write;
  assign fetch_grant_o  = !host_i.read && !engine_i.read;

  assign host_address   = {host_i.column, host_i.row};
  assign engine_address = {engine_i.column, engine_i.row};
  assign write_address  = engine_grant_o ? engine_address : host_address;
  assign read_address   = fetch_grant_o ? fetch_address_i : write_address;

  always_ff @(posedge clk_i) begin
    if ((engine_grant_o ? engine_i.write : host_i.write) && write_address[12:11] != 2'b11) begin
      mem[write_address] <= engine_grant_o ? engine_i.pixel : host_i.pixel;
    end
    pixel_o <= mem[read_address];
  end

endmodule
