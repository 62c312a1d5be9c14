/* The SSD0300, from its datasheet rev 1.4. It gives no reset pulse width and no delay after AFh. */
#include "chips/tables.h"

enum {
    BANKS_A_PAGE = 13,
    COLOUR_PAGES = 2,
    COLOUR_D = 3,
    FULL_PULSE = 64,
    RESET_PULSE = 50,
    SCROLLED_COLUMNS = 96
};

/* clang-format off */
/* Tables 11 and 12 are alike. */
static const ssd13xx_limit limits_parallel[] = {
    NS(TCYCLE, 300), NS(TAS, 0), NS(TAH, 0), NS(TDSW, 40), NS(TDHW, 7), NS(TDHR, 20), NS(TOH, 70), NS(TACC, 140),
    NS(PWCSL_READ, 120), NS(PWCSL, 60), NS(PWCSH_READ, 60), NS(PWCSH, 60), NS(TR, 15), NS(TF, 15),
};
static const ssd13xx_limit limits_spi4[] = {
    NS(TCYCLE, 250), NS(TAS, 150), NS(TAH, 150), NS(TCSS, 120), NS(TCSH, 60), NS(TDSW, 100), NS(TDHW, 100),
    NS(TCLKL, 100), NS(TCLKH, 100), NS(TR, 15), NS(TF, 15),
};
static const ssd13xx_limit limits_i2c[] = {I2C_FAST_MODE};

#define BANK(page, index, name) \
    NOT_RESET(name, 1 + (index) / 4, (index) % 4 * 2 + 1, (index) % 4 * 2, BANK + (page) * BANKS_A_PAGE + (index))
#define BANKS(page, a, b, c, d, e, f, g, h, i, j, k, l, m) \
    BANK(page, 0, "bank " #a), BANK(page, 1, "bank " #b), BANK(page, 2, "bank " #c), BANK(page, 3, "bank " #d), \
    BANK(page, 4, "bank " #e), BANK(page, 5, "bank " #f), BANK(page, 6, "bank " #g), BANK(page, 7, "bank " #h), \
    BANK(page, 8, "bank " #i), BANK(page, 9, "bank " #j), BANK(page, 10, "bank " #k), BANK(page, 11, "bank " #l), \
    BANK(page, 12, "bank " #m)

/* Table 4. Its reserved opcodes are left out, and so are unknown commands. Section 10 has headings, not numbers. */
static const ssd13xx_command commands[] = {
    COMMAND(0x00, 0x0F, 0, "Set Lower Column Address", "10, Set Lower Column Address", SET_COLUMN_NIBBLE,
            STORED("nibble", 0, 3, 0, COLUMN_LOW, 0)),
    COMMAND(0x10, 0x1F, 0, "Set Higher Column Address", "10, Set Higher Column Address", SET_COLUMN_NIBBLE,
            RANGED("nibble", 0, 3, 0, 0, 6, COLUMN_HIGH, 0)),
    COMMAND(0x26, 0x26, 4, "Horizontal Scroll Setup", "10, Horizontal Scroll Setup", SET_UP_SCROLL,
            OPERAND("columns", 1, 3, 0, 1, 8), OPERAND("start page", 2, 2, 0, 0, 5),
            OPERAND("interval code", 3, 1, 0, 0, 3), OPERAND("end page", 4, 2, 0, 0, 5)),
    SCROLL_SWITCH("10, Activate Horizontal Scroll"),
    COMMAND(0x40, 0x6F, 0, "Set Display Start Line", "10, Set Display Start Line", STORE,
            RANGED("line", 0, 5, 0, 0, 47, START_LINE, 0)),
    COMMAND(0x81, 0x81, 1, "Set Contrast Control", "10, Set Contrast Control Register", STORE,
            STORED("contrast", 1, 7, 0, CONTRAST, 0x80)),
    /* K is 54 after a reset (table 9), which leaves 50 clocks for the background. */
    COMMAND(0x91, 0x91, 4, "Set Look Up Table", "10, Set Look Up Table", STORE,
            STORED("background", 1, 5, 0, PULSE_WIDTH, RESET_PULSE - 1), NOT_RESET("colour A", 2, 5, 0, PULSE_WIDTH + 1),
            NOT_RESET("colour B", 3, 5, 0, PULSE_WIDTH + 2), NOT_RESET("colour C", 4, 5, 0, PULSE_WIDTH + 3)),
    COMMAND(0x92, 0x92, 4, "Set Bank Colour of Page 0", "10, Set bank colour", STORE,
            BANKS(0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12, 13)),
    COMMAND(0x93, 0x93, 4, "Set Bank Colour of Page 1", "10, Set bank colour", STORE,
            BANKS(1, 14, 15, 16, 17, 18, 19, 20, 21, 22, 23, 24, 25, 26)),
    DISPLAY_SWITCHES("10, Set Segment Re-map", "10, Set Entire Display On/Off", "10, Set Normal/Inverse Display",
                     "10, Set Display On/Off"),
    COMMAND(0xA8, 0xA8, 1, "Set Multiplex Ratio", "10, Set Multiplex Ratio", STORE,
            RANGED("last row", 1, 5, 0, 15, 47, MUX, 47)),
    COMMAND(0xAD, 0xAD, 1, "Set DC-DC On/Off", "10, Set DC-DC on/off", STORE,
            FIXED(1, 7, 2, 0x22), STORED("internal VCOMH", 1, 1, 1, INTERNAL_VCOMH, 1), STORED("DC-DC", 1, 0, 0, CHARGE_PUMP, 1)),
    COMMAND(0xB0, 0xB5, 0, "Set Page Address", "10, Set Page Address", SET_PAGE,
            RANGED("page", 0, 2, 0, 0, 5, PAGE, 0)),
    COMMAND(0xC0, 0xCF, 0, "Set COM Output Scan Direction", "10, Set COM Output Scan Direction", STORE,
            STORED("reverse", 0, 3, 3, COM_REVERSE, 0)),
    COMMAND(0xD3, 0xD3, 1, "Set Display Offset", "10, Set Display Offset", STORE,
            RANGED("offset", 1, 5, 0, 0, 47, OFFSET, 0)),
    DISPLAY_TIMING("10, Set Display Clock Divide Ratio", "10, Set Pre-charge period", 0, true),
    COMMAND(0xD8, 0xD8, 1, "Set Area Colour and Low Power Mode", "10, Set Area Colour Mode on/off", STORE,
            FIXED(1, 7, 6, 0), EITHER("area colour", 1, 5, 4, 0, 3, AREA_COLOUR, 0), FIXED(1, 3, 3, 0),
            EITHER("low power", 1, 2, 0, 0, 5, LOW_POWER, 0)),
    COMMAND(0xDA, 0xDA, 1, "Set COM Pins Hardware Configuration", "10, Set COM pins hardware configuration", STORE,
            FIXED(1, 7, 5, 0), STORED("alternative", 1, 4, 4, COM_ALTERNATE, 1), FIXED(1, 3, 0, 2)),
    COMMAND(0xDB, 0xDB, 1, "Set VCOMH", "10, Set VCOMH Voltage", STORE, STORED("level", 1, 6, 0, VCOMH, 0x3F)),
    BARE_COMMAND(0xE3, 0xE3, 0, "NOP", "10, NOP", STORE),
};
/* clang-format on */

static const ssd13xx_power power = {
    .ratings = "table 7",
    .most_vdd = 4000,
    .most_vcc = 18000,
    .input_over_vdd = 300,
};

static const ssd13xx_panel panels[] = {{"104x48", 104, 48, 0, true}, {"96x16", 96, 16, 0, true}};

/* Only the row period after a reset is given. Ours is just long enough for the longest pulse, and never
 * shorter. */
static unsigned drive_clocks(const ssd13xx *model, ssd13xx_trust *trust) {
    unsigned background = model->reg[SSD13XX_REG_PULSE_WIDTH] + 1U;
    bool in_colour = model->reg[SSD13XX_REG_AREA_COLOUR];
    *trust = weaker(
        *trust, weaker(model->reg_trust[SSD13XX_REG_AREA_COLOUR], model->reg_trust[SSD13XX_REG_PULSE_WIDTH]));
    if (in_colour || background != RESET_PULSE) {
        *trust = weaker(*trust, SSD13XX_FIELD);
    }
    return in_colour ? FULL_PULSE : background > RESET_PULSE ? background : RESET_PULSE;
}

/* Figure 13: pages 0 and 1 are banks of 8 x 8 pixels, each in one of four pulse widths. */
static void colour_segment(const ssd13xx *model, unsigned ram_row, unsigned pin, ssd13xx_segment *segment) {
    unsigned width = SSD13XX_REG_PULSE_WIDTH;
    ssd13xx_trust trust = weaker(segment->trust, model->reg_trust[SSD13XX_REG_AREA_COLOUR]);
    if (model->reg[SSD13XX_REG_AREA_COLOUR] && ram_row / 8 < COLOUR_PAGES) {
        unsigned bank = SSD13XX_REG_BANK + ram_row / 8 * BANKS_A_PAGE + pin / 8;
        trust = weaker(trust, model->reg_trust[bank]);
        width = model->reg[bank] == COLOUR_D ? SSD13XX_NO_REG : width + 1 + model->reg[bank];
    }
    segment->width = (uint8_t)(width == SSD13XX_NO_REG ? FULL_PULSE : model->reg[width] + 1);
    segment->trust = (uint8_t)(width == SSD13XX_NO_REG ? trust : weaker(trust, model->reg_trust[width]));
}

static void area_segments(const ssd13xx *model, ssd13xx_span pins, ssd13xx_segment *out) {
    ssd13xx_mono_segments(model, pins, out);
    for (unsigned i = 0; i < pins.count; i++) {
        if (out[i].level) {
            colour_segment(model, pins.ram_row, pins.first + i, &out[i]);
        }
    }
}

static void read_scroll_setup(const uint8_t *bytes, ssd13xx_scroll_state *scroll) {
    static const unsigned intervals[4] = {12, 64, 128, 256};
    scroll->columns = bytes[1] & 15;
    scroll->window.page_start = bytes[2] & 7U;
    scroll->interval = intervals[bytes[3] & 3];
    scroll->window.page_end = bytes[4] & 7U;
}

/* Figure 15: the remap picks the 96 columns and the direction. The other eight hold "invalid data", and
 * are "reserved for computation", perhaps in every page. */
static void start_scroll(ssd13xx *model) {
    ssd13xx_scroll_state *scroll = &model->private_state.scroll;
    unsigned spare = model->config.chip->columns - SCROLLED_COLUMNS;
    bool is_remapped = model->reg[SSD13XX_REG_SEGMENT_REMAP];
    ssd13xx_window invalid = scroll->window;
    invalid.column_start = is_remapped ? 0 : SCROLLED_COLUMNS;
    invalid.column_end = invalid.column_start + spare - 1;
    ssd13xx_forget(model, invalid);
    invalid.page_start = 0;
    invalid.page_end = model->config.chip->pages - 1;
    ssd13xx_doubt_window(model, invalid, SSD13XX_FIELD);
    scroll->window.column_start = is_remapped ? spare : 0;
    scroll->window.column_end = scroll->window.column_start + SCROLLED_COLUMNS - 1;
    scroll->columns = (scroll->columns < 0) == is_remapped ? scroll->columns : -scroll->columns;
}

static const ssd13xx_traits traits = {
    .oscillator_reset = 8,
    .oscillator_reset_trust = SSD13XX_UNKNOWN,
    .status_mask = 0xC0,
    .i2c_status_trust = SSD13XX_STATED,
    .has_one_pointer = true,
    .mirrors_all_rows = true,
    .sets_supply_while_off = true,
    .bars_ram_in_scroll = true,
    .remap_steers_scroll = true,
    .drive_clocks = drive_clocks,
    .segments = area_segments,
    .pixels = ssd13xx_mono_pixels,
    .read_scroll_setup = read_scroll_setup,
    .start_scroll = start_scroll,
};

const ssd13xx_chip ssd13xx_chip_ssd0300 = {
    .name = "ssd0300",
    .title = "SSD0300",
    .columns = 104,
    .rows = 48,
    .pages = 6,
    .segments = 104,
    .needs_nop = true,
    .oscillator_hz = 280000,
    .oscillator_min_hz = 260000,
    .oscillator_max_hz = 310000,
    .ac = {[SSD13XX_I2C] = AC_TABLE("table 10", limits_i2c),
           [SSD13XX_6800] = AC_TABLE("table 11", limits_parallel),
           [SSD13XX_8080] = AC_TABLE("table 12", limits_parallel),
           [SSD13XX_SPI4] = AC_TABLE("table 13", limits_spi4)},
    .addressing_section = "8, GDDRAM",
    .commands = commands,
    .command_count = COUNT_OF(commands),
    .power = &power,
    .panels = panels,
    .panel_count = COUNT_OF(panels),
    .default_panel = panels,
    .traits = &traits,
    MONOCHROME,
    .upright = "A0 C0",
    .upside_down = "A1 C8",
};
