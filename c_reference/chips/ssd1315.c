/* The SSD1315, from its datasheet rev 1.1. Sections that begin with 1 are those of appendix IV, rev 1.0. */
#include "chips/tables.h"

/* clang-format off */
static const ssd13xx_limit limits_6800[] = {
    NS(TCYCLE, 300), NS(TAS, 5), NS(TAH, 0), NS(TDSW, 40), NS(TDHW, 20), NS(TDHR, 20), NS(TOH, 70), NS(TACC, 180),
    NS(PWCSL_READ, 180), NS(PWCSL, 60), NS(PWCSH_READ, 60), NS(PWCSH, 60), NS(TR, 40), NS(TF, 40), NS(TRES, 3000),
};
static const ssd13xx_limit limits_8080[] = {
    NS(TCYCLE, 300), NS(TAS, 10), NS(TAH, 0), NS(TDSW, 40), NS(TDHW, 20), NS(TDHR, 20), NS(TOH, 70), NS(TACC, 180),
    NS(TPWLR, 180), NS(TPWLW, 60), NS(TPWHR, 60), NS(TPWHW, 60), NS(TR, 40), NS(TF, 40),
    NS(TCS, 0), NS(TCSH, 0), NS(TCSF, 20), NS(TRES, 3000),
};
static const ssd13xx_limit limits_spi4[] = {
    NS(TCYCLE, 100), NS(TAS, 15), NS(TAH, 15), NS(TCSS, 20), NS(TCSH, 20), NS(TDSW, 15), NS(TDHW, 25),
    NS(TCLKL, 30), NS(TCLKH, 30), NS(TR, 40), NS(TF, 40), NS(TRES, 3000),
};
static const ssd13xx_limit limits_spi3[] = {
    NS(TCYCLE, 100), NS(TCSS, 20), NS(TCSH, 20), NS(TDSW, 15), NS(TDHW, 25),
    NS(TCLKL, 30), NS(TCLKH, 30), NS(TR, 40), NS(TF, 40), NS(TRES, 3000),
};
static const ssd13xx_limit limits_i2c[] = {I2C_FAST_MODE, NS(THD_OUT, 0), NS(TRES, 3000)};

#define SCROLL_COLUMNS(byte) \
    OPERAND("start column", byte, 6, 0, 0, 127), OPERAND("end column", (byte) + 1, 6, 0, 0, 127), \
    FIXED(byte, 7, 7, 0), FIXED((byte) + 1, 7, 7, 0)
#define SCROLL_ZEROS FIXED(2, 7, 3, 0), FIXED(3, 7, 3, 0), FIXED(4, 7, 3, 0)

/* Table 1-1. */
static const ssd13xx_command commands[] = {
    COMMAND(0x00, 0x0F, 0, "Set Lower Column Start Address", "1.2.1", SET_COLUMN_NIBBLE,
            STORED("nibble", 0, 3, 0, COLUMN_LOW, 0)),
    COMMAND(0x10, 0x17, 0, "Set Higher Column Start Address", "1.2.2", SET_COLUMN_NIBBLE,
            STORED("nibble", 0, 2, 0, COLUMN_HIGH, 0)),
    COMMAND(0x20, 0x20, 1, "Set Memory Addressing Mode", "1.2.3", STORE,
            RANGED("mode", 1, 1, 0, 0, 2, ADDRESS_MODE, SSD13XX_PAGED), FIXED(1, 7, 2, 0)),
    COMMAND(0x21, 0x21, 2, "Set Column Address", "1.2.4", SET_COLUMN_WINDOW,
            STORED("start", 1, 6, 0, COLUMN_START, 0), STORED("end", 2, 6, 0, COLUMN_END, 127)),
    COMMAND(0x22, 0x22, 2, "Set Page Address", "1.2.5", SET_PAGE_WINDOW,
            STORED("start", 1, 2, 0, PAGE_START, 0), STORED("end", 2, 2, 0, PAGE_END, 7),
            FIXED(1, 7, 3, 0), FIXED(2, 7, 3, 0)),
    COMMAND(0x23, 0x23, 1, "Set Fade Out and Blinking", "1.4.1", STORE,
            STORED("fade", 1, 5, 5, FADE, 0), STORED("blink", 1, 4, 4, BLINK, 0),
            NOT_RESET("interval code", 1, 3, 0, FADE_INTERVAL)),
    COMMAND(0x26, 0x27, 6, "Horizontal Scroll Setup", "1.3.1", SET_UP_SCROLL,
            OPERAND("left", 0, 0, 0, 0, 1), FIXED(1, 7, 0, 0x00), SCROLL_PAGES, SCROLL_COLUMNS(5), SCROLL_ZEROS),
    COMMAND(0x29, 0x2A, 7, "Vertical and Horizontal Scroll Setup", "1.3.2", SET_UP_SCROLL,
            OPERAND("left", 0, 1, 1, 0, 1), OPERAND("columns", 1, 0, 0, 0, 1), SCROLL_PAGES,
            OPERAND("rows", 5, 5, 0, 0, 63), SCROLL_COLUMNS(6), FIXED(1, 7, 1, 0), SCROLL_ZEROS, FIXED(5, 7, 6, 0)),
    COMMAND(0x2C, 0x2D, 6, "Content Scroll Setup", "1.3.6", SCROLL_CONTENT,
            OPERAND("left", 0, 0, 0, 0, 1), FIXED(1, 7, 0, 0x00), OPERAND("start page", 2, 2, 0, 0, 7),
            FIXED(3, 7, 0, 0x01), OPERAND("end page", 4, 2, 0, 0, 7), SCROLL_COLUMNS(5),
            FIXED(2, 7, 3, 0), FIXED(4, 7, 3, 0)),
    SCROLL_SWITCH("1.3.3, 1.3.4"),
    COMMAND(0x40, 0x7F, 0, "Set Display Start Line", "1.2.6", STORE, STORED("line", 0, 5, 0, START_LINE, 0)),
    COMMAND(0x81, 0x81, 1, "Set Contrast Control", "1.2.7", STORE, RANGED("contrast", 1, 7, 0, 1, 255, CONTRAST, 0x7F)),
    COMMAND(0x8D, 0x8D, 1, "Charge Pump Setting", "1.2.23", STORE,
            STORED("enable", 1, 2, 2, CHARGE_PUMP, 0), STORED("8.5 V", 1, 7, 7, PUMP_VOLTAGE, 0),
            STORED("9 V", 1, 0, 0, PUMP_BOOST, 0), FIXED(1, 6, 3, 2), FIXED(1, 1, 1, 0)),
    DISPLAY_SWITCHES("1.2.8", "1.2.9", "1.2.10", "1.2.13"),
    COMMAND(0xA3, 0xA3, 2, "Set Vertical Scroll Area", "1.3.5", SET_SCROLL_AREA,
            SCROLL_AREA_ROWS, FIXED(1, 7, 6, 0), FIXED(2, 7, 7, 0)),
    GEOMETRY_128X64("1.2.11", "1.2.15", "1.2.16", "1.2.19"),
    COMMAND(0xAD, 0xAD, 1, "Internal IREF Setting", "1.2.12", STORE,
            STORED("internal", 1, 4, 4, INTERNAL_IREF, 0), STORED("30 uA", 1, 5, 5, IREF_CURRENT, 0),
            FIXED(1, 7, 6, 0), FIXED(1, 3, 0, 0)),
    COMMAND(0xB0, 0xB7, 0, "Set Page Start Address", "1.2.14", SET_PAGE, STORED("page", 0, 2, 0, PAGE, 0)),
    DISPLAY_TIMING("1.2.17", "1.2.18", 8, false),
    COMMAND(0xD6, 0xD6, 1, "Set Zoom In", "1.4.2", STORE, STORED("zoom", 1, 0, 0, ZOOM, 0)),
    COMMAND(0xDB, 0xDB, 1, "Set VCOMH Deselect Level", "1.2.20", STORE,
            FIXED(1, 7, 6, 0), STORED("level", 1, 5, 4, VCOMH, 2), FIXED(1, 3, 0, 0)),
    BARE_COMMAND(0xE3, 0xE3, 0, "NOP", "1.2.21", STORE),
};

static const ssd13xx_power power = {.ratings = "table 7-1", .most_vdd = 4000, .most_vcc = 18000, .input_over_vdd = 300, .sequence = "figures 6-16 and 6-17", .vdd_to_reset = 20 * SSD13XX_MS, .reset_hold = 3 * SSD13XX_US, .reset_to_vcc = 3 * SSD13XX_US, .usual_vcc_off_to_vdd_off = 100 * SSD13XX_MS, .allows_no_off_wait = true,};

static const ssd13xx_panel panels[] = {SSD1306_PANELS};
/* clang-format on */

static void read_scroll_setup(const uint8_t *bytes, ssd13xx_scroll_state *scroll) {
    static const unsigned intervals[8] = {6, 32, 64, 128, 3, 4, 5, 2};
    bool is_diagonal = bytes[0] == 0x29 || bytes[0] == 0x2A;
    bool is_right = bytes[0] == 0x26 || bytes[0] == 0x29 || bytes[0] == 0x2C;
    const uint8_t *columns = &bytes[is_diagonal ? 6 : 5];
    scroll->columns = (is_right ? 1 : -1) * (is_diagonal ? bytes[1] & 1 : 1);
    scroll->window = (ssd13xx_window){columns[0] & 127U, columns[1] & 127U, bytes[2] & 7U, bytes[4] & 7U};
    scroll->interval = intervals[bytes[3] & 7];
    scroll->rows = is_diagonal ? bytes[5] & 63U : 0;
}

/* Fading lowers the contrast "to all pixels OFF" in an unstated number of steps, so a lit pixel may be dark.
 */
static void fading_segments(const ssd13xx *model, ssd13xx_span pins, ssd13xx_segment *out) {
    ssd13xx_mono_segments(model, pins, out);
    ssd13xx_trust trust = weaker(model->reg_trust[SSD13XX_REG_FADE],
                                 model->reg[SSD13XX_REG_FADE] ? SSD13XX_UNKNOWN : SSD13XX_STATED);
    for (unsigned i = 0; trust != SSD13XX_STATED && i < pins.count; i++) {
        if (out[i].level) {
            out[i].trust = (uint8_t)weaker(out[i].trust, trust);
        }
    }
}

/* Of the four values of two bits, the table leaves out `second` without `first`. */
static void check_pair(ssd13xx *model, ssd13xx_reg first, ssd13xx_reg second) {
    const ssd13xx_decoder *decoder = &model->private_state.decoder;
    if (model->reg[second] && !model->reg[first]) {
        ssd13xx_report(model, SSD13XX_RULE_INVALID_ARGUMENT,
                       "%02Xh, %s: %02Xh is none of its modes (section %s)", decoder->bytes[0],
                       decoder->command->name, decoder->bytes[1], decoder->command->section);
        doubt(model, first, SSD13XX_FIELD);
        doubt(model, second, SSD13XX_UNKNOWN);
    }
}

static void check_command(ssd13xx *model) {
    const uint8_t *reg = model->reg;
    uint8_t opcode = model->private_state.decoder.bytes[0];
    if (opcode == 0x23) {
        check_pair(model, SSD13XX_REG_FADE, SSD13XX_REG_BLINK);
    } else if (opcode == 0x8D) {
        check_pair(model, SSD13XX_REG_PUMP_VOLTAGE, SSD13XX_REG_PUMP_BOOST);
    } else if ((opcode == 0xD6 || opcode == 0xDA || opcode == 0xAF) && reg[SSD13XX_REG_DISPLAY_ON] &&
               reg[SSD13XX_REG_ZOOM] && !reg[SSD13XX_REG_COM_ALTERNATE]) {
        ssd13xx_report(model, SSD13XX_RULE_INVALID_ARGUMENT,
                       "zoom (D6 01) is on with sequential COM pins, but it needs DA 12 (section 1.4.2)");
    }
}

static const ssd13xx_traits traits = {
    .oscillator_reset = 8,
    .oscillator_reset_trust = SSD13XX_STATED,
    .status_mask = 0x40,
    .i2c_status_trust = SSD13XX_FIELD,
    .page_end = PAGE_END_PERHAPS_WRAPS,
    .remaps_on_write = true,
    .bars_ram_in_scroll = true,
    .fixed_drive_clocks = 99,
    .drive_clocks =
        ssd13xx_drive_clocks_stated_at_reset, /* 6.3 counts D9h's phases singly, and table 1-1 in twos */
    .segments = fading_segments,
    .pixels = ssd13xx_mono_pixels,
    .read_scroll_setup = read_scroll_setup,
    .start_scroll = ssd13xx_doubt_mirrored_scroll,
    .check_command = check_command,
};

const ssd13xx_chip ssd13xx_chip_ssd1315 = {
    .name = "ssd1315",
    .title = "SSD1315",
    .columns = 128,
    .rows = 64,
    .pages = 8,
    .segments = 128,
    .oscillator_hz = 688000,
    .oscillator_min_hz = 620000,
    .oscillator_max_hz = 756000,
    .wake_time = 100 * SSD13XX_MS,
    .ac = {[SSD13XX_6800] = AC_TABLE("table 9-2", limits_6800),
           [SSD13XX_8080] = AC_TABLE("table 9-3", limits_8080),
           [SSD13XX_SPI4] = AC_TABLE("table 9-4", limits_spi4),
           [SSD13XX_SPI3] = AC_TABLE("table 9-5", limits_spi3),
           [SSD13XX_I2C] = AC_TABLE("table 9-6", limits_i2c)},
    .addressing_section = "1.2.3",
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
