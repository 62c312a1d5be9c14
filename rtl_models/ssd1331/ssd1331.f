-y rtl_models/common
rtl_models/ssd1331/ssd1331_pkg.sv
rtl_models/ssd1331/ssd1331.sv
rtl_models/ssd1331/ssd1331_draw_engine.sv
rtl_models/ssd1331/ssd1331_grey_table.sv
rtl_models/ssd1331/ssd1331_host_bus.sv
rtl_models/ssd1331/ssd1331_pixel_port.sv
rtl_models/ssd1331/ssd1331_pointer.sv
rtl_models/ssd1331/ssd1331_ram.sv
rtl_models/ssd1331/ssd1331_registers.sv
rtl_models/ssd1331/ssd1331_row_fetch.sv
rtl_models/ssd1331/ssd1331_scan.sv
rtl_models/ssd1331/ssd1331_scroll_engine.sv
rtl_models/ssd1331/ssd1331_segment_drivers.sv
