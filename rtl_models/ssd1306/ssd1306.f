-y rtl_models/common
rtl_models/common/oled_mono_pkg.sv
rtl_models/ssd1306/ssd1306_pkg.sv
rtl_models/ssd1306/ssd1306.sv
rtl_models/ssd1306/ssd1306_registers.sv
