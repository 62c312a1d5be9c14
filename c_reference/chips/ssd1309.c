/* The SSD1309, from its datasheet rev 1.1. */
#include "chips/tables.h"

/* clang-format off */
static const ssd13xx_limit limits_6800[] = {
    NS(TCYCLE, 300), NS(TAS, 20), NS(TAH, 0), NS(TDW, 80), NS(TDSW, 40), NS(TDHW, 20), NS(TDHR, 20), NS(TOH, 70),
    NS(TACC, 140), NS(PWCSL_READ, 120), NS(PWCSL, 60), NS(PWCSH_READ, 60), NS(PWCSH, 60), NS(TR, 40), NS(TF, 40),
    NS(TRES, 3000),
};
static const ssd13xx_limit limits_8080[] = {
    NS(TCYCLE, 300), NS(TAS, 20), NS(TAH, 0), NS(TDW, 70), NS(TDSW, 40), NS(TDHW, 15), NS(TDHR, 20), NS(TOH, 70),
    NS(TACC, 140), NS(TPWLR, 120), NS(TPWLW, 60), NS(TPWHR, 60), NS(TPWHW, 60), NS(TR, 40), NS(TF, 40),
    NS(TCS, 0), NS(TCSH, 0), NS(TCSF, 20), NS(TRES, 3000),
};
static const ssd13xx_limit limits_spi4[] = {
    NS(TCYCLE, 100), NS(TAS, 15), NS(TAH, 15), NS(TCSS, 20), NS(TCSH, 50), NS(TDW, 55), NS(TDSW, 15), NS(TDHW, 15),
    NS(TCLKL, 50), NS(TCLKH, 50), NS(TR, 40), NS(TF, 40), NS(TRES, 3000),
};
static const ssd13xx_limit limits_spi3[] = {
    NS(TCYCLE, 100), NS(TCSS, 20), NS(TCSH, 50), NS(TDW, 55), NS(TDSW, 15), NS(TDHW, 15),
    NS(TCLKL, 50), NS(TCLKH, 50), NS(TR, 40), NS(TF, 40), NS(TRES, 3000),
};
static const ssd13xx_limit limits_i2c[] = {I2C_FAST_MODE, NS(THD_OUT, 0), NS(TRES, 3000)};

#define SCROLL_COLUMNS OPERAND("start column", 6, 7, 0, 0, 127), OPERAND("end column", 7, 7, 0, 0, 127)

/* Tables 9-1 to 9-5. */
static const ssd13xx_command commands[] = {
    PAGE_MODE_COMMANDS("10.1", "10.2", "10.13"),
    COMMAND(0x20, 0x20, 1, "Set Memory Addressing Mode", "10.3", STORE,
            RANGED("mode", 1, 1, 0, 0, 2, ADDRESS_MODE, SSD13XX_PAGED)),
    COMMAND(0x21, 0x21, 2, "Set Column Address", "10.4", SET_COLUMN_WINDOW,
            RANGED("start", 1, 7, 0, 0, 127, COLUMN_START, 0), RANGED("end", 2, 7, 0, 0, 127, COLUMN_END, 127)),
    COMMAND(0x22, 0x22, 2, "Set Page Address", "10.5", SET_PAGE_WINDOW,
            STORED("start", 1, 2, 0, PAGE_START, 0), STORED("end", 2, 2, 0, PAGE_END, 7)),
    COMMAND(0x26, 0x27, 7, "Horizontal Scroll Setup", "10.23", SET_UP_SCROLL,
            OPERAND("left", 0, 0, 0, 0, 1), FIXED(1, 7, 0, 0x00), SCROLL_PAGES, FIXED(5, 7, 0, 0x00), SCROLL_COLUMNS),
    COMMAND(0x29, 0x2A, 7, "Vertical and Horizontal Scroll Setup", "10.24", SET_UP_SCROLL,
            OPERAND("left", 0, 1, 1, 0, 1), OPERAND("columns", 1, 0, 0, 0, 1), SCROLL_PAGES,
            OPERAND("rows", 5, 5, 0, 0, 63), SCROLL_COLUMNS),
    COMMAND(0x2C, 0x2D, 7, "Content Scroll Setup", "10.28", SCROLL_CONTENT,
            OPERAND("left", 0, 0, 0, 0, 1), FIXED(1, 7, 0, 0x00), OPERAND("start page", 2, 2, 0, 0, 7),
            FIXED(3, 7, 0, 0x01), OPERAND("end page", 4, 2, 0, 0, 7), FIXED(5, 7, 0, 0x00), SCROLL_COLUMNS),
    SCROLL_SWITCH("10.25, 10.26"),
    COMMAND(0x40, 0x7F, 0, "Set Display Start Line", "10.6", STORE, STORED("line", 0, 5, 0, START_LINE, 0)),
    COMMAND(0x81, 0x81, 1, "Set Contrast Control", "10.7", STORE, STORED("contrast", 1, 7, 0, CONTRAST, 0x7F)),
    DISPLAY_SWITCHES("10.8", "10.9", "10.10", "10.12"),
    COMMAND(0xA3, 0xA3, 2, "Set Vertical Scroll Area", "10.27", SET_SCROLL_AREA, SCROLL_AREA_ROWS),
    GEOMETRY_128X64("10.11", "10.14", "10.15", "10.18"),
    DISPLAY_TIMING("10.16", "10.17", 7, false),
    COMMAND(0xDB, 0xDB, 1, "Set VCOMH Deselect Level", "10.19", STORE,
            FIXED(1, 7, 6, 0), STORED("level", 1, 5, 2, VCOMH, 0xD), FIXED(1, 1, 0, 0)),
    COMMAND(0xDC, 0xDC, 1, "Set GPIO", "10.20", STORE, FIXED(1, 7, 2, 0), STORED("mode", 1, 1, 0, GPIO, 2)),
    BARE_COMMAND(0xE3, 0xE3, 0, "NOP", "10.21", STORE),
    COMMAND_LOCK("10.22"),
};
/* clang-format on */

static const ssd13xx_power power = {
    .ratings = "table 11-1",
    .most_vdd = 4000,
    .most_vcc = 17000,
    .input_over_vdd = 300,
    .sequence = "figures 8-16 and 8-17",
    .reset_hold = 3 * SSD13XX_US,
    .reset_to_vcc = 3 * SSD13XX_US,
    .usual_vcc_off_to_vdd_off = 100 * SSD13XX_MS,
    .allows_no_off_wait = true,
};

static const ssd13xx_panel panels[] = {{"128x64", 128, 64, 0, true}, {"128x32", 128, 32, 0, false}};

static void read_scroll_setup(const uint8_t *bytes, ssd13xx_scroll_state *scroll) {
    static const unsigned intervals[8] = {5, 64, 128, 256, 2, 3, 4, 1};
    bool is_diagonal = bytes[0] == 0x29 || bytes[0] == 0x2A;
    bool is_right = bytes[0] == 0x26 || bytes[0] == 0x29 || bytes[0] == 0x2C;
    scroll->columns = (is_right ? 1 : -1) * (is_diagonal ? bytes[1] & 1 : 1);
    scroll->window = (ssd13xx_window){bytes[6] & 127U, bytes[7] & 127U, bytes[2] & 7U, bytes[4] & 7U};
    scroll->interval = intervals[bytes[3] & 7];
    scroll->rows = is_diagonal ? bytes[5] & 63U : 0;
}

static const ssd13xx_traits traits = {
    .oscillator_reset = 7,
    .oscillator_reset_trust = SSD13XX_FIELD, /* table 9-5 has 0111b, but 10.16 has 1000b */
    .status_mask = 0x40,
    .i2c_status_trust = SSD13XX_FIELD,
    .remaps_on_write = true,
    .bars_ram_in_scroll = true,
    .fixed_drive_clocks = 65,
    .drive_clocks = ssd13xx_fixed_drive_clocks,
    .segments = ssd13xx_mono_segments,
    .pixels = ssd13xx_mono_pixels,
    .read_scroll_setup = read_scroll_setup,
    .start_scroll = ssd13xx_doubt_mirrored_scroll,
};

const ssd13xx_chip ssd13xx_chip_ssd1309 = {
    .name = "ssd1309",
    .title = "SSD1309",
    .columns = 128,
    .rows = 64,
    .pages = 8,
    .segments = 128,
    .oscillator_hz = 450000,
    .oscillator_min_hz = 360000,
    .oscillator_max_hz = 540000,
    .wake_time = 100 * SSD13XX_MS,
    .ac = {[SSD13XX_6800] = AC_TABLE("table 13-2", limits_6800),
           [SSD13XX_8080] = AC_TABLE("table 13-3", limits_8080),
           [SSD13XX_SPI4] = AC_TABLE("table 13-4", limits_spi4),
           [SSD13XX_SPI3] = AC_TABLE("table 13-5", limits_spi3),
           [SSD13XX_I2C] = AC_TABLE("table 13-6", limits_i2c)},
    .addressing_section = "10.3",
    .commands = commands,
    .command_count = COUNT_OF(commands),
    .power = &power,
    .panels = panels,
    .panel_count = COUNT_OF(panels),
    .default_panel = panels,
    .traits = &traits,
    MONOCHROME,
    UPRIGHT_WHEN_REMAPPED,
    .has_addressing_modes = true,
};
