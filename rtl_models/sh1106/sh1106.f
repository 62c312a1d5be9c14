-y rtl_models/common
rtl_models/common/oled_mono_pkg.sv
rtl_models/sh1106/sh1106_pkg.sv
rtl_models/sh1106/sh1106.sv
rtl_models/sh1106/sh1106_pointer.sv
rtl_models/sh1106/sh1106_registers.sv
