/* The SSD1306, from its datasheet rev 1.1 and the charge-pump application note. */
#include "chips/tables.h"

/* clang-format off */
static const ssd13xx_limit limits_6800[] = {
    NS(TCYCLE, 300), NS(TAS, 0), NS(TAH, 0), NS(TDSW, 40), NS(TDHW, 7), NS(TDHR, 20), NS(TOH, 70), NS(TACC, 140),
    NS(PWCSL_READ, 120), NS(PWCSL, 60), NS(PWCSH_READ, 60), NS(PWCSH, 60), NS(TR, 40), NS(TF, 40), NS(TRES, 3000),
};
static const ssd13xx_limit limits_8080[] = {
    NS(TCYCLE, 300), NS(TAS, 10), NS(TAH, 0), NS(TDSW, 40), NS(TDHW, 7), NS(TDHR, 20), NS(TOH, 70), NS(TACC, 140),
    NS(TPWLR, 120), NS(TPWLW, 60), NS(TPWHR, 60), NS(TPWHW, 60), NS(TR, 40), NS(TF, 40),
    NS(TCS, 0), NS(TCSH, 0), NS(TCSF, 20), NS(TRES, 3000),
};
static const ssd13xx_limit limits_spi4[] = {
    NS(TCYCLE, 100), NS(TAS, 15), NS(TAH, 15), NS(TCSS, 20), NS(TCSH, 10), NS(TDSW, 15), NS(TDHW, 15),
    NS(TCLKL, 20), NS(TCLKH, 20), NS(TR, 40), NS(TF, 40), NS(TRES, 3000),
};
static const ssd13xx_limit limits_spi3[] = {
    NS(TCYCLE, 100), NS(TCSS, 20), NS(TCSH, 10), NS(TDSW, 15), NS(TDHW, 15),
    NS(TCLKL, 20), NS(TCLKH, 20), NS(TR, 40), NS(TF, 40), NS(TRES, 3000),
};
static const ssd13xx_limit limits_i2c[] = {I2C_FAST_MODE, NS(THD_OUT, 0), NS(TRES, 3000)};

/* Table 9-1. */
static const ssd13xx_command commands[] = {
    PAGE_MODE_COMMANDS("10.1.1", "10.1.2", "10.1.13"),
    COMMAND(0x20, 0x20, 1, "Set Memory Addressing Mode", "10.1.3", STORE,
            RANGED("mode", 1, 1, 0, 0, 2, ADDRESS_MODE, SSD13XX_PAGED)),
    COMMAND(0x21, 0x21, 2, "Set Column Address", "10.1.4", SET_COLUMN_WINDOW,
            STORED("start", 1, 6, 0, COLUMN_START, 0), STORED("end", 2, 6, 0, COLUMN_END, 127)),
    COMMAND(0x22, 0x22, 2, "Set Page Address", "10.1.5", SET_PAGE_WINDOW,
            STORED("start", 1, 2, 0, PAGE_START, 0), STORED("end", 2, 2, 0, PAGE_END, 7)),
    COMMAND(0x26, 0x27, 6, "Horizontal Scroll Setup", "10.2.1", SET_UP_SCROLL,
            OPERAND("left", 0, 0, 0, 0, 1), FIXED(1, 7, 0, 0x00), SCROLL_PAGES,
            FIXED(5, 7, 0, 0x00), FIXED(6, 7, 0, 0xFF)),
    COMMAND(0x29, 0x2A, 5, "Vertical and Horizontal Scroll Setup", "10.2.2", SET_UP_SCROLL,
            OPERAND("left", 0, 1, 1, 0, 1), FIXED(1, 7, 0, 0x00), SCROLL_PAGES, OPERAND("rows", 5, 5, 0, 0, 63)),
    SCROLL_SWITCH("10.2.3, 10.2.4"),
    COMMAND(0x40, 0x7F, 0, "Set Display Start Line", "10.1.6", STORE, STORED("line", 0, 5, 0, START_LINE, 0)),
    COMMAND(0x81, 0x81, 1, "Set Contrast Control", "10.1.7", STORE, STORED("contrast", 1, 7, 0, CONTRAST, 0x7F)),
    COMMAND(0x8D, 0x8D, 1, "Charge Pump Setting", "2.1 of the application note", STORE,
            FIXED(1, 5, 3, 2), STORED("enable", 1, 2, 2, CHARGE_PUMP, 0), FIXED(1, 1, 0, 0)),
    DISPLAY_SWITCHES("10.1.8", "10.1.9", "10.1.10", "10.1.12"),
    COMMAND(0xA3, 0xA3, 2, "Set Vertical Scroll Area", "10.2.5", SET_SCROLL_AREA, SCROLL_AREA_ROWS),
    GEOMETRY_128X64("10.1.11", "10.1.14", "10.1.15", "10.1.18"),
    DISPLAY_TIMING("10.1.16", "10.1.17", 8, false),
    COMMAND(0xDB, 0xDB, 1, "Set VCOMH Deselect Level", "10.1.19", STORE,
            FIXED(1, 7, 7, 0), STORED("level", 1, 6, 4, VCOMH, 2), FIXED(1, 3, 0, 0)),
    BARE_COMMAND(0xE3, 0xE3, 0, "NOP", "10.1.20", STORE),

    BARE_COMMAND(0x23, 0x23, 1, "Set Fade Out and Blinking", "SSD1306B", LATER_SILICON),
    BARE_COMMAND(0x2C, 0x2D, 6, "Content Scroll Setup", "SSD1306B", LATER_SILICON),
    BARE_COMMAND(0xAD, 0xAD, 1, "Internal IREF Setting", "SSD1306B", LATER_SILICON),
    BARE_COMMAND(0xD6, 0xD6, 1, "Set Zoom In", "SSD1306B", LATER_SILICON),
};
/* clang-format on */

static const ssd13xx_power power = {
    .ratings = "table 11-1",
    .most_vdd = 4000,
    .most_vcc = 16000,
    .input_over_vdd = 300,
    .sequence = "figures 8-16 and 8-17",
    .reset_hold = 3 * SSD13XX_US,
    .reset_to_vcc = 3 * SSD13XX_US,
    .usual_vcc_off_to_vdd_off = 100 * SSD13XX_MS,
};

static const ssd13xx_panel panels[] = {SSD1306_PANELS};

static void read_scroll_setup(const uint8_t *bytes, ssd13xx_scroll_state *scroll) {
    static const unsigned intervals[8] = {5, 64, 128, 256, 3, 4, 25, 2};
    scroll->columns = bytes[0] == 0x26 || bytes[0] == 0x29 ? 1 : -1;
    scroll->window.page_start = bytes[2] & 7U;
    scroll->interval = intervals[bytes[3] & 7];
    scroll->window.page_end = bytes[4] & 7U;
    scroll->rows = bytes[0] >= 0x29 ? bytes[5] & 63U : 0;
}

/* The SSD1306B has a column range in place of two dummy bytes, and more pump voltages. */
static bool has_later_arguments(const uint8_t *bytes) {
    if (bytes[0] == 0x8D) {
        return bytes[1] == 0x15 || bytes[1] == 0x94 || bytes[1] == 0x95;
    }
    return (bytes[0] == 0x26 || bytes[0] == 0x27) && bytes[1] == 0 && bytes[5] <= bytes[6] && bytes[6] <= 127;
}

static const ssd13xx_traits traits = {
    .oscillator_reset = 8,
    .oscillator_reset_trust = SSD13XX_STATED,
    .status_mask = 0x40,
    .i2c_status_trust = SSD13XX_FIELD,
    .remaps_on_write = true,
    .bars_ram_in_scroll = true,
    .fixed_drive_clocks = 50,
    .drive_clocks = ssd13xx_fixed_drive_clocks,
    .segments = ssd13xx_mono_segments,
    .pixels = ssd13xx_mono_pixels,
    .read_scroll_setup = read_scroll_setup,
    .has_later_arguments = has_later_arguments,
};

const ssd13xx_chip ssd13xx_chip_ssd1306 = {
    .name = "ssd1306",
    .title = "SSD1306",
    .columns = 128,
    .rows = 64,
    .pages = 8,
    .segments = 128,
    .oscillator_hz = 370000,
    .oscillator_min_hz = 333000,
    .oscillator_max_hz = 407000,
    .wake_time = 100 * SSD13XX_MS,
    .ac = {[SSD13XX_6800] = AC_TABLE("table 13-2", limits_6800),
           [SSD13XX_8080] = AC_TABLE("table 13-3", limits_8080),
           [SSD13XX_SPI4] = AC_TABLE("table 13-4", limits_spi4),
           [SSD13XX_SPI3] = AC_TABLE("table 13-5", limits_spi3),
           [SSD13XX_I2C] = AC_TABLE("table 13-6", limits_i2c)},
    .addressing_section = "10.1.3",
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
