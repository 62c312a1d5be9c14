/* Shorthand for writing a chip's tables. */
#ifndef SSD13XX_CHIPS_TABLES_H
#define SSD13XX_CHIPS_TABLES_H

#include "internal.h"

/* clang-format off */
#define NS(param, nanoseconds) {SSD13XX_##param, SSD13XX_NS * (ssd13xx_time)(nanoseconds)}
#define AC_TABLE(source, limits) {source, limits, COUNT_OF(limits)}

/* Fields are placed as the datasheets write them: in byte `byte` (0 is the opcode), bits [msb:lsb]. */
#define FIELD(name, byte, msb, lsb, min, max, step, reg, reset, reset_unknown) \
    {name, byte, lsb, (msb) - (lsb) + 1, min, max, reg, reset, reset_unknown, step}
#define WIDEST(msb, lsb) ((1 << ((msb) - (lsb) + 1)) - 1)
#define RANGED(name, byte, msb, lsb, min, max, reg, reset) \
    FIELD(name, byte, msb, lsb, min, max, 1, SSD13XX_REG_##reg, reset, false)
#define EITHER(name, byte, msb, lsb, min, max, reg, reset) \
    FIELD(name, byte, msb, lsb, min, max, (max) - (min), SSD13XX_REG_##reg, reset, false)
#define STORED(name, byte, msb, lsb, reg, reset) RANGED(name, byte, msb, lsb, 0, WIDEST(msb, lsb), reg, reset)
#define NOT_RESET(name, byte, msb, lsb, reg) FIELD(name, byte, msb, lsb, 0, WIDEST(msb, lsb), 1, SSD13XX_REG_##reg, 0, true)
#define OPERAND(name, byte, msb, lsb, min, max) FIELD(name, byte, msb, lsb, min, max, 1, SSD13XX_NO_REG, 0, false)
#define FIXED(byte, msb, lsb, value) OPERAND(NULL, byte, msb, lsb, value, value)
#define IMPLIED(register, value) {.lsb = 8, .min = (value), .max = (value), .reg = SSD13XX_REG_##register, .step = 1}

#define FIELDS(...) (const ssd13xx_field[]){__VA_ARGS__}, sizeof((const ssd13xx_field[]){__VA_ARGS__}) / sizeof(ssd13xx_field)
#define COMMAND(first, last, arguments, name, section, action, ...) \
    {first, last, arguments, name, section, SSD13XX_DO_##action, FIELDS(__VA_ARGS__)}
#define BARE_COMMAND(first, last, arguments, name, section, action) \
    {first, last, arguments, name, section, SSD13XX_DO_##action, NULL, 0}

/* What several chips have alike, but for the sections of their datasheets. */
#define MONOCHROME \
    .command_set = SSD13XX_MONOCHROME_COMMANDS, .cell_bits = 8, .pixel_bits = 1, .rows_per_page = 8, \
    .page_word = "page", .cell_word = "byte", .flips_at_once = true
#define UPRIGHT_WHEN_REMAPPED .upright_is_remapped = true, .upright = "A1 C8", .upside_down = "A0 C0"

#define SSD1306_PANELS \
    {"128x64", 128, 64, 0, true}, {"128x32", 128, 32, 0, false}, {"96x16", 96, 16, 0, false}, \
    {"72x40", 72, 40, 28, true}, {"64x48", 64, 48, 32, true}, {"64x32", 64, 32, 32, true}

#define I2C_FAST_MODE \
    NS(TCYCLE, 2500), NS(THSTART, 600), NS(THD, 300), NS(TSD, 100), NS(TSSTART, 600), NS(TSSTOP, 600), \
    NS(TR, 300), NS(TF, 300), NS(TIDLE, 1300)

#define PAGE_MODE_COMMANDS(lower, higher, page) \
    COMMAND(0x00, 0x0F, 0, "Set Lower Column Start Address", lower, SET_COLUMN_NIBBLE, \
            STORED("nibble", 0, 3, 0, COLUMN_LOW, 0)), \
    COMMAND(0x10, 0x1F, 0, "Set Higher Column Start Address", higher, SET_COLUMN_NIBBLE, \
            RANGED("nibble", 0, 3, 0, 0, 7, COLUMN_HIGH, 0)), \
    COMMAND(0xB0, 0xB7, 0, "Set Page Start Address", page, SET_PAGE, STORED("page", 0, 2, 0, PAGE, 0))

#define DISPLAY_SWITCHES(remap, entire, inverse, on) \
    COMMAND(0xA0, 0xA1, 0, "Set Segment Re-map", remap, STORE, STORED("remap", 0, 0, 0, SEGMENT_REMAP, 0)), \
    COMMAND(0xA4, 0xA5, 0, "Entire Display ON", entire, STORE, STORED("on", 0, 0, 0, ENTIRE_ON, 0)), \
    COMMAND(0xA6, 0xA7, 0, "Set Normal/Inverse Display", inverse, STORE, STORED("inverse", 0, 0, 0, INVERSE, 0)), \
    COMMAND(0xAE, 0xAF, 0, "Set Display ON/OFF", on, STORE, STORED("on", 0, 0, 0, DISPLAY_ON, 0))

#define SCROLL_AREA_ROWS \
    STORED("fixed rows", 1, 5, 0, SCROLL_TOP, 0), RANGED("scrolled rows", 2, 6, 0, 0, 64, SCROLL_ROWS, 64)

#define GEOMETRY_128X64(mux, direction, offset, pins) \
    COMMAND(0xA8, 0xA8, 1, "Set Multiplex Ratio", mux, STORE, RANGED("last row", 1, 5, 0, 15, 63, MUX, 63)), \
    COMMAND(0xC0, 0xC0, 0, "Set COM Output Scan Direction", direction, STORE, STORED("reverse", 0, 3, 3, COM_REVERSE, 0)), \
    COMMAND(0xC8, 0xC8, 0, "Set COM Output Scan Direction", direction, STORE, STORED("reverse", 0, 3, 3, COM_REVERSE, 0)), \
    COMMAND(0xD3, 0xD3, 1, "Set Display Offset", offset, STORE, STORED("offset", 1, 5, 0, OFFSET, 0)), \
    COMMAND(0xDA, 0xDA, 1, "Set COM Pins Hardware Configuration", pins, STORE, \
            FIXED(1, 7, 6, 0), STORED("left/right remap", 1, 5, 5, COM_SWAP, 0), \
            STORED("alternative", 1, 4, 4, COM_ALTERNATE, 1), FIXED(1, 3, 0, 2))

#define DISPLAY_TIMING(clock, precharge, oscillator_reset, is_unknown) \
    COMMAND(0xD5, 0xD5, 1, "Set Display Clock", clock, STORE, \
            FIELD("oscillator", 1, 7, 4, 0, 15, 1, SSD13XX_REG_OSCILLATOR, oscillator_reset, is_unknown), \
            STORED("divider", 1, 3, 0, DIVIDE, 0)), \
    COMMAND(0xD9, 0xD9, 1, "Set Pre-charge Period", precharge, STORE, \
            RANGED("phase 1", 1, 3, 0, 1, 15, PHASE1, 2), RANGED("phase 2", 1, 7, 4, 1, 15, PHASE2, 2))

#define SCROLL_PAGES \
    OPERAND("start page", 2, 2, 0, 0, 7), OPERAND("interval code", 3, 2, 0, 0, 7), OPERAND("end page", 4, 2, 0, 0, 7)

#define SCROLL_SWITCH(section) \
    COMMAND(0x2E, 0x2F, 0, "Deactivate/Activate Scroll", section, SWITCH_SCROLL, STORED("active", 0, 0, 0, SCROLL_ACTIVE, 0))

#define COMMAND_LOCK(section) \
    COMMAND(0xFD, 0xFD, 1, "Set Command Lock", section, STORE, FIXED(1, 7, 3, 2), STORED("lock", 1, 2, 2, LOCK, 0), FIXED(1, 1, 0, 2))
/* clang-format on */

#endif
