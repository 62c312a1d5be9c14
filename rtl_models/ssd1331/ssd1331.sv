// SSD1331 96 x 64 colour OLED controller (datasheet rev 1.0). docs/internals/cores.md describes the ports.
module ssd1331 #(
    parameter int ClkHz  = 50_000_000,
    parameter int WakeUs = 100_000      // from AFh or ACh to the first scan
) (
    input logic       clk_i,
    input logic       res_ni,
    input logic [3:0] bs_i,

    /* verilator lint_off SYNCASYNCNET */  // it clears the SPI bit count, and is also sampled
    input  logic        cs_ni,
    /* verilator lint_on SYNCASYNCNET */
    input  logic        dc_i,
    input  logic        e_rd_i,
    input  logic        rw_wr_i,
    /* verilator lint_off SYNCASYNCNET */  // a pad is a clock on one bus and data on another
    input  logic [15:0] d_i,
    /* verilator lint_on SYNCASYNCNET */
    output logic [15:0] d_o,
    output logic        d_oe_o,

    input  logic         cl_i,
    input  logic         cls_i,
    output logic [287:0] seg_o,
    output logic [ 63:0] com_o,
    output logic         fr_o,
    output logic         dclk_o,

    output logic        px_valid_o,
    output logic [ 6:0] px_x_o,
    output logic [ 5:0] px_y_o,
    output logic [15:0] px_o,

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

  ssd1331_pkg::display_t display;
  ssd1331_pkg::scroll_t scroll;
  ssd1331_pkg::format_e format;
  ssd1331_pkg::access_t draw_access, scroll_access;
  logic rst_n, command_valid, data_valid, read_done, collected, execute, vertical, fill, reverse_copy;
  logic host_read, host_write, engine_grant, fetch_grant, scroll_step, scroll_active, scrolling;
  logic frame_start, first_row_next, row_start, drive_tick;
  logic unused_index_top;
  logic [1:0] depth;
  logic [4:0] argument_index;
  logic [5:0] row, scroll_offset, ended_level;
  logic [6:0] column, drive_clocks;
  logic [7:0] opcode;
  logic [12:0] fetch_address;
  logic [15:0] host_word, read_word, host_pixel, ram_pixel;
  logic [8*ssd1331_pkg::MaxArguments-1:0] arguments;

  // Table 3, and A0h A[7:6] on the 8-bit buses. A register keeps the pins off the path to the RAM.
  always_ff @(posedge clk_i) begin
    if (bs_i[0]) format <= ssd1331_pkg::Format16Bit;
    else if (bs_i[3]) format <= ssd1331_pkg::Format9Bit;
    else if (depth[1]) format <= ssd1331_pkg::Format2;
    else if (depth[0]) format <= ssd1331_pkg::Format1;
    else format <= ssd1331_pkg::Format256;
  end

  assign execute = collected && (!lock_o || opcode == 8'hFD);

  oled_reset_sync u_reset (
      .clk_i,
      .res_ni,
      .rst_no(rst_n)
  );

  ssd1331_host_bus u_bus (
      .clk_i,
      .res_ni,
      .rst_ni         (rst_n),
      .is_parallel_i  (bs_i[2]),
      .is_6800_i      (!bs_i[1]),
      .cs_ni,
      .dc_i,
      .e_rd_i,
      .rw_wr_i,
      .d_i,
      .d_o,
      .d_oe_o,
      .command_valid_o(command_valid),
      .data_valid_o   (data_valid),
      .word_o         (host_word),
      .read_data_i    (read_word),
      .read_done_o    (read_done)
  );

  // While locked, only FDh takes an argument; other bytes are dropped one by one.
  oled_command_collector #(
      .MaxArguments(ssd1331_pkg::MaxArguments),
      .CountWidth  (6)
  ) u_collector (
      .clk_i,
      .rst_ni          (rst_n),
      .valid_i         (command_valid),
      .byte_i          (host_word[7:0]),
      .argument_count_i(lock_o ? 6'(host_word[7:0] == 8'hFD) : ssd1331_pkg::argument_count(host_word[7:0])),
      .index_o         ({unused_index_top, argument_index}),
      .execute_o       (collected),
      .opcode_o        (opcode),
      .arguments_o     (arguments)
  );

  ssd1331_registers u_registers (
      .clk_i,
      .rst_ni        (rst_n),
      .execute_i     (execute),
      .opcode_i      (opcode),
      .arguments_i   (arguments[36:0]),
      .display_o     (display),
      .scroll_o      (scroll),
      .depth_o       (depth),
      .vertical_o    (vertical),
      .fill_o        (fill),
      .reverse_copy_o(reverse_copy),
      .contrast_o,
      .precharge_o,
      .dim_contrast_o,
      .dim_precharge_o,
      .dim_o,
      .master_current_o,
      .master_config_o,
      .power_save_o,
      .precharge_level_o,
      .vcomh_o,
      .lock_o
  );

  ssd1331_pixel_port u_pixel_port (
      .clk_i,
      .rst_ni     (rst_n),
      .format_i   (format),
      .command_i  (command_valid),
      .write_i    (data_valid && !lock_o),
      .word_i     (host_word),
      .read_i     (read_done && !lock_o),
      .word_o     (read_word),
      .ram_write_o(host_write),
      .ram_pixel_o(host_pixel),
      .ram_read_o (host_read),
      .ram_pixel_i(ram_pixel)
  );

  ssd1331_pointer u_pointer (
      .clk_i,
      .rst_ni    (rst_n),
      .execute_i (execute),
      .opcode_i  (opcode),
      .start_i   (arguments[6:0]),
      .end_i     (arguments[14:8]),
      .vertical_i(vertical),
      .advance_i (host_read || host_write),
      .column_o  (column),
      .row_o     (row)
  );

  ssd1331_ram u_ram (
      .clk_i,
      .host_i         ({host_read, host_write, column, row, host_pixel}),
      .engine_i       (scrolling ? scroll_access : draw_access),
      .engine_grant_o (engine_grant),
      .fetch_address_i(fetch_address),
      .fetch_grant_o  (fetch_grant),
      .pixel_o        (ram_pixel)
  );

  ssd1331_draw_engine u_draw (
      .clk_i,
      .rst_ni     (rst_n),
      .execute_i  (execute),
      .opcode_i   (opcode),
      .arguments_i(arguments),
      .fill_i     (fill),
      .reverse_i  (reverse_copy),
      .access_o   (draw_access),
      .grant_i    (engine_grant && !scrolling),
      .pixel_i    (ram_pixel)
  );

  oled_scroll_timer #(
      .ScrollArea(1'b0)
  ) u_scroll_timer (
      .clk_i,
      .rst_ni          (rst_n),
      .activate_i      (execute && opcode == 8'h2F),
      .deactivate_i    (execute && opcode == 8'h2E),
      .interval_i      (ssd1331_pkg::scroll_frames(scroll.interval)),
      .step_rows_i     (scroll.step_rows),
      .area_rows_i     (7'd64),
      .frame_start_i   (frame_start),
      .first_row_next_i(first_row_next),
      .active_o        (scroll_active),
      .step_o          (scroll_step),
      .offset_o        (scroll_offset)
  );

  ssd1331_scroll_engine u_scroll (
      .clk_i,
      .active_i   (scroll_active),
      .start_i    (scroll_step),
      .step_i     (scroll.step_columns),
      .first_row_i(scroll.first_row),
      .rows_i     (scroll.rows),
      .busy_o     (scrolling),
      .access_o   (scroll_access),
      .grant_i    (engine_grant),
      .pixel_i    (ram_pixel)
  );

  ssd1331_grey_table u_grey_table (
      .clk_i,
      .rst_ni         (rst_n),
      .command_valid_i(command_valid),
      .index_i        (argument_index),
      .byte_i         (host_word[6:0]),
      .execute_i      (execute),
      .opcode_i       (opcode),
      .row_start_i    (row_start),
      .drive_tick_i   (drive_tick),
      .ended_level_o  (ended_level),
      .longest_o      (drive_clocks)
  );

  ssd1331_scan #(
      .ClkHz (ClkHz),
      .WakeUs(WakeUs)
  ) u_scan (
      .clk_i,
      .rst_ni          (rst_n),
      .cl_i,
      .cls_i,
      .display_i       (display),
      .scroll_offset_i (scroll_offset),
      .frame_start_o   (frame_start),
      .first_row_next_o(first_row_next),
      .row_start_o     (row_start),
      .drive_tick_o    (drive_tick),
      .ended_level_i   (ended_level),
      .drive_clocks_i  (drive_clocks),
      .address_o       (fetch_address),
      .grant_i         (fetch_grant),
      .pixel_i         (ram_pixel),
      .seg_o,
      .com_o,
      .fr_o,
      .dclk_o,
      .px_valid_o,
      .px_x_o,
      .px_y_o,
      .px_o
  );

endmodule
