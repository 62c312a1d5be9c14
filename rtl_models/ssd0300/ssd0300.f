-y rtl_models/common
rtl_models/common/oled_mono_pkg.sv
rtl_models/ssd0300/ssd0300_pkg.sv
rtl_models/ssd0300/ssd0300.sv
rtl_models/ssd0300/ssd0300_area_colour.sv
rtl_models/ssd0300/ssd0300_pointer.sv
rtl_models/ssd0300/ssd0300_registers.sv
