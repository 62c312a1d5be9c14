// Display RAM of the monochrome chips: a byte at {page, SEG}, with one read and one write port.
// The host comes first, then the row fetch, then scrolling. read_data_o follows a grant by a clock.
module oled_page_ram #(
    parameter int Pages       = 8,
    parameter int ColumnWidth = 7
) (
    input logic clk_i,

    input  logic                   host_write_i,
    input  logic                   host_read_i,
    input  logic [ColumnWidth+2:0] host_address_i,
    input  logic [            7:0] host_data_i,     // stands for a clock after host_write_i
    output logic [            7:0] host_latch_o,    // what the next read returns: hence the dummy read

    input  logic                   fetch_request_i,
    input  logic [ColumnWidth+2:0] fetch_address_i,
    output logic                   fetch_grant_o,

    // A scroll grant includes the right to write the same address in the next clock.
    input  logic                   scroll_request_i,
    input  logic [ColumnWidth+2:0] scroll_address_i,
    output logic                   scroll_grant_o,
    input  logic                   scroll_write_i,
    input  logic [            7:0] scroll_data_i,

    output logic [            7:0] read_data_o
);

  logic [7:0] mem[Pages<<ColumnWidth];
  logic [ColumnWidth+2:0] read_address, write_address_q;
  logic host_write_q, host_read_q;

  assign fetch_grant_o = fetch_request_i && !host_read_i;
  assign scroll_grant_o = scroll_request_i && !fetch_request_i && !host_read_i && !host_write_i;
  assign read_address = host_read_i ? host_address_i :
                        fetch_request_i ? fetch_address_i : scroll_address_i;

  always_ff @(posedge clk_i) begin
    write_address_q <= host_write_i ? host_address_i : scroll_address_i;
    host_write_q    <= host_write_i;
    host_read_q     <= host_read_i;
    read_data_o     <= mem[read_address];
    if (host_read_q) host_latch_o <= read_data_o;
    if (host_write_q || scroll_write_i) begin
      mem[write_address_q] <= host_write_q ? host_data_i : scroll_data_i;
    end
  end

endmodule
