-y rtl_models/common
rtl_models/common/oled_mono_pkg.sv
rtl_models/ssd1309/ssd1309_pkg.sv
rtl_models/ssd1309/ssd1309.sv
rtl_models/ssd1309/ssd1309_registers.sv
