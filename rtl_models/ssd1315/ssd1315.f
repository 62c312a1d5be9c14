-y rtl_models/common
rtl_models/common/oled_mono_pkg.sv
rtl_models/ssd1315/ssd1315_pkg.sv
rtl_models/ssd1315/ssd1315.sv
rtl_models/ssd1315/ssd1315_fade.sv
rtl_models/ssd1315/ssd1315_registers.sv
